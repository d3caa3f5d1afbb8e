//! Checks the examples with Z3. These tests need `z3` on the PATH: `cargo test -- --ignored`.

use assert_cmd::Command;
use std::path::PathBuf;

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

/// In the examples, a query has a line to itself, and `:goal` is its last attribute.
fn is_explanation(line: &str) -> bool {
    line.starts_with("(get-explanation")
}

fn without_explanations(lines: &[&str]) -> String {
    lines.iter().filter(|line| !is_explanation(line)).map(|line| format!("{line}\n")).collect()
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
        let queries: Vec<usize> = (0..lines.len()).filter(|&k| is_explanation(lines[k])).collect();
        assert!(!queries.is_empty(), "{path:?} explains nothing");
        for query in queries {
            let before = without_explanations(&lines[..query]);
            let goal = lines[query].split_once(":goal ").map(|(_, rest)| rest.strip_suffix(')').unwrap());
            let (background, formula) = match goal {
                Some(goal) => (before.clone(), format!("{before} (assert (not {goal}))")),
                None => (format!("(set-option :global-declarations true) {before} (reset-assertions)"), before.clone()),
            };
            for hypothesis in hypotheses(&whysat(&format!("{before}{}", lines[query]))) {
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
        let script = without_explanations(&Vec::from_iter(script.lines())) + "(check-sat)";
        assert_eq!(whysat(&script), z3(&script), "{path:?}");
    }
}
