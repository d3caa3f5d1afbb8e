//! A truth value for every atom: a partition of the abducibles, values for the Boolean ones, and any order of the classes.

use super::{Abducible, Atom, AtomLiteral, Cube};
use crate::util::pairs;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Valuation {
    /// The least member of each abducible's class.
    least: Vec<Abducible>,
    truths: Vec<bool>,
    /// Each group of ordered abducibles, from the smallest to the largest.
    chains: Vec<Vec<Abducible>>,
    /// For an ordered abducible, the number of classes below its own.
    ranks: Vec<u16>,
}

impl Valuation {
    /// The valuation in which only the positive `literals` hold, and what follows by transitivity. It has no order.
    pub fn least(count: usize, literals: impl IntoIterator<Item = AtomLiteral>) -> Self {
        let mut least: Vec<Abducible> = (0..count as Abducible).collect();
        let mut truths = vec![false; count];
        let root = |parents: &mut [Abducible], mut a: Abducible| {
            while parents[a as usize] != a {
                parents[a as usize] = parents[parents[a as usize] as usize];
                a = parents[a as usize];
            }
            a
        };
        for literal in literals.into_iter().filter(|literal| literal.is_positive()) {
            match literal.atom() {
                Atom::Boolean(p) => truths[p as usize] = true,
                Atom::Equal(a, b) => {
                    let (a, b) = (root(&mut least, a), root(&mut least, b));
                    least[a.max(b) as usize] = a.min(b);
                }
                Atom::AtMost(..) => {}
            }
        }
        for a in 0..count {
            least[a] = least[least[a] as usize];
        }
        Self { least, truths, chains: Vec::new(), ranks: Vec::new() }
    }

    /// Orders the classes of each line by `height`, which is the same throughout a class.
    pub fn ordered<H: Ord>(mut self, lines: &[Vec<Abducible>], height: impl Fn(Abducible) -> H) -> Self {
        for line in lines {
            let mut chain = line.clone();
            chain.sort_by_key(|&a| (height(a), self.class_of(a)));
            self.ranks.resize(self.least.len(), 0);
            for pair in chain.windows(2) {
                let rises = self.class_of(pair[0]) != self.class_of(pair[1]);
                self.ranks[pair[1] as usize] = self.rank(pair[0]) + u16::from(rises);
            }
            self.chains.push(chain);
        }
        self
    }

    pub fn chains(&self) -> &[Vec<Abducible>] {
        &self.chains
    }

    pub fn rank(&self, abducible: Abducible) -> u16 {
        self.ranks[abducible as usize]
    }

    /// The literal that says just how two ordered abducibles compare.
    pub fn comparison(&self, a: Abducible, b: Abducible) -> AtomLiteral {
        AtomLiteral::comparison(a, b, self.rank(a).cmp(&self.rank(b)))
    }

    /// What it says of the first `count` abducibles.
    pub fn truncated(mut self, count: usize) -> Self {
        self.least.truncate(count);
        self.truths.truncate(count);
        self
    }

    pub fn class_of(&self, abducible: Abducible) -> Abducible {
        self.least[abducible as usize]
    }

    pub fn satisfies(&self, literal: AtomLiteral) -> bool {
        let holds = match literal.atom() {
            Atom::Boolean(p) => self.truths[p as usize],
            Atom::Equal(a, b) => self.class_of(a) == self.class_of(b),
            Atom::AtMost(a, b) => !self.ranks.is_empty() && self.rank(a) <= self.rank(b),
        };
        holds == literal.is_positive()
    }

    /// Every atom that holds.
    pub fn true_atoms(&self) -> Vec<AtomLiteral> {
        let booleans = (0..self.truths.len()).filter(|&p| self.truths[p]);
        let mut atoms: Vec<_> = booleans.map(|p| AtomLiteral::boolean(p as Abducible, true)).collect();
        let mut followers = Vec::from_iter((0..self.least.len() as Abducible).filter(|&a| self.class_of(a) != a));
        followers.sort_by_key(|&a| self.class_of(a));
        for class in followers.chunk_by(|&a, &b| self.class_of(a) == self.class_of(b)) {
            atoms.extend(class.iter().map(|&a| AtomLiteral::equality(self.class_of(a), a, true)));
            atoms.extend(pairs(class).map(|(a, b)| AtomLiteral::equality(a, b, true)));
        }
        for (a, b) in self.chains.iter().flat_map(|chain| pairs(chain)) {
            atoms.push(AtomLiteral::at_most(a, b));
            atoms.extend((self.rank(a) == self.rank(b)).then(|| AtomLiteral::at_most(b, a)));
        }
        atoms
    }

    /// The literals that hold here and fail in `other`.
    pub fn difference(&self, other: &Self) -> Vec<AtomLiteral> {
        let literals = self.true_atoms().into_iter().chain(other.true_atoms().into_iter().map(|atom| !atom));
        literals.filter(|&literal| self.satisfies(literal) && !other.satisfies(literal)).collect()
    }
}

/// The valuations that satisfy `cube` and none of the `exceptions`.
#[derive(Debug, Default)]
pub struct Region {
    pub cube: Cube,
    pub exceptions: Vec<Cube>,
}

impl Region {
    pub fn contains(&self, valuation: &Valuation) -> bool {
        let holds = |cube: &Cube| cube.iter().all(|&literal| valuation.satisfies(literal));
        holds(&self.cube) && !self.exceptions.iter().any(holds)
    }
}
