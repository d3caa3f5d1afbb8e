"""Scripts that are easy at any size, so that all they cost is their size."""

from collections.abc import Callable

PRELUDE = """(declare-sort U 0) (declare-const a U) (declare-const b U) (declare-const p Bool) (declare-const q Bool)
(declare-fun f (U) U) (declare-fun g (U U) U) (declare-fun P (U) Bool) (declare-fun at (Int) U) (declare-const i Int)
(declare-const m (Array U U)) (declare-datatype L ((end) (link (first U) (rest L)))) (declare-const l L)
(assert (not (= (f a) (f b))))
"""
QUERIES = {"check-sat": "(check-sat)\n", "get-explanation": "(get-explanation (a b p))\n"}


def each(size: int, text: str) -> str:
    """`text` for each k below `size`, with j for k + 1."""
    return "\n".join(text.format(k=k, j=k + 1) for k in range(size))


def over(sort: str, size: int, formula: str) -> str:
    return each(size + 1, f"(declare-const c{{k}} {sort})") + each(size, f"(assert {formula})")


def nest(size: int, opening: str, core: str, closing: str = ")") -> str:
    return each(size, opening) + core + closing * size


def nest_over(sort: str, size: int, around: str, opening: str, core: str, closing: str = ")") -> str:
    declarations = each(size + 1, f"(declare-const c{{k}} {sort})")
    return f"{declarations} (assert {around.format(nest(size, opening, core, closing))})"


SHAPES: dict[str, Callable[[int], str]] = {
    "many-implications": lambda n: over("Bool", n, "(=> c{k} c{j})"),
    "many-equalities": lambda n: over("U", n, "(= c{k} c{j})"),
    "many-applications": lambda n: over("U", n, "(= (f c{k}) c{j})"),
    "many-disequalities": lambda n: over("U", n, "(not (= c{k} a))"),
    "many-disjunctions": lambda n: over("U", n, "(or (= c{k} c{j}) (P c{k}))"),
    "many-reads": lambda n: over("U", n, "(= (select m c{k}) c{j})"),
    "many-writes": lambda n: over("(Array U U)", n, "(= c{j} (store c{k} a b))"),
    "many-numerals": lambda n: over("U", n, "(= (at {k}) c{k})"),
    "many-offsets": lambda n: over("Int", n, "(= c{j} (+ c{k} 1))"),
    "many-links": lambda n: over("L", n, "(= c{j} (link a c{k}))"),
    "many-levels": lambda n: each(n, "(push 1) (declare-const c{k} U) (assert (P c{k}))"),
    "many-rounds": lambda n: each(n // 2, "(push 1) (declare-const c{k} U) (assert (P c{k})) (check-sat) (pop 1)"),
    "wide-distinct": lambda n: f"{each(n, '(declare-const c{k} U)')} (assert (distinct {each(n, 'c{k}')}))",
    "wide-or": lambda n: f"{each(n, '(declare-const c{k} U)')} (assert (or {each(n, '(= a c{k})')}))",
    "wide-enumeration": lambda n: (
        f"(declare-datatype E ({each(n, '(e{k})')})) (declare-const e E) (assert (not (= e e0)))"
    ),
    "deep-not": lambda n: f"(assert {nest(n, '(not ', 'q')})",
    "deep-let": lambda n: f"(assert {nest(n, '(let ((a (f a))) ', '(P a)')})",
    "deep-function": lambda n: f"(assert (= b {nest(n, '(f ', 'a')}))",
    "deep-ite": lambda n: nest_over("Bool", n, "(P {})", "(ite c{k} a ", "b"),
    "deep-and-or": lambda n: nest_over("Bool", n // 2 * 2, "{}", "(or c{k} (and c{j} ", "q", "))"),
    "deep-xor": lambda n: nest_over("Bool", n, "{}", "(xor c{k} ", "q"),
    "deep-store": lambda n: f"(assert (= b (select {nest(n, '(store ', 'm', ' a b)')} b)))",
    "deep-link": lambda n: f"(assert (= l {nest(n, '(link a ', 'end')}))",
    "deep-rest": lambda n: f"(assert (= l {nest(n, '(rest ', 'l')}))",
    "deep-sum": lambda n: f"(assert (= a (at {nest(n, '(+ 1 ', 'i')})))",
}
