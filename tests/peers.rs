//! Runs the examples through Z3 and Yices, which must be on the PATH: `cargo test -- --ignored`.

use assert_cmd::Command;
use std::path::{Path, PathBuf};
use std::time::Duration;

fn output(mut command: Command, script: &str) -> String {
    let run = command.arg("-in").write_stdin(script).assert().success();
    String::from_utf8(run.get_output().stdout.clone()).unwrap()
}

fn whysat(script: &str) -> String {
    output(Command::new(env!("CARGO_BIN_EXE_whysat")), script)
}

fn z3(script: &str) -> String {
    let mut z3 = Command::new("z3");
    z3.arg("-T:60");
    output(z3, script)
}

fn examples() -> impl Iterator<Item = (PathBuf, String)> {
    std::fs::read_dir("smt2-examples").unwrap().map(|entry| {
        let path = entry.unwrap().path();
        let script = std::fs::read_to_string(&path).unwrap();
        (path, script)
    })
}

/// The arguments of a query. In the examples it has a line to itself, and `:goal` is its last attribute.
fn query(line: &str) -> Option<&str> {
    let in_info = || line.strip_prefix("(set-info :explain \"")?.strip_suffix("\")");
    line.strip_prefix("(get-explanation ").and_then(|rest| rest.strip_suffix(')')).or_else(in_info)
}

fn without_queries(lines: &[&str]) -> String {
    lines
        .iter()
        .filter(|line| query(line).is_none() && **line != "(check-sat)")
        .map(|line| format!("{line}\n"))
        .collect()
}

fn hypotheses(response: &str) -> Vec<&str> {
    let (_, list) = response.split_once(":hypotheses (\n").expect("at least one hypothesis");
    list.strip_suffix("))\n").unwrap().lines().map(str::trim).collect()
}

#[test]
#[ignore = "needs z3"]
fn each_hypothesis_mends_its_proof_and_respects_the_assumptions() {
    for (path, script) in examples() {
        let lines: Vec<&str> = script.lines().collect();
        let queries: Vec<(usize, &str)> = (0..lines.len()).filter_map(|k| Some((k, query(lines[k])?))).collect();
        assert!(!queries.is_empty(), "{path:?} explains nothing");
        for (line, arguments) in queries {
            let before = without_queries(&lines[..line]);
            let goal = arguments.split_once(":goal ").map(|(_, goal)| goal);
            let (background, formula) = match goal {
                Some(goal) => (before.clone(), format!("{before} (assert (not {goal}))")),
                None => (format!("(set-option :global-declarations true) {before} (reset-assertions)"), before.clone()),
            };
            for hypothesis in hypotheses(&whysat(&format!("{before}(get-explanation {arguments})"))) {
                let assuming = |script| z3(&format!("{script} (assert {hypothesis}) (check-sat)"));
                assert_eq!(assuming(&formula), "unsat\n", "{path:?}: {hypothesis}");
                assert_eq!(assuming(&background), "sat\n", "{path:?}: {hypothesis}");
            }
        }
    }
}

#[test]
#[ignore = "needs z3"]
fn check_sat_agrees_on_each_example() {
    for (path, script) in examples() {
        let script = without_queries(&Vec::from_iter(script.lines())) + "(check-sat)";
        assert_eq!(whysat(&script), z3(&script), "{path:?}");
    }
}

fn verdicts(mut command: Command, file: &Path) -> Vec<String> {
    let run = command.arg(file).timeout(Duration::from_secs(60)).assert().success();
    let output = String::from_utf8(run.get_output().stdout.clone()).unwrap();
    output.lines().filter(|line| !line.starts_with("(explanation") && !line.starts_with(' ')).map(Into::into).collect()
}

/// Yices has no datatypes, so it gets only the examples that name a logic.
#[test]
#[ignore = "needs z3 and yices-smt2"]
fn the_very_same_file_gets_the_same_verdicts_from_each_solver() {
    let mut given_to_yices = 0;
    for (path, script) in examples().filter(|(_, script)| script.contains("(set-info :explain")) {
        let ours = verdicts(Command::new(env!("CARGO_BIN_EXE_whysat")), &path);
        assert_eq!(ours, ["sat", "unsat"], "{path:?}");
        assert_eq!(ours, verdicts(Command::new("z3"), &path), "{path:?}");
        if script.contains("(set-logic") {
            let mut yices = Command::new("yices-smt2");
            yices.arg("--incremental");
            assert_eq!(ours, verdicts(yices, &path), "{path:?}");
            given_to_yices += 1;
        }
    }
    assert!(given_to_yices >= 3);
}
