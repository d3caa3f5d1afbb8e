//! Small scripts that once got a wrong answer or none. The first comment of each says what is right.

use super::*;
use serde_json::json;

/// The responses to a script in `reports/`, in which nothing fails.
#[track_caller]
fn answers(flags: &[&str], name: &str) -> Vec<Value> {
    let path = format!("tests/script/reports/{name}.smt2");
    objects(&responses(&[&["--format", "json", &path], flags].concat(), ""))
}

#[track_caller]
fn plain(flags: &[&str], name: &str) -> Vec<String> {
    answers(flags, name).iter().filter_map(|answer| answer["response"].as_str()).map(Into::into).collect()
}

fn abduct(formula: &str) -> String {
    format!("(define-fun missing () Bool {formula})")
}

fn assert_suggestions_and_abducts(flags: &[&str]) {
    assert_eq!(answers(flags, "bounds-check")[0]["hypotheses"][0], "(< i size)");
    let closed = answers(flags, "closed-goal").remove(0);
    assert_eq!(closed["hypotheses"][0], "(<= low high)");
    assert!(["low", "high"].iter().all(|name| closed["variables"].to_string().contains(name)), "{closed}");
    assert_eq!(plain(flags, "abduct-with-a-constructor"), [abduct("(= light green)")]);
    assert_eq!(plain(flags, "abduct-with-a-numeral"), [abduct("(= width 12)")]);

    let mut words = plain(flags, "abduct-with-words");
    assert_eq!(words[..2], ["unsupported".into(), abduct("(not (= count #xff))")]);
    assert_eq!(words.last().unwrap(), "fail");
    words.retain(|response| response != "fail");
    assert!((1..words.len()).all(|position| !words[..position].contains(&words[position])), "{words:?}");

    let real = answers(flags, "numeral-in-real-logic").remove(0);
    assert_eq!((&real["status"], &real["hypotheses"]), (&json!("complete"), &json!(["(= rate 0)"])));
}

#[test]
fn suggestions_and_abducts_need_no_other_solver() {
    assert_suggestions_and_abducts(&[]);
    assert_eq!(plain(&[], "abduct-with-a-bound"), [abduct("(<= order stock)")]);
}

#[test]
#[ignore = "needs z3"]
fn suggestions_and_abducts_are_the_same_with_z3() {
    assert_suggestions_and_abducts(&["--solver", "z3"]);
    let bound = plain(&["--solver", "z3"], "abduct-with-a-bound").remove(0);
    assert!(["(<= order stock)", "(= stock order)", "(= left order)"].map(abduct).contains(&bound), "{bound}");
}

#[test]
fn what_other_solvers_read_is_read() {
    for name in ["datatype-through-array", "integer-power", "repeated-binder", "sort-parameter"] {
        assert_eq!(plain(&[], name), ["unsat"], "{name}");
    }
}

#[test]
fn a_sort_that_an_axiom_lists_in_full_is_decided() {
    assert_eq!(plain(&[], "two-element-sort"), ["sat"]);
}

#[test]
fn a_commands_name_keeps_its_bars() {
    let answers = answers(&[], "name-of-a-command");
    assert_eq!(answers[1]["response"], "(\n  (define-fun |reset| () Bool false)\n)");
    assert_eq!(answers[2]["hypotheses"], json!(["|reset|"]));
}

#[test]
fn there_is_a_reason_after_unsat() {
    assert_eq!(plain(&[], "reason-after-unsat"), ["unsat", "(:reason-unknown \"\")"]);
}

/// `script::exhaustion` tests this kind of fault with no clock.
#[test]
fn a_check_after_a_timeout_is_never_sat() {
    for milliseconds in [1, 2, 3, 4, 6, 8, 12, 20] {
        let verdicts = plain(&[&format!("-t:{milliseconds}")], "retry-after-timeout");
        assert!(verdicts.len() == 40 && verdicts.iter().all(|verdict| verdict.starts_with("un")), "{verdicts:?}");
    }
}

#[test]
fn functions_elements_and_literals_have_values() {
    assert_eq!(plain(&[], "value-of-a-function"), ["sat", "((size (lambda ((x!0 Int)) (ite (= x!0 1) 4 0))))"]);
    assert_eq!(plain(&[], "value-of-a-value"), ["sat", "((s (as @S_0 S)))", "(((= s (as @S_0 S)) true))"]);
    assert_eq!(plain(&[], "value-of-literals"), ["sat", "((1.5 (/ 3.0 2.0)) (#x0f #x0f))"]);
}
