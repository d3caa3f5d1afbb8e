//! `auto`, `:why`, and the flags that stand for attributes.

use super::*;
use serde_json::json;

fn field(name: &str, flags: &[&str], script: &str) -> Value {
    json(flags, script).pop().unwrap()[name].take()
}

#[test]
fn auto_takes_the_goals_constants_first() {
    let assertions = "(assert (or q (= c a))) (assert (not (= (f c) (f b))))";
    let picked = |attributes| field("abducibles", &[], &format!("{assertions} (get-explanation auto {attributes})"));
    assert_eq!(picked(""), json!(["a", "b", "c", "q"]));
    assert_eq!(picked(":negated-goal last"), json!(["b", "c", "a", "q"]));
    assert_eq!(picked(":goal (= y x)"), json!(["x", "y", "a", "b", "c", "q"]));
}

#[test]
fn auto_lists_its_abducibles_before_the_entries() {
    let expected = "(explanation\n  :status complete\n  :abducibles (\n    a\n    b)\n  :implicates (\n    \
        (not (= a b)))\n  :hypotheses (\n    (= a b)))\n";
    assert_eq!(responses(&[], "(get-explanation auto :goal (= (f a) (f b)))"), expected);
}

#[test]
fn auto_sees_through_definitions_and_spells_overloaded_names() {
    let script = "(declare-const a Int) (declare-const |n 1| Int) (define-fun same () Bool (= (as a Int) |n 1|))
        (get-explanation auto :goal same)";
    assert_eq!(field("hypotheses", &[], script), json!(["(= (as a Int) |n 1|)"]));
}

#[test]
fn auto_takes_few_of_many_but_keeps_the_goals() {
    let script: String = (0..100).map(|k| format!("(declare-const u{k} U) (assert (= (f u{k}) (g u{k})))")).collect();
    let answer = json(&[], &format!("{script} (get-explanation auto :goal (= (f u98) (g u99)))")).remove(0);
    assert_eq!(answer["hypotheses"], json!(["(= u98 u99)"]));
    assert_eq!(answer["abducibles"], json!(["u98", "u99", "u0", "u1", "u2", "u3", "u4", "u5", "u6", "u7"]));
}

#[test]
fn auto_is_bounded_whatever_the_sorts() {
    let own_sorts: String =
        (0..3000).map(|k| format!("(declare-sort S{k}) (declare-const s{k} S{k}) (assert (= s{k} s{k}))")).collect();
    assert_eq!(field("abducibles", &[], &format!("{own_sorts} (get-explanation auto)")).as_array().unwrap().len(), 80);
    let doubling: String = (1..200).map(|k| format!("(define-sort S{k} () (Pair S{0} S{0}))", k - 1)).collect();
    let overloaded = format!(
        "(declare-sort Pair 2) (define-sort S0 () U) {doubling} (declare-const a S199) (declare-fun h (S199) U)
        (get-explanation auto :goal (= (h (as a S199)) b))"
    );
    assert_eq!(field("abducibles", &[], &overloaded), json!(["b"]));
}

const WHY: &str = "(assert (! (=> p q) :named |a rule|))\n(assert (! r :named idle))\n(assert\n(=> q (= a b)))\n";

#[test]
fn why_names_a_minimal_set_for_each_hypothesis() {
    let output = responses(&[], &format!("{WHY}(get-explanation (p x y) :goal (or (= a b) (= x y)) :why true)"));
    assert!(
        output.ends_with(":hypotheses (\n    p\n    (= x y))\n  :because (\n    (|a rule| 3)\n    ()))\n"),
        "{output}"
    );
}

#[test]
fn a_negated_goal_is_an_assertion_like_any_other() {
    let script = format!("{WHY}(assert (distinct (f a) (f b))) (get-explanation (q) :negated-goal last)");
    assert_eq!(field("because", &["--why"], &script), json!([[3, 5]]));
    assert_eq!(field("because", &["--why"], &script.replace("last", "last :why false")), Value::Null);
}

#[test]
fn why_gives_the_core_of_a_proof_that_works() {
    assert_eq!(field("because", &[], &format!("{WHY}(get-explanation () :goal r :why true)")), json!([["idle"]]));
}

#[test]
fn a_timeout_under_why_keeps_the_hypotheses() {
    let script = format!("{ENDLESS} (assert (distinct (g a) (g b))) (get-explanation (a b) :timeout 1000 :why true)");
    let answer = json(&[], &script).remove(0);
    assert_eq!([&answer["reason"], &answer["hypotheses"]], [&json!("timeout"), &json!(["(= a b)"])]);
    assert_eq!(answer["because"], Value::Null);
}

#[test]
fn flags_are_defaults_for_attributes() {
    let script = "(assert (! (not p) :named first)) (assert (not q)) (get-explanation (p q r))";
    let hypotheses = |flags| field("hypotheses", flags, script);
    assert_eq!(hypotheses(&[]), json!(["p", "q"]));
    assert_eq!(hypotheses(&["--limit", "1"]), json!(["p"]));
    assert_eq!(hypotheses(&["--goal", "(or p r)"]), json!(["r"]));
    assert_eq!(hypotheses(&["--negated-goal", "first"]), json!(["p"]));
    assert_eq!(hypotheses(&["--negated-goal", "last"]), json!(["q"]));
    let consensus = "(get-explanation (p q r) :goal (ite p q r))";
    assert_eq!(field("hypotheses", &["--all"], consensus), json!(["(and (not p) r)", "(and p q)", "(and q r)"]));
}

#[test]
fn why_reads_a_hypothesis_about_sums_as_the_engines_do() {
    let script =
        "(declare-fun h (Int) Int) (assert (! (= z 4) :named idle)) (assert (! (= (h (+ x y y)) 0) :named zero))
        (get-explanation ((+ x y y) (+ y z)) :goal (= (h (+ y z)) 0) :why true)";
    let answer = json(&[], script).remove(0);
    assert_eq!(answer["hypotheses"][0], "(= (+ x y y) (+ y z))");
    assert_eq!(answer["because"], serde_json::json!([["zero"]]));
}
