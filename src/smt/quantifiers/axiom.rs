//! A universal formula, made ready to be instantiated.

use super::index::Index;
use super::inference::{Choice, Shapes};
use super::skolem::mentions;
use super::trigger::Trigger;
use crate::budget::Exhausted;
use crate::logic::{Hint, Op, Pool, TermId};
use crate::simplify::Simplifier;
use crate::smt::Core;
use crate::util::deep;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

/// How many literals of a body are searched for definitions of its variables.
const MAX_LITERALS: usize = 64;
/// Each definition that is inlined takes a pass over the body.
const MAX_INLINING_TICKS: u64 = 100_000;
/// What an instance at arbitrary terms costs more than one that a pattern asks for.
pub const COST_OF_A_GUESS: u32 = 60;
/// For each further variable. The instances multiply, and so the odds of each fall.
const COST_OF_A_SECOND_GUESS: u32 = 70;

/// Weights are written for Z3, which Dafny lets go to a cost of 100. Chains here are cut far sooner.
fn cost_of_weight(weight: u16) -> u32 {
    u32::from(weight).div_ceil(10) + u32::from(weight > 1)
}

pub type Values = SmallVec<[TermId; 4]>;

pub struct Axiom {
    /// The quantified formula. It says that `body` always has the truth value `sign`, where it has that value itself.
    pub formula: TermId,
    pub sign: bool,
    pub variables: Vec<TermId>,
    pub body: TermId,
    /// What an instance adds to the generation of the terms that it matched.
    pub weight: u32,
    pub triggers: Vec<Trigger>,
    /// The values of the variables, and the formula that they gave.
    pub instances: Vec<(Values, TermId)>,
    /// Whether it is one of a theory's, and so holds everywhere.
    pub is_valid: bool,
}

impl Axiom {
    pub fn new(core: &mut Core, index: &mut Index, formula: TermId) -> Result<Self, Exhausted> {
        let sign = core.pool.op(formula) == Op::Forall;
        let (variables, body) = core.pool.binder(formula).expect("a quantified formula");
        let (variables, triggers, instances) = (variables.to_vec(), Vec::new(), Vec::new());
        let mut axiom = Self { formula, sign, variables, body, weight: 1, triggers, instances, is_valid: false };
        let (mut hints, mut avoided) = (core.pool.hints(formula).to_vec(), Vec::new());
        // Nested quantifiers of one kind are one, with the patterns of the innermost.
        while !hints.iter().any(|&hint| core.pool.op(hint) == Op::Hint(Hint::Pattern))
            && core.pool.op(axiom.body) == core.pool.op(formula)
            && let Some((inner, body)) = core.pool.binder(axiom.body)
            && !inner.iter().any(|variable| axiom.variables.contains(variable))
        {
            core.budget.tick()?;
            hints.extend(core.pool.hints(axiom.body));
            axiom.variables.extend(inner);
            axiom.body = body;
        }
        for hint in hints {
            let terms = core.pool.arguments(hint).to_vec();
            match core.pool.op(hint) {
                Op::Hint(Hint::Pattern) => axiom.add_trigger(core, index, Choice { terms, cost: 0 }),
                Op::Hint(Hint::NoPattern) => avoided.extend(terms),
                Op::Hint(Hint::Weight(weight)) => axiom.weight = cost_of_weight(weight),
                _ => {}
            }
        }
        if axiom.triggers.is_empty() {
            axiom.infer_triggers(core, index, &avoided)?;
        }
        Ok(axiom)
    }

    fn add_trigger(&mut self, core: &mut Core, index: &mut Index, choice: Choice) {
        let trigger = Trigger::new(core, index, self, choice);
        self.triggers.extend(trigger);
    }

    /// The last resort: any relevant terms of the variables' sorts.
    pub fn add_guess(&mut self, core: &mut Core, index: &mut Index) {
        if !self.is_valid && self.triggers.last().is_none_or(|trigger| trigger.cost < COST_OF_A_GUESS) {
            let cost = COST_OF_A_GUESS + COST_OF_A_SECOND_GUESS * self.variables.len().saturating_sub(1) as u32;
            self.add_trigger(core, index, Choice { terms: Vec::new(), cost });
        }
    }

