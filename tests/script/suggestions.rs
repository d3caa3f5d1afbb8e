//! `get-suggestions` and `--suggest`: the response, the attributes and the promises.

use super::*;
use serde_json::json;

/// `y` is `x + 1`, and lacks an upper bound.
const STEP: &str = "(assert (! (<= 0 x) :named low)) (assert (! (= y (+ x 1)) :named step))
    (assert (! (not (and (<= 0 y) (<= y z))) :named goal))";

#[track_caller]
pub fn advice(flags: &[&str], script: &str) -> Value {
    json(flags, script).pop().unwrap()
}

pub fn hypotheses(advice: &Value) -> Vec<&str> {
    advice["hypotheses"].as_array().unwrap().iter().map(|hypothesis| hypothesis.as_str().unwrap()).collect()
}

#[test]
fn each_format_says_what_is_unproved_and_then_what_to_assume() {
    let script = format!("{STEP} (get-suggestions :limit 1)");
    let smt2 = "(suggestions\n  :status found\n  :unproved (\n    (<= y z))\n  :hypotheses (\n    (< x z)))\n";
    assert_eq!(responses(&[], &script), smt2);
    assert_eq!(advice(&[], &script), json!({ "status": "found", "unproved": ["(<= y z)"], "hypotheses": ["(< x z)"] }));
    let text = "Not proved:\n  y ≤ z\nAssuming this closes the proof:\n  1. x < z\n";
    assert_eq!(responses(&["--format", "text"], &script), text);
}

#[test]
fn the_flag_follows_each_check_that_is_not_unsat() {
    let output = json(&["--suggest"], &format!("{STEP} (check-sat) (assert (< x z)) (check-sat)"));
    assert_eq!(output.len(), 3);
    assert_eq!(
        [&output[0]["response"], &output[1]["hypotheses"][0], &output[2]["response"]],
        ["sat", "(< x z)", "unsat"]
    );
}

#[test]
fn a_proof_that_works_needs_nothing_and_a_hopeless_one_gets_nothing() {
    let proved = advice(&[], "(assert (< x y)) (get-suggestions :goal (<= x y))");
    assert_eq!(proved, json!({ "status": "unsat", "unproved": [], "hypotheses": [] }));
    let hopeless = advice(&[], "(assert (< x y)) (get-suggestions :goal (> x y))");
    assert_eq!(hopeless, json!({ "status": "none", "unproved": ["(> x y)"], "hypotheses": [] }));
}

#[test]
fn the_goal_is_the_last_assertion_unless_another_is_named() {
    let script = format!("{STEP} (assert p) (get-suggestions :negated-goal goal)");
    assert_eq!(hypotheses(&advice(&[], &script))[0], "(< x z)");
    assert_eq!(hypotheses(&advice(&[], &format!("{STEP} (assert p) (get-suggestions)")))[0], "(not p)");
}

#[test]
fn over_keeps_the_constants_inside_its_terms() {
    assert_eq!(hypotheses(&advice(&[], &format!("{STEP} (get-suggestions :over (y z))"))), ["(<= y z)"]);
    let script = "(assert (= b (f a))) (get-suggestions :goal (= b c) :over ((f a) c))";
    assert_eq!(hypotheses(&advice(&[], script)), ["(= (f a) c)"]);
}

#[test]
fn why_names_the_assertions_that_the_proof_then_needs() {
    assert_eq!(
        advice(&[], &format!("{STEP} (get-suggestions :limit 1 :why true)"))["because"],
        json!([["low", "step", "goal"]])
    );
}

#[test]
fn an_antecedent_is_never_denied() {
    let answer = advice(&[], "(get-suggestions :goal (let ((rest (=> q (<= 1 x)))) (=> (<= 0 x) rest)))");
    assert_eq!(answer["unproved"], json!(["(<= 1 x)"]));
    assert_eq!(hypotheses(&answer), ["(< 0 x)"]);
}

#[test]
fn a_quantified_goal_is_opened_but_a_hiding_variable_is_not_mentioned() {
    let open = advice(&[], "(get-suggestions :goal (=> p (forall ((k Int) (idle Int)) (=> (< 0 k) (< k z)))))");
    assert_eq!((&open["variables"], hypotheses(&open)[0]), (&json!([["k", "Int"]]), "(< k z)"));
    let hiding = advice(&[], "(get-suggestions :goal (forall ((x Int)) (=> (< x y) (< x z))))");
    assert_eq!((hiding.get("variables"), hypotheses(&hiding)[0]), (None, "(<= y z)"));
}

