//! Each mistake gets one located error that names its cause.

use proptest::prelude::*;
use whysat::Options;

const PRELUDE: &str = "(declare-const p Bool) (declare-const x Int) (declare-fun f (Int) Int) \
    (declare-const v (_ BitVec 8)) (declare-datatype Option ((none) (some (value Int))))\n";

fn responses(script: &str, file_name: Option<&str>) -> String {
    let mut options = Options::default();
    options.file_name = file_name.map(String::from);
    let mut output = Vec::new();
    let outcome = whysat::run(script.as_bytes(), &mut output, std::io::sink(), &options).unwrap();
    let output = String::from_utf8(output).unwrap();
    assert_eq!(outcome.errors, output.lines().filter(|line| line.starts_with("(error ")).count());
    output
}

/// In each script, `§` marks where the error is.
#[track_caller]
fn assert_errors(cases: &[(&str, &str)]) {
    for (marked, cause) in cases {
        let column = marked.chars().position(|character| character == '§').unwrap() + 1;
        let script = format!("{PRELUDE}{}", marked.replace('§', ""));
        assert_eq!(responses(&script, Some("a.smt2")), format!("(error \"a.smt2:2:{column}: {cause}\")\n"), "{marked}");
    }
}

#[test]
fn syntax() {
    assert_errors(&[
        ("§(assert (not p)\n(check-sat)", "this parenthesis is never closed"),
        ("(echo §\"a\"\")\n(check-sat)", "this string is never closed"),
        ("(assert §|p)\n(check-sat)", "this quoted symbol is never closed"),
        ("(assert p)§)", "this closing parenthesis has no opening one"),
        ("(assert§\u{A0}p)", "unexpected no-break space (U+00A0): use a plain space"),
        ("(echo §“a”)", "unexpected curly quote “ (U+201C): use a straight quote"),
        ("(assert (= x §1x))", "`1x` is not a numeral, a symbol or a keyword"),
        ("§check-sat", "expected a command in parentheses, found `check-sat`"),
        ("(§asert p)", "unknown command `asert`"),
        ("(§Assert p)", "unknown command `Assert`: commands are written in lower case"),
        ("§(assert p p)", "expected (assert FORMULA), found `(assert p p)`"),
        ("(assert (let (§(a)) p))", "expected (NAME TERM), found `(a)`"),
        ("(push 2) §(pop 3)", "cannot pop 3 levels: the depth of the stack is 2"),
    ]);
}

#[test]
fn names() {
    assert_errors(&[
        ("(assert §q)", "unknown constant `q`"),
        ("(assert (§g x))", "unknown function `g`"),
        ("(assert §|a\"\n|)", "unknown constant `a\"\"\\u{a}`"),
        ("(declare-const a §U)", "unknown sort `U`"),
        ("(declare-const §x Int)", "constant `x` is already declared"),
        ("(declare-const §none Option)", "constant `none` is already declared"),
        ("(declare-fun §not (Int) Int)", "function `not` is already declared"),
        ("(declare-sort §Option)", "sort `Option` is already declared"),
        ("(assert (! true :named §p))", "constant `p` is already declared"),
        ("(assert (let ((a p) (§a p)) a))", "`a` is bound twice"),
        ("(assert (and (let ((a p)) a) §a))", "unknown constant `a`"),
        ("(define-fun g () Int §g)", "unknown constant `g`"),
        ("(assert (forall ((a Bool)) (! a :named §n)))", "the term named `n` has a free variable"),
        ("(declare-const x Bool) (assert §x)", "the sort of `x` is ambiguous: write (as x SORT)"),
        ("(assert (= §nil nil))", "the sort of `nil` is ambiguous: write (as nil SORT)"),
        ("(declare-fun f (Bool) Int) (assert (§f none))", "no declaration of `f` takes the sorts (Option)"),
    ]);
}

