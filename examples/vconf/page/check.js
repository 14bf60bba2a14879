// Starts the page of a check: both models, and the witness if there is one.

/** @param {CheckData} data */
function showCheck(data) {
  const panels = [new Panel("impl", data.impl), new Panel("spec", data.spec)];
  if (!data.word) return;
  const list = new StepList(panels.length), names = ["implementation", "specification"];
  data.word.forEach((letter, read) => {
    list.addSilentMoves(panels, names);
    const [name, kind, direction] = data.letters[letter];
    list.add({number: read + 1, name, kind, note: `${direction} ${KINDS[kind]}`}, [true, read < data.shared]);
  });
  list.addSilentMoves(panels, names);
  new Stepper(panels).load(list.steps, data.shared, !data.cut || data.shared < data.word.length);
}

showCheck(JSON.parse(byId("data").textContent));
