//! Large, deep and explosive scripts, run under caps on memory, stack and processor time.
//!
//! The caps are far above what the scripts take, and far below what a wrong order of growth would.

#![cfg(target_os = "linux")]

use std::io::{self, Read};
use std::process::{Command, Stdio};

const ENGINES: [&str; 3] = ["auto", "search", "saturation"];
const PRELUDE: &str = "(declare-sort U 0) (declare-const a U) (declare-const b U) (declare-const p Bool)
    (declare-const q Bool) (declare-fun f (U) U) (declare-fun g (U U) U) (declare-fun P (U) Bool)
    (declare-const m (Array U U)) (assert (not (= (f a) (f b))))\n";
const QUERIES: &str = "(check-sat) (get-explanation (a b))";
const ANSWERS: &str = "sat (explanation :status complete :implicates ( (not (= a b))) :hypotheses ( (= a b)))";

/// The responses to [`PRELUDE`] and `script`, on one line. Fails if whysat is killed.
#[track_caller]
fn capped(mebibytes: usize, flags: &[&str], script: impl Read + Send) -> String {
    let caps = format!("ulimit -v {}; ulimit -s 512; ulimit -t 300; exec \"$@\"", mebibytes * 1024);
    let mut command = Command::new("sh");
    command.args(["-c", &caps, "sh", env!("CARGO_BIN_EXE_whysat")]).args(flags);
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let mut input = child.stdin.take().unwrap();
    let output = std::thread::scope(|scope| {
        scope.spawn(move || io::copy(&mut PRELUDE.as_bytes().chain(script), &mut input));
        child.wait_with_output().unwrap()
    });
    assert!(matches!(output.status.code(), Some(0 | 1)), "{flags:?}: {}", output.status);
    Vec::from_iter(String::from_utf8(output.stdout).unwrap().split_whitespace()).join(" ")
}

#[track_caller]
fn assert_answered(engines: &[&str], script: &str) {
    for engine in engines {
        let responses = capped(3072, &["--engine", engine], script.as_bytes().chain(QUERIES.as_bytes()));
        assert_eq!(responses, ANSWERS, "{engine}: {script:.200}");
    }
}

/// The error's cause, after which the queries must be answered as if nothing had happened.
#[track_caller]
fn refusal(mebibytes: usize, flags: &[&str], script: impl Read + Send) -> String {
    let responses = capped(mebibytes, flags, script.chain(QUERIES.as_bytes()));
    let error = responses.strip_suffix(&format!("\") {ANSWERS}")).expect(&responses);
    assert_eq!(error.matches("(error").count(), 1, "{error}");
    error.split_once(": ").unwrap().1.into()
}

fn each(count: usize, text: impl Fn(usize) -> String) -> String {
    (0..count).map(|k| text(k) + " ").collect()
}

fn constants(count: usize, sort: &str) -> String {
    each(count, |k| format!("(declare-const c{k} {sort})"))
}

fn nested(levels: usize, opening: &str, core: &str, closing: &str) -> String {
    format!("{}{core}{}", opening.repeat(levels), closing.repeat(levels))
}

fn deep_assertions(levels: usize) -> [String; 6] {
    [
        nested(levels, "(not ", "p", ")"),
        nested(levels, "(let ((a (f a))) ", "(P a)", ")"),
        format!("(P {})", nested(levels, "(f ", "a", ")")),
        format!("(P {})", nested(levels, "(ite p a ", "b", ")")),
        format!("(P (select {} b))", nested(levels, "(store ", "m", " a b)")),
        nested(levels / 2, "(or p (and q ", "(P a)", "))"),
    ]
    .map(|formula| format!("(assert {formula})"))
}

/// At this depth, a recursion with a frame of 128 bytes would overflow the capped stack.
#[test]
fn no_engine_recurses_on_the_stack() {
    deep_assertions(5_000).iter().for_each(|script| assert_answered(&ENGINES, script));
}

#[test]
fn two_hundred_thousand_levels_of_not_and_let_are_answered() {
    deep_assertions(200_000)[..2].iter().for_each(|script| assert_answered(&["auto"], script));
}

#[test]
#[ignore = "takes a minute or two"]
fn two_hundred_thousand_levels_of_any_kind_are_answered() {
    for script in deep_assertions(200_000) {
        // Saturation needs some 15 KiB for each write.
        assert_answered(if script.contains("store") { &["search"] } else { &["search", "saturation"] }, &script);
    }
}

