"""Random terms and constraints over Int and Real."""

from collections.abc import Callable
from typing import TypeAlias

from .sexp import Sexp
from .signature import INT, REAL, Signature

Subterm: TypeAlias = Callable[[Sexp], Sexp]
"""Makes a smaller term of a sort."""

# Past each width that an implementation might keep a number in.
HUGE = [100, 2**31, 2**62, 2**63 - 1, 2**64, 2**127, 10**30]
COMPARISONS = ["<", "<=", ">", ">="]


def numeral(value: int, sort: Sexp = INT) -> Sexp:
    digits = f"{abs(value)}{'.0' if sort == REAL else ''}"
    return digits if value >= 0 else ("-", digits)


class Arithmetic:
    def __init__(self, signature: Signature) -> None:
        self.signature = signature
        self.rng = rng = signature.rng
        self.huge = rng.choice(HUGE) if rng.random() < 0.25 else 0
        self.largest_factor = rng.choice([1, 2, 3, 6, 12])
        self.system_rate = rng.choice([0, 0.2, 0.6])

    def literal(self, sort: Sexp) -> Sexp:
        rng = self.rng
        value = rng.choice([-2, -1, 0, 1, 1, 1, 2, 3]) + self.huge * rng.choice([-1, 0, 0, 1, 1, 2])
        if sort == REAL and rng.random() < 0.3:
            denominator = numeral(rng.choice([2, 3, 7, self.huge + 1]), REAL)
            fractions: list[Sexp] = [("/", numeral(value, REAL), denominator), "0.5", "2.25"]
            return rng.choice(fractions)
        return numeral(value, sort)

    def factor(self, sort: Sexp) -> Sexp:
        if self.rng.random() < 0.1:
            return self.literal(sort)
        return numeral(self.rng.randint(1, self.largest_factor) * self.rng.choice([-1, 1]), sort)

    def term(self, sort: Sexp, subterm: Subterm) -> Sexp:
        rng = self.rng
        if self.signature.has_products and rng.random() < 0.5:
            return self.product(sort, subterm)
        first = subterm(sort)
        match rng.choice(["+", "+", "+", "-", "-", "*", "*", "divide", "unary", "convert"]):
            case "*":
                return rng.choice([("*", self.factor(sort), first), ("*", first, self.factor(sort))])
            case "divide":
                divisor = rng.choice([self.factor(sort), numeral(rng.choice([0, 2, 2, 3, 5, -3]), sort)])
                return (self.division(sort), first, divisor)
            case "unary":
                return (rng.choice(["-", "abs"]) if sort == INT else "-", first)
            case "convert" if {INT, REAL} <= set(self.signature.sorts):
                return ("to_int", subterm(REAL)) if sort == INT else ("to_real", subterm(INT))
            case "-":
                return ("-", first, subterm(sort))
        return ("+", first, *[self.monomial(sort, subterm(sort)) for _ in range(rng.choice([1, 1, 2]))])

    def division(self, sort: Sexp) -> str:
        return self.rng.choice(["div", "mod"]) if sort == INT else "/"

    def monomial(self, sort: Sexp, term: Sexp) -> Sexp:
        return term if self.rng.random() < 0.5 else ("*", self.factor(sort), term)

    def product(self, sort: Sexp, subterm: Subterm) -> Sexp:
        a, b = subterm(sort), subterm(sort)
        products: list[Sexp] = [("*", a, b), ("*", a, b), ("*", a, a), ("*", a, b, a), (self.division(sort), a, b)]
        return self.rng.choice([*products, ("*", ("+", a, self.literal(sort)), b)])

    def atom(self, sort: Sexp, subterm: Subterm) -> Sexp:
        rng = self.rng
        if rng.random() < self.system_rate:
            rows = [self.row(sort, subterm) for _ in range(rng.choice([1, 1, 2, 3]))]
            return rows[0] if len(rows) == 1 else ("and", *rows)
        if sort == REAL and rng.random() < 0.05:
            return ("is_int", subterm(REAL))
        right = self.literal(sort) if rng.random() < 0.3 else subterm(sort)
        return (rng.choice(COMPARISONS), subterm(sort), right, *[subterm(sort)] * (rng.random() < 0.1))

    def row(self, sort: Sexp, subterm: Subterm) -> Sexp:
        """A constraint on several constants. Equations and thin slabs are what branching alone cannot refute."""
        rng, constants = self.rng, self.signature.constants[sort]
        terms = rng.sample(constants, rng.randint(2, len(constants))) + [subterm(sort)] * (rng.random() < 0.3)
        total: Sexp = ("+", *[("*", self.factor(sort), term) for term in terms])
        bound = rng.randint(-9, 9)
        if rng.random() < 0.25:
            return ("<=", numeral(bound, sort), total, numeral(bound + rng.randint(0, 2), sort))
        return (rng.choice([*COMPARISONS, "=", "="]), total, numeral(bound, sort))
