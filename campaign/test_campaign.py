"""Shows that the campaign catches wrong answers: `WHYSAT=PATH JUDGE=PATH python -m unittest campaign.test_campaign`."""

import os
import shlex
import tempfile
import unittest
from collections import Counter
from pathlib import Path

from . import suggestions, trial, verdicts
from .memo import Memo
from .product import Fault, Product
from .scripts import Script
from .sexp import read
from .signature import THEORIES

CACHE = tempfile.TemporaryDirectory()
unittest.addModuleCleanup(CACHE.cleanup)


def first_finding(kind: str, edit: str, theory: str, cases: int = 20) -> tuple[str, str]:
    """The name and the script of the first finding, when `sed` edits whysat's responses."""
    pipeline = f'{shlex.quote(os.environ["WHYSAT"])} "$@" | sed -E {shlex.quote(edit)}'
    product = Product(("sh", "-c", pipeline, "sh"), "search")
    setup = trial.Setup((product,), Path(os.environ["JUDGE"]), 0, (theory,), Memo(Path(CACHE.name)))
    findings = (finding for number in range(cases) for finding in trial.run(setup, (kind, number)).findings.items())
    return next(findings, ("nothing", ""))


class EditedAnswers(unittest.TestCase):
    def assert_caught(self, kind: str, edit: str, fault: str, theory: str = "packs") -> None:
        name, script = first_finding(kind, edit, theory)
        self.assertRegex(name, f"^{fault}-search")
        self.assertLess(len(script.splitlines()), 20, f"it is not shrunk:\n{script}")

    def test_a_wrong_verdict(self) -> None:
        for theory in THEORIES:
            self.assert_caught("verdicts", "s/^unsat/sat/", "wrong-sat", theory)

    def test_a_wrong_verdict_on_quantifiers(self) -> None:
        self.assert_caught("quantified", "s/^unknown/unsat/", "wrong-unsat", "linear")

    def test_giving_up(self) -> None:
        self.assert_caught("verdicts", "s/^unsat/unknown/", "gave-up", "linear")

    def test_a_wrong_model(self) -> None:
        self.assert_caught("verdicts", "s/Bool true/Bool false/", "model")
        self.assert_caught("verdicts", r"s/\(\) Int [0-9]+/() Int 77/", "model", "linear")
        self.assert_caught("verdicts", "s/#b0/#b1/", "model", "bit-vectors")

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

    def test_a_suggestion_that_is_too_weak(self) -> None:
        self.assert_caught("suggestions", r"s/:hypotheses \($/& true/; /:hypotheses/{n; s/.*/))/; q}", "unsound")

    def test_right_answers_pass(self) -> None:
        for kind in ("verdicts", "quantified", "explanations", "suggestions"):
            self.assertEqual(first_finding(kind, "", "mixed", cases=5), ("nothing", ""))


def saying(output: str) -> Product:
    return Product(("sh", "-c", 'cat >/dev/null; echo "$0"', output), "auto")


class WrittenAnswers(unittest.TestCase):
    """Each answer breaks one promise."""

    DECLARATIONS = "(declare-const i Int) (declare-const n Int) (declare-fun P (Int) Bool)"
    GOAL = "(assert (not (forall ((y Int)) (=> (<= 0 i y) (and (<= 0 y) (< i n))))))"

    def suggest(self, answer: str, attributes: str = "", assumption: str = "true") -> Counter[str]:
        text = f"{self.DECLARATIONS} (assert {assumption}) {self.GOAL} (get-suggestions {attributes})"
        return suggestions.check(saying(f"(suggestions {answer})"), Script(tuple(read(text))))

    def decide(self, commands: str, output: str) -> Counter[str]:
        return verdicts.check(saying(output), Script(tuple(read(self.DECLARATIONS + commands))), ["sat"])

    def test_right_suggestions(self) -> None:
        answer = ":status found :variables ((y Int)) :unproved ((< i n)) :hypotheses ((< i n) (< y n))"
        self.assertEqual(self.suggest(answer)["hypotheses confirmed"], 2)

    def test_wrong_suggestions(self) -> None:
        for kind, *arguments in [
            ("wrong-unsat", ":status unsat"),
            ("missed-unsat", ":status none", "", "(< i n)"),
            ("status", ":status none :hypotheses ((< i n))"),
            ("unsound", ":status found :hypotheses ((<= i n))"),
            ("unreadable", ":status found :hypotheses ((< i size))"),
            ("vacuous", ":status found :hypotheses ((< i 0))"),
            ("equivalent", ":status found :hypotheses ((< i n) (and (< i n) (< 0 n)))"),
            ("proved", ":status none :unproved ((<= 0 y))"),
            ("variables", ":status found :hypotheses ((< y n))"),
            ("over", ":status found :hypotheses ((< i n))", ":over (n)"),
            ("limit", ":status found :hypotheses ((< i n) (< (+ i 1) n))", ":limit 1"),
            ("limit", f":status none :unproved ({'(< i n)' * 11})"),
        ]:
            with self.subTest(kind), self.assertRaisesRegex(Fault, f"^{kind}:"):
                self.suggest(*arguments)

    def test_only_a_starved_check_may_give_up(self) -> None:
        starve, unknown = "(set-option :rlimit 5)", "unknown (:reason-unknown canceled)"
        self.assertEqual(self.decide(f"{starve} (check-sat)", unknown), Counter(["out of budget"]))
        with self.assertRaisesRegex(Fault, "^gave-up:"):
            self.decide(f"{starve} (set-option :rlimit 0) (check-sat)", unknown)
        with self.assertRaisesRegex(Fault, "^wrong-unsat:"):
            self.decide(f"{starve} (check-sat)", "unsat (:reason-unknown none)")

    def test_a_check_by_triggers_must_end(self) -> None:
        commands, late = "(assert (forall ((x Int)) (P x))) (check-sat)", "unknown (:reason-unknown timeout)"
        self.assertEqual(self.decide(commands, late), Counter(["unfinished sat"]))
        with self.assertRaisesRegex(Fault, "^late:"):
            self.decide(f"(set-option :smt.mbqi false) {commands}", late)
