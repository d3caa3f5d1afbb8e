//! Sends responses and diagnostics to their channels.

use super::Options;
use super::response::{Response, comment, on_one_line};
use std::io::{self, Write};

#[derive(Clone, Copy)]
pub enum Channel {
    Stdout,
    Stderr,
}

/// Where the script wants its output.
#[derive(Clone, Copy)]
pub struct Channels {
    pub regular: Channel,
    pub diagnostic: Channel,
}

impl Default for Channels {
    fn default() -> Self {
        Self { regular: Channel::Stdout, diagnostic: Channel::Stderr }
    }
}

pub struct Output<'a> {
    stdout: &'a mut dyn Write,
    stderr: &'a mut dyn Write,
    statistics: bool,
    notice_due: bool,
}

impl<'a> Output<'a> {
    pub fn new(stdout: &'a mut dyn Write, stderr: &'a mut dyn Write, options: &Options) -> Self {
        Self { stdout, stderr, statistics: options.statistics, notice_due: options.notices }
    }

    pub fn write(&mut self, response: Response, channels: Channels) -> io::Result<()> {
        self.send(channels.regular, &response.text)?;
        let mut diagnostics = String::new();
        if let Some(gap) = response.gap
            && std::mem::take(&mut self.notice_due)
        {
            diagnostics += &format!("whysat: the answer is incomplete: {}\n", on_one_line(&gap));
        }
        if self.statistics {
            diagnostics.extend(response.statistics.iter().map(|(name, value)| format!("{name}: {value}\n")));
        }
        if let Channel::Stdout = channels.diagnostic {
            diagnostics = comment(&diagnostics);
        }
        // Losing a diagnostic is no reason to lose the answers that follow.
        let _ = self.send(channels.diagnostic, &diagnostics);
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
