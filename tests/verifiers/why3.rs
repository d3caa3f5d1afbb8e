//! Why3 shows the best suggestion in its result line.

use super::*;

/// The result of each goal of `program`, without its time.
fn results(directory: &Path, configuration: &str, program: &Path) -> Vec<String> {
    let mut why3 = Command::new("why3");
    why3.args(["prove", "--extra-config", configuration, "-P", "whysat", "-a", "split_vc", "-t", "60"]).arg(program);
    let text = output(why3.current_dir(directory).env("PATH", path_with(Path::new(WHYSAT).parent().unwrap())));
    // Why3 wraps a long result.
    let text = Vec::from_iter(text.split_whitespace()).join(" ");
    let results = text.split("Prover result is: ").skip(1).map(|rest| rest.split_once("s).").unwrap().0);
    let results = Vec::from_iter(results.map(|result| result.rsplit_once(" (").unwrap().0.to_owned()));
    assert!(!results.is_empty(), "{text}");
    results
}

fn results_in_the_repository(program: impl AsRef<Path>) -> Vec<String> {
    results(Path::new("."), "clients/why3/whysat.conf", program.as_ref())
}

#[test]
#[ignore = "needs why3"]
fn a_correct_loop_is_valid() {
    assert_eq!(results_in_the_repository("clients/why3/fill.mlw"), ["Valid"; 5]);
}

#[test]
#[ignore = "needs why3"]
fn the_suggestion_is_the_precondition_that_mends_the_program() {
    let path = "clients/why3/middle.mlw";
    assert_eq!(results_in_the_repository(path), ["Valid", "Unknown (try assuming low ≤ high)"]);
    let mended = scratch("why3-mended").join("middle.mlw");
    let text = std::fs::read_to_string(path).unwrap().replace("  ensures", "  requires { low <= high }\n  ensures");
    std::fs::write(&mended, text).unwrap();
    assert_eq!(results_in_the_repository(mended), ["Valid"; 2]);
}

#[test]
#[ignore = "needs why3"]
fn the_installed_command_gives_a_configuration_that_works_anywhere() {
    let directory = scratch("why3 elsewhere");
    let configuration = output(Command::new(WHYSAT).args(["--why3-config", "prover"]).current_dir(&directory));
    let program = std::fs::canonicalize("clients/why3/swap.mlw").unwrap();
    let results = results(Path::new("/"), configuration.trim_end(), &program);
    assert_eq!(results[0], "Unknown (try assuming i < length1(a))");
}

#[test]
fn the_files_follow_why3s_paths_and_are_never_replaced() {
    let directory = scratch("why3-mocked");
    let write = || {
        let mut whysat = Command::new(WHYSAT);
        whysat.args(["--why3-config", "out"]).current_dir(&directory).env("PATH", &directory).assert()
    };
    let complaint = write().code(2).get_output().stderr.clone();
    assert!(String::from_utf8(complaint).unwrap().contains("cannot ask `why3`") && !directory.join("out").exists());

    // A link, since a script that was just written may still be open in another test's child.
    std::os::unix::fs::symlink(std::fs::canonicalize("tests/verifiers/why3.sh").unwrap(), directory.join("why3"))
        .unwrap();
    let out = directory.canonicalize().unwrap().join("out");
    for _ in 0..2 {
        write().success().stdout(format!("{}\n", out.join("whysat.conf").display()));
    }
    let read = |name| std::fs::read_to_string(out.join(name)).unwrap();
    assert!(read("whysat.conf").contains(&format!("driver = {:?}\n", out.join("whysat.drv"))));
    assert!(read("whysat.drv").contains("import \"/opt/why3/drivers/z3_471.drv\"\n"));
    std::fs::write(out.join("whysat.drv"), "edited").unwrap();
    write().code(2).stdout("");
    assert_eq!(read("whysat.drv"), "edited");
}
