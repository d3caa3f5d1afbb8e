//! Subsumption, and the removal of literals by clauses that nearly subsume.
//!
//! Bodies are compared as multisets, so that no clause subsumes its own factors. Guards are compared
//! by meaning: several clauses, each under its own guard, may subsume a clause between them.

use super::active::{ActiveClause, Summary};
use super::clause::{Clause, ClauseId, Draft, Literal, count_variables};
use super::context::Context;
use super::derivation::Step;
use super::state::State;
use super::term::{Term, Terms};
use super::unification::Matcher;
use crate::atoms::Cube;
use crate::budget::Exhausted;
use smallvec::SmallVec;

/// Matching bodies is NP-complete. Giving up only keeps a redundant clause.
const MAX_ATTEMPTS: usize = 20_000;
/// The matcher recurses on the subsumer's literals.
const MAX_SUBSUMER_LENGTH: usize = 2_000;

pub enum Simplified {
    Unchanged,
    Redundant,
    Replaced(Draft),
}

/// The search for an injective match of one body into another, one sign aside.
struct Embedding<'a> {
    terms: &'a Terms,
    matcher: Matcher<'a>,
    body: &'a [Literal],
    taken: SmallVec<[bool; 32]>,
    /// The literal of `body` that is matched with the opposite sign.
    opposed: Option<usize>,
    attempts: usize,
}

impl<'a> Embedding<'a> {
    fn find(
        terms: &'a Terms,
        context: &'a Context,
        pattern: &[Literal],
        body: &'a [Literal],
        work: &mut u64,
    ) -> Option<Self> {
        let taken = SmallVec::from_elem(false, body.len());
        let mut embedding = Self { terms, matcher: Matcher::new(context), body, taken, opposed: None, attempts: 0 };
        let is_found = pattern.len() <= MAX_SUBSUMER_LENGTH && embedding.extend(pattern);
        *work += (embedding.attempts + body.len()) as u64;
        is_found.then_some(embedding)
    }

    fn extend(&mut self, pattern: &[Literal]) -> bool {
        let Some((&first, rest)) = pattern.split_first() else { return true };
        let mark = self.matcher.mark();
        for (position, &literal) in self.body.iter().enumerate() {
            let is_opposed = literal.positive != first.positive;
            if self.taken[position] || (is_opposed && self.opposed.is_some()) {
                continue;
            }
            for target in [literal, literal.flipped()] {
                self.attempts += 1;
                if self.attempts > MAX_ATTEMPTS {
                    return false;
                }
                if self.matcher.matches(self.terms, first.left, target.left)
                    && self.matcher.matches(self.terms, first.right, target.right)
                {
                    let before = self.opposed;
                    self.opposed = before.or(is_opposed.then_some(position));
                    self.taken[position] = true;
                    if self.extend(rest) {
                        return true;
                    }
                    (self.taken[position], self.opposed) = (false, before);
                }
                self.matcher.undo(mark);
            }
        }
        false
    }
}

impl State {
    /// What one active clause does to `clause`.
    pub fn subsume_by(&mut self, active: &ActiveClause, clause: &Clause, context: &Context) -> Simplified {
        let subsumer = &active.clause;
        if !context.entails(self.a_clauses.cube(subsumer.guard)) {
            return Simplified::Unchanged;
        }
        match Embedding::find(&self.terms, context, &subsumer.body, &clause.body, &mut self.work)
            .map(|embedding| embedding.opposed)
        {
            None => Simplified::Unchanged,
            Some(None) if self.is_needed_instance(clause, active) => Simplified::Unchanged,
            Some(None) => Simplified::Redundant,
            Some(Some(opposed)) => {
                let mut literals = clause.body.clone();
                literals.remove(opposed);
                Simplified::Replaced(self.revise(clause, literals, "subsumption resolution", &[subsumer.step]))
            }
        }
    }

    /// A variable-eligible clause cannot make the inferences of its instances, so it may not delete them.
    fn is_needed_instance(&self, clause: &Clause, subsumer: &ActiveClause) -> bool {
        subsumer.eligible.variable.is_some()
            && count_variables(&self.terms, &clause.body) < count_variables(&self.terms, &subsumer.clause.body)
    }

