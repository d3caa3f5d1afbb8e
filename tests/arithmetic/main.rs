//! Checks of scripts over Int and Real.

mod hard;
mod linear;
mod non_linear;
mod random;
mod values;

use std::time::Duration;
use whysat::Options;

const DECLARATIONS: &str = "(declare-const x Int) (declare-const y Int) (declare-const z Int)
    (declare-const r Real) (declare-const s Real) (declare-const p Bool)
    (declare-fun f (Int) Int) (declare-fun g (Real) Real) (declare-const a (Array Int Int))";

/// The responses. A check that would never end gives `unknown` instead.
fn run(script: &str) -> String {
    let (mut options, mut response) = (Options::default(), Vec::new());
    options.timeout = Some(Duration::from_secs(60));
    whysat::run(script.as_bytes(), &mut response, std::io::sink(), &options).unwrap();
    String::from_utf8(response).unwrap().trim_end().to_owned()
}

/// The verdict on the conjunction of `formulas`. After `sat`, the evaluator must find it true in the model.
#[track_caller]
fn verdict(formulas: &str) -> String {
    let goal = format!("(define-fun goal () Bool (and {formulas})) (assert goal)");
    let responses = run(&format!("{DECLARATIONS} {goal} (check-sat) (get-value (goal))"));
    let (verdict, value) = responses.split_once('\n').expect(&responses);
    assert!(verdict != "sat" || value == "((goal true))", "{formulas}: {value}");
    verdict.to_owned()
}

#[track_caller]
fn assert_verdicts(expected: &str, cases: &[&str]) {
    cases.iter().for_each(|case| assert_eq!(verdict(case), expected, "{case}"));
}

#[track_caller]
fn assert_valid(formulas: &[&str]) {
    formulas.iter().for_each(|formula| assert_eq!(verdict(&format!("(not {formula})")), "unsat", "{formula}"));
}
