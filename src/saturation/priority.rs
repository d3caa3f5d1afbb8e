//! How promising a clause looks: the lower the better. No one measure suits all problems, so two take turns.
//!
//! One is size. The other favours the goal, which the ground clauses of the input stand for.

use super::clause::{Clause, Literal};
use super::state::State;
use super::term::Term;

/// What a symbol, a variable and a whole ground term cost. A general clause is worth more than its instances.
const SYMBOL: u32 = 10;
const VARIABLE: u32 = 5;
const GROUND_TERM: u32 = 5;
const SYMBOL_IN_A_GROUND_TERM: u32 = 2;
/// An equation with a variable for a side, under conditions, comes of extensionality and seldom leads anywhere.
const OPEN_EQUATION: u32 = 100;
/// How many times dearer a clause is if it does not descend from the goal.
const DISTANCE_FROM_THE_GOAL: u32 = 3;

pub type Priorities = [u32; 2];

impl State {
    pub fn priorities(&self, clause: &Clause, is_near_goal: bool) -> Priorities {
        let guard = SYMBOL * self.a_clauses.cube(clause.guard).len() as u32;
        let total = |measure: fn(&Self, Term) -> u32| {
            // The greater side counts twice: the smaller it is, the more the clause rewrites.
            let cost = |literal: &Literal| {
                let has_a_variable = literal.sides().iter().any(|&side| self.terms.as_variable(side).is_some());
                let is_open = literal.positive && has_a_variable && clause.body.len() > 1;
                2 * measure(self, literal.left) + measure(self, literal.right) + if is_open { OPEN_EQUATION } else { 0 }
            };
            clause.body.iter().map(cost).fold(guard, u32::saturating_add)
        };
        let distance = if is_near_goal { 1 } else { DISTANCE_FROM_THE_GOAL };
        [total(Self::size), total(Self::novelty).saturating_mul(distance)]
    }

    fn size(&self, term: Term) -> u32 {
        SYMBOL * self.terms.weight(term) - (SYMBOL - VARIABLE) * self.terms.variable_count(term)
    }

    fn novelty(&self, term: Term) -> u32 {
        match self.terms.arguments(term) {
            _ if self.terms.is_ground(term) => GROUND_TERM + SYMBOL_IN_A_GROUND_TERM * (self.terms.weight(term) - 1),
            [] => VARIABLE,
            arguments => SYMBOL + arguments.iter().map(|&argument| self.novelty(argument)).sum::<u32>(),
        }
    }
}
