//! The simplex method over bounds (Dutertre and de Moura, "A fast linear-arithmetic solver for DPLL(T)").
//!
//! A variable is an *unknown*, or a *sum* of unknowns. There are usually far more sums than unknowns, so the tableau
//! has rows only for the basic unknowns. The value of a basic sum, and its row, are worked out from its definition
//! when they are needed. A new sum therefore costs next to nothing, and so does one that has no bound.

mod amount;
mod eliminate;
mod repair;
mod tableau;
#[cfg(test)]
mod tests;

pub use amount::Amount;

use crate::number::{Linear, Rational};
use crate::util::id_type;
use repair::Repair;
use rustc_hash::FxHashMap;
use std::rc::Rc;
use tableau::Tableau;

id_type!(Var);

/// Variables in order, each with a coefficient other than 0.
pub type Terms = [(Var, Rational)];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    Lower,
    Upper,
}

impl Side {
    pub const BOTH: [Self; 2] = [Self::Lower, Self::Upper];

    /// Itself if `keep`, and otherwise the other side.
    #[inline]
    pub fn apply_sign(self, keep: bool) -> Self {
        if (self == Self::Upper) == keep { Self::Upper } else { Self::Lower }
    }

    #[inline]
    pub fn opposite(self) -> Self {
        self.apply_sign(false)
    }

    /// The direction in which a bound on this side is passed.
    pub fn sign(self) -> Rational {
        if self == Self::Upper { Rational::ONE } else { Rational::MINUS_ONE }
    }

    /// Whether `value` breaks the bound `limit` on this side.
    #[inline]
    pub fn is_beyond(self, value: &Amount, limit: &Amount) -> bool {
        if self == Self::Upper { value > limit } else { value < limit }
    }
}

pub struct Bound<Tag> {
    pub var: Var,
    pub side: Side,
    pub limit: Amount,
    pub tag: Tag,
    /// The place of the weaker bound that it replaced.
    previous: Option<u32>,
}

#[derive(Default)]
struct Variable {
    /// Stale for a basic sum.
    value: Amount,
    /// By side, a place in `Simplex::bounds`.
    bounds: [Option<u32>; 2],
    definition: Option<Rc<Terms>>,
    /// The sums that an unknown is in, each with whether its coefficient there is positive.
    sums: Vec<(Var, bool)>,
    is_basic: bool,
    is_integer: bool,
    is_suspect: bool,
    is_saved: bool,
}

/// Each bound has a tag, by which a conflict names it.
pub struct Simplex<Tag> {
    variables: Vec<Variable>,
    sums: FxHashMap<Rc<Terms>, Var>,
    /// Oldest first.
    bounds: Vec<Bound<Tag>>,
    /// How many of them the values are known to satisfy.
    checked: usize,
    tableau: Tableau,
    repair: Repair,
    /// After a failure, bounds that cannot all hold.
    pub conflict: Vec<Tag>,
    /// How many entries of rows it has gone through.
    pub work: u64,
}

impl<Tag> Default for Simplex<Tag> {
    fn default() -> Self {
        let (variables, sums, bounds, tableau, repair, conflict) = Default::default();
        Self { variables, sums, bounds, checked: 0, tableau, repair, conflict, work: 0 }
    }
}

impl<Tag: Copy> Simplex<Tag> {
    /// It starts at 0. The simplex records that an unknown is an integer, but does not enforce it.
    pub fn unknown(&mut self, is_integer: bool) -> Var {
        self.add(Variable { is_integer, ..Variable::default() })
    }

    /// The variable for a sum of unknowns, which must not be empty.
    pub fn sum(&mut self, terms: &Terms) -> Var {
        if let [(only, coefficient)] = terms
            && coefficient.is_one()
        {
            return *only;
        }
        if let Some(&known) = self.sums.get(terms) {
            return known;
        }
        let is_integer = terms.iter().all(|(var, coefficient)| self.is_integer(*var) && coefficient.is_integer());
        let terms: Rc<Terms> = terms.into();
        let sum =
            self.add(Variable { definition: Some(terms.clone()), is_basic: true, is_integer, ..Variable::default() });
        for (var, coefficient) in terms.iter() {
            self.variables[var.index()].sums.push((sum, coefficient.is_positive()));
        }
        self.sums.insert(terms, sum);
        sum
    }

    fn add(&mut self, variable: Variable) -> Var {
        self.variables.push(variable);
        self.tableau.add_variable();
        Var::new(self.variables.len() - 1)
    }

    pub fn variables(&self) -> impl ExactSizeIterator<Item = Var> + use<Tag> {
        (0..self.variables.len()).map(Var::new)
    }

    /// An unknown has none.
    #[inline]
    pub fn definition(&self, var: Var) -> Option<&Terms> {
        self.variables[var.index()].definition.as_deref()
    }

