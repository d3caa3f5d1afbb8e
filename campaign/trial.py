"""One case, from its seed to its counts and its shrunk findings."""

from collections import Counter
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from random import Random

from . import explanations, suggestions, verdicts
from .conditions import condition
from .dialogues import dialogue
from .memo import Memo
from .peer import Peer, Undecided
from .product import Fault, Product
from .queries import explanation
from .scripts import Script
from .sexp import Sexp, head, lines, show
from .shrink import shrink


@dataclass(frozen=True)
class Setup:
    products: tuple[Product, ...]
    judge: Path
    seed: int
    theories: tuple[str, ...]
    memo: Memo
    patience: float = 40
    """Seconds for shrinking one script."""


@dataclass
class Result:
    counts: Counter[tuple[str, str, str]] = field(default_factory=Counter)
    """By kind of answer, solver and outcome."""
    findings: dict[str, str] = field(default_factory=dict)
    """Scripts, by the name to save them under."""


def write(kind: str, theory: str, rng: Random) -> tuple[Script, list[Sexp]] | None:
    """A script and Z3's verdicts on its checks, unless Z3 rejects it."""
    try:
        if kind == "explanations":
            return explanation(rng, theory), []
        if kind == "suggestions":
            return condition(rng, theory), []
        return dialogue(rng, theory, is_quantified=kind == "quantified")
    except Undecided:
        return None


def run(setup: Setup, case: tuple[str, int]) -> Result:
    kind, number = case
    theory, result = setup.theories[number % len(setup.theories)], Result()
    label = f"{setup.seed}-{kind}-{theory}-{number // len(setup.theories)}"
    if (written := setup.memo.get(label, lambda: write(kind, theory, Random(label)))) is None:
        result.counts[kind, "z3", "scripts rejected"] += 1
        return result
    script, expected = written
    result.counts.update((kind, "z3", show(verdict)) for verdict in expected)
    for product in setup.products:
        try:
            outcomes = check(setup, product, script, expected)
        except Undecided:
            outcomes = Counter(["scripts rejected by Z3"])
        except Fault as fault:
            outcomes = Counter(["FAULTS"])
            if not result.findings:
                result.findings[f"{fault.kind}-{product.engine}-{label}"] = report(setup, product, script, fault)
        result.counts.update({(kind, product.engine, outcome): count for outcome, count in outcomes.items()})
    return result


def check(setup: Setup, product: Product, script: Script, expected: list[Sexp]) -> Counter[str]:
    if head(script.commands[-1]) == "get-explanation":
        return explanations.check(product, script, setup.judge, setup.memo)
    if head(script.commands[-1]) == "get-suggestions":
        return suggestions.check(product, script)
    return verdicts.check(product, script, expected)


def fault_in(setup: Setup, product: Product, script: Script) -> Fault | None:
    try:
        check(setup, product, script, Peer().run(script.for_z3()))
    except Fault as fault:
        return fault
    except Undecided:
        pass
    return None


def fails_alike(setup: Setup, product: Product, kind: str, script: Script) -> bool:
    fault = fault_in(setup, product, script) if script.commands else None
    return fault is not None and fault.kind == kind


def report(setup: Setup, product: Product, script: Script, fault: Fault) -> str:
    is_slow = fault.kind in ("late", "hang")
    small = shrink(script, partial(fails_alike, setup, product, fault.kind), 0 if is_slow else setup.patience)
    complaint = " ".join(str(fault if is_slow else fault_in(setup, product, small) or fault).split())
    return f"; whysat {' '.join(product.flags(small))}\n; {complaint}\n{lines(small.commands)}"
