//! What whysat reads but does not decide: strings, sequences, floating point, and recursion through arrays.

use super::{json, responses};

const CONSTANTS: &str = "(declare-const s String) (declare-const xs (Seq Int)) (declare-const h Float16) \
    (declare-const mode RoundingMode) (declare-datatype Tree ((leaf) (node (kids (Array Int Tree))))) \
    (declare-datatype Rose ((bud) (rose (twigs (Seq Rose))))) (declare-const t Tree) (declare-const bush Rose)";

/// Each is false, but only by the meaning of its theory.
const FALSEHOODS: [&str; 14] = [
    r#"(str.in.re "a" (re.loop (str.to.re "a") 2 3))"#,
    r#"(= "a" "b")"#,
    r#"(= (str.len (str.++ s "é""" s)) 1)"#,
    r#"(distinct "A" (_ char #x41))"#,
    r#"(str.in_re "ab" (re.++ ((_ re.loop 2 3) (str.to.re "a")) (re.* re.allchar)))"#,
    r#"(= (seq.len "ab") (str.indexof "ab" "b"))"#,
    "(= (seq.++ xs (seq.unit x)) (as seq.empty (Seq Int)))",
    "(= (seq.nth (seq.unit 3) 0) 4)",
    "(fp.lt h h)",
    "(fp.isZero (fp.add mode ((_ to_fp 5 11) RNE 1) (fp #b0 #b01111 #b0000000000)))",
    "(= #x02 ((_ fp.to_ubv 8) roundTowardZero ((_ to_fp 5 11) #x3c00)))",
    "(distinct mode RNE RNA RTP RTN RTZ)",
    "(= t (node (store (kids t) 0 t)))",
    "(= 2 (seq.len (twigs (rose (seq.unit bush)))))",
];

#[test]
fn a_falsehood_is_never_sat_or_complete() {
    for falsehood in FALSEHOODS {
        for engine in ["auto", "search"] {
            let script = format!("{CONSTANTS} (assert {falsehood}) (check-sat) (get-explanation (a b))");
            let answers = json(&["--engine", engine], &script);
            assert_ne!(answers[0]["response"], "sat", "{falsehood}");
            assert_ne!(answers[1]["status"], "complete", "{falsehood}");
        }
    }
}

#[test]
#[ignore = "needs z3"]
fn another_solver_gets_their_meaning() {
    for falsehood in FALSEHOODS {
        let script = format!("{CONSTANTS} (assert {falsehood}) (check-sat)");
        assert_eq!(responses(&["--solver", "z3"], &script), "unsat\n", "{falsehood}");
    }
}

#[test]
fn congruence_holds_for_their_operators() {
    let script =
        format!("{CONSTANTS} (assert (= s \"a\")) (assert (distinct (str.len s) (str.len \"a\"))) (check-sat)");
    assert_eq!(responses(&[], &script), "unsat\n");
}

#[test]
fn an_unused_constant_is_no_obstacle_and_has_a_value() {
    assert_eq!(
        responses(&[], &format!("{CONSTANTS} (check-sat) (get-value (s xs h mode t))")),
        "sat\n((s \"\") (xs (as seq.empty (Seq Int))) (h (_ +zero 5 11)) (mode RNE) (t leaf))\n"
    );
}

#[test]
fn a_scripts_own_declaration_hides_a_theorys_name() {
    let script = "(declare-sort String 0) (declare-sort Seq 0) (declare-fun fp (String) Seq) (declare-const RNE String)
        (declare-const other Seq) (assert (distinct (fp RNE) other)) (check-sat)";
    assert_eq!(responses(&[], script), "sat\n");
}
