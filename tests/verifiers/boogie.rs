//! Boogie and Dafny give the errors that they give with Z3, and their logs can be asked for suggestions.

use super::*;
use serde_json::Value;

/// The lines with an error's place, in any order, and the summary.
fn verdicts(report: &str) -> Vec<&str> {
    let is_verdict = |line: &&str| ["): Error", "): Related", "finished with"].iter().any(|mark| line.contains(mark));
    let mut lines = Vec::from_iter(report.lines().filter(is_verdict));
    lines.sort_unstable();
    lines
}

/// Returns the name and the best suggestion of each failing procedure.
fn compare_with_z3(verifier: &[&str], program: &str, summary: &str) -> Vec<(String, String)> {
    let log = scratch(Path::new(program).file_name().unwrap().to_str().unwrap()).join("log.smt2");
    let run = |flags: &[&str]| output(Command::new(verifier[0]).args(&verifier[1..]).args(flags).arg(program));
    let with_z3 = run(&[]);
    let with_whysat = run(&[&format!("/z3exe:{WHYSAT}"), &format!("/proverLog:{}", log.display()), "/timeLimit:100"]);
    assert_eq!(verdicts(&with_whysat), verdicts(&with_z3));
    assert!(with_whysat.contains(summary) && !with_whysat.contains("Prover error"), "{with_whysat}");

    let run = Command::new(WHYSAT).args(["--suggest", "--timeout", "100", "--format", "json"]).arg(log).assert();
    let text = String::from_utf8(run.success().get_output().stdout.clone()).unwrap();
    assert!(!text.contains("unsupported"), "{text}");
    let responses = text.lines().map(|line| serde_json::from_str::<Value>(line).unwrap());
    let best = |answer: Value| Some((answer["name"].as_str()?.into(), answer["hypotheses"][0].as_str()?.into()));
    responses.filter_map(best).collect()
}

#[test]
#[ignore = "needs boogie and z3"]
fn boogie_on_maps() {
    let lacks = compare_with_z3(&["boogie"], "clients/boogie/bank.bpl", "1 verified, 2 errors");
    assert_eq!(Vec::from_iter(lacks.iter().map(|(name, _)| name)), ["Withdraw", "Transfer"]);
    assert!(["(not (= from to))", "(not (= to from))"].contains(&&*lacks[1].1), "{lacks:?}");
}

#[test]
#[ignore = "needs boogie and z3"]
fn boogie_on_branches_loops_and_calls() {
    let mut lacks = compare_with_z3(&["boogie"], "clients/boogie/paths.bpl", "0 verified, 4 errors");
    lacks.dedup_by(|later, earlier| later.0 == earlier.0);
    assert_eq!(Vec::from_iter(lacks.iter().map(|(name, _)| name)), ["Branches", "Count", "Calls"]);
}

#[test]
#[ignore = "needs boogie and z3"]
fn boogie_on_polymorphic_maps() {
    compare_with_z3(&["boogie"], "clients/boogie/heap.bpl", "0 verified, 2 errors");
}

#[test]
#[ignore = "needs dafny and z3"]
fn dafny_on_arrays() {
    let lacks = compare_with_z3(&["dafny", "/compile:0"], "clients/dafny/arrays.dfy", "2 verified, 2 errors");
    let expected = [
        ("Impl$$_module.__default.Read".into(), "(< |i#0| (_System.array.Length |a#0|))".into()),
        ("Impl$$_module.__default.Share".into(), "(not (= |people#0| 0))".into()),
    ];
    assert_eq!(lacks, expected);
}
