//! Compares a number with an `ite` that only chooses among numbers, such as a program counter.
//!
//! The result is a formula over the conditions alone, so no theory sees the `ite`.

use super::{Simplifier, truth};
use crate::budget::Exhausted;
use crate::logic::{Op, Pool, TermId};
use crate::util::deep;
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// Each `ite` lists its numbers and may be compared with each, so the work is bounded: at first, and for each `ite`.
const FIRST_ALLOWANCE: usize = 1 << 20;
const ALLOWANCE_OF_A_CHOICE: usize = 256;
const COST_OF_A_COMPARISON: usize = 16;
const MAX_TESTS: usize = 4;

#[derive(Default)]
pub(super) struct Choices {
    /// For an `ite` whose cases all end in literals, those, sorted by id.
    outcomes: FxHashMap<TermId, Option<Rc<[TermId]>>>,
    /// By operator and sides.
    lifted: FxHashMap<(Op, [TermId; 2]), TermId>,
    /// For a lifted equation that the script itself has, the `ite`s that it was a test of.
    tests: FxHashMap<TermId, Vec<TermId>>,
    depth: usize,
    work: usize,
}

fn is_literal(pool: &Pool, term: TermId) -> bool {
    matches!(pool.op(term), Op::Numeral(_) | Op::Ratio(..) | Op::Word(_))
}

impl Choices {
    fn may_spend(&mut self, work: usize) -> bool {
        let may = self.work + work <= FIRST_ALLOWANCE + ALLOWANCE_OF_A_CHOICE * self.outcomes.len();
        self.work += if may { work } else { 0 };
        may
    }

    /// Whether `first` and `second` are known to say that one `ite` has two values, the latter being `literal`.
    fn exclude(&self, first: TermId, second: TermId, literal: TermId) -> bool {
        let mut tested = self.tests.get(&first).into_iter().flatten().rev().take(MAX_TESTS);
        first != second && tested.any(|&choice| self.lifted.get(&(Op::Eq, [choice, literal])) == Some(&second))
    }

    fn outcomes(&mut self, pool: &Pool, term: TermId) -> Option<Rc<[TermId]>> {
        let (Op::Ite, &[_, then, otherwise]) = (pool.op(term), pool.arguments(term)) else {
            return is_literal(pool, term).then(|| [term].into());
        };
        if let Some(known) = self.outcomes.get(&term) {
            return known.clone();
        }
        let outcomes = deep(|| {
            let (first, second) = (self.outcomes(pool, then)?, self.outcomes(pool, otherwise)?);
            let mut union = self.may_spend(first.len() + second.len()).then(|| [&first[..], &second].concat())?;
            union.sort();
            union.dedup();
            Some([first, second].into_iter().find(|part| part.len() == union.len()).unwrap_or_else(|| union.into()))
        });
        self.outcomes.insert(term, outcomes.clone());
        outcomes
    }
}

impl Simplifier<'_> {
    /// The equation or comparison of simplified sides, if one is a literal and the other a choice among literals.
    pub(super) fn lift_choices(&mut self, op: Op, mut sides: [TermId; 2]) -> Result<Option<TermId>, Exhausted> {
        if op == Op::Eq && is_literal(self.pool, sides[0]) {
            sides.reverse();
        }
        self.choices.depth += 1;
        let lifted = self.lift_cases(op, sides);
        self.choices.depth -= 1;
        if let Some(test) = lifted?.filter(|_| op == Op::Eq && self.choices.depth == 0) {
            self.choices.tests.entry(test).or_default().push(sides[0]);
        }
        lifted
    }

    fn lift_cases(&mut self, op: Op, sides: [TermId; 2]) -> Result<Option<TermId>, Exhausted> {
        let pool = &*self.pool;
        let is_choice = |&side: &usize| pool.op(sides[side]) == Op::Ite && is_literal(pool, sides[1 - side]);
        let Some(side) = (0..2).find(is_choice) else { return Ok(None) };
        let Some(outcomes) = self.choices.outcomes(pool, sides[side]) else { return Ok(None) };
        if op == Op::Eq && outcomes.binary_search(&sides[1 - side]).is_err() {
            return Ok(Some(TermId::FALSE));
        }
        let known = self.choices.lifted.get(&(op, sides)).copied();
        if known.is_some() || !self.choices.may_spend(COST_OF_A_COMPARISON) {
            return Ok(known);
        }
        self.budget.tick()?;
        let [condition, mut cases @ ..] = [0, 1, 2].map(|position| pool.arguments(sides[side])[position]);
        for case in &mut cases {
            let mut sides = sides;
            sides[side] = *case;
            let [left, right] = sides;
            if op == Op::Eq && is_literal(self.pool, left) {
                *case = truth(left == right);
                continue;
            }
            *case = deep(|| if op == Op::Eq { self.equation(left, right) } else { self.comparison(op, left, right) })?;
        }
        // A program counter that no branch changes keeps its value, whatever the branches test it for.
        let lifted = if op == Op::Eq && self.choices.exclude(condition, cases[1], sides[1]) {
            let taken = self.junction(Op::And, &[condition, cases[0]]);
            self.junction(Op::Or, &[taken, cases[1]])
        } else if op == Op::Eq && self.choices.exclude(condition, cases[0], sides[1]) {
            self.ite(condition, TermId::FALSE, cases[1])
        } else {
            let [then, otherwise] = [(cases[0], TermId::TRUE), (cases[1], TermId::FALSE)]
                .map(|(case, known)| if case == condition { known } else { case });
            self.ite(condition, then, otherwise)
        };
        self.choices.lifted.insert((op, sides), lifted);
        Ok(Some(lifted))
    }
}
