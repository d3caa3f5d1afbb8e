//! yosys-smtbmc gives the verdicts that it gives with Z3, and writes a trace of a failure.

use super::*;

/// What it says of each step, and at the end.
fn verdicts(report: &str) -> Vec<&str> {
    report.lines().filter_map(|line| Some(line.strip_prefix("##")?.trim_start().split_once(' ')?.1.trim())).collect()
}

/// Returns the last value of `count` in the trace, if there is one.
fn compare_with_z3(last: u32, limit: u32, mode: &[&str], status: &str) -> Option<u32> {
    let directory = scratch(&format!("yosys-{last}-{limit}{}", mode.concat()));
    std::fs::copy("clients/yosys/counter.v", directory.join("counter.v")).unwrap();
    let commands = format!(
        "read_verilog -formal counter.v; chparam -set LAST {last} -set LIMIT {limit} counter; prep -top counter; \
        async2sync; dffunmap; write_smt2 -wires counter.smt2"
    );
    Command::new("yosys").args(["-q", "-p", &commands]).current_dir(&directory).assert().success();
    let run = || {
        let mut smtbmc = Command::new("yosys-smtbmc");
        smtbmc.args(["-s", "z3", "--noprogress", "-t", "12", "--dump-vcd", "trace.vcd"]).args(mode).arg("counter.smt2");
        output(smtbmc.current_dir(&directory).env("PATH", path_with(&directory)))
    };
    let with_z3 = run();
    let _ = std::fs::remove_file(directory.join("trace.vcd"));
    std::os::unix::fs::symlink(WHYSAT, directory.join("z3")).unwrap();
    let with_whysat = run();
    assert_eq!(verdicts(&with_whysat), verdicts(&with_z3));
    assert_eq!(verdicts(&with_whysat).last(), Some(&status), "{with_whysat}");

    let trace = std::fs::read_to_string(directory.join("trace.vcd")).ok()?;
    let name = trace.lines().find_map(|line| line.strip_suffix(" count $end")?.rsplit(' ').next()).unwrap();
    let bits = trace.lines().rev().find_map(|line| line.strip_suffix(name)?.strip_suffix(' ')?.strip_prefix('b'));
    Some(u32::from_str_radix(bits.unwrap(), 2).unwrap())
}

#[test]
#[ignore = "needs yosys and z3"]
fn bounded_model_checking() {
    assert_eq!(compare_with_z3(9, 10, &[], "Status: PASSED"), None);
    assert_eq!(compare_with_z3(9, 7, &[], "Status: FAILED"), Some(7));
}

#[test]
#[ignore = "needs yosys and z3"]
fn induction() {
    assert_eq!(compare_with_z3(9, 10, &["-i"], "Status: PASSED"), None);
    // The bound holds, but a state that cannot be reached counts up to it.
    assert_eq!(compare_with_z3(9, 12, &["-i"], "Status: FAILED"), Some(12));
}
