"""The two kinds of case: a dialogue with many verdicts, and a script with one explanation."""

from collections.abc import Iterator
from copy import deepcopy
from dataclasses import dataclass
from itertools import combinations, takewhile
from random import Random

from .peer import Peer
from .sexp import Sexp, head, parts, show
from .signature import BOOL, Signature
from .terms import Terms

VERDICTS_PER_DIALOGUE = 25
CHECKS = ("check-sat", "check-sat-assuming")
QUERIES = ("get-model", "get-value", "get-unsat-core", "get-explanation")


@dataclass(frozen=True)
class Script:
    commands: tuple[Sexp, ...]

    def is_explanation(self) -> bool:
        return any(head(command) == "get-explanation" for command in self.commands)

    def is_decidable(self) -> bool:
        """Whether whysat promises to decide it: no quantifier, and constant arrays over Int only."""
        return not any(
            part in ("forall", "exists") or (part[:2] == ("as", "const") and part[2][1] != "Int")
            for part in parts(self.commands)
        )

    def checks(self) -> Iterator[tuple[tuple[Sexp, ...], tuple[Sexp, ...]]]:
        """For each check, the commands in force and itself, and the queries that follow it."""
        levels: list[list[Sexp]] = [[]]
        for position, command in enumerate(self.commands):
            if head(command) == "push":
                levels.append([])
            elif head(command) == "pop":
                del levels[-int(show(command[1])) :]
            elif head(command) in CHECKS:
                queries = takewhile(lambda each: head(each) in QUERIES, self.commands[position + 1 :])
                yield (*[each for level in levels for each in level], command), tuple(queries)
            elif head(command) not in QUERIES:
                levels[-1].append(command)


class Author:
    """Writes assertions that Z3's last model falsifies, since random ones are nearly always satisfiable."""

    def __init__(self, rng: Random) -> None:
        self.rng = rng
        self.quantifier_rate = 0.3 if rng.random() < 0.1 else 0
        is_first_order = self.quantifier_rate > 0 and rng.random() < 0.7
        self.terms = Terms(Signature(rng, is_first_order=is_first_order, any_constant_array=rng.random() < 0.08))
        # For each open level that has declarations of its own, what to go back to.
        self.levels: list[Terms | None] = []
        self.depth = rng.choice([1, 2, 2, 3])
        self.peer = Peer()
        self.commands: list[Sexp] = []
        for declaration in self.signature.declarations:
            self.say(declaration)

    @property
    def signature(self) -> Signature:
        return self.terms.signature

    def push(self) -> None:
        """Some levels declare sorts and functions, whose names later levels give another meaning."""
        self.say(("push", "1"))
        self.levels.append(deepcopy(self.terms, {id(self.rng): self.rng}) if self.rng.random() < 0.08 else None)
        if self.levels[-1]:
            known = len(self.signature.declarations)
            self.signature.extend(sorts=1, functions=1)
            for declaration in self.signature.declarations[known:]:
                self.say(declaration)
        # The next formulas need a model to go by.
        self.peer.run([("check-sat",)])

    def pop(self, count: int) -> None:
        self.say(("pop", str(count)))
        for _ in range(count):
            self.terms = self.levels.pop() or self.terms

    def say(self, command: Sexp) -> list[Sexp]:
        self.commands.append(command)
        return self.peer.run([command])

    def formula(self) -> Sexp:
        if self.rng.random() < self.quantifier_rate:
            return self.terms.quantified()
        formula = self.terms.formula(2, self.depth)
        return ("not", formula) if self.rng.random() < 0.7 and self.peer.holds_in_model(formula) else formula

    def check(self, command: Sexp) -> Sexp:
        [verdict] = self.say(command)
        if verdict == "sat" and self.rng.random() < 0.1:
            terms = tuple(self.terms.term(self.signature.any_sort(), 2) for _ in range(3))
            self.commands += [("get-model",), ("get-value", terms)]
        elif verdict == "unsat" and self.rng.random() < 0.1:
            self.commands.append(("get-unsat-core",))
        return verdict

    def keeps_satisfiable(self, formula: Sexp) -> bool:
        """If it does, Z3 assumes it from now on. The script does not."""
        if self.peer.run([("push", "1"), ("assert", formula), ("check-sat",)]) != ["unsat"]:
            return True
        self.peer.run([("pop", "1")])
        return False

    def refutes_a_guess(self, terms: list[tuple[Sexp, Sexp]], theories: Peer) -> bool:
        """Whether one of a few valuations of the terms is refuted, and not by the theories alone."""
        for classes in (1, 2, 2, 9):
            picks = [(term, sort, self.rng.randrange(classes)) for term, sort in terms]
            literals = [term if pick % 2 else ("not", term) for term, sort, pick in picks if sort == BOOL]
            for (a, sort, pick), (b, other_sort, other_pick) in combinations(picks, 2):
                if sort == other_sort != BOOL:
                    literals.append(("=" if pick == other_pick else "distinct", a, b))
            guess: list[Sexp] = [("push", "1"), ("assert", ("and", "true", *literals)), ("check-sat",), ("pop", "1")]
            if self.peer.run(guess) == ["unsat"] and theories.run(guess) == ["sat"]:
                return True
        return False


def dialogue(rng: Random) -> tuple[Script, list[Sexp]]:
    """A script that hovers between sat and unsat, and Z3's verdicts on it."""
    author = Author(rng)
    verdicts: list[Sexp] = []
    for _ in range(VERDICTS_PER_DIALOGUE):
        is_assuming = rng.random() < 0.15
        if not is_assuming:
            author.push()
        formulas = {author.signature.fresh("n"): author.formula() for _ in range(rng.choice([1, 1, 2]))}
        if is_assuming:
            for name, formula in formulas.items():
                author.say(("declare-const", name, BOOL))
                author.say(("assert", ("=", name, formula)))
            assumptions: Sexp = tuple(name if rng.random() < 0.7 else ("not", name) for name in formulas)
            verdicts.append(author.check(("check-sat-assuming", assumptions)))
            continue
        for name, formula in formulas.items():
            author.say(("assert", ("!", formula, ":named", name) if rng.random() < 0.6 else formula))
        verdicts.append(author.check(("check-sat",)))
        if verdicts[-1] != "sat" or len(author.levels) > 8:
            author.pop(1 if rng.random() < 0.75 else rng.randint(1, len(author.levels)))
    return Script(tuple(author.commands)), verdicts


def explanation(rng: Random) -> Script:
    """A script that is seldom unsatisfiable, with abducibles drawn from its own terms."""
    author = Author(rng)
    theories = Peer()
    theories.run(author.commands)
    candidates = (author.formula() for _ in range(rng.choice([1, 2, 2, 3, 3, 4, 5, 8])))
    formulas = [each for each in candidates if author.keeps_satisfiable(each) or rng.random() < 0.05]
    formulas = formulas or [author.formula()]
    sorted_terms = abducibles(author, formulas)
    for _ in range(5):
        if author.refutes_a_guess(sorted_terms, theories) and rng.random() < 0.6:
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
    if rng.random() < 0.25 and len(chosen) <= 5:
        attributes += [":all", "true"]
    if rng.random() < 0.1:
        attributes += [":limit", str(rng.randint(1, 3))]
    assertions = [("assert", formula) for formula in formulas]
    return Script((*author.commands, *assertions, ("get-explanation", chosen, *attributes)))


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
    if head(term) not in ("not", "and", "or", "="):
        return term
    name = author.signature.fresh("d")
    author.commands.append(("define-fun", name, (), BOOL, term))
    return name
