#pragma once

#include <string_view>

namespace program {

/// The report's script for stepping through a witness. Names reach the page only as the text of elements.
inline constexpr std::string_view report_script = R"js(
const byId = id => document.getElementById(id);
const data = JSON.parse(byId("data").textContent);
const CALL = 0, RETURN = 1, SILENT = 3, ROW = 24, DEEPEST = 8;
const figure = number => number.toLocaleString("en");
const counted = (count, noun) => `${figure(count)} ${noun}${count === 1 ? "" : "s"}`;

function element(parent, tag, className, text = "") {
  return parent.appendChild(Object.assign(document.createElement(tag), {className, textContent: text}));
}

// One model's picture and stack.
class Panel {
  constructor(id) {
    this.model = data[id];
    this.root = byId(id);
    this.canvas = this.root.querySelector(".canvas");
    this.run = this.model.run?.moves ?? [];
    // The configuration after each number of moves. The stacks share their lower parts.
    this.trail = [{state: this.model.run?.start, stack: null}];
    this.leaving = this.model.states.map(() => []);
    this.model.moves.forEach(([source], move) => this.leaving[source].push(move));
    for (const move of this.run) {
      const [, state, kind, , symbol] = this.model.moves[move];
      let stack = this.trail.at(-1).stack;
      if (kind === CALL) stack = {symbol, below: stack, height: (stack?.height ?? 0) + 1};
      this.trail.push({state, stack: kind === RETURN ? stack?.below : stack});
    }
    const {stateCount, moveCount, whole, run, states, moves} = this.model;
    const part = whole ? "" : `; drawn near ${run ? "this step" : "the start"}`;
    const size = `${counted(stateCount, "state")}, ${counted(moveCount, "move")}`;
    this.root.querySelector("small").textContent = size + part;
    this.root.classList.toggle("still", !run);
    if (whole || !run) this.draw(states.keys(), moves.keys(), 0, Infinity);
  }

  isSilentAt(place) {
    return place < this.run.length && this.model.moves[this.run[place]][2] === SILENT;
  }

  // The picture serves from `first` to `last` moves into the run.
  draw(states, moves, first, last) {
    if (this.model.states.length === 0) return;
    this.picture = {...drawGraph(this.canvas, this.model, states, moves), first, last};
    this.fit();
  }

  // Draws a stretch of the run round a place, and then as many of the moves that leave it as there is room for.
  drawAround(place) {
    const states = new Set([this.trail[place].state]), moves = new Set();
    const add = move => {
      moves.add(move);
      states.add(this.model.moves[move][0]).add(this.model.moves[move][1]);
    };
    let first = place, last = place;
    while (states.size < 5 && moves.size < 16 && (first > 0 || last < this.run.length)) {
      if (first > 0) add(this.run[--first]);
      if (last < this.run.length) add(this.run[last++]);
    }
    const nearby = [...states].flatMap((state, distance) =>
        this.leaving[state].slice(0, 16).map((move, rank) => ({move, cost: rank + distance})));
    for (const {move} of nearby.sort((a, b) => a.cost - b.cost)) {
      if (moves.size < 24 && (states.size < 10 || states.has(this.model.moves[move][1]))) add(move);
    }
    const ordered = new Set([...this.trail.slice(first, last + 1).map(({state}) => state), ...states]);
    this.draw(ordered, moves, first && first + 1, last);
  }

  // Scales the picture to its frame, but never so far down that it cannot be read; then it scrolls.
  fit() {
    if (!this.picture) return;
    const {svg, size} = this.picture, frame = this.canvas.getBoundingClientRect();
    const scale = Math.max(0.8, Math.min(1.4, (frame.width - 4) / size.width, (frame.height - 4) / size.height));
    svg.setAttribute("width", size.width * scale);
    svg.setAttribute("height", size.height * scale);
  }

