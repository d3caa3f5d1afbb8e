//! Each operator means to another solver what it means to whysat, whatever that solver's own dialect.

use super::*;

/// Bounds, and not equations, so that nothing is worked out before the solver is asked.
const PINNED: &str = "(declare-const n Int) (declare-const h Real) (declare-const w (_ BitVec 8))
    (assert (< 6 n 8)) (assert (<= 0.5 h 0.5)) (assert (and (bvult #xc7 w) (bvult w #xc9)))";

fn verdicts(solver: &str, formula: &str) -> String {
    let script = format!("{PINNED} (check-sat-assuming ({formula})) (check-sat-assuming ((not {formula})))");
    responses(&["--solver", solver, "--timeout", "60"], &script)
}

#[track_caller]
fn assert_facts(solvers: &[&str], facts: &[&str]) {
    for solver in solvers {
        for fact in facts {
            assert_eq!(verdicts(solver, fact), "sat\nunsat\n", "{solver}: {fact}");
        }
    }
}

#[test]
#[ignore = "needs z3, cvc5 and yices-smt2"]
fn every_solver_gets_remainders_overflows_and_reductions() {
    let facts = [
        "(and (= (rem n 4) 3) (= (rem n (- 4)) (- 3)) (= (rem (rem n 4) 2) 1) (= (div n (- 2)) (- 3)))",
        "(and (= (abs (- h)) 0.5) (= (to_int h) 0) (is_int (* 2 h)) ((_ divisible 7) n))",
        "(and (bvuaddo w #x38) (not (bvuaddo w #x37)) (bvusubo #xc7 w) (not (bvusubo w w)))",
        "(and (bvumulo w #x02) (not (bvumulo w #x01)) (bvsmulo w #x03) (not (bvsmulo w #x02)))",
        "(and (bvsaddo w #xb7) (not (bvsaddo w #xb8)) (bvssubo #x48 w) (not (bvssubo #x47 w)))",
        "(and (bvnego (bvshl w #x04)) (not (bvnego w)) (not (bvnego (bvsub w w))))",
        "(and (bvsdivo (bvshl w #x04) #xff) (not (bvsdivo w #xff)) (not (bvsdivo #x80 w)))",
        "(= (concat (bvredor w) (bvredand w) (bvredor (bvsub w w)) (bvredand (bvor w #x37))) #b1001)",
    ];
    assert_facts(&["z3", "cvc5", "yices"], &facts);
}

#[test]
#[ignore = "needs z3 and cvc5"]
fn z3_and_cvc5_get_powers_conversions_and_strings() {
    let facts = [
        "(and (= (** n 2) 49) (= (^ h 2) 0.25) (= (** n 0) 1) (= (** n (- 1)) 0))",
        "(and (= (bv2nat w) 200) (= (sbv_to_int w) (- 56)) (= (sbv_to_int (bvshl w #x04)) (- 128)))",
        "(= (rem n 0) (mod 7 0))",
        "(= (select ((as const (Array Int Int)) (- 3)) n) (- 3))",
        "(= (str.len (str.from_int n)) 1)",
    ];
    assert_facts(&["z3", "cvc5"], &facts);
}

#[test]
#[ignore = "needs cvc5"]
fn cvc5_gets_a_constant_array_of_any_term() {
    for fact in ["(= (select ((as const (Array Int Int)) n) x) 7)", "(= (select ((as const (Array U Real)) 0.5) a) h)"]
    {
        let verdicts = verdicts("cvc5", fact);
        assert!(["sat\nunsat\n", "unknown\nunsat\n"].contains(&&*verdicts), "{fact}: {verdicts}");
    }
}

#[test]
#[ignore = "needs z3 and cvc5"]
fn a_quantified_script_can_be_sat_or_unsat() {
    let script = "(declare-fun size (U) Int) (assert (forall ((u U)) (< 0 (size u)))) (check-sat)
        (assert (< (size a) 0)) (check-sat)";
    for solver in ["z3", "cvc5"] {
        assert_eq!(responses(&["--solver", solver], script), "sat\nunsat\n", "{solver}");
    }
}
