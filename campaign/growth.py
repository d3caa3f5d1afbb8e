"""Measures how whysat's time and memory grow with its input, and how late it is when told to stop."""

import argparse
import os
import subprocess
import time
from dataclasses import dataclass

from .product import ENGINES
from .shapes import PRELUDE, QUERIES, SHAPES


@dataclass(frozen=True)
class Cost:
    answer: str
    processor_seconds: float
    query_seconds: float
    mebibytes: float

    def __str__(self) -> str:
        return f"{self.answer:9}{self.processor_seconds:6.2f} s {self.mebibytes:5.0f} MiB"


def measure(call: list[str], script: str, query: str) -> Cost:
    """The responses to `script` itself go to stderr, which nothing reads."""
    pipe = subprocess.PIPE
    with subprocess.Popen(call, stdin=pipe, stdout=pipe, stderr=subprocess.DEVNULL, text=True) as process:
        assert process.stdin and process.stdout
        channel = '(set-option :regular-output-channel "{}")'
        print(channel.format("stderr"), script, channel.format("stdout"), '(echo "read")', file=process.stdin)
        process.stdin.flush()
        process.stdout.readline()
        start = time.monotonic()
        print(query, '(echo "done")', file=process.stdin, flush=True)
        words: list[str] = []
        while (line := process.stdout.readline()) not in ('"done"\n', ""):
            words += line.split()
        seconds = time.monotonic() - start
        # A child's own peak: what `wait4` reports would include this process's, from before `exec`.
        with open(f"/proc/{process.pid}/status") as status:
            peak = next((int(row.split()[1]) for row in status if row.startswith("VmHWM")), 0)
        process.stdin.close()
        usage = os.wait4(process.pid, 0)[2]
    after = [words[k + 1] for key in (":reason", ":status") for k, word in enumerate(words) if word == key]
    return Cost([*after, *words, "crashed"][0], usage.ru_utime + usage.ru_stime, seconds, peak / 1024)


def main() -> None:
    parser = argparse.ArgumentParser("python -m campaign.growth", description=__doc__)
    parser.add_argument("whysat")
    parser.add_argument("--shapes", nargs="+", choices=SHAPES, default=list(SHAPES), metavar="SHAPE")
    parser.add_argument("--sizes", nargs="+", type=int, default=[20_000, 200_000])
    parser.add_argument("--engine", choices=ENGINES, default="auto")
    parser.add_argument("--query", choices=QUERIES, default="get-explanation")
    parser.add_argument("--timeout", type=float, default=20)
    parser.add_argument("--print", action="store_true", help="print the scripts, and run nothing")
    options = parser.parse_args()
    call = [options.whysat, "--engine", options.engine, "--timeout", str(options.timeout)]
    for name in options.shapes:
        scripts, query = [PRELUDE + SHAPES[name](size) for size in options.sizes], QUERIES[options.query]
        if options.print:
            print(*[script + query for script in scripts], sep="(reset)\n")
            continue
        costs = [measure(call, script, query) for script in scripts]
        late = max(cost.query_seconds for cost in costs) - options.timeout
        print(f"{name:19}", *costs, f"{late:.2f} s late" if late > 0 else "", sep=" | ", flush=True)


if __name__ == "__main__":
    main()
