//! Abstracted terms (Echenim and Peltier, Definition 7), hash-consed.
//!
//! By the paper's footnote 5, a clause needs only one abducible variable for each abducible. So
//! [`Head::Abducible`]`(a)` is that variable, and stands for its constraint `x ≄ a` too. Every
//! clause is thus abstracted and V_A-stable (Definition 15) by construction, and reading the
//! variable as `a` applies the substitution ν of Definition 13.

use crate::atoms::Abducible;
use crate::logic::SortId;
use crate::util::{IndexMap, id_type};
use indexmap::Equivalent;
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
    level: u32,
    weight: u32,
    /// How many of its leaves are ordinary variables.
    variables: u32,
    skeleton: Term,
    /// A Bloom filter of its symbols.
    symbols: u32,
    tally: Tally,
}

/// How often each of the first eight variables occurs, in a byte each. A top bit says that this is not the whole story.
#[derive(Clone, Copy)]
pub struct Tally(u64);

impl Tally {
    const TOP_BITS: u64 = 0x8080_8080_8080_8080;

    fn of(head: Head) -> Self {
        Self(if let Head::Variable(number) = head {
            if number < 8 { 1 << (8 * number) } else { Self::TOP_BITS }
        } else {
            0
        })
    }

    fn plus(self, other: Self) -> Self {
        Self(if (self.0 | other.0) & Self::TOP_BITS == 0 { self.0 + other.0 } else { Self::TOP_BITS })
    }

    /// For each variable, how often it and those before it occur. There must be fewer than 128 in all.
    pub fn accumulated(self) -> Self {
        if self.0 & Self::TOP_BITS == 0 { Self(self.0.wrapping_mul(Self::TOP_BITS >> 7)) } else { self }
    }

    /// Whether it has each variable at least as often as `other` does, if that is known.
    pub fn covers(self, other: Self) -> Option<bool> {
        let is_exact = (self.0 | other.0) & Self::TOP_BITS == 0;
        is_exact.then(|| ((self.0 | Self::TOP_BITS) - other.0) & Self::TOP_BITS == Self::TOP_BITS)
    }
}

/// A node to look up, which need not be built.
#[derive(Hash)]
struct Probe<'a>(Head, SortId, &'a [Term]);

impl Equivalent<Node> for Probe<'_> {
    #[inline]
    fn equivalent(&self, node: &Node) -> bool {
        self.0 == node.head && self.1 == node.sort && self.2.iter().eq(&node.arguments)
    }
}

pub struct Terms {
    nodes: IndexMap<Node, Summary>,
    /// By symbol, the levels of the predicates. An atom of a higher level is greater, whatever its size.
    pub levels: Vec<u32>,
    /// Whether to order terms as if each variable were greater than those with higher numbers.
    pub has_ranked_variables: bool,
}

impl Default for Terms {
    fn default() -> Self {
        let mut terms = Self { nodes: IndexMap::default(), levels: Vec::new(), has_ranked_variables: false };
        terms.make(Head::Abducible(Abducible::MAX), &[], SortId::BOOL);
        terms.make(Head::Symbol(Symbol::TRUE), &[], SortId::BOOL);
        terms
    }
}

impl Terms {
    pub fn make(&mut self, head: Head, arguments: &[Term], sort: SortId) -> Term {
        if let Some(index) = self.nodes.get_index_of(&Probe(head, sort, arguments)) {
            return Term::new(index);
        }
        let skeleton = match head {
            Head::Abducible(_) => Term::A0,
            _ if !arguments.iter().any(|&argument| self.has_abducibles(argument)) => Term::new(self.nodes.len()),
            _ => {
                self.make(head, &Arguments::from_iter(arguments.iter().map(|&argument| self.skeleton(argument))), sort)
            }
        };
        let symbols = if let Head::Symbol(symbol) = head { 1 << (symbol.index() % 32) } else { 0 };
        let variables = u32::from(matches!(head, Head::Variable(_)));
        let level = if let Head::Symbol(symbol) = head { self.levels.get(symbol.index()).copied() } else { None };
        let mut summary =
            Summary { level: level.unwrap_or(0), weight: 1, variables, skeleton, symbols, tally: Tally::of(head) };
        for &argument in arguments {
            let part = self.entry(argument).1;
            summary.weight = summary.weight.saturating_add(part.weight);
            summary.variables = summary.variables.saturating_add(part.variables);
            summary.symbols |= part.symbols;
            summary.tally = summary.tally.plus(part.tally);
        }
        Term::new(self.nodes.insert_full(Node { head, sort, arguments: Arguments::from_slice(arguments) }, summary).0)
    }

    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    #[inline]
    fn entry(&self, term: Term) -> (&Node, &Summary) {
        self.nodes.get_index(term.index()).expect("a term of this prover")
    }

