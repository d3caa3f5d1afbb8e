"""Compares whysat's verdicts with Z3's."""

from collections import Counter
from collections.abc import Iterator

from .models import check_model
from .product import Fault, Product
from .scripts import Script
from .sexp import Sexp, head, read, show


def check(product: Product, script: Script, expected: list[Sexp]) -> Counter[str]:
    output = product.run(script)
    if product.was_cut_short(script, output):
        return Counter(unfinished=len(expected))
    responses = iter(read(output))
    outcomes: Counter[str] = Counter()
    for number, ((in_force, queries), theirs) in enumerate(zip(script.checks(), expected, strict=True), start=1):
        ours = take(responses)
        answers = {head(query): take(responses) for query in queries}
        if head(ours) == "error":
            raise Fault("error", show(ours))
        if ours == "unknown":
            if product.must_finish(script):
                raise Fault("gave-up", f"check {number} is unknown")
            outcomes["unfinished"] += 1
        elif theirs == "unknown":
            outcomes["undecided by Z3"] += 1
        elif ours == theirs:
            outcomes["agreed"] += 1
        else:
            raise Fault(f"wrong-{show(ours)}", f"check {number} is {show(ours)}, and Z3 says {show(theirs)}")
        if ours != "sat" or "get-model" not in answers:
            continue
        if errors := [answer for answer in answers.values() if head(answer) == "error"]:
            if product.must_finish(script):
                raise Fault("no-model", show(errors[0]))
        elif check_model(in_force, answers["get-model"], answers.get("get-value", ())):
            outcomes["models confirmed"] += 1
    return outcomes


def take(responses: Iterator[Sexp]) -> Sexp:
    if (response := next(responses, None)) is None:
        raise Fault("protocol", "a response is missing")
    return response
