//! The arena of sorts, symbols, numerals and terms.
//!
//! Building a term checks no sorts and simplifies nothing: equal ids mean the same text, up to
//! `let`, definitions and syntactic sugar.

use super::store::Store;
use super::{Constructor, Function, FunctionId, FunctionKind, NumeralId, Op, Sort, SortId, TermId};
use crate::util::{IndexMap, IndexSet};
use num_bigint::BigInt;
use std::rc::Rc;

#[derive(Clone)]
pub struct Pool {
    sorts: IndexSet<Sort>,
    datatypes: IndexMap<SortId, Rc<[Constructor]>>,
    functions: Vec<Function>,
    numerals: IndexSet<BigInt>,
    terms: Store,
    widest_distinct: usize,
    fresh_names: usize,
    /// The smallest size that it has been rolled back to, since that was last asked.
    lowest: Option<Checkpoint>,
}

/// A size that the pool can return to.
#[derive(Clone, Copy, Debug)]
pub struct Checkpoint {
    pub sorts: usize,
    datatypes: usize,
    pub functions: usize,
    numerals: usize,
    pub terms: usize,
    fresh_names: usize,
}

impl Default for Pool {
    fn default() -> Self {
        let mut pool = Self {
            sorts: [Sort::Bool, Sort::Int, Sort::Real].into_iter().collect(),
            datatypes: IndexMap::default(),
            functions: Vec::new(),
            numerals: IndexSet::default(),
            terms: Store::default(),
            widest_distinct: 0,
            fresh_names: 0,
            lowest: None,
        };
        pool.term(Op::True, &[], SortId::BOOL);
        pool.term(Op::False, &[], SortId::BOOL);
        pool
    }
}

impl Pool {
    pub fn checkpoint(&self) -> Checkpoint {
        Checkpoint {
            sorts: self.sorts.len(),
            datatypes: self.datatypes.len(),
            functions: self.functions.len(),
            numerals: self.numerals.len(),
            terms: self.terms.len(),
            fresh_names: self.fresh_names,
        }
    }

    /// Forgets everything made since `checkpoint`. Its ids must not be used again.
    pub fn roll_back(&mut self, checkpoint: Checkpoint) {
        self.sorts.truncate(checkpoint.sorts);
        self.datatypes.truncate(checkpoint.datatypes);
        self.functions.truncate(checkpoint.functions);
        self.numerals.truncate(checkpoint.numerals);
        self.terms.truncate(checkpoint.terms);
        self.fresh_names = checkpoint.fresh_names;
        let size = |c: &Checkpoint| c.sorts + c.functions + c.terms;
        self.lowest = self.lowest.into_iter().chain([checkpoint]).min_by_key(size);
    }

    /// The ids below this size have kept their meaning since the last call.
    pub fn take_lowest(&mut self) -> Checkpoint {
        self.lowest.take().unwrap_or_else(|| self.checkpoint())
    }

    pub fn add_sort(&mut self, sort: Sort) -> SortId {
        SortId::new(self.sorts.insert_full(sort).0)
    }

    pub fn sort(&self, sort: SortId) -> &Sort {
        &self.sorts[sort.index()]
    }

    pub fn has_word_sorts(&self) -> bool {
        self.sorts.iter().any(|sort| matches!(sort, Sort::BitVec(_)))
    }

    /// The index and element sorts, if `sort` is an array sort.
    pub fn array_sorts(&self, sort: SortId) -> Option<(SortId, SortId)> {
        match *self.sort(sort) {
            Sort::Array { index, element } => Some((index, element)),
            _ => None,
        }
    }

    /// Makes a declared sort a datatype. It must be well-founded, and its constructors in order of creation.
    pub fn set_constructors(&mut self, sort: SortId, constructors: Vec<Constructor>) {
        self.datatypes.insert(sort, constructors.into());
    }

    /// The constructors, if `sort` is a datatype.
    pub fn constructors(&self, sort: SortId) -> Option<Rc<[Constructor]>> {
        self.datatypes.get(&sort).cloned()
    }

    pub fn add_function(&mut self, function: Function) -> FunctionId {
        self.functions.push(function);
        FunctionId::new(self.functions.len() - 1)
    }

    pub fn function(&self, function: FunctionId) -> &Function {
        &self.functions[function.index()]
    }