#[test]
fn a_variable_that_is_bound_twice_or_hides_an_operator_gets_no_constant() {
    let definition = "(define-fun at ((k Int) (holds Bool)) Bool (forall ((v Int)) (=> (= v k) holds)))";
    assert_eq!(advice(&[], &format!("{definition} (get-suggestions :goal (at 1 (at 2 p)))"))["status"], "found");
    assert_eq!(advice(&[], "(get-suggestions :goal (forall ((and Int)) (< x and)))")["status"], "none");
}

#[test]
fn several_unproved_conjuncts_get_one_hypothesis() {
    let answer = advice(&[], "(assert (= z (+ x 2))) (get-suggestions :goal (and (<= 2 z) (= x x) (distinct a b)))");
    assert_eq!(answer["unproved"], json!(["(<= 2 z)", "(distinct a b)"]));
    assert_eq!(hypotheses(&answer)[0], "(and (<= 0 x) (not (= a b)))");
}

#[test]
fn at_most_ten_conjuncts_are_listed_and_all_are_closed() {
    let goal = format!("(and {})", String::from_iter((0..100).rev().map(|bound| format!("(< {bound} x)"))));
    let answer = advice(&[], &format!("(get-suggestions :goal {goal})"));
    assert_eq!(answer["unproved"].as_array().unwrap().len(), 10);
    assert_eq!(hypotheses(&answer)[0], "(<= 100 x)");
}

#[test]
fn time_that_runs_out_is_a_reason() {
    let answer = advice(&["--timeout", "0.000001"], "(get-suggestions :goal p)");
    assert_eq!(answer["reason"], "timeout", "{answer}");
    assert_ne!(answer["status"], "unsat");
}

#[test]
fn a_wrong_attribute_is_named() {
    assert!(last_error(&[], "(get-suggestions :goal p :all true)").contains(":all"));
    assert_eq!(last_error(&[], "(get-suggestions)"), "there is no assertion to be the negated goal");
}

/// Assumptions and goals, in each theory.
const CONDITIONS: [(&str, &str); 6] = [
    ("(assert (= z (- x y))) (assert (< y 10))", "(and (<= 0 z) (distinct z 3))"),
    ("(declare-const m (Array Int Int))", "(= (select (store (store m x 1) y 2) x) 1)"),
    ("(declare-const u Real) (declare-const v Real) (assert (= v (* 0.5 u)))", "(< v u)"),
    ("(declare-const w (_ BitVec 8)) (declare-const v (_ BitVec 8))", "(bvule (bvsub w v) w)"),
    ("(declare-const l (List Int)) (assert (=> p (= l nil)))", "(=> q (is-insert l))"),
    ("(assert (forall ((u U)) (=> (not (= u a)) (= (g (f u)) u))))", "(= (g (f b)) b)"),
];

/// `judge` has the flags of the solver that checks the answers.
fn assert_promises(flags: &[&str], judge: &[&str]) {
    for (assumptions, goal) in CONDITIONS {
        let script = format!("{assumptions} (get-suggestions :goal {goal})");
        let answer = advice(flags, &script);
        assert_eq!((&answer["status"], &answer), (&json!("found"), &advice(flags, &script)), "{goal}");
        let is_refuted = |formulas: String| {
            let check = format!("(set-option :smt.mbqi false) {assumptions} (check-sat-assuming ({formulas}))");
            responses(judge, &check) == "unsat\n"
        };
        let all = hypotheses(&answer);
        for (position, hypothesis) in all.iter().enumerate() {
            assert!(is_refuted(format!("{hypothesis} (not {goal})")), "{hypothesis} leaves {goal} open");
            assert!(!is_refuted(hypothesis.to_string()), "{hypothesis} is vacuous");
            assert!(all[..position].iter().all(|other| !is_refuted(format!("(xor {hypothesis} {other})"))), "{answer}");
        }
    }
}

#[test]
fn each_hypothesis_closes_the_proof_is_possible_and_is_new() {
    assert_promises(&[], &[]);
}

#[test]
#[ignore = "needs z3"]
fn z3_confirms_the_promises_and_keeps_them_itself() {
    assert_promises(&["--verify"], &["--solver", "z3"]);
    assert_promises(&["--solver", "z3", "--why"], &[]);
}
