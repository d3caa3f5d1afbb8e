//! The loop that reads a command, runs it and writes its response.

use super::commands::{is_query, may_take_long};
use super::output::Output;
use super::response::Response;
use super::session::Session;
use super::{Error, Options, Outcome};
use crate::fault::{Cause, Checked, Fault};
use crate::logic::AssertionStack;
use crate::syntax::Reader;
use std::io::{self, Read, Write};

/// An error, with what it takes to show it to a person.
pub struct Mistake<'a> {
    pub cause: &'a Cause,
    pub line: usize,
    /// Some of the input before the error's place, and some from there on.
    pub around: (&'a str, &'a str),
    pub stack: &'a AssertionStack,
}

/// Follows a run on behalf of a person.
pub trait Observer {
    fn work_begins(&mut self, _command: &str, _line: usize) {}

    fn work_ends(&mut self) {}

    /// Called after the `(error ...)` has been written.
    fn notice_mistake(&mut self, _mistake: &Mistake) {}

    /// Whether the run goes on after an interruption. If so, the flag has been cleared.
    fn resume(&mut self) -> bool {
        false
    }
}

impl Observer for () {}

struct Dialogue<'a> {
    reader: Reader<&'a mut dyn Read>,
    session: Session<'a>,
    output: Output<'a>,
    observer: &'a mut dyn Observer,
    options: &'a Options,
    outcome: Outcome,
}

pub fn converse<'a>(
    input: &'a mut dyn Read,
    responses: &'a mut dyn Write,
    diagnostics: &'a mut dyn Write,
    observer: &'a mut dyn Observer,
    options: &'a Options,
) -> Result<Outcome, Error> {
    let settings = options.settings()?;
    let mut dialogue = Dialogue {
        reader: Reader::new(input).with_memory(settings.memory_bytes),
        session: Session::new(options, settings),
        output: Output::new(responses, diagnostics, options),
        observer,
        options,
        outcome: Outcome::default(),
    };
    match dialogue.run() {
        Err(Error::Write(error)) if error.kind() == io::ErrorKind::BrokenPipe => Ok(dialogue.outcome),
        result => result.map(|()| dialogue.outcome),
    }
}

impl Dialogue<'_> {
    fn run(&mut self) -> Result<(), Error> {
        while !self.session.has_exited()
            && let Some(command) = self.reader.read().map_err(Error::Read)?
        {
            let result = command.and_then(|command| match command.items().get(0).and_then(|head| head.symbol()) {
                Some(name) if may_take_long(name) => {
                    observed(self.observer, name, command.command_line(), || self.session.execute(command))
                }
                _ => self.session.execute(command),
            });
            let is_fatal = result.is_err()
                && self.options.file_name.is_some()
                && !self.reader.command_name().is_some_and(is_query);
            self.respond(result)?;
            if self.session.take_explanation_due() {
                self.explain()?;
            }
            if self.ends_by_interruption() || is_fatal {
                return Ok(());
            }
        }
        if self.options.explains_checks() && !self.session.has_checked() {
            self.explain()?;
            self.ends_by_interruption();
        }
        Ok(())
    }

    /// Gives the explanation that `:explain` or `--explain` asks for.
    fn explain(&mut self) -> Result<(), Error> {
        let (line, work) = (self.reader.line(), if self.options.suggest { "suggestions" } else { "explanation" });
        let result = observed(self.observer, work, line, || self.session.explain_check());
        self.respond(result)
    }

    fn ends_by_interruption(&mut self) -> bool {
        self.outcome.interrupted = self.options.is_interrupted() && !self.observer.resume();
        self.outcome.interrupted
    }

    fn respond(&mut self, result: Checked<Response>) -> Result<(), Error> {
        let response = match result {
            Ok(response) => response,
            Err(fault) => return self.report(&fault),
        };
        self.outcome.disagreements += response.disagreements.len();
        self.output.write(&response, self.session.channel()).map_err(Error::Write)?;
        response.disagreements.into_iter().try_for_each(|text| self.report(&Fault::new(0, Cause::Disagreement(text))))
    }

    fn report(&mut self, fault: &Fault) -> Result<(), Error> {
        self.outcome.errors += 1;
        let file = self.options.file_name.as_deref().unwrap_or("<stdin>");
        let position = self.reader.locate(fault);
        let response = Response::error(format!("{file}:{position}: {}", fault.cause));
        self.output.write(&response, self.session.channel()).map_err(Error::Write)?;
        let (around, stack) = (self.reader.text_around(fault), &self.session.stack);
        self.observer.notice_mistake(&Mistake { cause: &fault.cause, line: position.line, around, stack });
        Ok(())
    }
}

fn observed<R>(observer: &mut dyn Observer, command: &str, line: usize, work: impl FnOnce() -> R) -> R {
    observer.work_begins(command, line);
    let result = work();
    observer.work_ends();
    result
}