    /// `stem`, made longer until no name that the script has given starts with it.
    pub fn unused_prefix(&self, stem: &str) -> String {
        let rivals = self
            .functions
            .iter()
            .filter(|function| !matches!(function.kind, FunctionKind::Element(_) | FunctionKind::Fresh))
            .filter_map(|function| function.name.strip_prefix(stem));
        let longest = rivals.map(|rest| rest.len() - rest.trim_start_matches('_').len()).max();
        stem.to_owned() + &"_".repeat(longest.map_or(0, |length| length + 1))
    }

    /// A new function, named `@`, `stem` and a number: SMT-LIB keeps such names for solvers.
    pub fn fresh_function(&mut self, stem: &str, parameters: Vec<SortId>, result: SortId) -> FunctionId {
        self.fresh_names += 1;
        let name = format!("@{stem}{}", self.fresh_names).into();
        self.add_function(Function { name, kind: FunctionKind::Fresh, parameters, result })
    }

    /// A new function applied to `arguments`.
    pub fn fresh_term(&mut self, stem: &str, arguments: &[TermId], sort: SortId) -> TermId {
        let parameters = arguments.iter().map(|&a| self.sort_of(a)).collect();
        let function = self.fresh_function(stem, parameters, sort);
        self.apply(function, arguments)
    }

    /// A new variable, distinct from every other of that name.
    pub fn variable(&mut self, name: Rc<str>, sort: SortId) -> TermId {
        let function =
            self.add_function(Function { name, kind: FunctionKind::Variable, parameters: Vec::new(), result: sort });
        self.apply(function, &[])
    }

    pub fn add_numeral(&mut self, value: BigInt) -> NumeralId {
        NumeralId::new(self.numerals.insert_full(value).0)
    }

    pub fn value(&self, numeral: NumeralId) -> &BigInt {
        &self.numerals[numeral.index()]
    }

    pub fn term(&mut self, op: Op, arguments: &[TermId], sort: SortId) -> TermId {
        if op == Op::Distinct {
            self.widest_distinct = self.widest_distinct.max(arguments.len());
        }
        let is_variable = || matches!(op, Op::Apply(f) if self.functions[f.index()].kind == FunctionKind::Variable);
        self.terms.intern(op, arguments, sort, is_variable)
    }

    /// No `distinct` has more arguments than this.
    pub fn widest_distinct(&self) -> usize {
        self.widest_distinct
    }

    pub fn apply(&mut self, function: FunctionId, arguments: &[TermId]) -> TermId {
        self.term(Op::Apply(function), arguments, self.function(function).result)
    }

    /// A term of sort Bool.
    pub fn formula(&mut self, op: Op, arguments: &[TermId]) -> TermId {
        self.term(op, arguments, SortId::BOOL)
    }

    pub fn not(&mut self, formula: TermId) -> TermId {
        self.formula(Op::Not, &[formula])
    }

    pub fn eq(&mut self, left: TermId, right: TermId) -> TermId {
        self.formula(Op::Eq, &[left, right])
    }

    pub fn numeral(&mut self, value: BigInt) -> TermId {
        let numeral = self.add_numeral(value);
        self.term(Op::Numeral(numeral), &[], SortId::INT)
    }

    /// The Real `numerator / denominator`. The denominator must be positive, and the fraction in lowest terms.
    pub fn ratio(&mut self, numerator: BigInt, denominator: BigInt) -> TermId {
        let op = Op::Ratio(self.add_numeral(numerator), self.add_numeral(denominator));
        self.term(op, &[], SortId::REAL)
    }

    /// The term with the operator and sort of `term`, over other arguments.
    pub fn with_arguments(&mut self, term: TermId, arguments: &[TermId]) -> TermId {
        if self.arguments(term) == arguments {
            return term;
        }
        self.term(self.op(term), arguments, self.sort_of(term))
    }

    #[inline]
    pub fn op(&self, term: TermId) -> Op {
        self.terms.node(term).op
    }

    #[inline]
    pub fn arguments(&self, term: TermId) -> &[TermId] {
        self.terms.arguments(term)
    }

    #[inline]
    pub fn sort_of(&self, term: TermId) -> SortId {
        self.terms.node(term).sort
    }

    /// Whether a variable, free or bound, occurs in `term`.
    #[inline]
    pub fn has_variables(&self, term: TermId) -> bool {
        self.terms.node(term).has_variables
    }

    /// The kind of function that `term` applies, if it applies one.
    #[inline]
    pub fn kind(&self, term: TermId) -> Option<FunctionKind> {
        match self.op(term) {
            Op::Apply(function) => Some(self.function(function).kind),
            _ => None,
        }
    }

    pub fn is_variable(&self, term: TermId) -> bool {
        self.kind(term) == Some(FunctionKind::Variable)
    }
}
