//! Arrays with extensionality.
//!
//! Reads and writes have McCarthy's axioms (Echenim and Peltier, (1) and (2)). Under those alone,
//! two arrays may differ though they hold the same elements. That is harmless unless something can
//! tell them apart: a disequation, an atom over abducibles, or a function that takes both as an
//! argument. Just those pairs get an index at which they must differ.

use super::variable;
use crate::budget::Exhausted;
use crate::clausify::{Clause, Clausifier, Literal};
use crate::logic::{Cardinalities, Cardinality, Op, Pool, SortId, TermId};
use crate::util::{IndexMap, IndexSet};
use rustc_hash::{FxHashMap, FxHashSet};

/// A constant array over so few indices is read at each of them.
const MAX_LISTED_INDICES: u64 = 256;

pub fn select(pool: &mut Pool, array: TermId, index: TermId) -> TermId {
    let (_, element) = pool.array_sorts(pool.sort_of(array)).expect("an array");
    pool.term(Op::Select, &[array, index], element)
}

/// `select(store(a, i, v), i) ≃ v`
pub fn read_written(pool: &mut Pool, store: TermId) -> Literal {
    let (index, value) = (pool.arguments(store)[1], pool.arguments(store)[2]);
    Literal::equal(select(pool, store, index), value)
}

/// `j ≃ i ∨ select(store(a, i, v), j) ≃ select(a, j)`
pub fn read_elsewhere(pool: &mut Pool, store: TermId, index: TermId) -> [Literal; 2] {
    let (array, written) = (pool.arguments(store)[0], pool.arguments(store)[1]);
    [Literal::equal(index, written), Literal::equal(select(pool, store, index), select(pool, array, index))]
}

/// `select(const(v), j) ≃ v`
pub fn read_constant(pool: &mut Pool, constant: TermId, index: TermId) -> Literal {
    Literal::equal(select(pool, constant, index), pool.arguments(constant)[0])
}

/// `select(a, k) ≄ select(b, k)`, which holds for some `k` if `a` and `b` differ.
pub fn differ_at(pool: &mut Pool, first: TermId, second: TermId, witness: TermId) -> Literal {
    Literal::unequal(select(pool, first, witness), select(pool, second, witness))
}

/// A place where it matters whether two arrays are the same.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Observer {
    Abducible(SortId),
    /// The indices of arrays of this sort.
    Index(SortId),
    Argument(Op, usize),
}

/// The arguments of `term` that are arrays and whose identity matters to it.
pub fn observed_arguments(pool: &Pool, term: TermId) -> Vec<(Observer, TermId)> {
    let arguments = pool.arguments(term);
    let mut observed = match pool.op(term) {
        Op::Select | Op::Store => vec![(Observer::Index(pool.sort_of(arguments[0])), arguments[1])],
        op @ Op::Apply(_) => arguments.iter().enumerate().map(|(k, &a)| (Observer::Argument(op, k), a)).collect(),
        _ => Vec::new(),
    };
    observed.retain(|&(_, argument)| pool.array_sorts(pool.sort_of(argument)).is_some());
    observed
}

pub(super) struct Pack {
    abducibles: FxHashSet<TermId>,
    cardinalities: Cardinalities,
    observed: FxHashMap<Observer, IndexSet<TermId>>,
    extensional: FxHashSet<(TermId, TermId)>,
    witnesses: IndexMap<(TermId, TermId), TermId>,
    /// The operators in use that build arrays, each with its sort.
    builders: IndexSet<(Op, SortId)>,
}

impl Pack {
    pub fn new(pool: &Pool, abducibles: &[TermId]) -> Self {
        Self {
            abducibles: abducibles.iter().copied().filter(|&a| pool.array_sorts(pool.sort_of(a)).is_some()).collect(),
            cardinalities: Cardinalities::default(),
            observed: FxHashMap::default(),
            extensional: FxHashSet::default(),
            witnesses: IndexMap::default(),
            builders: IndexSet::default(),
        }
    }

