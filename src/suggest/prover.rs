//! The one oracle that serves a whole search, and the models that it has given.

use super::goal::Obligation;
use super::sample::Sample;
use crate::external::Trouble;
use crate::logic::{Pool, SortId, TermId};
use crate::oracle::{Effort, Oracle, Outcome, Value};

pub struct Prover {
    oracle: Box<dyn Oracle>,
    /// The steps that one check may take.
    pub steps: u64,
    /// The terms whose values are recorded.
    pub watched: Vec<TermId>,
    pub samples: Vec<Sample>,
    pub checks: usize,
    /// The checks that found no proof. They take most of the time.
    pub failures: usize,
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

impl Prover {
    /// `oracle` holds the assumptions.
    pub fn new(oracle: Box<dyn Oracle>, steps: u64) -> Self {
        Self { oracle, steps, watched: Vec::new(), samples: Vec::new(), checks: 0, failures: 0, has_given_up: false }
    }

    pub fn watch(&mut self, pool: &mut Pool, terms: Vec<TermId>) -> Result<(), Trouble> {
        self.watched = terms;
        self.oracle.observe(pool, &self.watched)
    }

    /// Whether `formulas` are proved to contradict the assumptions. If not, any model is kept.
    pub fn refutes(&mut self, pool: &mut Pool, formulas: &[TermId], breaks: Option<usize>) -> Result<bool, Trouble> {
        self.checks += 1;
        let outcome = self.oracle.check(pool, formulas, Effort::Steps(self.steps))?;
        if outcome == Outcome::Unsat {
            return Ok(true);
        }
        self.failures += 1;
        self.has_given_up |= outcome == Outcome::Unknown;
        let mut sample = Sample::default();
        sample.breaks = breaks;
        formulas.iter().for_each(|&formula| sample.record(formula, Value::Truth(true)));
        for (&term, value) in self.watched.iter().zip(self.oracle.values(pool, &self.watched)?) {
            // An integer that has no number cannot be compared by size.
            let is_usable = |value: &Value| !matches!(value, Value::Other(_)) || pool.sort_of(term) != SortId::INT;
            value.filter(is_usable).into_iter().for_each(|value| sample.record(term, value));
        }
        self.samples.push(sample);
        Ok(false)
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

    /// Whether the small formula `premise` is proved to entail `conclusion`, under the assumptions.
    pub fn entails(&mut self, pool: &mut Pool, premise: TermId, conclusion: TermId) -> Result<bool, Trouble> {
        let separates = |sample: &Sample| {
            sample.truth(pool, premise) == Some(true) && sample.truth(pool, conclusion) == Some(false)
        };
        if self.samples.iter().any(separates) {
            return Ok(false);
        }
        let denial = super::shape::negation(pool, conclusion);
        self.refutes(pool, &[premise, denial], None)
    }
}
