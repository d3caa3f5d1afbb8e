//! The examples of Section 5 of Echenim and Peltier, "A Calculus for Generating Ground Explanations".
//!
//! Examples 12 and 14 concern the prover's own terms, so they are in src/saturation/tests.rs.

use whysat::{Engine, Options};

/// The implicates of a complete answer, or `["false"]`.
fn implicates(script: &str) -> Vec<String> {
    let mut options = Options::default();
    options.engine = Engine::Saturation;
    let mut response = Vec::new();
    whysat::run(script.as_bytes(), &mut response, std::io::sink(), &options).unwrap();
    let response = String::from_utf8(response).unwrap();
    let (status, rest) = response.split_once("\n  :implicates (\n").expect(&response);
    assert!(status.ends_with(":status complete") || status.ends_with(":status unsat"), "{response}");
    rest.split_once(")\n  :hypotheses").unwrap().0.lines().map(|line| line.trim().into()).collect()
}

const SIGNATURE: &str = "(declare-sort U 0) (declare-fun f (U) U) (declare-fun g (U) U)
    (declare-const a U) (declare-const b U) (declare-const c U) (declare-const d U)";

fn example_32(third_clause: &str) -> Vec<String> {
    implicates(&format!(
        "{SIGNATURE} (assert (not (= (f a) (f c)))) (assert (= (g b) c)) (assert {third_clause})
         (get-explanation (a b c) :all true)"
    ))
}

#[test]
fn example_32_is_unsatisfiable_as_printed() {
    assert_eq!(example_32("(forall ((y U)) (not (= (g y) c)))"), ["false"]);
}

/// The example's other implicate, `a ≄ b ∨ c ≄ b`, follows from either of these.
#[test]
fn example_32_with_a_for_y_lists_only_the_primes() {
    assert_eq!(example_32("(not (= (g a) c))"), ["(not (= a b))", "(not (= a c))"]);
}

#[test]
fn all_has_the_primes_that_no_superposition_step_derives() {
    let script = format!("{SIGNATURE} (assert (= a b)) (assert (not (= c d))) (get-explanation (a b c d) :all true)");
    let expected = ["(= a b)", "(not (= c d))", "(or (not (= a c)) (not (= b d)))", "(or (not (= a d)) (not (= b c)))"];
    assert_eq!(implicates(&script), expected);
}

/// The seven flat clauses, with the array axioms as the user's own. The paper prints `i ≃ i` for `i ≃ j`.
#[test]
fn example_38_from_its_flat_clauses() {
    let script = "(declare-sort A 0) (declare-sort I 0) (declare-sort E 0)
        (declare-fun read (A I) E) (declare-fun write (A I E) A)
        (declare-const a A) (declare-const d1 A) (declare-const d2 A) (declare-const d3 A) (declare-const d4 A)
        (declare-const i I) (declare-const j I) (declare-const k I) (declare-const b E) (declare-const c E)
        (assert (forall ((x A) (z I) (v E)) (= (read (write x z v) z) v)))
        (assert (forall ((x A) (z I) (v E) (w I)) (or (= z w) (= (read (write x z v) w) (read x w)))))
        (assert (= d1 (write a i b))) (assert (= d2 (write d1 j c)))
        (assert (= d3 (write a j c))) (assert (= d4 (write d3 i b)))
        (assert (not (= (read d2 k) (read d4 k))))
        (get-explanation (i j b c))";
    assert_eq!(implicates(script), ["(= i j)", "(not (= b c))"]);
}
