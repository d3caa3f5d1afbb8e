//! `distinct`: an equation for each pair, or new symbols where that would be too many.

use super::Simplifier;
use crate::budget::Exhausted;
use crate::logic::{Op, SortId, TermId};
use crate::util::{deep, pairs};
use rustc_hash::FxHashMap;

/// Search propagates better on pairs, so they are kept for as long as they are affordable.
const MAX_PAIRED: usize = 200;

/// What has become of a formula, by whether it is meant as it is or negated.
type Replaced = FxHashMap<(TermId, bool), TermId>;

impl Simplifier<'_> {
    /// Simplifies formulas that are to be assumed, never negated. The results may have new symbols.
    /// Over the old ones they have the same consequences, each alone and all together.
    pub fn simplify_assertions(&mut self, formulas: &[TermId]) -> Result<Vec<TermId>, Exhausted> {
        if self.pool.widest_distinct() <= MAX_PAIRED {
            return self.simplify_all(formulas);
        }
        let mut replaced = Replaced::default();
        let simplify = |&formula: &TermId| {
            let formula = self.without_wide_distinct(formula, true, &mut replaced)?;
            self.simplify(formula)
        };
        formulas.iter().map(simplify).collect()
    }

    pub(super) fn pairwise_distinct(&mut self, terms: &[TermId]) -> Result<TermId, Exhausted> {
        let mut different = Vec::new();
        for (left, right) in pairs(terms) {
            self.budget.tick()?;
            let equal = self.equation(left, right)?;
            different.push(self.not(equal));
        }
        Ok(self.junction(Op::And, &different))
    }

    /// It looks only below `not`, `and` and `or`, where a formula has one sign and no free variable.
    fn without_wide_distinct(
        &mut self,
        formula: TermId,
        sign: bool,
        replaced: &mut Replaced,
    ) -> Result<TermId, Exhausted> {
        let op = self.pool.op(formula);
        let is_wide = op == Op::Distinct && self.pool.arguments(formula).len() > MAX_PAIRED;
        if !is_wide && !matches!(op, Op::Not | Op::And | Op::Or) {
            return Ok(formula);
        }
        if let Some(&known) = replaced.get(&(formula, sign)) {
            return Ok(known);
        }
        let mut arguments = self.pool.arguments(formula).to_vec();
        let result = match (is_wide, sign) {
            (true, true) => self.numbered(&arguments)?,
            (true, false) => self.two_are_equal(&arguments).map(|equal| self.pool.not(equal))?,
            (false, _) => {
                self.budget.tick()?;
                for argument in &mut arguments {
                    *argument = deep(|| self.without_wide_distinct(*argument, sign != (op == Op::Not), replaced))?;
                }
                self.pool.with_arguments(formula, &arguments)
            }
        };
        replaced.insert((formula, sign), result);
        Ok(result)
    }

    /// A new function maps each term to its position.
    fn numbered(&mut self, terms: &[TermId]) -> Result<TermId, Exhausted> {
        let function = self.pool.fresh_function("position", vec![self.pool.sort_of(terms[0])], SortId::INT);
        let mut equations = Vec::new();
        for (position, &term) in terms.iter().enumerate() {
            self.budget.tick()?;
            let (image, position) = (self.pool.apply(function, &[term]), self.pool.numeral(position.into()));
            equations.push(self.pool.eq(image, position));
        }
        Ok(self.pool.formula(Op::And, &equations))
    }

    /// A new constant equals one of the terms, and an earlier one too.
    fn two_are_equal(&mut self, terms: &[TermId]) -> Result<TermId, Exhausted> {
        let twin = self.pool.fresh_term("twin", &[], self.pool.sort_of(terms[0]));
        let (mut is_earlier, mut cases) = (TermId::FALSE, Vec::new());
        for &term in terms {
            self.budget.tick()?;
            let is_this = self.pool.eq(twin, term);
            cases.push(self.pool.formula(Op::And, &[is_earlier, is_this]));
            is_earlier = self.pool.formula(Op::Or, &[is_earlier, is_this]);
        }
        Ok(self.pool.formula(Op::Or, &cases))
    }
}
