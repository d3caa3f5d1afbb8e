//! Runs SP_A on F and on B, to learn what each says about the abducibles.

use super::{Notes, Problem, Projected, Shortfall, Stage};
use crate::budget::{Budget, Exhausted};
use crate::clausify::{Clausifier, defined_predicates, flatten};
use crate::logic::{Pool, TermId};
use crate::saturation::{Progress, Prover};
use crate::theory::{self, Gap};

/// How many clauses may be generated where the answer cannot be complete and saturation need not end.
/// It is a count, not a time, so that the output is reproducible.
const HOPELESS_EFFORT: u64 = 100_000;

/// The ticks that count as one step, so that a step is bounded work however large the clauses grow.
const TICKS_PER_STEP: u64 = 150;
/// The ticks for making the clauses: so many for each step allowed, and for each subterm of the script.
const READING_TICKS_PER_STEP: u64 = 20;
const READING_TICKS_PER_SUBTERM: u64 = 40;

/// One saturation.
struct Run {
    prover: Prover,
    progress: Progress,
    /// What the axioms do not cover.
    theory_gap: Option<Gap>,
    is_quantified: bool,
    /// The prover's effort when it was last seen to have a chance of a complete answer.
    hopeful_until: u64,
    ticks: u64,
    /// Whether it was stopped in the middle of a step, and so cannot go on.
    is_cut_off: bool,
}

impl Run {
    fn new(
        pool: &mut Pool,
        formulas: &[TermId],
        abducibles: &[TermId],
        keep_derivation: bool,
        budget: &Budget,
    ) -> Result<Self, Exhausted> {
        let defined = defined_predicates(pool, formulas);
        let mut clausifier = Clausifier::new(pool, budget);
        let constants = clausifier.name_abducibles(abducibles)?;
        for &formula in formulas {
            clausifier.assert(formula, "assertion")?;
        }
        let theory_gap = theory::add_axioms(&mut clausifier, &constants)?;
        let clauses = clausifier.clauses;
        let clauses = flatten(pool, clauses, budget)?;
        Ok(Self {
            prover: Prover::new(pool, &clauses, &constants, &defined, keep_derivation, budget)?,
            progress: Progress::Running,
            theory_gap,
            is_quantified: formulas.iter().chain(abducibles).any(|&term| pool.has_variables(term)),
            hopeful_until: 0,
            ticks: 0,
            is_cut_off: false,
        })
    }

    fn gap(&self) -> Option<Gap> {
        self.theory_gap.clone().or_else(|| self.prover.gap())
    }

    fn effort(&self) -> u64 {
        (self.prover.counts.generated + self.prover.counts.given).max(self.ticks / TICKS_PER_STEP)
    }

    fn is_running(&self) -> bool {
        self.progress == Progress::Running
            && !self.is_cut_off
            && !(self.is_quantified && self.effort() - self.hopeful_until > HOPELESS_EFFORT)
    }

    /// Whether it is over, and the other run can no longer make the answer `complete`.
    fn has_ended_short(&self) -> bool {
        !self.is_running() && (self.progress != Progress::Saturated || self.gap().is_some())
    }

    fn step(&mut self, is_hopeless: bool, max_effort: u64, budget: &Budget) -> Result<(), Exhausted> {
        let has_hope = |run: &Self| !is_hopeless && run.theory_gap.is_none() && run.prover.gap().is_none();
        let allowed = if self.is_quantified && !has_hope(self) { max_effort.min(HOPELESS_EFFORT) } else { max_effort };
        let start = budget.ticks();
        let progress = budget.within_ticks(allowed.saturating_mul(TICKS_PER_STEP), || self.prover.step())?;
        self.ticks += budget.ticks() - start;
        (self.progress, self.is_cut_off) = (progress.unwrap_or(Progress::Running), progress.is_none());
        if has_hope(self) {
            self.hopeful_until = self.effort();
        }
        Ok(())
    }
}

/// Stops after about `max_effort` steps. A step is a clause generated, or as much work as that usually takes.
pub fn project(
    pool: &mut Pool,
    problem: &Problem,
    emit: &[Stage],
    max_effort: u64,
    budget: &Budget,
    notes: &mut Notes,
) -> Result<Projected, Exhausted> {
    let size = pool.subterms(problem.terms()).len() as u64;
    let reading = max_effort.saturating_mul(READING_TICKS_PER_STEP).saturating_add(size * READING_TICKS_PER_SUBTERM);
    let runs = budget.within_ticks(reading, || {
        let formula = Run::new(pool, &problem.formulas(), &problem.abducibles, !emit.is_empty(), budget)?;
        Ok((formula, Run::new(pool, &problem.background, &problem.abducibles, false, budget)?))
    })?;
    let Some((mut formula, mut background)) = runs else {
        return Ok(Projected { shortfall: Some(Shortfall::Paused(Gap::Unfinished)), ..Projected::default() });
    };
    let exhausted = interleave(&mut formula, &mut background, max_effort, budget).err();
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
    let has_used_its_turn = unfinished && formula.effort() + background.effort() >= max_effort;
    let is_paused = formula.is_running() || background.is_running() || has_used_its_turn;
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
fn interleave(formula: &mut Run, background: &mut Run, max_effort: u64, budget: &Budget) -> Result<(), Exhausted> {
    loop {
        match (formula.is_running(), background.is_running()) {
            _ if background.progress == Progress::Refuted => return Ok(()),
            _ if formula.effort() + background.effort() > max_effort => return Ok(()),
            (false, false) => return Ok(()),
            (true, false) => formula.step(background.has_ended_short(), max_effort, budget)?,
            (true, true) if formula.effort() <= background.effort() => formula.step(false, max_effort, budget)?,
            (_, true) => background.step(formula.has_ended_short(), max_effort, budget)?,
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
