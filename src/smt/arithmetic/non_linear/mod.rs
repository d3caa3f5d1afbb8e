//! Products and powers. The simplex takes each for an unknown, and learns a lemma wherever a candidate gets one wrong.
//!
//! The lemmas about [signs] and [equations] come first, since few of them can apply. There is no end to those about
//! particular values, so they wait until every other theory has accepted the candidate.

mod equations;
mod signs;

use super::{Amount, Arithmetic, Form, Operator, Side, Simplex, Var};
use crate::budget::Exhausted;
use crate::logic::{Op, SortId, TermId};
use crate::number::{NoValue, Rational};
use crate::smt::{Core, Lit};
use crate::theory::Gap;
use rustc_hash::FxHashMap;

/// How many candidates one search may reject by general lemmas: one for so many of its steps, within these limits.
const STEPS_FOR_A_ROUND: u64 = 128;
const ROUNDS: [u64; 2] = [16, 1_000];
/// How many lemmas about particular values it may learn.
const MAX_POINTS: u32 = 300;
/// A candidate that is in doubt anyway cannot become a model, and such lemmas seldom refute it.
const MAX_POINTS_IN_DOUBT: u32 = 12;
/// How long a search goes on after its first lemma about values.
const STEPS_AFTER_POINTS: u64 = 20_000;
/// A lemma slows every later check, so it counts for more steps than it takes.
const STEPS_OF_A_LEMMA: u64 = 10;
/// How many of the products before it are looked at again, when one has been mended.
const MAX_RECHECKED: usize = 64;

#[derive(Clone)]
struct Product {
    factors: [Form; 2],
    result: Form,
}

#[derive(Default)]
pub struct Products {
    all: Vec<Product>,
    /// By result, a place in `all`.
    places: FxHashMap<Var, usize>,
    /// By factor, the other factor and the result of each product that has it.
    siblings: FxHashMap<Form, Vec<[Form; 2]>>,
    /// Each with its base, its exponent and itself.
    powers: Vec<(TermId, [Form; 3])>,
    /// By product, how many candidates have had it wrong since it was last mended.
    failures: Vec<u32>,
    rounds: u64,
    max_rounds: u64,
    points: u32,
    /// The step at which this search learnt its first lemma about values.
    first_point: Option<u64>,
}

impl Products {
    pub fn add_product(&mut self, factors: [Form; 2], result: Var) {
        self.places.insert(result, self.all.len());
        let result = Form::of(result);
        for side in 0..2 {
            self.siblings.entry(factors[side].clone()).or_default().push([factors[1 - side].clone(), result.clone()]);
        }
        self.failures.push(0);
        self.all.push(Product { factors, result });
    }

    pub fn add_power(&mut self, term: TermId, forms: [Form; 3]) {
        self.powers.push((term, forms));
    }

    pub fn exist(&self) -> bool {
        !self.all.is_empty()
    }

    pub fn renew_allowance(&mut self, core: &Core) {
        self.failures.fill(0);
        self.max_rounds = (core.steps_left() / STEPS_FOR_A_ROUND).clamp(ROUNDS[0], ROUNDS[1]);
        (self.rounds, self.points, self.first_point) = (0, 0, None);
    }

    pub fn are_hopeless(&self, core: &Core, is_late: bool) -> bool {
        let has_lemmas = self.rounds > 0 || self.points > 0;
        (is_late && has_lemmas) || self.first_point.is_some_and(|first| core.steps() > first + STEPS_AFTER_POINTS)
    }
}

impl Product {
    fn forms(&self) -> [&Form; 3] {
        [&self.factors[0], &self.factors[1], &self.result]
    }

    /// Whether it is right for every δ.
    fn is_right(&self, simplex: &Simplex<Lit>) -> bool {
        let [x, y, result] = self.forms().map(|form| simplex.value_of_form(form));
        let is_product = |x: &Amount, y: &Amount| x.delta.is_zero() && y.times(&x.real) == result;
        is_product(&x, &y) || is_product(&y, &x)
    }
}

