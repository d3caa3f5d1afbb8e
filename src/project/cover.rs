//! The outer solvers: which valuations are settled, as refuted or as satisfiable.
//!
//! Regions are cheap to find and to keep. A witness can cover exponentially more, but its circuit
//! slows every later call. So there are two solvers, which get equal work, and either may finish the
//! proof. The one for witnesses is not told the other's regions: it then goes on proposing the
//! valuations with the fewest equalities, and those give the most general witnesses.

use super::region::Sketch;
use super::witness::Witness;
use crate::atoms::{AtomSolver, Cube, Density, Outcome, Region, Valuation, Vocabulary};
use crate::budget::{Budget, Exhausted};
use crate::logic::TermId;

/// Costs, in propagations of an outer solver.
const COST_OF_A_MODEL: u64 = 2_000;
/// For each literal of a model, and each item of its sketch.
const COST_OF_A_VALUE: u64 = 50;
const COST_OF_A_STEP: u64 = 4;
/// Most queries are done within a few regions.
const HEAD_START: u64 = 5 * COST_OF_A_MODEL;
const CONFLICTS_PER_TURN: u64 = 300;
const MIN_STEPS: u64 = 50_000;

struct Lane {
    solver: AtomSolver,
    /// Apart from its propagations.
    cost: u64,
}

impl Lane {
    fn work(&self) -> u64 {
        self.cost + self.solver.propagations()
    }
}

pub struct Cover<'a> {
    pub vocabulary: &'a Vocabulary,
    regions: Lane,
    witnesses: Option<Lane>,
    /// What the solver for witnesses has yet to be told.
    untold: Vec<Region>,
    is_witness_turn: bool,
    pub witness_count: u64,
}

impl<'a> Cover<'a> {
    pub fn new(vocabulary: &'a Vocabulary, admits_witnesses: bool, budget: &Budget) -> Self {
        let lane = |cost| Lane { solver: AtomSolver::over(vocabulary, budget), cost };
        let witnesses = admits_witnesses.then(|| lane(HEAD_START));
        Self { vocabulary, regions: lane(0), witnesses, untold: Vec::new(), is_witness_turn: false, witness_count: 0 }
    }

    pub fn has_witnesses(&self) -> bool {
        self.witnesses.is_some()
    }

    pub fn unsettled(&mut self) -> Result<Option<Valuation>, Exhausted> {
        loop {
            let due = self.witnesses.as_mut().filter(|lane| lane.work() < self.regions.work());
            self.is_witness_turn = due.is_some();
            let lane = due.unwrap_or(&mut self.regions);
            if self.is_witness_turn {
                self.untold.drain(..).for_each(|region| lane.solver.forbid_region(&region));
            }
            if let Some(outcome) = lane.solver.solve_within(&[], &[], CONFLICTS_PER_TURN)? {
                return Ok(outcome.model());
            }
        }
    }

    /// An unsettled valuation far from the last. `turn` picks it.
    pub fn scattered(&mut self, turn: u64, density: Density) -> Result<Option<Valuation>, Exhausted> {
        let mut wishes = self.vocabulary.scatter(turn, density);
        loop {
            match self.regions.solver.solve(&[], &wishes)? {
                Outcome::Model(valuation) => return Ok(Some(valuation)),
                Outcome::Core(core) if core.is_empty() => return Ok(None),
                Outcome::Core(core) => wishes.retain(|&wish| wish != core[turn as usize / 2 % core.len()]),
            }
        }
    }

    pub fn settle_valuation(&mut self, valuation: &Valuation) {
        self.settle_cube(self.vocabulary.describe(valuation));
    }

    pub fn settle(&mut self, region: Region) {
        self.regions.solver.forbid_region(&region);
        self.untold.extend(self.witnesses.is_some().then_some(region));
    }

    pub fn settle_cube(&mut self, cube: Cube) {
        self.settle(Region { cube, exceptions: Vec::new() });
    }

    /// Settles the region of a model of the last valuation and, if it is their turn, its witness.
    pub fn settle_model(&mut self, region: Region, sketch: &mut Sketch, formulas: &[TermId], abducibles: &[TermId]) {
        let cost = COST_OF_A_MODEL + COST_OF_A_VALUE * (sketch.core.trail().len() + sketch.items.len()) as u64;
        self.regions.solver.forbid_region(&region);
        let Some(lane) = self.witnesses.as_mut().filter(|_| self.is_witness_turn) else {
            self.regions.cost += cost;
            return;
        };
        lane.solver.forbid_region(&region);
        let steps = MIN_STEPS.max(lane.work() / COST_OF_A_STEP);
        let mut witness = Witness::new(sketch, &mut lane.solver, abducibles, steps);
        let coverage = witness.coverage(formulas, abducibles);
        lane.cost += cost + COST_OF_A_STEP * (steps - witness.steps);
        coverage.into_iter().for_each(|gate| lane.solver.require(!gate));
        self.witness_count += 1;
    }
}
