//! Ground joinability (Martin and Nipkow).
//!
//! An axiom such as commutativity cannot rewrite a term with variables, so it leaves many equations that differ only
//! in the order of operands. Once the order of the variables is known, it can. If the sides then meet for each order,
//! every ground instance is redundant. The equation still serves to simplify others, but needs no inference.

use super::clause::{Clause, Literal};
use super::context::Context;
use super::state::State;
use super::term::{Head, Term};
use crate::budget::Exhausted;
use crate::util::pairs;
use smallvec::SmallVec;

/// Four variables have 75 orders, if ties count, and five have 541.
const MAX_VARIABLES: usize = 4;

type Ranks = SmallVec<[u32; MAX_VARIABLES]>;

/// Each way to rank so many things from 0, with ties and with no gap. Those with the fewest ties come first.
fn rankings(count: u32) -> impl Iterator<Item = Ranks> {
    (1..=count).rev().flat_map(move |ranks| {
        let digits = move |number: u32| Ranks::from_iter((0..count).map(|place| number / ranks.pow(place) % ranks));
        (0..ranks.pow(count)).map(digits).filter(move |ranking| (0..ranks).all(|rank| ranking.contains(&rank)))
    })
}

impl State {
    /// Takes note of a plain equation that is about to become active. Says whether it needs no inference.
    pub fn take_equation(&mut self, clause: &Clause) -> Result<bool, Exhausted> {
        let (equation, context) = (clause.body[0], self.a_clauses.base().clone());
        let is_joinable = self.is_ground_joinable(clause, &context)?;
        self.sums.notice(&self.terms, equation);
        self.has_unoriented_equation |= !self.terms.greater(equation.left, equation.right);
        Ok(is_joinable)
    }

    fn is_ground_joinable(&mut self, clause: &Clause, context: &Context) -> Result<bool, Exhausted> {
        let mut variables = Vec::new();
        for side in clause.body[0].sides() {
            self.terms.visit(side, &mut |part| variables.extend(self.terms.as_variable(part).map(|_| part)));
        }
        variables.sort_unstable();
        variables.dedup();
        if !self.has_unoriented_equation || !(1..=MAX_VARIABLES).contains(&variables.len()) {
            return Ok(false);
        }
        for ranking in rankings(variables.len() as u32) {
            self.tick()?;
            let mut values: Vec<Term> = Vec::new();
            for (&variable, rank) in variables.iter().zip(ranking) {
                values.push(self.terms.make(Head::Variable(rank), &[], self.terms.sort(variable)));
            }
            // Variables of two sorts cannot tie.
            let clash = |(a, b): (Term, Term)| a != b && self.terms.head(a) == self.terms.head(b);
            if pairs(&values).any(clash) {
                continue;
            }
            let instance = clause.body[0].map(|side| self.terms.substitute(side, &variables, &values));
            self.terms.has_ranked_variables = true;
            let is_joined = self.is_joined(instance, context);
            self.terms.has_ranked_variables = false;
            if !is_joined {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn is_joined(&mut self, literal: Literal, context: &Context) -> bool {
        let literal = self.rewrite_literal(literal, context);
        let literal = self.rewrite_literal(literal, context);
        literal.left == literal.right || self.sums.settle(&mut self.terms, literal)
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_rankings_are_counted_by_the_fubini_numbers() {
        assert_eq!([1, 2, 3, 4].map(|count| super::rankings(count).count()), [1, 3, 13, 75]);
    }
}
