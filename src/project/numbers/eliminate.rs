//! Model-based projection (Bjørner and Janota, "Playing with quantified satisfaction").
//!
//! Each step keeps the solution, and leaves constraints whose every solution extends to one of those before.

use super::{Constraint, Form, Relation, System, Unknown};
use crate::budget::{Budget, Exhausted};
use crate::number::Rational;

/// So many hidden unknowns may stay and get intervals. Choosing among their bounds would split the region.
const MAX_HIDDEN: usize = 16;

impl System {
    /// Solves the equations, and eliminates most of the unknowns that no member mentions.
    pub(super) fn project(&mut self, budget: &Budget) -> Result<(), Exhausted> {
        self.freeze_unconnected(budget)?;
        while let Some(place) = self.equations.pop() {
            if let Some(equation) = self.constraints[place].take() {
                self.solve(equation.form, budget)?;
            }
        }
        let mut pending = self.hidden();
        while let Some(unknown) = pending.pop() {
            self.eliminate(unknown, 1, &mut pending, budget)?;
        }
        self.freeze_unconnected(budget)?;
        let hidden = self.hidden();
        for &unknown in hidden.iter().skip(MAX_HIDDEN) {
            if !self.eliminate(unknown, usize::MAX, &mut Vec::new(), budget)? {
                self.freeze(unknown, budget)?;
            }
        }
        Ok(())
    }

    fn is_shown(&self, unknown: Unknown) -> bool {
        self.members.iter().any(|member| member.form.coefficient(unknown).is_some())
    }

    /// Those in some constraint.
    fn hidden(&self) -> Vec<Unknown> {
        let mut unknowns = Vec::from_iter(self.live().flat_map(|constraint| constraint.form.unknowns()));
        unknowns.sort_unstable();
        unknowns.dedup();
        unknowns.retain(|&unknown| !self.is_shown(unknown));
        unknowns
    }

    /// Removes the constraints that `unknown` is in.
    fn take_uses(&mut self, unknown: Unknown) -> Vec<Constraint> {
        let places = std::mem::take(&mut self.unknowns[unknown.index()].uses);
        places.into_iter().filter_map(|place| self.constraints[place].take()).collect()
    }

    fn uses(&self, unknown: Unknown) -> impl Iterator<Item = &Constraint> {
        self.unknowns[unknown.index()].uses.iter().filter_map(|&place| self.constraints[place].as_ref())
    }

    fn substitute(&mut self, unknown: Unknown, value: &Form, budget: &Budget) -> Result<(), Exhausted> {
        let replace = |form: &mut Form| {
            if let Some(factor) = form.remove(unknown) {
                *form = form.plus(value, &factor);
            }
        };
        self.members.iter_mut().for_each(|member| replace(&mut member.form));
        for Constraint { mut form, relation } in self.take_uses(unknown) {
            budget.tick()?;
            replace(&mut form);
            self.require(form, relation);
        }
        Ok(())
    }

    fn freeze(&mut self, unknown: Unknown, budget: &Budget) -> Result<(), Exhausted> {
        self.substitute(unknown, &self.unknowns[unknown.index()].value.clone().into(), budget)
    }

    /// What nothing but disequalities ties to a member can keep its value.
    fn freeze_unconnected(&mut self, budget: &Budget) -> Result<(), Exhausted> {
        let mut is_reached = vec![false; self.unknowns.len()];
        let mut is_followed = vec![false; self.constraints.len()];
        let mut pending = Vec::from_iter(self.members.iter().flat_map(|member| member.form.unknowns()));
        while let Some(unknown) = pending.pop() {
            if std::mem::replace(&mut is_reached[unknown.index()], true) {
                continue;
            }
            for &place in &self.unknowns[unknown.index()].uses {
                if let Some(Constraint { form, relation }) = &self.constraints[place]
                    && *relation != Relation::Different
                    && !std::mem::replace(&mut is_followed[place], true)
                {
                    pending.extend(form.unknowns());
                }
            }
        }
        let unreached = || (0..is_reached.len()).filter(|&index| !is_reached[index]).map(Unknown::new);
        for unknown in unreached() {
            if self.is_one_sided(unknown) {
                self.take_uses(unknown);
            }
        }
        for place in &mut self.constraints {
            place.take_if(|constraint| constraint.form.unknowns().all(|unknown| !is_reached[unknown.index()]));
        }
        unreached().try_for_each(|unknown| self.freeze(unknown, budget))
    }