#[test]
fn sorts_and_arities() {
    assert_errors(&[
        ("(assert §x)", "the assertion: expected sort Bool, found sort Int"),
        ("(assert (= x §p))", "argument 2 of `=`: expected sort Int, found sort Bool"),
        ("(assert (= x (f §1.5)))", "argument 1 of `f`: expected sort Int, found sort Real"),
        ("(assert (select §x x))", "argument 1 of `select`: expected an array, found sort Int"),
        ("(assert (< §p p))", "argument 1 of `<`: expected sort Int or Real, found sort Bool"),
        ("(assert (is-some §x))", "argument 1 of `is-some`: expected datatype Option, found sort Int"),
        ("(assert (bvult v §#x0))", "argument 2 of `bvult`: expected sort (_ BitVec 8), found sort (_ BitVec 4)"),
        ("(assert (§(_ extract 8 0) v))", "`extract` needs indices i and j with width > i >= j"),
        ("(define-fun g () Int §p)", "the body of `g`: expected sort Int, found sort Bool"),
        ("(assert §(as x Bool))", "the term under `as`: expected sort Bool, found sort Int"),
        ("(assert (§f x x))", "`f` takes 1 argument, found 2"),
        ("(assert (§= x))", "`=` takes at least 2 arguments, found 1"),
        ("(assert (let ((a p)) (§a p)))", "`a` takes 0 arguments, found 1"),
        ("(declare-const a (§Array Int))", "`Array` takes 2 arguments, found 1"),
    ]);
}

#[test]
fn datatypes() {
    assert_errors(&[
        ("(assert §(match none ((none p))))", "this match has no case for `some`"),
        ("(assert (match none ((none p) (other §x))))", "this case of `match`: expected sort Bool, found sort Int"),
        ("(assert (match none (((§insert a b) p))))", "`insert` is not a constructor of Option"),
        ("(declare-datatype D ((c) (§c)))", "constructor `c` is already declared"),
        ("(declare-datatype §S ((s (next S))))", "datatype `S` is not well-founded: it has no finite value"),
        (
            "(declare-datatype Box (par (T) ((box (in T))))) (declare-datatype §S ((s (next (Box S)))))",
            "datatype `S` is not well-founded: it has no finite value",
        ),
        (
            "(declare-datatype §N (par (T) ((z) (n (deeper (N (List T)))))))",
            "datatype `N` recurs with ever larger sort arguments, so it needs infinitely many instances",
        ),
        (
            "(declare-datatype §T ((leaf) (node (below (Array T Int)))))",
            "a datatype recurs through the index of the array sort (Array T Int), so no set can hold its values",
        ),
    ]);
    let finitely_many_instances = "(declare-datatype D (par (A B) ((e) (c (swap (D B A)) (fixed (D A (List Int)))))))";
    assert_eq!(responses(finitely_many_instances, None), "");
}

#[test]
fn other_theories_are_named() {
    assert_errors(&[
        ("(declare-const s (§Set Int))", "`Set` belongs to the theory of sets, which is not supported"),
        ("(assert (= (§bag.card x) 1))", "`bag.card` belongs to the theory of bags, which is not supported"),
        ("(assert (= (§int.pow2 x) 1))", "unknown function `int.pow2`"),
    ]);
}

