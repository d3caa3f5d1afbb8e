//! A table of names, in which later entries shadow earlier ones until they are dropped.

use rustc_hash::FxHashMap;
use std::borrow::Borrow;
use std::hash::Hash;

struct Entry<Name, Value> {
    name: Name,
    value: Value,
    shadowed: Option<usize>,
}

pub struct Table<Name, Value> {
    entries: Vec<Entry<Name, Value>>,
    latest: FxHashMap<Name, usize>,
}

impl<Name, Value> Default for Table<Name, Value> {
    fn default() -> Self {
        Self { entries: Vec::new(), latest: FxHashMap::default() }
    }
}

impl<Name: Borrow<str> + Clone + Eq + Hash, Value> Table<Name, Value> {
    pub fn len(&self) -> usize {
        self.entries.len()
    }

    /// Returns the place of the entry that the new one shadows.
    pub fn insert(&mut self, name: Name, value: Value) -> Option<usize> {
        let shadowed = self.latest.insert(name.clone(), self.entries.len());
        self.entries.push(Entry { name, value, shadowed });
        shadowed
    }

    pub fn get(&self, name: &str) -> Option<&Value> {
        self.latest.get(name).map(|&place| self.at(place))
    }

    pub fn at(&self, place: usize) -> &Value {
        &self.entries[place].value
    }

    /// The places of all entries for `name`, latest first.
    pub fn places(&self, name: &str) -> impl Iterator<Item = usize> {
        std::iter::successors(self.latest.get(name).copied(), |&place| self.entries[place].shadowed)
    }

    pub fn iter(&self) -> impl Iterator<Item = (&Name, &Value)> {
        self.entries.iter().map(|entry| (&entry.name, &entry.value))
    }

    pub fn truncate(&mut self, len: usize) {
        for entry in self.entries.drain(len..).rev() {
            match entry.shadowed {
                Some(place) => self.latest.insert(entry.name, place),
                None => self.latest.remove(entry.name.borrow()),
            };
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn truncating_uncovers_shadowed_entries() {
        let mut table = Table::default();
        assert_eq!([table.insert("x", 1), table.insert("y", 2), table.insert("x", 3)], [None, None, Some(0)]);
        assert_eq!(table.places("x").collect::<Vec<_>>(), [2, 0]);
        table.truncate(1);
        assert_eq!((table.get("x"), table.get("y")), (Some(&1), None));
    }
}
