//! How every stage sets up the SAT solver.

use crate::budget::Budget;
use batsat::{Callbacks, Lit, Solver, SolverInterface, SolverOpts};

/// Each call restarts the schedule for forgetting learnt clauses, so it must not start too low.
const MIN_LEARNT_CLAUSES: i32 = 2_000;

impl Callbacks for Budget {
    fn stop(&self) -> bool {
        self.tick().is_err()
    }
}

/// A solver, and a literal that is always true in it.
pub fn new_solver<C: Callbacks>(callbacks: C) -> (Solver<C>, Lit) {
    let mut solver =
        Solver::new(SolverOpts { min_learnts_lim: MIN_LEARNT_CLAUSES, ..SolverOpts::default() }, callbacks);
    let always = Lit::new(solver.new_var_default(), true);
    solver.add_clause_reuse(&mut vec![always]);
    (solver, always)
}
