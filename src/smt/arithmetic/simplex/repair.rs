//! Changes the values until they satisfy the bounds, or a row shows that none can.

use super::tableau::Row;
use super::{Amount, Side, Simplex, Terms, Var};
use crate::budget::{Budget, Exhausted};
use crate::number::{Linear, Rational};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// After so many pivots more than there are variables, Bland's rule takes over, which cannot cycle.
const FREE_PIVOTS: usize = 100;
/// The work, at first and for each variable, after which a check turns to elimination.
const WORK_BEFORE_ELIMINATION: [u64; 2] = [50_000, 8];
/// The size, at first and for each variable, past which the tableau is thrown away between checks.
const MAX_ENTRIES: [usize; 2] = [200_000, 8];
/// Of a variable that is in more sums, it is not worth counting those with bounds.
const MAX_COUNTED_SUMS: usize = 8;
/// What an attempt to improve values that are already right may cost.
const WORK_OF_AN_ATTEMPT: u64 = 2_000;

#[derive(Default)]
pub(super) struct Repair {
    /// The basic variables that may be out of bounds.
    suspects: BinaryHeap<Reverse<Var>>,
    /// The values from before the changes that have been neither kept nor taken back.
    saved: Vec<(Var, Amount)>,
    pivots: usize,
    failed_eliminations: u32,
}

impl<Tag: Copy> Simplex<Tag> {
    /// Whether the bounds can all hold. If not, the values stay as they were.
    #[inline]
    pub fn check(&mut self, budget: &Budget) -> Result<bool, Exhausted> {
        if self.checked == self.bounds.len() {
            return Ok(true);
        }
        if self.tableau.size > MAX_ENTRIES[0] + MAX_ENTRIES[1] * self.variables.len() {
            self.clear_basis();
        }
        self.take_new_bounds();
        let [first, each] = WORK_BEFORE_ELIMINATION;
        let patience = (first + each * self.variables.len() as u64) << self.repair.failed_eliminations.min(20);
        let mut verdict = self.pivot_within(patience, budget)?;
        if verdict.is_none() {
            verdict = self.eliminate(patience, budget)?;
            self.repair.failed_eliminations += u32::from(verdict.is_none());
        }
        if verdict.is_none() {
            verdict = self.pivot_within(u64::MAX, budget)?;
        }
        Ok(self.conclude(verdict == Some(true)))
    }

    /// Looks briefly for values that satisfy the bounds, and `wishes` too. Takes them if they keep whole what was
    /// whole, and `is_better` agrees. The last check must have succeeded. No one gets to see `tag`.
    pub fn attempt(
        &mut self,
        wishes: &[(Var, Side, Amount)],
        tag: Tag,
        budget: &Budget,
        is_better: impl FnOnce(&Self) -> bool,
    ) -> Result<bool, Exhausted> {
        let mark = self.mark();
        let mut is_found = wishes.iter().all(|(var, side, limit)| self.assert(*var, *side, limit, tag));
        if is_found {
            self.take_new_bounds();
            let is_broken = |this: &Self, (var, old): &(Var, Amount)| {
                this.is_integer(*var) && old.is_integer() && !this.value(*var).is_integer()
            };
            is_found = self.pivot_within(WORK_OF_AN_ATTEMPT, budget)? == Some(true)
                && !self.repair.saved.iter().any(|saved| is_broken(self, saved))
                && is_better(self);
            self.conclude(is_found);
        }
        self.undo(mark);
        Ok(is_found)
    }

    /// What `read` finds in values that satisfy the bounds and `wishes`, if there are any. The values stay as they were.
    pub fn explore<Found>(
        &mut self,
        wishes: &[(Var, Side, Amount)],
        tag: Tag,
        budget: &Budget,
        read: impl FnOnce(&Self) -> Found,
    ) -> Result<Option<Found>, Exhausted> {
        let (mark, mut found) = (self.mark(), None);
        if wishes.iter().all(|(var, side, limit)| self.assert(*var, *side, limit, tag)) {
            self.take_new_bounds();
            found = (self.pivot_within(u64::MAX, budget)? == Some(true)).then(|| read(self));
            self.conclude(false);
        }
        self.undo(mark);
        Ok(found)
    }

    /// Gives unknowns new values, with which all bounds must hold.
    pub fn assign(&mut self, values: impl IntoIterator<Item = (Var, Amount)>) {
        values.into_iter().for_each(|(unknown, value)| self.variables[unknown.index()].value = value);
        self.variables().for_each(|var| self.refresh(var));
    }