    fn possible_subsumers(&mut self, clause: &Clause, longest: u32) -> Vec<Summary> {
        let own = Summary::of(&self.terms, ClauseId::new(0), &clause.body);
        let mut keys: SmallVec<[_; 16]> =
            clause.body.iter().flat_map(|l| l.sides()).map(|side| self.terms.skeleton(side)).collect();
        keys.sort_unstable();
        keys.dedup();
        let mut found = Vec::new();
        for key in keys {
            self.work += self.active.subsumers.for_each(&self.terms, key, 0, |summary| {
                if summary.length <= longest && summary.may_fit_in(&own) {
                    found.push(summary);
                }
            });
        }
        if !clause.is_ground(&self.terms) {
            // A key with variables may be found through several literals.
            found.sort_unstable_by_key(|summary| (summary.length, summary.clause));
            found.dedup();
        }
        found
    }

    /// What the first active clause that applies does to `clause`. Only those of up to `longest` literals are tried.
    pub fn subsume(&mut self, clause: &Clause, context: &Context, longest: u32) -> Result<Simplified, Exhausted> {
        for summary in self.possible_subsumers(clause, longest) {
            self.tick()?;
            let subsumer = self.active.get(summary.clause).clone();
            match self.subsume_by(&subsumer, clause, context) {
                Simplified::Unchanged => {}
                simplified => return Ok(simplified),
            }
        }
        Ok(Simplified::Unchanged)
    }

    /// Deletes `clause` if it has an equation that is known to hold, or drops a disequation that is known not to.
    pub fn settle_equations(&mut self, clause: &Clause, context: &Context) -> Simplified {
        for (position, &literal) in clause.body.iter().enumerate().filter(|(_, literal)| literal.right != Term::TRUE) {
            if literal.positive && self.sums.settle(&mut self.terms, literal) {
                return Simplified::Redundant;
            }
            // Rewriting has done all that an equation can do for a ground literal.
            if !literal.is_ground(&self.terms)
                && let Some(step) = self.joining_equation(literal, context)
            {
                if literal.positive {
                    return Simplified::Redundant;
                }
                let mut literals = clause.body.clone();
                literals.remove(position);
                return Simplified::Replaced(self.revise(clause, literals, "rewriting", &[step]));
            }
        }
        Simplified::Unchanged
    }

    /// Deletes `clause` if the clauses that subsume its body cover its guard between them. Failing
    /// that, drops a literal of the guard if they cover the case in which it is false.
    pub fn subsume_by_cases(&mut self, clause: &Clause, context: &Context) -> Result<Simplified, Exhausted> {
        if !self.signature.has_abducibles() {
            return Ok(Simplified::Unchanged);
        }
        let (mut cases, mut premises): (Vec<Cube>, Vec<Step>) = (Vec::new(), vec![clause.step]);
        for summary in self.possible_subsumers(clause, u32::MAX) {
            self.tick()?;
            let active = self.active.get(summary.clause);
            let subsumer = &active.clause;
            if let Some(embedding) = Embedding::find(&self.terms, context, &subsumer.body, &clause.body, &mut self.work)
                && embedding.opposed.is_none()
                && !self.is_needed_instance(clause, active)
            {
                cases.push([&self.a_clauses.cube(subsumer.guard)[..], &embedding.matcher.equalities].concat());
                premises.push(subsumer.step);
            }
        }
        let is_covered = |context: &Context| !cases.is_empty() && !context.clone().propagate(cases.iter());
        if is_covered(context) {
            return Ok(Simplified::Redundant);
        }
        let guard = self.a_clauses.cube(clause.guard).clone();
        for position in 0..guard.len() {
            self.work += cases.len() as u64;
            self.tick()?;
            let mut other_case = guard.clone();
            other_case[position] = !guard[position];
            let other_context = self.a_clauses.guard(&other_case).and_then(|other| self.a_clauses.context(other));
            let (rule, premises) = match other_context {
                None => ("simplified by the A-clauses", &premises[..1]),
                Some(context) if is_covered(&context) => ("resolution on an A-literal", &premises[..]),
                Some(_) => continue,
            };
            other_case.remove(position);
            return Ok(Simplified::Replaced(self.conclude(clause.body.clone(), other_case, rule, premises)));
        }
        Ok(Simplified::Unchanged)
    }
}
