"""Scripts with many checks, between `push` and `pop`."""

from random import Random

from .author import Author
from .scripts import NO_BUDGET, Script
from .sexp import Sexp
from .signature import BOOL

VERDICTS_PER_DIALOGUE = 25
# Z3 spends its whole limit on each check that it cannot decide, so a dialogue ends after this many.
MAX_UNDECIDED = 3


def dialogue(rng: Random, theory: str, *, is_quantified: bool) -> tuple[Script, list[Sexp]]:
    """A script that hovers between sat and unsat, and Z3's verdicts on it. Z3 decides every check that it keeps."""
    author = Author(rng, theory, is_quantified=is_quantified)
    starving_rate = rng.choice([0, 0, 0, 0.4])
    verdicts: list[Sexp] = []
    undecided = 0
    while len(verdicts) < VERDICTS_PER_DIALOGUE and undecided < MAX_UNDECIDED:
        is_assuming = rng.random() < (0.05 if is_quantified else 0.15)
        check = assume(author) if is_assuming else push_and_assert(author)
        [verdict] = author.peer.run([check])
        if verdict == "unknown":
            undecided += 1
        else:
            is_starved = rng.random() < starving_rate
            if is_starved:
                author.commands += [author.small_budget(), check, NO_BUDGET]
                verdicts.append(verdict)
            if not is_starved or rng.random() < 0.6:
                author.commands += [check, *queries(author, verdict)]
                verdicts.append(verdict)
        if not is_assuming and (verdict != "sat" or len(author.levels) > (5 if is_quantified else 8)):
            author.pop(1 if rng.random() < 0.75 else rng.randint(1, len(author.levels)))
    return Script(tuple(author.commands)), verdicts


def named_formulas(author: Author) -> dict[str, Sexp]:
    return {author.signature.fresh("n"): author.formula() for _ in range(author.rng.choice([1, 1, 2]))}


def push_and_assert(author: Author) -> Sexp:
    author.push()
    for name, formula in named_formulas(author).items():
        author.say(("assert", ("!", formula, ":named", name) if author.rng.random() < 0.6 else formula))
    return ("check-sat",)


def assume(author: Author) -> Sexp:
    formulas = named_formulas(author)
    for name, formula in formulas.items():
        author.say(("declare-const", name, BOOL))
        author.say(("assert", ("=", name, formula)))
    return ("check-sat-assuming", tuple(name if author.rng.random() < 0.7 else ("not", name) for name in formulas))


def queries(author: Author, verdict: Sexp) -> list[Sexp]:
    is_asked = author.rng.random() < 0.1
    if verdict == "unsat":
        return [("get-unsat-core",)] if is_asked else []
    terms = tuple(author.terms.term(author.signature.any_sort(), 2) for _ in range(3 * is_asked))
    return [("get-model",), ("get-value", terms)] if terms else [("get-model",)]
