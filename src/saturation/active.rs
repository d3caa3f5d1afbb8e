//! The clauses whose mutual inferences have been made, and the indexes over them.

use super::a_clauses::Guard;
use super::clause::{Clause, ClauseId, Literal, rewritable_subterms, weight};
use super::derivation::Step;
use super::generalisations::Generalisations;
use super::index::TermIndex;
use super::passive::Lineage;
use super::selection::Eligible;
use super::term::{Term, Terms};
use rustc_hash::{FxBuildHasher, FxHashMap};
use std::hash::BuildHasher;
use std::sync::Arc;

pub struct ActiveClause {
    pub id: ClauseId,
    pub clause: Clause,
    pub eligible: Eligible,
    pub lineage: Lineage,
}

/// A subterm in the left side of an eligible literal, which is given in the orientation meant.
#[derive(Clone, Copy, PartialEq)]
pub struct Site {
    pub clause: ClauseId,
    pub position: usize,
    pub literal: Literal,
    pub subterm: Term,
}

/// A positive literal that is greater than the rest of its clause, read from left to right.
#[derive(Clone, Copy, PartialEq)]
pub struct Rule {
    pub site: Site,
    pub guard: Guard,
    pub filter: AtomFilter,
    pub step: Step,
    /// Whether its clause is a [plain equation](Clause::is_plain_equation), so that it applies in every context.
    pub is_plain: bool,
    /// Whether its left side is the greater in every instance.
    pub is_oriented: bool,
}

/// A clause, with what is needed to rule it out for subsumption without looking at it.
#[derive(Clone, Copy, PartialEq)]
pub struct Summary {
    pub clause: ClauseId,
    pub filter: AtomFilter,
    pub length: u32,
    positive: u32,
    weight: u32,
    /// A Bloom filter of its symbols.
    symbols: u32,
}

impl Summary {
    pub fn of(terms: &Terms, clause: ClauseId, body: &[Literal]) -> Self {
        Self {
            clause,
            filter: AtomFilter::of(terms, body),
            length: body.len() as u32,
            positive: body.iter().filter(|literal| literal.positive).count() as u32,
            weight: weight(terms, body) as u32,
            symbols: body.iter().flat_map(|literal| literal.sides()).fold(0, |all, side| all | terms.symbols(side)),
        }
    }

    /// Whether this clause may match a part of the other, one sign aside.
    pub fn may_fit_in(&self, other: &Self) -> bool {
        self.filter.within(other.filter)
            && self.symbols & !other.symbols == 0
            && self.length <= other.length
            && self.weight <= other.weight
            && self.positive <= other.positive + 1
            && self.length - self.positive <= other.length - other.positive + 1
    }
}

/// A Bloom filter of the skeletons of ground atoms.
#[derive(Clone, Copy, PartialEq)]
pub struct AtomFilter(u64);

impl AtomFilter {
    pub fn of<'a>(terms: &Terms, literals: impl IntoIterator<Item = &'a Literal>) -> Self {
        let bit = |literal: &Literal| {
            let [left, right] = literal.sides().map(|side| terms.skeleton(side));
            1 << (FxBuildHasher.hash_one((left.min(right), left.max(right))) % 64)
        };
        Self(literals.into_iter().filter(|literal| literal.is_ground(terms)).map(bit).fold(0, |all, bit| all | bit))
    }

    pub fn within(self, other: Self) -> bool {
        self.0 & !other.0 == 0
    }
}

impl ActiveClause {
    fn site(&self, position: usize, literal: Literal, subterm: Term) -> Site {
        Site { clause: self.id, position, literal, subterm }
    }

    /// The eligible literals, in each orientation that the ordering allows.
    pub fn sides<'a>(&'a self, terms: &'a Terms) -> impl Iterator<Item = Site> + 'a {
        let orientations =
            move |&k: &usize| self.clause.body[k].orientations(terms).map(move |l| self.site(k, l, l.left));
        self.eligible.positions.iter().flat_map(orientations).filter(|site| terms.has_symbol(site.subterm))
    }

