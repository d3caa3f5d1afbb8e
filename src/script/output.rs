//! Sends responses and diagnostics to their streams.

use super::Options;
use super::response::{Response, on_one_line};
use std::io::{self, Write};

#[derive(Clone, Copy, Default)]
pub enum Channel {
    #[default]
    Stdout,
    Stderr,
}

pub struct Output<'a> {
    stdout: &'a mut dyn Write,
    stderr: &'a mut dyn Write,
    options: &'a Options,
    notice_due: bool,
}

impl<'a> Output<'a> {
    pub fn new(stdout: &'a mut dyn Write, stderr: &'a mut dyn Write, options: &'a Options) -> Self {
        Self { stdout, stderr, options, notice_due: options.notices }
    }

    pub fn write(&mut self, response: &Response, channel: Channel) -> io::Result<()> {
        self.send(channel, &response.render(self.options.format))?;
        let mut diagnostics = String::new();
        if let Some(gap) = &response.gap
            && std::mem::take(&mut self.notice_due)
        {
            let remedy = if self.options.solver.is_some() { "another --solver" } else { "--solver z3" };
            diagnostics += &format!("whysat: the answer is incomplete: {}; try {remedy}\n", on_one_line(gap));
        }
        diagnostics.extend(response.statistics.iter().map(|(name, value)| format!("{name}: {value}\n")));
        // Losing a diagnostic is no reason to lose the answers that follow.
        let _ = self.send(Channel::Stderr, &diagnostics);
        Ok(())
    }

    fn send(&mut self, channel: Channel, text: &str) -> io::Result<()> {
        if text.is_empty() {
            return Ok(());
        }
        let stream = match channel {
            Channel::Stdout => &mut *self.stdout,
            Channel::Stderr => &mut *self.stderr,
        };
        stream.write_all(text.as_bytes())?;
        stream.flush()
    }
}
