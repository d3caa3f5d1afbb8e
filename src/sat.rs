//! How every stage sets up the SAT solver.

use crate::budget::Budget;
use batsat::{Callbacks, ClauseKind, Lit, SolverInterface, SolverOpts};

/// Each call restarts the schedule for forgetting learnt clauses, so it must not start too low.
const MIN_LEARNT_CLAUSES: i32 = 2_000;

pub type Solver = batsat::Solver<Limits>;

/// When a search must stop.
pub struct Limits {
    pub budget: Budget,
    pub conflicts: u64,
    pub max_conflicts: u64,
}

impl Callbacks for Limits {
    fn on_new_clause(&mut self, _: &[Lit], kind: ClauseKind) {
        self.conflicts += u64::from(kind != ClauseKind::Axiom);
    }

    fn stop(&self) -> bool {
        self.conflicts >= self.max_conflicts || self.budget.tick().is_err()
    }
}

/// A solver, and a literal that is always true in it.
pub fn new_solver(budget: &Budget) -> (Solver, Lit) {
    let limits = Limits { budget: budget.clone(), conflicts: 0, max_conflicts: u64::MAX };
    let mut solver = Solver::new(SolverOpts { min_learnts_lim: MIN_LEARNT_CLAUSES, ..SolverOpts::default() }, limits);
    let always = Lit::new(solver.new_var_default(), true);
    solver.add_clause_reuse(&mut vec![always]);
    (solver, always)
}
