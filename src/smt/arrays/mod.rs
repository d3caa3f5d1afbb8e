//! Instantiates the array pack where a candidate model breaks it.
//!
//! Take the array classes as vertices and the writes as edges. At one index, the arrays that are
//! connected by writes to other indices hold the same element. Two reads that disagree there get
//! read-over-write instances along the path between them, and no other instance is ever made. Arrays
//! that must differ, but come out with one value, get extensionality.

mod writes;

use super::Core;
use super::theory::{Equation, Theory};
use crate::budget::Exhausted;
use crate::clausify::Literal;
use crate::logic::{Cardinality, Op, SortId, TermId};
use crate::theory::Gap;
use crate::theory::arrays::{self as pack, Observer};
use crate::util::{IndexMap, IndexSet};
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;
use writes::{Position, WriteGraph};

/// The array terms that have been encoded, and the instances made for them.
#[derive(Default)]
pub struct Arrays {
    /// The reads of the script come before those of a write's own index: their instances serve more cases.
    reads: [Vec<TermId>; 2],
    writes: Vec<TermId>,
    constants: Vec<TermId>,
    /// Those of them whose finitely many indices have not been spelled out.
    unspelled: Vec<TermId>,
    equations: Vec<[TermId; 2]>,
    observed: IndexMap<Observer, IndexSet<TermId>>,
    /// Pairs of a write or a constant array and an index.
    instantiated: FxHashSet<[TermId; 2]>,
    extensional: FxHashSet<[TermId; 2]>,
    /// For an array sort with infinitely many indices, an index that is never written.
    unwritten: FxHashMap<SortId, TermId>,
    /// Instances wait here while the candidate is being read.
    due: Vec<Vec<Literal>>,
    /// Why every candidate is in doubt.
    gap: Option<Gap>,
}

impl Theory for Arrays {
    fn register(&mut self, core: &mut Core, term: TermId) {
        match (core.pool.op(term), core.pool.arguments(term)) {
            (Op::Select, &[array, index]) => {
                let is_own_index = core.pool.op(array) == Op::Store && core.pool.arguments(array)[1] == index;
                self.reads[usize::from(is_own_index)].push(term);
            }
            (Op::Store, _) => {
                self.writes.push(term);
                self.due.push(vec![pack::read_written(&mut core.pool, term)]);
            }
            (Op::ConstArray, _) => self.notice_constant(core, term),
            (_, []) => return,
            _ => {}
        }
        for (observer, array) in pack::observed_arguments(&core.pool, term) {
            self.observed.entry(observer).or_default().insert(array);
        }
        self.add_due(core);
    }

    fn register_equation(&mut self, core: &mut Core, equation: Equation) {
        if equation.is_decided && core.pool.array_sorts(core.pool.sort_of(equation.sides[0])).is_some() {
            self.equations.push(equation.sides);
        }
    }

    /// Adds instances that the candidate breaks. If there are none, every array has its value.
    fn final_check(&mut self, core: &mut Core) -> Result<(), Exhausted> {
        self.spell_out_crowded(core);
        let mut graph = WriteGraph::default();
        for &write in &self.writes {
            let (array, index) = (core.pool.arguments(write)[0], core.pool.arguments(write)[1]);
            graph.add_write(write, [core.position(write).0, core.position(array).0], core.position(index));
        }
        self.check_reads(core, &mut graph)?;
        if self.due.is_empty() {
            core.values.elements = graph.take_sources().collect();
            self.check_defaults(core, &mut graph);
        }
        if self.due.is_empty() {
            self.check_extensionality(core);
        }
        if !self.due.is_empty() {
            core.reject_candidate();
        }
        self.add_due(core);
        self.gap.iter().for_each(|gap| core.doubt(gap.clone()));
        Ok(())
    }
}

impl Arrays {
    fn add_due(&mut self, core: &mut Core) {
        for instance in self.due.drain(..) {
            match instance[..] {
                [exception, conclusion] if conclusion.positive => {
                    core.add_conditional_instance([exception, conclusion])
                }
                _ => core.add_instance(&instance),
            }
        }
    }

    /// Makes it matter whether `term` equals the other abducibles, if it is an array.
    pub fn observe(&mut self, core: &Core, term: TermId) {
        let sort = core.pool.sort_of(term);
        if core.pool.array_sorts(sort).is_some() {
            self.observed.entry(Observer::Abducible(sort)).or_default().insert(term);
        }
    }

    fn notice_constant(&mut self, core: &mut Core, constant: TermId) {
        self.constants.push(constant);
        let sort = core.pool.sort_of(constant);
        let (index_sort, _) = core.pool.array_sorts(sort).expect("an array");
        match core.index_cardinality(sort) {
            Cardinality::Finite(_) if core.pool.holds_words(index_sort) => self.unspelled.push(constant),
            Cardinality::Finite(_) => self.spell_out(core, constant),
            _ => {}
        }
    }

    /// Writes can cover a finite index sort, so "everywhere else" must be spelled out.
    fn spell_out(&mut self, core: &mut Core, constant: TermId) {
        let sort = core.pool.sort_of(constant);
        let (index_sort, _) = core.pool.array_sorts(sort).expect("an array");
        match core.pool.all_values(index_sort, &mut core.cardinalities) {
            Some(indices) => indices.into_iter().for_each(|index| self.instantiate(core, constant, index)),
            None => self.gap = Some(Gap::ConstantArray(core.pool.sort_excerpt(sort))),
        }
    }