    /// Returns the clause, unless it has a disequation of arrays: then asserts it with a witness.
    pub fn witness_disequation(
        &mut self,
        clausifier: &mut Clausifier,
        mut clause: Clause,
    ) -> Result<Option<Clause>, Exhausted> {
        let needs_witness = |literal: &Literal| {
            !literal.positive
                && clausifier.pool.array_sorts(literal.sort(clausifier.pool)).is_some()
                && !literal.sides().iter().all(|side| self.abducibles.contains(side))
        };
        let Some(position) = clause.literals.iter().position(needs_witness) else { return Ok(Some(clause)) };
        let Literal { left, right, .. } = clause.literals.remove(position);
        let difference = self.difference(clausifier, left, right);
        clausifier.assert_unless(&clause.literals, (difference, true), clause.origin)?;
        Ok(None)
    }

    pub fn notice(&mut self, clausifier: &mut Clausifier, term: TermId) -> Result<(), Exhausted> {
        let sort = clausifier.pool.sort_of(term);
        match clausifier.pool.op(term) {
            Op::ConstArray if self.read_everywhere(clausifier, term)? => {}
            op @ (Op::Store | Op::ConstArray) => drop(self.builders.insert((op, sort))),
            _ => {}
        }
        let mut observed = observed_arguments(clausifier.pool, term);
        observed.extend(self.abducibles.contains(&term).then_some((Observer::Abducible(sort), term)));
        for (observer, array) in observed {
            let peers = self.observed.entry(observer).or_default();
            if clausifier.pool.has_variables(array) || !peers.insert(array) {
                continue;
            }
            for peer in Vec::from_iter(peers.iter().copied().filter(|&peer| peer != array)) {
                if self.extensional.insert((peer.min(array), peer.max(array))) {
                    let difference = self.difference(clausifier, peer, array);
                    clausifier.assert_unless(&[Literal::equal(peer, array)], (difference, true), "extensionality")?;
                }
            }
        }
        Ok(())
    }

    /// Says whether it could. Writes can cover a finite sort, and the axiom with a variable for the
    /// index would then give a variable-eligible clause.
    fn read_everywhere(&mut self, clausifier: &mut Clausifier, constant: TermId) -> Result<bool, Exhausted> {
        let pool = &mut *clausifier.pool;
        let (index, _) = pool.array_sorts(pool.sort_of(constant)).expect("an array");
        let is_listed = matches!(self.cardinalities.of(pool, index), Cardinality::Finite(..=MAX_LISTED_INDICES));
        let Some(indices) = is_listed.then(|| pool.all_values(index, &mut self.cardinalities)).flatten() else {
            return Ok(false);
        };
        for index in indices {
            let read = read_constant(clausifier.pool, constant, index).to_formula(clausifier.pool);
            clausifier.assert(read, "arrays")?;
        }
        Ok(true)
    }

    /// The formula that says two arrays differ at their witness.
    fn difference(&mut self, clausifier: &mut Clausifier, first: TermId, second: TermId) -> TermId {
        let (first, second) = (first.min(second), first.max(second));
        let witness = *self.witnesses.entry((first, second)).or_insert_with(|| {
            let (index, _) = clausifier.pool.array_sorts(clausifier.pool.sort_of(first)).expect("an array");
            let context = clausifier.pool.eq(first, second);
            clausifier.fresh_term("k", context, index)
        });
        differ_at(clausifier.pool, first, second, witness).to_formula(clausifier.pool)
    }

    pub fn axioms(&self, pool: &mut Pool) -> Vec<Clause> {
        let mut axioms = Vec::new();
        for &(op, sort) in &self.builders {
            let (index, element) = pool.array_sorts(sort).expect("an array");
            let [array, written, value, read] = [sort, index, element, index].map(|sort| variable(pool, sort));
            if op == Op::Store {
                let store = pool.term(op, &[array, written, value], sort);
                axioms.push(Clause::new([read_written(pool, store)], "arrays"));
                axioms.push(Clause::new(read_elsewhere(pool, store, read), "arrays"));
            } else {
                let constant = pool.term(op, &[value], sort);
                axioms.push(Clause::new([read_constant(pool, constant, read)], "arrays"));
            }
        }
        axioms
    }
}
