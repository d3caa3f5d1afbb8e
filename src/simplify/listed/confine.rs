//! The consequences of the listings that some terms need.
//!
//! Each term of a listed sort is one of its members. Arrays and datatypes hold such values too, and only finitely many
//! may exist. So wherever two of those could differ, the place where they do gets a term, which is confined in turn.

use super::Listings;
use crate::budget::{Budget, Exhausted};
use crate::logic::{FunctionId, FunctionKind, Op, Pool, SortId, TermId, TermSet};
use crate::simplify::Simplifier;
use crate::theory::{arrays, lists};
use crate::util::{IndexMap, IndexSet};
use rustc_hash::{FxHashMap, FxHashSet};

/// What has its lemmas already.
#[derive(Default)]
pub struct Confined {
    seen: TermSet,
    /// The ground terms of the listed sorts.
    elements: Vec<TermId>,
    functions: FxHashSet<FunctionId>,
    split: FxHashSet<TermId>,
    /// By sort, the arrays whose identity matters to something.
    observed: IndexMap<SortId, IndexSet<TermId>>,
    compared: FxHashSet<[TermId; 2]>,
    /// Whether a sort is listed, or has a listed one within it.
    is_affected: FxHashMap<SortId, bool>,
    keeps_axioms: bool,
}

struct Confiner<'a> {
    simplifier: Simplifier<'a>,
    done: &'a mut Confined,
    /// Not yet simplified.
    due: Vec<TermId>,
    needs_axioms: bool,
}

impl Listings {
    /// What stands in for the listings, as far as `roots` go: formulas and observed terms from its own simplifier.
    ///
    /// If all that is asserted has been through here, the listings are not needed. After an error, it must be dropped.
    pub fn confine(&mut self, pool: &mut Pool, roots: &[TermId], budget: &Budget) -> Result<Vec<TermId>, Exhausted> {
        if self.is_empty() {
            return Ok(Vec::new());
        }
        let simplifier = self.simplifier(pool, budget);
        let mut confiner = Confiner { simplifier, done: &mut self.confined, due: Vec::new(), needs_axioms: false };
        let mut fresh = confiner.simplifier.simplify_all(&Vec::from_iter(self.members.values().flatten().copied()))?;
        fresh.extend(roots);
        for term in confiner.simplifier.pool.subterms(fresh.iter().copied()) {
            confiner.split(term);
        }
        roots.iter().try_for_each(|&root| confiner.observe(root))?;
        let mut lemmas = Vec::new();
        while !fresh.is_empty() {
            for term in confiner.simplifier.pool.new_subterms(fresh, &mut confiner.done.seen) {
                budget.tick()?;
                confiner.notice(term)?;
            }
            fresh = confiner.simplifier.simplify_all(&std::mem::take(&mut confiner.due))?;
            lemmas.extend(&fresh);
        }
        if confiner.needs_axioms && !std::mem::replace(&mut self.confined.keeps_axioms, true) {
            for (&sort, members) in &self.members {
                let variable = pool.variable("x".into(), sort);
                let body = is_one_of(pool, variable, members);
                let axiom = pool.formula(Op::Forall, &[variable, body]);
                lemmas.push(Simplifier::new(pool, budget).simplify(axiom)?);
            }
        }
        Ok(lemmas)
    }

    /// The terms that have been confined to a list. A model needs no other elements than their values.
    pub fn elements(&self) -> &[TermId] {
        &self.confined.elements
    }

    pub fn sorts(&self) -> impl Iterator<Item = SortId> {
        self.members.keys().copied()
    }
}

fn is_one_of(pool: &mut Pool, term: TermId, members: &[TermId]) -> TermId {
    let cases = Vec::from_iter(members.iter().map(|&member| pool.eq(term, member)));
    pool.formula(Op::Or, &cases)
}

