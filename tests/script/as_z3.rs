//! What verifiers send to whatever they take for Z3: its arguments, its options and its own queries.

use super::*;

/// Two assertions in Boogie's manner, of which the second fails if `p` holds.
const LABELLED: &str = "(declare-const %lbl%+0 Bool) (declare-const %lbl%+1 Bool) (declare-const %lbl%+2 Bool)
    (declare-const %lbl%@3 Bool) (declare-const %lbl%@4 Bool)
    (assert (not (=> (! (and %lbl%+0 true) :lblpos +0) (and
        (=> (! (and %lbl%+1 true) :lblpos +1) (not p) (! (or %lbl%@3 (not p)) :lblneg @3))
        (=> (! (and %lbl%+2 true) :lblpos +2) p (! (or %lbl%@4 (forall ((u U)) (= (f u) a))) :lblneg @4))))))";

#[test]
fn z3s_arguments_are_understood() {
    let why3 = ["-smt2", "-T:5", "-t:5000", "-memory:1000", "sat.random_seed=42", "nlsat.randomize=false", "-in"];
    for flags in [&why3[..], &["AUTO_CONFIG=false", "-smt2", "-in"], &["-T:0", "-t:0", "-v:1"]] {
        assert_eq!(responses(flags, "(check-sat)"), "sat\n", "{flags:?}");
    }
    assert!(responses(&["-version"], "").starts_with("whysat "));
    assert!(run(&["-st"], "(check-sat)").success().get_output().stderr.len() > 1);
    assert_eq!(responses(&["smt.random_seed=7"], "(reset) (get-option :SMT.RANDOM_SEED)"), "7\n");
}

#[test]
fn an_argument_that_names_a_file_is_the_file() {
    let path = script_file("timeout=3", "(echo \"read\")");
    assert_eq!(responses(&[&path, "timeout=3"], ""), "\"read\"\n");
}

#[test]
fn a_wrong_argument_is_named() {
    for (argument, blamed) in [("colour=red", "`colour=red`"), ("timeout=soon", "`timeout=soon`"), ("-t:soon", "soon")]
    {
        let stderr = run(&[argument], "").code(2).stdout("").get_output().stderr.clone();
        assert!(String::from_utf8(stderr).unwrap().contains(blamed), "{argument}");
    }
}

#[test]
fn each_kind_of_time_limit_ends_a_check() {
    let check = format!("{ENDLESS} (check-sat) (get-info :reason-unknown)");
    for (flag, option) in [("-t:50", ""), ("-T:1", ""), ("timeout=50", ""), ("-in", "(set-option :TIMEOUT 50)")] {
        let output = responses(&[flag, "--engine", "saturation"], &format!("{option} {check}"));
        assert_eq!(output, "unknown\n(:reason-unknown timeout)\n", "{flag} {option}");
    }
}

#[test]
fn tuning_options_are_accepted_in_silence_unless_they_write_a_file() {
    let options =
        "(set-option :smt.RESTART_FACTOR |1.5|) (set-option :model.compact false) (set-option :AUTO_CONFIG false)
        (set-option :QI_EAGER_THRESHOLD 100) (set-option :pp-bv-literals false) (set-option :rlimit 0)";
    assert_eq!(responses(&[], options), "");
    let files = "(set-option :trace true) (set-option :sat.drat.file a) (set-option :solver.smtlib2_log a)";
    assert_eq!(responses(&[], files), "unsupported\n".repeat(3));
}

#[test]
#[cfg(unix)]
fn z3_is_passed_only_harmless_options() {
    let log = script_file("sent-to-z3.log", "");
    let script = format!(
        "#!/bin/sh\nwhile read -r line; do echo \"$line\" >>'{log}'; case $line in *check-sat*) echo sat; esac; done"
    );
    let z3 = script_file("z3-that-logs", &script);
    std::fs::set_permissions(&z3, std::os::unix::fs::PermissionsExt::from_mode(0o755)).unwrap();
    let script = "(set-option :smt.CASE_SPLIT 3) (set-option :smt.qi.profile true) (set-option :smt.relevancy |0) (x|)
        (set-option :smt.arith.dump_lemmas true) (assert (= (str.len \"a\") x)) (check-sat)";
    assert_eq!(responses(&["--solver", &format!("'{z3}'")], script), "sat\n");
    let sent = std::fs::read_to_string(log).unwrap();
    assert_eq!(Vec::from_iter(sent.lines().filter(|line| line.contains(":smt."))), ["(set-option :smt.case_split 3)"]);
}

#[test]
fn without_mbqi_an_endless_check_says_unknown_and_leaves_a_candidate() {
    let script = format!(
        "(set-option :smt.mbqi false) {ENDLESS} (declare-fun ControlFlow (Int Int) Int)
        (assert (and (= (ControlFlow 0 0) 2) (= (ControlFlow 0 2) (- 1)) (distinct (f (g (f a))) b)))
        (check-sat) (get-info :reason-unknown) (get-value ((ControlFlow 0 0))) (get-value ((ControlFlow 0 2)))"
    );
    let expected = "unknown\n(:reason-unknown incomplete)\n(((ControlFlow 0 0) 2))\n(((ControlFlow 0 2) (- 1)))\n";
    assert_eq!(responses(&[], &script), expected);
}

/// Eight pigeons in seven holes.
fn pigeons() -> String {
    let names = |letter, count| Vec::from_iter((0..count).map(|k| format!("{letter}{k}")));
    let (pigeons, holes) = (names('P', 8), names('H', 7));
    let mut script = String::new();
    for (k, pigeon) in pigeons.iter().enumerate() {
        script.extend(holes.iter().map(|hole| format!("(declare-const {pigeon}{hole} Bool)")));
        script += &format!("(assert (or{}))", String::from_iter(holes.iter().map(|hole| format!(" {pigeon}{hole}"))));
        for other in &pigeons[..k] {
            script.extend(holes.iter().map(|hole| format!("(assert (not (and {pigeon}{hole} {other}{hole})))")));
        }
    }
    script
}

#[test]
fn rlimit_bounds_a_check_and_counts_its_work() {
    let script = format!(
        "{} (get-info :rlimit) (set-option :rlimit 1000) (check-sat) (get-info :reason-unknown)
        (set-option :rlimit 0) (check-sat) (get-info :rlimit)",
        pigeons()
    );
    let output = responses(&[], &script);
    let expected = "(:rlimit 0)\nunknown\n(:reason-unknown \"max. resource limit exceeded\")\nunsat\n(:rlimit ";
    let used = output.strip_prefix(expected).and_then(|rest| rest.strip_suffix(")\n")).expect(&output);
    assert!(used.parse::<u64>().unwrap() > 1000);
}

#[test]
fn labels_are_those_of_one_failing_path() {
    let script = format!("(set-option :smt.mbqi false) {LABELLED} (check-sat) (labels) (assert %lbl%@4) (check-sat)");
    let file = script_file("labels.smt2", &format!("{DECLARATIONS}{script}"));
    for flags in [&["-in"], &[&*file]] {
        assert_eq!(stdout(&run(flags, &script).success()), "sat\n(labels +0 @4 +2)\nunsat\n");
    }
}
