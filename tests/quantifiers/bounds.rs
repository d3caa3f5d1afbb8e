//! What keeps the number of instances down.

use crate::run;

fn statistics(formulas: &str) -> String {
    let (response, statistics) =
        run(&format!("(set-option :smt.mbqi false) (assert (and {formulas})) (check-sat) (get-info :reason-unknown)"));
    assert_eq!(response, "unknown (:reason-unknown incomplete)", "{formulas}");
    statistics
}

fn instances(formulas: &str) -> u64 {
    statistics(formulas).lines().find_map(|line| line.strip_prefix("instances: ")).unwrap().parse().unwrap()
}

#[test]
fn a_matching_loop_is_stopped_and_a_weight_stops_it_sooner() {
    let chain = |weight| format!("(P a) (forall ((x U)) (! (=> (P x) (P (f x))) :pattern ((P x)) :weight {weight}))");
    assert_eq!([1, 10, 100].map(|weight| instances(&chain(weight))), [38, 19, 3]);
    assert!(instances(&chain(0)) < 30_000);
    assert!(instances("(P a) (forall ((x U)) (! (=> (P x) (and (P (f x)) (P (g x)))) :pattern ((P x))))") < 30_000);
}

#[test]
fn a_loop_that_squares_a_number_is_stopped() {
    assert!(instances("(< 0 (h 3)) (forall ((x Int)) (! (< (h x) (h (* x x))) :weight 0 :pattern ((h x))))") < 100);
}

#[test]
fn a_variable_over_many_words_is_matched_and_not_expanded() {
    let verdict = |width: u32, fact: &str| {
        run(&format!(
            "(set-option :smt.mbqi false) (declare-fun W ((_ BitVec {width})) Bool) (declare-const w (_ BitVec {width}))
            (assert (forall ((x (_ BitVec {width}))) (W x))) (assert {fact}) (check-sat)"
        ))
        .0
    };
    assert_eq!([verdict(4, "p"), verdict(8, "p"), verdict(8, "(not (W w))")], ["sat", "unknown", "unsat"]);
}

#[test]
fn a_branch_that_is_not_taken_triggers_nothing() {
    let axiom = "(forall ((x U)) (! (Q x) :pattern ((f x))))";
    assert_eq!(instances(&format!("{axiom} p (= c (ite p (f a) (f b)))")), 1);
    assert_eq!(instances(&format!("{axiom} p (or p (P (f a)))")), 0);
}

#[test]
fn equal_terms_share_an_instance() {
    assert_eq!(instances("(forall ((x U)) (! (Q x) :pattern ((f x)))) (= a b) (P (f a)) (P (f b)) (P (f c))"), 2);
}

#[test]
fn the_statistics_name_the_busiest_axioms() {
    let statistics = statistics(
        "(forall ((x U)) (! (Q x) :pattern ((f x)))) (forall ((x U)) (! (P x) :pattern ((g x)) :qid twice))
        (distinct a b) (R (f a) (g a)) (R (g b) c)",
    );
    assert!(statistics.contains("busiest-axioms: ((2 twice) (1 (Q x)))"), "{statistics}");
}
