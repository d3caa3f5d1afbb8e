"""Runs whysat."""

import subprocess
from dataclasses import dataclass

from .scripts import BY_TRIGGERS, CHECKS, Script
from .sexp import lines

ENGINES = ("search", "saturation", "auto")
# Seconds for a command that must end.
AMPLE = 10.0
REASON = ("get-info", ":reason-unknown")


class Fault(Exception):
    """whysat broke a promise. Shrinking keeps the kind."""

    def __init__(self, kind: str, detail: str) -> None:
        super().__init__(f"{kind}: {detail}")
        self.kind = kind


@dataclass(frozen=True)
class Product:
    command: tuple[str, ...]
    engine: str
    brief: float = 0.02
    """Seconds for a command that need not end."""

    def must_finish(self, script: Script) -> bool:
        return self.engine != "saturation" and script.is_decidable

    def must_end(self, script: Script) -> bool:
        """Whether it promises to stop by itself, if only with `unknown`."""
        is_bounded = BY_TRIGGERS in script.commands or script.commands[-1][0] == "get-suggestions"
        return self.must_finish(script) or (is_bounded and self.engine != "saturation")

    def was_cut_short(self, script: Script, output: str) -> bool:
        """Whether the brief timeout struck an assertion, so that the later answers are about another formula."""
        return "ran out while expanding" in output and not self.must_end(script)

    def flags(self, script: Script) -> list[str]:
        return ["--engine", self.engine, "--timeout", str(AMPLE if self.must_end(script) else self.brief)]

    def run(self, script: Script) -> str:
        call = [*self.command, *self.flags(script)]
        # The reason tells a check that gave up from one that the clock stopped.
        asked = (each for command in script.commands for each in [command, REASON][: 1 + (command[0] in CHECKS)])
        try:
            done = subprocess.run(
                call, input=lines(asked), capture_output=True, text=True, timeout=6 * AMPLE, check=False
            )
        except subprocess.TimeoutExpired as error:
            raise Fault("hang", "it outlived its --timeout") from error
        if done.returncode not in (0, 1):
            raise Fault("crash", f"exit status {done.returncode}: {' '.join(done.stderr.split())[:300]}")
        return done.stdout
