//! Measures a family of proofs at each of its sizes.

use crate::contender::Contender;
use crate::process::{self, Cost};
use crate::race::{Race, Verdict};
use crate::script::Script;
use anyhow::{Context, Result};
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

/// If there are abducibles, the goal does not follow from the assumptions, but would with a hypothesis over them.
/// If there are none, it is only checked.
pub struct Question {
    pub goal: String,
    pub abducibles: String,
}

impl Question {
    pub fn check(goal: String) -> Self {
        Self { goal, abducibles: String::new() }
    }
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
            let is_explained = self.write(size, seed, &explain, &check_sat)?;
            let race = Race::run(&self.contenders(is_explained), cap, |contender| {
                attempt(contender, if contender == Contender::Explain { &explain } else { &check_sat }, cap)
            });
            Ok((size, race.with_context(|| explain.display().to_string())?))
        };
        Ok(Series { family: self, cases: self.sizes.iter().map(case).collect::<Result<_>>()? })
    }

    fn contenders(&self, is_explained: bool) -> Vec<Contender> {
        let takes_part = |contender: &Contender| match contender {
            Contender::Explain => is_explained,
            Contender::Yices => self.logic.starts_with("QF_") && !self.logic.contains("DT"),
            _ => true,
        };
        Contender::ALL.into_iter().filter(takes_part).collect()
    }

    /// Says whether there is anything to explain.
    fn write(&self, size: usize, seed: u64, explain: &Path, check_sat: &Path) -> io::Result<bool> {
        let mut script = Script::create(explain, self.logic)?;
        let Question { goal, abducibles } = (self.generate)(&mut script, size, &mut Rng::with_seed(seed))?;
        script.finish()?;
        fs::copy(explain, check_sat)?;
        let append = |path, text: String| File::options().append(true).open(path)?.write_all(text.as_bytes());
        append(explain, format!("(get-explanation ({abducibles}) :goal {goal})\n"))?;
        append(check_sat, format!("(assert (not {goal}))\n(check-sat)\n"))?;
        Ok(!abducibles.is_empty())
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
    let verdict = if explained { Some(Verdict::Sat) } else { Verdict::parse(response) };
    verdict.map(Some).with_context(|| format!("expected a verdict or a hypothesis, but got: {response}"))
}