#[test]
fn uninterpreted_theories_are_sort_checked() {
    assert_errors(&[
        ("(assert (= \"a\" §x))", "argument 2 of `=`: expected sort String, found sort Int"),
        ("(assert (str.in_re \"a\" §\"a\"))", "argument 2 of `str.in_re`: expected sort RegLan, found sort String"),
        ("(assert (= x (seq.len §x)))", "argument 1 of `seq.len`: expected a sequence, found sort Int"),
        (
            "(assert (seq.contains (seq.unit x) §(seq.unit p)))",
            "argument 2 of `seq.contains`: expected sort (Seq Int), found sort (Seq Bool)",
        ),
        ("(assert (= x (seq.len §seq.empty)))", "`seq.empty` needs a sequence sort: (as seq.empty (Seq ...))"),
        ("(assert (fp.isNaN §x))", "argument 1 of `fp.isNaN`: expected a floating-point number, found sort Int"),
        (
            "(assert (fp.lt (_ NaN 8 24) §(_ NaN 5 11)))",
            "argument 2 of `fp.lt`: expected sort (_ FloatingPoint 8 24), found sort (_ FloatingPoint 5 11)",
        ),
        (
            "(assert (fp.isNaN ((_ to_fp 5 11) §v)))",
            "argument 1 of `to_fp`: expected sort (_ BitVec 16), found sort (_ BitVec 8)",
        ),
        ("(declare-const h (_ FloatingPoint §1 11))", "expected a number of bits above 1, found `1`"),
        ("(set-option :smt.MBQI §no)", "expected true or false, found `no`"),
    ]);
}

#[test]
fn queries() {
    assert_errors(&[
        ("(get-explanation (x) :goal §x)", "the goal: expected sort Bool, found sort Int"),
        ("(get-explanation (x) :negated-goal §last)", "there is no assertion to be the negated goal"),
        (
            "(get-explanation (x) :goal p §:negated-goal last)",
            "a query has only one goal: give `:goal` or `:negated-goal`, not both",
        ),
        ("(get-explanation (x) §:all)", "`:all` needs a value"),
        ("(get-explanation (x) :all true §:all true)", "`:all` is given twice"),
        ("(get-explanation (x) :limit §many)", "expected a numeral, found `many`"),
        ("(get-explanation (x) §:every true)", "unknown attribute `:every`"),
    ]);
}

#[test]
fn only_a_file_stops_and_never_at_a_query() {
    for (command, stops_a_file) in [
        ("(assert q)", true),
        ("(assert “q”)", true),
        ("(get-explanation (q))", false),
        ("(get-explanation (“q”))", false),
    ] {
        let script = format!("{command} (echo \"on\")");
        assert_eq!(responses(&script, Some("a.smt2")).ends_with("\"on\"\n"), !stops_a_file, "{command}");
        assert!(responses(&script, None).ends_with("\")\n\"on\"\n"), "{command}");
    }
}

#[test]
fn a_failed_command_changes_nothing() {
    for (failing, retry) in [
        ("(assert (and (! true :named n) 1))", "(declare-const n Bool)"),
        ("(define-fun-rec g () Int true)", "(declare-const g Int)"),
        ("(declare-datatype S ((s (next S))))", "(declare-sort S) (declare-fun next (S) S)"),
        ("(get-explanation ((! true :named n) q))", "(declare-const n Bool)"),
    ] {
        assert_eq!(responses(&format!("{failing} {retry}"), None).lines().count(), 1, "{failing}");
    }
}

fn any_sexp() -> impl Strategy<Value = String> {
    let words = "p x f v none some value nil insert head T 0 1 8 -1 1.5 #x0F let forall match ! _ as par :named is \
        const Int Bool Array List Option BitVec and = ite distinct - < select store concat extract bvadd repeat bv1";
    let word = prop::sample::select(words.split(' ').collect::<Vec<_>>()).prop_map(String::from);
    word.prop_recursive(4, 24, 4, |item| {
        prop::collection::vec(item, 0..4).prop_map(|items| format!("({})", items.join(" ")))
    })
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(5_000))]

    #[test]
    fn any_command_gets_one_response(
        head in "assert|assert|define-fun T|define-sort T|declare-datatype T|declare-datatypes|define-funs-rec",
        arguments in prop::collection::vec(any_sexp(), 1..4),
    ) {
        let script = format!("{PRELUDE}(set-option :print-success true) ({head} {})", arguments.join(" "));
        prop_assert_eq!(responses(&script, None).lines().count(), 2);
    }
}
