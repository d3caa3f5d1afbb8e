"""A random signature: a few sorts built on each other, with their symbols."""

from collections import defaultdict
from dataclasses import dataclass
from random import Random

from .sexp import Sexp, head

BOOL, INT, REAL = "Bool", "Int", "Real"
# "packs" are the core, arrays, datatypes and integer offsets. The others add to those.
THEORIES = ("packs", "linear", "non-linear", "bit-vectors", "mixed")
# On both sides of each size of a machine word.
WIDTHS = [1, 2, 2, 3, 3, 3, 4, 4, 4, 5, 5, 7, 8, 8, 13, 16, 31, 32, 33, 63, 64, 65, 129]


def bit_vector(width: int) -> Sexp:
    return ("_", "BitVec", str(width))


def width_of(sort: Sexp) -> int:
    """0 for any other sort than a bit vector's."""
    return int(str(sort[2])) if head(sort) == "_" else 0


@dataclass(frozen=True)
class Operator:
    name: Sexp
    arguments: tuple[Sexp, ...]


@dataclass(frozen=True)
class Constructor:
    name: str
    fields: tuple[tuple[str, Sexp], ...]

    def declaration(self) -> Sexp:
        return (self.name, *self.fields)


class Signature:
    def __init__(self, rng: Random, theory: str, *, is_first_order: bool = False) -> None:
        """A first-order signature keeps to the sorts over which quantifiers get a complete answer."""
        self.rng = rng
        self.has_arithmetic = theory in ("linear", "non-linear", "mixed")
        self.has_products = theory == "non-linear"
        self.has_bit_vectors = theory in ("bit-vectors", "mixed")
        self.any_constant_array = rng.random() < 0.05
        self.declarations: list[Sexp] = []
        self.sorts: list[Sexp] = []
        self.constants: dict[Sexp, list[Sexp]] = defaultdict(list)
        self.declared: dict[Sexp, Sexp] = {}
        self.operators: dict[Sexp, list[Operator]] = defaultdict(list)
        self.constructors: dict[Sexp, list[Constructor]] = {}
        self.functions: list[tuple[Operator, Sexp]] = []
        self.names = 0

        self.is_first_order = is_first_order
        if self.has_arithmetic:
            self.numbers()
        if self.has_bit_vectors:
            self.words()
        if theory != "packs" and rng.random() < 0.35:
            # The theory alone, so that its constraints meet.
            self.extend(0, 0)
            return
        if theory == "packs":
            first = [self.uninterpreted, self.uninterpreted, self.enumeration]
            rng.choice(first if is_first_order else [*first, self.integers, self.integers, self.booleans])()
        sorts = rng.choice([0, 1, 1, 1, 2, 2, 3])
        self.extend(sorts, rng.randint(0, 3) or int(is_first_order or not sorts))

    def extend(self, sorts: int, functions: int) -> None:
        kinds = [self.uninterpreted, self.uninterpreted, self.enumeration]
        if not self.is_first_order:
            kinds += [self.array] * 5
            kinds += [self.record, self.variant, self.recursive, self.mutual, self.parametric, self.integers]
            kinds += [self.numbers] * 3 * self.has_arithmetic + [self.words] * 4 * self.has_bit_vectors
        for _ in range(sorts):
            self.rng.choice(kinds)()
        for sort in dict.fromkeys([*self.sorts, BOOL]):
            if sort not in self.declared.values():
                for _ in range(self.rng.randint(2, 4) if sort in self.sorts else self.rng.randint(1, 2)):
                    self.constant(sort)
        for _ in range(functions):
            self.function()

    def fresh(self, prefix: str) -> str:
        self.names += 1
        return f"{prefix}{self.names}"

    def any_sort(self) -> Sexp:
        return BOOL if self.rng.random() < 0.12 else self.rng.choice(self.sorts)

    def add(self, sort: Sexp) -> None:
        if sort not in self.sorts:
            self.sorts.append(sort)

    def constant(self, sort: Sexp) -> None:
        name = self.fresh({BOOL: "p", INT: "i", "Array": "a"}.get(str(head(sort) or sort), "c"))
        self.declarations.append(("declare-const", name, sort))
        self.constants[sort].append(name)
        self.declared[name] = sort

    def function(self) -> None:
        name, result = self.fresh("f"), BOOL if self.rng.random() < 0.2 else self.any_sort()
        arguments = tuple(self.any_sort() for _ in range(self.rng.choice([1, 1, 1, 2])))
        self.declarations.append(("declare-fun", name, arguments, result))
        self.operators[result] += [Operator(name, arguments)] * 2
        self.functions.append((Operator(name, arguments), result))

    def booleans(self) -> None:
        self.add(BOOL)

    def integers(self) -> None:
        self.add(INT)

    def numbers(self) -> None:
        for sort in self.rng.choice([[INT], [INT], [INT], [REAL], [INT, REAL]]):
            self.add(sort)

    def words(self) -> None:
        self.add(bit_vector(self.rng.choice(WIDTHS)))

    def uninterpreted(self) -> None:
        self.add(name := self.fresh("U"))
        self.declarations.append(("declare-sort", name, "0"))

    def array(self) -> None:
        index, element = INT if self.rng.random() < 0.25 else self.any_sort(), self.any_sort()
        sort = ("Array", index, element)
        for part in (index, element, sort):
            self.add(part)
        self.operators[element] += [Operator("select", (sort, index))] * 3
        self.operators[sort] += [Operator("store", (sort, index, element))] * 4
        if index == INT or self.any_constant_array:
            self.operators[sort].append(Operator(("as", "const", sort), (element,)))

    def constructor(self, *sorts: Sexp) -> Constructor:
        return Constructor(self.fresh("k"), tuple((self.fresh("s"), sort) for sort in sorts))

    def some_sorts(self, least: int, most: int) -> list[Sexp]:
        return [self.any_sort() for _ in range(self.rng.randint(least, most))]

    def enumeration(self) -> None:
        self.datatypes({self.fresh("E"): [self.constructor() for _ in range(self.rng.choice([1, 2, 2, 3, 3, 4]))]})

    def record(self) -> None:
        self.datatypes({self.fresh("R"): [self.constructor(*self.some_sorts(1, 3))]})

    def variant(self) -> None:
        constructors = [self.constructor(*self.some_sorts(0, 2)) for _ in range(self.rng.randint(2, 3))]
        self.datatypes({self.fresh("V"): constructors})

    def recursive(self) -> None:
        name = self.fresh("L")
        links = [name] * self.rng.choice([1, 1, 1, 2])
        ending = self.constructor(*self.some_sorts(0, self.rng.choice([0, 0, 1])))
        self.datatypes({name: [ending, self.constructor(*self.some_sorts(0, 1), *links)]})

    def mutual(self) -> None:
        tree, forest = self.fresh("T"), self.fresh("F")
        trees = [self.constructor(*self.some_sorts(0, 1), forest)]
        self.datatypes({tree: trees, forest: [self.constructor(), self.constructor(tree, forest)]})

    def parametric(self) -> None:
        name, argument = self.fresh("P"), self.any_sort()
        fields: tuple[Sexp, ...] = self.rng.choice([("X",), ("X", "X"), ("X", (name, "X"))])
        empty, full = self.constructor(), self.constructor(*fields)
        body = ("par", ("X",), (empty.declaration(), full.declaration()))
        self.declarations.append(("declare-datatypes", ((name, "1"),), (body,)))
        sort = (name, argument)
        instance = tuple((selector, argument if field == "X" else sort) for selector, field in full.fields)
        self.register(sort, [empty, Constructor(full.name, instance)])

    def datatypes(self, group: dict[str, list[Constructor]]) -> None:
        bodies = tuple(tuple(each.declaration() for each in body) for body in group.values())
        self.declarations.append(("declare-datatypes", tuple((name, "0") for name in group), bodies))
        for name, constructors in group.items():
            self.register(name, constructors)

    def register(self, sort: Sexp, constructors: list[Constructor]) -> None:
        self.add(sort)
        self.constructors[sort] = constructors
        for each in constructors:
            if each.fields:
                self.operators[sort] += [Operator(each.name, tuple(field for _, field in each.fields))] * 2
            else:
                self.constants[sort].append(each.name if isinstance(sort, str) else ("as", each.name, sort))
            self.operators[BOOL].append(Operator(("_", "is", each.name), (sort,)))
            for selector, field in each.fields:
                self.operators[field].append(Operator(selector, (sort,)))
