"""Scripts that end with one `get-explanation`."""

from itertools import combinations
from random import Random

from .author import Author
from .peer import Peer
from .scripts import Script
from .sexp import Sexp, head, parts
from .signature import BOOL, INT, REAL

LITERAL_HEADS = ("not", "and", "or", "=", "<", "<=")


def explanation(rng: Random, theory: str) -> Script:
    """A script that is seldom unsatisfiable, with abducibles drawn from its own terms."""
    author = Author(rng, theory, is_quantified=rng.random() < 0.08)
    theories = Peer()
    theories.run(author.commands)
    candidates = (author.formula() for _ in range(rng.choice([1, 2, 2, 3, 3, 4, 5, 8])))
    formulas = [each for each in candidates if author.keeps_satisfiable(each) or rng.random() < 0.05]
    formulas = formulas or [author.formula()]
    sorted_terms = abducibles(author, formulas)
    is_ordered = any(sort in (INT, REAL) for _, sort in sorted_terms) and rng.random() < 0.4
    if is_ordered:
        del sorted_terms[rng.choice([3, 4, 4, 5]) :]
    for _ in range(5):
        if refutes_a_guess(author, sorted_terms, theories) and rng.random() < 0.6:
            break
        if author.keeps_satisfiable(formula := author.terms.about(sorted_terms)):
            formulas.insert(rng.randint(0, len(formulas)), formula)
    chosen = tuple(as_abducible(author, term) for term, _ in sorted_terms)
    attributes: list[Sexp] = []
    if (style := rng.random()) < 0.2:
        attributes += [":goal", ("not", formulas.pop())]
    elif style < 0.3:
        attributes += [":negated-goal", "last"]
    elif style < 0.4:
        named = rng.randrange(len(formulas))
        formulas[named] = ("!", formulas[named], ":named", "goal")
        attributes += [":negated-goal", "goal"]
    if is_ordered:
        attributes += [":order", "true"]
    if rng.random() < 0.25 and len(chosen) <= (3 if is_ordered else 5):
        attributes += [":all", "true"]
    if rng.random() < 0.1:
        attributes += [":limit", str(rng.randint(1, 3))]
    assertions = [("assert", formula) for formula in formulas]
    budget = [author.small_budget()] if rng.random() < 0.04 else []
    return Script((*author.commands, *assertions, *budget, ("get-explanation", chosen, *attributes)))


def abducibles(author: Author, formulas: list[Sexp]) -> list[tuple[Sexp, Sexp]]:
    """Terms with their sorts, taken a sort at a time, since a term alone in its sort is in no atom."""
    rng, signature = author.rng, author.signature
    present = set(parts(tuple(formulas)))
    compound_rate = rng.choice([0, 0.3, 0.7])
    groups: list[list[tuple[Sexp, Sexp]]] = []
    for sort in dict.fromkeys([*signature.sorts, BOOL]):
        group = [term for term in signature.constants[sort] if term in present or rng.random() < 0.1]
        if rng.random() < compound_rate / 2:
            author.terms.term(sort, 2)
            present.update(author.terms.made[sort][-1:])
        group += [term for term in author.terms.made[sort] if term in present and rng.random() < compound_rate]
        group = list(dict.fromkeys(group))
        if sort == BOOL or len(group) > 1:
            size = rng.randint(1, 2) if sort == BOOL else rng.randint(2, 5)
            groups.append([(term, sort) for term in rng.sample(group, min(len(group), size))])
    rng.shuffle(groups)
    chosen = [each for group in groups for each in group][: rng.choice([4, 5, 5, 6, 6, 7, 7, 10])]
    rng.shuffle(chosen)
    return chosen or [(signature.constants[BOOL][0], BOOL)]


def as_abducible(author: Author, term: Sexp) -> Sexp:
    """The judge would read these formulas as literals, so they get a name."""
    if head(term) not in LITERAL_HEADS:
        return term
    name = author.signature.fresh("d")
    author.commands.append(("define-fun", name, (), BOOL, term))
    return name


def refutes_a_guess(author: Author, terms: list[tuple[Sexp, Sexp]], theories: Peer) -> bool:
    """Whether one of a few valuations of the terms is refuted, and not by the theories alone."""
    for classes in (1, 2, 2, 9):
        picks = [(term, sort, author.rng.randrange(classes)) for term, sort in terms]
        literals = [term if pick % 2 else ("not", term) for term, sort, pick in picks if sort == BOOL]
        for (a, sort, pick), (b, other_sort, other_pick) in combinations(picks, 2):
            if sort == other_sort != BOOL:
                literals.append(("=" if pick == other_pick else "distinct", a, b))
        guess: list[Sexp] = [("push", "1"), ("assert", ("and", "true", *literals)), ("check-sat",), ("pop", "1")]
        if author.peer.run(guess) == ["unsat"] and theories.run(guess) == ["sat"]:
            return True
    return False
