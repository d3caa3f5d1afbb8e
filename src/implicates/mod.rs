//! From A-clauses to prime implicates modulo the background.
//!
//! This stage takes the place of Figure 3's resolution with the equality axioms. It works on the
//! negations of implicates: hypotheses, which are cubes that contradict F but not B.

mod all;
mod basis;
mod closure;
mod weaken;

use crate::atoms::{AtomLiteral, AtomSolver, Cube, Switch, Valuation, Vocabulary};
use crate::budget::{Budget, Exhausted};

/// What F and B say about the abducibles, as the cubes that each forbids.
#[derive(Default)]
pub struct Projection {
    pub vocabulary: Vocabulary,
    /// It need not say that a finite sort has only so many values.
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
        let mut solver = AtomSolver::over(&projection.vocabulary, budget);
        let formula = solver.new_switch();
        projection.background.iter().for_each(|cube| solver.forbid(cube, None));
        projection.formula.iter().for_each(|cube| solver.forbid(cube, Some(formula)));
        Self { projection, budget, solver, formula, primes: Vec::new() }
    }

    /// For a projection that is not complete. Every model that the proof of a prime relies on is put
    /// to `refute`, which says what of it B refutes or, given `true`, F. It also gets the cube that was assumed.
    pub fn confirm_with(
        &mut self,
        mut refute: impl FnMut(bool, &[AtomLiteral], &Valuation) -> Result<Option<Cube>, Exhausted> + 'static,
    ) {
        let formula = self.formula;
        self.solver.referee = Some(Box::new(move |switches, cube, valuation| {
            let switch = switches.contains(&formula).then_some(formula);
            Ok(refute(switch.is_some(), cube, valuation)?.map(|cube| (cube, switch)))
        }));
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
