//! Instantiates the array pack where a candidate model breaks it.
//!
//! Take the array classes as vertices and the writes as edges. At one index, the arrays that are
//! connected by writes to other indices hold the same element. Two reads that disagree there get
//! read-over-write instances along the path between them, and no other instance is ever made. Arrays
//! that must differ, but come out with one value, get extensionality.

use super::solver::Solver;
use super::writes::{Position, WriteGraph};
use crate::budget::Exhausted;
use crate::clausify::Literal;
use crate::logic::{Cardinality, Op, SortId, TermId};
use crate::theory::Gap;
use crate::theory::arrays::{self as pack, Observer};
use crate::util::{IndexMap, IndexSet};
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

/// The array terms that have been encoded, and the instances made for them.
#[derive(Default)]
pub struct Arrays {
    /// The reads of the script come before those of a write's own index: their instances serve more cases.
    reads: [Vec<TermId>; 2],
    writes: Vec<TermId>,
    constants: Vec<TermId>,
    pub equations: Vec<[TermId; 2]>,
    observed: IndexMap<Observer, IndexSet<TermId>>,
    /// Pairs of a write or a constant array and an index.
    instantiated: FxHashSet<[TermId; 2]>,
    extensional: FxHashSet<[TermId; 2]>,
    /// For an array sort with infinitely many indices, an index that is never written.
    unwritten: FxHashMap<SortId, TermId>,
}

impl Solver {
    pub fn notice_arrays(&mut self, term: TermId) {
        match (self.pool.op(term), self.pool.arguments(term)) {
            (Op::Select, &[array, index]) => {
                let is_own_index = self.pool.op(array) == Op::Store && self.pool.arguments(array)[1] == index;
                self.arrays.reads[usize::from(is_own_index)].push(term);
            }
            (Op::Store, _) => {
                self.arrays.writes.push(term);
                self.instances.push(vec![pack::read_written(&mut self.pool, term)]);
            }
            (Op::ConstArray, _) => self.notice_constant(term),
            (_, []) => return,
            _ => {}
        }
        for (observer, array) in pack::observed_arguments(&self.pool, term) {
            self.arrays.observed.entry(observer).or_default().insert(array);
        }
    }

    /// Makes it matter whether `term` equals the other abducibles, if it is an array.
    pub fn observe_abducible(&mut self, term: TermId) {
        let sort = self.pool.sort_of(term);
        if self.pool.array_sorts(sort).is_some() {
            self.arrays.observed.entry(Observer::Abducible(sort)).or_default().insert(term);
        }
    }

    fn notice_constant(&mut self, constant: TermId) {
        self.arrays.constants.push(constant);
        let sort = self.pool.sort_of(constant);
        if self.index_cardinality(sort).is_finite() {
            // Writes can cover a finite index sort, so "everywhere else" must be spelled out.
            let (index_sort, _) = self.pool.array_sorts(sort).expect("an array");
            match self.pool.all_values(index_sort, &mut self.cardinalities) {
                Some(indices) => indices.into_iter().for_each(|index| self.instantiate(constant, index)),
                None => self.gap = Some(Gap::ConstantArray(self.pool.sort_excerpt(sort))),
            }
        }
    }

    pub fn index_cardinality(&mut self, array_sort: SortId) -> Cardinality {
        let (index, _) = self.pool.array_sorts(array_sort).expect("an array");
        self.cardinalities.of(&self.pool, index)
    }

    /// Queues the axiom of a write or a constant array at `index`.
    fn instantiate(&mut self, array: TermId, index: TermId) {
        if self.arrays.instantiated.insert([array, index]) {
            self.instances.push(match self.pool.op(array) {
                Op::Store => pack::read_elsewhere(&mut self.pool, array, index).into(),
                _ => vec![pack::read_constant(&mut self.pool, array, index)],
            });
        }
    }

    /// Queues instances that the candidate breaks. If there are none, every array has its value.
    pub fn check_arrays(&mut self) -> Result<(), Exhausted> {
        let mut graph = WriteGraph::default();
        for &write in &self.arrays.writes {
            let (array, index) = (self.pool.arguments(write)[0], self.pool.arguments(write)[1]);
            graph.add_write(write, [self.position(write).0, self.position(array).0], self.position(index));
        }
        self.check_reads(&mut graph)?;
        if self.instances.is_empty() {
            self.values.elements = graph.take_sources().collect();
            self.check_defaults(&mut graph);
        }
        if self.instances.is_empty() {
            self.check_extensionality();
        }
        Ok(())
    }

