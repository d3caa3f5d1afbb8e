//! Projects F and then B with an oracle: another solver, or the built-in one with its quantifiers.

use super::{Notes, Problem, Projected, Shortfall};
use crate::budget::Budget;
use crate::external::Trouble;
use crate::logic::{Pool, TermId};
use crate::oracle::Oracle;
use crate::project::{self, Allowance, Delegate, Findings, Scope};
use crate::theory::Gap;

const F_COUNTS: [&str; 3] = ["regions", "cores", "undecided"];
const B_COUNTS: [&str; 3] = ["background-regions", "background-cores", "background-undecided"];

pub struct Run<'a> {
    /// It has no assertions yet.
    pub oracle: Box<dyn Oracle>,
    pub allowance: Allowance,
    /// What its `unknown` means.
    pub gap: Gap,
    pub pool: &'a mut Pool,
    pub problem: &'a Problem,
    pub budget: &'a Budget,
    pub notes: &'a mut Notes,
}

impl Run<'_> {
    /// Goes on from `projected`.
    pub fn project(mut self, projected: &mut Projected) -> Result<Option<Shortfall>, Trouble> {
        let (problem, mut shortfall) = (self.problem, None);
        self.oracle.assert(self.pool, &problem.background)?;
        if !projected.is_refuted {
            self.oracle.push();
            self.oracle.assert(self.pool, &problem.foreground)?;
            let (scope, mut found) = (Scope { known: &projected.formula, ..Scope::default() }, Findings::default());
            let ending = self.search(&problem.formulas(), scope, F_COUNTS, &mut found);
            projected.add_to_formula(found.forbidden);
            shortfall = ending?;
            self.oracle.pop();
        }
        if let Some(scope) = projected.background_scope(problem) {
            let mut found = Findings::default();
            let ending = self.search(&problem.background, scope, B_COUNTS, &mut found);
            projected.add_to_background(found.forbidden);
            shortfall = Shortfall::worse(shortfall, ending?);
        }
        Ok(shortfall)
    }

    fn search(
        &mut self,
        formulas: &[TermId],
        scope: Scope,
        names: [&'static str; 3],
        found: &mut Findings,
    ) -> Result<Option<Shortfall>, Trouble> {
        let (vocabulary, terms) = (self.problem.vocabulary(self.pool), [formulas, &self.problem.abducibles]);
        let mut delegate = Delegate::new(&mut *self.oracle, self.pool, terms, &vocabulary, self.allowance, self.budget);
        let gap = project::project(&mut delegate, &vocabulary, scope, self.budget, found);
        self.notes.count(names, [found.regions, found.forbidden.len() as u64, found.undecided]);
        Ok(gap?.map(|_| self.gap.clone()).map(if delegate.could_go_on { Shortfall::Paused } else { Shortfall::Gap }))
    }
}
