//! Replaces each quantifier that asks for a witness, and stands under no other, by its body at new constants.
//!
//! A quantifier under `=` or in a condition has both signs. It stays, and gets its witness once a candidate needs it.

use crate::budget::{Budget, Exhausted};
use crate::logic::{Op, Pool, TermId};
use crate::simplify::Simplifier;
use crate::util::deep;
use rustc_hash::{FxHashMap, FxHashSet};

pub struct Skolemiser<'a> {
    pool: &'a mut Pool,
    budget: &'a Budget,
    done: FxHashMap<(TermId, bool), TermId>,
}

impl<'a> Skolemiser<'a> {
    pub fn new(pool: &'a mut Pool, budget: &'a Budget) -> Self {
        Self { pool, budget, done: FxHashMap::default() }
    }

    /// For a closed, simplified formula that is to have the truth value `sign`.
    pub fn skolemise(&mut self, formula: TermId, sign: bool) -> Result<TermId, Exhausted> {
        if !self.pool.has_variables(formula) {
            return Ok(formula);
        }
        if let Some(&known) = self.done.get(&(formula, sign)) {
            return Ok(known);
        }
        self.budget.tick()?;
        let op = self.pool.op(formula);
        let result = deep(|| match self.pool.binder(formula) {
            Some((variables, body)) if sign == (op == Op::Exists) => {
                let variables = variables.to_vec();
                let witness = |variable| (variable, self.pool.fresh_term("sk", &[], self.pool.sort_of(variable)));
                let values = Vec::from_iter(variables.into_iter().map(witness));
                let body = Simplifier::new(self.pool, self.budget).keeping_hints().instance(body, &values)?;
                self.skolemise(body, sign)
            }
            Some((variables, body)) if !mentions(self.pool, body, variables) => self.skolemise(body, sign),
            _ if matches!(op, Op::Not | Op::And | Op::Or | Op::Ite) => {
                let mut arguments = self.pool.arguments(formula).to_vec();
                for argument in &mut arguments[usize::from(op == Op::Ite)..] {
                    *argument = self.skolemise(*argument, sign != (op == Op::Not))?;
                }
                Ok(self.pool.with_arguments(formula, &arguments))
            }
            _ => Ok(formula),
        })?;
        self.done.insert((formula, sign), result);
        Ok(result)
    }
}

/// Whether one of the variables occurs in `term`, free or bound.
pub fn mentions(pool: &Pool, term: TermId, variables: &[TermId]) -> bool {
    let (mut pending, mut seen) = (vec![term], FxHashSet::default());
    while let Some(term) = pending.pop() {
        if pool.is_variable(term) && variables.contains(&term) {
            return true;
        }
        pending.extend(pool.arguments(term).iter().filter(|&&part| pool.has_variables(part) && seen.insert(part)));
    }
    false
}
