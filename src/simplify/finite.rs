//! Expands quantifiers over finite sorts.
//!
//! The axiom `x = true ∨ x = false` is variable-eligible, so saturation cannot be told the size of
//! a sort. Its variables are replaced by its values instead.

use super::Simplifier;
use crate::budget::Exhausted;
use crate::logic::{Op, TermId};

impl Simplifier<'_> {
    /// Simplifies a quantified formula whose body is simplified.
    pub(super) fn quantifier(&mut self, op: Op, variables: &[TermId], mut body: TermId) -> Result<TermId, Exhausted> {
        let mut kept = Vec::new();
        for &variable in variables {
            let Some(values) = self.pool.all_values(self.pool.sort_of(variable), &mut self.cardinalities) else {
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
