//! The queries, the formats, the terminal and the manual, through the `whysat` command.

mod abducts;
mod as_z3;
mod attributes;
mod checks;
mod dialects;
#[cfg(unix)]
mod failing_solvers;
mod formats;
mod manual;
mod ranking;
#[cfg(unix)]
mod real_solvers;
mod reports;
#[cfg(unix)]
mod signals;
#[cfg(unix)]
mod solvers;
mod standing;
mod suggestions;
#[cfg(unix)]
mod terminal;
mod uninterpreted;
mod values;

use assert_cmd::Command;
use assert_cmd::assert::Assert;
use serde_json::Value;
use std::path::PathBuf;
use std::time::Duration;

const WHYSAT: &str = env!("CARGO_BIN_EXE_whysat");

/// On one line, so that a script's lines keep their numbers.
const DECLARATIONS: &str = "(declare-sort U 0) (declare-fun f (U) U) (declare-fun g (U) U) (declare-const a U) \
    (declare-const b U) (declare-const c U) (declare-const p Bool) (declare-const q Bool) (declare-const r Bool) \
    (declare-const x Int) (declare-const y Int) (declare-const z Int) ";

/// Overlaps with itself for ever.
const ENDLESS: &str = "(assert (forall ((u U)) (= (f (g (f u))) (g (f u)))))";

/// A formula about `x` that whysat leaves uninterpreted.
const OPAQUE: &str = "(str.is_digit (str.from_int x))";

/// Gives `script` on stdin, after [`DECLARATIONS`].
fn run(flags: &[&str], script: &str) -> Assert {
    let input = format!("{DECLARATIONS}{script}");
    Command::new(WHYSAT).args(flags).write_stdin(input).timeout(Duration::from_secs(120)).assert()
}

fn stdout(run: &Assert) -> String {
    String::from_utf8(run.get_output().stdout.clone()).unwrap()
}

/// The output of a run in which nothing fails.
#[track_caller]
fn responses(flags: &[&str], script: &str) -> String {
    stdout(&run(flags, script).success().stderr(""))
}

fn objects(output: &str) -> Vec<Value> {
    output.lines().map(|line| serde_json::from_str(line).expect(line)).collect()
}

#[track_caller]
fn json(flags: &[&str], script: &str) -> Vec<Value> {
    objects(&responses(&[&["--format", "json"], flags].concat(), script))
}

/// The cause in the last response, which must be an error.
#[track_caller]
fn last_error(flags: &[&str], script: &str) -> String {
    let last = objects(&stdout(&run(&[&["--format", "json"], flags].concat(), script).code(1))).pop().unwrap();
    last["error"].as_str().unwrap().split_once(": ").unwrap().1.into()
}

fn script_file(name: &str, text: &str) -> String {
    let path = PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join(name);
    std::fs::write(&path, text).unwrap();
    path.display().to_string()
}
