//! Checks that new datatypes have finitely many instances, and that each has a finite value.

use super::datatypes::GroupMember;
use super::{Environment, Sorts};
use crate::fault::{Cause, Checked};
use crate::logic::SortId;
use crate::util::IndexSet;
use rustc_hash::{FxHashMap, FxHashSet};
use std::hash::Hash;

/// A datatype's declaration, and the position of one of its parameters.
type Slot = (u32, usize);

impl Environment {
    pub(super) fn check_group(&mut self, group: &[GroupMember]) -> Checked<()> {
        self.check_uniform(group)?;
        // What holds of the instance over fresh sorts holds of every instance.
        let before = self.mark();
        let mut instances = Vec::new();
        for member in group {
            let arity = self.declaration(member.declaration).arity;
            let arguments = (0..arity).map(|position| self.sort_parameter("_", position)).collect();
            let instance = self.declared_sort(member.declaration, arguments);
            self.instantiate(instance)?;
            instances.push(instance);
        }
        let new_sorts: Vec<SortId> = self.instantiated[before.instantiated..].iter().copied().collect();
        let empty = self.sorts_without_values(&new_sorts);
        if let Some((member, _)) = group.iter().zip(&instances).find(|(_, instance)| empty.contains(instance)) {
            return Err(member.name.fault(Cause::NotWellFounded(member.name.excerpt())));
        }
        if let Some(array) = self.array_in_its_own_index(&new_sorts) {
            return Err(group[0].name.fault(Cause::RecursiveArray(self.pool.sort_excerpt(array))));
        }
        // Instances over fresh sorts must not be found by a bare `nil`. The others spare later checks their work.
        if group.iter().any(|member| self.declaration(member.declaration).arity > 0) {
            self.roll_back(&before);
        }
        Ok(())
    }

    /// Instances are finitely many unless a parameter flows back to its own slot inside a larger sort.
    fn check_uniform(&self, group: &[GroupMember]) -> Checked<()> {
        let mut flows: FxHashMap<Slot, Vec<Slot>> = FxHashMap::default();
        let mut growing = Vec::new();
        for member in group.iter().filter(|member| self.declaration(member.declaration).arity > 0) {
            let cases = self.cases(member.declaration).unwrap_or_default();
            let templates = cases.iter().flat_map(|case| &case.fields).map(|field| field.template);
            for sort in reachable(templates, |sort| self.sort_arguments(sort)) {
                // Earlier declarations cannot lead back to the group.
                let Some(target) = self.declaration_of(sort).filter(|&target| target >= group[0].declaration) else {
                    continue;
                };
                for (slot, argument) in self.sort_arguments(sort).into_iter().enumerate() {
                    for part in reachable([argument], |sort| self.sort_arguments(sort)) {
                        let Some(position) = self.parameter_position(part) else { continue };
                        let (from, to) = ((member.declaration, position), (target, slot));
                        flows.entry(from).or_default().push(to);
                        if part != argument {
                            growing.push((member.name, from, to));
                        }
                    }
                }
            }
        }
        let onward = |slot| flows.get(&slot).into_iter().flatten().copied();
        match growing.into_iter().find(|&(_, from, to)| reachable([to], onward).contains(&from)) {
            Some((name, ..)) => Err(name.fault(Cause::NonUniform(name.excerpt()))),
            None => Ok(()),
        }
    }

    /// For each way to build a value of `sort`, the sorts of the values that it takes.
    fn recipes(&self, sort: SortId) -> Vec<Sorts> {
        match self.pool.constructors(sort) {
            Some(constructors) => constructors
                .iter()
                .map(|case| Sorts::from_slice(&self.pool.function(case.function).parameters))
                .collect(),
            None if self.pool.array_sorts(sort).is_some() => vec![self.sort_arguments(sort)],
            None => vec![Sorts::new()],
        }
    }

    /// Horn propagation: a sort has a value once all the ingredients of one recipe have.
    fn sorts_without_values(&self, new_sorts: &[SortId]) -> FxHashSet<SortId> {
        let mut empty: FxHashSet<SortId> = new_sorts.iter().copied().collect();
        let mut waiting: FxHashMap<SortId, Vec<usize>> = FxHashMap::default();
        let (mut recipes, mut inhabited) = (Vec::new(), Vec::new());
        for &sort in new_sorts {
            for mut missing in self.recipes(sort) {
                missing.retain(|ingredient| empty.contains(ingredient));
                missing.iter().for_each(|&ingredient| waiting.entry(ingredient).or_default().push(recipes.len()));
                inhabited.extend(missing.is_empty().then_some(sort));
                recipes.push((sort, missing.len()));
            }
        }
        while let Some(sort) = inhabited.pop() {
            empty.remove(&sort);
            for recipe in waiting.remove(&sort).unwrap_or_default() {
                let (product, missing) = &mut recipes[recipe];
                *missing -= 1;
                inhabited.extend((*missing == 0).then_some(*product));
            }
        }
        empty
    }

    /// An array sort whose indices can hold arrays of that sort. No set is large enough to be its values.
    fn array_in_its_own_index(&self, new_sorts: &[SortId]) -> Option<SortId> {
        let is_new: FxHashSet<SortId> = new_sorts.iter().copied().collect();
        let parts = |sort| self.pool.component_sorts(sort).into_iter().filter(|part| is_new.contains(part));
        // Only an index that leads to a datatype can lead back. A sort's arguments are older than the sort.
        let (mut has_datatype, mut by_age) = (FxHashSet::default(), new_sorts.to_vec());
        by_age.sort_unstable();
        for &sort in &by_age {
            if self.pool.is_datatype(sort) || parts(sort).any(|part| has_datatype.contains(&part)) {
                has_datatype.insert(sort);
            }
        }
        by_age.into_iter().find(|&array| {
            let index = self.pool.array_sorts(array).map(|(index, _)| index);
            reachable(index.filter(|index| has_datatype.contains(index)), parts).contains(&array)
        })
    }
}

fn reachable<T: Copy + Eq + Hash, Next: IntoIterator<Item = T>>(
    roots: impl IntoIterator<Item = T>,
    successors: impl Fn(T) -> Next,
) -> IndexSet<T> {
    let mut reached: IndexSet<T> = roots.into_iter().collect();
    let mut visited = 0;
    while let Some(&node) = reached.get_index(visited) {
        reached.extend(successors(node));
        visited += 1;
    }
    reached
}
