//! Extensionality resolution (Gupta, Kovács, Kragl and Voronkov).
//!
//! In an axiom such as "sets with the same members are equal", the literal `x ≃ y` is the least, so the calculus
//! reaches a goal `s ≄ t` only through all else that the axiom implies. This rule resolves the two at once. It is not
//! needed for completeness, and it takes only clauses of the input, so it cannot keep saturation from ending.

use super::active::ActiveClause;
use super::clause::{ClauseId, Literal, weight};
use super::inference::Conclusions;
use super::state::State;
use super::term::{Term, Terms};
use crate::budget::Exhausted;

/// Literals of clauses that have been active, each by its clause and its position.
#[derive(Default)]
pub struct Extensionality {
    axioms: Vec<(ClauseId, usize)>,
    goals: Vec<(ClauseId, usize)>,
}

/// The position of `x ≃ y`, if the clause has that and otherwise only predicates.
fn equation_of_variables(terms: &Terms, body: &[Literal]) -> Option<usize> {
    let mut equations = (0..body.len()).filter(|&k| body[k].right != Term::TRUE);
    let only = equations.next().filter(|_| equations.next().is_none() && body.len() > 1)?;
    (body[only].positive && body[only].sides().iter().all(|&side| terms.as_variable(side).is_some())).then_some(only)
}

impl State {
    pub fn resolve_extensionally(
        &mut self,
        given: &ActiveClause,
        conclusions: &mut Conclusions,
    ) -> Result<(), Exhausted> {
        let (body, known) = (&given.clause.body, &mut self.extensionality);
        let mut pairs = Vec::new();
        if !given.lineage.is_input {
            return Ok(());
        } else if let Some(position) = equation_of_variables(&self.terms, body) {
            known.axioms.push((given.id, position));
            pairs.extend(known.goals.iter().map(|&goal| ((given.id, position), goal, goal.0)));
        } else if given.clause.is_ground(&self.terms) {
            for &position in
                given.eligible.positions.iter().filter(|&&k| !body[k].positive && body[k].right != Term::TRUE)
            {
                known.goals.push((given.id, position));
                pairs.extend(known.axioms.iter().map(|&axiom| (axiom, (given.id, position), axiom.0)));
            }
        }
        for ((axiom, equation), (goal, disequation), partner) in pairs {
            self.tick()?;
            if !self.active.contains(partner) {
                continue;
            }
            let (axiom, goal) = (self.active.get(axiom).clone(), self.active.get(goal).clone());
            let (axiom, goal) = (&axiom.clause, &goal.clause);
            let (variables, sides) = (axiom.body[equation].sides(), goal.body[disequation].sides());
            if self.terms.sort(variables[0]) != self.terms.sort(sides[0]) {
                continue;
            }
            self.work += weight(&self.terms, &axiom.body);
            let mut literals = axiom.body.clone();
            literals.remove(equation);
            for (variable, side) in variables.into_iter().zip(sides) {
                for literal in &mut literals {
                    *literal = literal.map(|term| self.terms.replace(term, variable, side));
                }
            }
            literals.extend(goal.body.iter().filter(|&&literal| literal != goal.body[disequation]));
            let guard =
                [axiom.guard, goal.guard].iter().flat_map(|&guard| self.a_clauses.cube(guard)).copied().collect();
            conclusions
                .push((self.conclude(literals, guard, "extensionality resolution", &[axiom.step, goal.step]), partner));
        }
        Ok(())
    }
}
