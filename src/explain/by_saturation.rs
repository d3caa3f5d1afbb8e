//! Runs SP_A on F and on B, to learn what each says about the abducibles.

use super::{Notes, Problem, Projected, Shortfall, Stage};
use crate::budget::{Budget, Exhausted};
use crate::clausify::{Clausifier, flatten};
use crate::logic::{Pool, TermId};
use crate::saturation::{Progress, Prover};
use crate::theory::{self, Gap};

/// How many clauses may be generated where the answer cannot be complete and saturation need not end.
/// It is a count, not a time, so that the output is reproducible.
const HOPELESS_EFFORT: u64 = 100_000;

/// One saturation.
struct Run {
    prover: Prover,
    progress: Progress,
    /// What the axioms do not cover.
    theory_gap: Option<Gap>,
    is_quantified: bool,
    /// The prover's effort when it was last seen to have a chance of a complete answer.
    hopeful_until: u64,
}

impl Run {
    fn new(
        pool: &mut Pool,
        formulas: &[TermId],
        abducibles: &[TermId],
        keep_derivation: bool,
        budget: &Budget,
    ) -> Result<Self, Exhausted> {
        let mut clausifier = Clausifier::new(pool, budget);
        let constants = clausifier.name_abducibles(abducibles)?;
        for &formula in formulas {
            clausifier.assert(formula, "assertion")?;
        }
        let theory_gap = theory::add_axioms(&mut clausifier, &constants)?;
        let clauses = clausifier.clauses;
        let clauses = flatten(pool, clauses, budget)?;
        Ok(Self {
            prover: Prover::new(pool, &clauses, &constants, keep_derivation, budget)?,
            progress: Progress::Running,
            theory_gap,
            is_quantified: formulas.iter().chain(abducibles).any(|&term| pool.has_variables(term)),
            hopeful_until: 0,
        })
    }

    fn gap(&self) -> Option<Gap> {
        self.theory_gap.clone().or_else(|| self.prover.gap())
    }

    fn effort(&self) -> u64 {
        self.prover.counts.generated + self.prover.counts.given
    }

    fn is_running(&self) -> bool {
        self.progress == Progress::Running
            && !(self.is_quantified && self.effort() - self.hopeful_until > HOPELESS_EFFORT)
    }

    /// Whether it is over, and the other run can no longer make the answer `complete`.
    fn has_ended_short(&self) -> bool {
        !self.is_running() && (self.progress != Progress::Saturated || self.gap().is_some())
    }

    fn step(&mut self, is_hopeless: bool) -> Result<(), Exhausted> {
        self.progress = self.prover.step()?;
        if !is_hopeless && self.theory_gap.is_none() && self.prover.gap().is_none() {
            self.hopeful_until = self.effort();
        }
        Ok(())
    }
}

/// Stops once about `max_effort` clauses have been generated.
pub fn project(
    pool: &mut Pool,
    problem: &Problem,
    emit: &[Stage],
    max_effort: u64,
    budget: &Budget,
    notes: &mut Notes,
) -> Result<Projected, Exhausted> {
    let mut formula = Run::new(pool, &problem.formulas(), &problem.abducibles, !emit.is_empty(), budget)?;
    let mut background = Run::new(pool, &problem.background, &problem.abducibles, false, budget)?;
    let exhausted = interleave(&mut formula, &mut background, max_effort).err();
    for &stage in emit {
        notes.emitted.extend(show(stage, &formula.prover, pool));
    }
    for (names, run) in [(F_COUNTS, &formula), (B_COUNTS, &background)] {
        let (counts, (active, passive)) = (run.prover.counts, run.prover.sizes());
        let values = [
            counts.given,
            counts.generated,
            counts.deleted,
            active as u64,
            passive as u64,
            run.prover.a_clauses().count() as u64,
        ];
        notes.count(names, values);
    }
    let unfinished = [&formula, &background].iter().any(|run| run.progress == Progress::Running);
    let is_paused = formula.is_running() || background.is_running();
    let is_ordered = !problem.vocabulary(pool).lines().is_empty();
    let order_gap = is_ordered.then(|| Gap::Uninterpreted("<=".into()));
    let is_refuted = |run: &Run| run.progress == Progress::Refuted;
    Ok(Projected {
        formula: formula.prover.a_clauses().cloned().collect(),
        background: background.prover.a_clauses().cloned().collect(),
        is_refuted: is_refuted(&formula) || is_refuted(&background),
        first_primes: None,
        is_background_refuted: is_refuted(&background),
        shortfall: match (exhausted, formula.gap().or_else(|| background.gap()).or(order_gap)) {
            (Some(exhausted), _) => Some(Shortfall::Exhausted(exhausted)),
            (None, gap) if is_paused => Some(Shortfall::Paused(gap.unwrap_or(Gap::Unfinished))),
            (None, gap) => gap.or(unfinished.then_some(Gap::Unfinished)).map(Shortfall::Gap),
        },
    })
}

const F_COUNTS: [&str; 6] = ["given", "generated", "deleted", "active", "passive", "a-clauses"];
const B_COUNTS: [&str; 6] = [
    "background-given",
    "background-generated",
    "background-deleted",
    "background-active",
    "background-passive",
    "background-a-clauses",
];

/// Shares the effort between the two, since either may never end.
fn interleave(formula: &mut Run, background: &mut Run, max_effort: u64) -> Result<(), Exhausted> {
    loop {
        match (formula.is_running(), background.is_running()) {
            _ if background.progress == Progress::Refuted => return Ok(()),
            _ if formula.effort() + background.effort() > max_effort => return Ok(()),
            (false, false) => return Ok(()),
            (true, false) => formula.step(background.has_ended_short())?,
            (true, true) if formula.effort() <= background.effort() => formula.step(false)?,
            (_, true) => background.step(formula.has_ended_short())?,
        }
    }
}

fn show(stage: Stage, prover: &Prover, pool: &Pool) -> Vec<String> {
    let (title, lines) = match stage {
        Stage::Flat => ("flat clauses", prover.show_input(pool, false)),
        Stage::Abstracted => ("abstracted clauses", prover.show_input(pool, true)),
        Stage::Saturated if prover.sizes().1 == 0 => ("saturated clauses", prover.show_saturated(pool)),
        Stage::Saturated => ("active clauses when saturation stopped", prover.show_saturated(pool)),
        Stage::Derivation => ("derivation of the A-clauses", prover.show_derivation(pool)),
    };
    std::iter::once(format!("{title}:")).chain(lines).collect()
}
