//! The terms that patterns are matched against, by their heads. Of terms that are congruent, only the first is listed.

use crate::logic::{Op, Pool, SortId, TermId};
use crate::smt::{Core, Node, Offset, ValueId};
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;
use std::hash::{BuildHasher, Hash, Hasher};
use std::rc::Rc;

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
    let mut hasher = rustc_hash::FxBuildHasher.build_hasher();
    seed.hash(&mut hasher);
    for &term in terms {
        Key::of(core, term).hash(&mut hasher);
        hasher.write_u64(hasher.finish());
    }
    hasher.finish()
}

#[derive(Default)]
struct Bucket {
    all: Vec<TermId>,
    /// For the candidate, once a pattern has asked.
    by_key: Option<FxHashMap<Key, Rc<[TermId]>>>,
    /// The terms that have become relevant, and those of them that are listed.
    waiting: Vec<TermId>,
    relevant: Vec<TermId>,
}

#[derive(Default)]
pub struct Index {
    buckets: FxHashMap<Head, Bucket>,
    listed: FxHashSet<u64>,
}

impl Index {
    pub fn add(&mut self, pool: &Pool, term: TermId) {
        if let Some(head) = Head::of(pool, term) {
            self.buckets.entry(head).or_default().all.push(term);
        }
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

    pub fn make_relevant(&mut self, pool: &Pool, term: TermId) {
        for head in Head::of(pool, term).into_iter().chain([Head::Any(pool.sort_of(term))]) {
            self.buckets.entry(head).or_default().waiting.push(term);
        }
    }

    /// Lists the terms that have become relevant, and counts all.
    pub fn count_relevant(&mut self, core: &Core, head: Head) -> usize {
        let Some(bucket) = self.buckets.get_mut(&head) else { return 0 };
        for term in bucket.waiting.drain(..) {
            let arguments = if let Head::Any(_) = head { &[term] } else { core.pool.arguments(term) };
            if self.listed.insert(fingerprint(core, head, arguments)) {
                bucket.relevant.push(term);
            }
        }
        bucket.relevant.len()
    }

    pub fn relevant(&self, head: Head) -> &[TermId] {
        self.buckets.get(&head).map_or(&[], |bucket| &bucket.relevant)
    }

    /// The terms with this head and this key, relevant or not.
    pub fn equal_to(&mut self, core: &Core, head: Head, key: Key) -> Option<Rc<[TermId]>> {
        let Bucket { all, by_key, .. } = self.buckets.get_mut(&head)?;
        let by_key = by_key.get_or_insert_with(|| {
            let (mut seen, mut lists) = (FxHashSet::default(), FxHashMap::<Key, SmallVec<[TermId; 2]>>::default());
            for &term in all.iter().filter(|&&term| seen.insert(fingerprint(core, (), core.pool.arguments(term)))) {
                lists.entry(Key::of(core, term)).or_default().push(term);
            }
            lists.into_iter().map(|(key, terms)| (key, terms[..].into())).collect()
        });
        by_key.get(&key).cloned()
    }
}
