"""Random well-sorted terms. They reuse earlier ones often, since unrelated terms constrain nothing."""

from collections import defaultdict
from typing import TypeAlias

from .arithmetic import Arithmetic
from .bit_vectors import BitVectors
from .sexp import Sexp, substitute
from .signature import BOOL, INT, REAL, Operator, Signature, width_of

Scope: TypeAlias = tuple[tuple[str, Sexp], ...]


class Terms:
    def __init__(self, signature: Signature) -> None:
        self.signature = signature
        self.rng = rng = signature.rng
        self.made: dict[Sexp, list[Sexp]] = defaultdict(list)
        self.arithmetic, self.bit_vectors = Arithmetic(signature), BitVectors(signature)
        self.theory_rate = rng.choice([0.3, 0.6, 0.8])
        self.numeral_rate = rng.choice([0, 0.1, 0.3])
        self.offset_rate = rng.choice([0, 0.3, 0.5])
        self.sugar_rate = rng.choice([0, 0.1, 0.25])
        self.variation_rate = rng.choice([0.1, 0.4, 0.8])
        self.connective_rate = rng.choice([0.1, 0.4, 0.7])
        if rng.random() < 0.2:
            self.define_macro()

    def define_macro(self) -> None:
        signature = self.signature
        name, result = signature.fresh("m"), signature.any_sort()
        scope = tuple((signature.fresh("x"), signature.any_sort()) for _ in range(self.rng.randint(1, 2)))
        signature.declarations.append(("define-fun", name, scope, result, self.term(result, 2, scope)))
        signature.operators[result].append(Operator(name, tuple(sort for _, sort in scope)))

    def theory(self, sort: Sexp) -> Arithmetic | BitVectors | None:
        if width_of(sort):
            return self.bit_vectors
        return self.arithmetic if sort in (INT, REAL) and self.signature.has_arithmetic else None

    def leaf(self, sort: Sexp, scope: Scope) -> Sexp:
        variables = [name for name, bound in scope if bound == sort]
        if variables and self.rng.random() < 0.7:
            return self.rng.choice(variables)
        if (theory := self.theory(sort)) and self.rng.random() < 0.1:
            return theory.literal(sort)
        if (theory or sort == INT) and self.rng.random() < self.numeral_rate:
            return (theory or self.arithmetic).literal(sort)
        if sort == BOOL and self.rng.random() < 0.08:
            return self.rng.choice(["true", "false"])
        return self.rng.choice(self.signature.constants[sort])

    def term(self, sort: Sexp, depth: int, scope: Scope = ()) -> Sexp:
        if depth <= 0 or self.rng.random() < 0.3:
            return self.leaf(sort, scope)
        if not scope and self.made[sort] and self.rng.random() < 0.4:
            return self.rng.choice(self.made[sort])
        term = self.compound(sort, depth - 1, scope)
        if not scope:
            self.made[sort].append(term)
        return term

    def compound(self, sort: Sexp, depth: int, scope: Scope) -> Sexp:
        if self.rng.random() < self.sugar_rate:
            return self.rng.choice([self.ite, self.ite, self.let, self.match])(sort, depth, scope)
        theory = self.theory(sort)
        if theory and (self.rng.random() < self.theory_rate or not self.signature.operators[sort]):
            return theory.term(sort, lambda each: self.term(each, depth, scope))
        if sort == INT and self.rng.random() < self.offset_rate:
            return self.offset(self.term(INT, depth, scope))
        if sort == BOOL and self.rng.random() < 0.3:
            return self.formula(0, depth, scope)
        return self.application(sort, depth, scope)

    def application(self, sort: Sexp, depth: int, scope: Scope) -> Sexp:
        if not self.signature.operators[sort]:
            return self.leaf(sort, scope)
        operator = self.rng.choice(self.signature.operators[sort])
        return (operator.name, *[self.term(argument, depth, scope) for argument in operator.arguments])

    def offset(self, base: Sexp) -> Sexp:
        step = self.arithmetic.literal(INT)
        return self.rng.choice([("+", base, step), ("+", step, base), ("-", base, step), ("+", "1", base, step)])

    def ite(self, sort: Sexp, depth: int, scope: Scope) -> Sexp:
        return ("ite", self.atom(depth, scope), self.term(sort, depth, scope), self.term(sort, depth, scope))

    def let(self, sort: Sexp, depth: int, scope: Scope) -> Sexp:
        # Few names, so that bindings shadow each other.
        bound = {name: self.signature.any_sort() for name in self.rng.sample("uvw", self.rng.randint(1, 2))}
        bindings = tuple((name, self.term(each, depth, scope)) for name, each in bound.items())
        return ("let", bindings, self.term(sort, depth + 1, tuple((dict(scope) | bound).items())))

    def match(self, sort: Sexp, depth: int, scope: Scope) -> Sexp:
        if not self.signature.constructors:
            return self.ite(sort, depth, scope)
        datatype, constructors = self.rng.choice(list(self.signature.constructors.items()))
        cases: list[Sexp] = []
        for each in self.rng.sample(constructors, self.rng.randint(1, len(constructors))):
            fields = tuple((self.signature.fresh("x"), field) for _, field in each.fields)
            pattern = (each.name, *[name for name, _ in fields]) if fields else each.name
            cases.append((pattern, self.term(sort, depth, scope + fields)))
        if len(cases) < len(constructors):
            rest = self.signature.fresh("x")
            cases.append((rest, self.term(sort, depth, (*scope, (rest, datatype)))))
        return ("match", self.term(datatype, depth, scope), tuple(cases))

    def variation(self, term: Sexp) -> Sexp:
        """The term with a few constants changed or writes swapped. To compare the two takes a theory."""
        match term:
            case ("store", ("store", array, i, u), j, v) if self.rng.random() < 0.4:
                return ("store", ("store", self.variation(array), j, v), i, u)
            case tuple():
                return tuple(self.variation(part) for part in term)
        sort = self.signature.declared.get(term)
        return self.leaf(sort, ()) if sort and self.rng.random() < 0.5 else term

    def atom(self, depth: int, scope: Scope) -> Sexp:
        rng, sort = self.rng, self.signature.any_sort()
        if rng.random() < 0.15:
            return self.application(BOOL, depth, scope)
        if rng.random() < 0.05:
            return self.leaf(BOOL, scope)
        if (theory := self.theory(sort)) and rng.random() < self.theory_rate:
            if not scope and rng.random() < 0.15:
                return self.pinned(theory, sort, depth)
            return theory.atom(sort, lambda each: self.term(each, depth, scope))
        left = self.term(sort, depth, scope)
        right = self.variation(left) if rng.random() < self.variation_rate else left
        # Trivial equalities are rare, but do occur.
        for _ in range(2):
            right = self.term(sort, depth, scope) if right == left else right
        if sort == INT and rng.random() < self.offset_rate / 4:
            return ("=", ("-", left, right), self.arithmetic.literal(INT))
        if rng.random() < 0.12:
            more = [self.term(sort, depth, scope) for _ in range(rng.choice([0, 1, 1, 2, 3]))]
            return (rng.choice(["distinct", "distinct", "="]), left, right, *more)
        return ("=", left, right)

    def pinned(self, theory: Arithmetic | BitVectors, sort: Sexp, depth: int) -> Sexp:
        """Gives one constant a term's value, and literals to the others. Its model shows what the operators do."""
        constants = self.signature.constants[sort]
        result, *inputs = self.rng.sample(constants, len(constants))
        term = theory.term(sort, lambda each: self.term(each, depth, ()))
        pins: list[Sexp] = []
        for constant in inputs:
            value, at_most = theory.literal(sort), "bvule" if width_of(sort) else "<="
            # An equation is solved before the search, and two bounds are not.
            bounds: Sexp = ("and", (at_most, constant, value), (at_most, value, constant))
            pins.append(self.rng.choice([("=", constant, value), bounds, bounds]))
        return ("and", ("=", result, term), *pins)

    def formula(self, height: int, depth: int, scope: Scope = ()) -> Sexp:
        """Up to `height` levels of connectives, over terms of up to `depth` levels."""
        if height <= 0 or self.rng.random() > self.connective_rate:
            atom = self.atom(depth, scope)
            return ("not", atom) if self.rng.random() < 0.4 else atom
        connective = self.rng.choice(["or", "or", "or", "and", "=>", "=>", "xor", "=", "ite"])
        arity = 3 if connective == "ite" else self.rng.choice([2, 2, 2, 3])
        return (connective, *[self.formula(height - 1, depth, scope) for _ in range(arity)])

    def about(self, terms: list[tuple[Sexp, Sexp]]) -> Sexp:
        """A formula that is likely to constrain these terms, which come with their sorts."""
        scope = tuple((self.signature.fresh("x"), sort) for _, sort in terms)
        values: dict[Sexp, Sexp] = {name: term for (name, _), (term, _) in zip(scope, terms, strict=True)}
        body = self.formula(1, 2, scope)
        if self.rng.random() < 0.6:
            sort = self.signature.any_sort()
            left = self.application(sort, 1, scope)
            others: dict[Sexp, Sexp] = {name: self.leaf(each, scope) for name, each in scope}
            if (right := substitute(left, others)) != left:
                differ = ("not", ("=", left, right))
                body = differ if self.rng.random() < 0.7 else ("or", differ, body)
        return substitute(body, values)
