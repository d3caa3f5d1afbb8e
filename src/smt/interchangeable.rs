//! Which constants can be permuted without changing a formula.

use crate::logic::{Op, Pool, SortId, TermId};
use crate::util::deep;
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

const MAX_PIVOTS: usize = 3;

/// Given conjuncts and constants, the mask of those to leave out so that the rest are interchangeable.
pub type Fixing = fn(&Pool, &[TermId], &[TermId]) -> Option<u64>;

/// A swap and a rotation generate all permutations.
pub fn fix_none(pool: &Pool, conjuncts: &[TermId], constants: &[TermId]) -> Option<u64> {
    let (mut swapped, mut rotated) = (constants.to_vec(), constants.to_vec());
    swapped.swap(0, 1);
    rotated.rotate_left(1);
    let mut forms = NormalForms { pool, table: FxHashMap::default(), of_term: Vec::new() };
    let original = forms.of_all(conjuncts, constants, constants);
    [swapped, rotated].iter().all(|images| forms.of_all(conjuncts, constants, images) == original).then_some(0)
}

/// So do the swaps with one pivot.
pub fn fix_some(pool: &Pool, conjuncts: &[TermId], constants: &[TermId]) -> Option<u64> {
    let mut forms = NormalForms { pool, table: FxHashMap::default(), of_term: Vec::new() };
    let original = forms.of_all(conjuncts, constants, constants);
    (0..constants.len()).rev().take(MAX_PIVOTS).find_map(|pivot| {
        let is_fixed = |&other: &usize| {
            let mut swapped = constants.to_vec();
            swapped.swap(pivot, other);
            other != pivot && forms.of_all(conjuncts, constants, &swapped) != original
        };
        let fixed = (0..constants.len()).filter(is_fixed).fold(0u64, |mask, other| mask | 1 << other);
        (fixed.count_ones() as usize + 1 < constants.len()).then_some(fixed)
    })
}

/// The arguments of `term`, with those of nested applications of its operator spread out.
pub fn operands(pool: &Pool, roots: &[TermId], op: Op) -> Vec<TermId> {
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
