//! The commands that need no engine, and the command line.

use assert_cmd::Command;
use std::io::{self, Write};
use std::path::PathBuf;
use whysat::Options;

fn whysat(flags: &[&str], script: &str) -> assert_cmd::assert::Assert {
    Command::new(env!("CARGO_BIN_EXE_whysat")).args(flags).write_stdin(script).assert()
}

fn script_file(name: &str, script: &str) -> String {
    let path = PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join(name);
    std::fs::write(&path, script).unwrap();
    path.display().to_string()
}

/// The names among `a`, `b` and `c` that are in scope after `script`.
fn in_scope(script: &str) -> String {
    let is_known = |name: &char| {
        let script = format!("{script} (assert {name})");
        whysat::run(script.as_bytes(), io::sink(), io::sink(), &Options::default()).unwrap().errors == 0
    };
    "abc".chars().filter(is_known).collect()
}

#[test]
fn names_live_as_long_as_their_level() {
    let stack = "(declare-const a Bool) (push 3) (define-const b Bool a) (push) (assert (! b :named c))";
    assert_eq!(in_scope(&format!("{stack} (pop 0)")), "abc");
    assert_eq!(in_scope(&format!("{stack} (pop)")), "ab");
    assert_eq!(in_scope(&format!("{stack} (pop 2)")), "a");
    assert_eq!(in_scope(&format!("{stack} (pop 2) (declare-const c Bool) (pop 2) (declare-const b Bool)")), "ab");
    assert_eq!(in_scope(&format!("{stack} (reset-assertions) (declare-const b Bool)")), "b");
    assert_eq!(in_scope(&format!("{stack} (reset) (declare-const c Bool)")), "c");
    assert_eq!(in_scope(&format!("(set-option :global-declarations true) {stack} (pop 4) (reset-assertions)")), "abc");
}

#[test]
fn pop_removes_assertions() {
    whysat(&[], "(push) (assert true) (pop)\n(get-explanation () :negated-goal last)")
        .stdout("(error \"<stdin>:2:35: there is no assertion to be the negated goal\")\n");
}

#[test]
fn success_is_printed_on_request() {
    let script = "(set-logic ALL) (set-option :print-success true) (set-info :status sat) (echo \"a\"\"b\") (reset)
        (push) (set-option :print-success true) (exit) (echo \"unread\")";
    whysat(&[], script).success().stdout("success\nsuccess\n\"a\"\"b\"\nsuccess\nsuccess\nsuccess\n").stderr("");
}

#[test]
fn other_solvers_options_and_queries_are_unsupported() {
    let script = "(set-option :produce-models true) (set-option :tlimit 5) (get-proof) (simplify (+ 1 1))
        (set-option :regular-output-channel \"out.txt\")";
    whysat(&[], script).success().stdout("unsupported\n".repeat(4));
}

#[test]
fn responses_can_go_to_stderr() {
    whysat(&[], "(set-option :regular-output-channel \"stderr\") (echo \"a\")").stdout("").stderr("\"a\"\n");
}

#[test]
fn other_solvers_flags_read_stdin() {
    for flags in [&["-"][..], &["-in"], &["-smt2", "-in"], &["--incremental", "--engine", "saturation"]] {
        whysat(flags, "(echo \"a\")").success().stdout("\"a\"\n");
    }
}

#[test]
fn an_error_in_a_file_exits_with_1() {
    let path = script_file("unknown-name.smt2", "(assert p)\n(echo \"unread\")");
    whysat(&[&path], "").code(1).stdout(format!("(error \"{path}:1:9: unknown constant `p`\")\n"));
}

#[test]
fn a_wrong_call_exits_with_2() {
    let directory = env!("CARGO_TARGET_TMPDIR");
    for flags in [
        &["no-such-file.smt2"][..],
        &[directory],
        &["--frobnicate"],
        &["--emit", "everything"],
        &["--timeout", "soon"],
        &["--goal", "true", "--negated-goal", "last"],
    ] {
        whysat(flags, "").code(2).stdout("");
    }
}

#[test]
fn a_faulty_flag_is_blamed() {
    whysat(&["--goal", "(not q)"], "(get-explanation ())")
        .code(1)
        .stdout("(error \"<stdin>:1:1: in --goal: unknown constant `q`\")\n");
}

struct Failing(io::ErrorKind);

impl Write for Failing {
    fn write(&mut self, _: &[u8]) -> io::Result<usize> {
        Err(self.0.into())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

#[test]
fn only_a_closed_output_ends_quietly() {
    let run = |kind| whysat::run(&b"(echo \"a\") (assert p)"[..], Failing(kind), io::sink(), &Options::default());
    assert_eq!(run(io::ErrorKind::BrokenPipe).unwrap().errors, 0);
    assert!(matches!(run(io::ErrorKind::StorageFull), Err(whysat::Error::Write(_))));
}
