//! Implicates that only instances of quantifiers prove.

use super::{each, explain};
use serde_json::{Value, json};

const MONOTONE: &str = "(declare-fun f (Int) Int)
    (assert (forall ((x Int) (y Int)) (! (=> (<= x y) (<= (f x) (f y))) :pattern ((f x) (f y)))))";

#[track_caller]
fn partial(script: &str) -> Value {
    let explanation = explain(script);
    assert_eq!((&explanation["status"], &explanation["reason"]), (&json!("partial"), &json!("incomplete-theory")));
    explanation["hypotheses"].clone()
}

#[test]
fn an_axiom_gives_a_bound() {
    let script =
        "(declare-const a Int) (declare-const b Int) (get-explanation (a b) :goal (<= (f a) (f b)) :order true)";
    assert_eq!(partial(&format!("{MONOTONE} {script}")), json!(["(<= a b)"]));
}

#[test]
fn a_core_is_found_among_too_many_valuations_to_visit() {
    let script = format!(
        "(declare-fun g (Int Int) Int) (assert (forall ((x Int) (y Int)) (! (=> (= x y) (< 0 (g x y))) :pattern ((g x y)))))
         {} (get-explanation ({}) :goal (< 0 (g x3 x11)))",
        each(15, "(declare-const x# Int)"),
        each(15, "x#")
    );
    assert_eq!(partial(&script), json!(["(= x3 x11)"]));
}

#[test]
fn what_instances_refute_of_the_assumptions_is_no_hypothesis() {
    let script = "(declare-const a Int) (declare-const b Int) (declare-const p Bool) (assert (< (f a) (f b)))
        (get-explanation (a b p) :goal p :order true)";
    assert_eq!(partial(&format!("{MONOTONE} {script}")), json!(["p"]));
}

#[test]
fn a_proof_by_instances_is_unsat() {
    let script = "(declare-const a Int) (get-explanation (a) :goal (<= (f a) (f (+ a 1))))";
    assert_eq!(explain(&format!("{MONOTONE} {script}"))["status"], "unsat");
}
