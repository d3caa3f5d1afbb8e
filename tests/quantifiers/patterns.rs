//! Which terms an axiom is instantiated at.

use crate::{assert_verdicts, run};

#[test]
fn a_pattern_matches_modulo_equalities() {
    assert_verdicts(
        "unsat",
        &[
            "(forall ((x U)) (! (= (f (g x)) x) :pattern ((f (g x))))) (= b (g a)) (distinct (f b) a)",
            "(forall ((x U)) (! (not (R x x)) :pattern ((R x x)))) (R a b) (= a b)",
            "(forall ((x U)) (! (not (R x a)) :pattern ((R x a)))) (R c b) (= a b)",
            "(forall ((x Int)) (! (< 0 (h (h x))) :pattern ((h (h x))))) (<= n (h i) n) (< (h n) 0)",
        ],
    );
}

#[test]
fn the_users_pattern_is_obeyed_until_the_work_is_unbounded() {
    let formulas = "(forall ((x U)) (! (P x) :pattern ((f x)))) (not (P a))";
    assert_verdicts("unknown", &[formulas]);
    assert_verdicts("unsat", &[&format!("{formulas} (Q (f a))")]);
    assert_eq!(run(&format!("(assert (and {formulas})) (check-sat)")).0, "unsat");
}

#[test]
fn every_term_of_a_multi_pattern_must_match() {
    let axiom = "(forall ((x U) (y U)) (! (R x y) :pattern ((P x) (Q y)))) (not (R a b)) (P a)";
    assert_verdicts("unknown", &[axiom]);
    assert_verdicts("unsat", &[&format!("{axiom} (Q b)")]);
}

#[test]
fn patterns_are_inferred() {
    assert_verdicts(
        "unsat",
        &[
            "(forall ((x U) (y U) (z U)) (=> (and (R x y) (R y z)) (R x z))) (R a b) (R b c) (not (R a c))",
            "(forall ((x U)) (= (f x) (f (g x)))) (distinct (f a) (f (g (g a))))",
            "(forall ((x Int) (y Int)) (=> (<= x y) (<= (h x) (h y)))) (< i n) (> (h i) (h n))",
            "(forall ((x Int)) (=> (= x (+ i 1)) (< x n))) (= i n)",
            "(forall ((x Int)) (=> (< 0 x) (forall ((y U)) (=> (P y) (< (h x) 0))))) (P a) (= (h 1) 0)",
            "(forall ((x Int)) (< x n)) (< 0 n)",
        ],
    );
}

#[test]
fn a_sum_in_a_pattern_is_solved_for_its_variable() {
    assert_verdicts(
        "unsat",
        &[
            "(forall ((x Int)) (! (= (h (+ x 1)) x) :pattern ((h (+ x 1))))) (distinct (h n) (- n 1))",
            "(forall ((x Int)) (! (= (h (- i x)) x) :pattern ((h (- i x))))) (distinct (h n) (- i n))",
        ],
    );
}

#[test]
fn a_pattern_that_is_no_use_is_replaced() {
    assert_verdicts(
        "unsat",
        &[
            "(forall ((x U) (y U)) (! (R x y) :pattern ((f x)))) (not (R a b))",
            "(forall ((x U)) (! (P x) :pattern (x))) (not (P a))",
        ],
    );
}

#[test]
fn a_read_is_matched_through_writes() {
    assert_verdicts(
        "unsat",
        &[
            "(forall ((x Int)) (< 0 (select A x))) (= B (store (store A i 1) n 2)) (= (select B 7) 0)",
            "(forall ((x Int)) (< 0 (select B x))) (= B (store A i 1)) (distinct i n) (= (select A n) 0)",
            "(forall ((x Int)) (< 0 (select B x))) (= B (store A i 0))",
            "(forall ((x Int)) (= (select A x) (select B x))) (distinct A B)",
        ],
    );
}

#[test]
fn a_term_is_split_into_cases_for_a_pattern_with_a_constructor() {
    let script = "(set-option :smt.mbqi false) (declare-const chain Chain) (declare-fun size (Chain) Int)
        (assert (forall ((x Int) (l Chain)) (! (< 0 (size (link x l))) :pattern ((link x l)))))
        (assert (= (size end) 1)) (assert (= (size chain) 0)) (check-sat)";
    assert_eq!(run(script).0, "unsat");
}
