"""Z3, in this process."""

from collections.abc import Iterable
from functools import cache

import z3

from .sexp import Sexp, lines, read

# Z3's own count of steps, so that where it gives up does not depend on the machine.
z3.set_param("rlimit", 100_000)
# Some of its procedures count too little, so a clock stands behind the steps.
z3.set_param("timeout", 5_000)
# Its Groebner bases can run on past both.
z3.set_param("smt.arith.nl.grobner", False)
z3.set_param("warning", False)


class Undecided(Exception):
    """Z3 rejects the script or cannot decide it, so the case shows nothing."""


class Peer:
    def __init__(self) -> None:
        self.context = z3.Context()
        # After a push Z3 skips its preprocessing, which costs more than solving these scripts.
        self.run([("push", "1")])

    def run(self, commands: Iterable[Sexp]) -> list[Sexp]:
        return self.run_text(lines(commands))

    def run_text(self, text: str) -> list[Sexp]:
        try:
            return read(z3.Z3_eval_smtlib2_string(self.context.ref(), text))
        except z3.Z3Exception as error:
            raise Undecided(str(error)) from error

    def holds_in_model(self, formula: Sexp) -> bool:
        """False, too, if there is no model."""
        try:
            return self.run([("eval", formula, ":completion", "true")]) == ["true"]
        except Undecided:
            return False


@cache
def shared_peer() -> Peer:
    """Starting Z3 costs as much as thirty small checks."""
    return Peer()


def verdict(commands: Iterable[Sexp]) -> Sexp:
    """Of commands that should be satisfiable. A new Z3 has the last word, so that a fault needs no earlier case."""
    text = f"(push 1)\n{lines(commands)}(check-sat)\n(pop 1)"
    try:
        if shared_peer().run_text(text) == ["sat"]:
            return "sat"
    except Undecided:
        shared_peer.cache_clear()
    return Peer().run_text(text)[0]
