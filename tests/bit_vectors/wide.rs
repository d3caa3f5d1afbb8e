//! Scripts that a search over bits alone would not finish, and the limit on width.

use crate::{assert_satisfiable, assert_valid, declarations, run, verdict};

#[test]
fn identities_are_proved_at_word_level() {
    assert_valid(
        4099,
        &[
            "(= (bvmul x (bvadd y z)) (bvadd (bvmul z x) (bvmul y x)))",
            "(= (bvshl (bvmul x y) z) (bvmul y (bvshl x z)))",
            "(= (bvadd (bvand x y) (bvor x y)) (bvadd y x))",
            "(= (bvneg (bvor x (bvneg x))) (bvand x (bvneg x)))",
            "(= (bvmul z (bvxor x y)) (bvmul z (bvand (bvor x y) (bvnand x y))))",
            "(= (bvlshr (bvlshr x y) z) (bvlshr (bvlshr x z) y))",
            "(= x (bvadd (bvmul (bvsdiv x y) y) (bvsrem x y)))",
        ],
    );
}

#[test]
fn a_multiplier_or_a_divider_that_is_not_needed_is_not_built() {
    assert_valid(
        1024,
        &[
            "(=> (= (f x) y) (= (bvmul (f x) z) (bvmul y z)))",
            "(=> (bvult x y) (bvult (bvurem z y) y))",
            "(=> (bvult x y) (bvule (bvudiv z y) z))",
        ],
    );
    assert_valid(64, &["(=> (bvule x y) (bvule y x) (= (bvmul x (f z)) (bvmul (f z) y) (bvmul (f z) x)))"]);
    assert_valid(64, &["(=> (bvule x y) (bvule y z) (bvule z x) (= (bvmul x y) (bvmul y z)))"]);
    assert_satisfiable(1024, &["(bvult (bvmul x y) z)"]);
}

#[test]
fn a_number_is_factored() {
    let product = "(bvmul ((_ zero_extend 12) x) ((_ zero_extend 12) y))";
    assert_eq!(verdict(12, &format!("(= {product} (_ bv6011003 24))")), "sat");
    assert_eq!(verdict(12, &format!("(= {product} (_ bv8388593 24))")), "unsat");
}

#[test]
fn a_word_that_is_packed_and_taken_apart_is_followed_whole() {
    let [high, low] = ["((_ extract 127 64) packet)", "((_ extract 63 0) packet)"];
    let script = format!(
        "{} (declare-const packet (_ BitVec 128)) (assert (ite p (= packet (concat x y)) (= packet (concat y x))))
        (assert (distinct (bvudiv x y) (ite p (bvudiv {high} {low}) (bvudiv {low} {high})))) (check-sat)",
        declarations(64)
    );
    assert_eq!(run(&script), "unsat");
}

#[test]
fn a_long_sum_cancels() {
    let mut script = declarations(32) + "(define-fun s0 () Word x)";
    for step in 0..2_000 {
        let (operator, next, summand) = (if step < 1_000 { "bvadd" } else { "bvsub" }, step + 1, step % 1_000);
        script += &format!("(declare-const y{step} Word) (declare-const s{next} Word)");
        script += &format!("(assert (= s{next} ({operator} s{step} y{summand})))");
    }
    assert_eq!(run(&(script + "(assert (distinct s2000 x)) (check-sat)")), "unsat");
}

#[test]
fn past_the_limit_on_width_only_congruence_is_known() {
    assert_satisfiable(65_536, &["(bvult x (bvadd x y))"]);
    for width in [65_537, u32::MAX] {
        let check = |formula| run(&format!("{} (assert {formula}) (check-sat)", declarations(width)));
        assert_eq!(check("(bvult x x)"), "unknown");
        assert_eq!(check("(and (= x y) (distinct (bvadd x z) (bvadd y z)))"), "unsat");
    }
}
