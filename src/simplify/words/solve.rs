//! Solves asserted equations for constants, and puts the solutions in everywhere else.
//!
//! A search then needs only the formulas that are left, and the solutions extend its model.

use super::polynomial::Polynomial;
use super::sums::Form;
use crate::budget::Exhausted;
use crate::logic::{Arithmetic, FunctionKind, Op, SortId, TermId, Word};
use crate::number::Linear;
use crate::simplify::{Simplifier, truth};
use crate::util::{IndexMap, deep};
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

/// The solutions of one round can bring new equations to light.
const MAX_ROUNDS: usize = 8;

/// Together, its parts are equivalent to the formulas that it was made from.
pub struct Solved {
    pub formulas: Vec<TermId>,
    /// Equations, each of a constant that occurs nowhere else and its value.
    pub definitions: Vec<TermId>,
}

#[derive(Default)]
struct Round {
    /// For each constant, its solution and the conjunct that says the same.
    solutions: IndexMap<TermId, (TermId, TermId)>,
    /// A term has no result while it is being worked on.
    results: FxHashMap<TermId, Option<TermId>>,
    /// The constants whose solutions have been put in.
    solved: Vec<TermId>,
}

impl Simplifier<'_> {
    /// Takes simplified formulas. It changes none of a script that has a quantifier, or is within the paper's fragments.
    pub fn solve_equations(&mut self, mut formulas: Vec<TermId>) -> Result<Solved, Exhausted> {
        if formulas.iter().any(|&formula| self.pool.has_variables(formula)) || !self.is_worth_solving(&formulas) {
            return Ok(Solved { formulas, definitions: Vec::new() });
        }
        let mut definitions: Vec<[TermId; 2]> = Vec::new();
        for _ in 0..MAX_ROUNDS {
            let (mut conjuncts, mut round) = (self.conjuncts(&formulas), Round::default());
            for &conjunct in &conjuncts {
                self.budget.tick()?;
                if let Some((constant, solution)) = self.solution(conjunct, &round)? {
                    round.solutions.insert(constant, (solution, conjunct));
                }
            }
            for constant in Vec::from_iter(round.solutions.keys().copied()) {
                self.substituted(constant, &mut round)?;
            }
            if round.solved.is_empty() {
                break;
            }
            let used: FxHashSet<TermId> = round.solved.iter().map(|constant| round.solutions[constant].1).collect();
            conjuncts.retain(|conjunct| !used.contains(conjunct));
            definitions.extend(round.solved.iter().map(|&constant| [constant; 2]));
            for term in definitions.iter_mut().map(|[_, value]| value).chain(&mut conjuncts) {
                *term = self.substituted(*term, &mut round)?.expect("no cycle is left");
            }
            formulas = conjuncts;
        }
        self.expand_reads(&mut formulas)?;
        let definitions = definitions.into_iter().map(|[constant, value]| self.pool.eq(constant, value)).collect();
        Ok(Solved { formulas, definitions })
    }

    fn is_worth_solving(&self, formulas: &[TermId]) -> bool {
        let terms = self.pool.subterms(formulas.iter().copied().filter(|_| self.has_numbers));
        let has = |test: fn(Op) -> bool| terms.iter().any(|&term| test(self.pool.op(term)));
        // A model may have no value for a power.
        (self.pool.has_word_sorts() || has(|op| matches!(op, Op::Less | Op::LessEqual | Op::Add | Op::Ratio(..))))
            && !has(|op| op == Op::Arithmetic(Arithmetic::Power))
    }

    fn conjuncts(&mut self, formulas: &[TermId]) -> Vec<TermId> {
        let (mut conjuncts, mut seen) = (Vec::new(), FxHashSet::default());
        let mut pending = Vec::from_iter(formulas.iter().rev().map(|&formula| (formula, true)));
        while let Some((formula, sign)) = pending.pop() {
            let parts = self.pool.arguments(formula).iter().rev();
            match (self.pool.op(formula), sign) {
                _ if !seen.insert((formula, sign)) => {}
                (Op::Not, _) => pending.extend(parts.map(|&part| (part, !sign))),
                (Op::And, true) | (Op::Or, false) => pending.extend(parts.map(|&part| (part, sign))),
                _ => conjuncts.push(if sign { formula } else { self.not(formula) }),
            }
        }
        conjuncts
    }

    fn is_unsolved(&self, term: TermId, round: &Round) -> bool {
        let sort = self.pool.sort_of(term);
        matches!(self.pool.kind(term), Some(FunctionKind::Declared | FunctionKind::Fresh))
            && self.pool.arguments(term).is_empty()
            && !round.solutions.contains_key(&term)
            && (matches!(sort, SortId::BOOL | SortId::INT | SortId::REAL)
                || self.pool.word_width(sort).is_some()
                || self.pool.holds_words(sort))
    }

    /// A constant and a term, whose equation is equivalent to `conjunct`.
    fn solution(&mut self, conjunct: TermId, round: &Round) -> Result<Option<(TermId, TermId)>, Exhausted> {
        let (atom, sign) = self.signed_atom(conjunct);
        if let Some(solution) = self.solve_formula(atom, truth(sign), round) {
            return Ok(Some(solution));
        }
        let (Op::Eq, &[left, right]) = (self.pool.op(atom), self.pool.arguments(atom)) else { return Ok(None) };
        let mut orders = [(right, left), (left, right)].into_iter();
        if self.pool.sort_of(left) == SortId::BOOL {
            return Ok(orders.find_map(|(side, other)| {
                let (atom, is_plain) = self.signed_atom(side);
                let other = if is_plain == sign { other } else { self.not(other) };
                self.solve_formula(atom, other, round)
            }));
        }
        match orders.find(|&(side, _)| self.is_unsolved(side, round)) {
            None if sign && matches!(self.pool.sort_of(left), SortId::INT | SortId::REAL) => {
                Ok(self.solve_linear(left, right, round))
            }
            None if sign && (self.is_arithmetic(left) || self.is_arithmetic(right)) => {
                self.solve_sum(left, right, round)
            }
            found => Ok(found.filter(|_| sign)),
        }
    }

    fn signed_atom(&self, formula: TermId) -> (TermId, bool) {
        if self.pool.op(formula) == Op::Not { (self.pool.arguments(formula)[0], false) } else { (formula, true) }
    }

    /// Solves `atom = formula`, where the atom is a constant or says that one is the bit 1.
    fn solve_formula(&mut self, atom: TermId, formula: TermId, round: &Round) -> Option<(TermId, TermId)> {
        if self.is_unsolved(atom, round) {
            return Some((atom, formula));
        }
        let (Op::Eq, &[left, right]) = (self.pool.op(atom), self.pool.arguments(atom)) else { return None };
        let is_one = |term| self.pool.width_of(term) == 1 && self.pool.as_word(term) == Some(Word::ones(1));
        let (bit, one) = [(left, right), (right, left)]
            .into_iter()
            .find(|&(bit, one)| is_one(one) && self.is_unsolved(bit, round))?;
        let zero = self.pool.word(Word::zero(1));
        Some((bit, self.ite(formula, one, zero)))
    }

    fn solve_linear(&mut self, left: TermId, right: TermId, round: &Round) -> Option<(TermId, TermId)> {
        let (mut zero, sort) = (Linear::difference(self.pool, left, right), self.pool.sort_of(left));
        let mut units = zero.terms.iter().filter(|term| sort == SortId::REAL || term.1.abs().is_one());
        let constant = units.rfind(|term| self.is_unsolved(term.0, round))?.0;
        let factor = -zero.remove(constant)?.inverse();
        Some((constant, zero.scaled(&factor).to_term(self.pool, sort)))
    }

    fn solve_sum(&mut self, left: TermId, right: TermId, round: &Round) -> Result<Option<(TermId, TermId)>, Exhausted> {
        let Form { polynomial, cost } = self.difference(left, right);
        let is_unit = |word: &Word| word.is_ones() || word.logarithm() == Some(0);
        let mut units = polynomial.summands.iter().filter(|(monomial, word)| monomial.len() == 1 && is_unit(word));
        let Some((monomial, coefficient)) = units.rfind(|(monomial, _)| self.is_unsolved(monomial[0], round)) else {
            return Ok(None);
        };
        let solution = Polynomial::atom(monomial[0], coefficient.width).minus(&polynomial.scaled(coefficient));
        Ok(if solution.cost() <= cost.saturating_add(1) { Some((monomial[0], self.term_of(&solution)?)) } else { None })
    }

    /// `None` if it leads back to a term that is being worked on. The last solution on that way is then given up.
    fn substituted(&mut self, term: TermId, round: &mut Round) -> Result<Option<TermId>, Exhausted> {
        if let Some(&known) = round.results.get(&term) {
            return Ok(known);
        }
        self.budget.tick()?;
        round.results.insert(term, None);
        let result = if let Some(&(solution, _)) = round.solutions.get(&term) {
            let value = deep(|| self.substituted(solution, round))?;
            round.solved.extend(value.map(|_| term));
            value.unwrap_or(term)
        } else {
            let mut arguments: SmallVec<[TermId; 4]> = self.pool.arguments(term).into();
            for argument in &mut arguments {
                let Some(result) = deep(|| self.substituted(*argument, round))? else {
                    round.results.remove(&term);
                    return Ok(None);
                };
                *argument = result;
            }
            if arguments[..] == *self.pool.arguments(term) { term } else { self.rewrite(term, &arguments)? }
        };
        round.results.insert(term, Some(result));
        Ok(Some(result))
    }
}
