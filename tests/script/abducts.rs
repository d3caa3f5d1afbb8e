//! `get-abduct` and `get-abduct-next`.

use super::*;

const NEXT: &str = "(get-abduct-next)";

#[test]
fn each_hypothesis_comes_once_and_then_fail() {
    let script = format!("(assert (not r)) (get-abduct |h 1| (or r (= (f a) (f b)) (and p q))) {}", NEXT.repeat(3));
    let expected = "(define-fun |h 1| () Bool (= a b))\n(define-fun |h 1| () Bool (and p q))\nfail\nfail\n";
    assert_eq!(responses(&[], &script), expected);
}

#[test]
fn an_abduct_can_be_defined_and_closes_the_proof() {
    let definition = responses(&[], "(assert (= a b)) (get-abduct h (= (f a) (f c)))");
    let script =
        format!("(assert (= a b)) {definition} (assert h) (check-sat) (assert (distinct (f a) (f c))) (check-sat)");
    assert_eq!(responses(&[], &script), "sat\nunsat\n");
}

#[test]
fn the_other_primes_follow_the_basis() {
    let output = responses(&[], &format!("(get-abduct h (or (and p q) (and (not p) r))) {}", NEXT.repeat(3)));
    let expected =
        ["(and p q)", "(and (not p) r)", "(and q r)"].map(|prime| format!("(define-fun h () Bool {prime})\n"));
    assert_eq!(output.lines().skip(2).collect::<Vec<_>>(), [expected[2].trim_end(), "fail"]);
    assert!(expected.iter().all(|line| output.contains(line)), "{output}");
}

#[test]
fn many_primes_come_once_each() {
    let goal = "(or (= a b) (= b c) (= c d) (distinct d e) (distinct e k) (distinct k a))";
    let script = format!("(declare-const d U) (declare-const e U) (declare-const k U) (get-abduct h {goal})");
    let mut output = json(&[], &format!("{script} {} (get-explanation auto :goal {goal} :all true)", NEXT.repeat(200)));
    let all = output.pop().unwrap()["hypotheses"].as_array().unwrap().clone();
    let given =
        Vec::from_iter(output.iter().map(|line| line["response"].as_str().unwrap()).take_while(|&line| line != "fail"));
    assert!(all.len() > 6 && given.len() == all.len(), "{} of {}", given.len(), all.len());
    assert!(all.iter().all(|prime| given.contains(&&*format!("(define-fun h () Bool {})", prime.as_str().unwrap()))));
}

#[test]
fn a_proved_goal_needs_true_and_a_hopeless_one_fails() {
    let proved = format!("(assert p) (get-abduct h p) {NEXT}");
    assert_eq!(responses(&[], &proved), "(define-fun h () Bool true)\nfail\n");
    assert_eq!(responses(&[], "(assert p) (get-abduct h (not p))"), "fail\n");
    assert_eq!(responses(&[], "(assert false) (get-abduct h p)"), "fail\n");
}

#[test]
fn a_grammar_is_unsupported() {
    assert_eq!(responses(&[], "(get-abduct h p ((S Bool)) ((S Bool (p q))))"), "unsupported\n");
}

#[test]
fn next_needs_an_unchanged_stack() {
    let cause = "there is no next abduct: no `get-abduct` has been answered since the assertion stack last changed";
    assert_eq!(last_error(&[], NEXT), cause);
    assert_eq!(last_error(&[], &format!("(get-abduct h (or p q)) (assert (not q)) {NEXT}")), cause);
}

#[test]
fn what_contradicts_the_assertions_is_not_handed_out() {
    assert_eq!(responses(&[], "(assert (< x y)) (get-abduct h (= x y))"), "fail\n");
}

#[test]
fn suggestions_stand_in_where_no_prime_helps() {
    let script = format!("(assert (= y (+ x 4))) (get-abduct h (= y 16)) {NEXT}");
    assert_eq!(responses(&[], &script), "(define-fun h () Bool (= x 12))\nfail\n");
}
