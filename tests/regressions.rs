//! Awkward scripts: exponential terms, wide clauses, and the corners of the theories.

use std::ops::Range;
use std::sync::mpsc;
use std::time::Duration;
use whysat::{Engine, Options};

const SYMBOLS: &str = "(declare-sort U 0) (declare-const a U) (declare-fun f (U) U) (declare-fun g (U U) U)
    (declare-fun P (U) Bool)";

/// On one line. Fails, rather than waits, if they do not come.
fn responses(commands: &str, engine: Engine, timeout: Option<Duration>) -> String {
    let script = format!("{SYMBOLS} {commands}");
    let (sender, receiver) = mpsc::channel();
    std::thread::spawn(move || {
        let (mut options, mut responses) = (Options::default(), Vec::new());
        (options.engine, options.timeout) = (engine, timeout);
        whysat::run(script.as_bytes(), &mut responses, std::io::sink(), &options).unwrap();
        sender.send(String::from_utf8(responses).unwrap())
    });
    Vec::from_iter(receiver.recv_timeout(Duration::from_secs(120)).expect("a response").split_whitespace()).join(" ")
}

fn verdict(commands: &str, timeout: Option<Duration>) -> String {
    responses(&format!("{commands} (check-sat)"), Engine::Auto, timeout)
}

fn saturated(commands: &str) -> String {
    responses(commands, Engine::Saturation, None)
}

/// The end of a response whose only hypothesis is `literal`.
fn only(literal: &str) -> String {
    format!(":hypotheses ( {literal}))")
}

fn each(range: Range<usize>, text: impl Fn(usize) -> String) -> String {
    range.map(text).collect::<Vec<_>>().join(" ")
}

fn forall(count: usize, body: &str) -> String {
    format!("(assert (forall ({}) {body}))", each(0..count, |k| format!("(x{k} U)")))
}

/// Unsatisfiable, by a unifier that binds the last variable to a term of 2^`links` leaves.
fn doubling_unifier(links: usize, backwards: bool) -> String {
    let link = |k| if backwards { links - 1 - k } else { k };
    let wholes = each(0..links, |k| format!("x{}", link(k) + 1));
    let halves = each(0..links, |k| format!("(g x{0} x{0})", link(k)));
    let fact = forall(links + 1, &format!("(Q {wholes} {halves})"));
    let denial = forall(links + 1, &format!("(or (P x{links}) (not (Q {wholes} {wholes})))"));
    format!("(declare-fun Q ({}) Bool) {fact} {denial} {}", "U ".repeat(2 * links), forall(1, "(not (P x0))"))
}

#[test]
fn an_exponential_unifier_is_set_aside() {
    for backwards in [false, true] {
        assert_eq!(verdict(&doubling_unifier(5, backwards), None), "unsat");
        assert_ne!(verdict(&doubling_unifier(60, backwards), None), "sat");
    }
}

#[test]
fn a_chain_of_variable_definitions_is_not_expanded_without_bound() {
    let chain = |links, value: fn(usize) -> String| {
        let definitions = each(0..links, |k| format!("(not (= x{} {}))", k + 1, value(k)));
        format!("{} (assert (not (P a)))", forall(links + 1, &format!("(or (P x{links}) {definitions})")))
    };
    let doubled = |k| format!("(g x{k} x{k})");
    let deepened = |k| format!("{}x{k}{}", "(f ".repeat(100), ")".repeat(100));
    assert_eq!(verdict(&chain(5, doubled), None), "sat");
    assert_eq!(verdict(&chain(60, doubled), None), "unknown");
    assert_eq!(verdict(&chain(300, deepened), None), "unknown");
}

#[test]
fn a_wide_record_is_not_set_aside() {
    let fields = each(0..1200, |k| format!("(field{k} U)"));
    let record = format!("(declare-datatype R ((record {fields}))) (declare-const r R)");
    assert_eq!(verdict(&format!("{record} (assert (= r (record {})))", "a ".repeat(1200)), None), "sat");
}

#[test]
fn nested_quantifiers_keep_the_timeout() {
    let nest = format!("(assert {} (P x0){})", each(0..50_000, |k| format!("(forall ((x{k} U))")), ")".repeat(50_000));
    assert_ne!(verdict(&nest, Some(Duration::from_millis(500))), "unsat");
}

#[test]
fn a_long_clause_of_disequations_is_answered() {
    let constants = each(0..60_000, |k| format!("(declare-const c{k} U)"));
    let clause = each(0..60_000, |k| format!("(not (= c{k} a))"));
    assert_eq!(verdict(&format!("{constants} (assert (or {clause}))"), None), "sat");
}

#[test]
fn a_variable_eligible_clause_keeps_its_instances() {
    let one_value = format!("(declare-const b U) {}", forall(2, "(= x0 x1)"));
    assert!(saturated(&format!("{one_value} (get-explanation (a b))")).ends_with(&only("(not (= a b))")));
    assert_eq!(saturated(&format!("{one_value} (assert (P (f a))) (assert (not (P b))) (check-sat)")), "unsat");
}