    /// The terms that this clause can replace in others.
    pub fn sources(&self, terms: &Terms) -> Vec<Site> {
        self.sides(terms).filter(|site| site.literal.positive).collect()
    }

    /// The subterms that others can replace in this clause.
    pub fn targets(&self, terms: &Terms) -> Vec<Site> {
        let below = |site: Site| {
            rewritable_subterms(terms, [site.subterm]).into_iter().map(move |subterm| Site { subterm, ..site })
        };
        self.sides(terms).flat_map(below).collect()
    }

    pub fn rules(&self, terms: &Terms) -> Vec<Rule> {
        let body = &self.clause.body;
        // The greatest literal is among the heaviest, which come first.
        let Some(position) =
            (0..body.len()).reduce(|best, k| if terms.literal_greater(body[k], body[best]) { k } else { best })
        else {
            return Vec::new();
        };
        let conditions = || body.iter().enumerate().filter(|&(k, _)| k != position).map(|(_, literal)| literal);
        if !body[position].positive || !conditions().all(|&other| terms.literal_greater(body[position], other)) {
            return Vec::new();
        }
        let binds_every_variable = |left: Term| {
            let mut bound = true;
            for side in body.iter().flat_map(|literal| literal.sides()) {
                terms.visit(side, &mut |part| bound &= terms.as_variable(part).is_none() || terms.contains(left, part));
            }
            bound
        };
        let filter = AtomFilter::of(terms, conditions());
        let usable =
            body[position].orientations(terms).filter(|l| terms.has_symbol(l.left) && binds_every_variable(l.left));
        let Clause { guard, step, .. } = self.clause;
        let is_plain = self.clause.is_plain_equation(terms);
        let rule = |l: Literal| {
            let is_oriented = terms.greater(l.left, l.right);
            Rule { site: self.site(position, l, l.left), guard, filter, step, is_plain, is_oriented }
        };
        usable.map(rule).collect()
    }

    pub fn summary(&self, terms: &Terms) -> Summary {
        Summary::of(terms, self.id, &self.clause.body)
    }
}

#[derive(Default)]
pub struct Active {
    clauses: FxHashMap<ClauseId, Arc<ActiveClause>>,
    pub sources: TermIndex<Site>,
    pub targets: TermIndex<Site>,
    pub rules: Generalisations<Rule>,
    /// Each clause under every subterm: where a new clause looks for those it simplifies.
    pub occurrences: TermIndex<Summary>,
    /// Each clause under the left side of its first literal: where to look for a subsumer.
    pub subsumers: Generalisations<Summary>,
}

impl Active {
    pub fn get(&self, id: ClauseId) -> &Arc<ActiveClause> {
        &self.clauses[&id]
    }

    pub fn contains(&self, id: ClauseId) -> bool {
        self.clauses.contains_key(&id)
    }

    pub fn len(&self) -> usize {
        self.clauses.len()
    }

    /// Oldest first.
    pub fn ids(&self) -> Vec<ClauseId> {
        let mut ids: Vec<ClauseId> = self.clauses.keys().copied().collect();
        ids.sort_unstable();
        ids
    }

    pub fn insert(&mut self, terms: &Terms, active: Arc<ActiveClause>) {
        self.index(terms, &active, true);
        self.clauses.insert(active.id, active);
    }

    pub fn remove(&mut self, terms: &Terms, id: ClauseId) {
        if let Some(active) = self.clauses.remove(&id) {
            self.index(terms, &active, false);
        }
    }

    fn index(&mut self, terms: &Terms, active: &ActiveClause, present: bool) {
        for site in active.sources(terms) {
            self.sources.set(terms, site.subterm, site, present);
        }
        for site in active.targets(terms) {
            self.targets.set(terms, site.subterm, site, present);
        }
        for rule in active.rules(terms) {
            self.rules.set(terms, rule.site.subterm, rule, present);
        }
        let summary = active.summary(terms);
        for subterm in active.clause.subterms(terms) {
            self.occurrences.set(terms, subterm, summary, present);
        }
        self.subsumers.set(terms, active.clause.body[0].left, summary, present);
    }
}
