//! Statuses, attributes and the edges of the theories, through the command line.

use assert_cmd::Command;
use std::process::Output;
use std::time::Duration;

const DECLARATIONS: &str = "(declare-sort U 0) (declare-fun f (U) U) (declare-fun g (U) U)
    (declare-const a U) (declare-const b U) (declare-const c U)
    (declare-const x Int) (declare-const y Int) (declare-const z Int) (declare-fun h (Int) Int)";

/// Overlaps with itself for ever: `f(g(g(f(u))))`, `f(g(g(g(f(u)))))` and so on.
const ENDLESS: &str = "(assert (forall ((u U)) (= (f (g (f u))) (g (f u)))))";

const THREE_WAYS: &str = "(assert (distinct (f a) (f b) (f c)))";

fn run(flags: &[&str], script: &str) -> Output {
    let mut whysat = Command::new(env!("CARGO_BIN_EXE_whysat"));
    whysat.args(["--engine", "saturation"]).args(flags).timeout(Duration::from_secs(120));
    whysat.write_stdin(format!("{DECLARATIONS} {script}")).assert().success().get_output().clone()
}

fn responses(flags: &[&str], script: &str) -> String {
    String::from_utf8(run(flags, script).stdout).unwrap()
}

/// Compares the status and the hypotheses of the only response.
#[track_caller]
fn assert_explains(script: &str, status: &str, hypotheses: &[&str]) {
    let response = Vec::from_iter(responses(&[], script).split_whitespace()).join(" ");
    let (start, rest) = response.split_once(" :implicates ").expect(&response);
    assert_eq!(start, format!("(explanation :status {status}"));
    let entries: String = hypotheses.iter().map(|hypothesis| format!(" {hypothesis}")).collect();
    assert_eq!(rest.split_once(" :hypotheses ").unwrap().1, format!("({entries}))"));
}

#[test]
fn a_timeout_keeps_what_was_found() {
    let script = format!("{ENDLESS} (assert (not (= (g a) (g b)))) (get-explanation (a b c) :timeout 1000)");
    assert_explains(&script, "partial :reason timeout", &["(= a b)"]);
}

#[test]
fn a_timeout_leaves_check_sat_unknown_and_the_script_running() {
    let script = format!("(push) {ENDLESS} (check-sat) (pop) (check-sat)");
    assert_eq!(responses(&["--timeout", "0.5"], &script), "unknown\nsat\n");
}

#[test]
fn an_order_on_the_integers_is_uninterpreted() {
    let assertions = "(assert (< x y)) (assert (not (< x z)))";
    let script = format!("{assertions} (get-explanation (x y z))");
    assert_explains(&script, "partial :reason incomplete-theory", &["(= y z)"]);
    assert_eq!(responses(&[], &format!("{assertions} (check-sat) (assert (= y z)) (check-sat)")), "unknown\nunsat\n");
}

#[test]
fn a_quantified_integer_is_never_complete() {
    let script = "(assert (forall ((n Int)) (= (h n) x))) (assert (not (= (h y) z))) (get-explanation (x z))";
    assert_explains(script, "partial :reason incomplete-theory", &["(= x z)"]);
}

#[test]
fn a_variable_eligible_axiom_is_never_complete() {
    let script = "(assert (forall ((u U) (v U)) (or (= u a) (= u b) (= u v)))) (get-explanation (a b c))";
    assert!(responses(&[], script).contains(":status partial\n  :reason incomplete-theory"));
}

#[test]
fn unsat_says_whether_the_assumptions_are_to_blame() {
    assert_explains("(assert (= a b)) (get-explanation (a b) :goal (= (f a) (f b)))", "unsat", &["true"]);
    let clash = "(assert (= a b)) (assert (not (= (f a) (f b))))";
    let script = format!("{clash} (get-explanation (a c) :goal (= a c))");
    assert_explains(&script, "unsat :reason inconsistent-assumptions", &["true"]);
    assert_explains(&format!("{clash} (get-explanation (a c))"), "unsat", &["true"]);
}

#[test]
fn empty_lists_say_that_no_hypothesis_helps() {
    assert_explains("(assert (not (= (f a) (g b)))) (get-explanation (a b c))", "complete", &[]);
}

#[test]
fn a_limit_is_the_reason_only_if_it_cuts_the_list() {
    let script = |limit| format!("{THREE_WAYS} (get-explanation (a b c) :limit {limit})");
    assert_explains(&script(0), "partial :reason limit", &[]);
    assert_explains(&script(2), "partial :reason limit", &["(= a b)", "(= a c)"]);
    assert_explains(&script(3), "complete", &["(= a b)", "(= a c)", "(= b c)"]);
}

#[test]
fn quantifiers_over_finite_sorts_are_expanded() {
    let script = "(declare-datatype Side ((left) (right))) (declare-fun owner (Side Bool) U) (declare-const s Side)
        (assert (forall ((side Side) (p Bool)) (= (owner side p) a)))
        (assert (not (= (owner s (= x y)) b)))
        (get-explanation (a b))";
    assert_explains(script, "complete", &["(= a b)"]);
}

#[test]
fn huge_offsets_are_exact() {
    let (up, down) = (format!("1{}", "0".repeat(30)), "9".repeat(30));
    let script = format!("(assert (= y (+ x {up}))) (assert (not (= z (- y {down})))) (get-explanation (z x (+ x 1)))");
    assert_explains(&script, "complete", &["(= z (+ x 1))"]);
}

#[test]
fn a_constant_array_holds_its_value_wherever_it_is_not_written() {
    let zeros = "((as const (Array Int Int)) 0)";
    let read = format!("(assert (not (= (select (store {zeros} x 7) y) 0))) (get-explanation (x y))");
    assert_explains(&read, "complete", &["(not (= x y))"]);
    let comparison = format!("(assert (not (= (store {zeros} x y) {zeros}))) (get-explanation (x y 0))");
    assert_explains(&comparison, "complete", &["(= y 0)"]);
}

#[test]
fn statistics_go_to_stderr_and_change_no_response() {
    let script = format!("{THREE_WAYS} (get-explanation (a b c))");
    let (plain, counted) = (run(&[], &script), run(&["--stats"], &script));
    assert_eq!((plain.stdout, plain.stderr), (counted.stdout, Vec::new()));
    let statistics = String::from_utf8(counted.stderr).unwrap();
    let value = |name: &str| statistics.lines().find_map(|line| line.strip_prefix(name)?.strip_prefix(": "));
    assert_eq!([value("engine"), value("a-clauses"), value("passive")], [Some("saturation"), Some("3"), Some("0")]);
    assert!(value("saturation-ms").unwrap().parse::<f64>().is_ok());
}

#[test]
fn two_runs_print_the_same_bytes() {
    let script = "(declare-const m (Array Int U))
        (assert (not (= (store (store m x a) (+ y 1) (f b)) (store (store m z (f c)) x a))))
        (get-explanation (x (+ y 1) z a b c (f b)) :all true)";
    let first = responses(&["--emit", "derivation"], script);
    assert!(first.contains(":status complete") && first.contains("(and "), "{first}");
    assert_eq!(first, responses(&["--emit", "derivation"], script));
}
