"""A script, and what whysat promises of it. The promises are read from the text, so they survive shrinking."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import takewhile

from .sexp import Sexp, head, parts, show
from .signature import BOOL

CHECKS = ("check-sat", "check-sat-assuming")
QUERIES = ("get-model", "get-value", "get-unsat-core", "get-explanation", "get-suggestions")
BY_TRIGGERS: Sexp = ("set-option", ":smt.mbqi", "false")
NO_BUDGET: Sexp = ("set-option", ":rlimit", "0")

BEYOND_THE_PACKS = (":order", "BitVec", "Real", "<", "<=", ">", ">=", "*", "/", "div", "mod", "abs")


@dataclass(frozen=True)
class Check:
    in_force: tuple[Sexp, ...]
    """The declarations and assertions that no `pop` has removed, then the check itself."""
    queries: tuple[Sexp, ...]
    budget: Sexp

    def is_starved(self) -> bool:
        return self.budget != NO_BUDGET


@dataclass(frozen=True)
class Script:
    commands: tuple[Sexp, ...]

    def for_z3(self) -> list[Sexp]:
        return [each for each in self.commands if head(each) not in (*QUERIES, "set-option")]

    def has_a_budget(self) -> bool:
        return any(command[:2] == NO_BUDGET[:2] and command != NO_BUDGET for command in self.commands)

    @cached_property
    def is_decidable(self) -> bool:
        """Whether it is linear, has constant arrays over Int only, and has variables of Bool and listed sorts only."""
        first_level = takewhile(lambda each: head(each) not in ("push", *CHECKS), self.commands)
        finite = {BOOL, *[listed_sort(each[1]) for each in first_level if head(each) == "assert"]}
        for part in parts(self.commands):
            match part:
                case ("forall" | "exists", tuple(bound), _):
                    if BY_TRIGGERS in self.commands or any(variable[1] not in finite for variable in bound):
                        return False
                case ("as", "const", ("Array", index, _)) if index != "Int":
                    return False
                case ("*", *factors) if sum(not is_number(factor) for factor in factors) > 1:
                    return False
                case ("/" | "div" | "mod", _, divisor) if not is_number(divisor):
                    return False
                case ("define-fun-rec", *_):
                    return False
        return True

    def is_beyond_the_packs(self) -> bool:
        """Whether it has more arithmetic than offsets, which saturation leaves uninterpreted."""
        for part in parts(self.commands):
            match part:
                case ("+" | "-", first, *others) if not all(map(is_number, others or [first])):
                    return True
                case tuple() if any(item in BEYOND_THE_PACKS for item in part):
                    return True
        return False

    def checks(self) -> Iterator[Check]:
        levels: list[list[Sexp]] = [[]]
        budget = NO_BUDGET
        for position, command in enumerate(self.commands):
            if head(command) == "push":
                levels.append([])
            elif head(command) == "pop":
                del levels[-int(show(command[1])) :]
            elif head(command) in CHECKS:
                queries = takewhile(lambda each: head(each) in QUERIES, self.commands[position + 1 :])
                yield Check((*[each for level in levels for each in level], command), tuple(queries), budget)
            elif command[:2] == NO_BUDGET[:2]:
                budget = command
            elif head(command) not in QUERIES:
                levels[-1].append(command)


def is_number(term: Sexp) -> bool:
    return term[0].isdigit() if isinstance(term, str) else head(term) in ("-", "/") and all(map(is_number, term[1:]))


def listed_sort(axiom: Sexp) -> Sexp | None:
    match axiom:
        case ("forall", ((name, str(sort)),), ("or", "false", *cases)) if sort.startswith("U"):
            is_list = all(case[:2] == ("=", name) and name not in parts(case[2:]) for case in cases)
            return sort if is_list else None
    return None
