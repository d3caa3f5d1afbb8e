//! A line editor as the source of a script. Its history is never saved.

use crate::script::COMMANDS;
use crate::syntax::Reader;
use rustyline::completion::Completer;
use rustyline::error::ReadlineError;
use rustyline::highlight::Highlighter;
use rustyline::hint::Hinter;
use rustyline::history::MemHistory;
use rustyline::validate::{ValidationContext, ValidationResult, Validator};
use rustyline::{CompletionType, Config, Context, Editor, Helper};
use std::collections::VecDeque;
use std::io::{self, Read};

pub struct Prompt {
    editor: Editor<Commands, MemHistory>,
    entered: VecDeque<u8>,
}

impl Prompt {
    /// `None` if the terminal cannot be set up.
    pub fn new() -> Option<Self> {
        let config = Config::builder().auto_add_history(true).completion_type(CompletionType::List).build();
        let mut editor = Editor::with_history(config, MemHistory::new()).ok()?;
        editor.set_helper(Some(Commands));
        Some(Self { editor, entered: VecDeque::new() })
    }
}

impl Read for Prompt {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while self.entered.is_empty() {
            match self.editor.readline("whysat> ") {
                Ok(text) => self.entered.extend(text.bytes().chain([b'\n'])),
                Err(ReadlineError::Interrupted) => {}
                Err(ReadlineError::Eof) => break,
                // A key that is not UTF-8 loses the line, but not the session.
                Err(ReadlineError::Io(error)) if error.kind() == io::ErrorKind::InvalidData => {}
                Err(error) => return Err(io::Error::other(error)),
            }
        }
        self.entered.read(buffer)
    }
}

/// Completes the names of commands, and keeps a command in the editor until it is closed. So it is
/// one entry of the history, and Ctrl-C discards all of it.
struct Commands;

impl Completer for Commands {
    type Candidate = &'static str;

    fn complete(&self, text: &str, cursor: usize, _: &Context) -> rustyline::Result<(usize, Vec<&'static str>)> {
        let Some((before, start)) = text[..cursor].rsplit_once('(').filter(|(before, _)| is_closed(before)) else {
            return Ok((cursor, Vec::new()));
        };
        Ok((before.len() + 1, COMMANDS.iter().copied().filter(|name| name.starts_with(start)).collect()))
    }
}

impl Validator for Commands {
    fn validate(&self, context: &mut ValidationContext) -> rustyline::Result<ValidationResult> {
        Ok(if is_closed(context.input()) { ValidationResult::Valid(None) } else { ValidationResult::Incomplete })
    }
}

impl Hinter for Commands {
    type Hint = String;
}

impl Highlighter for Commands {}

impl Helper for Commands {}

/// Whether what follows `text` would be read as a command of its own, even if `text` has faults.
fn is_closed(text: &str) -> bool {
    let probe = format!("{text}\n()");
    let probe_line = probe.lines().count();
    let mut reader = Reader::new(probe.as_bytes());
    while let Ok(Some(command)) = reader.read() {
        if command.is_ok_and(|command| command.command_line() >= probe_line) {
            return true;
        }
    }
    false
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_command_is_open_until_its_own_parenthesis() {
        for text in ["", "; (", "(a\n(b)) ; (", "(a))", "(echo \"(\")", "(a “b”)", "word"] {
            assert!(is_closed(text), "{text}");
        }
        for text in ["(", "(a) (b (c)", "(a ; )", "(a |)", "(echo \")\n)", "(a “b”", "() (1x"] {
            assert!(!is_closed(text), "{text}");
        }
    }
}
