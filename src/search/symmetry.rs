//! Symmetry breaking for satisfiability (Déharbe, Fontaine, Merz and Woltzenlogel Paleo).
//!
//! Finite-model problems say that each term is one of `c1, …, cn`, and read the same however those
//! constants are permuted. A term that mentions only constants already used may then be taken to
//! equal one of those or one more. That keeps satisfiability but not the implicates, so the clauses
//! hold under an assumption, and only for the question whether there is a model at all.

use super::solver::{Answer, Solver};
use crate::budget::Exhausted;
use crate::logic::{FunctionKind, Op, Pool, SortId, TermId};
use crate::util::{IndexMap, IndexSet, deep};
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

/// Most problems are decided within these conflicts, which cost less than looking for symmetry.
const CONFLICTS_WITHOUT: u64 = 100;
/// Sets of constants are bit masks.
const MAX_CONSTANTS: usize = 64;
const MAX_DOMAINS_TRIED: usize = 4;

impl Solver<'_> {
    /// Whether `formulas`, which are all that is asserted, have a model. `subterms` include theirs.
    pub fn is_satisfiable(&mut self, formulas: &[TermId], subterms: &[TermId]) -> Result<bool, Exhausted> {
        let mut answer = self.solve(&[], Some(CONFLICTS_WITHOUT))?;
        if answer == Answer::Undecided {
            let clauses = breaking_clauses(self.pool, formulas, subterms);
            let assumptions = Vec::from_iter((!clauses.is_empty()).then(|| self.new_literal()));
            for (term, values) in clauses {
                let mut clause: Vec<_> = values.into_iter().map(|value| self.equality(term, value)).collect();
                clause.push(!assumptions[0]);
                self.add_clause(&clause);
            }
            answer = self.solve(&assumptions, None)?;
        }
        Ok(answer == Answer::Sat)
    }
}

/// The arguments of `term`, with those of nested applications of its operator spread out.
fn operands(pool: &Pool, roots: &[TermId], op: Op) -> Vec<TermId> {
    let (mut operands, mut seen) = (Vec::new(), FxHashSet::default());
    let mut pending: Vec<TermId> = roots.iter().rev().copied().collect();
    while let Some(term) = pending.pop() {
        if pool.op(term) != op {
            operands.push(term);
        } else if seen.insert(term) {
            pending.extend(pool.arguments(term).iter().rev());
        }
    }
    operands
}

/// Reads `t = c1 ∨ … ∨ t = cn` as the term and its sorted constants.
fn as_domain(pool: &Pool, formula: TermId) -> Option<(TermId, Vec<TermId>)> {
    let cases = operands(pool, &[formula], Op::Or);
    if !(2..=MAX_CONSTANTS).contains(&cases.len()) || cases.iter().any(|&case| pool.op(case) != Op::Eq) {
        return None;
    }
    let term =
        *pool.arguments(cases[0]).iter().find(|side| cases.iter().all(|&case| pool.arguments(case).contains(side)))?;
    let mut constants: Vec<TermId> =
        cases.iter().flat_map(|&case| pool.arguments(case)).copied().filter(|&side| side != term).collect();
    constants.sort_unstable();
    constants.dedup();
    let is_constant = |&c: &TermId| pool.kind(c) == Some(FunctionKind::Declared) && pool.arguments(c).is_empty();
    (constants.len() == cases.len() && constants.iter().all(is_constant)).then_some((term, constants))
}

