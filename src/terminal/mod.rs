//! Runs a script on the process's own streams, with the comforts of a terminal where there is one.
//!
//! On pipes, nothing here starts a thread or touches a terminal: whole runs take a millisecond.

mod ctrl_c;
mod progress;
mod prompt;
mod screen;
mod snippet;
mod suggestion;
mod termination;

use crate::script::{Error, Mistake, Observer, Options, Outcome, converse, escape_controls};
use ctrl_c::CtrlC;
use progress::Progress;
use prompt::Prompt;
use screen::{Screen, is_dumb};
use std::fs::File;
use std::io::{self, IsTerminal, Read, Write};
use std::path::Path;
use termination::Termination;

/// Runs the script in `file`, or else on stdin, as the `whysat` command does.
///
/// Beyond what [`run`](crate::run) does, a terminal gets a prompt, progress, and errors with their
/// source lines. This sets [`Options::file_name`], [`Options::notices`] and [`Options::interrupt`]
/// itself. It takes over Ctrl-C for the rest of the process's life: unless a command is running or
/// there is a prompt, Ctrl-C exits with status 130. With another solver, it also handles SIGTERM and
/// SIGHUP, to end that solver first.
pub fn run_on_stdio(file: Option<&Path>, options: &Options) -> Result<Outcome, Error> {
    let (stdout_is_terminal, stderr_is_terminal) = (io::stdout().is_terminal(), io::stderr().is_terminal());
    let wants_prompt = file.is_none() && stdout_is_terminal && io::stdin().is_terminal();
    let prompt = wants_prompt.then(Prompt::new).flatten();
    let ctrl_c = CtrlC::install(prompt.is_some());
    let mut input: Box<dyn Read> = match (file, prompt) {
        (Some(path), _) => Box::new(File::open(path).map_err(Error::Read)?),
        (None, Some(prompt)) => Box::new(prompt),
        (None, None) => Box::new(io::stdin().lock()),
    };
    let options = Options {
        file_name: file.map(|path| path.display().to_string()),
        notices: file.is_some() || stderr_is_terminal,
        interrupt: Some(ctrl_c.flag()),
        ..options.clone()
    };
    let mut responses = Screen { stream: io::stdout().lock(), is_terminal: stdout_is_terminal };
    let mut diagnostics = Screen { stream: io::stderr(), is_terminal: stderr_is_terminal };
    let progress = (stderr_is_terminal && !is_dumb()).then(Progress::start);
    let termination = (options.solver.is_some() || options.verify).then(|| Termination::install(ctrl_c.flag()));
    let mut attendant = Attendant { ctrl_c, termination, progress, stderr_is_terminal };
    converse(&mut input, &mut responses, &mut diagnostics, &mut attendant, &options)
}

struct Attendant {
    ctrl_c: CtrlC,
    termination: Option<Termination>,
    progress: Option<Progress>,
    stderr_is_terminal: bool,
}

impl Observer for Attendant {
    fn work_begins(&mut self, command: &str, line: usize) {
        self.ctrl_c.work_begins();
        self.termination.iter().for_each(Termination::work_begins);
        if let Some(progress) = &self.progress {
            progress.begin(format!("{}, line {line}", escape_controls(command, &[])));
        }
    }

    fn work_ends(&mut self) {
        if let Some(progress) = &self.progress {
            progress.end();
        }
        self.termination.iter().for_each(Termination::work_ends);
        self.ctrl_c.work_ends();
    }

    fn notice_mistake(&mut self, mistake: &Mistake) {
        if self.stderr_is_terminal {
            let _ = writeln!(io::stderr(), "{}", snippet::render(mistake, &snippet::renderer()));
        }
    }

    fn resume(&mut self) -> bool {
        self.ctrl_c.resume()
    }
}
