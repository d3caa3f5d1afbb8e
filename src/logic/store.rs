//! The hash-consed nodes of terms. All their arguments lie in one array, so finding or adding a term allocates nothing.

use super::{Op, SortId, TermId};
use hashbrown::HashTable;
use hashbrown::hash_table::Entry;
use rustc_hash::FxHasher;
use std::hash::{Hash, Hasher};

#[derive(Clone, Copy)]
pub struct Node {
    pub op: Op,
    pub sort: SortId,
    /// Whether a variable, free or bound, occurs in it.
    pub has_variables: bool,
    /// Where its arguments start and end.
    start: u32,
    end: u32,
    hash: u32,
}

#[derive(Clone, Default)]
pub struct Store {
    nodes: Vec<Node>,
    arguments: Vec<TermId>,
    table: HashTable<TermId>,
}

/// The table looks at both the lowest and the highest bits.
fn widen(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

impl Store {
    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    #[inline]
    pub fn node(&self, term: TermId) -> &Node {
        &self.nodes[term.index()]
    }

    #[inline]
    pub fn arguments(&self, term: TermId) -> &[TermId] {
        let node = self.node(term);
        &self.arguments[node.start as usize..node.end as usize]
    }

    /// `is_variable` is asked only if the term is new.
    pub fn intern(&mut self, op: Op, arguments: &[TermId], sort: SortId, is_variable: impl FnOnce() -> bool) -> TermId {
        let mut hasher = FxHasher::default();
        (op, sort).hash(&mut hasher);
        arguments.iter().for_each(|argument| argument.hash(&mut hasher));
        let hash = hasher.finish() as u32;
        let Self { nodes, arguments: all, table } = self;
        let is_same = |term: &TermId| {
            let node = &nodes[term.index()];
            node.hash == hash
                && (node.op, node.sort) == (op, sort)
                && all[node.start as usize..node.end as usize].iter().eq(arguments)
        };
        match table.entry(widen(hash), is_same, |term| widen(nodes[term.index()].hash)) {
            Entry::Occupied(known) => *known.get(),
            Entry::Vacant(place) => {
                let has_variables = arguments.iter().any(|a| nodes[a.index()].has_variables) || is_variable();
                let start = all.len() as u32;
                all.extend_from_slice(arguments);
                let end = u32::try_from(all.len()).expect("fewer than 2^32 arguments in all");
                nodes.push(Node { op, sort, has_variables, start, end, hash });
                *place.insert(TermId::new(nodes.len() - 1)).get()
            }
        }
    }

    pub fn truncate(&mut self, len: usize) {
        let Some(first) = self.nodes.get(len) else { return };
        self.arguments.truncate(first.start as usize);
        for (index, node) in (len..).zip(self.nodes.drain(len..)) {
            if let Ok(entry) = self.table.find_entry(widen(node.hash), |term| term.index() == index) {
                entry.remove();
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_term_is_shared_until_it_is_dropped() {
        let mut store = Store::default();
        let mut add = |op, arguments: &[TermId]| store.intern(op, arguments, SortId::BOOL, || false);
        let leaf = add(Op::True, &[]);
        let ids = [add(Op::Not, &[leaf]), add(Op::And, &[leaf]), add(Op::And, &[leaf, leaf]), add(Op::Not, &[leaf])];
        assert_eq!(ids.map(TermId::index), [1, 2, 3, 1]);
        store.truncate(2);
        let again = store.intern(Op::And, &[leaf, leaf], SortId::BOOL, || false);
        assert_eq!((again.index(), store.arguments(again)), (2, &[leaf, leaf][..]));
    }
}
