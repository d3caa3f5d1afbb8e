//! `--format`, and awkward text on each way out.

use super::*;
use serde_json::json;

#[test]
fn json_has_an_object_a_line_for_each_response() {
    let script = "(set-option :print-success true) (get-explanation (a b) :goal (= a b))\n(assert d) (check-sat)
        (get-explanation auto :goal (or p q) :limit 1 :why true) (get-assertions)";
    let expected = r#"{"response":"success"}
{"status":"complete","implicates":["(not (= a b))"],"hypotheses":["(= a b)"]}
{"error":"<stdin>:2:9: unknown constant `d`"}
{"response":"sat"}
{"status":"partial","reason":"limit","abducibles":["p","q"],"implicates":["(not p)"],"hypotheses":["p"],"because":[[]]}
{"response":"(\n)"}
"#;
    run(&["--format", "json"], script).code(1).stdout(expected);
}

fn text(script: &str) -> String {
    responses(&["--format", "text"], script)
}

#[test]
fn text_lists_hypotheses_in_infix() {
    let script = "(declare-const m (Array Int U)) (define-fun cell () U (select m (+ x 1)))
        (assert (! (=> (= a cell) q) :named link))
        (get-explanation (a (select m (+ x 1)) p (not r)) :goal (or q (not (or p r))) :why true)";
    let expected = "The proof fails. Assuming any one of these closes it:
  1. a = m[x + 1]    (the proof then uses link)
  2. not p and (not r)    (the proof then uses no assertion)
";
    assert_eq!(text(script), expected);
    let expected = "Terms considered: a, b\nThe proof fails. Assuming this closes it:\n  1. a ≠ b\n";
    assert_eq!(text("(get-explanation auto :goal (distinct a b))"), expected);
}

#[test]
fn text_says_what_each_status_means() {
    for (script, words) in [
        ("(get-explanation (a b) :goal p)", "no hypothesis about these terms closes it.\nTry other terms"),
        ("(assert p) (get-explanation () :goal p :why true)", "no hypothesis is missing.\nThe proof uses line 1.\n"),
        ("(assert false) (get-explanation () :goal p)", "The assumptions contradict each other"),
        (
            "(get-explanation (p q) :goal (or p q) :limit 1)",
            "  1. p\nThe answer is partial: the limit was reached. Raise",
        ),
        (
            &format!("(get-explanation (x y) :goal {OPAQUE})"),
            "some.\nThe answer is partial: `str.from_int` is treated as uninterpreted. Try --solver",
        ),
        (
            &format!("(assert {OPAQUE}) (get-explanation (x y) :goal (str.is_digit (str.from_int y)))"),
            "or contradict the assumptions.\n",
        ),
        (&format!("{ENDLESS} (get-explanation (a b) :timeout 10)"), "time ran out. Try fewer terms"),
    ] {
        let output = text(script);
        assert!(output.contains(words), "{script}: {output}");
    }
    run(&["--format", "text"], "(check-sat)\n(pop)")
        .stdout("sat\nerror: <stdin>:2:1: cannot pop 1 level: the depth of the stack is 0\n");
}

const AWKWARD: &str = "|) \"; (\n\t\x1b[2J\u{9b}\u{2028}é|";

fn awkward_script(commands: &str) -> String {
    format!("(declare-const @ Bool) (assert (! (not @) :named |@ name|)) {commands}")
        .replace("|@ name|", &AWKWARD.replace('é', "à"))
        .replace('@', AWKWARD)
}

#[test]
fn an_awkward_symbol_comes_back_whole_in_smt2_and_json() {
    let name = AWKWARD.replace('é', "à");
    let script = awkward_script(
        "(check-sat) (get-value (@)) (get-assignment) (get-abduct @ (not @))
        (check-sat-assuming (@)) (get-unsat-assumptions) (get-unsat-core) (get-assertions)",
    );
    let expected = [
        "sat".into(),
        format!("(({AWKWARD} false))"),
        format!("(({name} true))"),
        format!("(define-fun {AWKWARD} () Bool true)"),
        "unsat".into(),
        format!("({AWKWARD})"),
        format!("({name})"),
        format!("(\n  (! (not {AWKWARD}) :named {name})\n)"),
    ];
    assert_eq!(responses(&[], &script), expected.join("\n") + "\n");
    assert_eq!(json(&[], &script), expected.map(|response| json!({ "response": response })));

    let script = awkward_script("(get-explanation auto :why true)");
    assert!(responses(&[], &script).ends_with(&format!("(\n    {AWKWARD})\n  :because (\n    ({name})))\n")));
    let answer = json(&[], &script).remove(0);
    assert_eq!([&answer["hypotheses"], &answer["because"][0]], [&json!([AWKWARD]), &json!([name])]);
    assert!(
        responses(&["--format", "json"], &script)
            .trim_end()
            .chars()
            .all(|c| c == ' ' || c.is_ascii_graphic() || c.is_alphabetic())
    );
}

#[test]
fn an_awkward_symbol_stays_on_its_line_in_errors_and_text() {
    let escaped = ") \"; (\\u{a}\\u{9}\\u{1b}[2J\\u{9b}\u{2028}é";
    let error = format!("(error \"<stdin>:2:9: unknown constant `{}`\")\n", escaped.replace('"', "\"\""));
    run(&[], &format!("\n(assert {AWKWARD})")).stdout(error);
    assert_eq!(
        last_error(&[], &format!("(assert {AWKWARD})")),
        format!("unknown constant `{}`", AWKWARD.trim_matches('|'))
    );
    assert!(text(&awkward_script("(get-explanation (@))")).ends_with(&format!(":\n  1. |{escaped}|\n")));
}

#[test]
fn an_awkward_symbol_never_leaves_an_emitted_comment() {
    let script = awkward_script("(check-sat)");
    let output = responses(&["--emit", "flat"], &script);
    let (comments, verdict) = output.trim_end().rsplit_once('\n').unwrap();
    assert!(verdict == "sat" && comments.contains("[2J") && !comments.contains('\x1b'), "{output}");
    assert_eq!(responses(&[], comments), "");
    let object = json(&["--emit", "flat"], &script).remove(0);
    assert!(object["emitted"].as_array().unwrap().iter().any(|line| line.as_str().unwrap().contains(AWKWARD)));
}

#[test]
fn a_string_is_echoed_as_it_was_written() {
    let string = "\"a \"\"b\"\" ;) |\n\x1b\\u{41}\"";
    assert_eq!(responses(&[], &format!("(echo {string})")), format!("{string}\n"));
    assert_eq!(json(&[], &format!("(echo {string})")), [json!({ "response": string })]);
}

#[test]
fn the_notice_comes_once_on_stderr_and_only_for_a_file() {
    let script =
        &format!("(set-option :diagnostic-output-channel \"stdout\") (assert {OPAQUE}) (check-sat) (check-sat)");
    run(&[], script).stdout("unknown\nunknown\n").stderr("");
    run(&[&script_file("order.smt2", &format!("{DECLARATIONS}{script}"))], "")
        .stdout("unknown\nunknown\n")
        .stderr("whysat: the answer is incomplete: `str.from_int` is treated as uninterpreted; try --solver z3\n");
}

#[test]
fn help_and_completions_name_the_flags() {
    assert!(responses(&["--help"], "").contains("Example:\n  $ whysat --explain"));
    assert_eq!(responses(&["--version"], ""), format!("whysat {}\n", env!("CARGO_PKG_VERSION")));
    for shell in ["bash", "zsh", "fish"] {
        assert!(responses(&["--completions", shell], "").contains("explain-auto"), "{shell}");
    }
}
