//! Abstracted terms (Echenim and Peltier, Definition 7), hash-consed.
//!
//! By the paper's footnote 5, a clause needs only one abducible variable for each abducible. So
//! [`Head::Abducible`]`(a)` is that variable, and stands for its constraint `x ≄ a` too. Every
//! clause is thus abstracted and V_A-stable (Definition 15) by construction, and reading the
//! variable as `a` applies the substitution ν of Definition 13.

use crate::atoms::Abducible;
use crate::logic::SortId;
use crate::util::{IndexMap, id_type};
use smallvec::SmallVec;

/// The rules recurse on terms. A clause with a heavier one is set aside, at the price of completeness.
pub const MAX_WEIGHT: usize = 1_000;

id_type!(Term);
id_type!(
    /// A function symbol. The order of the ids is the precedence of the term ordering.
    Symbol
);

impl Symbol {
    pub const TRUE: Self = Self::new(0);
}

impl Term {
    /// The least abducible, a0 (Definition 11), which in a skeleton stands for them all.
    pub const A0: Self = Self::new(0);
    pub const TRUE: Self = Self::new(1);
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Head {
    /// An ordinary variable.
    Variable(u32),
    Abducible(Abducible),
    Symbol(Symbol),
}

pub type Arguments = SmallVec<[Term; 4]>;

#[derive(PartialEq, Eq, Hash)]
struct Node {
    head: Head,
    sort: SortId,
    arguments: Arguments,
}

struct Summary {
    weight: u32,
    is_ground: bool,
    skeleton: Term,
}

pub struct Terms(IndexMap<Node, Summary>);

impl Default for Terms {
    fn default() -> Self {
        let mut terms = Self(IndexMap::default());
        terms.make(Head::Abducible(Abducible::MAX), &[], SortId::BOOL);
        terms.make(Head::Symbol(Symbol::TRUE), &[], SortId::BOOL);
        terms
    }
}

impl Terms {
    pub fn make(&mut self, head: Head, arguments: &[Term], sort: SortId) -> Term {
        let node = Node { head, sort, arguments: Arguments::from_slice(arguments) };
        if let Some(index) = self.0.get_index_of(&node) {
            return Term::new(index);
        }
        let skeletons: Arguments = arguments.iter().map(|&argument| self.skeleton(argument)).collect();
        let skeleton = match head {
            Head::Abducible(_) => Term::A0,
            _ if skeletons == node.arguments => Term::new(self.0.len()),
            _ => self.make(head, &skeletons, sort),
        };
        let summary = Summary {
            weight: arguments.iter().fold(1, |sum, &argument| sum.saturating_add(self.weight(argument))),
            is_ground: !matches!(head, Head::Variable(_)) && arguments.iter().all(|&argument| self.is_ground(argument)),
            skeleton,
        };
        Term::new(self.0.insert_full(node, summary).0)
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    fn entry(&self, term: Term) -> (&Node, &Summary) {
        self.0.get_index(term.index()).expect("a term of this prover")
    }

    pub fn head(&self, term: Term) -> Head {
        self.entry(term).0.head
    }

    pub fn arguments(&self, term: Term) -> &[Term] {
        &self.entry(term).0.arguments
    }

    pub fn sort(&self, term: Term) -> SortId {
        self.entry(term).0.sort
    }

    /// The number of symbols and variables.
    pub fn weight(&self, term: Term) -> u32 {
        self.entry(term).1.weight
    }

    /// Its own arguments do not count, so a flat term never is.
    pub fn is_too_heavy(&self, term: Term) -> bool {
        self.weight(term) as usize > MAX_WEIGHT + self.arguments(term).len()
    }

    /// Whether it has no ordinary variable.
    pub fn is_ground(&self, term: Term) -> bool {
        self.entry(term).1.is_ground
    }

    /// The term with a0 for each abducible: `tγ0` in Definition 17, and `t↓A` in Definition 11.
    pub fn skeleton(&self, term: Term) -> Term {
        self.entry(term).1.skeleton
    }

    pub fn as_variable(&self, term: Term) -> Option<u32> {
        if let Head::Variable(variable) = self.head(term) { Some(variable) } else { None }
    }

    pub fn as_abducible(&self, term: Term) -> Option<Abducible> {
        if let Head::Abducible(abducible) = self.head(term) { Some(abducible) } else { None }
    }

    /// Whether it is neither kind of variable, so that it can be rewritten.
    pub fn has_symbol(&self, term: Term) -> bool {
        matches!(self.head(term), Head::Symbol(_))
    }

    pub fn contains(&self, term: Term, part: Term) -> bool {
        term == part || self.arguments(term).iter().any(|&argument| self.contains(argument, part))
    }

    /// Calls `visit` on every occurrence of a subterm, `term` included.
    pub fn visit(&self, term: Term, visit: &mut impl FnMut(Term)) {
        visit(term);
        for &argument in self.arguments(term) {
            self.visit(argument, visit);
        }
    }

    pub fn map_arguments(&mut self, term: Term, mut map: impl FnMut(&mut Self, Term) -> Term) -> Term {
        let mut arguments = Arguments::from_slice(self.arguments(term));
        for argument in &mut arguments {
            *argument = map(self, *argument);
        }
        if arguments[..] == *self.arguments(term) {
            term
        } else {
            self.make(self.head(term), &arguments, self.sort(term))
        }
    }

    /// Replaces every occurrence of `old`.
    pub fn replace(&mut self, term: Term, old: Term, new: Term) -> Term {
        match term {
            _ if term == old => new,
            _ if self.weight(term) <= self.weight(old) => term,
            _ => self.map_arguments(term, |terms, argument| terms.replace(argument, old, new)),
        }
    }

    pub fn rename_abducibles(&mut self, term: Term, rename: &impl Fn(Abducible) -> Abducible) -> Term {
        match self.head(term) {
            Head::Abducible(old) if rename(old) == old => term,
            Head::Abducible(old) => self.make(Head::Abducible(rename(old)), &[], self.sort(term)),
            _ if self.skeleton(term) == term => term,
            _ => self.map_arguments(term, |terms, argument| terms.rename_abducibles(argument, rename)),
        }
    }
}
