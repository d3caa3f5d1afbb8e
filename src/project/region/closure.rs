//! Completes a sketch until its arrays are functions that are equal just where its classes say so.

use super::sketch::{Item, Link, Sketch, Table};
use crate::budget::Exhausted;
use crate::util::{IndexSet, pairs};

impl Sketch<'_> {
    /// Makes two arrays equal: at each index that either writes, and through a link everywhere else.
    pub fn link(&mut self, first: Item, second: Item) {
        let [mut left, mut right] = [first, second].map(|array| self.writes_below(array));
        while left.len() > 1 && right.len() > 1 && left[left.len() - 2].0 == right[right.len() - 2].0 {
            left.pop();
            right.pop();
        }
        let arrays = [&left, &right].map(|chain| chain[chain.len() - 1].0);
        let written: IndexSet<Item> = left.iter().chain(&right).filter_map(|&(_, index)| index).collect();
        for &index in &written {
            let elements = [first, second].map(|array| self.read(array, index));
            self.compare(elements[0], elements[1]);
        }
        if arrays[0] != arrays[1] {
            let link = Link { arrays, written: written.into_iter().collect(), carried: [0, 0] };
            if arrays.iter().any(|&array| self.item(array).definition.is_some()) {
                self.carry_default(&link);
            }
            self.links.push(link);
        }
    }

    /// `array` and the arrays below it, each with the index that was written on top of it.
    fn writes_below(&mut self, array: Item) -> Vec<(Item, Option<Item>)> {
        let mut chain = vec![(array, None)];
        while let Some((below, index)) = self.unwrite(chain[chain.len() - 1].0) {
            chain.push((below, Some(index)));
        }
        chain
    }

    /// A constant array has no entries to carry across, so it gets some that stand for all its indices.
    fn carry_default(&mut self, link: &Link) {
        let (core, sort) = (&mut *self.core, self.items[link.arrays[0].index()].sort);
        let (index_sort, _) = core.pool.array_sorts(sort).expect("an array");
        let indices = match core.pool.all_values(index_sort, &mut core.cardinalities) {
            Some(terms) => terms.into_iter().map(|term| self.evaluate(term)).collect(),
            None => vec![self.new_index(link.arrays[0], None)],
        };
        indices.into_iter().for_each(|index| self.carry(link, index));
    }

    fn carry(&mut self, link: &Link, index: Item) {
        let elements = link.arrays.map(|array| self.core.values.read(self.value(array), self.value(index)));
        if elements[0] == elements[1] {
            let elements = link.arrays.map(|array| self.read(array, index));
            self.join(elements[0], elements[1]);
        } else if let Some(&written) = link.written.iter().find(|&&written| self.value(written) == self.value(index)) {
            self.join(written, index);
        }
    }

    pub fn close(&mut self) -> Result<(), Exhausted> {
        loop {
            let revision = self.revision;
            self.core.budget().tick()?;
            self.carry_entries()?;
            self.compare_observed_arrays()?;
            if self.revision == revision {
                return Ok(());
            }
        }
    }

    fn carry_entries(&mut self) -> Result<(), Exhausted> {
        for position in 0..self.links.len() {
            let link = self.links[position].clone();
            for side in 0..2 {
                let entries = self.tables.get(&Table::Array(link.arrays[side])).map_or(&[][..], Vec::as_slice);
                let indices: Vec<Item> = entries[link.carried[side]..].iter().map(|entry| entry.arguments[0]).collect();
                self.links[position].carried[side] += indices.len();
                for index in indices {
                    self.core.budget().tick()?;
                    self.carry(&link, index);
                }
            }
        }
        Ok(())
    }

    /// Arrays in different classes need not differ, unless they are compared. Arguments must.
    fn compare_observed_arrays(&mut self) -> Result<(), Exhausted> {
        let mut groups: Vec<IndexSet<Item>> = Vec::new();
        for entries in self.tables.values() {
            let positions = (0..entries[0].arguments.len()).filter(|&k| self.is_array(entries[0].arguments[k]));
            groups.extend(positions.map(|k| entries.iter().map(|entry| entry.arguments[k]).collect()));
        }
        for group in groups {
            for (first, second) in pairs(&Vec::from_iter(group)) {
                self.core.budget().tick()?;
                self.compare(first, second);
            }
        }
        Ok(())
    }
}
