//! A solver that fails gives an error or a partial answer, leaves no process, and spoils no later command.

use super::solvers::{ORDER, mock};
use super::*;
use serde_json::json;
use std::io::Write;
use std::os::unix::process::ExitStatusExt;
use std::process::{Command, Stdio};

/// A wrapper that starts a child, notes both their ids, and then misbehaves at its first check.
struct Wrapper {
    command: String,
    ids: String,
}

impl Wrapper {
    fn new(name: &str, misdeed: &str) -> Self {
        let ids = script_file(&format!("{name}.ids"), "");
        let arms = format!("*check-sat*) sleep 300 & echo $$ $! >> '{ids}'; {misdeed};;");
        Self { command: mock(&format!("{name}.sh"), &arms), ids }
    }

    fn ids(&self) -> Vec<String> {
        std::fs::read_to_string(&self.ids).unwrap().split_whitespace().map(String::from).collect()
    }

    /// The responses to a check and an explanation that need the solver.
    fn responses(&self, flags: &[&str]) -> Vec<Value> {
        let script = format!("(push) {ORDER} (check-sat) (pop) (assert p) (check-sat) (get-value (p))");
        let run = run(&[&["--format", "json", "--solver", &self.command], flags].concat(), &script).stderr("");
        let mut objects = objects(&stdout(&run));
        assert_eq!(objects.split_off(2), [json!({ "response": "sat" }), json!({ "response": "((p true))" })]);
        self.assert_gone();
        objects
    }

    fn assert_gone(&self) {
        let ids = self.ids();
        assert!(!ids.is_empty());
        eventually("a process is left", || !ids.iter().any(|id| is_running(id)));
    }
}

/// A zombie has ended, though nobody may ever wait for it.
fn is_running(id: &str) -> bool {
    let state = match std::fs::read_to_string(format!("/proc/{id}/stat")) {
        Ok(stat) => stat.rsplit_once(')').unwrap().1.to_owned(),
        Err(_) if cfg!(target_os = "linux") => return false,
        Err(_) => {
            String::from_utf8(Command::new("ps").args(["-o", "stat=", "-p", id]).output().unwrap().stdout).unwrap()
        }
    };
    state.trim().starts_with(|state| state != 'Z')
}

fn eventually(complaint: &str, holds: impl Fn() -> bool) {
    for _ in 0..3_000 {
        if holds() {
            return;
        }
        std::thread::sleep(Duration::from_millis(10));
    }
    panic!("{complaint}");
}

#[track_caller]
fn assert_errors(responses: &[Value], cause: &str) {
    for response in responses {
        assert!(response["error"].as_str().is_some_and(|error| error.contains(cause)), "{response}");
    }
}

fn undecided(reason: &str) -> [Value; 2] {
    [
        json!({ "status": "partial", "reason": reason, "implicates": [], "hypotheses": [] }),
        json!({ "response": "unknown" }),
    ]
}

#[test]
fn one_that_is_missing() {
    let script = format!("(push) {ORDER} (check-sat) (pop) (check-sat)");
    let objects = objects(&stdout(&run(&["--format", "json", "--solver", "no-such-solver"], &script).code(1)));
    assert_errors(&objects[..2], "cannot start the solver `no-such-solver`");
    assert_eq!(objects[2..], [json!({ "response": "sat" })]);
}

#[test]
fn one_that_dies_while_its_child_holds_the_pipes() {
    assert_errors(&Wrapper::new("dies", "exit 1").responses(&[]), "the solver `sh` ended without an answer");
}

#[test]
fn one_that_dies_with_a_complaint() {
    let solver = mock("complains.sh", "*check-sat*) echo 'no licence' >&2; exit 1;;");
    assert!(last_error(&["--solver", &solver], ORDER).ends_with("it said: no licence)"));
}

#[test]
fn one_that_dies_after_sat_takes_its_model_along() {
    let solver = mock("dies-later.sh", "*check-sat*) echo sat;; *get-value*) exit 1;;");
    let script = "(assert (< x y)) (check-sat) (get-value (x)) (get-value (x)) (check-sat)";
    let objects = objects(&stdout(&run(&["--format", "json", "--solver", &solver], script).code(1)));
    assert_errors(&objects[1..2], "ended without an answer");
    assert_errors(&objects[2..3], "it ended with the solver");
    assert_eq!(objects[3], json!({ "response": "sat" }));
}

#[test]
fn one_that_talks_nonsense() {
    assert_errors(&Wrapper::new("babbles", "yes maybe").responses(&[]), "the solver `sh` answered `maybe`");
}

#[test]
fn one_that_hangs() {
    assert_eq!(Wrapper::new("hangs", "wait").responses(&["--timeout", "2"]), undecided("timeout"));
}

#[test]
fn one_that_floods_stderr() {
    let wrapper = Wrapper::new("floods", "yes noise | head -c 1000000 >&2; echo unsat");
    let responses = wrapper.responses(&[]);
    assert_eq!((&responses[0]["status"], &responses[1]["response"]), (&json!("unsat"), &json!("unsat")));
}

#[test]
#[cfg(target_os = "linux")]
fn one_whose_child_grows_past_the_memory_limit() {
    // `tail` keeps the unfinished line.
    let wrapper = Wrapper::new("grows", "{ head -c 100000000 /dev/zero; sleep 300; } | tail -n 1");
    assert_eq!(wrapper.responses(&["--memory", "50"]), undecided("memory"));
}

#[test]
fn one_that_says_unknown() {
    assert_eq!(Wrapper::new("shrugs", "echo unknown").responses(&[]), undecided("incomplete-theory"));
}

#[test]
fn what_was_found_before_it_hung_is_kept() {
    let solver = mock(
        "tires.sh",
        "*check-sat-assuming*) [ $tired ] && sleep 300; tired=1; core=${line#* }; echo unsat;;
        *check-sat*) echo sat;; *get-unsat*) echo \"${core%?}\";;",
    );
    let answer = json(&["--solver", &solver, "--timeout", "2"], "(assert (< x y)) (get-explanation (p))").remove(0);
    assert_eq!((&answer["reason"], answer["hypotheses"].as_array().unwrap().len()), (&json!("timeout"), 1));
}

#[test]
fn a_signal_ends_the_solver_too() {
    for (signal, code, number) in [("INT", Some(130), None), ("TERM", None, Some(15))] {
        let wrapper = Wrapper::new(signal, "wait");
        let mut command = Command::new(WHYSAT);
        command.args(["--solver", &wrapper.command]).stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut child = command.spawn().unwrap();
        child.stdin.take().unwrap().write_all(format!("{DECLARATIONS}{ORDER}").as_bytes()).unwrap();
        eventually("the solver is never asked", || !wrapper.ids().is_empty());
        assert!(Command::new("sh").args(["-c", &format!("kill -{signal} {}", child.id())]).status().unwrap().success());
        let end = child.wait_with_output().unwrap();
        assert_eq!((end.status.code(), end.status.signal()), (code, number));
        assert_eq!(String::from_utf8(end.stdout).unwrap().contains(":reason interrupted"), code.is_some());
        wrapper.assert_gone();
    }
}
