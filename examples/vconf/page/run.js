// Starts the page of a run: a choice of tests, the dialogue of one, and what all of them covered.

/** @param {Test} test @param {Panel} panel */
function dialogueSteps(test, panel) {
  const list = new StepList(1);
  for (const {letter, moves, line} of test.rows) {
    if (moves) list.addSilentMoves([panel], ["specification"]);
    const [name, kind, note] = letter ?? ["", SILENT, ""], number = list.steps.at(-1).number + (letter ? 1 : 0);
    list.add({number, name, kind, note, line}, [Boolean(moves)]);
  }
  return list.steps;
}

/** @param {RunData} data */
function showCoverage({byDepth, missed, missedCount, spec}) {
  const bars = byId("depths"), most = largest(byDepth);
  byDepth.forEach((count, depth) => {
    const bar = element(bars, "li", "");
    bar.title = `Depth ${depth}: ${count} of ${counted(spec.moveCount, "move")}`;
    element(bar, "small", "", String(count));
    element(bar, "span", "").style.height = 60 * count / most + "px";
    element(bar, "small", "", String(depth));
  });
  byId("missed-title").textContent = missedCount ? `${counted(missedCount, "move")} not taken` : "Every move was taken";
  for (const move of missed) element(byId("missed"), "li", "", move);
  if (missedCount > missed.length) element(byId("missed"), "li", "", `and ${figure(missedCount - missed.length)} more`);
}

/** @param {RunData} data */
function showRun(data) {
  showCoverage(data);
  const panel = new Panel("spec", data.spec);
  if (data.tests.length === 0) return;
  const stepper = new Stepper([panel]), chooser = document.createElement("select");
  chooser.ariaLabel = "Test";
  byId("first").before(chooser);
  for (const {name, verdict} of data.tests) element(chooser, "option", "", `${name}: ${verdict}`);
  chooser.onchange = () => {
    const test = data.tests[chooser.selectedIndex];
    byId("explanation").textContent = test.explanation;
    panel.follow(data.spec.runs[test.run]);
    stepper.load(dialogueSteps(test, panel), test.shared, test.hasFault);
    chooser.blur();
  };
  chooser.dispatchEvent(new Event("change"));
}

showRun(JSON.parse(byId("data").textContent));
