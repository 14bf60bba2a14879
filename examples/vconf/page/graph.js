// Draws a model as SVG, from left to right, in the manner of Sugiyama, Tagawa and Toda: states go in the even columns,
// labels in the odd ones, and an arrow has a cell in each column that it crosses.

const KINDS = ["call", "return", "internal", "silent"];
const LINE = 15, GAP = 12, COLUMN_GAP = 26, LOOP = 26, MARGIN = 30;

/** @param {Element} parent @param {string} tag @param {Record<string, string | number>} attributes */
function shape(parent, tag, attributes = {}, text = "") {
  const element = parent.appendChild(document.createElementNS("http://www.w3.org/2000/svg", tag));
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  element.textContent = text;
  return element;
}

/**
 * The end of a move's label says what it does to the stack, so a long one loses its middle.
 * @param {string} text
 */
function shortened(text) {
  const characters = [...text];
  return characters.length <= 26 ? text : characters.slice(0, 16).join("") + "\u2026" + characters.slice(-9).join("");
}

const ruler = document.createElement("canvas").getContext("2d");
ruler.font = "bold 12px " + getComputedStyle(document.body).getPropertyValue("--mono");
/** @param {string} text */
const widthOf = text => ruler.measureText(shortened(text)).width;
/** @param {number[]} numbers */
const largest = numbers => Math.max(0, ...numbers);

/**
 * One node for each state, and one arrow for all the moves with the same ends.
 * @param {Model} model @param {Iterable<number>} stateIds @param {Iterable<number>} moveIds @returns {Graph}
 */
function graphOf(model, stateIds, moveIds) {
  /** @type {Map<number, StateCell>} */
  const nodes = new Map();
  /** @type {Map<string, Arrow>} */
  const arrows = new Map();
  for (const id of stateIds) {
    const [name, initial, final, moveCount] = model.states[id];
    const rx = Math.max(18, widthOf(name) * 0.56 + 9), ry = 18;
    nodes.set(id, {id, name, initial, final, hidden: moveCount, rx, ry, width: 2 * rx + 8, up: ry + 4, down: ry + 4,
                   out: [], linked: []});
  }
  for (const id of moveIds) {
    const [source, target, kind, label] = model.moves[id], key = source + " " + target;
    const from = nodes.get(source), to = nodes.get(target);
    if (!arrows.has(key)) from.out.push(arrows.set(key, {from, to, moves: []}).get(key));
    arrows.get(key).moves.push({id, kind, label});
    from.hidden--;
  }
  for (const arrow of arrows.values()) {
    arrow.moves.sort((a, b) => a.kind - b.kind || a.id - b.id);
    arrow.width = largest(arrow.moves.map(move => widthOf(move.label))) + 8;
    arrow.height = arrow.moves.length * LINE + 4;
    if (arrow.from !== arrow.to) continue;
    arrow.from.up += LOOP + arrow.height;
    arrow.from.width = Math.max(arrow.from.width, arrow.width);
  }
  for (const node of nodes.values()) node.down += node.hidden > 0 ? LINE : 0;
  return {nodes: [...nodes.values()], arrows: [...arrows.values()]};
}

/**
 * In breadth-first order, each state goes to the right of every earlier state that it shares an arrow with.
 * @param {Graph} graph @param {StateCell[]} roots
 */
function assignColumns({nodes, arrows}, roots) {
  /** @type {Set<StateCell>} */
  const order = new Set();
  for (const root of [...roots, ...nodes]) {
    order.add(root);
    for (const node of order) node.out.forEach(arrow => order.add(arrow.to));
  }
  /** @type {Cell[][]} */
  const columns = [];
  /** @param {Cell} cell */
  const place = cell => (columns[cell.column] ??= []).push(cell);
  for (const node of order) {
    const placed = arrows.filter(({from, to}) => from === node || to === node)
        .map(({from, to}) => from === node ? to : from).filter(other => "column" in other);
    node.column = largest(placed.map(other => other.column + 2));
    place(node);
  }
  for (const arrow of arrows.filter(({from, to}) => from !== to)) {
    const [left, right] = [arrow.from, arrow.to].sort((a, b) => a.column - b.column);
    const middle = (left.column + right.column) / 2 | 1;
    arrow.cells = [left];
    for (let column = left.column + 1; column <= right.column; column++) {
      const size = column === middle ? {width: arrow.width, up: arrow.height} : {width: 0, up: 0};
      /** @type {Cell} */
      const cell = column === right.column ? right : {column, ...size, down: 0, linked: []};
      if (cell !== right) place(cell);
      if (column === middle) arrow.labelCell = cell;
      cell.linked.push(arrow.cells.at(-1));
      arrow.cells.at(-1).linked.push(cell);
      arrow.cells.push(cell);
    }
    if (left !== arrow.from) arrow.cells.reverse();
  }
  return columns;
}

