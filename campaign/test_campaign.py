"""Shows that the campaign catches wrong answers: `WHYSAT=PATH JUDGE=PATH python -m unittest campaign.test_campaign`."""

import os
import shlex
import unittest
from pathlib import Path

from . import trial
from .product import Product


def first_finding(kind: str, edit: str) -> tuple[str, str]:
    """The name and the script of the first finding, when `sed` edits whysat's responses."""
    pipeline = f'{shlex.quote(os.environ["WHYSAT"])} "$@" | sed -E {shlex.quote(edit)}'
    setup = trial.Setup((Product(("sh", "-c", pipeline, "sh"), "search"),), Path(os.environ["JUDGE"]), seed=0)
    findings = (finding for number in range(20) for finding in trial.run(setup, (kind, number)).findings.items())
    return next(findings, ("nothing", ""))


class WrongAnswers(unittest.TestCase):
    def assert_caught(self, kind: str, edit: str, fault: str) -> None:
        name, script = first_finding(kind, edit)
        self.assertRegex(name, f"^{fault}-search")
        self.assertLess(len(script.splitlines()), 16, f"it is not shrunk:\n{script}")

    def test_a_wrong_verdict(self) -> None:
        self.assert_caught("verdicts", "s/^unsat/sat/", "wrong-sat")

    def test_giving_up(self) -> None:
        self.assert_caught("verdicts", "s/^unsat/unknown/", "gave-up")

    def test_a_wrong_model(self) -> None:
        self.assert_caught("verdicts", "s/Bool true/Bool false/", "model")

    def test_a_wrong_core(self) -> None:
        self.assert_caught("verdicts", r"s/^\(n[0-9]+[ n0-9]*\)$/()/", "core")

    def test_missing_hypotheses(self) -> None:
        self.assert_caught("explanations", r"/^    /d; s/:implicates \($/&)/; s/:hypotheses \($/&))/", "incomplete")

    def test_negated_hypotheses(self) -> None:
        self.assert_caught(
            "explanations",
            "s/:implicates/:hypotheses/; t; s/:hypotheses/:implicates/; s/[(]or /(and /; t; s/[(]and /(or /",
            "unsound",
        )

    def test_right_answers_pass(self) -> None:
        for kind in ("verdicts", "explanations"):
            self.assertEqual(first_finding(kind, ""), ("nothing", ""))
