//! Bit vectors with the other theories, and in a dialogue.

use crate::{assert_satisfiable, assert_valid, declarations, run};

#[test]
fn words_are_arguments_indices_elements_and_fields() {
    assert_valid(
        13,
        &[
            "(=> (bvule x y) (bvule y x) (= (f x) (f y)))",
            "(=> (bvult (f x) (f y)) (distinct x y))",
            "(=> (bvult x y) (= (select (store a x z) y) (select a y)))",
            "(=> (bvult x y) (= (store (store a x y) y z) (store (store a y z) x y)))",
            "(=> (bvule (held s) x) (bvule x (held s)) ((_ is full) s) (= s (full x)))",
        ],
    );
    assert_satisfiable(13, &["(bvult (select a (f x)) (select a (held s))) (distinct a b) (distinct s t empty)"]);
}

#[test]
fn a_narrow_sort_runs_out_of_values() {
    assert_satisfiable(1, &["(distinct s t empty)", "(distinct a b (store a x y) (store b x y))"]);
    assert_valid(1, &["(not (distinct (f x) (f y) (f z)))", "(not (distinct s t (full x) empty))"]);
}

#[test]
fn a_constant_array_differs_from_another_until_writes_cover_it() {
    let filled = |value| format!("((as const (Array Word Word)) {value})");
    let covered = format!("(distinct x y) (= {} (store (store {} x x) y x))", filled("x"), filled("y"));
    assert_satisfiable(1, &[&covered]);
    for width in [2, 16, 64] {
        assert_valid(width, &[&format!("(not (and {covered}))")]);
        assert_satisfiable(width, &[&format!("(= (store a x y) (store {} x y)) (bvult y (select a y))", filled("z"))]);
    }
}

#[test]
fn conversions_agree_with_arithmetic() {
    assert_valid(
        32,
        &[
            "(<= 0 (bv2nat x) 4294967295)",
            "(<= (- 2147483648) (sbv_to_int x) 2147483647)",
            "(= (bvult x y) (< (bv2nat x) (bv2nat y)))",
            "(= (bvslt x y) (< (sbv_to_int x) (sbv_to_int y)))",
            "(= (= x y) (= (bv2nat x) (bv2nat y)))",
            "(=> (< (+ (bv2nat x) (bv2nat y)) 4294967296) (= (bv2nat (bvadd x y)) (+ (bv2nat x) (bv2nat y))))",
            "(=> (<= 0 n 99) (bvult ((_ int2bv 32) n) (_ bv100 32)))",
            "(=> (= n (- 1)) (= ((_ int2bv 32) n) #xffffffff))",
        ],
    );
    assert_satisfiable(32, &["(< n 0) (= (+ (bv2nat (bvxor x ((_ int2bv 32) n))) (sbv_to_int y)) (- 7))"]);
}

#[test]
fn a_solved_constant_keeps_its_meaning_for_later_commands() {
    let script = declarations(8)
        + "(assert (= x (bvadd y #x01))) (assert (= b (store a x z))) (assert (= z #x07)) (check-sat)
        (get-value ((select b x) (bvsub x y)))
        (push 1) (assert (= x y)) (check-sat) (pop 1)
        (check-sat-assuming ((distinct (select b x) #x07)))
        (assert (= y #xff)) (check-sat) (get-value (x))";
    assert_eq!(run(&script), "sat\n(((select b x) #x07) ((bvsub x y) #x01))\nunsat\nunsat\nsat\n((x #x00))");
}
