//! The given-clause loop.
//!
//! Only active clauses simplify others. Every inference between active clauses has been made, so
//! the set is A-saturated (Echenim and Peltier, Definition 20) when no passive clause is left.

use super::abstraction::abstract_clauses;
use super::active::ActiveClause;
use super::clause::{Clause, ClauseId, Draft, count_variables, weight};
use super::derivation::Derivation;
use super::index::Wanted;
use super::inference::{Conclusions, GENERATING_RULES};
use super::passive::{Lineage, Passive};
use super::selection::eligible;
use super::state::State;
use super::subsumption::Simplified;
use super::term::Term;
use super::unification::Unifier;
use crate::atoms::Cube;
use crate::budget::{Budget, Exhausted};
use crate::clausify;
use crate::logic::{FunctionId, Pool, SortId, TermId};
use crate::theory::Gap;
use crate::util::{IndexSet, drop_elsewhere};
use rustc_hash::FxHashSet;
use std::mem::take;
use std::sync::Arc;

/// Unification takes time quadratic in the variables. An input clause with more is set aside.
const MAX_VARIABLES: usize = 4_000;
/// Freeing more clauses and terms than this would make an answer late.
const MAX_FREED_IN_PLACE: usize = 20_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Progress {
    Running,
    Saturated,
    Refuted,
}

#[derive(Clone, Copy, Default)]
pub struct Counts {
    pub given: u64,
    pub generated: u64,
    pub deleted: u64,
}

pub struct Prover {
    pub(super) state: State,
    pub counts: Counts,
    /// The input, until the first step takes it in.
    input: Vec<Draft>,
    passive: Passive,
    /// Each with the sort of its variable.
    variable_eligible: Vec<(ClauseId, SortId)>,
    /// The number of A-clauses, and of given clauses, when the active ones were last revisited.
    revisited: (usize, u64),
}

impl Prover {
    pub fn new(
        pool: &Pool,
        clauses: &[clausify::Clause],
        abducibles: &[TermId],
        defined: &IndexSet<FunctionId>,
        keep_derivation: bool,
        budget: &Budget,
    ) -> Result<Self, Exhausted> {
        let (state, input) = abstract_clauses(pool, clauses, abducibles, defined, keep_derivation, budget)?;
        Ok(Self {
            state,
            counts: Counts::default(),
            input,
            passive: Passive::default(),
            variable_eligible: Vec::new(),
            revisited: (0, 0),
        })
    }

    /// The A-clauses so far, each as the cube that it forbids. Once saturated, T∞ (Definition 33).
    pub fn a_clauses(&self) -> impl Iterator<Item = &Cube> {
        self.state.a_clauses.derived.iter().map(|(cube, _)| cube)
    }

    /// Why Theorem 31 would not apply if the clauses were saturated now.
    pub fn gap(&self) -> Option<Gap> {
        match self.variable_eligible.iter().find(|&&(id, _)| self.state.active.contains(id)) {
            Some(&(_, sort)) => {
                Some(self.state.signature.constant_array_over(sort).map_or(Gap::VariableEligible, Gap::ConstantArray))
            }
            None => self.state.has_set_aside.then_some(Gap::LargeTerms),
        }
    }

    /// The numbers of active and passive clauses.
    pub fn sizes(&self) -> (usize, usize) {
        (self.state.active.len(), self.passive.len())
    }

    /// Processes one given clause.
    pub fn step(&mut self) -> Result<Progress, Exhausted> {
        self.state.budget.check()?;
        if !self.input.is_empty() {
            self.take_input()?;
        } else if let Some((id, clause, lineage)) = self.passive.pop()
            && lineage.parents.into_iter().flatten().all(|parent| self.state.active.contains(parent))
        {
            self.give(id, clause, lineage)?;
        }
        self.revisit_active()?;
        Ok(match self.passive.len() {
            _ if self.state.a_clauses.inconsistent => Progress::Refuted,
            0 => Progress::Saturated,
            _ => Progress::Running,
        })
    }

    fn take_input(&mut self) -> Result<(), Exhausted> {
        self.input.reverse();
        while let Some(draft) = self.input.pop() {
            self.state.tick()?;
            // Too heavy a term is ruled out first, since counting walks it as a tree.
            let Some(draft) = self.within_limits(draft) else { continue };
            if count_variables(&self.state.terms, &draft.literals) > MAX_VARIABLES {
                self.state.has_set_aside = true;
                continue;
            }
            self.charge_for(&draft)?;
            match self.state.normalise(draft) {
                Some(clause) if clause.body.is_empty() => {
                    let cube = self.state.a_clauses.cube(clause.guard).clone();
                    self.state.a_clauses.forbid(cube, clause.step);
                }
                Some(clause) => {
                    let is_definition = matches!(clause.body[..], [only] if only.positive && only.right != Term::TRUE);
                    self.enqueue(clause, Lineage { parents: None, is_input: true, is_near_goal: !is_definition });
                }
                None => {}
            }
        }
        self.state.a_clauses.settle()
    }

