//! `check-sat-assuming`, and what can be asked after a check.

use super::*;

#[test]
fn assumptions_hold_for_one_check() {
    let script = "(assert (or p q)) (check-sat-assuming ((not p) (not q))) (check-sat-assuming ((not p)))
        (get-value (p q)) (check-sat-assuming ()) (check-sat-assuming ((= a b) (distinct (f a) (f b)))) (check-sat)";
    assert_eq!(responses(&[], script), "unsat\nsat\n((p false) (q true))\nsat\nunsat\nsat\n");
}

#[test]
fn values_are_of_any_term_as_it_was_written() {
    let script = "(declare-const m (Array Int Int)) (assert (= x (- 3))) (assert (= (select m x) 7)) (assert (= a b))
        (check-sat) (get-value (|x| ( +  x 1) (select m -3))) (get-value ((= (f a) (f b))))";
    assert_eq!(
        responses(&[], script),
        "sat\n((|x| (- 3)) ((+ x 1) (- 2)) ((select m -3) 7))\n(((= (f a) (f b)) true))\n"
    );
}

#[test]
fn a_model_defines_just_the_declared_names_in_scope() {
    let script = "(reset) (declare-const |n 1| Int) (push) (declare-const gone Int) (pop) (declare-const p Bool)
        (define-fun two () Int 2) (assert (! (and p (= |n 1| two)) :named both)) (check-sat) (get-model)";
    assert_eq!(responses(&[], script), "sat\n(\n  (define-fun |n 1| () Int 2)\n  (define-fun p () Bool true)\n)\n");
}

#[test]
fn a_model_satisfies_the_assertions_when_it_is_read_back() {
    let formula = "(and (distinct (h x) (h y) 4) (= (select m (h x)) y) (= l (insert x (tail l))))";
    let script = format!(
        "(reset) (declare-fun h (Int) Int) (declare-const x Int) (declare-const y Int) (declare-const l (List Int))
        (declare-const m (Array Int Int)) (assert {formula}) (check-sat) (get-model)"
    );
    let output = responses(&[], &script);
    let definitions = output.strip_prefix("sat\n(").unwrap().strip_suffix(")\n").unwrap();
    assert_eq!(responses(&[], &format!("(reset) {definitions} (assert (not {formula})) (check-sat)")), "unsat\n");
}

#[test]
fn an_assignment_has_each_named_formula() {
    let script = "(assert (! (and (not (! p :named |in p|)) (= (! x :named number) y)) :named all))
        (check-sat) (get-assignment)";
    assert_eq!(responses(&[], script), "sat\n((|in p| false) (all true))\n");
}

