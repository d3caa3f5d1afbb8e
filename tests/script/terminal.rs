//! The prompt, errors and progress, in a pseudo-terminal.

use super::*;
use rexpect::process::WaitStatus;
use rexpect::session::{PtySession, spawn_command};
use std::process::Command;

fn start(arguments: &[&str]) -> PtySession {
    let mut command = Command::new(WHYSAT);
    command.args(arguments).env("TERM", "xterm").env("NO_COLOR", "1");
    spawn_command(command, Some(60_000)).unwrap()
}

/// Types `keys` at a fresh prompt, which the editor announces by turning on bracketed paste.
fn type_at_prompt(terminal: &mut PtySession, keys: &str) {
    terminal.exp_string("\x1b[?2004h").unwrap();
    terminal.exp_string("whysat> ").unwrap();
    terminal.send(keys).unwrap();
    terminal.flush().unwrap();
}

fn exit_status(mut terminal: PtySession) -> i32 {
    terminal.exp_eof().unwrap();
    let WaitStatus::Exited(_, status) = terminal.process().wait().unwrap() else { panic!("killed by a signal") };
    status
}

#[test]
fn the_prompt_completes_recalls_and_discards() {
    let mut terminal = start(&[]);
    type_at_prompt(&mut terminal, "(pus\t\r2) (get-info :assertion-stack-levels)\r");
    terminal.exp_string("levels 2)").unwrap();
    type_at_prompt(&mut terminal, "(pop\r\x03");
    type_at_prompt(&mut terminal, "\x1b[A\r");
    terminal.exp_string("levels 4)").unwrap();
    type_at_prompt(&mut terminal, "\x04");
    assert_eq!(exit_status(terminal), 0);
}

#[test]
fn long_work_shows_progress_and_the_dialogue_outlives_ctrl_c() {
    let mut terminal = start(&[]);
    type_at_prompt(&mut terminal, &format!("{DECLARATIONS} (push) {ENDLESS} (check-sat)\r"));
    terminal.exp_string("check-sat, line 1: ").unwrap();
    terminal.send_control('c').unwrap();
    terminal.exp_string("unknown").unwrap();
    type_at_prompt(&mut terminal, "(get-info :reason-unknown) (pop) (check-sat) (exit)\r");
    terminal.exp_string("(:reason-unknown interrupted)\r\nsat\r\n").unwrap();
    assert_eq!(exit_status(terminal), 0);
}

#[test]
fn an_error_shows_its_line_and_a_near_name() {
    let mut terminal = start(&[&script_file("misspelt.smt2", "(declare-const ready Bool)\n(assert (not raedy))")]);
    terminal.exp_string(":2:14: unknown constant `raedy`\")").unwrap();
    terminal.exp_string("2 | (assert (not raedy))\r\n  |              ^^^^^\r\n").unwrap();
    terminal.exp_string("did you mean `ready`?").unwrap();
    assert_eq!(exit_status(terminal), 1);
}

#[test]
fn a_script_cannot_drive_the_terminal() {
    let script = "(echo \"\x1b[2J\") (declare-const |abc\x1b[2J| Bool) (assert |abd\x1b[2J|)";
    let output = start(&[&script_file("escape.smt2", script)]).exp_eof().unwrap();
    assert!(output.starts_with("\"\\u{1b}[2J\"\r\n") && output.contains("did you mean"), "{output}");
    assert!(!output.contains('\x1b'), "{output:?}");
}
