//! Bound propagation: the bounds on all but one of a sum and its unknowns give a bound on the last.
//!
//! That bound is used only to imply an atom, so that it ends. It looks at the sums as they were defined, which are
//! short and never change, and not at the rows of the tableau.

use super::atoms::Relation;
use super::{Amount, Arithmetic, Side, Var};
use crate::number::Rational;
use crate::smt::{Core, Lit};

const MAX_TERMS: usize = 32;
const WORK_OF_A_SUM: u64 = 4;

#[derive(Default)]
struct Watch {
    /// For an unknown, the watched sums that it is in, each with whether its coefficient there is positive.
    sums: Vec<(Var, bool)>,
    is_watched: bool,
    /// By side.
    is_pending: [bool; 2],
}

#[derive(Default)]
pub struct Propagation {
    /// Each sum with the side of its unknowns' total whose bounds have changed.
    pending: Vec<(Var, Side)>,
    /// By variable.
    watches: Vec<Watch>,
    reasons: Vec<Lit>,
}

impl Propagation {
    fn add(&mut self, sum: Var, side: Side) {
        if !std::mem::replace(&mut self.watches[sum.index()].is_pending[side as usize], true) {
            self.pending.push((sum, side));
        }
    }
}

impl Arithmetic {
    /// Makes a variable take part, if it is a short sum.
    pub(super) fn watch_sum(&mut self, var: Var) {
        let watches = &mut self.propagation.watches;
        watches.resize_with(self.simplex.variables().len(), Watch::default);
        if let Some(terms) = self.simplex.definition(var).filter(|terms| terms.len() <= MAX_TERMS)
            && !std::mem::replace(&mut watches[var.index()].is_watched, true)
        {
            terms.iter().for_each(|(unknown, factor)| watches[unknown.index()].sums.push((var, factor.is_positive())));
        }
    }

    /// Implies the atoms that follow from the bounds from `mark` on.
    pub(super) fn propagate_bounds(&mut self, core: &mut Core, mark: usize) {
        for bound in self.simplex.bounds_from(mark) {
            let Some(watch) = self.propagation.watches.get(bound.var.index()) else { continue };
            let count = watch.sums.len();
            if watch.is_watched {
                self.propagation.add(bound.var, bound.side.opposite());
            }
            for position in 0..count {
                let (sum, is_positive) = self.propagation.watches[bound.var.index()].sums[position];
                self.propagation.add(sum, bound.side.apply_sign(is_positive));
            }
        }
        while let Some((sum, side)) = self.propagation.pending.pop() {
            self.propagation.watches[sum.index()].is_pending[side as usize] = false;
            self.propagate_sum(core, sum, side);
            self.simplex.work += WORK_OF_A_SUM;
        }
    }

    /// The unknowns less the sum are 0, so what the others can reach towards `side`, each must make up for.
    fn propagate_sum(&mut self, core: &mut Core, sum: Var, side: Side) -> Option<()> {
        let terms = self.simplex.definition(sum)?;
        let own = [(sum, Rational::MINUS_ONE)];
        let bound = |(var, factor): &(Var, Rational)| self.simplex.bound(*var, side.apply_sign(factor.is_positive()));
        let mut unbounded = own.iter().chain(terms).filter(|term| bound(term).is_none());
        let (only, None) = (unbounded.next(), unbounded.next()) else { return None };
        let mut reach = Amount::default();
        for term in own.iter().chain(terms) {
            bound(term).inspect(|bound| reach.add(&bound.limit, &term.1));
        }
        for term @ (var, factor) in own.iter().chain(terms).filter(|term| only.is_none_or(|only| only.0 == term.0)) {
            let mut limit = reach.times(&-factor.inverse());
            bound(term).inspect(|bound| limit.add(&bound.limit, &Rational::ONE));
            let side = side.apply_sign(factor.is_negative());
            if self.simplex.is_integer(*var) {
                limit = if side == Side::Upper { limit.floor() } else { limit.ceil() }.into();
            }
            limit.delta = (limit.delta.sign() as i64).into();
            let last = self.simplex.bound(*var, side).map(|last| &last.limit);
            if last.is_some_and(|last| !side.is_beyond(last, &limit)) {
                continue;
            }
            self.propagation.reasons.clear();
            for atom in self.atoms.from(*var, &limit, side) {
                let literal = match (atom.relation, side) {
                    _ if last.is_some_and(|last| side.is_beyond(&atom.limit, last)) => break,
                    (Relation::AtMost, Side::Upper) => atom.literal,
                    _ if atom.limit == limit => continue,
                    _ => !atom.literal,
                };
                if core.truth(literal) != Some(true) {
                    if self.propagation.reasons.is_empty() {
                        let others = own.iter().chain(terms).filter(|other| other.0 != *var);
                        self.propagation.reasons.extend(others.filter_map(|other| Some(bound(other)?.tag)));
                    }
                    core.imply(literal, &self.propagation.reasons);
                }
                // That bound implies the atoms beyond it.
                if atom.relation == Relation::AtMost {
                    break;
                }
            }
        }
        Some(())
    }
}