    /// The variable as a sum of unknowns.
    pub fn terms(&self, var: Var) -> Vec<(Var, Rational)> {
        self.definition(var).map_or_else(|| vec![(var, Rational::ONE)], <[_]>::to_vec)
    }

    pub fn sums_with(&self, unknown: Var) -> impl Iterator<Item = Var> {
        self.variables[unknown.index()].sums.iter().map(|sum| sum.0)
    }

    /// Drops the sums that `is_idle`, unless they have a bound or are in the tableau. They must not be used again.
    pub fn forget_sums(&mut self, is_idle: impl Fn(Var) -> bool) {
        let may_go = |sum: Var| is_idle(sum) && !self.is_bounded(sum) && self.variables[sum.index()].is_basic;
        let goes = Vec::from_iter(self.variables().map(may_go));
        self.sums.retain(|_, sum| !goes[sum.index()]);
        self.variables.iter_mut().for_each(|variable| variable.sums.retain(|sum| !goes[sum.0.index()]));
    }

    #[inline]
    pub fn is_integer(&self, var: Var) -> bool {
        self.variables[var.index()].is_integer
    }

    /// The values satisfy the bounds after a [check](Self::check) that succeeded, and also after an undo from there.
    #[inline]
    pub fn value(&self, var: Var) -> Amount {
        let variable = &self.variables[var.index()];
        match &variable.definition {
            Some(terms) if variable.is_basic => self.value_of_sum(terms),
            _ => variable.value.clone(),
        }
    }

    /// The terms must be over unknowns.
    #[inline]
    pub fn value_of_sum(&self, terms: &Terms) -> Amount {
        let mut sum = Amount::default();
        terms.iter().for_each(|(var, coefficient)| sum.add(&self.variables[var.index()].value, coefficient));
        sum
    }

    #[inline]
    pub fn value_of_form(&self, form: &Linear<Var>) -> Amount {
        let mut value = self.value_of_sum(&form.terms);
        value.real += &form.constant;
        value
    }

    /// How far its bounds are apart, if it has both.
    pub fn width(&self, var: Var) -> Option<Rational> {
        Some(&self.bound(var, Side::Upper)?.limit.real - &self.bound(var, Side::Lower)?.limit.real)
    }

    /// The tightest bound on that side.
    #[inline]
    pub fn bound(&self, var: Var, side: Side) -> Option<&Bound<Tag>> {
        self.variables[var.index()].bounds[side as usize].map(|place| &self.bounds[place as usize])
    }

    /// The bound that `bound` replaced.
    pub fn weaker(&self, bound: &Bound<Tag>) -> Option<&Bound<Tag>> {
        bound.previous.map(|place| &self.bounds[place as usize])
    }

    pub fn weakest_bound(&self, var: Var, side: Side) -> Option<&Bound<Tag>> {
        std::iter::successors(self.bound(var, side), |bound| self.weaker(bound)).last()
    }

    /// Oldest first.
    pub fn bounds_from(&self, mark: usize) -> &[Bound<Tag>] {
        &self.bounds[mark..]
    }

    pub fn is_fixed(&self, var: Var) -> bool {
        let [lower, upper] = Side::BOTH.map(|side| self.bound(var, side));
        lower.zip(upper).is_some_and(|(lower, upper)| lower.limit == upper.limit)
    }

    pub fn is_bounded(&self, var: Var) -> bool {
        self.variables[var.index()].bounds != [None; 2]
    }

    /// Says whether the bound is compatible with the opposite one. One that is no tighter than the last is dropped.
    #[must_use]
    pub fn assert(&mut self, var: Var, side: Side, limit: &Amount, tag: Tag) -> bool {
        if self.bound(var, side).is_some_and(|old| !side.is_beyond(&old.limit, limit)) {
            return true;
        }
        if let Some(opposite) = self.bound(var, side.opposite()).filter(|bound| side.is_beyond(&bound.limit, limit)) {
            self.conflict = vec![opposite.tag, tag];
            return false;
        }
        let previous = self.variables[var.index()].bounds[side as usize].replace(self.bounds.len() as u32);
        self.bounds.push(Bound { var, side, limit: limit.clone(), tag, previous });
        true
    }

    /// The number of bounds, to [undo](Self::undo) to.
    #[inline]
    pub fn mark(&self) -> usize {
        self.bounds.len()
    }

    pub fn undo(&mut self, mark: usize) {
        for bound in self.bounds.drain(mark..).rev() {
            self.variables[bound.var.index()].bounds[bound.side as usize] = bound.previous;
        }
        self.checked = self.checked.min(mark);
    }

    /// A δ for which the values are within their bounds, as they are for any smaller one. It is at most 1.
    pub fn largest_delta(&self) -> Rational {
        let reals = self.bounds.iter().filter(|bound| !self.is_integer(bound.var));
        reals.filter_map(|bound| self.value(bound.var).minus(&bound.limit).root()).fold(Rational::ONE, Rational::min)
    }
}
