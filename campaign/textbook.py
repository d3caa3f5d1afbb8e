"""Times whysat beside the E prover on textbook theorems, and prints a Markdown table."""

import argparse
import os
import resource
import shlex
import subprocess
import sys
import tempfile
from pathlib import Path
from statistics import geometric_mean

from .tptp import translate

PROBLEMS = Path(__file__).parent.parent / "benches" / "textbook"
# Noise matters less to a long run, so a prover that has used this many seconds is not run again.
ENOUGH = 1.0


def run(call: list[str], proved: str, cap: int) -> float | None:
    """The processor time of the whole process, if it prints the line `proved`."""
    with subprocess.Popen(call, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as process:
        assert process.stdout
        resource.prlimit(process.pid, resource.RLIMIT_CPU, (cap, cap))
        output = process.stdout.read().splitlines()
        usage = os.wait4(process.pid, 0)[2]
    return usage.ru_utime + usage.ru_stime if proved in output else None


def best(call: list[str], proved: str, cap: int, runs: int) -> float | None:
    times: list[float] = []
    while len(times) < runs and sum(times) < ENOUGH:
        if (seconds := run(call, proved, cap)) is None:
            return None
        times.append(seconds)
    return min(times)


def main() -> int:
    parser = argparse.ArgumentParser("python -m campaign.textbook", description=__doc__)
    parser.add_argument("whysat", help="the program, with any flags")
    parser.add_argument("problems", nargs="*", type=Path, default=sorted(PROBLEMS.glob("*.smt2")))
    parser.add_argument("--eprover", default="eprover --auto", help="the program, with any flags")
    parser.add_argument("--cap", type=int, default=10, help="seconds of processor time for one run")
    parser.add_argument("--runs", type=int, default=7, help="the best of so many counts")
    parser.add_argument("--within", type=float, default=1.5, help="fail if the mean ratio is above this")
    options = parser.parse_intermixed_args()
    ratios, unproved = [], 0
    print("| Problem | whysat | E | Ratio |\n| --- | --- | --- | --- |")
    for path in options.problems:
        ours = best([*shlex.split(options.whysat), str(path)], "unsat", options.cap, options.runs)
        with tempfile.NamedTemporaryFile("w", suffix=".p") as problem:
            print(translate(path.read_text()), file=problem, flush=True)
            call = [*shlex.split(options.eprover), "--silent", problem.name]
            theirs = best(call, "# SZS status Theorem", options.cap, options.runs)
        unproved += ours is None
        # Not finishing never helps whysat: its run counts as twice the cap, while one of E's gives no ratio.
        ratios += [(ours or 2 * options.cap) / theirs] if theirs else []
        times = [f"{1000 * seconds:,.1f} ms" if seconds else "unproved" for seconds in (ours, theirs)]
        print(f"| {path.stem} | {' | '.join(times)} | {f'{ratios[-1]:.2f}' if theirs else ''} |", flush=True)
    if not ratios:
        sys.exit("E has proved nothing, so there is no ratio")
    print(f"| Geometric mean | | | {geometric_mean(ratios):.2f} |")
    return int(unproved > 0 or geometric_mean(ratios) > options.within)


if __name__ == "__main__":
    sys.exit(main())
