#!/usr/bin/env python3
"""Time whole runs of `vconf subset` on hard nondeterministic inclusions, with and without shortcuts, in turns.

  pairs FOLDER   the files NAME-lhs.mata and NAME-rhs.mata there, as in nfa-bench's automata_inclusion
  unions FOLDER  for each .ats file of finite automata there, the first within the disjoint union of the rest
  thickets       the thickets of workloads.py: as written, renamed, and renamed with implementation moves gone

A peer is a program that takes two .mata files, exits with 0 if the first is within the second and with 1 if not, and
prints the seconds that its check took, without the reading.
"""
import argparse
import json
import random
import re
import subprocess
import sys
import time
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import workloads

NAME = r'"[^"]*"|[^\s"(){}]+'

Command = list[str | Path]
Problems = Iterator[tuple[str, Path, Path]]  # a name, and two models of which the first may be within the second


class Run(NamedTuple):
    seconds: float
    status: int | None
    output: str


def run(command: Command, timeout: float) -> Run:
    start = time.perf_counter()
    try:
        done = subprocess.run(command, capture_output=True, text=True, timeout=timeout, check=False)
    except subprocess.TimeoutExpired:
        return Run(timeout, None, "")
    return Run(time.perf_counter() - start, done.returncode if done.returncode in (0, 1) else None, done.stdout)


def best_runs(commands: dict[str, Command], options: argparse.Namespace) -> dict[str, Run]:
    """The quickest run of each command. One that takes over a second runs once."""
    best: dict[str, Run] = {}
    for _ in range(options.runs):
        for name, command in commands.items():
            if name not in best or best[name].seconds < 1:
                now = run(command, options.timeout)
                best[name] = min(now, best.get(name, now), key=lambda each: each.seconds)
    return best


def pairs(options: argparse.Namespace) -> Problems:
    for left in sorted(options.folder.glob("*-lhs.mata")):
        yield left.name.removesuffix("-lhs.mata"), left, left.with_name(left.name.replace("-lhs", "-rhs"))


def write_union(automata: list[str], letters: dict[str, int], path: Path) -> None:
    numbers: dict[tuple[int, str], int] = {}
    lines: dict[str, list[str]] = {"initialStates": [], "finalStates": [], "internalTransitions": []}
    for index, text in enumerate(automata):
        for field, found in lines.items():
            names = re.findall(NAME, re.findall(field + r'\s*=\s*\{((?:"[^"]*"|[^}"])*)\}', text)[0])
            is_move = field == "internalTransitions"
            found += [f"a{letters.setdefault(name, len(letters))}" if is_move and at % 3 == 1
                      else f"q{numbers.setdefault((index, name), len(numbers))}" for at, name in enumerate(names)]
    initial, final, moves = lines.values()
    path.write_text(f"@NFA-explicit\n%Initial {' '.join(initial)}\n%Final {' '.join(final)}\n"
                    + "".join(" ".join(moves[at:at + 3]) + "\n" for at in range(0, len(moves), 3)))


def unions(options: argparse.Namespace) -> Problems:
    for path in sorted(options.folder.glob("*.ats")):
        automata = re.split(r"^NestedWordAutomaton ", path.read_text(), flags=re.M)[1:]
        left, right = (options.scratch / f"{path.stem}-{side}.mata" for side in ("lhs", "rhs"))
        letters: dict[str, int] = {}
        write_union(automata[:1], letters, left)
        write_union(automata[1:], letters, right)
        yield path.stem, left, right


def renamed(moves: list[workloads.Move], rng: random.Random) -> list[workloads.Move]:
    """Other names for the symbols and for every state but the initial one, and the moves in another order."""
    states = sorted({state for move in moves for state in (move[0], move[4])} - {0})
    new = {0: 0, **dict(zip(states, rng.sample(states, len(states))))}
    new_top: dict[object, str] = dict(zip("ABCD", rng.sample("WXYZ", 4)))
    return rng.sample([(new[p], letter, op, new_top.get(top), new[q]) for p, letter, op, top, q in moves], len(moves))


def thickets(options: argparse.Namespace) -> Problems:
    left, right = options.scratch / "impl.vpa", options.scratch / "spec.vpa"
    for size in (4, 7, 10, 16, 30, 60, 100, 300):
        for seed in range(1, options.seeds + 1):
            for variant, gone in (("plain", 0), ("renamed", 0), ("1% gone", 0.01), ("10% gone", 0.1), ("30% gone", 0.3)):
                rng = random.Random(seed)
                spec, impl, _ = workloads.thicket(size, rng)
                if variant != "plain":
                    spec, impl = renamed(spec, rng), renamed(impl, rng)[int(gone * len(impl) + 0.99):]
                workloads.write(left, "q", impl)
                workloads.write(right, "s", spec)
                yield f"thicket {size}, seed {seed}, {variant}", left, right


def measure(name: str, left: Path, right: Path, options: argparse.Namespace) -> dict[str, float]:
    commands = {"vconf": [options.vconf, "subset", "--json", left, right]}
    if options.exact:
        commands["exact"] = [*commands["vconf"], "--no-shortcuts"]
    if options.peer:
        commands["peer"] = [options.peer, left, right]
    runs = best_runs(commands, options)
    answered = {key: each for key, each in runs.items() if each.status is not None}
    lengths = {json.loads(each.output).get("witness_length") for key, each in answered.items() if key != "peer"}
    if len({each.status for each in answered.values()}) > 1 or len(lengths) > 1:
        sys.exit(f"{name}: the answers differ")
    seconds = {key: each.seconds for key, each in runs.items()}
    if options.peer:
        seconds["peer's check"] = float(runs["peer"].output or runs["peer"].seconds)
    cells = [f"{key} {value:.4f}" + " (no answer)" * (key in runs and key not in answered)
             for key, value in seconds.items()]
    print(name, *cells, f"witness {lengths.pop() if lengths else None}", sep=" | ", flush=True)
    return seconds


def main() -> None:
    families = {f.__name__: f for f in (pairs, unions, thickets)}
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("vconf", type=Path)
    parser.add_argument("family", choices=families)
    parser.add_argument("folder", type=Path, nargs="?")
    parser.add_argument("--peer", type=Path)
    parser.add_argument("--exact", action="store_true", help="also run with --no-shortcuts")
    parser.add_argument("--scratch", type=Path, default=Path(__file__).resolve().parents[2] / "build/workloads")
    parser.add_argument("--timeout", type=float, default=20)
    parser.add_argument("--runs", type=int, default=3)
    parser.add_argument("--seeds", type=int, default=3)
    options = parser.parse_args()
    if options.family != "thickets" and not options.folder:
        parser.error(f"{options.family} needs a folder")
    options.scratch.mkdir(parents=True, exist_ok=True)
    rows = {name: measure(name, left, right, options) for name, left, right in families[options.family](options)}
    if not rows:
        sys.exit(f"{options.folder} has no such files")
    print(f"\n{len(rows)} problems; vconf's slowest is {max(rows, key=lambda name: rows[name]['vconf'])}")
    for key in next(iter(rows.values())):
        times = [row[key] for row in rows.values()]
        slower = [name for name, row in rows.items() if row["vconf"] > 1.5 * row[key] + 0.01]
        print(f"{key}: {sum(times):.3f} s in all, {max(times):.3f} s at most"
              + f"; vconf is over 1.5 times that plus 10 ms on {len(slower)}: {' '.join(slower)}" * (key != "vconf"))


if __name__ == "__main__":
    main()
