//! Checks of quantified scripts by instantiation alone.

mod bounds;
mod patterns;
mod structure;

use std::time::Duration;
use whysat::{Engine, Options};

const DECLARATIONS: &str = "(declare-sort U 0) (declare-const a U) (declare-const b U) (declare-const c U)
    (declare-fun f (U) U) (declare-fun g (U) U) (declare-fun P (U) Bool) (declare-fun Q (U) Bool)
    (declare-fun R (U U) Bool) (declare-const p Bool) (declare-const i Int) (declare-const n Int)
    (declare-fun h (Int) Int) (declare-const A (Array Int Int)) (declare-const B (Array Int Int))
    (declare-datatype Chain ((end) (link (first Int) (rest Chain))))";

/// The responses and the statistics.
fn run(commands: &str) -> (String, String) {
    let (mut options, mut response, mut statistics) = (Options::default(), Vec::new(), Vec::new());
    (options.engine, options.statistics, options.timeout) = (Engine::Search, true, Some(Duration::from_secs(60)));
    whysat::run(format!("{DECLARATIONS} {commands}").as_bytes(), &mut response, &mut statistics, &options).unwrap();
    (String::from_utf8(response).unwrap().trim_end().replace('\n', " "), String::from_utf8(statistics).unwrap())
}

/// As a verifier asks: by patterns alone.
fn by_patterns(formulas: &str) -> String {
    run(&format!("(set-option :smt.mbqi false) (assert (and {formulas})) (check-sat)")).0
}

#[track_caller]
fn assert_verdicts(expected: &str, cases: &[&str]) {
    cases.iter().for_each(|case| assert_eq!(by_patterns(case), expected, "{case}"));
}
