//! Scripts on which an engine once went wrong.

use std::ops::Range;
use std::sync::mpsc;
use std::time::Duration;
use whysat::Options;

const SYMBOLS: &str = "(declare-sort U 0) (declare-const a U) (declare-fun f (U) U) (declare-fun g (U U) U)
    (declare-fun P (U) Bool)";

/// The response to `check-sat`. Fails, rather than waits, if none comes.
fn verdict(commands: &str, timeout: Option<Duration>) -> String {
    let script = format!("{SYMBOLS} {commands} (check-sat)");
    let (sender, receiver) = mpsc::channel();
    std::thread::spawn(move || {
        let (mut options, mut responses) = (Options::default(), Vec::new());
        options.timeout = timeout;
        whysat::run(script.as_bytes(), &mut responses, std::io::sink(), &options).unwrap();
        sender.send(String::from_utf8(responses).unwrap())
    });
    receiver.recv_timeout(Duration::from_secs(30)).expect("a response").trim_end().into()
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
