"""Asks whysat why a proof fails, assumes the first hypothesis, and proves it."""

import json
from subprocess import PIPE, Popen
from typing import Any

FAILED_PROOF = """
(declare-const a (Array Int Int))
(declare-const i Int)
(declare-const j Int)
(assert (not (= (select (store a i 0) j) (select a j))))
"""

with Popen(["whysat", "--format", "json"], stdin=PIPE, stdout=PIPE, encoding="utf-8") as whysat:

    def ask(commands: str) -> dict[str, Any]:
        """Sends commands of which only the last has a response."""
        assert whysat.stdin and whysat.stdout
        print(commands, file=whysat.stdin, flush=True)
        answer: dict[str, Any] = json.loads(whysat.stdout.readline())
        if "error" in answer:
            raise RuntimeError(answer["error"])
        return answer

    print(ask(FAILED_PROOF + "(check-sat)")["response"])
    hypothesis = ask("(get-explanation (i j))")["hypotheses"][0]
    print("assuming", hypothesis)
    print(ask(f"(assert {hypothesis}) (check-sat)")["response"])
