#pragma once

#include <string_view>

namespace program {

inline constexpr std::string_view report_style = R"css(
:root {
  color-scheme: light dark;
  --page: #f3f5f8; --card: #fff; --ink: #1f2733; --faint: #626d7c; --line: #d8dde5; --lit: #ffe58a;
  --call: #1560bd; --return: #a84a06; --bad: #c4202f; --bad-wash: #fde8ea; --good: #17753c;
  --mono: ui-monospace, Menlo, Consolas, "DejaVu Sans Mono", monospace;
}
@media (prefers-color-scheme: dark) {
  :root {
    --page: #12161c; --card: #1b212a; --ink: #e3e8ef; --faint: #97a3b3; --line: #333d4b; --lit: #5e4d0c;
    --call: #79b4ff; --return: #ffb36b; --bad: #ff8590; --bad-wash: #4a1d24; --good: #62d48f;
  }
}
* { box-sizing: border-box; }
body {
  display: flex; flex-direction: column; gap: 10px; height: 100vh; min-height: 680px; margin: 0;
  padding: 14px 18px 10px; background: var(--page); color: var(--ink); font: 14px/1.4 system-ui, sans-serif;
}
.holds { --tone: var(--good); }
.fails { --tone: var(--bad); }
.unknown { --tone: var(--return); }
.call { color: var(--call); }
.return { color: var(--return); }
.internal { color: var(--ink); }
.silent, small, dt, footer, h3 { color: var(--faint); }
code, dd, .row, .stack li, svg { font-family: var(--mono); }

header, section { background: var(--card); border: 1px solid var(--line); border-radius: 8px; }
header { padding: 10px 16px; border-left: 6px solid var(--tone); overflow-wrap: anywhere; }
h1 { margin: 0; font-size: 15px; font-weight: 400; }
h1 strong { display: inline-block; margin-right: 8px; color: var(--tone); font-size: 21px; }
h1 strong::first-letter { text-transform: uppercase; }
header p { margin: 2px 0; font-weight: 600; }
dl { display: flex; flex-wrap: wrap; gap: 0 24px; margin: 4px 0 0; font-size: 13px; }
dt, dd { display: inline; margin: 0 6px 0 0; }
header p, dl { max-height: 6em; overflow: auto; }

nav { display: flex; flex-wrap: wrap; align-items: center; gap: 6px; }
button {
  padding: 5px 12px; border: 1px solid var(--line); border-radius: 6px; background: var(--card); color: inherit;
  font: inherit; cursor: pointer;
}
button:hover:enabled { border-color: var(--faint); }
button:disabled { opacity: .45; cursor: default; }
#fault { color: var(--bad); font-weight: 600; }
#slider { flex: 1; margin: 0 10px; accent-color: var(--call); }
#position { min-width: 13em; text-align: right; font-variant-numeric: tabular-nums; }

main {
  display: grid; flex: 1; grid-template: repeat(2, minmax(0, 1fr)) / 320px minmax(0, 1fr); gap: 10px; min-height: 0;
}
h2 {
  display: flex; align-items: baseline; gap: 10px; margin: 0; padding: 6px 12px; border-bottom: 1px solid var(--line);
  font-size: 14px; white-space: nowrap;
}
h2 > * { overflow: hidden; font-size: 12px; font-weight: 400; text-overflow: ellipsis; }
h2 output { flex: none; max-width: 50%; margin-left: auto; font: 13px var(--mono); }
.stuck h2 output { color: var(--bad); font-weight: 700; }

#witness { display: flex; flex-direction: column; grid-row: span 2; overflow: hidden; }
#list { flex: 1; overflow: hidden auto; }
#rows { position: relative; }
.row { position: absolute; display: flex; width: 100%; height: var(--row); line-height: var(--row); cursor: pointer; }
.row > * { flex: none; }
.row:hover, .row.partner { background: var(--page); }
.row.fault { background: var(--bad-wash); box-shadow: inset 4px 0 var(--bad); }
.row.now { background: var(--lit); }
.row.now b, .row.partner b { font-weight: 700; }
.row .number { width: 52px; padding-right: 10px; color: var(--faint); font-size: 11px; text-align: right; }
.row .nesting { background: repeating-linear-gradient(90deg, #0000 0 4px, #8890a080 4px 5px, #0000 5px 12px); }
.row b { flex: 1; overflow: hidden; font-weight: 400; text-overflow: ellipsis; white-space: pre; }
.row small { padding: 0 10px 0 6px; font: 11px/var(--row) system-ui, sans-serif; }

.model { display: grid; grid-template: auto minmax(0, 1fr) / minmax(0, 1fr) 130px; overflow: hidden; }
.model h2 { grid-column: span 2; }
.canvas { display: flex; overflow: auto; }
.canvas > * { flex: none; margin: auto; }
.stack { display: flex; flex-direction: column; padding: 6px 10px 8px; border-left: 1px solid var(--line); }
h3 { margin: 0; font-size: 12px; font-weight: 400; text-align: center; }
.stack ol { display: flex; flex: 1; flex-direction: column; min-height: 0; margin: 0; padding: 0; overflow: auto; }
.stack li {
  flex: none; margin-top: 2px; padding: 0 4px; overflow: hidden; border: 1px solid var(--line); border-radius: 4px;
  font-size: 12px; text-align: center; text-overflow: ellipsis; white-space: pre;
}
.stack li:first-child { margin-top: auto; }
.stack .pushed { border-color: var(--call); background: var(--lit); }
.stack .popped { border: 1px dashed var(--return); color: var(--return); text-decoration: line-through; }
.stack .rest { border-color: #0000; color: var(--faint); }

svg text { fill: currentColor; font-size: 12px; text-anchor: middle; dominant-baseline: central; white-space: pre; }
.state ellipse { fill: var(--page); stroke: var(--ink); stroke-width: 1.2; }
.state .more { color: var(--faint); font-size: 10px; }
.state.now ellipse { fill: var(--lit); stroke-width: 2.4; }
.stuck .state.now ellipse { fill: var(--bad-wash); stroke: var(--bad); }
.arrow path { fill: none; stroke: currentColor; stroke-width: 1.1; }
.arrow.call .line { stroke-width: 1.9; }
.arrow.return .line { stroke-dasharray: 6 3; }
.arrow.silent .line { stroke-dasharray: 1.5 3; }
.arrow .head { fill: currentColor; }
.arrow .glow { stroke: none; stroke-linecap: round; stroke-width: 10; }
.arrow.now .glow { stroke: var(--lit); }
.arrow.now .line { stroke-width: 2.4; }
.move rect { fill: none; }
.move.now rect { fill: var(--lit); }
.move.now text { font-weight: 700; }

footer { display: flex; flex-wrap: wrap; gap: 0 18px; font-size: 12px; }
#keys { margin-left: auto; }
body:not(.fails) :is(nav, #witness, #keys), .still .stack { display: none; }
body:not(.fails) main { grid-template: minmax(0, 1fr) / repeat(auto-fit, minmax(340px, 1fr)); }
.model.still { grid-template-columns: minmax(0, 1fr); }
.model.still h2 { grid-column: auto; }
@media (max-width: 760px) {
  body { height: auto; }
  main { grid-template: none / minmax(0, 1fr); }
  #witness { grid-row: auto; height: 220px; }
  .model { height: 300px; }
}
)css";

}  // namespace program
