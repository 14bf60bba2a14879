// Shows one model at one step: its picture and its stack. Names reach the page only as the text of elements.

/** @param {string} id */
const byId = id => document.getElementById(id);
const CALL = 0, RETURN = 1, SILENT = 3, CLEAR = 4, ROW = 24, DEEPEST = 8;
/** @param {number} number */
const figure = number => number.toLocaleString("en");
/** @param {number} count @param {string} noun */
const counted = (count, noun) => `${figure(count)} ${noun}${count === 1 ? "" : "s"}`;

/** @param {Element} parent @param {string} tag @param {string} className */
function element(parent, tag, className, text = "") {
  return parent.appendChild(Object.assign(document.createElement(tag), {className, textContent: text}));
}

// One model's picture and stack.
class Panel {
  /** @param {string} id @param {Model} model */
  constructor(id, model) {
    this.model = model;
    this.root = byId(id);
    this.canvas = this.root.querySelector(".canvas");
    this.leaving = model.states.map(() => /** @type {number[]} */ ([]));
    model.moves.forEach(([source], move) => this.leaving[source].push(move));
    this.missed = new Set(model.missed);
    addEventListener("resize", () => this.fit());
    this.follow(model.runs[0]);
  }

  /** @param {Run | undefined} run */
  follow(run) {
    this.run = run?.moves ?? [];
    /**
     * The configuration after each number of moves, and the kind of the last. The stacks share their lower parts.
     * @type {{state: number | undefined, name: string, kind?: number, stack: Stack | null}[]}
     */
    this.trail = [{state: run?.start, name: run?.details?.[0][0] ?? this.model.states[run?.start]?.[0], stack: null}];
    for (const move of this.run) {
      const [, state, drawnKind, , pushed] = this.model.moves[move];
      const [name, kind, symbol] = run.details?.[this.trail.length] ?? [this.model.states[state][0], drawnKind, pushed];
      let stack = kind === CLEAR ? null : this.trail.at(-1).stack;
      if (kind === CALL) stack = {symbol, below: stack, height: (stack?.height ?? 0) + 1};
      this.trail.push({state, name, kind, stack: kind === RETURN ? stack?.below : stack});
    }
    const {stateCount, moveCount, whole, states, moves} = this.model;
    const part = whole ? "" : `; drawn near ${run ? "this step" : "the start"}`;
    const size = stateCount === null ? "not written out"
      : `${counted(stateCount, "state")}, ${counted(moveCount, "move")}`;
    this.root.querySelector("small").textContent = size + part;
    this.root.classList.toggle("still", !run);
    this.picture = undefined;
    if (whole || this.model.runs.length === 0) this.draw(states.keys(), moves.keys(), 0, Infinity);
  }

  /** @param {number} place */
  isSilentAt(place) {
    return this.trail[place + 1]?.kind === SILENT;
  }

  /**
   * The picture serves from `first` to `last` moves into the run.
   * @param {Iterable<number>} states @param {Iterable<number>} moves @param {number} first @param {number} last
   */
  draw(states, moves, first, last) {
    if (this.model.states.length === 0) return;
    this.picture = {...drawGraph(this.canvas, this.model, states, moves), first, last};
    // An arrow stands for several moves, so it may get both classes.
    for (const [move, parts] of this.picture.moves) {
      parts.forEach(part => part.classList.add(this.missed.has(move) ? "missed" : "taken"));
    }
    this.fit();
  }

  /**
   * Draws a stretch of the run round a place, and then as many of the moves that leave it as there is room for.
   * @param {number} place
   */
  drawAround(place) {
    const states = new Set([this.trail[place].state]), moves = new Set();
    /** @param {number} move */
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
    svg.setAttribute("width", String(size.width * scale));
    svg.setAttribute("height", String(size.height * scale));
  }

  /** @param {Element} target */
  reveal(target) {
    const box = target.getBoundingClientRect(), frame = this.canvas.getBoundingClientRect();
    /** @param {"left" | "top"} low @param {"right" | "bottom"} high @param {number} room */
    const shift = (low, high, room) => box[low] < frame[low] + room || box[high] > frame[high] - room
        ? (box[low] + box[high] - frame[low] - frame[high]) / 2 : 0;
    this.canvas.scrollBy(shift("left", "right", 60), shift("top", "bottom", 10));
  }

  /**
   * Shows the configuration after `place` moves, with the last one lit if it has just been made.
   * @param {number} place @param {boolean} hasMoved
   */
  show(place, hasMoved, refusal = "") {
    const status = this.root.querySelector("output");
    this.root.classList.toggle("stuck", refusal !== "");
    status.textContent = refusal;
    if (this.trail[0].state === undefined) return;
    if (!this.picture || place < this.picture.first || place > this.picture.last) this.drawAround(place);
    const move = hasMoved ? this.run[place - 1] : undefined;
    const label = this.model.moves[move]?.[3], {state, name, kind} = this.trail[place];
    const lit = [this.picture.states.get(state), ...this.picture.moves.get(move) ?? []];
    this.canvas.querySelectorAll(".now").forEach(old => old.classList.remove("now"));
    lit.forEach(part => part.classList.add("now"));
    [lit.at(-1), lit[0]].forEach(part => this.reveal(part));
    status.textContent = status.title = hasMoved ? `${this.trail[place - 1].name} \u2192 ${name} : ${label}`
                                                 : `in ${name}${refusal && ", "}${refusal}`;
    this.showStack(place, hasMoved ? kind : undefined);
  }

  /** @param {number} place @param {number | undefined} kind */
  showStack(place, kind) {
    const list = this.root.querySelector("ol"), popped = kind === RETURN && this.trail[place - 1].stack;
    /** @param {string} className @param {string} text */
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
