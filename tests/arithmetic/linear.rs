use crate::{DECLARATIONS, assert_valid, assert_verdicts, run};

#[test]
fn a_strict_bound_leaves_room_among_reals_and_none_among_ints() {
    assert_verdicts("sat", &["(< 0 r s 0.000001) (distinct r (/ s 2))", "(< x r (+ x 1)) (< r s (+ x 1))"]);
    assert_verdicts("unsat", &["(< x y (+ x 1))", "(< r s) (<= s r)", "(<= r s r) (distinct r s)", "(< 0 x 1.0)"]);
}

#[test]
fn branches_do_not_creep_through_the_range_of_a_huge_remainder() {
    let huge = |last: u8| format!("1{last:030}");
    let range = format!("(<= (* -8 {}) x 0)", huge(0));
    let possible = format!(
        "{range} (<= (mod (* 6 (- x y z)) {}) 0) (= (- {1} (* 6 z) (* 6 x) y) (mod (- z) {1}))
        (< (mod (- 1 y) 128) (+ (* 6 x) (* 3 y) (* 2 z) -1))",
        huge(4),
        huge(1)
    );
    assert_verdicts("sat", &[&possible]);
    let impossible = format!(
        "{range} (<= (mod (+ z (* 3 x) {}) 128) 1) (< (mod (+ (* 6 x) y 1) 5) (+ (* 3 y) (* 3 z) 1))
        (= (* 2 y) (mod (- (+ x {}) (* 6 z) y 3) {})) (<= (+ (* 2 z) (* 6 y)) 2)",
        huge(2),
        huge(0),
        huge(3)
    );
    assert_verdicts("unsat", &[&impossible]);
}

#[test]
fn integer_problems_end_though_nothing_bounds_their_unknowns() {
    assert_verdicts(
        "unsat",
        &[
            "(<= 1 (- (* 3 x) (* 3 y)) 2)",
            "(= x (* 2 y)) (= x (+ (* 2 z) 1))",
            "(= r (- (* 3 x) (* 3 y))) (<= 1 r 2)",
            // A prism that is too thin for a point, with no two faces parallel.
            "(<= (+ (* 3 x) (* 2 y) (* -5 z)) 4) (>= (+ (* 3 x) (* -2 y) (- z)) 1) (>= (* 3 y) (+ (* 3 z) 1))",
            "(= x y) (distinct (div (+ x 7) 7) (+ (div y 7) 1))",
        ],
    );
    assert_verdicts(
        "sat",
        &[
            "(= (+ (* 1000003 x) (* 999983 y)) 1) (> x 5)",
            "(= (mod x 1009) 5) (= (mod x 1013) 7) (= (mod x 1019) 11) (< x 0)",
            "(> (* 1000 x) (+ (* 999 y) 500)) (< (* 1001 x) (* 1000 y)) (> x 0)",
        ],
    );
}

#[test]
fn numbers_of_any_size_are_exact() {
    let huge = "1".to_owned() + &"0".repeat(400);
    assert_verdicts("sat", &[&format!("(< {huge} (* 3 x) (+ {huge} 3))"), &format!("(< 0 (* {huge} r) 1)")]);
    assert_verdicts(
        "unsat",
        &[&format!("(< {huge} (* 3 x) (+ {huge} 2))"), "(< 9223372036854775807 x 9223372036854775808)"],
    );
}

#[test]
fn the_operators_have_their_meaning() {
    assert_valid(&[
        "(= x (+ (* -3 (div x -3)) (mod x -3)))",
        "(<= 0 (mod x -3) 2)",
        "(= (rem x -3) (- (mod x 3)))",
        "(= (abs x) (ite (< x 0) (- x) x))",
        "(<= (abs (+ r s)) (+ (abs r) (abs s)))",
        "(< (- r 1) (to_int r) (+ r 0.001))",
        "(= (is_int (/ x 2)) ((_ divisible 2) x))",
        "(= (to_real (+ x (ite p y 1))) (+ (to_real x) (ite p (to_real y) 1.0)))",
        "(= (< (ite p 1 (ite (< x y) 5 3)) 4) (or p (>= x y)))",
    ]);
}