  reveal(target) {
    const box = target.getBoundingClientRect(), frame = this.canvas.getBoundingClientRect();
    const shift = (low, high, room) => box[low] < frame[low] + room || box[high] > frame[high] - room
        ? (box[low] + box[high] - frame[low] - frame[high]) / 2 : 0;
    this.canvas.scrollBy(shift("left", "right", 60), shift("top", "bottom", 10));
  }

  // Shows the configuration after `place` moves, with the last one lit if it has just been made.
  show(place, hasMoved, refusal = "") {
    const status = this.root.querySelector("output");
    this.root.classList.toggle("stuck", refusal !== "");
    status.textContent = refusal;
    if (!this.model.run) return;
    if (!this.picture || place < this.picture.first || place > this.picture.last) this.drawAround(place);
    const move = hasMoved ? this.run[place - 1] : undefined, nameOf = state => this.model.states[state][0];
    const [source, , kind, label] = this.model.moves[move] ?? [], {state} = this.trail[place];
    const lit = [this.picture.states.get(state), ...this.picture.moves.get(move) ?? []];
    this.canvas.querySelectorAll(".now").forEach(old => old.classList.remove("now"));
    lit.forEach(part => part.classList.add("now"));
    [lit.at(-1), lit[0]].forEach(part => this.reveal(part));
    status.textContent = status.title = hasMoved ? `${nameOf(source)} \u2192 ${nameOf(state)} : ${label}`
                                                 : `in ${nameOf(state)}${refusal && ", "}${refusal}`;
    this.showStack(place, kind);
  }

  showStack(place, kind) {
    const list = this.root.querySelector("ol"), popped = kind === RETURN && this.trail[place - 1].stack;
    const add = (className, text) => element(list, "li", className, text).title = text;
    let {stack} = this.trail[place];
    this.root.querySelector("h3").textContent = stack ? `Stack of ${figure(stack.height)}` : "Empty stack";
    list.replaceChildren();
    if (popped) add("popped", popped.symbol);
    for (let shown = 0; stack && shown < 100; shown++, stack = stack.below) {
      add(shown === 0 && kind === CALL ? "pushed" : "", stack.symbol);
    }
    add("rest", stack ? `${figure(stack.height)} more` : "\u22A5");
    list.scrollTop = 0;
  }
}

// The start, and then a step for each letter and for each silent move of either model.
function stepsOf(impl, spec) {
  const steps = [{number: 0, name: "start", kind: SILENT, note: "", depth: 0, impl: 0, spec: 0}], open = [];
  const add = (step, implMoves, specMoves) => {
    const last = steps.at(-1);
    steps.push({...step, impl: last.impl + implMoves, spec: last.spec + specMoves});
  };
  for (let read = 0; ; read++) {
    const silent = {number: read, name: "silent", kind: SILENT, depth: open.length};
    while (impl.isSilentAt(steps.at(-1).impl)) add({...silent, note: "implementation"}, 1, 0);
    while (spec.isSilentAt(steps.at(-1).spec)) add({...silent, note: "specification"}, 0, 1);
    if (read === data.word.length) return steps;
    const [name, kind, direction] = data.letters[data.word[read]];
    const partner = kind === RETURN ? open.pop() : undefined, depth = open.length;
    if (partner) steps[partner].partner = steps.length;
    if (kind === CALL) open.push(steps.length);
    const note = depth > DEEPEST ? `depth ${depth}` : `${direction} ${KINDS[kind]}`;
    add({number: read + 1, name, kind, note, depth, partner}, 1, read < data.shared ? 1 : 0);
  }
}

class Stepper {
  constructor(impl, spec) {
    Object.assign(this, {impl, spec, steps: stepsOf(impl, spec), list: byId("list"), rows: byId("rows")});
    this.last = this.steps.length - 1;
    this.parting = this.steps.findIndex(step => step.number > data.shared);
    this.fault = this.parting >= 0 || data.cut ? this.parting : this.last;
    this.rows.style.height = this.steps.length * ROW + "px";
    this.rows.style.setProperty("--row", ROW + "px");
    byId("slider").max = this.last;
    this.listen();
    this.followAddress();
  }