    /// Makes the sums basic, as they were at first. The values stay.
    pub(super) fn clear_basis(&mut self) {
        self.tableau.clear();
        self.variables.iter_mut().for_each(|variable| variable.is_basic = variable.definition.is_some());
    }

    fn refresh(&mut self, var: Var) {
        if let Some(terms) = self.definition(var).filter(|_| !self.variables[var.index()].is_basic) {
            self.variables[var.index()].value = self.value_of_sum(terms);
        }
    }

    /// Keeps the changed values, or takes them back. The old ones serve as well with the new basis.
    fn conclude(&mut self, keeps: bool) -> bool {
        for Reverse(var) in self.repair.suspects.drain() {
            self.variables[var.index()].is_suspect = false;
        }
        let mut saved = std::mem::take(&mut self.repair.saved);
        saved.iter().for_each(|(var, _)| self.variables[var.index()].is_saved = false);
        if keeps {
            self.checked = self.bounds.len();
        } else {
            saved.iter_mut().for_each(|(var, old)| std::mem::swap(&mut self.variables[var.index()].value, old));
            saved.iter().for_each(|(var, _)| self.refresh(*var));
        }
        saved.clear();
        self.repair.saved = saved;
        keeps
    }

    pub(super) fn take_new_bounds(&mut self) {
        self.repair.pivots = 0;
        for place in self.checked..self.bounds.len() {
            let var = self.bounds[place].var;
            let variable = &self.variables[var.index()];
            if variable.is_basic {
                self.suspect(var);
            } else if let Some((_, shortfall)) = self.violation(var, &variable.value) {
                self.shift(var, &shortfall);
            }
        }
    }

    #[inline]
    fn suspect(&mut self, var: Var) {
        if !std::mem::replace(&mut self.variables[var.index()].is_suspect, true) {
            self.repair.suspects.push(Reverse(var));
        }
    }

    /// Suspects a basic variable that has moved towards `side`, if it has a bound there.
    #[inline]
    fn suspect_towards(&mut self, var: Var, side: Side) {
        let variable = &self.variables[var.index()];
        if variable.bounds[side as usize].is_some() && variable.is_basic {
            self.suspect(var);
        }
    }

    /// The side of the bound that `value` breaks, and what must be added to meet it.
    #[inline]
    pub fn violation(&self, var: Var, value: &Amount) -> Option<(Side, Amount)> {
        let broken = |side: Side| self.bound(var, side).filter(|bound| side.is_beyond(value, &bound.limit));
        broken(Side::Lower).or_else(|| broken(Side::Upper)).map(|bound| (bound.side, bound.limit.minus(value)))
    }

    #[inline]
    fn save(&mut self, var: Var) {
        let variable = &mut self.variables[var.index()];
        if !std::mem::replace(&mut variable.is_saved, true) {
            self.repair.saved.push((var, variable.value.clone()));
        }
    }

    /// Moves a variable that is not basic, and with it those that are.
    fn shift(&mut self, var: Var, change: &Amount) {
        let side = Side::Upper.apply_sign(change.is_positive());
        self.change(var, change, &Rational::ONE, side);
        for position in 0..self.tableau.column(var).len() {
            let unknown = self.tableau.column(var)[position];
            let factor = self.tableau.entry(unknown, var).clone();
            self.change(unknown, change, &factor, side.apply_sign(factor.is_positive()));
        }
    }

    #[inline]
    fn change(&mut self, var: Var, change: &Amount, factor: &Rational, side: Side) {
        self.save(var);
        self.variables[var.index()].value.add(change, factor);
        self.suspect_towards(var, side);
        for position in 0..self.variables[var.index()].sums.len() {
            let (sum, is_positive) = self.variables[var.index()].sums[position];
            self.suspect_towards(sum, side.apply_sign(is_positive));
        }
        self.work += change.real.weight() + self.variables[var.index()].sums.len() as u64 / 4;
    }

