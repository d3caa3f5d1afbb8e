"""S-expressions as nested tuples."""

import re
import sys
from collections.abc import Iterable, Iterator
from typing import TypeAlias

Sexp: TypeAlias = str | tuple["Sexp", ...]

# A function of a model can be a chain of thousands of `ite`s.
sys.setrecursionlimit(100_000)

TOKEN = re.compile(r';[^\n]*|\|[^|]*\||"(?:[^"]|"")*"|[()]|[^\s()|";]+')


def read(text: str) -> list[Sexp]:
    stack: list[list[Sexp]] = [[]]
    for token in TOKEN.findall(text):
        if token == "(":
            stack.append([])
        elif token == ")" and len(stack) > 1:
            done = tuple(stack.pop())
            stack[-1].append(done)
        elif token[0] != ";":
            stack[-1].append(token)
    return stack[0]


def show(sexp: Sexp) -> str:
    return sexp if isinstance(sexp, str) else "(" + " ".join([show(item) for item in sexp]) + ")"


def lines(commands: Iterable[Sexp]) -> str:
    return "".join(show(command) + "\n" for command in commands)


def head(sexp: Sexp) -> Sexp | None:
    return sexp[0] if isinstance(sexp, tuple) and sexp else None


def parts(sexp: Sexp) -> Iterator[Sexp]:
    """The expression and everything inside it."""
    yield sexp
    if isinstance(sexp, tuple):
        for item in sexp:
            yield from parts(item)


def substitute(sexp: Sexp, values: dict[Sexp, Sexp]) -> Sexp:
    """Replaces symbols, with no regard for binders."""
    return values.get(sexp, sexp) if isinstance(sexp, str) else tuple(substitute(item, values) for item in sexp)
