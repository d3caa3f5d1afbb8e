"""Random quantified formulas, their patterns, and ground formulas that take an instance to refute."""

from .sexp import Sexp, head, parts, substitute
from .signature import BOOL, INT, Operator
from .terms import Scope, Terms


def without_hints(body: Sexp) -> Sexp:
    return body[1] if head(body) == "!" else body


class Quantifiers:
    def __init__(self, terms: Terms) -> None:
        self.terms, self.signature, self.rng = terms, terms.signature, terms.rng
        self.pattern_rate = self.rng.choice([0, 0.5, 1])
        self.sorts: list[Sexp] = []
        """If there are any, the only sorts that variables may have."""

    def variables(self, *sorts: Sexp) -> Scope:
        return tuple((self.signature.fresh("x"), sort) for sort in sorts)

    def formula(self) -> Sexp:
        rng = self.rng
        if rng.random() < 0.2:
            connective = rng.choice(["or", "=>", "=", "xor"])
            return (connective, *rng.sample([self.any(), self.terms.formula(0, 1)], 2))
        if self.sorts or rng.random() < 0.4:
            return self.any() if rng.random() < 0.85 else ("not", self.any())
        if self.uninterpreted_sorts() and rng.random() < 0.12:
            return self.listing(rng.choice(self.uninterpreted_sorts()))
        return self.axiom()

    def any(self, scope: Scope = ()) -> Sexp:
        rng = self.rng
        count = rng.choice([1, 1, 2])
        bound = self.variables(*[rng.choice(self.sorts or [self.signature.any_sort()]) for _ in range(count)])
        body = self.terms.formula(1, rng.choice([1, 1, 2]), scope + bound)
        if len(scope) < 3 and rng.random() < 0.25:
            inner = self.any(scope + bound)
            body = rng.choice([inner, (rng.choice(["or", "and", "=>", "="]), inner, body)])
        return (rng.choice(["forall", "forall", "forall", "exists"]), bound, self.hinted(bound, body))

    def axiom(self) -> Sexp:
        """What a verifier says of a function: a definition, a property, a relation between two calls, or a loop."""
        rng, terms = self.rng, self.terms
        function, result = rng.choice(self.signature.functions)
        bound = self.variables(*function.arguments)
        call: Sexp = (function.name, *[name for name, _ in bound])
        other = terms.term(result, 2, bound)
        premise = terms.formula(0, 1, bound)
        match rng.choice(["define", "define", "property", "property", "relate", "loop"]):
            case "property":
                value = self.variables(result)
                body = substitute(terms.formula(1, 1, value + bound), {value[0][0]: call})
                return ("forall", bound, self.hinted(bound, rng.choice([body, ("=>", premise, body)])))
            case "relate":
                second = self.variables(*function.arguments)
                other = (function.name, *[name for name, _ in second])
                premise = (self.relation(bound[0][1]), bound[0][0], second[0][0])
                bound += second
            case "loop":
                other = (function.name, *[terms.compound(sort, 0, bound) for _, sort in bound])
        body = (self.relation(result), call, other)
        return ("forall", bound, self.hinted(bound, rng.choice([body, ("=>", premise, body), ("=>", body, premise)])))

    def relation(self, sort: Sexp) -> str:
        is_ordered = self.terms.theory(sort) is self.terms.arithmetic
        return self.rng.choice(["=", "=", "=", "distinct", *["<", "<=", ">"] * is_ordered])

    def hinted(self, bound: Scope, body: Sexp) -> Sexp:
        """The body with patterns, if its calls have all the variables between them."""
        rng, variables = self.rng, {name for name, _ in bound}
        heads = {"select", *[function.name for function, _ in self.signature.functions]}

        def is_plain(term: Sexp) -> bool:
            if isinstance(term, str):
                return term in variables or term in self.signature.declared
            return head(term) in heads and all(map(is_plain, term[1:]))

        calls = [part for part in parts(body) if head(part) in heads and is_plain(part)]
        hints: list[Sexp] = []
        for _ in range(rng.choice([1, 1, 2]) * (rng.random() < self.pattern_rate)):
            pattern, missing = [], set[Sexp](variables)
            for call in rng.sample(calls, len(calls)):
                if missing & set(parts(call)):
                    pattern.append(call)
                    missing -= set(parts(call))
            hints += [] if missing else [":pattern", tuple(pattern)]
        if hints and rng.random() < 0.2:
            hints += [":weight", str(rng.choice([0, 3, 15])), ":qid", self.signature.fresh("q")]
        return ("!", body, *hints) if hints else body

    def uninterpreted_sorts(self) -> list[Sexp]:
        return [sort for sort in self.signature.sorts if ("declare-sort", sort, "0") in self.signature.declarations]

    def listing(self, sort: Sexp) -> Sexp:
        """An axiom that lists the values of a sort."""
        [(name, _)] = bound = self.variables(sort)
        cases: list[Sexp] = [("=", name, self.terms.term(sort, 1)) for _ in range(self.rng.choice([1, 2, 2, 3]))]
        return ("forall", bound, ("or", "false", *cases))

    def keep_to_finite_sorts(self) -> list[Sexp]:
        """Returns axioms that list the uninterpreted sorts. From now on variables have those sorts, or Bool."""
        self.sorts = [BOOL, *self.uninterpreted_sorts() * 4]
        return [self.listing(sort) for sort in self.uninterpreted_sorts()]

    def denied_instance(self, axiom: Sexp) -> Sexp:
        """The negation of an instance, or of a near miss. Some have the instance only up to an equation."""
        rng, terms = self.rng, self.terms
        values = {variable[0]: terms.term(variable[1], rng.choice([0, 0, 1])) for variable in axiom[1]}
        instance = substitute(without_hints(axiom[2]), values)
        denial: Sexp = ("not", terms.variation(instance) if rng.random() < 0.3 else instance)
        constants = [part for part in parts(instance) if part in self.signature.declared]
        if not constants or rng.random() < 0.6:
            return denial
        constant = rng.choice(constants)
        alias = terms.leaf(self.signature.declared[constant], ())
        return ("and", ("=", constant, alias), substitute(denial, {constant: alias}))

    def recursive_definition(self) -> Sexp:
        """It counts down, since Z3 takes for granted that a recursion ends."""
        name, result = self.signature.fresh("r"), self.signature.any_sort()
        [(count, _)] = bound = self.variables(INT)
        [(below, _)] = inner = self.variables(result)
        step = substitute(self.terms.compound(result, 1, bound + inner), {below: (name, ("-", count, "1"))})
        body = ("ite", ("<=", count, "0"), self.terms.leaf(result, ()), step)
        self.signature.operators[result] += [Operator(name, (INT,))] * 2
        return ("define-fun-rec", name, bound, result, body)
