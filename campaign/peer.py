"""Z3, in this process."""

from collections.abc import Iterable

import z3

from .sexp import Sexp, lines, read

# Z3's own count of steps, so that where it gives up does not depend on the machine.
z3.set_param("rlimit", 300_000)


class Undecided(Exception):
    """Z3 rejects the script or cannot decide it, so the case shows nothing."""


class Peer:
    def __init__(self) -> None:
        self.context = z3.Context()
        # After a push Z3 skips its preprocessing, which costs more than solving these scripts.
        self.run([("push", "1")])

    def run(self, commands: Iterable[Sexp]) -> list[Sexp]:
        try:
            return read(z3.Z3_eval_smtlib2_string(self.context.ref(), lines(commands)))
        except z3.Z3Exception as error:
            raise Undecided(str(error)) from error

    def holds_in_model(self, formula: Sexp) -> bool:
        """False, too, if there is no model."""
        try:
            return self.run([("eval", formula, ":completion", "true")]) == ["true"]
        except Undecided:
            return False