#[test]
fn division_by_zero_is_a_function_that_each_model_chooses() {
    assert_verdicts(
        "sat",
        &["(= (div 1 0) 5) (= (div 2 0) 6) (= (mod 1 0) -7)", "(= s 0) (> (/ r s) (/ (+ r 1) s) 3)"],
    );
    assert_valid(&[
        "(=> (<= x y x) (= (div x 0) (div y 0)))",
        "(=> (<= 0 s 0) (= (/ r s) (/ r 0)))",
        "(= (rem x 0) (mod x 0))",
    ]);
}

#[test]
fn equalities_pass_between_arithmetic_and_the_other_theories() {
    assert_valid(&[
        "(=> (<= r s r) (= (g r) (g s)))",
        "(=> (= x y) (<= (f x) (f y)))",
        "(=> (<= 1 x 2) (or (= (f x) (f 1)) (= (f x) (f 2))))",
        "(=> (< x y) (= (select (store a x 0) y) (select a y)))",
        "(=> (<= x y x) (= (store a z x) (store a z y)))",
        "(=> (<= r s r) (= (insert r (as nil (List Real))) (insert s (as nil (List Real)))))",
    ]);
    assert_verdicts(
        "sat",
        &["(<= 1 x 3) (<= 1 y 3) (<= 1 z 3) (distinct (f x) (f y) (f z))", "(distinct (g r) (g s) (g 0))"],
    );
}

#[test]
fn a_solved_equation_still_holds_in_the_model_and_in_later_checks() {
    assert_verdicts("sat", &["(= x (+ y (* 2 z))) (= (* 3 r) (+ s x)) (= y (div z 0)) (= p (< r s)) (> (f x) x 4)"]);
    let dialogue = "(assert (= x (+ y z))) (assert (< 0 y z)) (check-sat) (assert (< x 3)) (check-sat)";
    assert_eq!(run(&format!("{DECLARATIONS} {dialogue}")), "sat\nunsat");
}

#[test]
fn a_counter_is_followed_through_the_branches_that_test_it() {
    let step = |last| format!("(ite (= {last} 1) 2 (ite (= {last} 2) (ite p 4 1) {last}))");
    let counters =
        format!("(let ((a (ite (< x 0) 1 (ite (< x 5) 2 3)))) (let ((b {})) (let ((c {}))", step("a"), step("b"));
    for (value, condition) in
        [(1, "(and (not p) (< x 0))"), (2, "(and (not p) (<= 0 x 4))"), (3, "(<= 5 x)"), (4, "(and p (< x 5))")]
    {
        assert_valid(&[&format!("{counters} (= (= c {value}) {condition}))))")]);
    }
}

#[test]
fn a_dialogue_may_begin_with_offsets_alone() {
    let dialogue = "(assert (= y (+ x 1))) (assert (= z (f y))) (check-sat)
        (push) (assert (<= y x)) (check-sat) (pop) (check-sat) (assert (< z (f (+ x 1)))) (check-sat)";
    assert_eq!(run(&format!("{DECLARATIONS} {dialogue}")), "sat\nunsat\nsat\nunsat");
}

#[test]
fn long_sums_may_be_nested_and_shared() {
    let names = Vec::from_iter((0..3_000).map(|k| format!("v{k}")));
    let declarations =
        String::from_iter(names.iter().map(|name| format!("(declare-const {name} Int) (assert (> {name} 0))")));
    let sum = String::from_iter(names.iter().map(|name| format!("(+ {name} "))) + "0" + &")".repeat(names.len());
    let checks = format!("(assert (<= {sum} 3000)) (check-sat) (assert (> v7 1)) (check-sat)");
    assert_eq!(run(&(declarations + &checks)), "sat\nunsat");
}
