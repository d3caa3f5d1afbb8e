//! The one oracle that serves a whole search, and the models that it has given.

use super::goal::Obligation;
use super::sample::Sample;
use crate::external::Trouble;
use crate::logic::{Pool, SortId, TermId};
use crate::oracle::{Effort, Oracle, Outcome, Value};

/// The built-in solver keeps its instances, and each slows every later check. Past so many, a new one is cheaper.
const MAX_INSTANCES: u64 = 1_500;

/// What is counted for any check, and besides for one that another solver has decided.
const STEPS_PER_CHECK: u64 = 5;
const STEPS_PER_QUESTION: u64 = 20;

/// Gives a new oracle that holds the assumptions.
type Start<'a> = &'a dyn Fn(&mut Pool) -> Result<Box<dyn Oracle>, Trouble>;

pub struct Prover<'a> {
    start: Start<'a>,
    oracle: Box<dyn Oracle>,
    /// The steps that one check may take.
    pub steps: u64,
    /// The terms whose values are recorded.
    pub watched: Vec<TermId>,
    pub samples: Vec<Sample>,
    pub checks: usize,
    /// The checks that found no proof. They take most of the time.
    pub failures: usize,
    /// The steps of all checks.
    pub work: u64,
    /// Whether some check was left undecided.
    pub has_given_up: bool,
}

/// What a hypothesis does to an unproved conjunct.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effect {
    /// As far as is known.
    Nothing,
    Closes,
    ContradictsAssumptions,
}

impl<'a> Prover<'a> {
    pub fn new(pool: &mut Pool, start: Start<'a>, steps: u64) -> Result<Self, Trouble> {
        let (watched, samples, checks, failures, work, has_given_up) = Default::default();
        Ok(Self { start, oracle: start(pool)?, steps, watched, samples, checks, failures, work, has_given_up })
    }

    pub fn watch(&mut self, pool: &mut Pool, terms: Vec<TermId>) -> Result<(), Trouble> {
        self.watched = terms;
        self.oracle.observe(pool, &self.watched)
    }

    /// The steps and the instances so far, if the oracle is the built-in solver.
    fn counts(&mut self, pool: &mut Pool) -> Option<(u64, u64)> {
        let mut counts = None;
        self.oracle.with_solver(pool, &mut |solver| counts = Some((solver.steps(), solver.instances())));
        counts
    }

    fn renew(&mut self, pool: &mut Pool) -> Result<(), Trouble> {
        // The instances of a ground script come to an end.
        if self.has_given_up && self.counts(pool).is_some_and(|(_, instances)| instances > MAX_INSTANCES) {
            self.oracle = (self.start)(pool)?;
            self.oracle.observe(pool, &self.watched)?;
        }
        Ok(())
    }

    /// Whether `formulas` are proved to contradict the assumptions. If not, any model is kept.
    pub fn refutes(&mut self, pool: &mut Pool, formulas: &[TermId], breaks: Option<usize>) -> Result<bool, Trouble> {
        self.checks += 1;
        self.renew(pool)?;
        let (before, work) = (self.counts(pool), self.work);
        let outcome = self.oracle.check(pool, formulas, Effort::Steps(self.steps))?;
        self.work += STEPS_PER_CHECK
            + match (before, self.counts(pool), outcome) {
                (Some((before, _)), Some((after, _)), _) => after - before,
                (_, _, Outcome::Unknown) => self.steps / 2,
                _ => STEPS_PER_QUESTION,
            };
        if outcome == Outcome::Unsat {
            return Ok(true);
        }
        self.failures += 1;
        self.has_given_up |= outcome == Outcome::Unknown;
        let mut sample = Sample::default();
        sample.breaks = breaks;
        formulas.iter().for_each(|&formula| sample.assume(pool, formula));
        let values = self.oracle.values(pool, &self.watched)?;
        sample.is_hasty =
            outcome == Outcome::Unknown && (self.work - work >= self.steps || values.iter().all(Option::is_none));
        for (&term, value) in self.watched.iter().zip(values) {
            // An integer that has no number cannot be compared by size.
            let is_usable = |value: &Value| !matches!(value, Value::Other(_)) || pool.sort_of(term) != SortId::INT;
            value.filter(is_usable).into_iter().for_each(|value| sample.record(term, value));
        }
        self.samples.push(sample);
        Ok(false)
    }

