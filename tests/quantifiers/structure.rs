//! Quantifiers in every position, definitions, and the assertion stack.

use crate::{assert_verdicts, run};

#[test]
fn a_witness_alone_leaves_no_doubt() {
    assert_verdicts("sat", &["(exists ((x U)) (P x)) (not (forall ((x U) (y U)) (R x y)))"]);
    assert_verdicts("unsat", &["(exists ((x Int)) (< i x (+ i 1)))"]);
}

#[test]
fn quantifiers_nest_and_take_either_sign() {
    assert_verdicts(
        "unsat",
        &[
            "(forall ((x U)) (=> (P x) (exists ((y U)) (R x y)))) (P a) (forall ((y U)) (not (R a y)))",
            "(= p (forall ((x U)) (P x))) p (not (P a))",
            "(= p (forall ((x U)) (P x))) (not p) (forall ((x U)) (and (P x) (Q x)))",
            "(= i (ite (exists ((x U)) (P x)) 1 2)) (P a) (= i 2)",
            "(forall ((x U)) (= (Q x) (forall ((y U)) (R x y)))) (Q a) (not (R a b))",
        ],
    );
}

#[test]
fn an_instance_holds_only_where_its_quantifier_does() {
    assert_verdicts(
        "unknown",
        &[
            "(or p (forall ((x U)) (P x))) (not (P a))",
            "(forall ((x U)) (=> (P x) (exists ((y U)) (= (f y) x)))) (P a) (P b) (distinct a b)",
            "(forall ((x U)) (or (Q x) (forall ((y U)) (R x y)))) (not (R a b))",
        ],
    );
}

#[test]
fn copies_of_a_definition_do_not_share_their_variables() {
    let some = "(define-fun some ((z U)) Bool (exists ((x U)) (= x z)))";
    assert_eq!(run(&format!("{some} (assert (and (some a) (some b) (distinct a b))) (check-sat)")).0, "sat");
    let all = "(set-option :smt.mbqi false) (define-fun all ((q Bool)) Bool (forall ((x U)) (or (P x) q)))";
    let nested = "(assert (forall ((z U)) (! (all (not (all (Q z)))) :pattern ((Q z))))) (assert (not (P a)))";
    assert_eq!(
        run(&format!("{all} {nested} (push) (assert (not (Q b))) (check-sat) (pop) (assert (Q b)) (check-sat)")).0,
        "unknown unsat"
    );
}

#[test]
fn recursive_definitions_are_unfolded() {
    let sum = "(define-fun-rec sum ((k Int)) Int (ite (<= k 0) 0 (+ k (sum (- k 1)))))";
    assert_eq!(run(&format!("{sum} (assert (distinct (sum 40) 820)) (check-sat)")).0, "unsat");
    let size = "(define-fun-rec size ((l Chain)) Int (match l ((end 0) ((link x r) (+ 1 (size r))))))";
    assert_eq!(run(&format!("{size} (assert (distinct (size (link i (link n end))) 2)) (check-sat)")).0, "unsat");
}

#[test]
fn the_instances_of_a_popped_axiom_are_gone() {
    let script = "(set-option :smt.mbqi false) (assert (not (P a))) (check-sat)
        (push) (assert (forall ((x U)) (P x))) (check-sat) (pop) (check-sat)
        (push) (assert (forall ((x U)) (Q x))) (check-sat) (assert (not (Q b))) (check-sat) (pop) (check-sat)";
    assert_eq!(run(script).0, "sat unsat sat unknown unsat sat");
}