    fn give(&mut self, id: ClauseId, clause: Clause, lineage: Lineage) -> Result<(), Exhausted> {
        let draft = self.redraft(&clause);
        let Some(clause) = self.simplify(draft, true)? else { return Ok(()) };
        self.counts.given += 1;
        self.passive.next_turn();
        let mut eligible = eligible(&self.state.terms, &clause.body);
        if clause.is_plain_equation(&self.state.terms) && self.state.take_equation(&clause)? {
            eligible.positions.clear();
        }
        self.variable_eligible.extend(eligible.variable.map(|variable| (id, self.state.terms.sort(variable))));
        let given = Arc::new(ActiveClause { id, clause, eligible, lineage });
        self.state.active.insert(&self.state.terms, given.clone());
        let replacements = self.simplify_active(&given)?;
        let mut conclusions = Conclusions::new();
        for rule in GENERATING_RULES {
            rule(&mut self.state, &given, &mut conclusions)?;
        }
        self.counts.generated += conclusions.len() as u64;
        for (draft, lineage) in replacements {
            self.keep(draft, lineage)?;
        }
        for (draft, partner) in conclusions {
            let is_near_goal = lineage.is_near_goal || self.state.active.get(partner).lineage.is_near_goal;
            self.keep(draft, Lineage { parents: Some([id, partner]), is_input: false, is_near_goal })?;
        }
        Ok(())
    }

    fn redraft(&self, clause: &Clause) -> Draft {
        Draft {
            literals: clause.body.clone(),
            guard: self.state.a_clauses.cube(clause.guard).clone(),
            step: clause.step,
        }
    }

    fn within_limits(&mut self, draft: Draft) -> Option<Draft> {
        let mut sides = draft.literals.iter().flat_map(|literal| literal.sides());
        let fits = !sides.any(|side| self.state.terms.is_too_heavy(side));
        self.state.has_set_aside |= !fits;
        fits.then_some(draft)
    }

    fn keep(&mut self, draft: Draft, lineage: Lineage) -> Result<(), Exhausted> {
        if let Some(clause) = self.simplify(draft, false)? {
            self.enqueue(clause, lineage);
        }
        Ok(())
    }

    fn enqueue(&mut self, mut clause: Clause, mut lineage: Lineage) {
        lineage.is_near_goal &= clause.is_ground(&self.state.terms);
        // Numbering the variables in order makes most variants identical.
        let mut renaming = Unifier::default();
        for literal in &mut clause.body {
            *literal = literal.map(|side| renaming.apply(&mut self.state.terms, (side, 0)));
        }
        let priorities = self.state.priorities(&clause, lineage.is_near_goal);
        self.passive.push(clause, lineage, priorities);
    }

    /// Pays in advance for comparing each literal with the others, which no tick interrupts.
    fn charge_for(&mut self, draft: &Draft) -> Result<(), Exhausted> {
        self.state.work += weight(&self.state.terms, &draft.literals) * (1 + draft.literals.len() as u64 / 8);
        self.state.tick()
    }

    /// Forward simplification. `None` if the clause is redundant, or has been kept as an A-clause.
    fn simplify(&mut self, mut draft: Draft, is_given: bool) -> Result<Option<Clause>, Exhausted> {
        while !self.state.a_clauses.inconsistent {
            let Some(light) = self.within_limits(draft) else { break };
            self.charge_for(&light)?;
            let Some(clause) = self.state.normalise(light) else { break };
            let state = &mut self.state;
            if (is_given || clause.body.is_empty()) && !state.a_clauses.allow(clause.guard)? {
                break;
            }
            if clause.body.is_empty() {
                self.add_a_clause(&clause)?;
                return Ok(None);
            }
            let Some(context) = state.a_clauses.context(clause.guard) else { break };
            let mut simplified = match state.rewrite(&clause, &context, None) {
                Some(rewritten) => Simplified::Replaced(rewritten),
                None => state.settle_equations(&clause, &context),
            };
            if let Simplified::Unchanged = simplified {
                // Most clauses with variables are never given, so the costly comparisons wait until they are.
                let longest = if is_given || clause.is_ground(&state.terms) { u32::MAX } else { 1 };
                simplified = state.subsume(&clause, &context, longest)?;
            }
            if is_given && let Simplified::Unchanged = simplified {
                simplified = state.subsume_by_cases(&clause, &context)?;
            }
            draft = match simplified {
                Simplified::Unchanged => return Ok(Some(clause)),
                Simplified::Redundant => break,
                Simplified::Replaced(draft) => draft,
            };
        }
        self.counts.deleted += 1;
        Ok(None)
    }

