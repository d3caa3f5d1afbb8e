//! Terms and sorts that follow from a datatype's declaration.

use super::{Constructor, FunctionId, FunctionKind, Op, OpaqueSort, Pool, Sort, SortId, TermId};
use crate::util::IndexSet;

impl Pool {
    pub fn is_datatype(&self, sort: SortId) -> bool {
        self.constructors(sort).is_some()
    }

    /// The constructor at the head of `term`, if there is one.
    pub fn constructor_of(&self, term: TermId) -> Option<FunctionId> {
        match self.op(term) {
            Op::Apply(function) if self.function(function).kind == FunctionKind::Constructor => Some(function),
            _ => None,
        }
    }

    pub fn case_of(&self, constructor: FunctionId) -> Constructor {
        let constructors = self.constructors(self.function(constructor).result).expect("a datatype");
        let position = constructors.binary_search_by_key(&constructor, |case| case.function);
        constructors[position.expect("a constructor of that sort")].clone()
    }

    /// Each selector of `constructor`, applied to `term`.
    pub fn fields(&mut self, constructor: FunctionId, term: TermId) -> Vec<TermId> {
        self.case_of(constructor).selectors.iter().map(|&selector| self.apply(selector, &[term])).collect()
    }

    /// `constructor` applied to the fields of `term`. It equals `term` just if the tester holds.
    pub fn rebuild(&mut self, constructor: FunctionId, term: TermId) -> TermId {
        let fields = self.fields(constructor, term);
        self.apply(constructor, &fields)
    }

    /// The sorts of the fields of a datatype, or of the indices and elements of an array or a sequence.
    pub fn component_sorts(&self, sort: SortId) -> Vec<SortId> {
        if let Some((index, element)) = self.array_sorts(sort) {
            return vec![index, element];
        }
        if let &Sort::Opaque(OpaqueSort::Seq(element)) = self.sort(sort) {
            return vec![element];
        }
        let constructors = self.constructors(sort).unwrap_or_default();
        constructors.iter().flat_map(|case| self.function(case.function).parameters.iter().copied()).collect()
    }

    /// `sorts`, and then the sorts that their values can hold, at any depth.
    pub fn sorts_within(&self, sorts: impl IntoIterator<Item = SortId>) -> IndexSet<SortId> {
        let mut sorts: IndexSet<SortId> = sorts.into_iter().collect();
        let mut next = 0;
        while let Some(&sort) = sorts.get_index(next) {
            sorts.extend(self.component_sorts(sort));
            next += 1;
        }
        sorts
    }

    /// Whether a value of sort `outer` can hold one of sort `inner`, at any depth.
    pub fn sort_holds(&self, outer: SortId, inner: SortId) -> bool {
        self.sorts_within(self.component_sorts(outer)).contains(&inner)
    }

    /// An array that is a field of one of `sorts`, and whose values can hold arrays of its own sort.
    pub fn recursive_array(&self, sorts: &IndexSet<SortId>) -> Option<SortId> {
        let fields = sorts.iter().filter(|&&sort| self.is_datatype(sort)).flat_map(|&sort| self.component_sorts(sort));
        let arrays: IndexSet<SortId> = fields.filter(|&field| self.array_sorts(field).is_some()).collect();
        arrays.into_iter().find(|&array| self.sort_holds(array, array))
    }
}
