use crate::run;

#[track_caller]
fn assert_values(preamble: &str, cases: &[(&str, &str)]) {
    for (term, value) in cases {
        assert_eq!(run(&format!("{preamble} (check-sat) (get-value ({term}))")), format!("sat\n(({term} {value}))"));
    }
}

#[test]
fn a_term_without_symbols_has_its_own_value() {
    assert_values(
        "",
        &[
            ("1.5", "(/ 3.0 2.0)"),
            ("#x0f", "#x0f"),
            ("(- 2.50 (/ 9 2))", "(- 2.0)"),
            ("(to_int (- 0.5))", "(- 1)"),
            ("(div (- 7) 2)", "(- 4)"),
            ("(div (- 7) (- 2))", "4"),
            ("(mod (- 7) (- 2))", "1"),
            ("(rem 7 (- 2))", "(- 1)"),
            ("(is_int (* 2 0.5))", "true"),
            ("(** 2 5)", "32"),
            ("(** 0 0)", "1"),
            ("(** 2 (- 1))", "0"),
            ("(** (- 1) (- 3))", "(- 1)"),
            ("(^ 2.0 (- 2))", "(/ 1.0 4.0)"),
        ],
    );
}

#[test]
fn a_power_that_is_too_large_is_refused() {
    assert!(run("(check-sat) (get-value ((** 3 100000000000)))").contains("the value is too large"));
}

#[test]
fn a_model_prints_reals_as_decimals() {
    let model = run("(declare-const r Real) (declare-const s Real) (assert (= (* 3 r) (- 1))) (check-sat) (get-model)");
    assert!(model.contains("(define-fun r () Real (- (/ 1.0 3.0)))") && model.contains("(define-fun s () Real 0.0)"));
}

#[test]
fn in_a_logic_of_reals_alone_a_numeral_is_a_real_unless_it_stands_with_an_int() {
    let preamble = "(set-logic QF_LRA) (declare-const i Int) (assert (= i 3))";
    assert_values(preamble, &[("2", "2.0"), ("(ite true (+ 1 2) 0)", "3.0"), ("(+ i 1)", "4"), ("(div 7 2)", "3")]);
    assert_values("(set-logic QF_LIRA)", &[("2", "2")]);
    let pair = "(set-logic QF_UFDTLRA) (declare-datatype Box (par (T) ((box (held T))))) (declare-const b (Box Real))";
    assert_values(&format!("{pair} (assert (= b (box 1)))"), &[("(held b)", "1.0")]);
}

#[test]
fn a_numeral_among_the_abducibles_is_compared_with_the_reals() {
    let script = "(set-logic QF_UFLRA) (declare-const rate Real) (declare-fun cost (Real) Real)
        (assert (not (= (cost rate) (cost 0)))) (get-explanation (rate 0))";
    assert!(run(script).contains(":hypotheses (\n    (= rate 0))"));
}