    fn add_a_clause(&mut self, clause: &Clause) -> Result<(), Exhausted> {
        let State { a_clauses, derivation, .. } = &mut self.state;
        let cube = a_clauses.cube(clause.guard).clone();
        a_clauses.forbid(cube.clone(), clause.step);
        let minimal = a_clauses.strengthen(&cube)?;
        if minimal != cube {
            let step = derivation.record(&[], &minimal, "simplified by the A-clauses", &[clause.step]);
            a_clauses.forbid(minimal, step);
        }
        a_clauses.settle()
    }

    /// Backward simplification: removes the active clauses that `given` simplifies, and returns
    /// what they become.
    fn simplify_active(&mut self, given: &ActiveClause) -> Result<Vec<(Draft, Lineage)>, Exhausted> {
        let state = &mut self.state;
        let (summary, rules) = (given.summary(&state.terms), given.rules(&state.terms));
        let mut candidates = Vec::new();
        state.active.occurrences.for_each(&state.terms, given.clause.body[0].left, Wanted::Instances, |other| {
            if summary.may_fit_in(&other) {
                candidates.push((other.clause, None));
            }
        });
        for rule in rules {
            state.active.occurrences.for_each(&state.terms, rule.site.subterm, Wanted::Instances, |other| {
                if rule.filter.within(other.filter) {
                    candidates.push((other.clause, Some(rule)));
                }
            });
        }
        // A clause is filed under each of its subterms, so it may have been found many times.
        state.work += candidates.len() as u64;
        let mut seen = FxHashSet::default();
        candidates.retain(|(id, rule)| seen.insert((*id, rule.map(|rule| rule.site.subterm))));
        let mut replacements = Vec::new();
        for (id, rule) in candidates {
            state.tick()?;
            if id == given.id || !state.active.contains(id) {
                continue;
            }
            let other = state.active.get(id).clone();
            let simplified = match (state.a_clauses.context(other.clause.guard), rule) {
                (None, _) => Simplified::Redundant,
                (Some(context), None) => state.subsume_by(given, &other.clause, &context),
                (Some(context), Some(rule)) if context.entails(state.a_clauses.cube(rule.guard)) => state
                    .rewrite(&other.clause, &context, Some(rule))
                    .map_or(Simplified::Unchanged, Simplified::Replaced),
                _ => Simplified::Unchanged,
            };
            match simplified {
                Simplified::Unchanged => continue,
                Simplified::Redundant => self.counts.deleted += 1,
                Simplified::Replaced(draft) => replacements.push((draft, Lineage { parents: None, ..other.lineage })),
            }
            state.active.remove(&state.terms, id);
        }
        Ok(replacements)
    }

    /// Lets new A-clauses simplify the active clauses. It waits until that work is a small share.
    fn revisit_active(&mut self) -> Result<(), Exhausted> {
        let now = (self.state.a_clauses.derived.len(), self.counts.given);
        let is_due = self.passive.len() == 0 || (now.1 - self.revisited.1) * 64 >= self.state.active.len() as u64;
        if now.0 == self.revisited.0 || !is_due || self.state.a_clauses.inconsistent {
            return Ok(());
        }
        self.revisited = now;
        for id in self.state.active.ids() {
            self.state.tick()?;
            let active = self.state.active.get(id).clone();
            let draft = self.redraft(&active.clause);
            self.charge_for(&draft)?;
            let normal = self.state.normalise(draft);
            let has_same_terms = |new: &Clause| !new.is_ground(&self.state.terms) || new.body == active.clause.body;
            if !normal.as_ref().is_some_and(|new| new.guard == active.clause.guard && has_same_terms(new)) {
                self.state.active.remove(&self.state.terms, id);
                normal.into_iter().for_each(|clause| self.enqueue(clause, Lineage { parents: None, ..active.lineage }));
            }
        }
        Ok(())
    }
}

impl Drop for Prover {
    fn drop(&mut self) {
        let State { terms, active, derivation, .. } = &mut self.state;
        if terms.len() + active.len() + self.passive.len() + self.input.len() > MAX_FREED_IN_PLACE {
            let derivation = std::mem::replace(derivation, Derivation::new(false));
            drop_elsewhere((take(terms), take(active), derivation, take(&mut self.passive), take(&mut self.input)));
        }
    }
}
