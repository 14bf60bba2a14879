#!/usr/bin/env python3
"""Time whole runs of `vconf check` beside a baseline program, in turns, and print a Markdown table.

A row is `FAMILY:SIZE` for a family of workloads.py, and then `:faulty` or `:exact` (no shortcuts) if wanted. Or it is
`IMPL,SPEC` for two files of your own.
"""
import argparse
import os
import statistics
import subprocess
import sys
import time
from pathlib import Path
from typing import NamedTuple

HERE = Path(__file__).resolve().parent
UNIT = "program:100000"
ROWS = [UNIT, "program:100000:exact", "program:100000:faulty", "program:1000000", "deep:1000000:faulty", "dense:2000",
        "dense:200:exact", "guessing:200", "tangle:20", "tangle:20:exact", "tangle:30", "thicket:100", "thicket:300"]


class Cost(NamedTuple):
    seconds: float
    megabytes: float

    def __str__(self) -> str:
        return f"{self.seconds:.3g} s, {self.megabytes:.0f} MB"


def cost_of(command: list[str], status: int) -> Cost:
    start = time.perf_counter()
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as process:
        _, result, usage = os.wait4(process.pid, 0)
    if os.waitstatus_to_exitcode(result) != status:
        sys.exit(f"{' '.join(command)} did not exit with {status}")
    return Cost(time.perf_counter() - start, usage.ru_maxrss / 1024)


def median(costs: list[Cost]) -> Cost:
    return Cost(statistics.median(cost.seconds for cost in costs), max(cost.megabytes for cost in costs))


def pair_of(row: str, options: argparse.Namespace) -> list[str]:
    """The paths of the implementation and the specification, which are generated if they are not there yet."""
    if "," in row:
        return row.removesuffix(":exact").split(",")
    family, *rest = row.removesuffix(":exact").split(":")
    folder = options.scratch / "-".join([family, *rest, str(options.seed)])
    if not (folder / "impl.vpa").exists():
        subprocess.run([sys.executable, HERE / "workloads.py", family, rest[0], folder, "--seed", str(options.seed),
                        *["--faulty"] * ("faulty" in rest)], check=True)
    return [str(folder / "impl.vpa"), str(folder / "spec.vpa")]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("vconf", type=Path)
    parser.add_argument("rows", nargs="*", default=ROWS)
    parser.add_argument("--scratch", type=Path, default=HERE.parents[1] / "build/workloads")
    parser.add_argument("--beside", type=Path, help="another build of vconf, to run in place of the baseline")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--runs", type=int, default=5)
    options = parser.parse_intermixed_args()
    options.scratch.mkdir(parents=True, exist_ok=True)
    baseline = str(options.scratch / "baseline")
    if not Path(baseline).exists():
        subprocess.run(["g++", "-O2", "-std=c++20", HERE / "baseline.cpp", "-o", baseline], check=True)

    unit = median([cost_of([baseline, *pair_of(UNIT, options)], 0) for _ in range(options.runs)]).seconds
    print(f"U = {unit:.3g} s\n\n| Workload | vconf | In U | Baseline | Time ratio | Memory ratio |\n" + "|---" * 6 + "|")
    for row in options.rows:
        impl, spec = pair_of(row, options)
        check = [str(options.vconf), "check", "--impl", impl, "--spec", spec, *["--no-shortcuts"] * row.endswith(":exact")]
        status = subprocess.run(check, capture_output=True, check=False).returncode
        if status > 1:
            sys.exit(f"{row}: exit status {status}")
        # The baseline takes deterministic pairs, and is cubic on dense ones.
        family, *rest = row.split(":")
        has_baseline = family in ("program", "deep") or (family == "dense" and int(rest[0]) <= 400)
        ours: list[Cost] = []
        theirs: list[Cost] = []
        for _ in range(options.runs):
            ours.append(cost_of(check, status))
            if options.beside:
                theirs.append(cost_of([str(options.beside), *check[1:]], status))
            elif has_baseline:
                theirs.append(cost_of([baseline, impl, spec], 0))
        cost = median(ours)
        cells = [row, str(cost), f"{cost.seconds / unit:.3g}", "", "", ""]
        if theirs:
            other = median(theirs)
            cells[3:] = [str(other), f"{cost.seconds / other.seconds:.2f}", f"{cost.megabytes / other.megabytes:.2f}"]
        print("| " + " | ".join(cells) + " |", flush=True)


if __name__ == "__main__":
    main()