#[test]
fn a_model_outlives_queries_and_errors() {
    let script = "(assert (= x 5)) (check-sat) (get-explanation (x y)) (get-abduct h (= x y)) (assert nonsense) (pop)
        (get-value (nonsense)) (echo \"a\") (set-info :a b) (get-value (x))";
    assert!(stdout(&run(&[], script).code(1)).ends_with("\n((x 5))\n"));
}

#[test]
fn a_model_outlives_a_definition() {
    let script = "(assert (= x 5)) (check-sat) (define-fun twice ((n Int)) Int (+ n n)) (get-value ((twice x)))";
    assert_eq!(responses(&[], script), "sat\n(((twice x) 10))\n");
}

#[test]
fn a_core_is_minimal_and_has_only_names() {
    let script = "(assert (! r :named idle)) (assert (! (= a b) :named |a is b|)) (assert (= b c))
        (assert (! (or p q) :named spare)) (assert (! (distinct (f a) (f c)) :named apart)) (check-sat) (get-unsat-core)";
    assert_eq!(responses(&[], script), "unsat\n(|a is b| apart)\n");
    assert_eq!(responses(&[], "(assert (! p :named n)) (assert false) (check-sat) (get-unsat-core)"), "unsat\n()\n");
}

#[test]
fn cores_and_assumptions_are_kept_apart() {
    let script = "(assert (! (=> p q) :named rule)) (assert (! (= a b) :named idle))
        (check-sat-assuming (r |p| (not q) |p|)) (get-unsat-core) (get-unsat-assumptions)
        (assert false) (check-sat) (get-unsat-assumptions)";
    let output = responses(&[], script).replace("((not q) |p|)", "(|p| (not q))");
    assert_eq!(output, "unsat\n(rule)\n(|p| (not q))\nunsat\n()\n");
}

#[test]
fn a_query_in_the_wrong_mode_says_why() {
    let changed = "the assertion stack has changed since the last check";
    for query in ["(get-model)", "(get-value (p))", "(get-assignment)"] {
        for (before, obstacle) in [
            ("", "no `check-sat` has been run"),
            ("(check-sat) (reset) (declare-const p Bool)", "no `check-sat` has been run"),
            ("(check-sat-assuming (false))", "the last check answered `unsat`"),
            ("(check-sat) (assert p)", changed),
            ("(check-sat) (declare-const d U)", changed),
            ("(push) (check-sat) (pop)", changed),
        ] {
            assert_eq!(last_error(&[], &format!("{before} {query}")), format!("there is no model: {obstacle}"));
        }
    }
    for query in ["(get-unsat-core)", "(get-unsat-assumptions)"] {
        let error = |before| last_error(&[], &format!("{before} {query}"));
        assert_eq!(error("(check-sat)"), "there is no unsat core: the last check answered `sat`");
        assert_eq!(error("(assert false) (check-sat) (push)"), format!("there is no unsat core: {changed}"));
    }
}

#[test]
fn unknown_has_a_reason() {
    let ask = "(check-sat) (get-info :reason-unknown)";
    assert_eq!(responses(&[], &format!("(assert {OPAQUE}) {ask}")), "unknown\n(:reason-unknown incomplete)\n");
    assert_eq!(responses(&["--timeout", "0.1"], &format!("{ENDLESS} {ask}")), "unknown\n(:reason-unknown timeout)\n");
    assert_eq!(responses(&["--memory", "0"], &format!("{ENDLESS} {ask}")), "unknown\n(:reason-unknown memout)\n");
    assert_eq!(responses(&[], ask), "sat\n(:reason-unknown \"\")\n");
    let too_early = last_error(&[], "(get-info :reason-unknown)");
    assert_eq!(too_early, "there is no reason for `unknown`: no `check-sat` has been run");
}

#[test]
fn info_describes_whysat_and_the_stack() {
    let script = "(get-info :name) (get-info :version) (get-info :authors) (get-info :error-behavior)
        (push 3) (pop) (get-info :assertion-stack-levels) (get-info :colour)";
    let expected = format!(
        "(:name \"whysat\")\n(:version \"{}\")\n(:authors \"The whysat authors\")\n\
        (:error-behavior continued-execution)\n(:assertion-stack-levels 2)\nunsupported\n",
        env!("CARGO_PKG_VERSION")
    );
    assert_eq!(responses(&[], script), expected);
    let file = script_file("error-behavior.smt2", "(get-info :error-behavior)");
    assert_eq!(responses(&[&file], ""), "(:error-behavior immediate-exit)\n");
}

#[test]
fn statistics_are_of_the_last_check_and_have_no_times() {
    let output = responses(&["--engine", "search"], "(assert p) (check-sat) (get-info :all-statistics)");
    assert!(output.starts_with("sat\n(:assertions 1 :engine search") && !output.contains("-ms"), "{output}");
}

#[test]
fn options_are_read_back_until_a_reset() {
    let ask = "(get-option :produce-models) (get-option :random-seed) (get-option :diagnostic-output-channel)";
    let script = format!(
        "(set-option :produce-models true) (set-option :random-seed 7) (set-option :diagnostic-output-channel \"stdout\")
        {ask} (reset) {ask} (set-option :produce-proofs true) (get-option :produce-proofs) (get-option :smt.mbqi)"
    );
    assert_eq!(responses(&[], &script), "true\n7\n\"stdout\"\nfalse\n0\n\"stderr\"\nunsupported\nfalse\nunsupported\n");
}

#[test]
fn z3s_options_are_accepted_in_any_case_unless_they_name_a_file() {
    let script = "(set-option :AUTO_CONFIG false) (set-option :smt.RESTART_FACTOR |1.5|) (set-option :MODEL.V2 true)
        (get-option :auto-config) (set-option :trace true) (set-option :sat.drat.file a) (set-option :solver.smtlib2_log a)";
    assert_eq!(responses(&[], script), "false\nunsupported\nunsupported\nunsupported\n");
}

#[test]
fn assertions_are_listed_as_written() {
    let script = "(assert (let ((s (f a))) ; shared\n (= s s))) (push) (assert q) (pop) (assert (! p :named n)) (get-assertions)";
    assert_eq!(responses(&[], script), "(\n  (let ((s (f a))) (= s s))\n  (! p :named n)\n)\n");
}

#[test]
fn global_names_keep_their_meaning_after_a_pop() {
    let script = "(set-option :global-declarations true) (push) (assert (= x 1)) (check-sat) (pop)
        (push) (assert (! (= x 2) :named two)) (push) (assert (= y 3)) (pop 2)
        (check-sat-assuming (two)) (get-value (x))";
    assert_eq!(responses(&[], script), "sat\nsat\n((x 2))\n");
}

#[test]
fn unknown_leaves_a_candidate_model() {
    let script = "(declare-const s String) (assert (= x (str.len s) 3)) (check-sat) (get-value (x))";
    assert_eq!(responses(&[], script), "unknown\n((x 3))\n");
}
