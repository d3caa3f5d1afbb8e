//! Uninterpreted sorts that an axiom lists in full, as `∀x. x = a ∨ x = b` does.
//!
//! Such an axiom is variable-eligible and has no pattern, so neither engine can use it as it stands. The quantifiers
//! over the sort are expanded instead, and the terms of the sort are [confined](Listings::confine) to the list. A model
//! of the result may have other elements, but nothing depends on them.

mod confine;

use super::Simplifier;
use crate::budget::{Budget, Exhausted};
use crate::logic::{Op, Pool, Sort, SortId, TermId};
use crate::util::{IndexMap, IndexSet};
use confine::Confined;
use rustc_hash::FxHashSet;

/// Ground terms, not all different, that have every value of their sort between them.
pub type Members = IndexMap<SortId, Vec<TermId>>;

#[derive(Default)]
pub struct Listings {
    members: Members,
    confined: Confined,
}

impl Listings {
    /// Those that are conjuncts of `formulas`. Of two for one sort, the shorter counts.
    pub fn find(pool: &Pool, formulas: &[TermId]) -> Self {
        let quantified = formulas.iter().copied().filter(|&formula| pool.has_variables(formula));
        let mut members = Members::default();
        for (sort, list) in parts(pool, quantified, true).into_iter().filter_map(|part| listing(pool, part)) {
            if members.get(&sort).is_none_or(|other| list.len() < other.len()) {
                members.insert(sort, list);
            }
        }
        Self { members, confined: Confined::default() }
    }

    pub fn is_empty(&self) -> bool {
        self.members.is_empty()
    }

    /// It expands the quantifiers over the listed sorts too, and so makes the listings themselves trivial.
    pub fn simplifier<'a>(&self, pool: &'a mut Pool, budget: &'a Budget) -> Simplifier<'a> {
        Simplifier { listed: self.members.clone(), ..Simplifier::new(pool, budget) }
    }
}

impl Simplifier<'_> {
    /// Like [`simplify_assertions`](Self::simplify_assertions), but it rids the formulas of their listings. So they
    /// must be all that is asserted, and the results keep their meaning only for equalities among the `observed` terms.
    pub fn simplify_script(&mut self, formulas: &[TermId], observed: &[TermId]) -> Result<Vec<TermId>, Exhausted> {
        let mut listings = Listings::find(self.pool, formulas);
        if listings.is_empty() {
            return self.simplify_assertions(formulas);
        }
        let observed = self.simplify_all(observed)?;
        let mut expander = Simplifier { keeps_hints: self.keeps_hints, ..listings.simplifier(self.pool, self.budget) };
        let mut expanded = expander.simplify_assertions(formulas)?;
        let lemmas = listings.confine(self.pool, &[&expanded[..], &observed].concat(), self.budget)?;
        expanded.extend(lemmas);
        Ok(expanded)
    }
}

/// The conjuncts of the formulas, or else their disjuncts, each with its sign.
fn parts(pool: &Pool, formulas: impl IntoIterator<Item = TermId>, are_conjuncts: bool) -> Vec<(TermId, bool)> {
    let mut pending = Vec::from_iter(formulas.into_iter().map(|formula| (formula, true)));
    let (mut parts, mut seen) = (Vec::new(), FxHashSet::default());
    while let Some((formula, sign)) = pending.pop() {
        let arguments = pool.arguments(formula);
        match pool.op(formula) {
            _ if !seen.insert((formula, sign)) => {}
            Op::Not => pending.push((arguments[0], !sign)),
            op @ (Op::And | Op::Or) if ((op == Op::And) == sign) == are_conjuncts => {
                pending.extend(arguments.iter().map(|&part| (part, sign)))
            }
            _ => parts.push((formula, sign)),
        }
    }
    parts.reverse();
    parts
}

fn listing(pool: &Pool, (formula, sign): (TermId, bool)) -> Option<(SortId, Vec<TermId>)> {
    let (&[variable], body) = pool.binder(formula)? else { return None };
    let sort = pool.sort_of(variable);
    let is_uninterpreted = matches!(pool.sort(sort), Sort::Declared { .. }) && !pool.is_datatype(sort);
    if !is_uninterpreted || (pool.op(formula) == Op::Forall) != sign {
        return None;
    }
    let mut members = IndexSet::default();
    for (case, case_sign) in parts(pool, [body], !sign) {
        match (pool.op(case), case_sign == sign, pool.arguments(case)) {
            (Op::False, true, _) | (Op::True, false, _) => {}
            (Op::Eq, true, &[left, right]) | (Op::Distinct, false, &[left, right]) => {
                let member = if left == variable { right } else { left };
                if ![left, right].contains(&variable) || pool.has_variables(member) {
                    return None;
                }
                members.insert(member);
            }
            _ => return None,
        }
    }
    (!members.is_empty()).then(|| (sort, Vec::from_iter(members)))
}
