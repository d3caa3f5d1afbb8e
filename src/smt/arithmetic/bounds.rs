//! Keeps the bounds of the simplex in step with the trail, and implies the atoms that they settle.

use super::atoms::Relation;
use super::{Amount, Arithmetic, Side, Var};
use crate::budget::Exhausted;
use crate::smt::{Core, Lit};

/// So much of the simplex's work takes about as long as a conflict.
const WORK_OF_A_STEP: u64 = 1_000;

impl Arithmetic {
    pub(super) fn take_trail(&mut self, core: &mut Core) -> Result<(), Exhausted> {
        // What it implies on the way is no tighter than what it has, but the core must see that first.
        for place in self.taken..core.trail().len() {
            self.take(core, core.trail()[place]);
            self.places.resize(self.simplex.mark(), place as u32);
            if core.has_conflict() {
                return Ok(());
            }
            self.taken = place + 1;
        }
        if core.is_propagated() {
            let mark = std::mem::replace(&mut self.propagated, self.simplex.mark());
            self.propagate_bounds(core, mark);
        }
        if core.is_propagated() && !self.simplex.check(&core.budget)? {
            core.refute(&self.simplex.conflict);
        }
        self.report_work(core);
        Ok(())
    }

    pub(super) fn report_work(&mut self, core: &mut Core) {
        let steps = (self.simplex.work - self.reported) / WORK_OF_A_STEP;
        core.spend(steps);
        self.reported += steps * WORK_OF_A_STEP;
    }

    #[inline]
    fn take(&mut self, core: &mut Core, literal: Lit) {
        let Some(atom) = self.atoms.of_literal(literal) else { return };
        let (var, limit) = (atom.var, atom.limit.clone());
        match (atom.relation, atom.literal == literal) {
            (Relation::AtMost, true) => self.bound(core, var, Side::Upper, &limit, literal),
            (Relation::AtMost, false) => {
                self.bound(core, var, Side::Lower, &self.beyond(var, &limit, Side::Upper), literal);
            }
            (Relation::Equal, true) => {
                Side::BOTH.into_iter().for_each(|side| self.bound(core, var, side, &limit, literal));
            }
            (Relation::Equal, false) => {}
        }
    }

    fn bound(&mut self, core: &mut Core, var: Var, side: Side, limit: &Amount, literal: Lit) {
        let mark = self.simplex.mark();
        if !self.simplex.assert(var, side, limit, literal) {
            return core.refute(&self.simplex.conflict);
        }
        let Some(bound) = self.simplex.bound(var, side).filter(|_| self.simplex.mark() > mark) else { return };
        let last = self.simplex.weaker(bound).map(|last| &last.limit);
        for atom in self.atoms.from(var, limit, side) {
            if last.is_some_and(|last| side.is_beyond(&atom.limit, last)) {
                break;
            }
            match (atom.relation, side) {
                (Relation::AtMost, Side::Upper) => core.imply(atom.literal, &[literal]),
                _ if atom.limit != *limit => core.imply(!atom.literal, &[literal]),
                (Relation::AtMost, Side::Lower) => {}
                (Relation::Equal, _) => {
                    if let Some(other) = self.simplex.bound(var, side.opposite()).filter(|other| other.limit == *limit)
                    {
                        core.imply(atom.literal, &[literal, other.tag]);
                    }
                }
            }
        }
    }
}
