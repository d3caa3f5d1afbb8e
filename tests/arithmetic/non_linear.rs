use crate::{assert_valid, assert_verdicts, verdict};

#[test]
fn equal_polynomials_are_equal() {
    assert_valid(&[
        "(= (* (+ x 1) y) (+ y (* y x)))",
        "(= (** (- r s) 2) (+ (* r r) (* -2 s r) (* s s)))",
        "(= (to_real (* x y)) (* (to_real y) (to_real x)))",
    ]);
}

#[test]
fn signs_zeros_and_order_follow_from_the_factors() {
    assert_valid(&[
        "(>= (* r r) 0)",
        "(=> (and (< x 0) (< y 0) (< z 0)) (< (* x y z) 0))",
        "(= (= (* r s) 0) (or (= r 0) (= s 0)))",
        "(=> (and (< x y) (< 0 z)) (< (* x z) (* z y)))",
        "(=> (and (<= 0 x 10) (<= 0 y 20)) (<= (* x y) 200))",
        "(=> (and (>= x 0) (> y 0)) (<= 0 (div x y) x))",
        "(=> (distinct y 0) (< -1 (mod x y) (abs y)))",
        "(=> (distinct s 0) (= (* s (/ r s)) r))",
        "(=> (and (= x 2) (<= 0 y 3)) (<= 1 (** x y) 8))",
    ]);
}

#[test]
fn the_equations_of_a_case_apply_inside_products() {
    assert_valid(&[
        "(=> (ite p (= x (+ y z)) (= y (- x z))) (= (* x (f 0)) (+ (* y (f 0)) (* z (f 0)))))",
        "(=> (and (<= x y z) (< z (+ x 1))) (= (* x x) (* y z)))",
        "(=> (<= x y x) (= (f (* x z)) (f (* y z))))",
    ]);
}

#[test]
fn the_bounds_of_the_factors_decide_an_overflow() {
    assert_valid(&["(=> (<= -46340 x 46340) (<= (* x x) 2147483647))", "(=> (<= 0 x y) (<= (* x x) (* y y)))"]);
    assert_verdicts("sat", &["(<= 0 x 65535) (<= 0 y 65535) (> (* x y) 2147483647)"]);
}

#[test]
fn a_model_has_the_real_products() {
    assert_verdicts(
        "sat",
        &["(= (* x y) 35) (< 1 x y)", "(> (* r s) 3) (< r 0)", "(= (** 2 x) 8) (<= 0 x 9)", "(= (div x y) 3) (> y 4)"],
    );
}

#[test]
fn what_the_lemmas_do_not_settle_is_unknown() {
    assert_verdicts("unknown", &["(= (* r r) 2)", "(= (^ r 0.5) 3)", "(= (* x x) (* 2 y y)) (> y 0)"]);
}

#[test]
fn repeated_squaring_is_not_multiplied_out() {
    for start in ["(+ x y 1)", "3"] {
        let squares = format!("(let ((t {start})) {}(= t (+ t 1){}", "(let ((t (* t t))) ".repeat(60), ")".repeat(62));
        assert_eq!(verdict(&squares), "unsat");
    }
}
