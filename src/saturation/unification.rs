//! A-unification (Echenim and Peltier, Definition 8) and matching.
//!
//! An abducible variable unifies with an ordinary variable or with another abducible variable,
//! never with a symbol. Unifying those of `a` and `b` leaves `x ≄ a ∨ x ≄ b`, which is kept in its
//! equivalent form `x ≄ a ∨ a ≄ b`.

use super::clause::Literal;
use super::context::Context;
use super::term::{Head, MAX_WEIGHT, Term, Terms};
use crate::atoms::AtomLiteral;
use smallvec::SmallVec;

/// A term, and which of two premises it comes from. That keeps their variables apart.
pub type Scoped = (Term, u8);

#[derive(Default)]
pub struct Unifier {
    bindings: SmallVec<[(Scoped, Scoped); 8]>,
    /// The variables that `apply` has met unbound, each with the variable that has its position as its number.
    renamed: SmallVec<[(Scoped, Term); 8]>,
    /// The equalities between abducibles under which the terms unify.
    pub equalities: SmallVec<[AtomLiteral; 4]>,
    /// How many more subterms may be visited. The common instance can be exponentially large.
    fuel: usize,
}

impl Unifier {
    pub fn of(terms: &Terms, s: Scoped, t: Scoped) -> Option<Self> {
        let fuel = MAX_WEIGHT + 4 * (terms.weight(s.0) + terms.weight(t.0)) as usize;
        let mut unifier = Self { fuel, ..Self::default() };
        if !unifier.unify(terms, s, t) {
            return None;
        }
        // Later bindings enlarge earlier ones, so only a last walk shows that `apply` is affordable.
        unifier.any_variable(terms, s, &|_| false);
        Some(unifier)
    }

    /// If so, the terms may or may not unify, and the bindings must not be applied.
    pub fn has_given_up(&self) -> bool {
        self.fuel == 0
    }

    /// What it takes to apply it to one symbol. Variables are looked up in lists.
    pub fn cost(&self) -> u64 {
        1 + (self.bindings.len() + self.renamed.len()) as u64 / 8
    }

    fn spend(&mut self) -> bool {
        self.fuel = self.fuel.saturating_sub(1);
        !self.has_given_up()
    }

    fn resolve(&self, terms: &Terms, mut term: Scoped) -> Scoped {
        while terms.as_variable(term.0).is_some()
            && let Some(&(_, value)) = self.bindings.iter().find(|(variable, _)| *variable == term)
        {
            term = value;
        }
        term
    }

    fn unify(&mut self, terms: &Terms, s: Scoped, t: Scoped) -> bool {
        let (s, t) = (self.resolve(terms, s), self.resolve(terms, t));
        if !self.spend() || (s.0 == t.0 && (s.1 == t.1 || terms.is_ground(s.0))) {
            return true;
        }
        match (terms.head(s.0), terms.head(t.0)) {
            _ if terms.sort(s.0) != terms.sort(t.0) => false,
            (Head::Variable(_), _) => self.bind(terms, s, t),
            (_, Head::Variable(_)) => self.bind(terms, t, s),
            (Head::Abducible(a), Head::Abducible(b)) => {
                self.equalities.push(AtomLiteral::equality(a, b, true));
                true
            }
            (f, g) => {
                let mut arguments = terms.arguments(s.0).iter().zip(terms.arguments(t.0));
                f == g && arguments.all(|(&u, &v)| self.unify(terms, (u, s.1), (v, t.1)))
            }
        }
    }

    fn bind(&mut self, terms: &Terms, variable: Scoped, value: Scoped) -> bool {
        let is_cyclic = self.any_variable(terms, value, &|other| other == variable);
        self.bindings.extend((!is_cyclic).then_some((variable, value)));
        !is_cyclic
    }

    /// Whether the instance of `term` has a variable that is `wanted`.
    fn any_variable(&mut self, terms: &Terms, term: Scoped, wanted: &impl Fn(Scoped) -> bool) -> bool {
        let (term, scope) = self.resolve(terms, term);
        if terms.is_ground(term) || !self.spend() {
            return false;
        }
        match terms.arguments(term) {
            [] => wanted((term, scope)),
            arguments => arguments.iter().any(|&u| self.any_variable(terms, (u, scope), wanted)),
        }
    }

    /// The instance of `term`, its variables numbered in the order that this unifier meets them.
    pub fn apply(&mut self, terms: &mut Terms, term: Scoped) -> Term {
        let (term, scope) = self.resolve(terms, term);
        if terms.is_ground(term) {
            return term;
        }
        if terms.as_variable(term).is_none() {
            return terms.map_arguments(term, |terms, argument| self.apply(terms, (argument, scope)));
        }
        if let Some(&(_, new)) = self.renamed.iter().find(|(old, _)| *old == (term, scope)) {
            return new;
        }
        let new = terms.make(Head::Variable(self.renamed.len() as u32), &[], terms.sort(term));
        self.renamed.push(((term, scope), new));
        new
    }

    pub fn apply_all(&mut self, terms: &mut Terms, literals: &[Literal], scope: u8) -> Vec<Literal> {
        literals.iter().map(|literal| literal.map(|side| self.apply(terms, (side, scope)))).collect()
    }
}

/// Matches patterns onto terms, taking abducibles that are equal in a context for the same.
pub struct Matcher<'a> {
    context: &'a Context,
    bindings: SmallVec<[(Term, Term); 8]>,
    /// The equalities of the context that the match relies on.
    pub equalities: SmallVec<[AtomLiteral; 4]>,
}

impl<'a> Matcher<'a> {
    pub fn new(context: &'a Context) -> Self {
        Self { context, bindings: SmallVec::new(), equalities: SmallVec::new() }
    }

    pub fn mark(&self) -> (usize, usize) {
        (self.bindings.len(), self.equalities.len())
    }

    pub fn undo(&mut self, mark: (usize, usize)) {
        self.bindings.truncate(mark.0);
        self.equalities.truncate(mark.1);
    }

    fn value(&self, variable: Term) -> Option<Term> {
        self.bindings.iter().find(|(bound, _)| *bound == variable).map(|&(_, value)| value)
    }

    /// On failure, some bindings may be left to [`undo`](Self::undo).
    pub fn matches(&mut self, terms: &Terms, pattern: Term, term: Term) -> bool {
        if terms.is_ground(pattern) && (pattern == term || terms.skeleton(pattern) != terms.skeleton(term)) {
            return pattern == term;
        }
        match (terms.head(pattern), terms.head(term)) {
            (Head::Variable(_), _) => match self.value(pattern) {
                Some(value) => value == term,
                None => {
                    self.bindings.push((pattern, term));
                    terms.sort(pattern) == terms.sort(term)
                }
            },
            (Head::Abducible(a), Head::Abducible(b)) => {
                self.equalities.push(AtomLiteral::equality(a, b, true));
                self.context.representative(a) == self.context.representative(b)
            }
            (f, g) => {
                let mut arguments = terms.arguments(pattern).iter().zip(terms.arguments(term));
                f == g && arguments.all(|(&p, &t)| self.matches(terms, p, t))
            }
        }
    }

    /// The instance of a pattern whose variables are all bound, over the context's representatives.
    pub fn apply(&self, terms: &mut Terms, pattern: Term) -> Term {
        if terms.is_ground(pattern) {
            return terms.rename_abducibles(pattern, &|a| self.context.representative(a));
        }
        self.value(pattern)
            .unwrap_or_else(|| terms.map_arguments(pattern, |terms, argument| self.apply(terms, argument)))
    }
}
