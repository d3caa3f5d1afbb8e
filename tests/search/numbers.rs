//! Explanations over arithmetic and bit vectors.

use super::{basis, each};
use serde_json::{Value, json};

/// The basis over `count` constants `x0`, `x1` and so on, of one sort.
fn basis_over(count: usize, sort: &str, assertions: &str) -> Value {
    let declarations = each(count, &format!("(declare-const x# {sort})"));
    basis(&format!("{declarations} {assertions} (get-explanation ({}))", each(count, "x#")))
}

#[test]
fn twenty_integers_are_not_enumerated_by_partition() {
    let assertions = format!(
        "{} (assert (<= (+ {}) 5000)) (assert (< x0 x1)) (assert (<= (+ x2 x3) x4)) (assert (= x5 (+ x6 1)))",
        each(20, "(assert (<= (- 100) x#))"),
        each(20, "x#")
    );
    assert_eq!(basis_over(20, "Int", &assertions), json!(["(= x0 x1)", "(= x5 x6)", "(and (= x0 x5) (= x1 x6))"]));
}

#[test]
fn nor_are_twenty_reals_or_bit_vectors() {
    let expected = json!(["(= x0 x1)", "(= x0 x2)", "(= x1 x2)"]);
    let reals = format!("{} (assert (< x0 x1 x2))", each(20, "(assert (< 0.0 x# 0.001))"));
    assert_eq!(basis_over(20, "Real", &reals), expected);
    let words = format!("{} (assert (bvult x0 x1)) (assert (bvult x1 x2))", each(20, "(assert (bvslt (_ bv0 16) x#))"));
    assert_eq!(basis_over(20, "(_ BitVec 16)", &words), expected);
}

#[test]
fn nor_are_the_arguments_of_a_function_with_bounded_results() {
    let assertions = format!("(declare-fun f (Int) Int) {} (assert (< (f x0) x1))", each(10, "(assert (< x# (f x#)))"));
    assert_eq!(basis_over(10, "Int", &assertions), json!(["(= x0 x1)"]));
}

#[test]
fn many_calculated_arguments_are_kept_apart() {
    let reads = each(80, "(assert (= (f (+ x0 x0 %)) #))");
    let assertions =
        format!("(declare-fun f (Int) Int) {reads} (assert (= x0 7)) (assert (= x1 20)) (assert (< 80 (f x2)))");
    assert_eq!(basis_over(3, "Int", &assertions), json!(["(= x0 x1)", "(= x1 x2)"]));
}

#[test]
fn terms_cancel_when_abducibles_merge() {
    let assertions = "(assert (distinct (+ x0 x1) (+ x2 x3)))";
    assert_eq!(basis_over(12, "Int", assertions), json!(["(and (= x0 x2) (= x1 x3))", "(and (= x0 x3) (= x1 x2))"]));
}

#[test]
fn a_narrow_range_runs_out_of_values() {
    let within = |top: &str| each(3, &format!("(assert (<= 0 x# {top}))"));
    assert_eq!(basis_over(3, "Int", &within("1")), json!(["(and (not (= x0 x1)) (not (= x0 x2)) (not (= x1 x2)))"]));
    assert_eq!(basis_over(3, "Int", &within("2")), json!([]));
    assert_eq!(basis_over(3, "Real", &within("1")), json!([]));
}

#[test]
fn a_hidden_value_takes_up_room_in_a_narrow_word() {
    let assertions = format!("(declare-const hidden (_ BitVec 2)) {}", each(4, "(assert (distinct x# hidden))"));
    let hypotheses = basis_over(4, "(_ BitVec 2)", &assertions);
    assert_eq!(hypotheses.as_array().unwrap().len(), 1);
    assert_eq!(hypotheses[0].as_str().unwrap().matches("(not ").count(), 6);
}

#[test]
fn parity_keeps_integers_apart() {
    let assertions = "(declare-const k Int) (assert (= x0 (* 2 k))) (assert (= (mod x1 4) 3))";
    assert_eq!(basis_over(10, "Int", assertions), json!(["(= x0 x1)"]));
}

#[test]
fn a_calculated_argument_can_meet_an_abducible() {
    let assertions = "(declare-fun f (Int) Int) (assert (< (f (- (* 2 x0) x1)) (f x2)))";
    assert_eq!(basis_over(10, "Int", assertions), json!(["(and (= x0 x1) (= x0 x2))"]));
}

#[test]
fn a_numeral_that_is_only_an_index_stays_where_it_is() {
    let assertions = "(declare-fun f (Real) Bool) (assert (= (+ x0 x0) 0.0)) (assert (f x1)) (assert (not (f 0.0)))";
    assert_eq!(basis_over(3, "Real", assertions), json!(["(= x0 x1)"]));
}

#[test]
fn a_division_by_zero_is_a_function() {
    assert_eq!(basis_over(3, "Int", "(assert (< (div x0 0) (div x1 0)))"), json!(["(= x0 x1)"]));
}

#[test]
fn a_term_that_cancels_out_needs_no_value() {
    assert_eq!(basis_over(2, "Int", "(declare-const d Int) (assert (< (+ d x0) (+ d x1)))"), json!(["(= x0 x1)"]));
}

#[test]
fn a_sum_of_words_wraps_around() {
    let script = "(declare-const x (_ BitVec 8)) (get-explanation (x #x00 #xff) :goal (bvult x (bvadd x #x01)))";
    assert_eq!(basis(script), json!(["(not (= x #xff))"]));
}
