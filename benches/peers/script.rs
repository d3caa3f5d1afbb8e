//! Writes SMT-LIB scripts.

use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::Path;

/// Goes straight to a file: Linux counts this process's peak memory toward each child's, so it must stay small.
pub struct Script(BufWriter<File>);

impl Script {
    pub fn create(path: &Path, logic: &str) -> io::Result<Self> {
        let mut script = Self(BufWriter::new(File::create(path)?));
        script.command(&format!("(set-logic {logic})"))?;
        Ok(script)
    }

    pub fn command(&mut self, text: &str) -> io::Result<()> {
        writeln!(self.0, "{text}")
    }

    pub fn declare(&mut self, names: impl IntoIterator<Item: AsRef<str>>, sort: &str) -> io::Result<()> {
        names.into_iter().try_for_each(|name| writeln!(self.0, "(declare-const {} {sort})", name.as_ref()))
    }

    pub fn define(&mut self, name: &str, sort: &str, term: &str) -> io::Result<()> {
        writeln!(self.0, "(define-fun {name} () {sort} {term})")
    }

    pub fn assume(&mut self, formula: &str) -> io::Result<()> {
        writeln!(self.0, "(assert {formula})")
    }

    pub fn finish(mut self) -> io::Result<()> {
        self.0.flush()
    }
}

/// `prefix0`, `prefix1` and so on.
pub fn numbered(prefix: &str, count: usize) -> impl Iterator<Item = String> {
    (0..count).map(move |k| format!("{prefix}{k}"))
}

pub fn spaced(terms: impl IntoIterator<Item = String>) -> String {
    terms.into_iter().collect::<Vec<_>>().join(" ")
}
