//! Keeps a script from driving the terminal through the control characters in its names and strings.

use crate::script::escape_controls;
use std::io::{self, Write};

/// Whether the terminal knows no escape sequences.
pub fn is_dumb() -> bool {
    std::env::var_os("TERM").is_some_and(|name| name == "dumb")
}

/// Each write must be whole characters. A pipe or a file gets them unchanged.
pub struct Screen<W> {
    pub stream: W,
    pub is_terminal: bool,
}

impl<W: Write> Write for Screen<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if !self.is_terminal {
            return self.stream.write(bytes);
        }
        self.stream.write_all(escape_controls(&String::from_utf8_lossy(bytes), &['\n', '\t']).as_bytes())?;
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.stream.flush()
    }
}