#[test]
fn writes_may_cover_a_constant_array_over_a_finite_sort() {
    for (index, first) in [("Bool", "true"), ("Two", "one")] {
        let filled = |value| format!("((as const (Array {index} Int)) {value})");
        let script = format!(
            "(declare-datatype Two ((one) (two))) (declare-const i {index}) (declare-const j {index})
            (assert (= (store (store {} i 1) j 1) {})) (assert (= i {first}))
            (check-sat) (assert (= i j)) (check-sat)",
            filled(0),
            filled(1),
        );
        assert_eq!(saturated(&script), "sat unsat");
    }
}

#[test]
fn a_constant_array_that_bounds_its_index_sort_is_named() {
    let script = "(declare-sort U 0) (declare-const a U)
        (assert (= (store ((as const (Array U Int)) 0) a 1) ((as const (Array U Int)) 1))) (check-sat)";
    let (mut options, mut responses, mut notices) = (Options::default(), Vec::new(), Vec::new());
    (options.engine, options.notices) = (Engine::Saturation, true);
    whysat::run(script.as_bytes(), &mut responses, &mut notices, &options).unwrap();
    assert_eq!(responses, b"unknown\n");
    assert!(String::from_utf8(notices).unwrap().contains("constant arrays of the sort `(Array U Int)`"));
}

#[test]
fn a_wide_distinct_means_what_a_narrow_one_does() {
    for count in [3, 201] {
        let constants = each(0..count, |k| format!("(declare-const c{k} U)"));
        let distinct = format!("(distinct a {})", each(0..count, |k| format!("c{k}")));
        let numerals = each(0..count, |k| k.to_string());
        let script = format!(
            "{constants} (declare-const x Int)
            (push) (assert (=> (P a) {distinct})) (assert (= (f a) c1)) (assert (= (f a) c2)) (check-sat)
            (assert (P a)) (check-sat) (pop)
            (assert (not (distinct x {numerals}))) (check-sat) (assert (= x (- 1))) (check-sat)"
        );
        assert_eq!(responses(&script, Engine::Auto, None), "sat unsat sat unsat");
        let script = format!("{constants} (assert {distinct}) (get-explanation (a c2))");
        for engine in [Engine::Search, Engine::Saturation] {
            assert!(responses(&script, engine, None).ends_with(&only("(= a c2)")));
        }
    }
}

#[test]
fn many_numerals_and_constructors_all_differ() {
    let enumeration = format!("(declare-datatype E ({} (boxed (inside U))))", each(0..40, |k| format!("(e{k})")));
    for (sort, prefix) in [("Int", ""), ("E", "e")] {
        let uses = each(0..40, |k| format!("(assert (P (name {prefix}{k})))"));
        let start = format!("{enumeration} (declare-fun name ({sort}) U) (declare-const x {sort}) {uses}");
        let is = |k| format!("(assert (= x {prefix}{k}))");
        let rounds = each(1..40, |k| format!("(push) {} (check-sat) (pop)", is(k)));
        let expected = format!("sat {}", ["unsat"; 39].join(" "));
        assert_eq!(saturated(&format!("{start} {} (check-sat) {rounds}", is(0))), expected);
    }
}

#[test]
fn a_value_has_its_sort_where_its_fields_do_not_give_it() {
    let script = "(declare-datatypes ((Either 2)) ((par (A B) ((left (l A)) (right (r B)) (both (x A) (y B))))))
        (declare-const e (Either Int Bool)) (declare-const other (Either Int Int))
        (assert ((_ is left) e)) (assert (= (l e) 1)) (assert (= other (both 2 3))) (check-sat) (get-value (e other))";
    let expected = "sat ((e ((as left (Either Int Bool)) 1)) (other (both 2 3)))";
    assert_eq!(responses(script, Engine::Auto, None), expected);
}

#[test]
fn a_clause_with_very_many_variables_is_set_aside() {
    let wide = |count| forall(count, &format!("(or {})", each(0..count, |k| format!("(P x{k})"))));
    assert_eq!(saturated(&format!("{} (assert (not (P a))) (check-sat)", wide(5))), "unsat");
    assert_eq!(saturated(&format!("{} (assert (not (P a))) (check-sat)", wide(5_000))), "unknown");
}

#[test]
fn long_numerals_have_a_common_divisor() {
    let long = |digit: usize| digit.to_string().repeat(99_000);
    let start = "(declare-const x Int) (declare-const y Int) (declare-const z Int)";
    let equations = format!("(assert (= (* {} x) {})) (assert (= y (+ x {})))", long(3), long(6), long(7));
    for (gap, expected) in [(2, "sat"), (3, "unsat")] {
        let last = format!("(assert (= y (+ z {}))) (assert (= z {gap})) (check-sat)", long(7));
        assert_eq!(saturated(&format!("{start} {equations} {last}")), expected);
    }
}

#[test]
fn a_model_with_an_exponential_sort_is_refused() {
    let sorts = each(0..100, |k| format!("(define-sort S{} () (Array S{k} S{k}))", k + 1));
    let script =
        format!("(define-sort S0 () U) {sorts} (declare-const s S100) (check-sat) (get-model) (get-value ((= a a)))");
    let output = responses(&script, Engine::Auto, None);
    assert!(output.starts_with("sat (error") && output.ends_with("(((= a a) true))"), "{output}");
}
