//! What whysat prints can be read back: each value, and each name that is a reserved word.

use super::*;

const CONSTANTS: [(&str, &str); 7] = [
    ("k", "Int"),
    ("h", "Real"),
    ("w", "(_ BitVec 3)"),
    ("e", "|an element|"),
    ("m", "(Array U Int)"),
    ("l", "(List U)"),
    ("o", "(Option (Array Bool Int))"),
];

fn script_with(constants: &[(&str, &str)]) -> String {
    let declarations = String::from_iter(constants.iter().map(|(name, sort)| format!("(declare-const {name} {sort})")));
    format!(
        "(declare-sort |an element| 0) (declare-datatype Option (par (T) ((none) (some (value T))))) {declarations}
        (assert (distinct a b (f a))) (assert (< k (- 3))) (assert (= (* 3 h) (- 1))) (assert (bvult #b101 w)) (check-sat)"
    )
}

/// Asks for the value of `term`, then whether the two are equal: in that model, and in a later one.
fn assert_reads_back(flags: &[&str], script: &str, term: &str) {
    let asked = format!("{script} (get-value ({term}))");
    let output = responses(flags, &asked);
    let value =
        output.strip_prefix(&format!("sat\n(({term} ")).and_then(|rest| rest.strip_suffix("))\n")).expect(&output);
    let equation = format!("(= {term} {value})");
    let again = responses(flags, &format!("{asked} (get-value ({equation})) (assert {equation}) (check-sat)"));
    assert!(again.ends_with(&format!("(({equation} true))\nsat\n")), "{flags:?}: {again}");
}

#[test]
fn a_value_of_each_sort_reads_back() {
    for term in ["b", "(f a)", "k", "h", "w", "e", "(insert b l)", "o"] {
        assert_reads_back(&[], &script_with(&CONSTANTS), term);
    }
}

#[test]
#[ignore = "needs z3, cvc5 and yices-smt2"]
fn another_solvers_values_read_back() {
    for solver in ["z3", "cvc5", "yices"] {
        for term in ["b", "(f a)", "k", "h", "w"] {
            assert_reads_back(&["--solver", solver], &script_with(&CONSTANTS[..3]), term);
        }
    }
}

#[test]
fn elements_that_are_sent_back_stay_apart() {
    let script = "(assert (= a (as @U_0 U))) (check-sat-assuming ((= a (as @U_1 U)))) (check-sat) (get-value (a))";
    assert_eq!(responses(&[], script), "unsat\nsat\n((a (as @_U_0 U)))\n");
}

#[test]
fn a_functions_value_is_a_lambda() {
    let script =
        "(declare-fun size (Int Bool) Int) (assert (= (size 1 p) 4)) (assert p) (check-sat) (get-value (p size))";
    let lambda = "(lambda ((x!0 Int) (x!1 Bool)) (ite (and (= x!0 1) (= x!1 true)) 4 0))";
    assert_eq!(responses(&[], script), format!("sat\n((p true) (size {lambda}))\n"));
}

#[test]
fn a_reserved_word_keeps_its_bars_everywhere() {
    let script = "(reset) (declare-sort |push| 0) (declare-datatype |let| ((|as|) (|par| (|pop| |push|))))
        (declare-const |reset| Bool) (declare-const |exit| |let|) (declare-fun |assert| (|push|) |let|)
        (assert (! (and (not |reset|) ((_ is |par|) |exit|)) :named |echo|))
        (check-sat) (get-model) (get-assignment) (get-explanation auto :why true)
        (check-sat-assuming (|reset|)) (get-unsat-core) (get-unsat-assumptions)";
    let output = responses(&[], script);
    let words = Vec::from_iter(output.split([' ', '\n', '(', ')']));
    for word in ["push", "let", "par", "reset", "exit", "assert", "echo"] {
        assert!(words.contains(&&*format!("|{word}|")) && !words.contains(&word), "{word}: {output}");
    }
}

#[test]
fn a_definition_with_sort_parameters_serves_each_sort() {
    let script = "(declare-sort-parameter T) (declare-sort-parameter V)
        (define-fun swap ((m (Array T V)) (i T) (j T)) (Array T V) (store (store m i (select m j)) j (select m i)))
        (define-fun single ((t T)) (List T) (insert t (as nil (List T))))
        (declare-const m (Array U Int)) (declare-const n (Array Int Bool))
        (check-sat-assuming ((distinct (select (swap m a b) a) (select m b))))
        (check-sat-assuming ((distinct (swap n x y) n)))
        (check-sat-assuming ((distinct (head (head (single (single x)))) x)))";
    assert_eq!(responses(&[], script), "unsat\nsat\nunsat\n");
    let refusal = last_error(&[], "(declare-sort-parameter T) (declare-fun any () T)");
    assert!(refusal.starts_with("the sort parameter `T` is supported only in a `define-fun`"), "{refusal}");
}
