//! The generating rules of SP_A (Echenim and Peltier, Figure 2 and Definition 19).

use super::active::{ActiveClause, Site};
use super::clause::{ClauseId, Draft, Literal, weight};
use super::index::Wanted;
use super::state::State;
use super::term::Term;
use super::unification::{Scoped, Unifier};
use crate::atoms::Cube;
use crate::budget::Exhausted;

/// A conclusion, and the partner of the given clause in its inference.
pub type Conclusions = Vec<(Draft, ClauseId)>;

/// Adds every inference between a given clause, already active, and the active clauses.
pub type GeneratingRule = fn(&mut State, &ActiveClause, &mut Conclusions) -> Result<(), Exhausted>;

pub const GENERATING_RULES: [GeneratingRule; 5] = [
    State::superposition,
    State::reflection,
    State::equational_factoring,
    State::instantiation,
    State::resolve_extensionally,
];

impl State {
    /// Superposition and Paramodulation, which differ only in the sign of the literal rewritten.
    fn superposition(&mut self, given: &ActiveClause, conclusions: &mut Conclusions) -> Result<(), Exhausted> {
        for source in given.sources(&self.terms) {
            for target in self.active.targets.find(&self.terms, source.subterm, Wanted::Unifiable) {
                self.tick()?;
                conclusions.extend(self.superpose(source, target).map(|draft| (draft, target.clause)));
            }
        }
        for target in given.targets(&self.terms) {
            for source in self.active.sources.find(&self.terms, target.subterm, Wanted::Unifiable) {
                self.tick()?;
                if source.clause != given.id {
                    conclusions.extend(self.superpose(source, target).map(|draft| (draft, source.clause)));
                }
            }
        }
        Ok(())
    }

    fn superpose(&mut self, source: Site, target: Site) -> Option<Draft> {
        let mut unifier = self.unify((source.subterm, 0), (target.subterm, 1))?;
        let (from, into) = (self.active.get(source.clause).clone(), self.active.get(target.clause).clone());
        let guard = self.joint_guard(&[&from, &into], &unifier)?;
        let (equation, mut literals) = self.instantiate(&from, source, &mut unifier, 0)?;
        let (rewritten, others) = self.instantiate(&into, target, &mut unifier, 1)?;
        // Of two equations for one term, the smaller rewrites the greater.
        if rewritten.positive
            && target.subterm == target.literal.left
            && self.terms.greater(equation.right, rewritten.right)
        {
            return None;
        }
        // Replacing every occurrence at once is as complete, and leaves fewer clauses.
        let old = unifier.apply(&mut self.terms, (target.subterm, 1));
        for literal in others.into_iter().chain([rewritten]) {
            literals.push(literal.map(|side| self.terms.replace(side, old, equation.right)));
        }
        let rule = if rewritten.positive { "superposition" } else { "paramodulation" };
        Some(self.conclude(literals, guard, rule, &[from.clause.step, into.clause.step]))
    }

    fn reflection(&mut self, given: &ActiveClause, conclusions: &mut Conclusions) -> Result<(), Exhausted> {
        for &position in &given.eligible.positions {
            self.tick()?;
            let literal = given.clause.body[position];
            let site = Site { clause: given.id, position, literal, subterm: literal.left };
            if !literal.positive
                && let Some(mut unifier) = self.unify((literal.left, 0), (literal.right, 0))
                && let Some(guard) = self.joint_guard(&[given], &unifier)
                && let Some((_, rest)) = self.instantiate(given, site, &mut unifier, 0)
            {
                conclusions.push((self.conclude(rest, guard, "reflection", &[given.clause.step]), given.id));
            }
        }
        Ok(())
    }

    fn equational_factoring(&mut self, given: &ActiveClause, conclusions: &mut Conclusions) -> Result<(), Exhausted> {
        for site in given.sources(&self.terms) {
            let others =
                given.clause.body.iter().enumerate().filter(|&(k, other)| k != site.position && other.positive);
            for other in others.flat_map(|(_, &other)| [other, other.flipped()]) {
                self.tick()?;
                if let Some(mut unifier) = self.unify((site.subterm, 0), (other.left, 0))
                    && let Some(guard) = self.joint_guard(&[given], &unifier)
                    && let Some((factored, mut rest)) = self.instantiate(given, site, &mut unifier, 0)
                {
                    let other_right = unifier.apply(&mut self.terms, (other.right, 0));
                    rest.push(Literal { left: factored.right, right: other_right, positive: false });
                    conclusions
                        .push((self.conclude(rest, guard, "equational factoring", &[given.clause.step]), given.id));
                }
            }
        }
        Ok(())
    }

    /// SP_A cannot rewrite with a variable, so a variable-eligible clause is tried on the constants
    /// of that sort. That finds most of what it says, but proves nothing complete.
    fn instantiation(&mut self, given: &ActiveClause, conclusions: &mut Conclusions) -> Result<(), Exhausted> {
        let Some(variable) = given.eligible.variable else { return Ok(()) };
        let constants: Vec<Term> = self.signature.constants(self.terms.sort(variable)).into();
        for constant in constants {
            self.work += weight(&self.terms, &given.clause.body);
            self.tick()?;
            let instance = |literal: &Literal| literal.map(|side| self.terms.replace(side, variable, constant));
            let literals = given.clause.body.iter().map(instance).collect();
            conclusions.push((self.revise(&given.clause, literals, "instantiation", &[]), given.id));
        }
        Ok(())
    }

    fn unify(&mut self, s: Scoped, t: Scoped) -> Option<Unifier> {
        let size = u64::from(self.terms.weight(s.0).min(self.terms.weight(t.0)));
        self.work += size * (1 + size / 32);
        let unifier = Unifier::of(&self.terms, s, t)?;
        self.has_set_aside |= unifier.has_given_up();
        (!unifier.has_given_up()).then_some(unifier)
    }

    /// The guards of the premises and the unifier's equalities, unless they plainly conflict.
    fn joint_guard(&mut self, premises: &[&ActiveClause], unifier: &Unifier) -> Option<Cube> {
        let mut cube: Cube = unifier.equalities.to_vec();
        for premise in premises {
            let context = self.a_clauses.context(premise.clause.guard)?;
            if cube.iter().any(|&literal| context.value(literal) == Some(false)) {
                return None;
            }
            cube.extend(self.a_clauses.cube(premise.clause.guard));
        }
        Some(cube)
    }

    /// The instances of the site's literal and of the others, if the ordering conditions still hold.
    fn instantiate(
        &mut self,
        premise: &ActiveClause,
        site: Site,
        unifier: &mut Unifier,
        scope: u8,
    ) -> Option<(Literal, Vec<Literal>)> {
        let literal = site.literal.map(|side| unifier.apply(&mut self.terms, (side, scope)));
        let mut literals = unifier.apply_all(&mut self.terms, &premise.clause.body, scope);
        self.work += weight(&self.terms, &premise.clause.body).max(weight(&self.terms, &literals)) * unifier.cost();
        let has_changed = literals != premise.clause.body;
        if has_changed
            && (self.terms.greater(literal.right, literal.left)
                || !(premise.eligible.is_selected || self.terms.is_maximal(&literals, site.position)))
        {
            return None;
        }
        literals.remove(site.position);
        Some((literal, literals))
    }
}
