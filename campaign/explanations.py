"""Puts whysat's explanations through the judge."""

import importlib.util
import tempfile
from collections import Counter
from functools import cache
from pathlib import Path
from types import ModuleType

import z3

from .memo import Memo
from .product import Fault, Product
from .scripts import Script
from .sexp import lines

# The judge's complaints, by a phrase of each.
KINDS = {
    "unsound": "unsound",
    "incomplete:": "incomplete",
    "no prime that covers": "incomplete",
    "not prime": "not-prime",
    "not needed": "not-prime",
    "redundant": "redundant",
    "contradicts the background": "inconsistent",
    "status partial": "gave-up",
    "status": "wrong-status",
    "(error": "error",
}
# The judge proves completeness over up to this many valuations, and draws this many samples where there are more.
VALUATIONS, SAMPLES = 250, 20


@cache
def load(judge: Path) -> ModuleType:
    spec = importlib.util.spec_from_file_location("judge", judge)
    if spec is None or spec.loader is None:
        raise ImportError(f"{judge} is not a Python file")
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


def ruling(judge: Path, script: Script, output: str) -> str | tuple[str, str]:
    """An outcome, or the kind and the detail of a fault."""
    module = load(judge)
    with tempfile.NamedTemporaryFile("w", suffix=".smt2") as case:
        case.write(lines(script.commands))
        case.flush()
        try:
            module.judge(Path(case.name), output, VALUATIONS, SAMPLES)
        except module.Wrong as wrong:
            return next((kind for phrase, kind in KINDS.items() if phrase in str(wrong)), "other"), str(wrong)
        except (TimeoutError, z3.Z3Exception):
            return "undecided by Z3"
    return "agreed"


def check(product: Product, script: Script, judge: Path, memo: Memo) -> Counter[str]:
    output = product.run(script)
    if product.was_cut_short(script, output):
        return Counter(["unfinished"])
    outcome = memo.get(f"{lines(script.commands)}{output}", lambda: ruling(judge, script, output))
    if isinstance(outcome, str):
        has_hypotheses = outcome == "agreed" and ":hypotheses ()" not in output and ":status unsat" not in output
        return Counter({outcome: 1, "agreed, with hypotheses": int(has_hypotheses)})
    # The judge looks at the status only after it has found every entry sound.
    is_out_of_reach = not script.is_decidable or (product.engine == "saturation" and script.is_beyond_the_packs())
    may_stop = not product.must_finish(script) if ":reason timeout" in output else is_out_of_reach
    if outcome[0] == "gave-up" and (may_stop or script.has_a_budget()):
        return Counter(["unfinished"])
    raise Fault(*outcome)
