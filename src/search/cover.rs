//! The outer solver: which valuations are settled, as refuted or as satisfiable.
//!
//! Regions are cheap to find and to keep. A witness can cover exponentially more, but its circuit
//! slows every later call. So the two take turns, of growing length, and the witnesses of a turn that
//! does not finish the job are dropped again.

use super::region::{Sketch, Witness};
use crate::atoms::{AtomSolver, Cube, Region, Valuation};
use crate::budget::{Budget, Exhausted};
use crate::logic::TermId;

const FIRST_TURN: Turn = Turn { regions: 6, witnesses: 3, steps: 50_000 };

/// So many models get only a region, then so many a witness too, within so many steps.
#[derive(Clone, Copy)]
struct Turn {
    regions: usize,
    witnesses: usize,
    steps: usize,
}

pub struct Cover {
    solver: AtomSolver,
    abducibles: usize,
    budget: Budget,
    /// All that is settled, but for the witnesses.
    regions: Vec<Region>,
    turn: Turn,
    /// What is left of it.
    left: Turn,
    pub witnesses: u64,
}

impl Cover {
    pub fn new(abducibles: usize, budget: &Budget) -> Self {
        let solver = AtomSolver::new(abducibles, budget);
        Self {
            solver,
            abducibles,
            budget: budget.clone(),
            regions: Vec::new(),
            turn: FIRST_TURN,
            left: FIRST_TURN,
            witnesses: 0,
        }
    }

    pub fn unsettled(&mut self) -> Result<Option<Valuation>, Exhausted> {
        Ok(self.solver.solve(&[], &[])?.model())
    }

    pub fn settle(&mut self, region: Region) {
        self.solver.forbid_region(&region);
        self.regions.push(region);
    }

    pub fn settle_cube(&mut self, cube: Cube) {
        self.settle(Region { cube, exceptions: Vec::new() });
    }

    /// Settles what the sketch covers as a witness, if it is the witnesses' turn.
    pub fn offer_witness(&mut self, sketch: &mut Sketch, formulas: &[TermId], abducibles: &[TermId]) {
        if self.left.regions > 0 {
            self.left.regions -= 1;
        } else if self.left.witnesses > 0 && self.left.steps > 0 {
            let mut witness = Witness::new(sketch, &mut self.solver, abducibles, self.left.steps);
            let coverage = witness.coverage(formulas, abducibles);
            self.left = Turn { regions: 0, witnesses: self.left.witnesses - 1, steps: witness.steps };
            self.witnesses += 1;
            coverage.into_iter().for_each(|gate| self.solver.require(!gate));
        } else {
            let Turn { regions, witnesses, steps } = self.turn;
            self.turn = Turn { regions: regions * 8, witnesses: witnesses * 2, steps: steps * 4 };
            self.left = self.turn;
            self.solver = AtomSolver::new(self.abducibles, &self.budget);
            self.regions.iter().for_each(|region| self.solver.forbid_region(region));
        }
    }
}
