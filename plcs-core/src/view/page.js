// The views. The address says which one is shown: `#table=3&q=words`, `#record=12`, or nothing for the overview.

const PAGE = 200;
const main = document.querySelector("main");
const searchBox = document.getElementById("search");

// Strings among the children become text nodes, so nothing from the file is ever read as markup.
function el(name, properties, ...children) {
  const made = Object.assign(document.createElement(name), properties);
  made.append(...children.flat(Infinity).filter((child) => child !== false));
  return made;
}

const counted = (count, noun) => `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
const faint = (name, ...children) => el(name, { className: "faint" }, children);
const recordLink = (record, text = record.title || "(unnamed)") => el("a", { href: `#record=${record.id}` }, text);
const tableLink = (table) => el("a", { href: `#table=${table.id}` }, table.name);
const isTemplate = (table) => table.about !== undefined;

function valueNode(value = "") {
  if (Array.isArray(value)) return value.map((member, at) => [at > 0 && ", ", valueNode(member)]);
  const maker = typeof value === "number" && links().makers.get(value);
  return maker ? recordLink(maker, textOf(value)) : textOf(value);
}

// A table that shows its rows a page at a time.
function paged(headings, items, cellsOf, className = "") {
  const body = el("tbody");
  const more = el("button", { className: "more" });
  more.onclick = () => {
    const next = items.slice(body.children.length, body.children.length + PAGE);
    body.append(...next.map((item) => el("tr", {}, cellsOf(item).map((cell) => el("td", {}, cell)))));
    more.textContent = `Show more (${(items.length - body.children.length).toLocaleString("en")} left)`;
    more.hidden = body.children.length === items.length;
  };
  more.onclick();
  const head = headings.map((heading) => (typeof heading === "string" ? el("th", { scope: "col" }, heading) : heading));
  return [el("table", { className }, el("thead", {}, el("tr", {}, head)), body), more];
}

// Records of any templates, each with a few values: references first, then what differs within its template.
function mixed(all) {
  const firsts = new Map();
  const varying = new Map();
  for (const { table, values } of all.slice(0, PAGE)) {
    if (!firsts.has(table)) firsts.set(table, values), varying.set(table, new Set());
    values.forEach((value, at) => textOf(value) !== textOf(firsts.get(table)[at]) && varying.get(table).add(at));
  }
  const details = ({ table, title, values }) => {
    const rank = (at) => (typeof values[at] !== "string" ? 0 : /^(\d{4}-\d\d-|urn:)/.test(values[at]) ? 3 : varying.get(table)?.has(at) ? 1 : 2);
    const given = [...values.keys()].filter((at) => values[at] !== "" && values[at] !== title);
    const chosen = given.sort((a, b) => rank(a) - rank(b)).slice(0, 5).sort((a, b) => a - b);
    return chosen.map((at) => el("span", { className: "pair" }, faint("span", `${table.columns[at][0]} `), valueNode(values[at])));
  };
  const cells = (record) => [el("time", {}, dateOf(record)), [recordLink(record), faint("div", record.table.name)], details(record)];
  return paged(["Date", "Record", "Values"], all, cells);
}

function overview() {
  const total = (test) => tables.filter(test).reduce((sum, table) => sum + table.records.length, 0);
  const unlisted = summary.errors + summary.warnings - summary.findings.length;
  const templates = tables.filter(isTemplate).sort((a, b) => b.records.length - a.records.length);
  return [
    el("h1", {}, summary.title),
    faint("p", `${counted(total(isTemplate), "record")} in ${counted(summary.instances, "instance")}. `,
      `${counted(total((table) => !isTemplate(table)), "instance")} that no template explains.`),
    paged(["Template", "Records", "What it is"], templates, (table) => [tableLink(table), `${table.records.length}`, table.about.replace(/\s+/g, " ")]),
    el("h2", {}, `Findings: ${counted(summary.errors, "error")}, ${counted(summary.warnings, "warning")}`),
    el("ul", {}, summary.findings.map(([severity, text]) => el("li", { className: severity }, text))),
    unlisted > 0 && el("p", {}, `${unlisted} more are not listed. plcs check --format json has them all.`),
  ];
}

function results(query) {
  const found = search(records, query);
  return [el("h1", {}, "Search"), el("p", { role: "status" }, counted(found.length, "record")), mixed(found)];
}

