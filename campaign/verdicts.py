"""Compares whysat's verdicts with Z3's."""

from collections import Counter
from collections.abc import Iterator

from .cores import check_core
from .models import check_model
from .product import Fault, Product
from .scripts import Check, Script
from .sexp import Sexp, head, read, show


def check(product: Product, script: Script, expected: list[Sexp]) -> Counter[str]:
    output = product.run(script)
    if product.was_cut_short(script, output):
        return Counter(unfinished=len(expected))
    responses = iter(read(output))
    outcomes: Counter[str] = Counter()
    for number, (each, theirs) in enumerate(zip(script.checks(), expected, strict=True), start=1):
        ours, reason = take(responses), show(take(responses))
        answers = {head(query): take(responses) for query in each.queries}
        if ours not in ("sat", "unsat", "unknown"):
            raise Fault("error", show(ours))
        if theirs == "unknown":
            outcomes["undecided by Z3"] += 1
        elif ours == theirs:
            outcomes["agreed"] += 1
            outcomes += check_evidence(product, script, each, ours, answers)
        elif ours != "unknown":
            raise Fault(f"wrong-{show(ours)}", f"check {number} is {show(ours)}, and Z3 says {show(theirs)}")
        elif each.is_starved():
            outcomes["out of budget"] += 1
        elif "timeout" in reason and product.must_end(script):
            raise Fault("late", f"check {number} does not end by itself")
        elif product.must_finish(script):
            raise Fault("gave-up", f"check {number} is unknown")
        else:
            outcomes[f"unfinished {show(theirs)}"] += 1
    return outcomes


def check_evidence(
    product: Product, script: Script, check: Check, verdict: Sexp, answers: dict[Sexp | None, Sexp]
) -> Counter[str]:
    """Shrinking can change the verdict, and leave a query that does not suit it."""
    answer = answers.get("get-model" if verdict == "sat" else "get-unsat-core")
    if answer is None or check.is_starved():
        return Counter()
    if errors := [each for each in answers.values() if head(each) == "error"]:
        if product.must_finish(script) or "a fault in whysat" in show(errors[0]):
            raise Fault("query-failed", show(errors[0]))
        return Counter(["without a model or a core"])
    if verdict == "sat":
        is_confirmed = check_model(check.in_force, answer, answers.get("get-value", ()))
        return Counter(["models confirmed" if is_confirmed else "models undecided by Z3"])
    return Counter({"cores confirmed": script.is_decidable and check_core(check.in_force, answer)})


def take(responses: Iterator[Sexp]) -> Sexp:
    if (response := next(responses, None)) is None:
        raise Fault("protocol", "a response is missing")
    return response
