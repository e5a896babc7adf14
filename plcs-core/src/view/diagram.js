// Draws a record's instances as a tree that grows to the right. An arrow is a reference.

const BOX = { width: 256, gap: 28, line: 15, padding: 7, space: 8, letters: 33, most: 400 };

function shape(name, attributes, ...children) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", name);
  for (const [key, value] of Object.entries(attributes)) made.setAttribute(key, value);
  made.append(...children);
  return made;
}

// A classification becomes a line in the box of its item. What the record only refers to is drawn in outline.
function boxesOf(record) {
  const inside = new Set([record.handed[0], ...record.own, ...record.shared].slice(0, BOX.most));
  const boxes = new Map([...inside].map((position) => [position, { ...instance(position), classes: [] }]));
  const valueOf = (box, attribute) => box?.values[box.attributes.indexOf(attribute)];
  const folded = new Set();
  for (const box of boxes.values()) {
    const assigned = box.entity === "Classification_assignment" && boxes.get(valueOf(box, "assigned_class"));
    const item = boxes.get(valueOf(box, "items"));
    if (assigned && assigned.entity === "External_class" && item) {
      item.classes.push(valueOf(assigned, "name"));
      [box.position, assigned.position, valueOf(assigned, "external_source")].forEach((it) => folded.add(it));
    }
  }
  folded.forEach((position) => boxes.delete(position));
  for (const position of positionsIn(record.values).slice(0, BOX.most)) {
    if (!boxes.has(position)) boxes.set(position, { ...instance(position), classes: [], outside: true });
  }
  for (const box of boxes.values()) {
    const said = box.values.flatMap((value, at) =>
      `${value}` !== "" && !positionsIn([value]).length ? [[`${box.attributes[at] ?? at + 1}: ${value}`, ""]] : []);
    box.lines = [
      [`#${box.number} ${box.entity}`, "entity"],
      ...(box.outside ? [[labels.get(box.position), ""]] : said),
      ...box.classes.map((name) => [`${name}`, "class"]),
    ];
    Object.assign(box, { height: box.lines.length * BOX.line + 2 * BOX.padding, near: [], children: [] });
  }
  return boxes;
}

function arrowsOf(boxes) {
  return [...boxes.values()].filter((box) => !box.outside).flatMap((from) =>
    from.values.flatMap((value, at) =>
      positionsIn([value]).filter((it) => boxes.has(it)).map((it) => ({ from, to: boxes.get(it), name: from.attributes[at] }))));
}

// Returns the height of the whole.
function layOut(boxes, arrows) {
  arrows.forEach(({ from, to }) => (from.near.push(to), to.near.push(from)));
  const place = (box, top) => {
    box.x = BOX.space + box.depth * (BOX.width + BOX.gap);
    box.y = top;
    return Math.max(top + box.height + BOX.space, box.children.reduce((y, child) => place(child, y), top));
  };
  let bottom = BOX.space;
  for (const root of boxes.values()) {
    if (root.depth !== undefined) continue;
    root.depth = 0;
    const queue = [root];
    for (const box of queue) {
      for (const next of box.near) {
        if (next.depth !== undefined) continue;
        Object.assign(next, { depth: box.depth + 1, parent: box });
        box.children.push(next);
        queue.push(next);
      }
    }
    bottom = place(root, bottom);
  }
  return bottom;
}

function diagram(record) {
  const boxes = boxesOf(record);
  const arrows = arrowsOf(boxes);
  const height = layOut(boxes, arrows);
  const width = Math.max(...[...boxes.values()].map((box) => box.x)) + BOX.width + BOX.gap;
  const drawArrow = ({ from, to, name }) => {
    const end = (box, other) => (box.x <= other.x ? [box.x + BOX.width, box.y + 14, 1] : [box.x, box.y + 14, -1]);
    const [[x1, y1, out], [x2, y2, back]] = [end(from, to), end(to, from)];
    const d = `M${x1} ${y1}C${x1 + out * BOX.gap * 0.8} ${y1} ${x2 + back * BOX.gap * 0.8} ${y2} ${x2} ${y2}`;
    const inTree = from.parent === to || to.parent === from;
    return shape("path", { d, class: inTree ? "" : "across", "marker-end": "url(#tip)" }, shape("title", {}, name));
  };
  const drawBox = (box) => {
    const drawLine = ([text, style], at) => shape(
      "text",
      { x: box.x + BOX.padding, y: box.y + BOX.padding + 11 + at * BOX.line, class: style },
      text.length > BOX.letters ? `${text.slice(0, BOX.letters - 2)}…` : text,
    );
    return shape(
      "g",
      { class: box.outside ? "outside" : "" },
      shape("title", {}, box.lines.map(([text]) => text).join("\n")),
      shape("rect", { x: box.x, y: box.y, width: BOX.width, height: box.height, rx: 4 }),
      ...box.lines.map(drawLine),
    );
  };
  const tip = { id: "tip", viewBox: "0 0 8 8", refX: 8, refY: 4, markerWidth: 7, markerHeight: 7, orient: "auto" };
  return shape(
    "svg",
    { width, height, role: "img", "aria-label": `${boxes.size} instances and their references` },
    shape("marker", tip, shape("path", { d: "M0 0L8 4L0 8z" })),
    ...arrows.map(drawArrow),
    ...[...boxes.values()].map(drawBox),
  );
}