/// Each says that a term equals one of some constants.
fn breaking_clauses(pool: &Pool, formulas: &[TermId], subterms: &[TermId]) -> Vec<(TermId, Vec<TermId>)> {
    let conjuncts = operands(pool, formulas, Op::And);
    let mut domains: IndexMap<Vec<TermId>, IndexSet<TermId>> = IndexMap::default();
    for (term, constants) in conjuncts.iter().filter_map(|&conjunct| as_domain(pool, conjunct)) {
        domains.entry(constants).or_default().insert(term);
    }
    domains.sort_by_cached_key(|constants, _| std::cmp::Reverse(constants.len()));
    let symmetric =
        domains.iter().take(MAX_DOMAINS_TRIED).find(|(constants, _)| is_symmetric(pool, &conjuncts, constants));
    let Some((constants, terms)) = symmetric else { return Vec::new() };

    let mut mentioned: FxHashMap<TermId, u64> =
        constants.iter().enumerate().map(|(k, &constant)| (constant, 1 << k)).collect();
    let mut occurrences: FxHashMap<TermId, usize> = FxHashMap::default();
    for &term in subterms {
        let below = pool.arguments(term).iter().fold(0, |mask, argument| mask | mentioned[argument]);
        *mentioned.entry(term).or_default() |= below;
        pool.arguments(term).iter().for_each(|&argument| *occurrences.entry(argument).or_default() += 1);
    }
    let (mut terms, mut used, mut clauses) = (terms.clone(), 0_u64, Vec::new());
    while let Some(&term) =
        terms.iter().min_by_key(|t| ((mentioned[t] & !used).count_ones(), std::cmp::Reverse(occurrences[t])))
    {
        terms.shift_remove(&term);
        used |= mentioned[&term];
        if used.count_ones() as usize + 1 >= constants.len() {
            break;
        }
        used |= 1 << used.trailing_ones();
        clauses.push((term, (0..constants.len()).filter(|k| used >> k & 1 == 1).map(|k| constants[k]).collect()));
    }
    clauses
}

/// A swap and a rotation generate all permutations.
fn is_symmetric(pool: &Pool, conjuncts: &[TermId], constants: &[TermId]) -> bool {
    let (mut swapped, mut rotated) = (constants.to_vec(), constants.to_vec());
    swapped.swap(0, 1);
    rotated.rotate_left(1);
    let mut forms = NormalForms { pool, table: FxHashMap::default(), of_term: Vec::new() };
    let original = forms.of_all(conjuncts, constants, constants);
    [swapped, rotated].iter().all(|images| forms.of_all(conjuncts, constants, images) == original)
}

/// Numbers terms so that those equal up to the order and nesting of `and`, `or` and `=` share a number.
struct NormalForms<'a> {
    pool: &'a Pool,
    table: FxHashMap<(Op, SortId, SmallVec<[u32; 4]>), u32>,
    of_term: Vec<Option<u32>>,
}

impl NormalForms<'_> {
    fn of_all(&mut self, conjuncts: &[TermId], constants: &[TermId], images: &[TermId]) -> Vec<u32> {
        self.of_term.clear();
        let numbers: Vec<u32> = images.iter().map(|&image| self.of(image)).collect();
        for (&constant, number) in constants.iter().zip(numbers) {
            self.of_term[constant.index()] = Some(number);
        }
        let mut forms: Vec<u32> = conjuncts.iter().map(|&conjunct| self.of(conjunct)).collect();
        forms.sort_unstable();
        forms.dedup();
        forms
    }

    fn of(&mut self, term: TermId) -> u32 {
        self.of_term.resize(self.of_term.len().max(term.index() + 1), None);
        if let Some(number) = self.of_term[term.index()] {
            return number;
        }
        let (pool, op) = (self.pool, self.pool.op(term));
        let is_nested = matches!(op, Op::And | Op::Or) && pool.arguments(term).iter().any(|&a| pool.op(a) == op);
        let spread = if is_nested { operands(pool, &[term], op) } else { Vec::new() };
        let arguments = if is_nested { &spread } else { pool.arguments(term) };
        let mut numbers: SmallVec<[u32; 4]> = arguments.iter().map(|&argument| deep(|| self.of(argument))).collect();
        if matches!(op, Op::And | Op::Or | Op::Eq) {
            numbers.sort_unstable();
            numbers.dedup();
        }
        let next = self.table.len() as u32;
        let number = *self.table.entry((op, pool.sort_of(term), numbers)).or_insert(next);
        self.of_term[term.index()] = Some(number);
        number
    }
}