    fn check_reads(&mut self, graph: &mut WriteGraph) -> Result<(), Exhausted> {
        let mut by_index: IndexMap<(SortId, Position), SmallVec<[TermId; 4]>> = IndexMap::default();
        for &read in self.arrays.reads.iter().flatten() {
            let (array, index) = (self.pool.arguments(read)[0], self.pool.arguments(read)[1]);
            by_index.entry((self.pool.sort_of(array), self.position(index))).or_default().push(read);
        }
        for ((sort, position), reads) in by_index {
            self.budget().tick()?;
            graph.next_round();
            for read in reads {
                let vertex = graph.vertex(self.position(self.pool.arguments(read)[0]).0);
                match graph.source(vertex) {
                    None => graph.search(vertex, read, Some(position)),
                    Some(source) if self.position(source) == self.position(read) => {}
                    Some(source) => {
                        graph.path(vertex).for_each(|write| self.instantiate(write, self.pool.arguments(source)[1]))
                    }
                }
            }
            for position in 0..self.arrays.constants.len() {
                let constant = self.arrays.constants[position];
                let vertex = graph.vertex(self.position(constant).0);
                if self.pool.sort_of(constant) == sort
                    && let Some(source) = graph.source(vertex)
                    && self.position(source) != self.position(self.pool.arguments(constant)[0])
                {
                    let index = self.pool.arguments(source)[1];
                    [constant].into_iter().chain(graph.path(vertex)).for_each(|array| self.instantiate(array, index));
                }
            }
        }
        Ok(())
    }

    /// Connected arrays agree at the indices that no term has, so their constant arrays must.
    fn check_defaults(&mut self, graph: &mut WriteGraph) {
        graph.next_round();
        for array in [&self.arrays.constants[..], &self.arrays.writes].concat() {
            let vertex = graph.vertex(self.position(array).0);
            let Some(source) = graph.source(vertex) else {
                graph.search(vertex, array, None);
                continue;
            };
            if self.pool.op(array) != Op::ConstArray
                || self.position(self.pool.arguments(source)[0]) == self.position(self.pool.arguments(array)[0])
            {
                continue;
            }
            let sort = self.pool.sort_of(array);
            match self.index_cardinality(sort) {
                Cardinality::Finite(_) => {}
                Cardinality::Open => self.gap = Some(Gap::ConstantArray(self.pool.sort_excerpt(sort))),
                Cardinality::Infinite => {
                    let (index_sort, _) = self.pool.array_sorts(sort).expect("an array");
                    let index = *self
                        .arrays
                        .unwritten
                        .entry(sort)
                        .or_insert_with(|| self.pool.fresh_term("k", &[], index_sort));
                    for write in graph.path(vertex) {
                        self.instances.push(vec![Literal::unequal(index, self.pool.arguments(write)[1])]);
                        self.instantiate(write, index);
                    }
                    self.instantiate(source, index);
                    self.instantiate(array, index);
                }
            }
        }
        self.values.sources =
            graph.take_sources().filter_map(|(class, sources)| Some((class, *sources.first()?))).collect();
    }

    fn check_extensionality(&mut self) {
        let mut suspects = self.arrays.equations.clone();
        for arrays in Vec::from_iter(self.arrays.observed.values().cloned()) {
            let mut first_with_value = FxHashMap::default();
            suspects.extend(
                arrays.into_iter().map(|array| [*first_with_value.entry(self.value(array)).or_insert(array), array]),
            );
        }
        for [first, second] in suspects {
            if self.position(first) != self.position(second)
                && self.value(first) == self.value(second)
                && self.arrays.extensional.insert([first.min(second), first.max(second)])
            {
                let (index_sort, _) = self.pool.array_sorts(self.pool.sort_of(first)).expect("an array");
                let witness = self.pool.fresh_term("k", &[], index_sort);
                self.instances
                    .push(vec![Literal::equal(first, second), pack::differ_at(&mut self.pool, first, second, witness)]);
            }
        }
    }
}
