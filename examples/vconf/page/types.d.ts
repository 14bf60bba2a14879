// The shapes that the page's scripts share. Only the type checker reads this file.

/** Some of a model's states and moves, as excerpt.cpp writes them. States and moves are named by their positions. */
interface Model {
  /** Both are null for a large model with data. */
  stateCount: number | null;
  moveCount: number | null;
  /** Whether the excerpt holds every state and move. */
  whole: boolean;
  states: [name: string, initial: boolean, final: boolean, moveCount: number][];
  moves: [source: number, target: number, kind: number, label: string, pushed: string][];
  runs: Run[];
  /** Of a run of tests: the moves that none took. */
  missed?: number[];
}

interface Run {
  start: number;
  moves: number[];
  /** Where the picture has moves as they were written: the values at the start, and after each move. */
  details?: [state: string, kind: number, pushed: string][];
}

type Letter = [name: string, kind: number, direction: string];
/** A line as it was sent or heard, after the way that it went. */
type RawLine = [kind: string, text: string];

/** One test of a run. A row with no letter is a line that stands for none, such as a banner. */
interface Test {
  name: string;
  verdict: string;
  explanation: string;
  /** `moves` says that the specification makes a move on the letter. */
  rows: {letter?: Letter, moves?: boolean, line?: RawLine}[];
  /** How many letters the specification could read, and which of its runs does so. */
  shared: number;
  run?: number;
  hasFault: boolean;
}

/** What run_page.cpp writes into the page. */
interface RunData {
  spec: Model;
  tests: Test[];
  byDepth: number[];
  /** Some of the moves that no test took, and how many there are. */
  missed: string[];
  missedCount: number;
}

/** What check_page.cpp writes into the page. All but the models is absent when there is no witness. */
interface CheckData {
  impl: Model;
  spec: Model;
  letters?: Letter[];
  word?: number[];
  /** How many letters the specification could read. */
  shared?: number;
  /** Whether the witness goes on beyond `word`. */
  cut?: boolean;
}

interface Stack {
  symbol: string;
  below: Stack | null;
  height: number;
}

/** A row of the list. `places` counts the moves that each panel's model has made by then. */
interface Step {
  number: number;
  name: string;
  kind: number;
  note: string;
  depth: number;
  /** The step of the matching call or return. */
  partner?: number;
  places: number[];
  line?: RawLine;
}

/** Room in one column of a picture, for a state, a label or a passing arrow. Layout fills in the optional members. */
interface Cell {
  width: number;
  up: number;
  down: number;
  linked: Cell[];
  column?: number;
  wish?: number;
  offset?: number;
  x?: number;
  y?: number;
  reach?: number;
}

interface StateCell extends Cell {
  id: number;
  name: string;
  initial: boolean;
  final: boolean;
  /** How many of its moves are not drawn. */
  hidden: number;
  rx: number;
  ry: number;
  out: Arrow[];
}

/** All the moves with the same two ends. */
interface Arrow {
  from: StateCell;
  to: StateCell;
  moves: {id: number, kind: number, label: string}[];
  width?: number;
  height?: number;
  cells?: Cell[];
  labelCell?: Cell;
}

interface Graph {
  nodes: StateCell[];
  arrows: Arrow[];
}

/** A point and a direction. */
interface Ray {
  x: number;
  y: number;
  dx: number;
  dy: number;
}
