"""Keeps Z3's work, which costs far more than whysat's, for the other engines and for later runs."""

import hashlib
import pickle
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import TypeVar, cast

import z3

Result = TypeVar("Result")
# These files have no part in what is kept.
UNRELATED = ("__main__", "growth", "shapes", "shrink", "suggestions", "test_campaign", "textbook", "trial", "verdicts")


@cache
def version() -> str:
    """Changes with Z3, and with any file of the campaign that could change a case or a ruling."""
    sources = [path.read_text() for path in sorted(Path(__file__).parent.glob("*.py")) if path.stem not in UNRELATED]
    return digest("".join([z3.get_full_version(), *sources]))


def digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()[:24]


@dataclass(frozen=True)
class Memo:
    directory: Path

    def get(self, key: str, compute: Callable[[], Result]) -> Result:
        path = self.directory / version() / digest(key)
        try:
            return cast(Result, pickle.loads(path.read_bytes()))
        except (FileNotFoundError, EOFError, pickle.UnpicklingError):
            result = compute()
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(pickle.dumps(result))
        return result
