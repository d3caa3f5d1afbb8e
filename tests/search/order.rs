//! Explanations under `:order true`.

use super::{basis, each, explain};
use serde_json::json;

#[test]
fn a_missing_bound_is_named() {
    let script = "(declare-const i Int) (declare-const size Int) (assert (<= 0 i))
        (get-explanation (i size 0) :goal (<= (+ i 1) size) :order true)";
    assert_eq!(basis(script), json!(["(< i size)"]));
}

#[test]
fn an_order_is_weaker_than_an_equality() {
    let script = |attributes| {
        format!("(declare-const x Real) (declare-const y Real) (get-explanation (x y) :goal (<= x y) {attributes})")
    };
    assert_eq!(basis(&script(":order false")), json!(["(= x y)"]));
    assert_eq!(basis(&script(":order true")), json!(["(<= x y)"]));
}

#[test]
fn a_chain_of_integers_spans_a_distance_and_one_of_reals_does_not() {
    let script = |sort| {
        let declarations = each(3, &format!("(declare-const x# {sort})"));
        format!("{declarations} (get-explanation (x0 x1 x2) :goal (<= (+ x0 2) x2) :order true)")
    };
    assert_eq!(basis(&script("Int")), json!(["(and (< x0 x1) (< x1 x2))"]));
    assert_eq!(basis(&script("Real")), json!([]));
}

#[test]
fn offsets_alone_are_ordered_too() {
    let script = "(declare-const i Int) (declare-const next Int) (declare-const j Int) (assert (= next (+ i 1)))
        (get-explanation (i next j) :order true)";
    assert_eq!(basis(script), json!(["(<= next i)", "(and (< i j) (< j next))"]));
}

#[test]
fn twenty_integers_are_not_enumerated_by_their_orders() {
    let script = format!(
        "{} (assert (<= x0 x1)) (assert (< x2 x3)) (assert (<= (+ x4 x5) (+ x6 1000)))
         (get-explanation ({}) :goal (< x0 x3) :order true)",
        each(20, "(declare-const x# Int)"),
        each(20, "x#"),
    );
    assert_eq!(basis(&script), json!(["(< x0 x3)"]));
}

#[test]
fn all_primes_include_those_that_a_basis_covers() {
    let script = "(declare-const x Real) (declare-const y Real) (declare-const z Real)
        (get-explanation (x y z) :goal (or (< x y) (< y z)) :order true :all true)";
    let pairs = ["(and (not (= x y)) (<= x z))", "(and (<= x z) (not (= y z)))"];
    assert_eq!(basis(script), json!(["(< x y)", "(< x z)", "(< y z)", pairs[0], pairs[1]]));
}

#[test]
fn integers_and_reals_are_not_compared() {
    let script = "(declare-const n Int) (declare-const r Real) (get-explanation (n r) :goal (< n r) :order true)";
    assert_eq!(explain(script), json!({"status": "complete", "implicates": [], "hypotheses": []}));
}