    /// Whether the bounds can all hold, unless that takes more than `work` to tell.
    pub(super) fn pivot_within(&mut self, work: u64, budget: &Budget) -> Result<Option<bool>, Exhausted> {
        let last = self.work.saturating_add(work);
        while let Some(&Reverse(leaving)) = self.repair.suspects.peek() {
            if self.work > last {
                return Ok(None);
            }
            self.repair.suspects.pop();
            self.variables[leaving.index()].is_suspect = false;
            let value = self.value(leaving);
            let Some((side, shortfall)) = self.violation(leaving, &value) else { continue };
            budget.tick()?;
            let row = self.row(leaving);
            self.work += row.iter().map(|term| 2 * term.1.weight()).sum::<u64>();
            let Some(position) = self.entering(&row, side.opposite()) else {
                self.explain(leaving, side, &shortfall, &row);
                return Ok(Some(false));
            };
            let (entering, coefficient) = &row[position];
            let (is_untouched, change) =
                (!self.variables[entering.index()].is_saved, shortfall.times(&coefficient.inverse()));
            self.shift(*entering, &change);
            // A pivot fills the tableau, and is of no use if this variable never has to move again.
            let is_short = change.real.is_integer() && change.delta.is_integer();
            if !(is_untouched
                && is_short
                && self.violation(*entering, &self.variables[entering.index()].value).is_none())
            {
                self.pivot(leaving, row, position);
            }
        }
        Ok(Some(true))
    }

    /// How `var` changes with the variables that are not basic.
    pub fn row(&self, var: Var) -> Row {
        let mut terms = Vec::new();
        let mut add = |unknown: Var, factor: &Rational| match self.variables[unknown.index()].is_basic {
            true => terms.extend(self.tableau.row(unknown).iter().map(|(var, entry)| (*var, entry * factor))),
            false => terms.push((unknown, factor.clone())),
        };
        match self.definition(var) {
            Some(definition) => definition.iter().for_each(|(unknown, factor)| add(*unknown, factor)),
            None => add(var, &Rational::ONE),
        }
        Linear::new(terms, Rational::ZERO).terms
    }

    /// The place in `row` of a variable that has room to move the row towards `side`.
    fn entering(&self, row: &Terms, side: Side) -> Option<usize> {
        let mut movable = (0..row.len()).filter(|&position| {
            let (var, coefficient) = &row[position];
            let bound = self.bound(*var, side.apply_sign(coefficient.is_positive()));
            bound.is_none_or(|bound| bound.limit != self.variables[var.index()].value)
        });
        if self.repair.pivots > FREE_PIVOTS + self.variables.len() {
            return movable.next();
        }
        movable.min_by_key(|&position| {
            let var = row[position].0;
            let sums = &self.variables[var.index()].sums;
            let bounded = || sums.iter().filter(|sum| self.is_bounded(sum.0)).count();
            (self.tableau.column(var).len(), if sums.len() > MAX_COUNTED_SUMS { sums.len() } else { bounded() })
        })
    }

    fn pivot(&mut self, leaving: Var, mut row: Row, position: usize) {
        self.repair.pivots += 1;
        let (entering, coefficient) = row.remove(position);
        let (inverse, negated) = (coefficient.inverse(), -coefficient.inverse());
        row.iter_mut().for_each(|term| term.1 *= &negated);
        row.insert(row.partition_point(|term| term.0 < leaving), (leaving, inverse));
        self.variables[leaving.index()].is_basic = false;
        self.variables[entering.index()].is_basic = true;
        self.refresh(leaving);
        self.save(leaving);
        self.tableau.remove_row(leaving);
        let weight = row.iter().map(|term| term.1.weight()).max().unwrap_or(1);
        self.work += weight * self.tableau.substitute(entering, &row) as u64;
        if self.definition(entering).is_none() {
            self.tableau.insert_row(entering, &row);
        }
        if self.is_bounded(entering) {
            self.suspect(entering);
        }
    }

    /// Every variable of the row is at the bound that keeps `var` from its own. Where there is room to spare, an
    /// older and weaker bound is blamed instead, which makes the conflict apply more often.
    fn explain(&mut self, var: Var, side: Side, shortfall: &Amount, row: &Terms) {
        let mut conflict = std::mem::take(&mut self.conflict);
        conflict.clear();
        let mut spare = shortfall.times(&-side.sign());
        for (var, coefficient) in [(var, Rational::MINUS_ONE)].iter().chain(row) {
            let side = side.apply_sign(coefficient.is_negative());
            let mut bound = self.bound(*var, side).expect("the bound that it is at");
            while let Some(weaker) = self.weaker(bound) {
                let mut left = spare.clone();
                left.add(&bound.limit.minus(&weaker.limit), &(coefficient.abs() * side.sign()));
                if !left.is_positive() {
                    break;
                }
                (bound, spare) = (weaker, left);
            }
            conflict.push(bound.tag);
        }
        self.conflict = conflict;
    }
}
