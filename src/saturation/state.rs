//! What the rules of the calculus read and extend.

use super::a_clauses::AClauses;
use super::active::Active;
use super::clause::{Clause, Draft, Literal};
use super::derivation::{Derivation, Step};
use super::signature::Signature;
use super::term::Terms;
use crate::atoms::Cube;
use crate::budget::Budget;

pub struct State {
    pub signature: Signature,
    pub terms: Terms,
    pub a_clauses: AClauses,
    pub active: Active,
    pub derivation: Derivation,
    pub budget: Budget,
    /// Whether a clause or an inference was left out for its size.
    pub has_set_aside: bool,
}

impl State {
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
