#!/usr/bin/env python3
"""Time files of version 2 beside their version 1 counterparts, in turns, and print a Markdown table.

The rows `passes` and `passes-faulty` set `passes` on a compact suite beside `check`, on `program 100000`.
"""
import argparse
import random
import subprocess
from pathlib import Path

from compare import HERE, cost_of, median, pair_of

TAGS = """version: 2
vpts
calls: open(text)
returns: close(text)
initial: s
s -> s : open(name) push tag(name)
s -> s : close(name) pop tag(name)
"""
BRACKETS = "vpts\ninitial: s\ns -> s : open push tag\ns -> s : close pop tag\n"

GRID = """version: 2
vpts
var x: 0..999 = 0
var y: 0..999 = 0
internals: right up home oops
initial: s
s -> s : right  if x < 999  do x = x + 1
s -> s : up  if y < 999  do y = y + 1
s -> s : home  do x = 0, y = 0
"""
SCOPES = GRID + "calls: enter\nreturns: leave\ns -> s : enter push frame\ns -> s : leave pop frame\n"
ANSWERS = """version: 2
iovpts
var n: 0..333333 = 0
inputs: add double digit
outputs: ok is(0..9)
initial: s
s -> s : add / ok  do n = (n + 1) mod 333334
s -> s : double / ok  do n = 2 * n mod 333334
s -> s : digit / is(n mod 10)
"""
# Each is a specification of a million states, and the moves that the implementation adds, which make it faulty.
CHECKS = {"grid": (GRID, ""), "grid-faulty": (GRID, "s -> s : oops  if x == 999 and y == 999\n"),
          "scopes": (SCOPES, ""), "answers": (ANSWERS, "")}
PASSES = ("passes", "passes-faulty")


def write_logs(named: Path, plain: Path, lines: int, depth: int) -> None:
    """A random walk of opens and closes that stays within `depth`. No two opens have the same name."""
    rng = random.Random(1)
    stack: list[int] = []
    with named.open("w") as with_names, plain.open("w") as without:
        for line in range(lines):
            opens = not stack or (len(stack) < depth and rng.random() < 0.5)
            if opens:
                stack.append(line)
            with_names.write(f"open n{line}\n" if opens else f"close n{stack.pop()}\n")
            without.write("open\n" if opens else "close\n")


def monitor_commands(vconf: str, folder: Path, lines: int) -> tuple[list[str], list[str]]:
    named, plain = folder / f"named-{lines}.log", folder / f"plain-{lines}.log"
    if not plain.exists():
        write_logs(named, plain, lines, 1000)
    (folder / "tags.vpa").write_text(TAGS)
    (folder / "brackets.vpa").write_text(BRACKETS)
    return ([vconf, "monitor", "--spec", str(folder / "tags.vpa"), str(named)],
            [vconf, "monitor", "--spec", str(folder / "brackets.vpa"), str(plain)])


def check_commands(vconf: str, folder: Path, row: str) -> tuple[list[str], list[str]]:
    spec, added = CHECKS[row]
    lazy, written_out = [vconf, "check", "--quiet"], [vconf, "check", "--quiet"]
    for role, text in (("spec", spec), ("impl", spec + added)):
        source, flat = folder / f"{row}-{role}.vpa", folder / f"{row}-{role}-written-out.vpa"
        source.write_text(text)
        if not flat.exists():
            subprocess.run([vconf, "convert", source, "-o", flat], check=True, stdout=subprocess.DEVNULL)
        lazy += [f"--{role}", str(source)]
        written_out += [f"--{role}", str(flat)]
    return lazy, written_out


def passes_commands(vconf: str, folder: Path, row: str) -> tuple[list[str], list[str]]:
    workload = "program:100000" + ":faulty" * row.endswith("faulty")
    impl, original = pair_of(workload, argparse.Namespace(scratch=folder.parent, seed=1))
    spec, suite = str(folder / f"{row}-spec.vpa"), folder / f"{row}-suite.vpa"
    # A suite judges only the letters that its specification has.
    Path(spec).write_text(Path(original).read_text() + "unused -> unused : oops\n")
    cost = cost_of([vconf, "suite", "--spec", spec, "--compact", "-o", str(suite)], 0)
    print(f"| its suite, {suite.stat().st_size / Path(spec).stat().st_size:.2f} times the specification | {cost} | | |")
    return [vconf, "passes", "--impl", impl, "--suite", str(suite)], [vconf, "check", "--impl", impl, "--spec", spec]


def commands_of(vconf: str, folder: Path, row: str) -> tuple[list[str], list[str]]:
    if row.startswith("monitor:"):
        return monitor_commands(vconf, folder, int(row.removeprefix("monitor:")))
    if row in PASSES:
        return passes_commands(vconf, folder, row)
    return check_commands(vconf, folder, row)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("vconf")
    parser.add_argument("rows", nargs="*", default=["monitor:1000000", "monitor:10000000", *CHECKS, *PASSES])
    parser.add_argument("--scratch", type=Path, default=HERE.parents[1] / "build/workloads/data")
    parser.add_argument("--runs", type=int, default=5)
    options = parser.parse_intermixed_args()
    options.scratch.mkdir(parents=True, exist_ok=True)
    print("| Workload | With data | Version 1 | Time ratio |\n|---|---|---|---|")
    for row in options.rows:
        commands = commands_of(options.vconf, options.scratch, row)
        turns = [[cost_of(command, int(row.endswith("faulty"))) for command in commands] for _ in range(options.runs)]
        ours, theirs = (median(list(costs)) for costs in zip(*turns))
        print(f"| {row} | {ours} | {theirs} | {ours.seconds / theirs.seconds:.2f} |", flush=True)


if __name__ == "__main__":
    main()
