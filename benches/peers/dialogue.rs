//! Rounds of push, assert, check-sat and pop over a pipe, in lock step, as a client library sends them.

use crate::contender::Contender;
use crate::process;
use crate::race::{Race, Verdict};
use crate::script::{Script, numbered};
use anyhow::{Context, Result};
use fastrand::Rng;
use std::fs::File;
use std::io::{self, BufRead, Write};
use std::path::Path;
use std::time::Duration;

const ROUNDS: usize = 10_000;
const CAP: Duration = Duration::from_secs(10);

pub struct Flavour {
    pub name: &'static str,
    logic: &'static str,
    /// The number of assertions under the rounds.
    pub size: usize,
    base: fn(&mut Script, usize, &mut Rng) -> io::Result<()>,
    /// What a round asserts: satisfiable in some rounds, and not in others.
    probe: fn(usize, &mut Rng) -> String,
}

pub const FLAVOURS: &[Flavour] = &[
    Flavour { name: "small-base", logic: "QF_UF", size: 20, base: owners, probe: same_file },
    Flavour { name: "large-base", logic: "QF_UF", size: 2_000, base: owners, probe: same_file },
    Flavour { name: "array-base", logic: "QF_AX", size: 10, base: writes, probe: lost_write },
];

impl Flavour {
    pub fn measure(&'static self, seed: u64, directory: &Path) -> Result<(&'static Self, Race)> {
        eprintln!("{}", self.name);
        let base = directory.join(format!("{}.smt2", self.name));
        let mut rng = Rng::with_seed(seed);
        let mut script = Script::create(&base, self.logic)?;
        (self.base)(&mut script, self.size, &mut rng)?;
        script.finish()?;
        let race = Race::run(&Contender::CHECKERS, CAP, |contender| {
            process::measure(contender.on_pipe(), CAP, |input, output| self.talk(&base, rng.clone(), input, output))
        });
        Ok((self, race.context(self.name)?))
    }

    fn talk(&self, base: &Path, mut rng: Rng, mut input: impl Write, mut output: impl BufRead) -> Result<Vec<Verdict>> {
        io::copy(&mut File::open(base)?, &mut input)?;
        let round = |_| {
            let probe = (self.probe)(self.size, &mut rng);
            input.write_all(format!("(push 1)\n(assert {probe})\n(check-sat)\n").as_bytes())?;
            let mut response = String::new();
            output.read_line(&mut response)?;
            let verdict = Verdict::parse(&response).with_context(|| format!("{probe} got {response:?}"))?;
            input.write_all(b"(pop 1)\n")?;
            Ok(verdict)
        };
        (0..ROUNDS).map(round).collect()
    }
}

/// Each file has one of three owners. For every tenth, two are possible.
fn owners(script: &mut Script, assertions: usize, rng: &mut Rng) -> io::Result<()> {
    script.command("(declare-sort File 0)")?;
    script.command("(declare-sort User 0)")?;
    script.command("(declare-fun owner (File) User)")?;
    script.declare(numbered("user", 3), "User")?;
    script.declare(numbered("file", assertions - 1), "File")?;
    script.assume("(distinct user0 user1 user2)")?;
    (0..assertions - 1).try_for_each(|k| {
        let user = rng.usize(..3);
        let [likely, possible] = [user, (user + 1) % 3].map(|user| format!("(= (owner file{k}) user{user})"));
        script.assume(&if k % 10 == 0 { format!("(or {likely} {possible})") } else { likely })
    })
}

fn same_file(assertions: usize, rng: &mut Rng) -> String {
    format!("(= file{} file{})", rng.usize(..assertions - 1), rng.usize(..assertions - 1))
}

/// Each heap is the one before, with one write.
fn writes(script: &mut Script, assertions: usize, _: &mut Rng) -> io::Result<()> {
    script.command("(declare-sort Address 0)")?;
    script.command("(declare-sort Value 0)")?;
    script.declare(numbered("heap", assertions + 1), "(Array Address Value)")?;
    script.declare(numbered("p", assertions), "Address")?;
    script.declare(numbered("v", assertions), "Value")?;
    (0..assertions).try_for_each(|k| script.assume(&format!("(= heap{} (store heap{k} p{k} v{k}))", k + 1)))
}

fn lost_write(assertions: usize, rng: &mut Rng) -> String {
    let write = rng.usize(..assertions);
    format!("(distinct (select heap{} p{write}) v{write})", rng.usize(write + 1..=assertions))
}