impl Confiner<'_> {
    fn is_affected(&mut self, term: TermId) -> bool {
        let Simplifier { pool, listed, .. } = &self.simplifier;
        let holds_one = |sort: &SortId| pool.sorts_within([*sort]).iter().any(|part| listed.contains_key(part));
        *self.done.is_affected.entry(pool.sort_of(term)).or_insert_with_key(holds_one)
    }

    fn is_ground_array(&mut self, term: TermId) -> bool {
        let pool = &self.simplifier.pool;
        pool.array_sorts(pool.sort_of(term)).is_some() && !pool.has_variables(term) && self.is_affected(term)
    }

    fn notice(&mut self, term: TermId) -> Result<(), Exhausted> {
        for (_, array) in arrays::observed_arguments(self.simplifier.pool, term) {
            self.observe(array)?;
        }
        if let (Op::Eq, &[left, right]) = (self.simplifier.pool.op(term), self.simplifier.pool.arguments(term))
            && self.is_ground_array(left)
            && self.is_ground_array(right)
        {
            self.compare(left, right);
        }
        if !self.is_affected(term) {
            return Ok(());
        }
        let Simplifier { pool, listed, budget, .. } = &mut self.simplifier;
        let sort = pool.sort_of(term);
        match (listed.get(&sort), pool.has_variables(term), pool.op(term)) {
            (Some(members), false, _) => {
                budget.spend(members.len() as u64)?;
                self.done.elements.push(term);
                self.due.extend((!members.contains(&term)).then(|| is_one_of(pool, term, members)));
            }
            // A value of a recursive sort that nothing takes apart can differ from all others by its size.
            (None, false, _) if pool.sort_holds(sort, sort) => {}
            (None, false, _) => self.split(term),
            (Some(_), true, Op::Ite) => {}
            (Some(members), true, Op::Apply(function)) if pool.kind(term) == Some(FunctionKind::Declared) => {
                if self.done.functions.insert(function) {
                    let parameters = pool.function(function).parameters.clone();
                    let mut parts = Vec::from_iter(parameters.into_iter().map(|sort| pool.variable("x".into(), sort)));
                    let result = pool.apply(function, &parts);
                    parts.push(is_one_of(pool, result, members));
                    self.due.push(pool.formula(Op::Forall, &parts));
                }
            }
            (_, true, _) => self.needs_axioms = true,
        }
        Ok(())
    }

    /// Gives the fields of a datatype's value terms of their own.
    fn split(&mut self, term: TermId) {
        let pool = &self.simplifier.pool;
        let is_opaque = pool.is_datatype(pool.sort_of(term)) && pool.constructor_of(term).is_none();
        if is_opaque && !pool.has_variables(term) && self.is_affected(term) && self.done.split.insert(term) {
            let pool = &mut *self.simplifier.pool;
            let cases = Vec::from_iter(lists::exhaustiveness(pool, term).into_iter().map(|case| case.to_formula(pool)));
            self.due.push(pool.formula(Op::Or, &cases));
        }
    }

    fn observe(&mut self, term: TermId) -> Result<(), Exhausted> {
        if self.is_ground_array(term) {
            let peers = self.done.observed.entry(self.simplifier.pool.sort_of(term)).or_default();
            if peers.insert(term) {
                for peer in Vec::from_iter(peers.iter().copied()) {
                    self.simplifier.budget.tick()?;
                    self.compare(peer, term);
                }
            }
        }
        Ok(())
    }

    /// Gives two arrays an index at which they differ, if they do.
    fn compare(&mut self, first: TermId, second: TermId) {
        if first != second && self.done.compared.insert([first.min(second), first.max(second)]) {
            let pool = &mut *self.simplifier.pool;
            let (index, _) = pool.array_sorts(pool.sort_of(first)).expect("an array");
            let witness = pool.fresh_term("k", &[], index);
            let cases = [pool.eq(first, second), arrays::differ_at(pool, first, second, witness).to_formula(pool)];
            self.due.push(pool.formula(Op::Or, &cases));
        }
    }
}
