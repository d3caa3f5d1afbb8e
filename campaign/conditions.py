"""Verification conditions that fail, each with one `get-suggestions`."""

from random import Random

from .author import Author
from .scripts import Script
from .sexp import Sexp, substitute


def condition(rng: Random, theory: str) -> Script:
    """Assumptions and assignments, then a goal with antecedents, shaped as verifiers write them."""
    author = Author(rng, theory, is_quantified=rng.random() < 0.15)
    facts = [each for _ in range(rng.choice([0, 1, 2, 3, 4])) if author.keeps_satisfiable(each := author.formula())]
    facts += [assignment(author) for _ in range(rng.choice([0, 0, 1, 2, 3]))]
    for _ in range(4):
        conjuncts = [author.terms.formula(rng.choice([0, 0, 1]), author.depth) for _ in range(rng.choice([1, 1, 2, 3]))]
        goal: Sexp = ("and", *conjuncts) if len(conjuncts) > 1 else conjuncts[0]
        if author.keeps_satisfiable(("not", goal)) or rng.random() < 0.05:
            break
    assumptions = rng.randint(0, len(facts))
    for antecedent in reversed(facts[assumptions:]):
        goal = ("=>", antecedent, bound(author, goal))
    goal = bound(author, goal)
    assertions: list[Sexp] = [("assert", fact) for fact in facts[:assumptions]]
    attributes: list[Sexp] = []
    if rng.random() < 0.2:
        attributes += [":goal", goal]
    else:
        assertions.append(("assert", ("not", goal)))
    if rng.random() < 0.3:
        attributes += [":limit", str(rng.choice([1, 2, 8]))]
    if rng.random() < 0.15:
        constants = list(author.signature.declared)
        attributes += [":over", tuple(rng.sample(constants, rng.randint(1, len(constants))))]
    budget = [author.small_budget()] if rng.random() < 0.03 else []
    return Script((*author.commands, *assertions, *budget, ("get-suggestions", *attributes)))


def assignment(author: Author) -> Sexp:
    """Declares an intermediate value, which later terms may use, and returns its definition."""
    sort = author.signature.any_sort()
    value = author.terms.compound(sort, 1, ())
    author.signature.constant(sort)
    author.say(author.signature.declarations[-1])
    definition: Sexp = ("=", author.signature.constants[sort][-1], value)
    author.peer.run([("assert", definition)])
    return definition


def bound(author: Author, goal: Sexp) -> Sexp:
    """Sometimes the goal with a variable of a `forall` or a `let` in place of a constant."""
    rng = author.rng
    if rng.random() > 0.2:
        return goal
    constant, sort = rng.choice(list(author.signature.declared.items()))
    name = author.signature.fresh("y")
    body = substitute(goal, {constant: name})
    return ("forall", ((name, sort),), body) if rng.random() < 0.6 else ("let", ((name, constant),), body)
