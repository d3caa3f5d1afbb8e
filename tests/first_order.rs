//! Axioms without patterns: textbook theorems, sorts that an axiom lists, and bounds on the work.

use assert_cmd::Command;
use std::time::Duration;

const SIDES: &str = "(declare-sort S 0) (declare-const l S) (declare-const r S)";
const LISTING: &str = "(assert (forall ((s S)) (or (= s l) (= s r))))";
const BOUNDED: &str = "(set-option :smt.mbqi false)";

/// The responses, on one line.
fn run(engine: &str, script: &str) -> String {
    let mut whysat = Command::new(env!("CARGO_BIN_EXE_whysat"));
    whysat.args(["--engine", engine]).timeout(Duration::from_secs(240)).write_stdin(script);
    let output = String::from_utf8(whysat.assert().success().get_output().stdout.clone()).unwrap();
    Vec::from_iter(output.split_whitespace()).join(" ")
}

fn each(count: usize, item: impl Fn(usize) -> String) -> String {
    Vec::from_iter((0..count).map(item)).join(" ")
}

fn textbook(name: &str) -> String {
    std::fs::read_to_string(format!("{}/benches/textbook/{name}.smt2", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

#[test]
fn saturation_proves_textbook_theorems() {
    for name in ["lattice-distributivity", "set-distributivity", "group-commutator", "boolean-ring", "steamroller"] {
        assert_eq!(run("saturation", &textbook(name)), "unsat", "{name}");
    }
}

#[test]
fn saturation_ends_on_associative_and_commutative_symbols() {
    let sum = "(declare-sort U 0) (declare-fun f (U U) U) (declare-const a U) (declare-const b U) (declare-const c U)
        (assert (forall ((x U) (y U)) (= (f x y) (f y x))))
        (assert (forall ((x U) (y U) (z U)) (= (f (f x y) z) (f x (f y z)))))";
    assert_eq!(run("saturation", &format!("{sum} (assert (distinct (f a b) (f a c))) (check-sat)")), "sat");
    let permuted = "(assert (distinct (f (f a b) (f c a)) (f c (f a (f a b)))))";
    assert_eq!(run("saturation", &format!("{sum} {permuted} (check-sat)")), "unsat");
}

#[test]
fn a_listing_is_known_in_any_spelling() {
    for listing in [
        LISTING,
        "(assert (forall ((s S)) (=> (distinct l s) (= r s))))",
        "(assert (and true (not (exists ((s S)) (and (not (= s l)) (not (= s r)))))))",
    ] {
        let script = format!(
            "{SIDES} {listing} (declare-fun f (S) S) (assert (forall ((s S)) (distinct (f s) s))) (check-sat)
            (push) (assert (distinct (f (f l)) l)) (check-sat) (pop) (check-sat)"
        );
        for engine in ["auto", "search", "saturation"] {
            assert_eq!(run(engine, &script), "sat unsat sat", "{engine}: {listing}");
        }
    }
}

#[test]
fn a_listing_that_is_popped_or_conditional_bounds_nothing() {
    let three = "(declare-const m S) (assert (distinct l m r))";
    let script = format!("{SIDES} {three} (check-sat) (push) {LISTING} (check-sat) (pop) (check-sat)");
    assert_eq!(run("auto", &script), "sat unsat sat");
    let conditional = "(declare-const p Bool) (assert (or p (forall ((s S)) (or (= s l) (= s r)))))";
    assert_ne!(run("auto", &format!("{BOUNDED} {SIDES} {three} {conditional} (check-sat)")), "unsat");
}

#[test]
fn arrays_and_records_over_a_listed_sort_are_finitely_many() {
    let types = "(declare-datatype Pair ((pair (first S) (second S)))) (declare-datatype Maybe ((none) (some (it S))))";
    for (sort, count) in [("(Array S Bool)", 4), ("(Array S S)", 4), ("Pair", 4), ("Maybe", 3), ("(Array Bool S)", 4)] {
        let check = |count| {
            let constants = each(count, |k| format!("(declare-const c{k} {sort})"));
            let all = each(count, |k| format!("c{k}"));
            run("auto", &format!("{SIDES} {LISTING} {types} {constants} (assert (distinct {all})) (check-sat)"))
        };
        assert_eq!([check(count), check(count + 1)], ["sat", "unsat"], "{sort}");
    }
}

#[test]
fn a_model_has_only_the_listed_elements() {
    let script = "(declare-sort S 0) (declare-const l S) (assert (forall ((s S)) (= s l)))
        (declare-const a (Array Int S)) (declare-const u (List S)) (declare-const v (List S)) (declare-const w (List S))
        (assert (distinct u v w)) (assert (= (select a 0) l)) (check-sat) (get-model)";
    let output = run("auto", script);
    assert!(output.starts_with("sat") && output.contains("@S_0") && !output.contains("@S_1"), "{output}");
}

#[test]
fn a_listing_is_explained_and_has_a_minimal_core() {
    let script = format!("{SIDES} {LISTING} (declare-const m S) (get-explanation (l m r))");
    for engine in ["auto", "search", "saturation"] {
        let expected = "(explanation :status complete :implicates ( (or (= l m) (= m r))) \
            :hypotheses ( (and (not (= l m)) (not (= m r)))))";
        assert_eq!(run(engine, &script), expected, "{engine}");
    }
    let script = format!(
        "{SIDES} (declare-const m S) (declare-fun h (S) Int) (assert (! (> (h m) (h l)) :named above))
        (assert (! (forall ((s S)) (or (= s l) (= s r))) :named two)) (assert (! (distinct l r) :named idle))
        (assert (! (< (h m) (h r)) :named below)) (check-sat) (get-unsat-core)"
    );
    assert_eq!(run("auto", &script), "unsat (above two below)");
}

#[test]
fn a_listing_also_bounds_the_functions_of_other_axioms() {
    let script = format!(
        "{SIDES} {LISTING} (declare-sort T 0) (declare-fun f (T) S) (assert (forall ((t T)) (distinct (f t) l)))
        (check-sat) (assert (forall ((t T)) (distinct (f t) r))) (check-sat)"
    );
    assert_eq!(run("saturation", &script), "sat unsat");
}

/// Without a bound, each of these would take hours.
#[test]
fn a_bound_on_steps_bounds_the_work() {
    let symbols = "(declare-sort U 0) (declare-fun Q (U) Bool) (declare-fun R (U U) Bool) (declare-const c U)";
    let variables = |count, sort: &str| each(count, |k| format!("(x{k} {sort})"));
    let equivalences = each(40, |k| format!("(= (Q x{k}) (forall ((x{0} U)) (or (R x{k} x{0})", k + 1));
    for assertions in [
        format!(
            "(declare-fun T ({}) Bool) (assert (forall ({}) (T {})))",
            "Bool ".repeat(40),
            variables(40, "Bool"),
            each(40, |k| format!("x{k}"))
        ),
        format!("(assert (forall ((x0 U)) {equivalences} (Q c) {}))", ")))".repeat(40)),
        format!("(assert (forall ({}) (or {})))", variables(900, "U"), each(899, |k| format!("(R x{k} x{})", k + 1)))
            + "(assert (forall ((x U) (y U) (z U)) (=> (and (R x y) (R y z)) (R x z))))",
    ] {
        let verdict = run("auto", &format!("{BOUNDED} {symbols} {assertions} (check-sat)"));
        assert!(["unknown", "sat"].contains(&verdict.as_str()), "{verdict}");
    }
}
