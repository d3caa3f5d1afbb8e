//! Families that one technique each makes easy. Without it, the check runs out of time.

use crate::run;
use fastrand::Rng;

/// The verdict on `formulas`, over `count` constants of each of the names `x` and `y`. A model must satisfy them.
#[track_caller]
fn verdict(sort: &str, count: usize, formulas: &str) -> String {
    let declarations = each(count, |k| format!("(declare-const x{k} {sort}) (declare-const y{k} {sort})"));
    let goal = format!("(define-fun goal () Bool (and {formulas})) (assert goal)");
    let responses = run(&format!("{declarations} {goal} (check-sat) (get-value (goal))"));
    let (verdict, value) = responses.split_once('\n').expect(&responses);
    assert!(verdict != "sat" || value == "((goal true))", "{value}");
    verdict.to_owned()
}

fn each(count: usize, text: impl FnMut(usize) -> String) -> String {
    Vec::from_iter((0..count).map(text)).join(" ")
}

#[test]
fn a_bound_travels_along_a_chain_of_guards() {
    let links = each(10_000, |k| format!("(=> (> x{k} 0) (> x{} x{k}))", k + 1));
    assert_eq!(verdict("Int", 10_001, &format!("(> x0 0) {links} (< x10000 0)")), "unsat");
}

#[test]
fn a_running_maximum_never_falls() {
    let links = each(3_000, |k| format!("(= x{} (ite (> y{k} x{k}) y{k} x{k}))", k + 1));
    assert_eq!(verdict("Real", 3_001, &format!("{links} (< x3000 x0)")), "unsat");
}

#[test]
fn a_counter_grows_by_no_more_than_its_steps() {
    let links = each(300, |k| format!("(= x{} (ite (> y{k} 0) (+ x{k} 2) x{k}))", k + 1));
    assert_eq!(verdict("Int", 301, &format!("{links} (> x300 (+ x0 600))")), "unsat");
}

#[test]
fn small_integers_that_must_differ_are_split_by_value() {
    let rows = each(30, |k| format!("(<= 1 x{k} 30)"));
    let lines = ["+ 0", "+", "-"].map(|line| match line {
        "+ 0" => each(30, |k| format!("x{k}")),
        _ => each(30, |k| format!("({line} x{k} {k})")),
    });
    assert_eq!(verdict("Int", 30, &format!("{rows} (distinct {})", lines.join(") (distinct "))), "sat");
}

#[test]
fn a_wide_polytope_has_a_point_to_round_to() {
    let mut random = Rng::with_seed(1);
    let mut sum = || each(20, |k| format!("(* {} x{k})", random.i64(-50..=50)));
    assert_eq!(
        verdict("Int", 20, &each(36, |_| format!("(<= (+ {}) 3000)", sum())).replace("x0)", "(- x0 999))")),
        "sat"
    );
}

/// A sum that is no difference leaves the simplex to decide alone.
#[test]
fn the_table_of_distances_agrees_with_the_simplex() {
    let (mut random, mut counts) = (Rng::with_seed(2), [0; 2]);
    for sort in ["Int", "Real"].repeat(30) {
        let mut atom = |_| {
            let relation = random.choice(["<", "<", "<=", "<=", ">", "=", "distinct"].repeat(2)).unwrap();
            format!("({relation} (- x{} x{}) {})", random.usize(..6), random.usize(6..12), random.i64(-6..=6))
        };
        let clauses = each(90, |_| format!("(or {})", each(2, &mut atom)));
        let by_distances = verdict(sort, 12, &clauses);
        assert_eq!(by_distances, verdict(sort, 12, &format!("{clauses} (< (+ y0 y1) 0)")), "{clauses}");
        counts[usize::from(by_distances == "sat")] += 1;
    }
    assert!(counts.iter().all(|&count| count >= 5), "{counts:?}");
}
