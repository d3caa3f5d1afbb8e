//! A map from terms, for walks that may be tiny or may cover a whole script.

use super::TermId;
use rustc_hash::FxHashMap;

/// An array is used once it would have at most so many places for each entry.
const MAX_SPARSITY: usize = 16;

/// The older terms are in an array, as far as that pays, and the others in a hash table.
pub struct TermMap<V> {
    dense: Vec<Option<V>>,
    sparse: FxHashMap<TermId, V>,
    len: usize,
    /// One more than the highest index in the hash table.
    end: usize,
}

pub type TermSet = TermMap<()>;

impl<V> Default for TermMap<V> {
    fn default() -> Self {
        Self { dense: Vec::new(), sparse: FxHashMap::default(), len: 0, end: 0 }
    }
}

impl<V: Copy> TermMap<V> {
    #[inline]
    pub fn get(&self, term: TermId) -> Option<V> {
        self.dense.get(term.index()).copied().unwrap_or_else(|| self.sparse.get(&term).copied())
    }

    #[inline]
    pub fn contains(&self, term: TermId) -> bool {
        self.get(term).is_some()
    }

    /// Says whether `term` is new.
    #[inline]
    pub fn insert(&mut self, term: TermId, value: V) -> bool {
        let is_new = match self.dense.get_mut(term.index()) {
            Some(place) => place.replace(value).is_none(),
            None => self.insert_beyond(term, value),
        };
        self.len += usize::from(is_new);
        is_new
    }

    pub fn iter(&self) -> impl Iterator<Item = (TermId, V)> {
        let dense = self.dense.iter().enumerate().filter_map(|(index, value)| Some((TermId::new(index), (*value)?)));
        dense.chain(self.sparse.iter().map(|(&term, &value)| (term, value)))
    }

    fn insert_beyond(&mut self, term: TermId, value: V) -> bool {
        self.end = self.end.max(term.index() + 1);
        if self.end > (self.len + MAX_SPARSITY) * MAX_SPARSITY {
            return self.sparse.insert(term, value).is_none();
        }
        self.dense.resize(self.end.max(2 * self.dense.len()).max(MAX_SPARSITY * MAX_SPARSITY), None);
        std::mem::take(&mut self.sparse).into_iter().for_each(|(term, value)| self.dense[term.index()] = Some(value));
        self.dense[term.index()].replace(value).is_none()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;

    proptest! {
        #[test]
        fn it_agrees_with_a_hash_table(indices in prop::collection::vec(0..3000usize, 0..400)) {
            let (mut map, mut expected) = (TermMap::default(), FxHashMap::default());
            for (value, term) in indices.into_iter().map(TermId::new).enumerate() {
                prop_assert_eq!(map.insert(term, value), expected.insert(term, value).is_none());
            }
            prop_assert_eq!(&FxHashMap::from_iter(map.iter()), &expected);
            for term in (0..3000).map(TermId::new) {
                prop_assert_eq!(map.get(term), expected.get(&term).copied());
            }
        }
    }
}