/** @param {Cell[]} cells @param {number} otherwise */
function meanY(cells, otherwise) {
  return cells.length ? cells.reduce((sum, cell) => sum + cell.y, 0) / cells.length : otherwise;
}

/**
 * Puts a column's cells as near to their wishes as their order and sizes allow, by pooling those that collide.
 * @param {Cell[]} column
 */
function settle(column) {
  /** @type {{cells: Cell[], sum: number}[]} */
  const pools = [];
  let offset = 0;
  for (const cell of column) {
    cell.offset = offset + cell.up;
    offset += cell.up + cell.down + GAP;
    let pool = {cells: [cell], sum: cell.wish - cell.offset};
    while (pools.length && pools.at(-1).sum / pools.at(-1).cells.length > pool.sum / pool.cells.length) {
      const above = pools.pop();
      pool = {cells: [...above.cells, ...pool.cells], sum: above.sum + pool.sum};
    }
    pools.push(pool);
  }
  for (const {cells, sum} of pools) cells.forEach(cell => cell.y = cell.offset + sum / cells.length);
}

/** @param {Cell[][]} columns */
function assignPlaces(columns) {
  const cells = columns.flat(), orderingSweeps = 9, sweeps = 40;
  cells.forEach(cell => cell.y = 0);
  for (let sweep = 0; sweep < sweeps; sweep++) {
    const side = sweep % 2 ? 1 : -1, ordering = sweep < orderingSweeps;
    for (const column of side > 0 ? [...columns].reverse() : columns) {
      for (const cell of column) {
        cell.wish = meanY(cell.linked.filter(other => !ordering || other.column === cell.column + side), cell.y);
      }
      if (ordering) column.sort((a, b) => a.wish - b.wish);
      settle(column);
    }
  }
  const top = Math.min(...cells.map(cell => cell.y - cell.up)) - GAP;
  let left = MARGIN;
  for (const column of columns) {
    const width = largest(column.map(cell => cell.width));
    for (const cell of column) Object.assign(cell, {x: left + width / 2, y: cell.y - top, reach: width / 2});
    // Steep arrows need room to fan out.
    const rises = column.flatMap(cell => cell.linked.filter(other => other.column > cell.column)
        .map(other => Math.abs(other.y - top - cell.y)));
    left += width + Math.max(COLUMN_GAP, largest(rises) * 0.6);
  }
  return {width: left, height: largest(cells.map(cell => cell.y + cell.down)) + GAP};
}

/**
 * The point on a state's rim that faces a place, and the direction outwards there.
 * @param {StateCell} node @param {number} x @param {number} y
 */
function rim(node, x, y) {
  const angle = Math.atan2((y - node.y) / node.ry, (x - node.x) / node.rx), extra = node.final ? 4 : 1;
  const dx = Math.cos(angle), dy = Math.sin(angle);
  return {x: node.x + (node.rx + extra) * dx, y: node.y + (node.ry + extra) * dy, dx, dy};
}

/** @param {Ray} ray @param {number} distance */
const ahead = ({x, y, dx, dy}, distance) => `${(x + dx * distance).toFixed(1)} ${(y + dy * distance).toFixed(1)}`;

/**
 * The path of an arrow, where it lands, and the foot of its label.
 * @param {Arrow} arrow
 */