    fn infer_triggers(&mut self, core: &mut Core, index: &mut Index, avoided: &[TermId]) -> Result<(), Exhausted> {
        self.inline_definitions(core)?;
        let mut shapes = Shapes::new(&core.pool, &self.variables, self.body, avoided);
        if !shapes.covers_all() && self.pull_nested(core)? {
            self.inline_definitions(core)?;
            shapes = Shapes::new(&core.pool, &self.variables, self.body, avoided);
        }
        for choice in shapes.choices(&core.pool) {
            self.add_trigger(core, index, choice);
        }
        Ok(())
    }

    /// `x ≠ t ∨ P(x)` says something only where `x` is `t`.
    fn inline_definitions(&mut self, core: &mut Core) -> Result<(), Exhausted> {
        let Core { pool, budget, .. } = core;
        let start = budget.ticks();
        while budget.ticks() - start < MAX_INLINING_TICKS
            && let Some((variable, value)) = self.find_definition(pool)
        {
            let binds_ours = |&term: &TermId| pool.binder(term).is_some_and(|(bound, _)| mentions(pool, value, bound));
            if pool.has_variables(value) && pool.subterms([self.body]).iter().any(binds_ours) {
                break;
            }
            self.body = Simplifier::new(pool, budget).keeping_hints().instance(self.body, &[(variable, value)])?;
            self.variables.retain(|&other| other != variable);
        }
        Ok(())
    }

    fn find_definition(&self, pool: &Pool) -> Option<(TermId, TermId)> {
        let mut pending = vec![(self.body, self.sign)];
        for _ in 0..MAX_LITERALS {
            let (formula, sign) = pending.pop()?;
            match (pool.op(formula), sign, pool.arguments(formula)) {
                (Op::Not, _, &[negated]) => pending.push((negated, !sign)),
                (Op::Or, true, parts) | (Op::And, false, parts) => {
                    pending.extend(parts.iter().rev().map(|&part| (part, sign)))
                }
                (Op::Eq, false, &[left, right]) => {
                    let defines = |&(variable, value): &(TermId, TermId)| {
                        self.variables.contains(&variable) && !mentions(pool, value, &[variable])
                    };
                    if let Some(definition) = [(left, right), (right, left)].into_iter().find(defines) {
                        return Some(definition);
                    }
                }
                _ => {}
            }
        }
        None
    }

    /// Takes over the variables of the universal formulas in the body, whose terms may give it a pattern.
    fn pull_nested(&mut self, core: &mut Core) -> Result<bool, Exhausted> {
        let before = self.variables.len();
        self.body = self.pulled(core, self.body, self.sign, &mut FxHashMap::default())?;
        Ok(self.variables.len() > before)
    }

    fn pulled(
        &mut self,
        core: &mut Core,
        formula: TermId,
        sign: bool,
        done: &mut FxHashMap<(TermId, bool), TermId>,
    ) -> Result<TermId, Exhausted> {
        if let Some(&known) = done.get(&(formula, sign)) {
            return Ok(known);
        }
        core.budget.tick()?;
        let op = core.pool.op(formula);
        let result = deep(|| match core.pool.binder(formula) {
            Some((bound, body)) if sign == (op == Op::Forall) && self.variables.len() < Shapes::MAX_VARIABLES / 2 => {
                // Two copies of a definition bind the same variables.
                let bound = bound.to_vec();
                let rename = |old| (old, core.pool.variable("@v".into(), core.pool.sort_of(old)));
                let renamed = Vec::from_iter(bound.into_iter().map(rename));
                self.variables.extend(renamed.iter().map(|pair| pair.1));
                let body = Simplifier::new(&mut core.pool, &core.budget).keeping_hints().instance(body, &renamed)?;
                self.pulled(core, body, sign, done)
            }
            _ if matches!(op, Op::Not | Op::And | Op::Or) => {
                let mut arguments = core.pool.arguments(formula).to_vec();
                for argument in &mut arguments {
                    *argument = self.pulled(core, *argument, sign != (op == Op::Not), done)?;
                }
                Ok(core.pool.with_arguments(formula, &arguments))
            }
            _ => Ok(formula),
        })?;
        done.insert((formula, sign), result);
        Ok(result)
    }

    /// Its `:qid`, or else how it starts.
    pub fn name(&self, pool: &Pool) -> String {
        match pool.hints(self.formula).iter().find(|&&hint| pool.op(hint) == Op::Hint(Hint::Name)) {
            Some(&hint) => pool.show(pool.arguments(hint)[0]),
            None => pool.excerpt(self.body),
        }
    }
}
