//! Queries that the search engine can finish only by generalising, and the corners of its regions and symmetries.

mod instances;
mod numbers;
mod order;

use serde_json::{Value, json};
use std::time::Duration;
use whysat::{Engine, Format, Options};

/// The explanation. One that would take exponential time is `partial` instead.
fn explain(script: &str) -> Value {
    let (mut options, mut response) = (Options::default(), Vec::new());
    (options.engine, options.format, options.timeout) = (Engine::Search, Format::Json, Some(Duration::from_secs(60)));
    whysat::run(script.as_bytes(), &mut response, std::io::sink(), &options).unwrap();
    serde_json::from_slice(&response).unwrap()
}

#[track_caller]
fn basis(script: &str) -> Value {
    let explanation = explain(script);
    assert_eq!(explanation["status"], "complete", "{explanation}");
    explanation["hypotheses"].clone()
}

/// `template` for each of `count` numbers, with the number for `#` and the next one for `%`.
fn each(count: usize, template: &str) -> String {
    let instance = |k: usize| template.replace('#', &k.to_string()).replace('%', &(k + 1).to_string()) + " ";
    (0..count).map(instance).collect()
}

#[test]
fn a_limit_stops_the_search_among_a_billion_primes() {
    let declarations = each(30, "(declare-const p# Bool) (declare-const q# Bool)");
    let script = format!("{declarations} (assert (or {}))", each(30, "(and p# q#)"));
    let explanation = explain(&format!("{script} (get-explanation ({}) :limit 3)", each(30, "p# q#")));
    assert_eq!(explanation["reason"], "limit");
    let hypotheses = explanation["hypotheses"].as_array().unwrap();
    assert!(hypotheses.len() == 3 && hypotheses[0] != hypotheses[1] && hypotheses[1] != hypotheses[2]);
    for hypothesis in hypotheses.iter().map(|hypothesis| hypothesis.as_str().unwrap()) {
        let denies = |name: String| hypothesis.contains(&format!("(not {name})"));
        assert!((0..30).all(|k| denies(format!("p{k}")) != denies(format!("q{k}"))), "{hypothesis}");
    }
}

#[test]
fn primes_under_an_early_limit_respect_the_background() {
    let declarations = each(20, "(declare-const p# Bool) (declare-const q# Bool)");
    // The weakest way to deny `p and q` is now to deny `q`.
    let script =
        format!("{declarations} {} (assert (or {}))", each(20, "(assert (=> q# p#))"), each(20, "(and p# q#)"));
    let explanation =
        explain(&format!("{script} (get-explanation ({}) :negated-goal last :limit 1)", each(20, "p# q#")));
    assert_eq!(explanation["hypotheses"], json!([format!("(and {})", each(20, "(not q#)").trim_end())]));
}

#[test]
fn sixty_abducibles_share_five_values() {
    let script = format!(
        "(declare-datatype C ((r) (g) (b) (y) (w))) (declare-fun f (C) Int) {} (get-explanation ({}) :goal (= (f c3) (f c17)))",
        each(60, "(declare-const c# C)"),
        each(60, "c#"),
    );
    assert_eq!(basis(&script), json!(["(= c3 c17)"]));
}

#[test]
fn twenty_pointers_to_records_with_offsets() {
    let script = format!(
        "(declare-sort P 0) (declare-datatype Node ((node (count Int) (next P)))) (declare-const heap (Array P Node))
         (declare-fun old (P) Int) {} (get-explanation ({}) :goal (= (count (select heap p1)) (+ (old p2) 1)))",
        each(20, "(declare-const p# P) (assert (= (count (select heap p#)) (+ (old p#) 1)))"),
        each(20, "p#"),
    );
    assert_eq!(basis(&script), json!(["(= p1 p2)"]));
}

#[test]
fn twelve_exchanges_between_two_arrays() {
    let script = format!(
        "(declare-sort I 0) (declare-sort E 0) (declare-const a0 (Array I E)) (declare-const b0 (Array I E))
         (declare-const read I) (declare-const written I) {}
         (assert (= (store a12 written (select b12 read)) (store b12 read (select a12 read))))
         (get-explanation ({} read written) :goal (= a0 b0))",
        each(
            12,
            "(declare-const i# I) (define-const a% (Array I E) (store a# i# (select b# i#)))
             (define-const b% (Array I E) (store b# i# (select a# i#)))"
        ),
        each(12, "i#"),
    );
    assert_eq!(basis(&script), json!(["(= read written)"]));
}

#[test]
fn one_equality_replaces_the_disequalities_that_say_the_same() {
    let script = "(declare-datatype Key ((up) (down) (menu))) (declare-const key Key) (declare-const p Bool)
        (assert (or p (= key up) (= key down))) (get-explanation (key up down menu p))";
    assert_eq!(basis(script), json!(["(and (= key menu) (not p))"]));
}

#[test]
fn a_written_array_is_tied_to_the_array_below_it() {
    let script =
        "(declare-sort I 0) (declare-sort E 0) (declare-const m (Array I E)) (declare-const i I) (declare-const j I)
        (get-explanation (m (store m i (select m j)) i j))";
    assert_eq!(basis(script), json!([]));
    let contradicted = script
        .replace("(get-", "(declare-const n (Array I E)) (assert (or (= i j) (= (store m i (select m j)) n))) (get-");
    assert_eq!(basis(&contradicted), json!([]));
}

#[test]
fn arrays_indexed_by_arrays_may_differ_where_no_term_looks() {
    let script = "(declare-const i (Array Int Bool)) (declare-const a (Array (Array Int Bool) Int))
        (declare-const b (Array (Array Int Bool) Int)) (assert (distinct a b)) (get-explanation ((store b i 0) a b))";
    assert_eq!(basis(script), json!(["(= a b)"]));
}

#[test]
fn symmetry_does_not_move_one_spelling_of_a_constant_without_the_other() {
    let cases = each(6, "(= x c#)");
    let script = format!(
        "(declare-const p Bool) {} {} (assert (or p (distinct {}))) (get-explanation (c0 c1 c2 (+ c0 0) p))",
        each(6, "(declare-const c# Int) (declare-const x# Int)"),
        each(6, &format!("(assert (let ((x x#)) (or {cases})))")),
        each(6, "x#"),
    );
    let expected = ["c0 c1", "c0 c2", "c1 c2"].map(|pair| format!("(and (= {pair}) (not p))"));
    assert_eq!(basis(&script), json!(expected));
}
