"""Drives whysat from pySMT, as it would any SMT-LIB solver."""

from pysmt.logics import QF_AUFLIA
from pysmt.shortcuts import Equals, Int, NotEquals, Select, Solver, Store, Symbol, get_env
from pysmt.typing import INT, ArrayType

get_env().factory.add_generic_solver("whysat", ["whysat"], [QF_AUFLIA])

a, i, j = Symbol("a", ArrayType(INT, INT)), Symbol("i", INT), Symbol("j", INT)
with Solver(name="whysat", logic=QF_AUFLIA) as solver:
    solver.add_assertion(NotEquals(Select(Store(a, i, Int(0)), j), Select(a, j)))
    solver.push()
    solver.add_assertion(NotEquals(i, j))
    print("with i != j:", solver.solve())
    solver.pop()
    solver.add_assertion(Equals(i, Int(-7)))
    print("with i = -7:", solver.solve())
    print("j is then", solver.get_value(j))
