//! What the rules of the calculus read and extend.

use super::a_clauses::AClauses;
use super::active::Active;
use super::clause::{Clause, Draft, Literal};
use super::commutativity::Sums;
use super::derivation::{Derivation, Step};
use super::extensionality::Extensionality;
use super::rewriting::NormalForms;
use super::signature::Signature;
use super::term::Terms;
use crate::atoms::Cube;
use crate::budget::{Budget, Exhausted};
use std::mem::take;

const WORK_PER_TICK: u64 = 8;

pub struct State {
    pub signature: Signature,
    pub terms: Terms,
    pub a_clauses: AClauses,
    pub active: Active,
    pub derivation: Derivation,
    pub budget: Budget,
    /// Whether a clause or an inference was left out for its size.
    pub has_set_aside: bool,
    /// Whether a plain equation has been active of which neither side is the greater.
    pub has_unoriented_equation: bool,
    pub sums: Sums,
    pub normal_forms: NormalForms,
    pub extensionality: Extensionality,
    /// What has been done since the last tick, in units of about one symbol visited.
    pub work: u64,
}

impl State {
    /// Charges the budget for the work done, so that a bound on ticks bounds the time.
    pub fn tick(&mut self) -> Result<(), Exhausted> {
        let work = self.work + take(&mut self.a_clauses.work);
        self.work = work % WORK_PER_TICK;
        self.budget.spend(1 + work / WORK_PER_TICK)
    }

    /// The conclusion of a rule, entered in the derivation.
    pub fn conclude(&mut self, literals: Vec<Literal>, guard: Cube, rule: &'static str, premises: &[Step]) -> Draft {
        let step = self.derivation.record(&literals, &guard, rule, premises);
        Draft { literals, guard, step }
    }

    /// A conclusion with the guard of `clause`, its first premise.
    pub fn revise(&mut self, clause: &Clause, literals: Vec<Literal>, rule: &'static str, others: &[Step]) -> Draft {
        let guard = self.a_clauses.cube(clause.guard).clone();
        self.conclude(literals, guard, rule, &[&[clause.step], others].concat())
    }
}
