//! Turns the values of the simplex into a model: keeps apart what must differ, and chooses δ.
//!
//! The simplex likes to give many variables one value. Each such accident would cost an atom and a decision, so it is
//! first asked for other values.

use super::atoms::Relation;
use super::{Amount, Arithmetic, Form, Side, Simplex, Var};
use crate::budget::Exhausted;
use crate::logic::TermId;
use crate::number::Rational;
use crate::smt::{Core, Lit};
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::hash_map::Entry;

impl Arithmetic {
    /// The integers must be whole.
    pub(super) fn complete_model(&mut self, core: &mut Core) -> Result<(), Exhausted> {
        self.spread_arguments(core)?;
        let is_disequation = |&place: &usize| {
            let atom = &self.atoms.all[place];
            atom.relation == Relation::Equal && atom.is_decided && core.truth(atom.literal) == Some(false)
        };
        let disequations = Vec::from_iter((0..self.atoms.all.len()).filter(is_disequation));
        self.mend_disequations(core, &disequations)?;
        self.mend_products(core)?;
        let Some(delta) = self.choose_delta(core, &disequations) else { return Ok(()) };
        if self.accepts_products(core, &delta)? {
            self.numbers
                .iter()
                .for_each(|(term, form)| core.publish(*term, self.simplex.value_of_form(form).at(&delta)));
        }
        Ok(())
    }

    /// Moves apart the numbers that are equal by accident and are arguments in the same place.
    fn spread_arguments(&mut self, core: &mut Core) -> Result<(), Exhausted> {
        let arguments = self.arguments.iter().filter_map(|&(place, term)| Some((place, *self.positions.get(&term)?)));
        let arguments = Vec::from_iter(arguments);
        let (mut first_with_value, mut collisions) = (FxHashMap::default(), Vec::new());
        for &(place, number) in &arguments {
            match first_with_value.entry((place, self.simplex.value_of_form(&self.numbers[number].1))) {
                Entry::Vacant(entry) => drop(entry.insert(number)),
                Entry::Occupied(first) => {
                    let pair = [*first.get(), number];
                    let [first, second]: [TermId; 2] = pair.map(|number| self.numbers[number].0);
                    collisions.extend((core.position(first) != core.position(second)).then_some(pair));
                }
            }
        }
        if collisions.is_empty() {
            return Ok(());
        }
        let mut vacancies = Vacancies::default();
        vacancies.taken.extend(first_with_value.into_keys().map(|(_, amount)| amount));
        for pair in collisions {
            let [first, second] = pair.map(|number| self.numbers[number].1.clone());
            if !self.move_away(core, &second, &first, &mut vacancies)? {
                self.move_away(core, &first, &second, &mut vacancies)?;
            }
        }
        Ok(())
    }

    /// Tries to give `form` a value of its own. Says whether it then differs from `other`.
    fn move_away(
        &mut self,
        core: &Core,
        form: &Form,
        other: &Form,
        vacancies: &mut Vacancies,
    ) -> Result<bool, Exhausted> {
        let shared = self.simplex.value_of_form(form);
        if shared != self.simplex.value_of_form(other) || form.terms.is_empty() {
            return Ok(shared != self.simplex.value_of_form(other));
        }
        let (var, factor, origin) = self.variable_for(form.clone());
        for side in [Side::Upper, Side::Lower] {
            let vacant = vacancies.next(&shared, side, &factor.abs());
            let mut limit = vacant.times(&factor.inverse());
            limit.real += &origin;
            let wish = (var, side.apply_sign(factor.is_negative()), limit);
            let differs = |simplex: &Simplex<Lit>| simplex.value_of_form(form) != simplex.value_of_form(other);
            if self.simplex.attempt(&[wish], Lit::TRUE, &core.budget, differs)? {
                vacancies.taken.insert(self.simplex.value_of_form(form));
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn mend_disequations(&mut self, core: &Core, disequations: &[usize]) -> Result<(), Exhausted> {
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
    fn choose_delta(&mut self, core: &mut Core, disequations: &[usize]) -> Option<Rational> {
        let (mut largest, mut is_split) = (self.simplex.largest_delta(), false);
        for &place in disequations {
            let atom = &self.atoms.all[place];
            let (var, literal, distance) = (atom.var, atom.literal, self.simplex.value(atom.var).minus(&atom.limit));
            if distance == Amount::default() {
                let [below, at] = [self.beyond(var, &atom.limit, Side::Lower), atom.limit.clone()];
                let [is_below, is_at_most] = [below, at].map(|limit| self.at_most(core, var, limit, true));
                core.add_clause(&[literal, is_below, !is_at_most]);
                is_split = true;
            } else if let Some(root) = distance.root() {
                largest = largest.min(root / Rational::from(2));
            }
        }
        (!is_split).then(|| largest.inverse().ceil().inverse())
    }
}

/// Finds values that no argument has.
#[derive(Default)]
struct Vacancies {
    taken: FxHashSet<Amount>,
    /// By start and step, how far the last search went.
    reached: FxHashMap<(Amount, Rational), Amount>,
}

impl Vacancies {
    fn next(&mut self, start: &Amount, side: Side, step: &Rational) -> Amount {
        let step = step * side.sign();
        let vacant = self.reached.entry((start.clone(), step.clone())).or_insert_with(|| start.clone());
        while vacant == start || self.taken.contains(vacant) {
            vacant.real += &step;
        }
        vacant.clone()
    }
}
