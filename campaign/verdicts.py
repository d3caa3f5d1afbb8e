"""Compares whysat's verdicts with Z3's."""

from collections import Counter

from .product import Fault, Product
from .scripts import Script
from .sexp import Sexp, head, read, show


def check(product: Product, script: Script, expected: list[Sexp]) -> Counter[str]:
    responses = read(product.run(script))
    if errors := [response for response in responses if head(response) == "error"]:
        raise Fault("error", show(errors[0]))
    if len(responses) != len(expected):
        raise Fault("protocol", f"{len(responses)} responses to {len(expected)} checks")
    outcomes: Counter[str] = Counter()
    for number, (ours, theirs) in enumerate(zip(responses, expected, strict=True), start=1):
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
    return outcomes
