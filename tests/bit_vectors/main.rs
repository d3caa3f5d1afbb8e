//! Checks of scripts over bit vectors.

mod mixes;
mod random;
mod reference;
mod wide;

use std::time::Duration;
use whysat::Options;

/// The responses. A check that would never end gives `unknown` instead.
fn run(script: &str) -> String {
    let (mut options, mut response) = (Options::default(), Vec::new());
    options.timeout = Some(Duration::from_secs(60));
    whysat::run(script.as_bytes(), &mut response, std::io::sink(), &options).unwrap();
    String::from_utf8(response).unwrap().trim_end().to_owned()
}

/// Declares `x`, `y` and `z` as words of this width, and some symbols over those.
fn declarations(width: u32) -> String {
    format!(
        "(define-sort Word () (_ BitVec {width})) (declare-const x Word) (declare-const y Word) (declare-const z Word)
        (declare-const p Bool) (declare-const n Int) (declare-fun f (Word) Word)
        (declare-const a (Array Word Word)) (declare-const b (Array Word Word))
        (declare-datatype Slot ((empty) (full (held Word)))) (declare-const s Slot) (declare-const t Slot)"
    )
}

/// The verdict on the conjunction of `formulas`. After `sat`, the evaluator must find it true in the model.
#[track_caller]
fn verdict(width: u32, formulas: &str) -> String {
    let goal = format!("(define-fun goal () Bool (and {formulas})) (assert goal)");
    let responses = run(&format!("{} {goal} (check-sat) (get-value (goal))", declarations(width)));
    let (verdict, value) = responses.split_once('\n').expect(&responses);
    assert!(verdict != "sat" || value == "((goal true))", "{formulas}: {value}");
    verdict.to_owned()
}

#[track_caller]
fn assert_satisfiable(width: u32, cases: &[&str]) {
    cases.iter().for_each(|case| assert_eq!(verdict(width, case), "sat", "{case}"));
}

#[track_caller]
fn assert_valid(width: u32, formulas: &[&str]) {
    formulas.iter().for_each(|formula| assert_eq!(verdict(width, &format!("(not {formula})")), "unsat", "{formula}"));
}
