//! Generalises one model to a region of valuations, every one of which F can be satisfied under.
//!
//! The formula is evaluated again along the branches that the model takes, which yields a *sketch*:
//! the few values that matter, and the equalities, disequalities and function entries that the
//! evaluation relied on. The sketch is itself a model if each of its classes gets a value of its
//! own. It stays one if classes of abducibles are merged, so long as no recorded disequality breaks
//! and no two entries of a function collide. The region says just that. Numbers cannot take just any
//! value, so what the evaluation relied on of those is left to [`numbers`](super::numbers).

mod arithmetic;
mod closure;
mod conditions;
mod evaluate;
mod numbers;
mod sketch;
mod words;

pub use arithmetic::foreign_operands;
pub use sketch::{Item, Sketch, Slot, Table};

use crate::atoms::{Region, Vocabulary};
use crate::budget::Exhausted;
use crate::logic::TermId;

impl Sketch<'_> {
    /// A region around the solver's model, which satisfies `formulas`.
    ///
    /// It may include valuations with more classes than a finite sort has values. Those are the
    /// caller's to exclude.
    pub fn region(
        &mut self,
        formulas: &[TermId],
        abducibles: &[TermId],
        vocabulary: &Vocabulary,
    ) -> Result<Region, Exhausted> {
        for &formula in formulas {
            self.justify(formula, true);
        }
        self.add_abducibles(abducibles);
        loop {
            self.close()?;
            if let Some(region) = self.conditions(abducibles, vocabulary)? {
                return self.core.budget().tick().map(|()| region);
            }
        }
    }
}
