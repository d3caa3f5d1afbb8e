//! Turns the reads of written memory into choices among the written values.
//!
//! The theory of arrays would add the same cases one candidate at a time, and with bit vectors a candidate is dear.
//! As choices, they are also open to the other rules.

use super::Rewritten;
use crate::budget::Exhausted;
use crate::logic::{Op, TermId};
use crate::simplify::Simplifier;
use crate::util::deep;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

const MAX_CASES: usize = 1_000;
const MAX_READS: usize = 50_000;

#[derive(Default)]
struct Expansion {
    terms: FxHashMap<TermId, TermId>,
    /// By array and index.
    reads: FxHashMap<[TermId; 2], TermId>,
    /// The equations of indices that have been left open.
    cases: usize,
}

impl Expansion {
    /// Each read may meet each write, and a search often needs few of those pairs.
    fn is_too_large(&self) -> bool {
        self.cases > MAX_CASES || self.reads.len() > MAX_READS
    }
}

impl Simplifier<'_> {
    /// Leaves the simplified formulas as they are if the cases would be too many.
    pub(super) fn expand_reads(&mut self, formulas: &mut Vec<TermId>) -> Result<(), Exhausted> {
        let mut expansion = Expansion::default();
        let expanded = formulas.iter().map(|&formula| self.expanded(formula, &mut expansion));
        let expanded = expanded.collect::<Result<_, _>>()?;
        if !expansion.is_too_large() {
            *formulas = expanded;
        }
        Ok(())
    }

    fn expanded(&mut self, term: TermId, expansion: &mut Expansion) -> Rewritten {
        if self.pool.arguments(term).is_empty() || expansion.is_too_large() {
            return Ok(term);
        }
        if let Some(&known) = expansion.terms.get(&term) {
            return Ok(known);
        }
        self.budget.tick()?;
        let mut arguments: SmallVec<[TermId; 4]> = self.pool.arguments(term).into();
        for argument in &mut arguments {
            *argument = deep(|| self.expanded(*argument, expansion))?;
        }
        let result = match (self.pool.op(term), &arguments[..]) {
            (Op::Select, &[array, index]) if self.pool.width_of(index) > 0 && self.pool.width_of(term) > 0 => {
                self.read(array, index, expansion)?
            }
            _ if arguments[..] == *self.pool.arguments(term) => term,
            _ => self.rewrite(term, &arguments)?,
        };
        expansion.terms.insert(term, result);
        Ok(result)
    }

    fn read(&mut self, array: TermId, index: TermId, expansion: &mut Expansion) -> Rewritten {
        if let Some(&known) = expansion.reads.get(&[array, index]) {
            return Ok(known);
        }
        self.budget.tick()?;
        let (_, element) = self.pool.array_sorts(self.pool.sort_of(array)).expect("an array");
        let result = deep(|| match (self.pool.op(array), self.pool.arguments(array)) {
            _ if expansion.is_too_large() => Ok(self.pool.term(Op::Select, &[array, index], element)),
            (Op::Store, &[below, written, value]) => match self.equation(written, index)? {
                TermId::TRUE => Ok(value),
                is_hit => {
                    expansion.cases += usize::from(is_hit != TermId::FALSE);
                    self.read(below, index, expansion).map(|older| self.ite(is_hit, value, older))
                }
            },
            (Op::Ite, &[condition, then, otherwise]) => {
                let (then, otherwise) = (self.read(then, index, expansion)?, self.read(otherwise, index, expansion)?);
                Ok(self.ite(condition, then, otherwise))
            }
            _ => Ok(self.select(array, index, element)),
        })?;
        expansion.reads.insert([array, index], result);
        Ok(result)
    }
}
