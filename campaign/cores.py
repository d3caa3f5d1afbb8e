"""Has Z3 check that whysat's unsat cores are unsatisfiable and minimal."""

from .models import with_assumptions
from .peer import Peer
from .product import Fault
from .sexp import Sexp, head, show


def check_core(check: tuple[Sexp, ...], core: Sexp) -> bool:
    """Whether Z3 could confirm it."""
    peer, named = Peer(), {}
    for command in with_assumptions(check):
        if head(command) == "assert" and head(command[1]) == "!":
            named[command[1][3]] = command[1][1]
        elif head(command) != "set-option":
            peer.run([command])

    def verdict(names: list[Sexp]) -> Sexp:
        assertions: list[Sexp] = [("assert", named[name]) for name in names]
        return peer.run([("push", "1"), *assertions, ("check-sat",), ("pop", "1")])[0]

    if not set(core) <= named.keys() or (whole := verdict(list(core))) == "sat":
        raise Fault("core", f"{show(core)} is no unsatisfiable set of assertions")
    smaller = [verdict([name for name in core if name != dropped]) for dropped in core]
    if "unsat" in smaller:
        raise Fault("core", f"{show(core)} is not minimal")
    return "unknown" not in (whole, *smaller)
