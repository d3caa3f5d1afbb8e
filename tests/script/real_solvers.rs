//! `--solver` and `--verify` with Z3 and Yices.

use super::solvers::ORDER;
use super::*;
use serde_json::json;

const SOLVERS: [&str; 2] = ["z3", "yices"];

#[test]
#[ignore = "needs z3 and yices-smt2"]
fn a_solver_completes_arithmetic() {
    for solver in ["z3", "yices", "z3 -in"] {
        let script = format!("{ORDER} (get-abduct h (< x y)) (assert (< 3 x 5)) (check-sat) (get-value (x))");
        let expected = [
            json!({ "status": "complete", "implicates": ["(= x y)"], "hypotheses": ["(not (= x y))"], "because": [[1]] }),
            json!({ "response": "(define-fun h () Bool (not (= x y)))" }),
            json!({ "response": "sat" }),
            json!({ "response": "((x 4))" }),
        ];
        assert_eq!(json(&["--solver", solver, "--why", "--verify"], &script), expected, "{solver}");
    }
}

#[test]
#[ignore = "needs z3"]
fn verify_alone_uses_z3_and_changes_no_answer() {
    let script = "(get-explanation (a b) :goal (= (f a) (f b))) (assert (< x y)) (check-sat)";
    assert_eq!(responses(&["--verify"], script), responses(&[], script));
}

#[test]
#[ignore = "needs z3 and yices-smt2"]
fn a_dialogue_follows_the_stack_though_ids_are_reused() {
    let script = "(assert (< 0 x 3))
        (push) (declare-const k Int) (assert (< 1 k (+ x 1))) (check-sat) (get-value (k x))
        (push) (assert (< x 2)) (check-sat) (pop 2)
        (declare-const k (_ BitVec 2)) (assert (bvult #b10 k)) (check-sat-assuming ((< x 2))) (get-value (k x))
        (check-sat-assuming ((< x 1))) (check-sat)
        (reset-assertions) (declare-const k Real) (assert (< k 0.0 k)) (check-sat)";
    for solver in SOLVERS {
        let expected = "sat\n((k 2) (x 2))\nunsat\nsat\n((k #b11) (x 1))\nunsat\nsat\nunsat\n";
        assert_eq!(responses(&["--solver", solver], script), expected, "{solver}");
    }
}

#[test]
#[ignore = "needs z3 and yices-smt2"]
fn a_model_reads_back_and_satisfies_the_assertions() {
    let declarations = "(reset) (declare-const |a (b| (Array Int Int)) (declare-fun f0 (Int) Int)
        (declare-const x!0 Int) (declare-const |;\"| Real)";
    let formula = "(and (< 0 x!0 (select |a (b| x!0) (f0 x!0) (f0 0)) (< 0.25 |;\"| 0.5) ((_ divisible 7) x!0))";
    for solver in SOLVERS {
        let output =
            responses(&["--solver", solver], &format!("{declarations} (assert {formula}) (check-sat) (get-model)"));
        let model = output.strip_prefix("sat\n(").unwrap().strip_suffix(")\n").unwrap();
        assert!(!model.contains("(x!0 Int)"), "{model}");
        let check = format!("(reset) {model} (assert (not {formula})) (check-sat)");
        assert_eq!(responses(&["--solver", "z3"], &check), "unsat\n", "{solver}: {model}");
    }
}

#[test]
#[ignore = "needs z3 and yices-smt2"]
fn a_value_is_a_value_or_an_error() {
    let script = "(declare-const l (List Int)) (assert (< 3 x 5)) (check-sat)
        (get-value ((exists ((i Int)) (< i x))))
        (get-value ((insert x l)))
        (get-value (l x (forall ((t Bool)) (or t (< x 5)))))";
    for solver in SOLVERS {
        let objects = objects(&stdout(&run(&["--solver", solver, "--format", "json"], script).code(1)));
        assert!(objects[1]["error"].as_str().unwrap().contains("has a quantifier"), "{solver}: {objects:?}");
        assert!(objects[2]["error"].as_str().unwrap().contains("no value for"), "{solver}: {objects:?}");
        let values = "((l (as nil (List Int))) (x 4) ((forall ((t Bool)) (or t (< x 5))) true))";
        assert_eq!(objects[3]["response"], values, "{solver}");
    }
}

#[test]
#[ignore = "needs z3"]
fn z3_takes_datatypes_quantifiers_and_constant_arrays() {
    let script = "(declare-const l (List Int)) (assert (= l (insert x nil))) (assert (< 3 (head l) 5)) (check-sat)
        (get-value (l (select ((as const (Array Int Int)) x) 0)))
        (assert (! (forall ((i Int)) (=> (< i x) (< i y))) :named bound)) (check-sat-assuming ((< y 4)))
        (get-unsat-core)";
    let values = "((l (insert 4 (as nil (List Int)))) ((select ((as const (Array Int Int)) x) 0) 4))";
    assert_eq!(responses(&["--solver", "z3"], script), format!("sat\n{values}\nunsat\n(bound)\n"));
}

#[test]
#[ignore = "needs z3 and yices-smt2"]
fn cores_are_minimal() {
    let script = "(assert (! (< x y) :named |x y|)) (assert (! (< 0 x) :named idle)) (assert (! (< y z) :named yz))
        (check-sat-assuming (p (< z x) (< 5 y))) (get-unsat-core) (get-unsat-assumptions)";
    for solver in SOLVERS {
        assert_eq!(responses(&["--solver", solver], script), "unsat\n(|x y| yz)\n((< z x))\n", "{solver}");
    }
}

/// Fourteen terms have 190 million partitions, so this ends only if models are generalised.
#[test]
#[ignore = "needs z3 and yices-smt2"]
fn many_abducibles_beside_arithmetic() {
    let names = Vec::from_iter((0..14).map(|k| format!("u{k}")));
    let declarations: String = names.iter().map(|name| format!("(declare-const {name} U)")).collect();
    let script = format!(
        "{declarations} (declare-fun size (U) Int) (assert (< (size u3) x (size u9)))
        (get-explanation ({}) :goal (< (size u5) x))",
        names.join(" ")
    );
    for solver in SOLVERS {
        let answer = json(&["--solver", solver, "--verify"], &script).remove(0);
        assert_eq!((&answer["status"], &answer["hypotheses"]), (&json!("complete"), &json!(["(= u3 u5)"])), "{solver}");
    }
}
