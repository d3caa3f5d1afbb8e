//! Measures a family of failed proofs at each of its sizes.

use crate::contender::Contender;
use crate::process::{self, Cost};
use crate::race::{Race, Verdict};
use crate::script::Script;
use anyhow::{Context, Result, bail};
use fastrand::Rng;
use std::fs::{self, File};
use std::io::{self, Write};
use std::path::Path;
use std::time::Duration;

pub struct Family {
    pub name: &'static str,
    pub logic: &'static str,
    /// What the size counts.
    pub unit: &'static str,
    pub sizes: &'static [usize],
    /// Writes the declarations and the assumptions for one size.
    pub generate: fn(&mut Script, usize, &mut Rng) -> io::Result<Question>,
}

/// A goal that does not follow from the assumptions, but would with a hypothesis over the abducibles.
pub struct Question {
    pub goal: String,
    pub abducibles: String,
}

pub struct Series {
    pub family: &'static Family,
    pub cases: Vec<(usize, Race)>,
}

impl Family {
    pub fn measure(&'static self, seed: u64, cap: Duration, directory: &Path) -> Result<Series> {
        let case = |&size| {
            let name = format!("{}-{size}", self.name);
            eprintln!("{name}");
            let explain = directory.join(format!("{name}.smt2"));
            let check_sat = directory.join(format!("{name}-check-sat.smt2"));
            self.write(size, seed, &explain, &check_sat)?;
            let race = Race::run(&self.contenders(), cap, |contender| {
                attempt(contender, if contender == Contender::Explain { &explain } else { &check_sat }, cap)
            });
            Ok((size, race.with_context(|| explain.display().to_string())?))
        };
        Ok(Series { family: self, cases: self.sizes.iter().map(case).collect::<Result<_>>()? })
    }

    fn contenders(&self) -> Vec<Contender> {
        let has_datatypes = self.logic.contains("DT");
        Contender::ALL.into_iter().filter(|&contender| !(has_datatypes && contender == Contender::Yices)).collect()
    }

    fn write(&self, size: usize, seed: u64, explain: &Path, check_sat: &Path) -> io::Result<()> {
        let mut script = Script::create(explain, self.logic)?;
        let Question { goal, abducibles } = (self.generate)(&mut script, size, &mut Rng::with_seed(seed))?;
        script.finish()?;
        fs::copy(explain, check_sat)?;
        let append = |path, text: String| File::options().append(true).open(path)?.write_all(text.as_bytes());
        append(explain, format!("(get-explanation ({abducibles}) :goal {goal})\n"))?;
        append(check_sat, format!("(assert (not {goal}))\n(check-sat)\n"))
    }
}

fn attempt(contender: Contender, script: &Path, cap: Duration) -> Result<Option<(Cost, Verdict)>> {
    let run = process::measure(contender.on_file(script), cap, |_, output| verdict(&io::read_to_string(output)?))?;
    Ok(run.and_then(|(cost, verdict)| Some((cost, verdict?))))
}

/// `None` if the solver gave up.
fn verdict(response: &str) -> Result<Option<Verdict>> {
    if response.trim() == "unknown" || response.contains(":status partial") {
        return Ok(None);
    }
    let explained = response.contains(":status complete") && !response.contains(":hypotheses ()");
    if !explained && Verdict::parse(response) != Some(Verdict::Sat) {
        bail!("expected `sat` or a hypothesis, but got: {response}");
    }
    Ok(Some(Verdict::Sat))
}
