// The page's data, and the questions that it answers.
//
// A record is [table, title, values, [handed back, own, shared], date, identified]. The three lists hold
// positions of instances. A value is text, the position of an instance, or a list of values.

const block = (id) => document.getElementById(id).textContent;
const summary = JSON.parse(block("summary"));
const packed = JSON.parse(block("records"));
const labels = new Map(packed.labels);
const tables = packed.tables.map((table, id) => ({ ...table, id, records: [] }));
const records = packed.records.map(([table, title, values, parts, date, identified], id) => {
  const [handed, own, shared = []] = parts;
  const record = { id, table: tables[table], title, values, handed, own, shared, date, identified };
  record.table.records.push(record);
  return record;
});

function once(make) {
  let made;
  return () => (made ??= make());
}

const positionsIn = (values) => values.flat(Infinity).filter((value) => typeof value === "number");
const lines = once(() => block("instances").split("\n"));

function instance(position) {
  const [kind, number, ...values] = JSON.parse(lines()[position]);
  const [entity, attributes] = summary.kinds[kind];
  return { position, entity, attributes, values, number: number || position + 1 };
}

// For each instance that is referred to, the record that has it, and the records that name it.
const links = once(() => {
  const makers = new Map();
  const users = new Map();
  for (const part of ["shared", "handed", "own"]) {
    for (const record of records) {
      for (const position of record[part]) if (labels.has(position)) makers.set(position, record);
    }
  }
  for (const record of records) {
    for (const position of new Set([...positionsIn(record.values), ...record.handed])) {
      if (!users.has(position)) users.set(position, []);
      users.get(position).push(record);
    }
  }
  return { makers, users };
});

function usersOf(positions, except) {
  const all = new Set(positions.flatMap((position) => links().users.get(position) ?? []));
  all.delete(except);
  return [...all];
}

const referrers = (record) => usersOf(record.own, record);

// For each instance that a record is given or shares, all the records about it. The smallest group comes first.
function neighbourhoods(record) {
  const positions = new Set([...positionsIn(record.values), ...record.handed.filter((it) => !record.own.includes(it))]);
  const groups = new Map();
  for (const position of [...positions].slice(0, 100)) {
    const members = usersOf([position]).filter((other) => !other.own.includes(position));
    const key = members.map((member) => member.id).join();
    if (members.length > 1 && !groups.has(key)) groups.set(key, { position, members });
  }
  return [...groups.values()].sort((a, b) => a.members.length - b.members.length);
}

function instant(date) {
  const [day, time = "00:00", zone = ""] = date.split(" ");
  const clock = time.replace(/^(\d\d)(?=$|[Z+-])/, "$1:00");
  return Date.parse(`${day}T${clock}${zone || (/[Z+-]/.test(clock) ? "" : "Z")}`) || 0;
}

// A record without a date takes that of a date assigned to it, or else the latest of what it refers to.
// So a move has the date of its activity.
function dateOf(record) {
  const dates = (all) => all.map((other) => other?.date).filter(Boolean).sort((a, b) => instant(a) - instant(b));
  return (record.shownDate ??= record.date
    || dates(usersOf(record.own, record).filter((other) => !other.identified))[0]
    || dates(positionsIn(record.values).map((position) => links().makers.get(position))).at(-1)
    || "");
}

function byDate(all) {
  const keyed = all.map((record) => [dateOf(record) ? instant(dateOf(record)) : Infinity, record]);
  return keyed.sort(([a], [b]) => a - b || 0).map(([, record]) => record);
}

function textOf(value = "") {
  if (Array.isArray(value)) return value.map(textOf).join(", ");
  return typeof value === "number" ? labels.get(value) : value;
}

// The records that have all the words. Those whose own text has them come before those that only refer to it.
function search(all, query) {
  const words = query.toLowerCase().split(/\s+/).filter(Boolean);
  const has = (text) => words.every((word) => text.includes(word));
  const found = all.filter((record) =>
    has((record.text ??= [record.title, ...record.values.map(textOf)].join("\n").toLowerCase())));
  const isOwn = (record) => has(record.values.filter((value) => typeof value === "string").join("\n").toLowerCase());
  const own = new Set(found.filter(isOwn));
  return [...own, ...found.filter((record) => !own.has(record))];
}

