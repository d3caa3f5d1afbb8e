//! Keeps the bounds of the simplex in step with the trail, and implies the atoms that they settle.

use super::atoms::Relation;
use super::{Amount, Arithmetic, Distances, Side, Var};
use crate::budget::Exhausted;
use crate::smt::{Core, Lit};

/// So much of the simplex's work takes about as long as a conflict.
const WORK_OF_A_STEP: u64 = 1_000;

/// An easy problem is solved before the table would have paid for itself.
const CONFLICTS_BEFORE_DISTANCES: u64 = 16;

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
        if let Some(distances) = self.distances.as_mut().filter(|_| core.is_propagated()) {
            distances.propagate(core, &self.simplex, &self.atoms.all);
            self.simplex.work += std::mem::take(&mut distances.work) / 2;
        }
        if !self.has_exact_distances() {
            if core.is_propagated() {
                let mark = std::mem::replace(&mut self.propagated, self.simplex.mark());
                self.propagate_bounds(core, mark);
            }
            if core.is_propagated() {
                self.check_bounds(core)?;
            }
        }
        self.report_work(core);
        Ok(())
    }

    /// If so, the simplex has nothing to find, and waits for the final check.
    pub(super) fn has_exact_distances(&self) -> bool {
        self.distances.as_ref().is_some_and(|distances| distances.is_exact)
    }

    /// Says whether they can all hold, and refutes them if not.
    pub(super) fn check_bounds(&mut self, core: &mut Core) -> Result<bool, Exhausted> {
        if self.simplex.check(&core.budget)? {
            return Ok(true);
        }
        core.refute(&self.simplex.conflict);
        self.conflicts += 1;
        if self.conflicts == CONFLICTS_BEFORE_DISTANCES && !self.has_quantifiers {
            self.distances = Distances::new(&self.simplex, &self.atoms.all);
        }
        Ok(false)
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
