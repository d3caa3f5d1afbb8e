//! `(set-info :explain ...)`, `--explain` and `--explain-auto`.

use super::*;

const APART: &str = "(assert (distinct (f a) (f b)))";

/// Each plain response, the cause of each error, and the hypotheses of each explanation.
fn summary(flags: &[&str], script: &str) -> String {
    let brief = |object: &Value| match (object["response"].as_str(), object["error"].as_str()) {
        (Some(response), _) => response.to_owned(),
        (_, Some(error)) => error.split_once(": ").unwrap().1.to_owned(),
        _ => object["hypotheses"].to_string().replace('"', ""),
    };
    let output = stdout(&run(&[&["--format", "json"], flags].concat(), script));
    objects(&output).iter().map(brief).collect::<Vec<_>>().join("; ")
}

#[test]
fn each_check_that_is_not_unsat_is_explained() {
    let script = format!(
        "{APART} (check-sat) (set-info :explain \"(a b)\") (check-sat)
        (push) (assert (= a b)) (check-sat) (pop) (assert {OPAQUE}) (check-sat)"
    );
    assert_eq!(summary(&[], &script), "sat; sat; [(= a b)]; unsat; unknown; [(= a b)]");
}

#[test]
fn the_string_is_read_at_each_check() {
    let script = "(set-info :explain \"(|d\"\"| a) :goal (= (f a) (f |d\"\"|))\") (check-sat) (declare-const |d\"| U) (check-sat)";
    assert_eq!(summary(&[], script), "sat; in :explain: unknown constant `d\"`; sat; [(= |d\\| a)]");
}

#[test]
fn an_empty_string_or_a_reset_ends_it() {
    let script = "(set-info :explain \"auto\") (check-sat) (set-info :explain \"\") (check-sat)
        (set-info :explain \"auto\") (reset) (check-sat)";
    assert_eq!(summary(&[], script), "sat; []; sat; sat");
}

#[test]
fn assumptions_count_as_assertions() {
    let script =
        "(set-info :explain \"(a b)\") (assert (=> p (distinct (f a) (f b)))) (check-sat-assuming (p)) (check-sat)";
    assert_eq!(summary(&[], script), "sat; [(= a b)]; sat; []");
}

#[test]
fn the_model_is_there_after_the_explanation() {
    let script = format!("{APART} (assert (= x 3)) (check-sat) (get-value (x))");
    assert_eq!(summary(&["--explain", "a b"], &script), "sat; [(= a b)]; ((x 3))");
}

#[test]
fn the_flag_takes_bare_terms_or_the_commands_arguments() {
    let script = format!("{APART} (assert (not (= (f a) c))) (check-sat)");
    for value in ["a b", "(a b)", "a b (f a) c :limit 1", "(a b (f a) c) :limit 1 ; one", "auto"] {
        assert_eq!(summary(&["--explain", value], &script), "sat; [(= a b)]", "{value}");
    }
    assert_eq!(summary(&["--explain", "(= (f a) c)"], &script), "sat; [(= (f a) c)]");
    assert_eq!(summary(&["--explain-auto"], &script), "sat; [(= a b)]");
}

#[test]
fn a_faulty_flag_is_blamed_and_stops_no_file() {
    let file = script_file("two-checks.smt2", &format!("{DECLARATIONS} (check-sat) (echo \"on\")"));
    for (value, cause) in [
        ("a d", "unknown constant `d`"),
        ("(f d)", "unknown constant `d`"),
        ("a) (b", "this closing parenthesis has no opening one"),
        ("(f a", "this parenthesis is never closed"),
    ] {
        assert_eq!(summary(&["--explain", value, &file], ""), format!("sat; in --explain: {cause}; \"on\""));
    }
}

#[test]
fn the_flag_overrides_the_script() {
    let script = format!("(set-info :explain \"(c)\") {APART} (check-sat)");
    assert_eq!(summary(&["--explain", "a b"], &script), "sat; [(= a b)]");
    assert_eq!(summary(&["--explain-auto"], &script), "sat; [(= a b)]");
}

#[test]
fn a_script_with_no_check_is_explained_at_its_end() {
    let explain = |script: String| summary(&["--explain-auto"], &script);
    assert_eq!(explain(APART.into()), "[(= a b)]");
    assert_eq!(explain(format!("{APART} (exit) (assert false)")), "[(= a b)]");
    assert_eq!(explain("(assert false) (check-sat) (reset)".into()), "unsat");
    let file = script_file("cut-short.smt2", "(assert nonsense)");
    assert_eq!(summary(&["--explain-auto", &file], ""), "unknown constant `nonsense`");
}

#[test]
fn a_check_that_runs_out_of_time_leaves_time_to_read_the_request() {
    let body = format!("{}u{}", "(g ".repeat(200), ")".repeat(200));
    let script = format!("(define-fun h ((u U)) U {body}) {ENDLESS} (check-sat)");
    let responses = json(&["--timeout", "0.5", "--explain", "(h a) b"], &script);
    assert_eq!(responses[0]["response"], "unknown");
    assert_eq!(responses[1]["status"], "partial");
}

#[test]
fn suggest_says_so_if_a_script_has_no_goal() {
    assert_eq!(last_error(&["--suggest"], ""), "there is no assertion to be the negated goal");
}