    /// While a sort has more indices than there are reads, one is left that no term has, as with Int.
    fn spell_out_crowded(&mut self, core: &mut Core) {
        let reads = self.reads.iter().map(Vec::len).sum::<usize>() as u64;
        for constant in std::mem::take(&mut self.unspelled) {
            let sort = core.pool.sort_of(constant);
            if matches!(core.index_cardinality(sort), Cardinality::Finite(size) if size > reads) {
                core.values.roomy.insert(sort);
                self.unspelled.push(constant);
            } else {
                self.spell_out(core, constant);
            }
        }
    }

    /// Queues the axiom of a write or a constant array at `index`.
    fn instantiate(&mut self, core: &mut Core, array: TermId, index: TermId) {
        if self.instantiated.insert([array, index]) {
            self.due.push(match core.pool.op(array) {
                Op::Store => pack::read_elsewhere(&mut core.pool, array, index).into(),
                _ => vec![pack::read_constant(&mut core.pool, array, index)],
            });
        }
    }

    fn check_reads(&mut self, core: &mut Core, graph: &mut WriteGraph) -> Result<(), Exhausted> {
        let mut by_index: IndexMap<(SortId, Position), SmallVec<[TermId; 4]>> = IndexMap::default();
        for &read in self.reads.iter().flatten() {
            let (array, index) = (core.pool.arguments(read)[0], core.pool.arguments(read)[1]);
            by_index.entry((core.pool.sort_of(array), core.position(index))).or_default().push(read);
        }
        for ((sort, position), reads) in by_index {
            core.budget().tick()?;
            graph.next_round();
            for read in reads {
                let vertex = graph.vertex(core.position(core.pool.arguments(read)[0]).0);
                match graph.source(vertex) {
                    None => graph.search(vertex, read, Some(position)),
                    Some(source) if core.position(source) == core.position(read) => {}
                    Some(source) => {
                        let index = core.pool.arguments(source)[1];
                        graph.path(vertex).for_each(|write| self.instantiate(core, write, index))
                    }
                }
            }
            for position in 0..self.constants.len() {
                let constant = self.constants[position];
                let vertex = graph.vertex(core.position(constant).0);
                if core.pool.sort_of(constant) == sort
                    && let Some(source) = graph.source(vertex)
                    && core.position(source) != core.position(core.pool.arguments(constant)[0])
                {
                    let index = core.pool.arguments(source)[1];
                    [constant]
                        .into_iter()
                        .chain(graph.path(vertex))
                        .for_each(|array| self.instantiate(core, array, index));
                }
            }
        }
        Ok(())
    }

    /// Connected arrays agree at the indices that no term has, so their constant arrays must.
    fn check_defaults(&mut self, core: &mut Core, graph: &mut WriteGraph) {
        graph.next_round();
        for array in [&self.constants[..], &self.writes].concat() {
            let vertex = graph.vertex(core.position(array).0);
            let Some(source) = graph.source(vertex) else {
                graph.search(vertex, array, None);
                continue;
            };
            if core.pool.op(array) != Op::ConstArray
                || core.position(core.pool.arguments(source)[0]) == core.position(core.pool.arguments(array)[0])
            {
                continue;
            }
            let sort = core.pool.sort_of(array);
            match core.index_cardinality(sort) {
                Cardinality::Finite(_) if !core.values.roomy.contains(&sort) => {}
                Cardinality::Open => core.doubt(Gap::ConstantArray(core.pool.sort_excerpt(sort))),
                Cardinality::Finite(_) | Cardinality::Infinite => {
                    let (index_sort, _) = core.pool.array_sorts(sort).expect("an array");
                    let index =
                        *self.unwritten.entry(sort).or_insert_with(|| core.pool.fresh_term("k", &[], index_sort));
                    for write in graph.path(vertex) {
                        self.due.push(vec![Literal::unequal(index, core.pool.arguments(write)[1])]);
                        self.instantiate(core, write, index);
                    }
                    self.instantiate(core, source, index);
                    self.instantiate(core, array, index);
                }
            }
        }
        core.values.sources =
            graph.take_sources().filter_map(|(class, sources)| Some((class, *sources.first()?))).collect();
    }

    fn check_extensionality(&mut self, core: &mut Core) {
        let mut suspects = self.equations.clone();
        for arrays in Vec::from_iter(self.observed.values().cloned()) {
            let mut first_with_value = FxHashMap::default();
            suspects.extend(
                arrays.into_iter().map(|array| [*first_with_value.entry(core.value(array)).or_insert(array), array]),
            );
        }
        for [first, second] in suspects {
            if core.position(first) != core.position(second)
                && core.value(first) == core.value(second)
                && self.extensional.insert([first.min(second), first.max(second)])
            {
                let (index_sort, _) = core.pool.array_sorts(core.pool.sort_of(first)).expect("an array");
                let witness = core.pool.fresh_term("k", &[], index_sort);
                self.due
                    .push(vec![Literal::equal(first, second), pack::differ_at(&mut core.pool, first, second, witness)]);
            }
        }
    }
}
