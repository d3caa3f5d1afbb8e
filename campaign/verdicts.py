"""Compares whysat's verdicts with Z3's."""

from collections import Counter
from collections.abc import Iterator

from .cores import check_core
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
        # Shrinking can change the verdict, and leave a query that does not suit it.
        answer = answers.get({"sat": "get-model", "unsat": "get-unsat-core"}.get(show(ours), ""))
        if answer is None:
            continue
        if errors := [each for each in answers.values() if head(each) == "error"]:
            if product.must_finish(script):
                raise Fault("query-failed", show(errors[0]))
        elif ours == "sat":
            outcomes["models confirmed"] += check_model(in_force, answer, answers.get("get-value", ()))
        elif script.is_decidable():
            outcomes["cores confirmed"] += check_core(in_force, answer)
    return outcomes


def take(responses: Iterator[Sexp]) -> Sexp:
    if (response := next(responses, None)) is None:
        raise Fault("protocol", "a response is missing")
    return response
