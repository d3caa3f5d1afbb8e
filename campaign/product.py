"""Runs whysat."""

import subprocess
from dataclasses import dataclass

from .scripts import Script
from .sexp import lines

ENGINES = ("search", "saturation", "auto")
# Seconds for a command that need not end, and for one that must.
BRIEF, AMPLE = 0.02, 10.0


class Fault(Exception):
    """whysat broke a promise. Shrinking keeps the kind."""

    def __init__(self, kind: str, detail: str) -> None:
        super().__init__(f"{kind}: {detail}")
        self.kind = kind


@dataclass(frozen=True)
class Product:
    command: tuple[str, ...]
    engine: str

    def must_finish(self, script: Script) -> bool:
        return self.engine != "saturation" and script.is_decidable()

    def was_cut_short(self, script: Script, output: str) -> bool:
        """Whether the brief timeout struck an assertion, so that the later answers are about another formula."""
        return "ran out while expanding" in output and not self.must_finish(script)

    def flags(self, script: Script) -> list[str]:
        return ["--engine", self.engine, "--timeout", str(AMPLE if self.must_finish(script) else BRIEF)]

    def run(self, script: Script) -> str:
        call = [*self.command, *self.flags(script)]
        try:
            done = subprocess.run(
                call, input=lines(script.commands), capture_output=True, text=True, timeout=6 * AMPLE, check=False
            )
        except subprocess.TimeoutExpired as error:
            raise Fault("hang", "it outlived its --timeout") from error
        if done.returncode not in (0, 1):
            raise Fault("crash", f"exit status {done.returncode}: {' '.join(done.stderr.split())[:300]}")
        return done.stdout
