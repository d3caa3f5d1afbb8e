//! A search over clauses alone, for the stages that reason about atoms. It drives the same core as [`smt`](crate::smt).

use crate::budget::{Budget, Exhausted};
use crate::smt::{Answer, Lit, Sat};

/// A model stays readable until the next clause or search.
pub struct Solver {
    sat: Sat,
    pub budget: Budget,
    /// By variable, the value that every decision gives it. Any other takes the last that it had.
    phases: Vec<Option<bool>>,
    /// Those of the last search. The next one keeps the levels of those that it starts with too.
    assumptions: Vec<Lit>,
    /// After `Unsat`, the assumptions that it used, in order.
    blamed: Vec<Lit>,
    is_refuted: bool,
    /// How many literals have been assigned.
    pub assignments: u64,
}

impl Solver {
    pub fn new(budget: &Budget) -> Self {
        let (assumptions, blamed, is_refuted, assignments) = Default::default();
        Self {
            sat: Sat::new(),
            budget: budget.clone(),
            phases: vec![None],
            assumptions,
            blamed,
            is_refuted,
            assignments,
        }
    }

    pub fn new_literal(&mut self, phase: Option<bool>) -> Lit {
        self.phases.push(phase);
        self.sat.new_literal(true)
    }

    /// One that is only ever assumed or implied.
    pub fn new_switch(&mut self) -> Lit {
        self.phases.push(None);
        self.sat.new_literal(false)
    }

    pub fn add_clause(&mut self, literals: &[Lit]) {
        self.backtrack(0);
        self.sat.add_clause(literals);
    }

    /// Adds a clause that the model may break, and keeps the decisions. The search can then [`resume`](Self::resume).
    pub fn add_lemma(&mut self, literals: &[Lit]) {
        self.sat.add_clause(literals);
    }

    /// The value of `literal`, if propagation has fixed it for good.
    pub fn fixed(&mut self, literal: Lit) -> Option<bool> {
        if self.sat.level() == 0 && !self.sat.has_conflict() {
            self.sat.propagate();
        }
        self.sat.fixed_value(literal)
    }

    pub fn value(&self, literal: Lit) -> Option<bool> {
        self.sat.value(literal)
    }

    pub fn blames(&self, assumption: Lit) -> bool {
        self.blamed.binary_search(&assumption).is_ok()
    }

    pub fn conflicts(&self) -> u64 {
        self.sat.conflicts
    }

    fn backtrack(&mut self, level: usize) {
        // A conflict of lemmas that a search has not looked at is found again from the late clauses.
        if level < self.sat.level() {
            self.sat.backtrack(level);
        }
    }

    /// It gives up once it has had `last_conflict` conflicts in all.
    pub fn solve(&mut self, assumptions: &[Lit], last_conflict: u64) -> Result<Answer, Exhausted> {
        self.backtrack(self.assumptions.iter().zip(assumptions).take_while(|(old, new)| old == new).count());
        self.assumptions.clear();
        self.assumptions.extend_from_slice(assumptions);
        self.resume(last_conflict)
    }

    /// Goes on with the last search.
    pub fn resume(&mut self, last_conflict: u64) -> Result<Answer, Exhausted> {
        let no_theory = |_, _: &mut _| unreachable!("no reason is deferred");
        self.blamed.clear();
        self.budget.tick()?;
        while !self.is_refuted {
            let before = self.sat.trail().len();
            self.sat.propagate();
            self.assignments += (1 + self.sat.trail().len() - before) as u64;
            if self.sat.has_conflict() {
                self.budget.tick()?;
                match self.sat.learn(no_theory) {
                    Some(level) => {
                        self.backtrack(level);
                        self.sat.assert_learnt();
                    }
                    None => self.is_refuted = true,
                }
                continue;
            }
            if self.sat.conflicts >= last_conflict {
                return Ok(Answer::Undecided);
            }
            self.sat.forget_if_due();
            if self.sat.take_restart() {
                self.backtrack(self.assumptions.len());
            } else if let Some(&assumption) = self.assumptions.get(self.sat.level()) {
                if self.sat.value(assumption) == Some(false) {
                    self.blamed = self.sat.blame(assumption, no_theory);
                    self.blamed.sort_unstable();
                    break;
                }
                self.sat.decide(assumption);
            } else if let Some(saved) = self.sat.next_decision() {
                let phase = self.phases[saved.variable()];
                self.sat.decide(saved.apply_sign(phase.is_none_or(|phase| phase == saved.is_positive())));
            } else {
                return Ok(Answer::Sat);
            }
        }
        Ok(Answer::Unsat)
    }
}
