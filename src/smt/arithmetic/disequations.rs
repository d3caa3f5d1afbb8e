//! Keeps apart what must differ: by other values if the simplex can find some, and else by cases.

use super::atoms::Relation;
use super::{Amount, Arithmetic, Side, Var};
use crate::budget::Exhausted;
use crate::logic::SortId;
use crate::number::Rational;
use crate::smt::{Core, Lit};

/// An integer that has been in so many splits is split by value too, if it has few. The congruence closure does
/// far better on those than the simplex does on all the ways to order the integers.
const SPLITS_BEFORE_VALUES: u32 = 4;
const MAX_VALUES: i64 = 128;

impl Arithmetic {
    /// The places of the equations that are false.
    pub(super) fn disequations(&self, core: &Core) -> Vec<usize> {
        let is_disequation = |&place: &usize| {
            let atom = &self.atoms.all[place];
            atom.relation == Relation::Equal && atom.is_decided && core.truth(atom.literal) == Some(false)
        };
        Vec::from_iter((0..self.atoms.all.len()).filter(is_disequation))
    }

    pub(super) fn mend_disequations(&mut self, core: &Core, disequations: &[usize]) -> Result<(), Exhausted> {
        // Steps of different lengths keep the variables that move from meeting again.
        let mut length = Rational::ZERO;
        for &place in disequations {
            let (var, value) = (self.atoms.all[place].var, &self.atoms.all[place].limit);
            if self.simplex.value(var) != *value {
                continue;
            }
            length += Rational::ONE;
            let far = |side: Side| Amount::from(&value.real + &length * side.sign());
            let wishes: [(Var, Side, Amount); 4] = [
                (var, Side::Lower, far(Side::Upper)),
                (var, Side::Upper, far(Side::Lower)),
                (var, Side::Lower, self.beyond(var, value, Side::Upper)),
                (var, Side::Upper, self.beyond(var, value, Side::Lower)),
            ];
            for wish in wishes {
                if self.simplex.attempt(&[wish], Lit::TRUE, &core.budget, |_| true)? {
                    break;
                }
            }
        }
        Ok(())
    }

    /// A δ for which all bounds and disequations hold. There is none if a disequation fails for every δ, and each
    /// that does is then split into its two cases.
    pub(super) fn choose_delta(&mut self, core: &mut Core, disequations: &[usize]) -> Option<Rational> {
        let (mut largest, mut is_split) = (self.simplex.largest_delta(), false);
        for &place in disequations {
            let atom = &self.atoms.all[place];
            let (var, literal, distance) = (atom.var, atom.literal, self.simplex.value(atom.var).minus(&atom.limit));
            if distance == Amount::default() {
                let [below, at] = [self.beyond(var, &atom.limit, Side::Lower), atom.limit.clone()];
                let [is_below, is_at_most] = [below, at].map(|limit| self.at_most(core, var, limit, true));
                core.add_clause(&[literal, is_below, !is_at_most]);
                if let Some(&[(first, _), (second, _)]) = self.simplex.definition(var) {
                    [first, second].into_iter().for_each(|unknown| _ = self.count_split(core, unknown));
                }
                is_split = true;
            } else if let Some(root) = distance.root() {
                largest = largest.min(root / Rational::from(2));
            }
        }
        (!is_split).then(|| largest.inverse().ceil().inverse())
    }

    fn count_split(&mut self, core: &mut Core, unknown: Var) -> Option<()> {
        let first = |side| self.simplex.weakest_bound(unknown, side).filter(|_| self.simplex.is_integer(unknown));
        let (lower, upper) = (first(Side::Lower)?, first(Side::Upper)?);
        let width = (&upper.limit.real - &lower.limit.real).to_i64().filter(|&width| width < MAX_VALUES)?;
        let splits = self.splits.entry(unknown).or_default();
        *splits += 1;
        let term = (*splits == SPLITS_BEFORE_VALUES).then(|| self.term_of(unknown))?;
        let mut clause = vec![!lower.tag, !upper.tag];
        for step in 0..=width {
            let value = (&lower.limit.real + Rational::from(step)).to_term(&mut core.pool, SortId::INT);
            clause.push(core.equality(term, value));
        }
        core.add_clause(&clause);
        Some(())
    }
}
