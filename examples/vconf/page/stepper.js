// Steps through a witness or a dialogue by buttons, keys and the list of its letters.

// Makes the rows of the list, in order: indents each by its depth, and pairs each return with its call.
class StepList {
  /** @param {number} panelCount */
  constructor(panelCount) {
    /** @type {Step[]} */
    this.steps = [{number: 0, name: "start", kind: SILENT, note: "", depth: 0, places: Array(panelCount).fill(0)}];
    /** @type {number[]} */
    this.open = [];
  }

  /**
   * `moves` says, for each panel, whether its model makes a move.
   * @param {Omit<Step, "depth" | "places">} step @param {boolean[]} moves
   */
  add(step, moves) {
    const {steps, open} = this, partner = step.kind === RETURN ? open.pop() : undefined, depth = open.length;
    if (partner) steps[partner].partner = steps.length;
    if (step.kind === CALL) open.push(steps.length);
    const places = steps.at(-1).places.map((place, at) => place + Number(moves[at]));
    const note = depth > DEEPEST && step.kind !== SILENT ? `depth ${depth}` : step.note;
    steps.push({...step, note, depth, partner, places});
  }

  /**
   * Adds a row for each silent move that comes next in a panel's run.
   * @param {Panel[]} panels @param {string[]} names
   */
  addSilentMoves(panels, names) {
    panels.forEach((panel, at) => {
      while (panel.isSilentAt(this.steps.at(-1).places[at])) {
        this.add({number: this.steps.at(-1).number, name: "silent", kind: SILENT, note: names[at]},
                 panels.map(other => other === panel));
      }
    });
  }
}

class Stepper {
  /** The last panel is the specification's. @param {Panel[]} panels */
  constructor(panels) {
    this.panels = panels;
    this.list = byId("list");
    this.rows = byId("rows");
    this.slider = /** @type {HTMLInputElement} */ (byId("slider"));
    this.rows.style.setProperty("--row", ROW + "px");
    this.now = 0;
    this.listen();
  }

  /**
   * The specification reads the first `shared` letters. The fault is at the next one, or else at the end.
   * @param {Step[]} steps @param {number} shared @param {boolean} hasFault Whether a fault is among the steps at all.
   */
  load(steps, shared, hasFault) {
    this.steps = steps;
    this.last = steps.length - 1;
    this.parting = steps.findIndex(step => step.number > shared);
    this.fault = !hasFault ? -1 : this.parting >= 0 ? this.parting : this.last;
    this.rows.style.height = steps.length * ROW + "px";
    this.slider.max = String(this.last);
    this.followAddress();
  }

  followAddress() {
    const [, number] = location.hash.match(/^#step=(\d+)$/) ?? [];
    this.go(number ? this.steps.findIndex(step => step.number === Number(number)) : this.fault);
  }

  listen() {
    /** @param {number} count */
    const by = count => () => this.now + count;
    const buttons = {first: () => 0, back: by(-1), next: by(1), match: () => this.steps[this.now].partner ?? this.now,
                     fault: () => this.fault < 0 ? this.now : this.fault};
    /** @type {Record<string, () => number>} */
    const keys = {Home: buttons.first, End: () => this.last, ArrowLeft: by(-1), ArrowUp: by(-1), ArrowRight: by(1),
                  ArrowDown: by(1), PageUp: by(-20), PageDown: by(20), m: buttons.match, M: buttons.match,
                  f: buttons.fault, F: buttons.fault};
    for (const [id, target] of Object.entries(buttons)) byId(id).onclick = () => this.go(target());
    this.slider.oninput = () => this.go(Number(this.slider.value));
    this.list.onscroll = () => this.showRows();
    this.rows.onclick = event => this.go(Math.floor((event.clientY - this.rows.getBoundingClientRect().top) / ROW));
    addEventListener("hashchange", () => this.followAddress());
    addEventListener("resize", () => this.go(this.now));
    addEventListener("keydown", event => {
      const isTheirs = event.ctrlKey || event.metaKey || event.altKey || event.target instanceof HTMLSelectElement;
      if (isTheirs || !Object.hasOwn(keys, event.key)) return;
      event.preventDefault();
      this.go(keys[event.key]());
    });
  }

  /** @param {number} wanted */
  go(wanted) {
    const now = this.now = Math.max(0, Math.min(this.last, wanted));
    const step = this.steps[now], before = this.steps[now - 1] ?? step;
    let refusal = "";
    if (this.parting >= 0 && now >= this.parting) {
      const {name, number} = this.steps[this.parting];
      refusal = now === this.parting ? `cannot do ${name}` : `stopped at step ${number}`;
    }
    this.panels.forEach((panel, at) =>
      panel.show(step.places[at], step.places[at] > before.places[at], panel === this.panels.at(-1) ? refusal : ""));
    this.slider.value = String(now);
    byId("position").textContent = `Step ${figure(step.number)} of ${figure(this.steps[this.last].number)}`;
    const idle = {first: now === 0, back: now === 0, next: now === this.last, match: !step.partner,
                  fault: this.fault < 0};
    for (const [id, isIdle] of Object.entries(idle)) byId(id).toggleAttribute("disabled", isIdle);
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
      element(row, "span", "number", step.kind === SILENT ? "" : String(step.number));
      element(row, "span", "nesting").style.width = Math.min(step.depth - margin, DEEPEST) * 12 + "px";
      element(row, "b", KINDS[step.kind], step.name).title = step.name;
      if (step.line) element(row, "samp", step.line[0], step.line[1]).title = step.line[1];
      element(row, "small", "", step.note);
    });
  }
}