    /// Whether it can satisfy all its constraints by going far enough in one direction.
    fn is_one_sided(&self, unknown: Unknown) -> bool {
        self.uses(unknown).all(|constraint| constraint.relation != Relation::Equal)
            && [true, false].into_iter().any(|is_upper| self.bounds(unknown, is_upper).next().is_none())
    }

    fn bounds(&self, unknown: Unknown, is_upper: bool) -> impl Iterator<Item = &Constraint> {
        self.uses(unknown).filter(move |constraint| {
            constraint.relation.is_inequality() && coefficient(constraint, unknown).is_positive() == is_upper
        })
    }

    /// Eliminates one unknown by `form = 0`, or else takes a step of Euclid's algorithm towards that.
    fn solve(&mut self, form: Form, budget: &Budget) -> Result<(), Exhausted> {
        let is_whole = self.has_only_integers(&form);
        let cost = |(unknown, factor): &&(Unknown, Rational)| {
            let data = &self.unknowns[unknown.index()];
            // A member that is solved for can no longer simply equal another.
            let alike = || self.members.iter().filter(|member| member.value == data.value).count();
            let size = if is_whole { factor.abs() } else { Rational::ONE };
            (size, if self.is_shown(*unknown) { alike() + 1 } else { 0 }, data.uses.len())
        };
        let candidates = form.terms.iter().rev().filter(|term| is_whole || !self.is_integer(term.0));
        let (unknown, factor) = candidates.min_by_key(cost).expect("a constraint has an unknown").clone();
        let mut value = form.clone().scaled(&-factor.inverse());
        value.remove(unknown);
        if is_whole && !factor.abs().is_one() {
            let terms = value.terms.iter().map(|(other, factor)| (*other, factor.floor()));
            let whole = Form::new(terms.collect(), value.constant.floor());
            let rest = self.unknown(self.value(&Form::of(unknown).minus(&whole)), true);
            value = whole.plus(&Form::of(rest), &Rational::ONE);
            self.require(form, Relation::Equal);
        }
        self.substitute(unknown, &value, budget)
    }

    /// Sets a hidden unknown to its tightest bound on a side that has at most `max_bounds`. Says whether it could.
    /// The unknowns that shared a constraint with it go to `neighbours`.
    fn eliminate(
        &mut self,
        unknown: Unknown,
        max_bounds: usize,
        neighbours: &mut Vec<Unknown>,
        budget: &Budget,
    ) -> Result<bool, Exhausted> {
        budget.tick()?;
        if self.is_shown(unknown) {
            return Ok(false);
        }
        let is_free = self.is_one_sided(unknown);
        let tightest = if is_free { None } else { self.tightest(unknown, max_bounds).cloned() };
        if !is_free && tightest.is_none() {
            return Ok(false);
        }
        let uses = self.take_uses(unknown);
        neighbours.extend(uses.iter().flat_map(|constraint| constraint.form.unknowns()).filter(|&u| u != unknown));
        let Some(best) = tightest else { return Ok(true) };
        for other in uses {
            let factor = -(coefficient(&other, unknown) / coefficient(&best, unknown));
            let [is_strict, is_best_strict] = [&other, &best].map(|constraint| constraint.relation == Relation::Less);
            let is_strict =
                if factor.is_positive() { is_strict || is_best_strict } else { is_strict && !is_best_strict };
            self.require(
                other.form.plus(&best.form, &factor),
                if is_strict { Relation::Less } else { Relation::AtMost },
            );
        }
        Ok(true)
    }

    /// There is none if the unknown has a disequality, or is an integer that this bound might not leave whole.
    fn tightest(&self, unknown: Unknown, max_bounds: usize) -> Option<&Constraint> {
        if !self.uses(unknown).all(|constraint| constraint.relation.is_inequality()) {
            return None;
        }
        let mut sides = [true, false].map(|is_upper| (self.bounds(unknown, is_upper).count(), is_upper));
        sides.sort_unstable();
        sides.into_iter().filter(|side| side.0 <= max_bounds).find_map(|(_, is_upper)| {
            let excess = |bound: &&Constraint| {
                (self.value(&bound.form) / coefficient(bound, unknown).abs(), bound.relation == Relation::Less)
            };
            let best = self.bounds(unknown, is_upper).max_by_key(excess)?;
            let is_whole = || self.has_only_integers(&best.form) && coefficient(best, unknown).abs().is_one();
            (!self.is_integer(unknown) || is_whole()).then_some(best)
        })
    }
}

fn coefficient(constraint: &Constraint, unknown: Unknown) -> &Rational {
    constraint.form.coefficient(unknown).expect("a use of the unknown")
}
