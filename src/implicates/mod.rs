//! From A-clauses to prime implicates modulo the background.
//!
//! This stage takes the place of Figure 3's resolution with the equality axioms. It works on the
//! negations of implicates: hypotheses, which are cubes that contradict F but not B.

mod all;
mod basis;
mod weaken;

use crate::atoms::{AtomSolver, Cube, Switch};
use crate::budget::{Budget, Exhausted};
use crate::logic::SortId;

/// What F and B say about the abducibles, as the cubes that each forbids.
#[derive(Clone, Debug, Default)]
pub struct Projection {
    /// The sort of each abducible.
    pub sorts: Vec<SortId>,
    pub background: Vec<Cube>,
    /// It need not repeat the background.
    pub formula: Vec<Cube>,
}

pub struct Implicates<'a> {
    projection: &'a Projection,
    budget: &'a Budget,
    /// Holds B, and F under the switch `formula`.
    solver: AtomSolver,
    formula: Switch,
    /// The prime hypotheses so far. They stay here if the budget runs out.
    pub primes: Vec<Cube>,
}

impl<'a> Implicates<'a> {
    pub fn new(projection: &'a Projection, budget: &'a Budget) -> Self {
        let mut solver = AtomSolver::new(projection.sorts.len(), budget);
        let formula = solver.new_switch();
        projection.background.iter().for_each(|cube| solver.forbid(cube, None));
        projection.formula.iter().for_each(|cube| solver.forbid(cube, Some(formula)));
        Self { projection, budget, solver, formula, primes: Vec::new() }
    }

    pub fn is_satisfiable(&mut self) -> Result<bool, Exhausted> {
        self.solver.is_satisfiable(&[self.formula], &[])
    }

    /// Whether B and `premise` entail `conclusion`.
    fn entails(&mut self, premise: &Cube, conclusion: &Cube) -> Result<bool, Exhausted> {
        for &literal in conclusion.iter().filter(|literal| !premise.contains(literal)) {
            if self.solver.is_satisfiable(&[], &[premise, &[!literal][..]].concat())? {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

/// The order of the response: by length, then by the order of the abducibles.
pub fn sort(hypotheses: &mut [Cube]) {
    hypotheses.iter_mut().for_each(|cube| cube.sort_unstable());
    hypotheses.sort_unstable_by(|a, b| (a.len(), a).cmp(&(b.len(), b)));
}
