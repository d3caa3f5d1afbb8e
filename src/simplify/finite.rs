//! Expands quantifiers over finite sorts, and over those that an axiom lists in full.
//!
//! The axiom `x = true ∨ x = false` is variable-eligible, so saturation cannot be told the size of
//! a sort. Its variables are replaced by its values instead.

use super::Simplifier;
use crate::budget::Exhausted;
use crate::logic::{Cardinality, Op, TermId};

/// Variables with bit vectors in them are expanded only into so many terms.
const MAX_WORD_EXPANSION: u64 = 1 << 20;
/// Where the work on quantifiers is bounded, the expansions of one simplifier make about so many terms in all.
pub(super) const BOUNDED_EXPANSION: usize = 1 << 17;
/// There, a quantifier with hints or over bit vectors is left to patterns if it has more instances than this.
const FEW_VALUES: u64 = 16;

impl Simplifier<'_> {
    fn count_values(&mut self, variable: TermId) -> Option<u64> {
        let sort = self.pool.sort_of(variable);
        match self.cardinalities.of(self.pool, sort) {
            Cardinality::Finite(count) => Some(count),
            _ => self.listed.get(&sort).map(|members| members.len() as u64),
        }
    }

    /// The terms to put for `variable` in `body`, unless they or their instances are too many.
    fn values(&mut self, variable: TermId, body: TermId) -> Option<Vec<TermId>> {
        let count = usize::try_from(self.count_values(variable)?).ok()?;
        if self.budget.is_bounded() {
            let size = self.pool.few_subterms(&[body], self.room / count).map(|subterms| subterms.len());
            self.room -= size.map_or(self.room / count, |size| size * count);
            size?;
        }
        let sort = self.pool.sort_of(variable);
        self.listed.get(&sort).cloned().or_else(|| self.pool.all_values(sort, &mut self.cardinalities))
    }

    /// The variables that have bit vectors in them, if their instances would be too many.
    fn too_wide_to_expand(&mut self, variables: &[TermId], body: TermId) -> Vec<TermId> {
        let mut wide = variables.to_vec();
        wide.retain(|&variable| self.pool.holds_words(self.pool.sort_of(variable)));
        let share = |room: u64, &variable: &TermId| match self.cardinalities.of(self.pool, self.pool.sort_of(variable))
        {
            Cardinality::Finite(size) => room / size,
            _ => room,
        };
        let room = wide.iter().fold(MAX_WORD_EXPANSION, share);
        // Each instance has circuits of its own, so a few hundred can make a hard problem.
        if self.budget.is_bounded() && room < MAX_WORD_EXPANSION / FEW_VALUES {
            return wide;
        }
        if wide.is_empty() || self.pool.few_subterms(&[body], room as usize).is_some() { Vec::new() } else { wide }
    }

    pub(super) fn hinted(&mut self, term: TermId) -> Result<TermId, Exhausted> {
        let mut arguments = self.pool.arguments(term).to_vec();
        let body = self.simplify(arguments[0])?;
        if !self.keeps_hints || !self.pool.has_variables(body) {
            return Ok(body);
        }
        arguments = self.simplify_all(&arguments)?;
        Ok(self.pool.with_arguments(term, &arguments))
    }

    /// Simplifies a quantified formula whose body is simplified.
    pub(super) fn quantifier(&mut self, op: Op, variables: &[TermId], mut body: TermId) -> Result<TermId, Exhausted> {
        let too_wide = self.too_wide_to_expand(variables, body);
        if self.pool.op(body) == Op::Hinted {
            // Expanding some of the variables would part the others from their patterns.
            let count = variables
                .iter()
                .try_fold(1u64, |count, &variable| Some(count.saturating_mul(self.count_values(variable)?)));
            if !too_wide.is_empty() || count.is_none_or(|count| self.budget.is_bounded() && count > FEW_VALUES) {
                return Ok(self.pool.formula(op, &[variables, &[body]].concat()));
            }
            body = self.pool.arguments(body)[0];
        }
        let mut kept = Vec::new();
        for &variable in variables {
            let Some(values) = (!too_wide.contains(&variable)).then(|| self.values(variable, body)).flatten() else {
                kept.push(variable);
                continue;
            };
            let mut instances = Vec::new();
            for value in values {
                let instance = self.pool.substitute(body, &[variable], &[value], self.budget)?;
                instances.push(self.simplify(instance)?);
            }
            body = self.junction(if op == Op::Forall { Op::And } else { Op::Or }, &instances);
        }
        if kept.is_empty() || !self.pool.has_variables(body) {
            return Ok(body);
        }
        kept.push(body);
        Ok(self.pool.formula(op, &kept))
    }
}