impl Arithmetic {
    /// Looks for values with which more products are right, by changing a result, or one factor if it `may_move_factors`.
    pub(super) fn mend_products(&mut self, core: &Core, may_move_factors: bool) -> Result<(), Exhausted> {
        let mut delta = None;
        for place in 0..self.products.all.len() {
            if self.products.all[place].is_right(&self.simplex) {
                continue;
            }
            self.products.failures[place] += 1;
            if !may_move_factors && !self.products.failures[place].is_power_of_two() {
                continue;
            }
            let delta = delta.get_or_insert_with(|| self.simplex.largest_delta());
            let forms = self.products.all[place].forms().map(Form::clone);
            let [x, y, result] = forms.each_ref().map(|form| self.simplex.value_of_form(form).at(delta));
            if x.bits().max(y.bits()) > signs::MAX_POINT_BITS {
                continue;
            }
            let mut points = vec![[x.clone(), y.clone(), &x * &y]];
            for (side, kept) in [&x, &y].into_iter().enumerate().filter(|kept| may_move_factors && !kept.1.is_zero()) {
                let exact = &result / kept;
                let is_integer = forms[1 - side].unknowns().all(|unknown| self.simplex.is_integer(unknown));
                let rounds = is_integer && !exact.is_integer();
                for other in if rounds { vec![exact.ceil(), exact.floor()] } else { vec![exact] } {
                    let mut point = [kept.clone(), kept.clone(), kept * &other];
                    point[1 - side] = other;
                    points.push(point);
                }
            }
            let recent = place.saturating_sub(MAX_RECHECKED)..=place;
            let wrong =
                |all: &[Product], simplex: &_| all[recent.clone()].iter().filter(|p| !p.is_right(simplex)).count();
            let before = wrong(&self.products.all, &self.simplex);
            for point in points {
                let mut wishes = Vec::new();
                for (form, value) in forms.iter().zip(point).filter(|(form, _)| !form.terms.is_empty()) {
                    let (var, _, value) = self.variable_for(form.clone().shifted(&-value));
                    wishes.extend(Side::BOTH.map(|side| (var, side, value.clone().into())));
                }
                let is_better = |simplex: &_| wrong(&self.products.all, simplex) < before;
                if self.simplex.attempt(&wishes, Lit::TRUE, &core.budget, is_better)? {
                    self.products.failures[place] = 0;
                    break;
                }
            }
        }
        Ok(())
    }

    fn wrong_products(&self) -> Vec<Product> {
        let is_wrong = |product: &&Product| {
            let [x, y, result] = product.forms().map(|form| self.number(form));
            x.checked_product(&y) != Ok(result)
        };
        self.products.all.iter().filter(is_wrong).cloned().collect()
    }

    /// Adds general lemmas that the candidate breaks. Says whether there were any.
    pub(super) fn learn_general_lemmas(&mut self, core: &mut Core) -> Result<bool, Exhausted> {
        let wrong = self.wrong_products();
        if wrong.is_empty() || self.products.rounds >= self.products.max_rounds || core.must_give_up() {
            return Ok(false);
        }
        let mut count = self.learn_from_equations(core)?;
        if count == 0 {
            for product in &wrong {
                core.budget.tick()?;
                count += u32::from(self.learn_about_order(core, product));
            }
        }
        self.products.rounds += u64::from(count > 0);
        Ok(reject_if_learnt(core, count))
    }

    /// Adds a lemma for each product and power that is wrong. If it can add none, it accepts them with a doubt.
    pub(super) fn learn_about_values(&mut self, core: &mut Core) -> Result<(), Exhausted> {
        let allowance = if core.is_in_doubt() { MAX_POINTS_IN_DOUBT } else { MAX_POINTS };
        let may_learn = self.products.points < allowance && !core.must_give_up();
        let (mut count, mut wrong) = (0, None);
        for product in self.wrong_products() {
            core.budget.tick()?;
            wrong = Some("*");
            count += u32::from(may_learn && self.learn_about_point(core, &product));
        }
        for place in 0..self.products.powers.len() {
            core.budget.tick()?;
            let (term, forms) = self.products.powers[place].clone();
            let [base, exponent, result] = forms.each_ref().map(|form| self.number(form));
            let arguments = [base, exponent];
            let right = self.power(core, &arguments, core.pool.sort_of(term));
            if right.as_ref().is_some_and(|right| self.number(right) == result) {
                continue;
            }
            wrong = Some(Operator::Power.name());
            if let Some(right) = right.filter(|_| may_learn) {
                let distances = [0, 1].map(|position| forms[position].clone().shifted(&-&arguments[position]));
                let unless = distances.iter().flat_map(|distance| Side::BOTH.map(|side| (distance, side)));
                let unless = Vec::from_iter(unless.map(|(distance, side)| self.is_beyond_zero(core, distance, side)));
                self.require_zero(core, &unless, forms[2].minus(&right));
                count += 1;
            }
        }
        self.products.points += count;
        if reject_if_learnt(core, count) {
            self.products.first_point.get_or_insert(core.steps());
            self.mend_products(core, !core.is_in_doubt())?;
        } else if let Some(operator) = wrong {
            core.doubt(Gap::NonLinear(operator));
        }
        Ok(())
    }

    /// What a power of numbers equals, if that can be said.
    fn power(&mut self, core: &mut Core, arguments: &[Rational; 2], sort: SortId) -> Option<Form> {
        match Operator::Power.evaluate(arguments, sort) {
            Ok(value) => Some(value.into()),
            Err(NoValue::ByZero(operator, dividend)) => {
                let arguments = [dividend, Rational::ZERO].map(|value| value.to_term(&mut core.pool, sort));
                let quotient = core.pool.term(Op::Arithmetic(operator), &arguments, sort);
                Some(self.form(core, quotient))
            }
            Err(NoValue::Unknown | NoValue::TooLarge) => None,
        }
    }
}

fn reject_if_learnt(core: &mut Core, lemmas: u32) -> bool {
    core.spend(STEPS_OF_A_LEMMA * u64::from(lemmas));
    if lemmas > 0 {
        core.reject_candidate();
    }
    lemmas > 0
}