    #[inline]
    pub fn head(&self, term: Term) -> Head {
        self.entry(term).0.head
    }

    #[inline]
    pub fn arguments(&self, term: Term) -> &[Term] {
        &self.entry(term).0.arguments
    }

    #[inline]
    pub fn sort(&self, term: Term) -> SortId {
        self.entry(term).0.sort
    }

    /// The number of symbols and variables.
    #[inline]
    pub fn weight(&self, term: Term) -> u32 {
        self.entry(term).1.weight
    }

    /// Its level and its weight. A term with less is never the greater.
    #[inline]
    pub fn heft(&self, term: Term) -> (u32, u32) {
        let summary = self.entry(term).1;
        (summary.level, summary.weight)
    }

    /// Its own arguments do not count, so a flat term never is.
    #[inline]
    pub fn is_too_heavy(&self, term: Term) -> bool {
        self.weight(term) as usize > MAX_WEIGHT + self.arguments(term).len()
    }

    /// Whether it has no ordinary variable.
    #[inline]
    pub fn is_ground(&self, term: Term) -> bool {
        self.variable_count(term) == 0
    }

    #[inline]
    pub fn variable_count(&self, term: Term) -> u32 {
        self.entry(term).1.variables
    }

    #[inline]
    pub fn tally(&self, term: Term) -> Tally {
        self.entry(term).1.tally
    }

    /// A Bloom filter of its symbols.
    #[inline]
    pub fn symbols(&self, term: Term) -> u32 {
        self.entry(term).1.symbols
    }

    #[inline]
    pub fn has_abducibles(&self, term: Term) -> bool {
        self.skeleton(term) != term
    }

    /// The term with a0 for each abducible: `tγ0` in Definition 17, and `t↓A` in Definition 11.
    #[inline]
    pub fn skeleton(&self, term: Term) -> Term {
        self.entry(term).1.skeleton
    }

    #[inline]
    pub fn as_variable(&self, term: Term) -> Option<u32> {
        if let Head::Variable(variable) = self.head(term) { Some(variable) } else { None }
    }

    #[inline]
    pub fn as_abducible(&self, term: Term) -> Option<Abducible> {
        if let Head::Abducible(abducible) = self.head(term) { Some(abducible) } else { None }
    }

    /// Whether it is neither kind of variable, so that it can be rewritten.
    #[inline]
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
        if arguments.iter().eq(self.arguments(term)) {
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

    /// Replaces all the variables at once.
    pub fn substitute(&mut self, term: Term, variables: &[Term], values: &[Term]) -> Term {
        match variables.iter().position(|&variable| variable == term) {
            Some(position) => values[position],
            None if self.is_ground(term) => term,
            None => self.map_arguments(term, |terms, argument| terms.substitute(argument, variables, values)),
        }
    }

    pub fn rename_abducibles(&mut self, term: Term, rename: &impl Fn(Abducible) -> Abducible) -> Term {
        match self.head(term) {
            Head::Abducible(old) if rename(old) == old => term,
            Head::Abducible(old) => self.make(Head::Abducible(rename(old)), &[], self.sort(term)),
            _ if !self.has_abducibles(term) => term,
            _ => self.map_arguments(term, |terms, argument| terms.rename_abducibles(argument, rename)),
        }
    }
}
