"""Writes a script while Z3 follows it, so that each formula can be chosen by the model so far."""

from copy import deepcopy
from random import Random

from .peer import Peer
from .quantifiers import Quantifiers
from .scripts import BY_TRIGGERS
from .sexp import Sexp, head
from .signature import INT, Signature
from .terms import Terms


class Author:
    """Writes assertions that Z3's last model falsifies, since random ones are nearly always satisfiable."""

    def __init__(self, rng: Random, theory: str, *, is_quantified: bool) -> None:
        self.rng = rng
        self.quantifier_rate = rng.choice([0.3, 0.5]) if is_quantified else 0
        signature = Signature(rng, theory, is_first_order=is_quantified and theory == "packs" and rng.random() < 0.6)
        if is_quantified:
            signature.extend(sorts=0, functions=rng.randint(1, 2))
        self.quantifiers = Quantifiers(Terms(signature))
        self.axioms: list[Sexp] = []
        # For each open level, how many axioms came before it, and what to go back to if it has declarations.
        self.levels: list[tuple[int, Quantifiers | None]] = []
        self.depth = rng.choice([1, 2, 2, 3] if theory == "packs" else [1, 1, 2, 2])
        self.peer = Peer()
        self.commands: list[Sexp] = [BY_TRIGGERS] if is_quantified and rng.random() < 0.35 else []
        for declaration in signature.declarations:
            self.say(declaration)
        if is_quantified and self.quantifiers.uninterpreted_sorts() and rng.random() < 0.25:
            for axiom in self.quantifiers.keep_to_finite_sorts():
                self.say(("assert", axiom))
        elif is_quantified and INT in signature.sorts and rng.random() < 0.15:
            self.say(self.quantifiers.recursive_definition())

    @property
    def terms(self) -> Terms:
        return self.quantifiers.terms

    @property
    def signature(self) -> Signature:
        return self.terms.signature

    def say(self, command: Sexp) -> list[Sexp]:
        self.commands.append(command)
        return self.peer.run([command])

    def push(self) -> None:
        """Some levels declare sorts and functions, whose names later levels give another meaning."""
        self.say(("push", "1"))
        before = deepcopy(self.quantifiers, {id(self.rng): self.rng}) if self.rng.random() < 0.06 else None
        self.levels.append((len(self.axioms), before))
        if before:
            known = len(self.signature.declarations)
            self.signature.extend(sorts=1, functions=1)
            for declaration in self.signature.declarations[known:]:
                self.say(declaration)
        # The next formulas need a model to go by.
        self.peer.run([("check-sat",)])

    def pop(self, count: int) -> None:
        self.say(("pop", str(count)))
        for _ in range(count):
            axioms, before = self.levels.pop()
            del self.axioms[axioms:]
            self.quantifiers = before or self.quantifiers

    def formula(self) -> Sexp:
        if self.rng.random() < self.quantifier_rate:
            formula = self.quantifiers.formula()
            self.axioms += [formula] * (head(formula) == "forall")
            return formula
        if self.axioms and self.rng.random() < 0.35:
            return self.quantifiers.denied_instance(self.rng.choice(self.axioms))
        formula = self.terms.formula(2, self.depth)
        is_negated = head(formula) != "and" and self.rng.random() < 0.7 and self.peer.holds_in_model(formula)
        return ("not", formula) if is_negated else formula

    def keeps_satisfiable(self, formula: Sexp) -> bool:
        """If it does, Z3 assumes it from now on. The script does not."""
        if self.peer.run([("push", "1"), ("assert", formula), ("check-sat",)]) == ["sat"]:
            return True
        self.peer.run([("pop", "1")])
        return False

    def small_budget(self) -> Sexp:
        """An option for whysat alone, under which a query stops at any point of its work."""
        return ("set-option", ":rlimit", str(int(2 ** self.rng.uniform(0, 11))))