function tableView(table, query) {
  const found = query ? search(table.records, query) : [...table.records];
  const used = [...table.columns.keys()].filter((at) => table.records.some(({ values }) => (values[at] ?? "") !== ""));
  const holder = el("div");
  const collator = new Intl.Collator("en", { numeric: true });
  const compare = (a, b) => (a && b && Number.isFinite(a - b) ? a - b : collator.compare(a, b));
  const draw = (sorted, direction) => {
    const heading = (at) => {
      const [name, title = ""] = table.columns[at];
      const onclick = () => {
        const sign = sorted === at ? -direction : 1;
        found.sort((a, b) => sign * compare(textOf(a.values[at]), textOf(b.values[at])));
        draw(at, sign);
        holder.querySelector("[aria-sort] button").focus();
      };
      const ariaSort = sorted !== at ? null : direction > 0 ? "ascending" : "descending";
      return el("th", { scope: "col", title, ariaSort }, el("button", { onclick }, name));
    };
    const cells = (record) => [recordLink(record), ...used.map((at) => valueNode(record.values[at]))];
    holder.replaceChildren(...paged(["Record", ...used.map(heading)], found, cells, "wide"));
  };
  draw();
  const count = counted(found.length, isTemplate(table) ? "record" : "instance");
  return [el("h1", {}, table.name), faint("p", table.about ?? ""), el("p", { role: "status" }, count), holder];
}

function recordView(record) {
  const row = ([name, title = "", preset], at) => {
    const value = record.values[at] ?? "";
    const cell = value === "" ? preset && faint("span", preset, " (default)") : valueNode(value);
    return cell ? el("tr", {}, el("th", { scope: "row", title }, name), el("td", {}, cell)) : false;
  };
  const users = byDate(referrers(record));
  const groups = neighbourhoods(record).map(({ position, members }, at) => {
    const group = el("details", {}, el("summary", {}, `${labels.get(position)}: ${counted(members.length, "record")}`));
    group.addEventListener("toggle", () => group.append(...mixed(byDate(members))), { once: true });
    group.open = at === 0 && users.length === 0;
    return group;
  });
  const size = record.own.length + record.shared.length;
  return [
    el("h1", {}, record.title || "(unnamed)"),
    faint("p", tableLink(record.table), dateOf(record) && `, ${dateOf(record)}`),
    users.length > 0 && el("section", { id: "referrers" }, el("h2", {}, "Records that refer to it, by date"), mixed(users)),
    groups.length > 0 && [el("h2", {}, "Records about what it refers to, by date"), groups],
    el("h2", {}, isTemplate(record.table) ? "Arguments" : "Attributes"),
    el("table", {}, el("tbody", {}, record.table.columns.map(row))),
    el("h2", {}, "Instances"),
    size > BOX.most && faint("p", `The first ${BOX.most} of ${size}.`),
    el("div", { className: "diagram", tabIndex: 0 }, diagram(record)),
  ];
}

function show() {
  const address = new URLSearchParams(location.hash.slice(1));
  const [table, record, query] = [tables[address.get("table")], records[address.get("record")], address.get("q") ?? ""];
  const view = record ? recordView(record) : table ? tableView(table, query) : query ? results(query) : overview();
  main.replaceChildren(el("div", {}, view));
  main.scrollTo(0, 0);
  document.title = [record?.title ?? table?.name, summary.title].filter(Boolean).join(" – ");
  Object.assign(searchBox, { value: query, placeholder: `Search ${table?.name ?? "all records"} ( / )` });
  for (const link of document.querySelectorAll("nav a")) {
    link.ariaCurrent = link.hash === `#table=${(record?.table ?? table)?.id}` ? "page" : null;
  }
}

function group(heading, all) {
  const entry = (table) => el("a", { href: `#table=${table.id}` }, el("span", {}, table.name), faint("span", `${table.records.length}`));
  return all.length > 0 && [el("h2", {}, heading), all.sort((a, b) => a.name.localeCompare(b.name)).map(entry)];
}

document.getElementById("home").textContent = summary.title;
document.getElementById("skip").onclick = () => main.focus();
document.querySelector("nav").append(el("div", {}, el("a", { href: "#" }, "Overview and findings"),
  group("Templates", tables.filter(isTemplate)), group("Other instances", tables.filter((table) => !isTemplate(table)))));

// A search is one step of the history, however many keys it takes.
searchBox.oninput = () => {
  const address = new URLSearchParams(location.hash.slice(1));
  const step = address.has("q") ? "replaceState" : "pushState";
  address.delete("record");
  address.set("q", searchBox.value);
  history[step](null, "", `#${address}`);
  show();
};
searchBox.form.onsubmit = (event) => {
  event.preventDefault();
  main.querySelector("tbody a")?.focus();
};
addEventListener("keydown", (event) => {
  if (event.key !== "/" || event.target === searchBox) return;
  event.preventDefault();
  searchBox.select();
  searchBox.focus();
});
addEventListener("hashchange", () => (show(), main.focus()));
show();
