//! Copies terms from a pool that is rolled back into one that only grows.
//!
//! A solver that outlives a `pop` refers to the popped terms, and makes terms of its own. So it has
//! its own pool. Everything is copied when it is first needed, and a copy is never reused once its
//! original is gone.

use super::pool::Checkpoint;
use super::{Constructor, Function, FunctionId, FunctionKind, Op, OpaqueSort, Pool, Sort, SortId, TermId};
use crate::util::deep;
use smallvec::SmallVec;

/// The copies, by the index of their originals.
#[derive(Default)]
pub struct Mirror {
    sorts: Vec<Option<SortId>>,
    functions: Vec<Option<FunctionId>>,
    terms: Vec<Option<TermId>>,
}

fn record<T: Copy>(copies: &mut Vec<Option<T>>, index: usize, copy: T) -> T {
    if copies.len() <= index {
        copies.resize(index + 1, None);
    }
    copies[index] = Some(copy);
    copy
}

impl Mirror {
    /// The source has been rolled back as far as `lowest`.
    pub fn forget(&mut self, lowest: Checkpoint) {
        self.sorts.truncate(lowest.sorts);
        self.functions.truncate(lowest.functions);
        self.terms.truncate(lowest.terms);
    }

    pub fn term(&mut self, source: &Pool, target: &mut Pool, term: TermId) -> TermId {
        if let Some(&Some(copy)) = self.terms.get(term.index()) {
            return copy;
        }
        let arguments: SmallVec<[TermId; 4]> =
            deep(|| source.arguments(term).iter().map(|&argument| self.term(source, target, argument)).collect());
        let op = match source.op(term) {
            Op::Apply(function) => Op::Apply(self.function(source, target, function)),
            Op::Is(constructor) => Op::Is(self.function(source, target, constructor)),
            Op::Numeral(value) => Op::Numeral(target.add_numeral(source.value(value).clone())),
            Op::Offset(value) => Op::Offset(target.add_numeral(source.value(value).clone())),
            Op::Word(value) => Op::Word(target.add_numeral(source.value(value).clone())),
            Op::Ratio(numerator, denominator) => Op::Ratio(
                target.add_numeral(source.value(numerator).clone()),
                target.add_numeral(source.value(denominator).clone()),
            ),
            op => op,
        };
        let sort = self.sort(source, target, source.sort_of(term));
        record(&mut self.terms, term.index(), target.term(op, &arguments, sort))
    }

    pub fn function(&mut self, source: &Pool, target: &mut Pool, function: FunctionId) -> FunctionId {
        if let Some(&Some(copy)) = self.functions.get(function.index()) {
            return copy;
        }
        let original = source.function(function);
        let parameters = original.parameters.iter().map(|&sort| self.sort(source, target, sort)).collect();
        let result = self.sort(source, target, original.result);
        // Copying a datatype copies its constructors and selectors.
        if let Some(&Some(copy)) = self.functions.get(function.index()) {
            return copy;
        }
        let kind = match original.kind {
            FunctionKind::Selector { constructor, field } => {
                FunctionKind::Selector { constructor: self.function(source, target, constructor), field }
            }
            kind => kind,
        };
        let copy = target.add_function(Function { name: original.name.clone(), kind, parameters, result });
        record(&mut self.functions, function.index(), copy)
    }

    fn sort(&mut self, source: &Pool, target: &mut Pool, sort: SortId) -> SortId {
        if let Some(&Some(copy)) = self.sorts.get(sort.index()) {
            return copy;
        }
        let mut inner = |sort| deep(|| self.sort(source, target, sort));
        let shape = match source.sort(sort) {
            &Sort::Array { index, element } => Sort::Array { index: inner(index), element: inner(element) },
            &Sort::Opaque(OpaqueSort::Seq(element)) => Sort::Opaque(OpaqueSort::Seq(inner(element))),
            Sort::Declared { name, arguments, .. } => {
                let arguments = arguments.iter().copied().map(inner).collect();
                // The source gives the numbers of its popped declarations to new ones.
                Sort::Declared { name: name.clone(), declaration: target.checkpoint().sorts as u32, arguments }
            }
            builtin => builtin.clone(),
        };
        // An argument may have led back here, as in `Tree` with a field of `(List Tree)`.
        if let Some(&Some(copy)) = self.sorts.get(sort.index()) {
            return copy;
        }
        let copy = record(&mut self.sorts, sort.index(), target.add_sort(shape));
        if let Some(constructors) = source.constructors(sort) {
            let mut function = |function| deep(|| self.function(source, target, function));
            let copy_case = |case: &Constructor| Constructor {
                needs_sort: case.needs_sort,
                function: function(case.function),
                selectors: case.selectors.iter().copied().map(&mut function).collect(),
            };
            let constructors = constructors.iter().map(copy_case).collect();
            target.set_constructors(copy, constructors);
        }
        copy
    }
}