function routeOf({from, to, cells, labelCell}) {
  if (from === to) {
    const [start, end] = [-1, 1].map(side => rim(from, from.x + side * 9, from.y - from.ry));
    const controls = [start, end].map((point, at) => `${point.x + (at ? 14 : -14)} ${point.y - LOOP * 1.35}`);
    return {path: `M${ahead(start, 0)}C${controls} ${ahead(end, 0)}`, end: {...end, dx: 0.4, dy: -0.92},
            label: {x: from.x, y: from.y - from.ry - LOOP - 2}};
  }
  const way = Math.sign(to.x - from.x), inner = cells.slice(1, -1);
  /**
   * Within a cell the line slopes as its neighbours lie, but too little to touch the cells above and below.
   * @param {Cell} cell @param {number} side
   */
  const edge = (cell, side) => {
    const at = cells.indexOf(cell), reach = cell.reach * 0.6, limit = (cell === labelCell ? 3 : GAP * 0.7) / reach;
    const slopes = [cells[at - 1], cells[at + 1]].map(other => (other.y - cell.y) / (other.x - cell.x));
    const slope = slopes[0] * slopes[1] > 0 ? Math.sign(slopes[0]) * Math.min(limit, ...slopes.map(Math.abs)) : 0;
    const dx = side * way, dy = dx * slope;
    return {x: cell.x + dx * reach, y: cell.y + dy * reach, dx, dy};
  };
  /** @param {StateCell} node @param {Ray} point */
  const facing = (node, point) => rim(node, point.x, node.y + (point.y - node.y) * 0.8);
  const end = facing(to, edge(inner.at(-1), 1));
  let last = facing(from, edge(inner[0], -1)), path = "M" + ahead(last, 0);
  /** @param {Ray} point */
  const curveTo = point => {
    const pull = Math.max(10, Math.abs(point.x - last.x) / 2);
    path += `C${ahead(last, pull)} ${ahead(point, pull)} ${ahead(point, 0)}`;
  };
  for (const cell of inner) {
    curveTo(edge(cell, -1));
    last = edge(cell, 1);
    path += "L" + ahead(last, 0);
  }
  curveTo(end);
  return {path, end, label: labelCell};
}

/** @param {Element} parent @param {string} kind @param {string} path @param {Ray} end */
function drawLine(parent, kind, path, end) {
  const group = shape(parent, "g", {class: "arrow " + kind}), {x, y, dx, dy} = end;
  shape(group, "path", {class: "glow", d: path});
  shape(group, "path", {class: "line", d: path});
  /** @param {number} side */
  const barb = side => ahead({x: x - side * dy, y: y + side * dx, dx, dy}, 8);
  shape(group, "path", {class: "head", d: `M${x} ${y}L${barb(3)}L${barb(-3)}Z`});
  return group;
}

/** @param {Element} parent @param {string} name @param {number} x @param {number} y */
function drawName(parent, name, x, y) {
  shape(parent, "text", {x, y}, shortened(name));
  shape(parent, "title", {}, name);
}

/**
 * Fills `parent` with a picture. Gives its size, and the elements to light up for each state and each move.
 * @param {Element} parent @param {Model} model @param {Iterable<number>} stateIds @param {Iterable<number>} moveIds
 */
function drawGraph(parent, model, stateIds, moveIds) {
  const graph = graphOf(model, stateIds, moveIds);
  const size = assignPlaces(assignColumns(graph, graph.nodes.filter(node => model.whole && node.initial)));
  parent.replaceChildren();
  const svg = shape(parent, "svg", {viewBox: `0 0 ${size.width} ${size.height}`, role: "img"});
  const lines = shape(svg, "g");
  /** @type {Map<number, Element>} */
  const states = new Map();
  /** @type {Map<number, Element[]>} */
  const moves = new Map();
  for (const arrow of graph.arrows) {
    const {path, end, label} = routeOf(arrow), kind = arrow.moves[0].kind;
    const line = drawLine(lines, kind === arrow.moves.at(-1).kind ? KINDS[kind] : "internal", path, end);
    arrow.moves.forEach((move, at) => {
      const group = shape(svg, "g", {class: "move " + KINDS[move.kind]}), y = label.y - arrow.height + at * LINE;
      shape(group, "rect", {x: label.x - arrow.width / 2, y, width: arrow.width, height: LINE, rx: 4});
      drawName(group, move.label, label.x, y + LINE / 2);
      moves.set(move.id, [line, group]);
    });
  }
  for (const node of graph.nodes) {
    const {x, y, rx, ry} = node, group = shape(svg, "g", {class: "state"});
    if (node.initial) drawLine(lines, "internal", `M${x - rx - MARGIN + 4} ${y}h${MARGIN - 9}`, rim(node, -1, y));
    for (const ring of node.final ? [3, 0] : [0]) shape(group, "ellipse", {cx: x, cy: y, rx: rx + ring, ry: ry + ring});
    drawName(group, node.name, x, y);
    if (node.hidden > 0) shape(group, "text", {class: "more", x, y: y + ry + 11}, `+${node.hidden} more`);
    states.set(node.id, group);
  }
  return {svg, size, states, moves};
}
