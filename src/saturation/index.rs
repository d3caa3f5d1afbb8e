//! Finds the stored terms that may unify with a query, or instantiate it.
//!
//! Terms are filed by skeleton, since any two abducible variables unify. Ground skeletons are found
//! by their id; where variables are involved, by Schulz's fingerprint indexing, which samples the
//! symbols at a few fixed positions. The results are candidates: the caller unifies or matches.

use super::term::{Head, Symbol, Term, Terms};
use crate::util::IndexMap;
use rustc_hash::FxHashMap;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Wanted {
    Unifiable,
    Instances,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Feature {
    Symbol(Symbol),
    Abducible,
    Variable,
    BelowVariable,
    Absent,
}

const POSITIONS: [&[usize]; 8] = [&[], &[0], &[1], &[2], &[0, 0], &[0, 1], &[1, 0], &[1, 1]];

fn feature(terms: &Terms, mut term: Term, position: &[usize]) -> Feature {
    for &step in position {
        match terms.arguments(term).get(step) {
            Some(&argument) => term = argument,
            None if terms.as_variable(term).is_some() => return Feature::BelowVariable,
            None => return Feature::Absent,
        }
    }
    match terms.head(term) {
        Head::Symbol(symbol) => Feature::Symbol(symbol),
        Head::Abducible(_) => Feature::Abducible,
        Head::Variable(_) => Feature::Variable,
    }
}

fn fingerprint(terms: &Terms, term: Term) -> [Feature; POSITIONS.len()] {
    POSITIONS.map(|position| feature(terms, term, position))
}

impl Feature {
    fn may_become(self, instance: Self) -> bool {
        match self {
            Self::BelowVariable => true,
            Self::Variable => !matches!(instance, Self::Absent | Self::BelowVariable),
            _ => self == instance,
        }
    }

    fn fits(self, asked: Self, wanted: Wanted) -> bool {
        asked.may_become(self) || (wanted == Wanted::Unifiable && self.may_become(asked))
    }

    fn is_open(self) -> bool {
        matches!(self, Self::Variable | Self::BelowVariable)
    }
}

/// A path leaves out the `Absent` features at its end, which are most of a flat term's.
#[derive(Default)]
struct Trie {
    children: IndexMap<Feature, Trie>,
    skeletons: Vec<Term>,
}

impl Trie {
    fn insert(&mut self, terms: &Terms, skeleton: Term) {
        let features = fingerprint(terms, skeleton);
        let length = features.iter().rposition(|&feature| feature != Feature::Absent).map_or(0, |last| last + 1);
        let end = features[..length].iter().fold(self, |node, &feature| node.children.entry(feature).or_default());
        end.skeletons.push(skeleton);
    }

    fn search(&self, query: &[Feature], wanted: Wanted, found: &mut impl FnMut(Term)) {
        if !self.skeletons.is_empty() && query.iter().all(|&asked| Feature::Absent.fits(asked, wanted)) {
            self.skeletons.iter().for_each(|&skeleton| found(skeleton));
        }
        let Some((&asked, rest)) = query.split_first() else { return };
        let mut descend = |stored: Feature, child: &Self| {
            if stored.fits(asked, wanted) {
                child.search(rest, wanted, found);
            }
        };
        if asked.is_open() || self.children.len() <= 3 {
            self.children.iter().for_each(|(&stored, child)| descend(stored, child));
        } else {
            let few = [asked, Feature::Variable, Feature::BelowVariable].into_iter();
            few.filter_map(|stored| self.children.get_key_value(&stored))
                .for_each(|(&stored, child)| descend(stored, child));
        }
    }
}

pub struct TermIndex<Entry> {
    entries: FxHashMap<Term, Vec<Entry>>,
    ground: Trie,
    with_variables: Trie,
}

impl<Entry> Default for TermIndex<Entry> {
    fn default() -> Self {
        Self { entries: FxHashMap::default(), ground: Trie::default(), with_variables: Trie::default() }
    }
}

impl<Entry: Copy + PartialEq> TermIndex<Entry> {
    /// Files `entry` under `key`, or takes it out again.
    pub fn set(&mut self, terms: &Terms, key: Term, entry: Entry, present: bool) {
        let skeleton = terms.skeleton(key);
        let entries = self.entries.entry(skeleton).or_insert_with(|| {
            (if terms.is_ground(key) { &mut self.ground } else { &mut self.with_variables }).insert(terms, skeleton);
            Vec::new()
        });
        if present {
            entries.push(entry);
        } else if let Some(position) = entries.iter().rposition(|&other| other == entry) {
            entries.remove(position);
        }
    }

    pub fn for_each(&self, terms: &Terms, query: Term, wanted: Wanted, mut found: impl FnMut(Entry)) {
        let mut report =
            |skeleton: Term| self.entries.get(&skeleton).into_iter().flatten().for_each(|&entry| found(entry));
        let features = fingerprint(terms, query);
        if terms.is_ground(query) {
            report(terms.skeleton(query));
        } else {
            self.ground.search(&features, wanted, &mut report);
        }
        self.with_variables.search(&features, wanted, &mut report);
    }

    pub fn find(&self, terms: &Terms, query: Term, wanted: Wanted) -> Vec<Entry> {
        let mut found = Vec::new();
        self.for_each(terms, query, wanted, |entry| found.push(entry));
        found
    }
}
