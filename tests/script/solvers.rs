//! `--solver` and `--verify`, as the command line presents them.

use super::*;
use serde_json::json;

pub const ORDER: &str = "(assert (<= x y)) (get-explanation (x y z) :goal (< x y))";

/// A solver that treats each line by these arms of a shell's `case`.
pub fn mock(name: &str, arms: &str) -> String {
    format!("sh '{}'", script_file(name, &format!("while read -r line; do case $line in {arms} esac; done")))
}

#[test]
fn a_solver_that_is_no_command_is_a_wrong_call() {
    run(&["--solver", "z3 'unclosed"], "").code(2).stdout("");
}

#[test]
fn a_solver_is_started_only_when_it_is_needed() {
    let flags = ["--solver", "no-such-solver"];
    assert_eq!(responses(&flags, "(assert p) (check-sat)"), "sat\n");
    assert!(last_error(&flags, ORDER).contains("no-such-solver"));
    let after_failure = last_error(&flags, "(check-sat) (check-sat-assuming ((< x y))) (get-model)");
    assert_eq!(after_failure, "there is no model: the last check failed");
}

#[test]
fn a_disagreement_follows_the_answer_and_exits_with_3() {
    let solver = mock("always-sat.sh", "*check-sat*) echo sat;;");
    let run =
        run(&["--verify", "--solver", &solver, "--format", "json"], "(get-explanation (p) :goal p) (pop)").code(3);
    let objects = objects(&stdout(&run.stderr("")));
    assert_eq!(objects[0]["hypotheses"], json!(["p"]));
    assert!(objects[1]["error"].as_str().unwrap().contains(": --verify disagrees: "), "{objects:?}");
}

#[test]
fn verify_checks_that_the_assumptions_are_inconsistent() {
    let solver = mock("doubts.sh", "*check-sat*) echo ${verdict:-sat}; verdict=unsat;;");
    let run = run(&["--verify", "--solver", &solver], "(assert false) (get-explanation (p) :goal p)").code(3);
    assert!(stdout(&run).contains("finds that the assumptions are consistent"));
}

#[test]
fn a_refused_query_leaves_the_model() {
    let solver = mock(
        "refuses.sh",
        r#"*check-sat*) echo sat;; *get-model*) echo '(error "no")';; *get-value*) echo '((x 7))';; *echo*) echo ready;;"#,
    );
    let run = run(&["--solver", &solver], "(assert (< x y)) (check-sat) (get-model) (get-value (x))").code(1);
    assert!(stdout(&run).ends_with("answered `(error \"\"no\"\")`\")\n((x 7))\n"), "{}", stdout(&run));
}

#[test]
fn a_solvers_own_names_avoid_the_users() {
    let solver = mock("invents.sh", "*check-sat*) echo sat;; *get-value*) echo '((a U!0))';;");
    let script = "(declare-const U!0 U) (declare-const U!0_ U) (assert (< x y)) (check-sat) (get-value (a))";
    assert_eq!(responses(&["--solver", &solver], script), "sat\n((a U!0__))\n");
}

#[test]
fn a_term_that_the_solver_leaves_unevaluated_does_not_stop_an_explanation() {
    // Each term gets the value `other`. There is one operation, with two arguments.
    let solver = mock("vague.sh", "*check-sat*) echo sat;; *get-value*) echo '((t other) (t other) (t other))';;");
    let answer = json(&["--solver", &solver], "(assert (< x y)) (get-explanation (a b c p q))").remove(0);
    assert_eq!(answer, json!({ "status": "complete", "implicates": [], "hypotheses": [] }));
}