  followAddress() {
    const [, number] = location.hash.match(/^#step=(\d+)$/) ?? [];
    this.go(number ? this.steps.findIndex(step => step.number === Number(number)) : this.fault);
  }

  listen() {
    const by = count => () => this.now + count;
    const buttons = {first: () => 0, back: by(-1), next: by(1), match: () => this.steps[this.now].partner ?? this.now,
                     fault: () => this.fault < 0 ? this.now : this.fault};
    const keys = {Home: buttons.first, End: () => this.last, ArrowLeft: by(-1), ArrowUp: by(-1), ArrowRight: by(1),
                  ArrowDown: by(1), PageUp: by(-20), PageDown: by(20), m: buttons.match, M: buttons.match,
                  f: buttons.fault, F: buttons.fault};
    for (const [id, target] of Object.entries(buttons)) byId(id).onclick = () => this.go(target());
    byId("slider").oninput = event => this.go(Number(event.target.value));
    this.list.onscroll = () => this.showRows();
    this.rows.onclick = event => this.go(Math.floor((event.clientY - this.rows.getBoundingClientRect().top) / ROW));
    addEventListener("hashchange", () => this.followAddress());
    addEventListener("resize", () => this.go(this.now));
    addEventListener("keydown", event => {
      if (!Object.hasOwn(keys, event.key) || event.ctrlKey || event.metaKey || event.altKey) return;
      event.preventDefault();
      this.go(keys[event.key]());
    });
  }

  go(wanted) {
    const now = this.now = Math.max(0, Math.min(this.last, wanted));
    const step = this.steps[now], before = this.steps[now - 1] ?? step;
    let refusal = "";
    if (this.parting >= 0 && now >= this.parting) {
      const {name, number} = this.steps[this.parting];
      refusal = now === this.parting ? `cannot do ${name}` : `stopped at step ${number}`;
    }
    this.impl.show(step.impl, step.impl > before.impl);
    this.spec.show(step.spec, step.spec > before.spec, refusal);
    byId("slider").value = now;
    byId("position").textContent = `Step ${figure(step.number)} of ${figure(data.word.length)}`;
    const idle = {first: now === 0, back: now === 0, next: now === this.last, match: !step.partner,
                  fault: this.fault < 0};
    for (const [id, isIdle] of Object.entries(idle)) byId(id).disabled = isIdle;
    const {scrollTop, clientHeight} = this.list;
    this.list.scrollTop = Math.max((now + 3) * ROW - clientHeight, Math.min((now - 2) * ROW, scrollTop));
    this.showRows();
  }

  // Only the rows in sight exist, so a long witness costs no more to show than a short one.
  showRows() {
    const first = Math.floor(this.list.scrollTop / ROW), count = Math.ceil(this.list.clientHeight / ROW) + 1;
    const steps = this.steps.slice(first, first + count), depths = steps.map(step => step.depth);
    // Deep rows are indented from the shallowest in sight.
    const margin = largest(depths) > DEEPEST ? Math.max(0, Math.min(...depths) - 1) : 0;
    this.rows.replaceChildren();
    steps.forEach((step, offset) => {
      const at = first + offset, row = element(this.rows, "div", "row");
      const marks = {now: this.now, fault: this.fault, partner: this.steps[this.now].partner};
      for (const [mark, place] of Object.entries(marks)) row.classList.toggle(mark, at === place);
      row.style.top = at * ROW + "px";
      element(row, "span", "number", step.kind === SILENT ? "" : step.number);
      element(row, "span", "nesting").style.width = Math.min(step.depth - margin, DEEPEST) * 12 + "px";
      element(row, "b", KINDS[step.kind], step.name).title = step.name;
      element(row, "small", "", step.note);
    });
  }
}

const panels = ["impl", "spec"].map(id => new Panel(id));
addEventListener("resize", () => panels.forEach(panel => panel.fit()));
if (data.word) new Stepper(...panels);
)js";

}  // namespace program
