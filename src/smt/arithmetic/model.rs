//! Turns the values of the simplex into a model that the congruence closure can share.
//!
//! The simplex likes to give many variables one value. Each such accident would cost an atom and a decision, so it is
//! first asked for other values.

use super::{Amount, Arithmetic, Form, Side, Simplex};
use crate::budget::Exhausted;
use crate::logic::{SortId, TermId};
use crate::number::Rational;
use crate::smt::{Core, Lit};
use crate::theory::Gap;
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::hash_map::Entry;

impl Arithmetic {
    /// Tells the simplex of equalities that only the congruence closure knows. Says whether the values obey them all.
    pub(super) fn obeys_congruence(&self, core: &mut Core) -> bool {
        let value = |place: usize| self.simplex.value_of_form(&self.numbers[place].1);
        for (place, &(term, _)) in self.numbers.iter().enumerate() {
            if let Some(neighbour) = core.merged_with(term).filter(|other| value(self.positions[other]) != value(place))
            {
                core.conclusion(term, neighbour);
            }
        }
        core.is_propagated()
    }

    /// The integers must be whole.
    pub(super) fn complete_model(&mut self, core: &mut Core) -> Result<(), Exhausted> {
        // A lemma would undo the work of the steps below, so the products are looked at before those as well as after.
        if self.products.exist() {
            self.mend_products(core, false)?;
            self.delta = self.simplex.largest_delta();
            if self.learn_general_lemmas(core)? {
                return Ok(());
            }
        }
        self.spread_arguments(core)?;
        let disequations = self.disequations(core);
        self.mend_disequations(core, &disequations)?;
        self.mend_products(core, false)?;
        let Some(delta) = self.choose_delta(core, &disequations) else { return Ok(()) };
        self.delta = delta;
        if !self.learn_general_lemmas(core)? {
            self.numbers.iter().for_each(|(term, form)| core.publish(*term, self.number(form)));
        }
        Ok(())
    }

    /// Accepts the candidate as it is, with a doubt, and gives the terms numbers of their sorts.
    pub(super) fn publish_guess(&mut self, core: &mut Core, gap: Gap) {
        core.doubt(gap);
        self.delta = self.simplex.largest_delta();
        for (term, form) in &self.numbers {
            let number = self.number(form);
            core.publish(*term, if core.pool.sort_of(*term) == SortId::INT { number.floor() } else { number });
        }
    }

    /// The value in the candidate, once δ has been chosen.
    pub(super) fn number(&self, form: &Form) -> Rational {
        self.simplex.value_of_form(form).at(&self.delta)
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
