//! The terms that patterns are matched against, by their heads. Of terms that are congruent, only the first is listed.

use crate::logic::{Op, Pool, SortId, TermId};
use crate::smt::{Core, Node, Offset, ValueId};
use crate::util::{IndexMap, id_type};
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use smallvec::SmallVec;
use std::hash::{BuildHasher, Hash, Hasher};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Head {
    /// With the sort of its first argument, and its arity.
    Operator(Op, SortId, u32),
    /// Any term of this sort, which counts as its own argument.
    Any(SortId),
}

impl Head {
    /// Connectives and constants have none.
    pub fn of(pool: &Pool, term: TermId) -> Option<Self> {
        let (op, arguments) = (pool.op(term), pool.arguments(term));
        let is_connective = matches!(op, Op::Not | Op::And | Op::Or | Op::Eq | Op::Ite | Op::Forall | Op::Exists);
        let sort = pool.sort_of(if op == Op::ConstArray { term } else { *arguments.first()? });
        (!is_connective).then_some(Self::Operator(op, sort, arguments.len() as u32))
    }
}

/// Two terms are equal in the candidate if their keys are.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Key {
    Number(ValueId),
    Position(Node, Offset),
    Unencoded(TermId),
}

impl Key {
    #[inline]
    pub fn of(core: &Core, term: TermId) -> Self {
        match (core.encoded(term).node, core.published(term)) {
            (_, Some(value)) => Self::Number(value),
            (Some(node), _) => {
                let (root, offset) = core.graph().position(node);
                Self::Position(root, offset)
            }
            _ => Self::Unencoded(term),
        }
    }
}

/// A hash of `seed` and the terms' keys. A collision can only lose an instance.
pub fn fingerprint(core: &Core, seed: impl Hash, terms: &[TermId]) -> u64 {
    let mut hasher = FxBuildHasher.build_hasher();
    seed.hash(&mut hasher);
    for &term in terms {
        Key::of(core, term).hash(&mut hasher);
        hasher.write_u64(hasher.finish());
    }
    hasher.finish()
}

id_type!(
    /// The place of a head in the index.
    BucketId
);

#[derive(Default)]
struct Bucket {
    all: Vec<TermId>,
    /// For the candidate, once a pattern has asked.
    by_key: Option<FxHashMap<Key, SmallVec<[TermId; 4]>>>,
    /// The terms that have become relevant, and those of them that are listed.
    waiting: Vec<TermId>,
    relevant: Vec<TermId>,
}

#[derive(Default)]
pub struct Index {
    buckets: IndexMap<Head, Bucket>,
    /// By term, the buckets of its head and of its sort.
    places: Vec<[Option<BucketId>; 2]>,
    listed: FxHashSet<u64>,
}

impl Index {
    pub fn bucket(&mut self, head: Head) -> BucketId {
        let entry = self.buckets.entry(head);
        let bucket = BucketId::new(entry.index());
        entry.or_default();
        bucket
    }

    pub fn add(&mut self, pool: &Pool, term: TermId) {
        let places = [Head::of(pool, term), Some(Head::Any(pool.sort_of(term)))].map(|head| Some(self.bucket(head?)));
        places[0].into_iter().for_each(|bucket| self.buckets[bucket.index()].all.push(term));
        self.places.resize(self.places.len().max(term.index() + 1), [None; 2]);
        self.places[term.index()] = places;
    }

    /// Forgets the last candidate.
    pub fn clear(&mut self) {
        self.listed.clear();
        for bucket in self.buckets.values_mut() {
            bucket.by_key = None;
            bucket.waiting.clear();
            bucket.relevant.clear();
        }
    }

    #[inline]
    pub fn make_relevant(&mut self, term: TermId) {
        for bucket in self.places.get(term.index()).into_iter().flatten().flatten() {
            self.buckets[bucket.index()].waiting.push(term);
        }
    }

    /// Lists the terms that have become relevant, and counts all.
    #[inline]
    pub fn count_relevant(&mut self, core: &Core, id: BucketId) -> usize {
        let (head, bucket) = self.buckets.get_index_mut(id.index()).expect("a bucket");
        for term in bucket.waiting.drain(..) {
            let arguments = if let Head::Any(_) = head { &[term] } else { core.pool.arguments(term) };
            if self.listed.insert(fingerprint(core, id, arguments)) {
                bucket.relevant.push(term);
            }
        }
        bucket.relevant.len()
    }

    pub fn relevant(&self, bucket: BucketId) -> &[TermId] {
        &self.buckets[bucket.index()].relevant
    }

    /// The terms with this head and this key, relevant or not.
    pub fn equal_to(&mut self, core: &Core, bucket: BucketId, key: Key) -> SmallVec<[TermId; 4]> {
        let Bucket { all, by_key, .. } = &mut self.buckets[bucket.index()];
        let by_key = by_key.get_or_insert_with(|| {
            let mut lists = FxHashMap::<Key, SmallVec<_>>::with_capacity_and_hasher(all.len(), FxBuildHasher);
            for &term in all.iter() {
                if self.listed.insert(fingerprint(core, (bucket, bucket), core.pool.arguments(term))) {
                    lists.entry(Key::of(core, term)).or_default().push(term);
                }
            }
            lists
        });
        by_key.get(&key).map_or_else(SmallVec::new, |terms| SmallVec::from_slice(terms))
    }
}
