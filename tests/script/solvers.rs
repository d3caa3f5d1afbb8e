//! `--solver` and `--verify`, as the command line presents them.

use super::*;
use serde_json::json;

const ORDER: &str = "(assert (<= x y)) (get-explanation (x y z) :goal (< x y))";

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
    let always_sat = "while read -r line; do case $line in *check-sat*) echo sat;; *echo*) echo \"${line#*echo }\" | tr -d ')';; esac; done";
    let solver = format!("sh '{}'", script_file("always-sat.sh", always_sat));
    let run =
        run(&["--verify", "--solver", &solver, "--format", "json"], "(get-explanation (p) :goal p) (pop)").code(3);
    let objects = objects(&stdout(&run.stderr("")));
    assert_eq!(objects[0]["hypotheses"], json!(["p"]));
    assert!(objects[1]["error"].as_str().unwrap().contains(": --verify disagrees: "), "{objects:?}");
}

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
