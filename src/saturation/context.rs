//! What is known of the abducibles wherever a clause's A-literals are all false.

use crate::atoms::{Abducible, Atom, AtomLiteral, Cube};

/// A consistent set of literals, closed under the equality axioms.
#[derive(Clone)]
pub struct Context {
    /// The least member of each abducible's class.
    representatives: Vec<Abducible>,
    /// A bit matrix: which representatives differ.
    apart: Vec<u64>,
    truths: Vec<Option<bool>>,
}

impl Context {
    pub fn empty(abducibles: usize) -> Self {
        Self {
            representatives: (0..abducibles as Abducible).collect(),
            apart: vec![0; (abducibles * abducibles).div_ceil(64)],
            truths: vec![None; abducibles],
        }
    }

    pub fn representative(&self, abducible: Abducible) -> Abducible {
        self.representatives[abducible as usize]
    }

    fn bit(&self, a: Abducible, b: Abducible) -> (usize, u64) {
        let position = a.min(b) as usize * self.truths.len() + a.max(b) as usize;
        (position / 64, 1 << (position % 64))
    }

    fn are_apart(&self, a: Abducible, b: Abducible) -> bool {
        let (word, mask) = self.bit(a, b);
        self.apart[word] & mask != 0
    }

    fn set_apart(&mut self, a: Abducible, b: Abducible) {
        let (word, mask) = self.bit(a, b);
        self.apart[word] |= mask;
    }

    pub fn value(&self, literal: AtomLiteral) -> Option<bool> {
        let truth = match literal.atom() {
            Atom::Boolean(p) => self.truths[p as usize],
            Atom::Equal(a, b) => {
                let (a, b) = (self.representative(a), self.representative(b));
                if a == b { Some(true) } else { self.are_apart(a, b).then_some(false) }
            }
            Atom::AtMost(..) => None,
        };
        truth.map(|truth| truth == literal.is_positive())
    }

    pub fn entails(&self, cube: &[AtomLiteral]) -> bool {
        cube.iter().all(|&literal| self.value(literal) == Some(true))
    }

    /// Adds `literal`, unless it is false here. Says whether it was added.
    #[must_use]
    pub fn assume(&mut self, literal: AtomLiteral) -> bool {
        if let Some(value) = self.value(literal) {
            return value;
        }
        let [a, b] = literal.abducibles().map(|a| self.representative(a));
        match (literal.atom(), literal.is_positive()) {
            (Atom::Boolean(p), truth) => self.truths[p as usize] = Some(truth),
            (Atom::Equal(..), false) => self.set_apart(a, b),
            (Atom::Equal(..), true) => self.merge(a.min(b), a.max(b)),
            (Atom::AtMost(..), _) => unreachable!("saturation knows no order"),
        }
        true
    }

    fn merge(&mut self, kept: Abducible, merged: Abducible) {
        for other in 0..self.truths.len() as Abducible {
            if self.representative(other) == merged {
                self.representatives[other as usize] = kept;
            } else if self.are_apart(other, merged) {
                self.set_apart(other, kept);
            }
        }
    }

    /// Unit propagation, given cubes that cannot hold. Says whether the context is still consistent.
    #[must_use]
    pub fn propagate<'a>(&mut self, forbidden: impl Iterator<Item = &'a Cube> + Clone) -> bool {
        loop {
            let mut changed = false;
            for cube in forbidden.clone() {
                let mut open = cube.iter().map(|&l| (l, self.value(l))).filter(|(_, value)| *value != Some(true));
                match (open.next(), open.next()) {
                    (None, _) => return false,
                    (Some((last, None)), None) => changed |= self.assume(!last),
                    _ => {}
                }
            }
            if !changed {
                return true;
            }
        }
    }
}