#[test]
fn sharing_is_never_expanded_to_a_tree() {
    let defined = each(200, |k| format!("(define-fun d{} ((x U)) U (g (d{k} x) (d{k} x)))", k + 1));
    for script in [
        format!("(assert {})", nested(200, "(let ((a (g a a))) ", "(P a)", ")")),
        format!("(assert {})", nested(200, "(let ((p (or (and p q) (and (P a) p)))) ", "p", ")")),
        format!("(define-fun d0 ((x U)) U x) {defined} (assert (P (d200 a)))"),
    ] {
        assert_answered(&ENGINES, &script);
    }
}

#[test]
fn many_assertions_take_no_quadratic_memory() {
    let chain = each(20_000, |k| format!("(assert (= (g c{k} c{k}) c{}))", k + 1));
    assert_answered(&ENGINES, &(constants(20_001, "U") + &chain));
}

#[test]
fn many_different_terms_take_no_clause_for_each_pair() {
    let distinct = format!("(distinct {})", each(20_000, |k| format!("c{k}")));
    assert_answered(&["auto"], &format!("{} (assert {distinct})", constants(20_000, "U")));
    assert_answered(&["auto"], &format!("{} (assert (not {distinct}))", constants(20_000, "U")));
}

#[test]
fn rounds_of_push_and_pop_do_not_grow() {
    let name = "c".repeat(200);
    let round = |k| format!("(push) (declare-const {name}{k} U) (assert (P (f {name}{k}))) (check-sat) (pop)");
    // The names alone would take 20 MiB.
    assert_eq!(capped(32, &[], each(100_000, round).as_bytes()), ["sat"; 100_000].join(" "));
}

#[test]
fn each_limit_is_refused_by_name() {
    for (script, limit) in [
        (format!("(assert {})", nested(5_000_000, "(not ", "p", ")")), "1,000,000 levels of nesting"),
        (format!("(assert (= 0 {}))", "9".repeat(10_000_000)), "100,000 digits in a numeral"),
        (format!("(assert (= 0 -{}))", "9".repeat(100_001)), "100,000 digits in a numeral"),
        (format!("(get-explanation ({}))", each(2_001, |k| k.to_string())), "2,000 abducibles"),
    ] {
        assert_eq!(refusal(256, &[], script.as_bytes()), format!("over the limit of {limit}"));
    }
}

#[test]
fn an_endless_command_is_refused() {
    let echo = |bytes| "(echo \"".as_bytes().chain(io::repeat(b'a').take(bytes)).chain("\")".as_bytes());
    assert_eq!(refusal(2560, &[], echo(1 << 30)), "over the limit of 1 GiB in one command");
    assert_eq!(refusal(64, &["--memory", "8"], echo(1 << 27)), "over the limit of --memory for one command");
}

#[test]
fn definitions_that_explode_keep_to_the_budget() {
    let function = format!("(define-fun d ((x U)) U {})", nested(5_000, "(f ", "x", ")"));
    let sort = format!("(define-sort S (T) {})", nested(5_000, "(Array U ", "T", ")"));
    let datatype = |k| format!("(D{k} 1)");
    let cases = |k| format!("(par (T) ((e{k}) (c{k} (l{k} (D{0} (List T))) (r{k} (D{0} (Array U T))))))", k + 1);
    for script in [
        format!("{function} (assert (P {}))", nested(100_000, "(d ", "a", ")")),
        format!("{sort} (declare-const s {})", nested(100_000, "(S ", "U", ")")),
        format!("(declare-datatypes ({}) ({} (par (T) ((last)))))", each(41, datatype), each(40, cases)),
    ] {
        let cause = |flags| refusal(2048, flags, script.as_bytes());
        assert_eq!(cause(&["--memory", "64"]), "the memory ran out while expanding definitions");
        assert_eq!(cause(&["--timeout", "0.5"]), "the time ran out while expanding definitions");
    }
}

#[test]
fn a_query_that_runs_out_is_partial_and_the_next_one_works() {
    // Expanding the quantifier makes 2^40 instances.
    let (variables, arguments) = (each(40, |k| format!("(x{k} Bool)")), each(40, |k| format!("x{k}")));
    let explosive =
        format!("(declare-fun Q ({}) Bool) (assert (forall ({variables}) (Q {arguments})))", "Bool ".repeat(40));
    let script = format!("(push) {explosive} {QUERIES} (pop) {QUERIES}");
    for engine in ENGINES {
        for (flag, value, reason) in [("--memory", "16", "memory"), ("--timeout", "0.3", "timeout")] {
            let partial = format!("(explanation :status partial :reason {reason} :implicates () :hypotheses ())");
            let responses = capped(1024, &["--engine", engine, flag, value], script.as_bytes());
            assert_eq!(responses, format!("unknown {partial} {ANSWERS}"));
        }
    }
}
