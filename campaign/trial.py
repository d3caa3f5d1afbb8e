"""One case, from its seed to its counts and its shrunk findings."""

from collections import Counter
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from random import Random

from . import explanations, scripts, verdicts
from .peer import Peer, Undecided
from .product import Fault, Product
from .scripts import QUERIES, Script
from .sexp import Sexp, head, lines, show
from .shrink import shrink


@dataclass(frozen=True)
class Setup:
    products: tuple[Product, ...]
    judge: Path
    seed: int


@dataclass
class Result:
    counts: Counter[tuple[str, str, str]] = field(default_factory=Counter)
    """By kind of answer, solver and outcome."""
    findings: dict[str, str] = field(default_factory=dict)
    """Scripts, by the name to save them under."""


def run(setup: Setup, case: tuple[str, int]) -> Result:
    kind, number = case
    rng, result = Random(f"{setup.seed} {kind} {number}"), Result()
    try:
        script, expected = scripts.dialogue(rng) if kind == "verdicts" else (scripts.explanation(rng), [])
    except Undecided:
        result.counts[kind, "z3", "scripts rejected"] += 1
        return result
    result.counts.update((kind, "z3", show(verdict)) for verdict in expected)
    for product in setup.products:
        try:
            outcomes = check(setup, product, script, expected)
        except Undecided:
            outcomes = Counter(["scripts rejected by Z3"])
        except Fault as fault:
            outcomes = Counter(["FAULTS"])
            if not result.findings:
                name = f"{fault.kind}-{product.engine}-{setup.seed}-{kind}-{number}"
                result.findings[name] = report(setup, product, script, fault)
        result.counts.update({(kind, product.engine, outcome): count for outcome, count in outcomes.items()})
    return result


def check(setup: Setup, product: Product, script: Script, expected: list[Sexp]) -> Counter[str]:
    if script.is_explanation():
        return explanations.check(product, script, setup.judge)
    return verdicts.check(product, script, expected)


def fault_in(setup: Setup, product: Product, script: Script) -> Fault | None:
    try:
        check(setup, product, script, Peer().run(each for each in script.commands if head(each) not in QUERIES))
    except Fault as fault:
        return fault
    except Undecided:
        pass
    return None


def fails_alike(setup: Setup, product: Product, kind: str, script: Script) -> bool:
    fault = fault_in(setup, product, script)
    return fault is not None and fault.kind == kind


def report(setup: Setup, product: Product, script: Script, fault: Fault) -> str:
    small = shrink(script, partial(fails_alike, setup, product, fault.kind))
    complaint = " ".join(str(fault_in(setup, product, small) or fault).split())
    return f"; whysat {' '.join(product.flags(small))}\n; {complaint}\n{lines(small.commands)}"
