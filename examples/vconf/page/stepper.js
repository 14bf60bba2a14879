// Steps through a witness by buttons, keys and the list of its letters, and starts the page.

/**
 * The start, and then a step for each letter and for each silent move of either model.
 * @param {Panel} impl @param {Panel} spec
 */
function stepsOf(impl, spec) {
  /** @type {Step[]} */
  const steps = [{number: 0, name: "start", kind: SILENT, note: "", depth: 0, impl: 0, spec: 0}];
  /** @type {number[]} */
  const open = [];
  /** @param {Omit<Step, "impl" | "spec">} step @param {number} implMoves @param {number} specMoves */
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
  /** @param {Panel} impl @param {Panel} spec */
  constructor(impl, spec) {
    this.impl = impl;
    this.spec = spec;
    this.steps = stepsOf(impl, spec);
    this.list = byId("list");
    this.rows = byId("rows");
    this.slider = /** @type {HTMLInputElement} */ (byId("slider"));
    this.now = 0;
    this.last = this.steps.length - 1;
    this.parting = this.steps.findIndex(step => step.number > data.shared);
    this.fault = this.parting >= 0 || data.cut ? this.parting : this.last;
    this.rows.style.height = this.steps.length * ROW + "px";
    this.rows.style.setProperty("--row", ROW + "px");
    this.slider.max = String(this.last);
    this.listen();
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
      if (!Object.hasOwn(keys, event.key) || event.ctrlKey || event.metaKey || event.altKey) return;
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
    this.impl.show(step.impl, step.impl > before.impl);
    this.spec.show(step.spec, step.spec > before.spec, refusal);
    this.slider.value = String(now);
    byId("position").textContent = `Step ${figure(step.number)} of ${figure(data.word.length)}`;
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
      element(row, "small", "", step.note);
    });
  }
}

const panels = [new Panel("impl"), new Panel("spec")];
addEventListener("resize", () => panels.forEach(panel => panel.fit()));
if (data.word) new Stepper(panels[0], panels[1]);
