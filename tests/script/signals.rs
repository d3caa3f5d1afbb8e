//! Ctrl-C and a closed stdout, on pipes.

use super::*;
use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdout, Command, Stdio};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

/// Starts a dialogue, and returns once whysat has run `before` and has been sent `after`.
fn start(before: &str, after: &str) -> (Child, BufReader<ChildStdout>) {
    let mut command = Command::new(WHYSAT);
    command.args(["--format", "json"]).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    let script = format!("{DECLARATIONS}{before} (echo \"ready\") {after}");
    child.stdin.as_ref().unwrap().write_all(script.as_bytes()).unwrap();
    let mut output = BufReader::new(child.stdout.take().unwrap());
    output.skip_until(b'\n').unwrap();
    (child, output)
}

/// The exit status and the rest of the output. Stdin stays open throughout.
fn interrupt(mut child: Child, mut output: impl Read) -> (Option<i32>, String) {
    let _open = child.stdin.take();
    assert!(Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]).status().unwrap().success());
    let mut rest = String::new();
    output.read_to_string(&mut rest).unwrap();
    (child.wait().unwrap().code(), rest)
}

#[test]
fn ctrl_c_gives_what_was_found_and_ends_the_run() {
    let (child, output) =
        start(&format!("{ENDLESS} (assert (distinct (g a) (g b)))"), "(get-explanation (a b)) (check-sat)");
    std::thread::sleep(Duration::from_secs(1));
    let partial =
        r#"{"status":"partial","reason":"interrupted","implicates":["(not (= a b))"],"hypotheses":["(= a b)"]}"#;
    assert_eq!(interrupt(child, output), (Some(130), format!("{partial}\n")));
}

#[test]
fn ctrl_c_ends_a_wait_for_input() {
    let (child, output) = start("", "(assert (and p");
    assert_eq!(interrupt(child, output), (Some(130), String::new()));
}

#[test]
fn a_closed_stdout_ends_the_run_quietly() {
    let (mut child, output) = start("", "");
    drop(output);
    let mut input = child.stdin.take().unwrap();
    input.write_all(b"(check-sat)").unwrap();
    let end = child.wait_with_output().unwrap();
    assert_eq!((end.status.code(), end.stderr), (Some(0), Vec::new()));
}

#[test]
fn the_librarys_flag_ends_a_run() {
    let mut options = whysat::Options::default();
    options.interrupt = Some(Arc::new(AtomicBool::new(true)));
    let mut output = Vec::new();
    let outcome = whysat::run(&b"(echo \"a\") (echo \"b\")"[..], &mut output, std::io::sink(), &options).unwrap();
    assert_eq!((outcome.interrupted, &output[..]), (true, &b"\"a\"\n"[..]));
}
