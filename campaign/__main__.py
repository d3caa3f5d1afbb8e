"""Checks whysat against Z3 on random scripts. Exits with 1 if they disagree."""

import argparse
import shlex
import sys
import time
from collections import Counter
from functools import partial
from multiprocessing import Pool
from pathlib import Path

from . import trial
from .dialogues import VERDICTS_PER_DIALOGUE
from .memo import Memo
from .product import ENGINES, Product
from .signature import THEORIES

# How many cases of each kind to run if none is asked for.
KINDS = {"verdicts": 2500, "quantified": 500, "explanations": 250, "suggestions": 100}


def arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser("python -m campaign", description=__doc__)
    parser.add_argument("whysat", help="the program, with any flags")
    parser.add_argument("judge", type=Path, help="the path of judge.py")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--verdicts", type=int, help="checks of ground scripts, for each engine")
    parser.add_argument("--quantified", type=int, help="checks of scripts with quantifiers")
    parser.add_argument("--explanations", type=int)
    parser.add_argument("--suggestions", type=int, help="failing conditions")
    parser.add_argument("--theories", nargs="+", choices=THEORIES, default=THEORIES, help="the scripts take turns")
    parser.add_argument("--brief", type=float, default=0.02, help="seconds for a command that need not end")
    parser.add_argument("--patience", type=float, default=40, help="seconds for shrinking one script")
    parser.add_argument("--cache", type=Path, default=Path("target/campaign"), help="where Z3's work is kept")
    parser.add_argument("--engines", nargs="+", choices=ENGINES, default=ENGINES)
    parser.add_argument("--jobs", type=int, default=1)
    parser.add_argument("--findings", type=Path, default=Path("target/findings"), help="where shrunk scripts go")
    parser.add_argument("--max-findings", type=int, default=10, help="stop after this many")
    return parser.parse_args()


def cases(asked: dict[str, int]) -> list[tuple[str, int]]:
    size = {"verdicts": VERDICTS_PER_DIALOGUE, "quantified": VERDICTS_PER_DIALOGUE}
    return [(kind, number) for kind, count in asked.items() for number in range(-(-count // size.get(kind, 1)))]


def print_totals(counts: Counter[tuple[str, str, str]]) -> None:
    for kind, solver in sorted({key[:2] for key in counts}):
        outcomes = [f"{n:,} {key[2]}" for key, n in sorted(counts.items()) if key[:2] == (kind, solver) and n]
        print(f"{kind:13}{solver:11}{'; '.join(outcomes)}")


def main() -> int:
    options = arguments()
    products = tuple(Product(tuple(shlex.split(options.whysat)), engine, options.brief) for engine in options.engines)
    memo = Memo(options.cache)
    setup = trial.Setup(products, options.judge, options.seed, tuple(options.theories), memo, options.patience)
    asked = {kind: count for kind in KINDS if (count := getattr(options, kind)) is not None}
    counts: Counter[tuple[str, str, str]] = Counter()
    found, start = 0, time.monotonic()
    with Pool(options.jobs) as pool:
        for result in pool.imap_unordered(partial(trial.run, setup), cases(asked or KINDS)):
            counts += result.counts
            for name, text in result.findings.items():
                options.findings.mkdir(parents=True, exist_ok=True)
                (path := options.findings / f"{name}.smt2").write_text(text)
                print(path, flush=True)
                found += 1
            if found >= options.max_findings:
                break
    print_totals(counts)
    print(f"{found} disagreements in {time.monotonic() - start:.0f} s")
    has_checked = any(outcome == "agreed" for _, _, outcome in counts)
    return 0 if has_checked and not found else 1


if __name__ == "__main__":
    sys.exit(main())
