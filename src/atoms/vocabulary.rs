//! The atoms that a list of abducibles gives rise to.

use super::{Abducible, AtomLiteral, Cube, Valuation};
use crate::logic::{Pool, SortId, TermId};
use crate::util::{IndexMap, pairs};

pub struct Vocabulary {
    pub by_sort: IndexMap<SortId, Vec<Abducible>>,
}

impl Vocabulary {
    pub fn new(pool: &Pool, abducibles: &[TermId]) -> Self {
        let mut by_sort: IndexMap<SortId, Vec<Abducible>> = IndexMap::default();
        for (k, &term) in abducibles.iter().enumerate() {
            by_sort.entry(pool.sort_of(term)).or_default().push(k as Abducible);
        }
        Self { by_sort }
    }

    fn booleans(&self) -> impl Iterator<Item = AtomLiteral> {
        self.by_sort.get(&SortId::BOOL).into_iter().flatten().map(|&p| AtomLiteral::boolean(p, true))
    }

    fn groups(&self) -> impl Iterator<Item = &Vec<Abducible>> {
        self.by_sort.iter().filter(|(sort, _)| **sort != SortId::BOOL).map(|(_, group)| group)
    }

    pub fn atoms(&self) -> Cube {
        let equalities = self.groups().flat_map(|group| pairs(group)).map(|(a, b)| AtomLiteral::equality(a, b, true));
        self.booleans().chain(equalities).collect()
    }

    /// The values of the Boolean abducibles, and the fewest equalities that give the classes.
    pub fn spanning(&self, valuation: &Valuation) -> Cube {
        let members = self.groups().flatten().filter(|&&k| valuation.class_of(k) != k);
        let equalities = members.map(|&k| AtomLiteral::equality(valuation.class_of(k), k, true));
        self.booleans().map(|atom| atom.with_sign(valuation.satisfies(atom))).chain(equalities).collect()
    }

    /// A cube that only `valuation` satisfies.
    pub fn describe(&self, valuation: &Valuation) -> Cube {
        let mut cube = self.spanning(valuation);
        for group in self.groups() {
            let least: Vec<Abducible> = group.iter().copied().filter(|&k| valuation.class_of(k) == k).collect();
            cube.extend(pairs(&least).map(|(a, b)| AtomLiteral::equality(a, b, false)));
        }
        cube
    }
}
