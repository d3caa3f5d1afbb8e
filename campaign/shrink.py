"""Makes a failing script smaller, for as long as it still fails."""

import time
from collections.abc import Callable, Iterator

from .queries import LITERAL_HEADS
from .scripts import Script, is_number
from .sexp import Sexp, head, parts

VARIADIC = ("and", "or", "=>", "xor", "=", "distinct", "+", "<", "<=", ">", ">=")


def shrink(script: Script, fails: Callable[[Script], bool], seconds: float) -> Script:
    """A candidate may be ill-sorted: `fails` must reject those."""
    deadline = time.monotonic() + seconds
    single_checks = (Script((*each.in_force, *each.queries)) for each in script.checks() if not each.is_starved())
    script = next(filter(fails, single_checks), script)
    previous = None
    while script != previous:
        previous = script
        for position in reversed(range(len(script.commands))):
            while time.monotonic() < deadline:
                candidates = (each for each in edits(script, position) if time.monotonic() < deadline)
                if (better := next(filter(fails, candidates), None)) is None:
                    break
                script, was_removed = better, len(better.commands) < len(script.commands)
                if was_removed:
                    break
    return script


def edits(script: Script, position: int) -> Iterator[Script]:
    before, command, after = script.commands[:position], script.commands[position], script.commands[position + 1 :]
    if head(command) not in ("get-explanation", "get-suggestions"):
        yield Script(before + after)
    constants = [each[1] for each in before if head(each) == "declare-const"]
    for edited in smaller_commands(command, constants):
        yield Script((*before, edited, *after))


def smaller_commands(command: Sexp, constants: list[Sexp]) -> Iterator[Sexp]:
    match command:
        case ("assert", formula):
            yield from (("assert", each) for each in smaller_terms(formula, constants))
        case ("get-value", tuple(terms)):
            for term in terms:
                fewer = [term] if len(terms) > 1 else smaller_terms(term, constants)
                yield from (("get-value", (each,)) for each in fewer)
        case ("get-suggestions", *attributes):
            for k in range(0, len(attributes), 2):
                yield ("get-suggestions", *attributes[:k], *attributes[k + 2 :])
            if attributes[:1] == [":goal"]:
                for each in smaller_terms(attributes[1], constants):
                    yield ("get-suggestions", ":goal", each, *attributes[2:])
        case ("get-explanation", tuple(abducibles), *attributes):
            for k in range(0, len(attributes), 2):
                yield ("get-explanation", abducibles, *attributes[:k], *attributes[k + 2 :])
            for k in range(len(abducibles)):
                yield ("get-explanation", abducibles[:k] + abducibles[k + 1 :], *attributes)
            for k, term in enumerate(abducibles):
                for each in smaller_terms(term, constants):
                    if each not in abducibles and head(each) not in LITERAL_HEADS:
                        yield ("get-explanation", (*abducibles[:k], each, *abducibles[k + 1 :]), *attributes)
            if attributes[:1] == [":goal"]:
                for each in smaller_terms(attributes[1], constants):
                    yield ("get-explanation", abducibles, ":goal", each, *attributes[2:])


def smaller_terms(term: Sexp, constants: list[Sexp]) -> Iterator[Sexp]:
    if isinstance(term, str) or head(term) in ("as", "_") or is_number(term):
        return
    yield from term[1:2] if head(term) == "!" else term[1:]
    inside = set(parts(term))
    yield from (constant for constant in constants if constant in inside)
    for k in range(1, len(term)):
        if head(term) in VARIADIC and len(term) > 3:
            yield term[:k] + term[k + 1 :]
        yield from ((*term[:k], each, *term[k + 1 :]) for each in smaller_terms(term[k], constants))
