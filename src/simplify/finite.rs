//! Expands quantifiers over finite sorts.
//!
//! The axiom `x = true ∨ x = false` is variable-eligible, so saturation cannot be told the size of
//! a sort. Its variables are replaced by its values instead.

use super::Simplifier;
use crate::budget::Exhausted;
use crate::logic::{Cardinality, Op, SortId, TermId};
use crate::util::deep;

/// A variable of a larger sort stays quantified, and the answer is partial.
const MAX_VALUES: u64 = 65_536;

impl Simplifier<'_> {
    /// Simplifies a quantified formula whose body is simplified.
    pub(super) fn quantifier(&mut self, op: Op, variables: &[TermId], mut body: TermId) -> Result<TermId, Exhausted> {
        let mut kept = Vec::new();
        for &variable in variables {
            let Some(values) = self.values(self.pool.sort_of(variable)) else {
                kept.push(variable);
                continue;
            };
            let mut instances = Vec::new();
            for value in values {
                let instance = self.pool.substitute(body, &[variable], &[value]);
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

    /// A term for each value of `sort`, if they are few enough.
    fn values(&mut self, sort: SortId) -> Option<Vec<TermId>> {
        if !matches!(self.cardinalities.of(self.pool, sort), Cardinality::Finite(..=MAX_VALUES)) {
            return None;
        }
        if let Some((index, element)) = self.pool.array_sorts(sort) {
            return deep(|| self.array_values(sort, index, element));
        }
        let Some(constructors) = self.pool.constructors(sort) else { return Some(vec![TermId::TRUE, TermId::FALSE]) };
        let mut values = Vec::new();
        for constructor in constructors.iter() {
            let mut tuples = vec![Vec::new()];
            for field in self.pool.function(constructor.function).parameters.clone() {
                let choices = deep(|| self.values(field))?;
                tuples = tuples.iter().flat_map(|tuple| choices.iter().map(|&c| [tuple, &[c][..]].concat())).collect();
            }
            values.extend(tuples.iter().map(|tuple| self.pool.apply(constructor.function, tuple)));
        }
        Some(values)
    }

    fn array_values(&mut self, sort: SortId, index: SortId, element: SortId) -> Option<Vec<TermId>> {
        let elements = self.values(element)?;
        let mut arrays = vec![self.pool.term(Op::ConstArray, &elements[..1], sort)];
        if elements.len() > 1 {
            for position in self.values(index)? {
                for array in arrays.clone() {
                    arrays
                        .extend(elements[1..].iter().map(|&e| self.pool.term(Op::Store, &[array, position, e], sort)));
                }
            }
        }
        Some(arrays)
    }
}