    /// Right after a failure: the atoms that instances lacked, with their truth values. Only the built-in solver tells.
    pub fn near_misses(&mut self, pool: &mut Pool) -> Vec<(TermId, bool)> {
        let mut atoms = Vec::new();
        self.oracle.with_solver(pool, &mut |solver| atoms = solver.near_misses());
        atoms
    }

    /// Right after a failure: for each of `terms`, a watched term that has the same value.
    pub fn twins(&mut self, pool: &mut Pool, terms: &[TermId]) -> Result<Vec<Option<TermId>>, Trouble> {
        if terms.is_empty() {
            return Ok(Vec::new());
        }
        let (known, values) = (self.oracle.values(pool, &self.watched)?, self.oracle.values(pool, terms)?);
        let twin = |(&term, value): (&TermId, &Option<Value>)| {
            let equal = self.watched.iter().zip(&known).filter(|(_, known)| value.is_some() && *known == value);
            equal.map(|(&other, _)| other).find(|&other| pool.sort_of(other) == pool.sort_of(term))
        };
        Ok(terms.iter().zip(&values).map(twin).collect())
    }

    /// Right after a refutation: the positions of the formulas that it needed.
    pub fn core(&mut self) -> Result<Vec<usize>, Trouble> {
        self.oracle.core()
    }

    /// The models in which the unproved conjunct at `position` fails.
    pub fn counterexamples(&self, position: usize) -> impl Iterator<Item = &Sample> {
        self.samples.iter().filter(move |sample| sample.breaks == Some(position))
    }

    /// Whether `hypothesis` holds in a counterexample to the conjunct at `position`.
    pub fn rules_out(&self, pool: &Pool, hypothesis: TermId, position: usize) -> bool {
        self.counterexamples(position).any(|sample| sample.truth(pool, hypothesis) == Some(true))
    }

    /// The same, by a counterexample that more steps would not refute.
    pub fn surely_rules_out(&self, pool: &Pool, hypothesis: TermId, position: usize) -> bool {
        self.counterexamples(position).any(|sample| !sample.is_hasty && sample.truth(pool, hypothesis) == Some(true))
    }

    pub fn effect(
        &mut self,
        pool: &mut Pool,
        hypothesis: TermId,
        (position, obligation): (usize, &Obligation),
    ) -> Result<Effect, Trouble> {
        Ok(match self.refutes(pool, &[obligation.fails, hypothesis], Some(position))? {
            false => Effect::Nothing,
            true if self.core()?.contains(&0) => Effect::Closes,
            true => Effect::ContradictsAssumptions,
        })
    }

    /// Whether a check that assumed `formula` has found no contradiction.
    pub fn has_withstood(&self, formula: TermId) -> bool {
        self.samples.iter().any(|sample| sample.assumed.contains(&formula))
    }

    /// Whether some model satisfies the small formula `premise`, but not `conclusion`.
    pub fn separates(&self, pool: &Pool, premise: TermId, conclusion: TermId) -> bool {
        let separates =
            |sample: &Sample| [premise, conclusion].map(|f| sample.truth(pool, f)) == [Some(true), Some(false)];
        self.samples.iter().any(separates)
    }

    /// Whether `premise` is proved to entail `conclusion`, under the assumptions.
    pub fn entails(&mut self, pool: &mut Pool, premise: TermId, conclusion: TermId) -> Result<bool, Trouble> {
        let denial = super::shape::negation(pool, conclusion);
        Ok(!self.separates(pool, premise, conclusion) && self.refutes(pool, &[premise, denial], None)?)
    }
}
