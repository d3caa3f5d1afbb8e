//! Keeps disequalities true.
//!
//! With room, a form can be kept from zero unless the valuation makes it vanish, by merging members until all its
//! terms cancel. Each way to do so is an exception of the region.

use super::intervals::Intervals;
use super::layout::Layout;
use super::{Form, Relation};
use crate::atoms::Cube;
use crate::budget::{Budget, Exhausted};
use crate::util::deep;
use std::cmp::Ordering;

/// The merges that are followed for one form. After so many, the region keeps to those of the solution.
const MAX_MERGES: usize = 48;

struct Search<'a> {
    layout: &'a Layout<'a>,
    intervals: &'a Intervals,
    exceptions: &'a mut Vec<Cube>,
    /// The merges so far.
    path: Cube,
    merges_left: usize,
}

impl Layout<'_> {
    pub(super) fn keep_apart(
        &self,
        intervals: &Intervals,
        exceptions: &mut Vec<Cube>,
        budget: &Budget,
    ) -> Result<(), Exhausted> {
        let stated = self.system.live().filter(|constraint| constraint.relation == Relation::Different);
        // Any other free member is chosen last, and an order keeps its members apart by itself.
        let is_early = |k: usize| self.own[k].is_none_or(|unknown| self.sources.contains(&unknown));
        let is_moving = |k: usize| self.own[k].is_none() && !self.member(k).form.terms.is_empty();
        let implied = self.pairs().filter(|&(a, b)| {
            !self.member(a).is_ordered && is_early(a) && is_early(b) && (is_moving(a) || is_moving(b))
        });
        let mut search = Search { layout: self, intervals, exceptions, path: Cube::new(), merges_left: 0 };
        for form in stated.map(|constraint| constraint.form.clone()).chain(implied.map(|(a, b)| self.difference(a, b)))
        {
            budget.tick()?;
            search.merges_left = MAX_MERGES;
            search.follow(form, true);
        }
        Ok(())
    }
}

impl Search<'_> {
    /// `is_actual` says whether the solution has all the merges so far.
    fn follow(&mut self, form: Form, is_actual: bool) {
        let layout = self.layout;
        if form == Form::default() {
            return self.exceptions.push(self.path.clone());
        }
        let Some((member, mut partners)) = self.weakest_term(&form) else { return };
        let is_merged = |partner: &usize| is_actual && layout.ordering(member, *partner).is_eq();
        let literal = |partner| layout.literal(member, partner, Ordering::Equal);
        if self.merges_left < partners.len() {
            let actual = partners.iter().copied().find(is_merged);
            let others =
                actual.map_or_else(|| partners.drain(..).map(literal).collect(), |actual| vec![!literal(actual)]);
            self.exceptions.extend(others.into_iter().map(|literal| [&self.path[..], &[literal]].concat()));
            partners = actual.into_iter().collect();
        }
        self.merges_left = self.merges_left.saturating_sub(partners.len());
        let mut rest = form;
        let factor = layout.own[member].and_then(|unknown| rest.remove(unknown)).expect("a term of the form");
        for partner in partners {
            self.path.push(literal(partner));
            deep(|| self.follow(rest.plus(&layout.member(partner).form, &factor), is_merged(&partner)));
            self.path.pop();
        }
    }

    /// A free member of the form, and those of which it must equal one for its term to cancel. `None` if some term
    /// is sure to stay.
    fn weakest_term(&self, form: &Form) -> Option<(usize, Vec<usize>)> {
        let Layout { own, owners, sources, .. } = self.layout;
        // Copying a derived member brings its sources into the form. So those that may copy go first.
        let copiers = Vec::from_iter(form.unknowns().filter(|unknown| !sources.contains(unknown)));
        let has_derived = own.iter().any(Option::is_none);
        let is_balanced = form.constant.is_zero() && form.value(|_| 1.into()).is_zero();
        if !has_derived && !is_balanced {
            return None;
        }
        let may_cancel = |other: usize| match own[other] {
            Some(unknown) => form.coefficient(unknown).is_some() || (copiers.len() > 1 && sources.contains(&unknown)),
            None => true,
        };
        let with_partners = |unknown| {
            let member = *owners.get(&unknown)?;
            let may_equal = |&other: &usize| {
                other != member
                    && self.layout.member(other).sort == self.layout.member(member).sort
                    && may_cancel(other)
                    && self.layout.allows(self.intervals, member, other, Ordering::Equal)
            };
            Some((member, Vec::from_iter((0..own.len()).filter(may_equal))))
        };
        let unknowns = if copiers.is_empty() { form.unknowns().collect() } else { copiers.clone() };
        unknowns.into_iter().map(with_partners).collect::<Option<Vec<_>>>()?.into_iter().min_by_key(|term| term.1.len())
    }
}
