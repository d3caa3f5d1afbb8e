//! Products and powers. The simplex takes each for an unknown, and learns a lemma wherever a candidate gets one wrong.
//!
//! Every lemma about a product says that the sign of `p·q` follows from those of `p` and `q`, for linear forms whose
//! product is linear too. For `x·y` itself that gives its sign, and when it is zero. For `x·y - x·z` it gives
//! monotonicity, and for `(x - a)·(y - b)` the tangent plane at `(a, b)`.

use super::{Amount, Arithmetic, Form, Operator, Side, Simplex, Var};
use crate::budget::Exhausted;
use crate::logic::{Op, SortId, TermId};
use crate::number::{NoValue, Rational};
use crate::smt::{Core, Lit};
use crate::theory::Gap;
use rustc_hash::FxHashMap;

/// What one search may spend. A lemma about signs, bounds or order costs 1.
const ALLOWANCE: u32 = 2_000;
/// There is no end to the lemmas about particular values.
const COST_OF_A_POINT: u32 = 16;
const MAX_POINT_BITS: u64 = 64;
/// How many of the products with a common factor are compared with one.
const MAX_SIBLINGS: usize = 32;
/// How many of the products before it are looked at again, when one has been mended.
const MAX_RECHECKED: usize = 64;

struct Product {
    factors: [Form; 2],
    result: Form,
}

#[derive(Default)]
pub struct Products {
    all: Vec<Product>,
    /// By factor, the other factor and the result of each product that has it.
    siblings: FxHashMap<Form, Vec<[Form; 2]>>,
    /// Each with its base, its exponent and itself.
    powers: Vec<(TermId, [Form; 3])>,
    spent: u32,
}

impl Products {
    pub fn add_product(&mut self, factors: [Form; 2], result: Var) {
        let result = Form::of(result);
        for side in 0..2 {
            self.siblings.entry(factors[side].clone()).or_default().push([factors[1 - side].clone(), result.clone()]);
        }
        self.all.push(Product { factors, result });
    }

    pub fn add_power(&mut self, term: TermId, forms: [Form; 3]) {
        self.powers.push((term, forms));
    }

    pub fn renew_allowance(&mut self) {
        self.spent = 0;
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
    /// Looks for values with which more products are right, by changing a result or one factor.
    pub(super) fn mend_products(&mut self, core: &Core) -> Result<(), Exhausted> {
        let mut delta = None;
        for place in 0..self.products.all.len() {
            if self.products.all[place].is_right(&self.simplex) {
                continue;
            }
            let delta = delta.get_or_insert_with(|| self.simplex.largest_delta());
            let forms = self.products.all[place].forms().map(Form::clone);
            let [x, y, result] = forms.each_ref().map(|form| self.simplex.value_of_form(form).at(delta));
            let mut points = Vec::from_iter(x.checked_product(&y).map(|product| [x.clone(), y.clone(), product]));
            points.extend((!x.is_zero()).then(|| [x.clone(), &result / &x, result.clone()]));
            points.extend((!y.is_zero()).then(|| [&result / &y, y.clone(), result.clone()]));
            let recent = place.saturating_sub(MAX_RECHECKED);
            let wrong =
                |all: &[Product], simplex: &_| all[recent..=place].iter().filter(|p| !p.is_right(simplex)).count();
            let before = wrong(&self.products.all, &self.simplex);
            for point in points {
                let mut wishes = Vec::new();
                for (form, value) in forms.iter().zip(point).filter(|(form, _)| !form.terms.is_empty()) {
                    let (var, _, value) = self.variable_for(form.clone().shifted(&-value));
                    wishes.extend(Side::BOTH.map(|side| (var, side, value.clone().into())));
                }
                let is_better = |simplex: &_| wrong(&self.products.all, simplex) < before;
                if self.simplex.attempt(&wishes, Lit::TRUE, &core.budget, is_better)? {
                    break;
                }
            }
        }
        Ok(())
    }

    /// Adds a lemma for each product and power that is wrong. If it can add none, it accepts them with a doubt.
    pub(super) fn accepts_products(&mut self, core: &mut Core, delta: &Rational) -> Result<bool, Exhausted> {
        let (spent, mut wrong) = (self.products.spent, None);
        let may_learn = spent < ALLOWANCE && !core.must_give_up();
        for place in 0..self.products.all.len() {
            core.budget.tick()?;
            let forms = self.products.all[place].forms();
            let [x, y, result] = forms.map(|form| self.simplex.value_of_form(form).at(delta));
            if x.checked_product(&y) != Ok(result) {
                wrong = Some("*");
                if may_learn {
                    self.products.spent += self.learn_about_product(core, forms.map(Form::clone), [x, y], delta);
                }
            }
        }
        for place in 0..self.products.powers.len() {
            let (term, forms) = self.products.powers[place].clone();
            let [base, exponent, result] = forms.each_ref().map(|form| self.simplex.value_of_form(form).at(delta));
            let arguments = [base, exponent];
            let right = self.power(core, &arguments, core.pool.sort_of(term));
            if right.as_ref().is_some_and(|right| self.simplex.value_of_form(right).at(delta) == result) {
                continue;
            }
            wrong = Some(Operator::Power.name());
            if let Some(right) = right.filter(|_| may_learn) {
                let distances = [0, 1].map(|position| forms[position].clone().shifted(&-&arguments[position]));
                let unless = distances.iter().flat_map(|distance| Side::BOTH.map(|side| (distance, side)));
                let unless = Vec::from_iter(unless.map(|(distance, side)| self.is_beyond_zero(core, distance, side)));
                self.require_zero(core, &unless, forms[2].minus(&right));
                self.products.spent += COST_OF_A_POINT;
            }
        }
        let has_learnt = self.products.spent > spent || !core.is_propagated();
        match wrong {
            _ if has_learnt => core.reject_candidate(),
            Some(operator) => core.doubt(Gap::NonLinear(operator)),
            None => {}
        }
        Ok(!has_learnt)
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

    /// Adds the most general lemma that the values break, and returns its cost.
    fn learn_about_product(
        &mut self,
        core: &mut Core,
        forms: [Form; 3],
        values: [Rational; 2],
        delta: &Rational,
    ) -> u32 {
        let [x, y, result] = &forms;
        let tangent = |[a, b]: [&Rational; 2]| {
            let plane = result.plus(x, &-b).plus(y, &-a).shifted(&(a * b));
            [x.clone().shifted(&-a), y.clone().shifted(&-b), plane]
        };
        let mut general = vec![forms.clone()];
        let [near_x, near_y] = [x, y].map(|factor| self.landmarks(factor));
        general.extend(near_x.iter().flat_map(|a| near_y.iter().map(move |b| tangent([a, b]))));
        for (common, other) in [(x, y), (y, x)] {
            let siblings = self.products.siblings[common].iter().rev().take(MAX_SIBLINGS);
            general
                .extend(siblings.map(|[factor, product]| [common.clone(), other.minus(factor), result.minus(product)]));
        }
        if general.into_iter().any(|lemma| self.learn_signs(core, lemma, delta)) {
            return 1;
        }
        let [a, b] = &values;
        let points = [[&a.floor(), &b.floor()], [&a.ceil(), &b.ceil()], [a, b]];
        let mut short = points.into_iter().filter(|[a, b]| a.bits().max(b.bits()) <= MAX_POINT_BITS);
        if short.any(|point| self.learn_signs(core, tangent(point), delta)) { COST_OF_A_POINT } else { 0 }
    }

    /// The values of a factor at which a tangent is likely to matter.
    fn landmarks(&self, factor: &Form) -> Vec<Rational> {
        let mut landmarks = vec![Rational::ZERO, Rational::ONE, Rational::MINUS_ONE];
        if let [(unknown, _)] = factor.terms[..] {
            let limits = Side::BOTH.into_iter().filter_map(|side| self.simplex.bound(unknown, side));
            landmarks.extend(limits.map(|bound| bound.limit.real.clone()).filter(|at| at.bits() <= MAX_POINT_BITS));
        }
        landmarks
    }

    /// `product` is `p·q` in every model. If their signs now say otherwise, adds a clause against those signs.
    fn learn_signs(&mut self, core: &mut Core, [p, q, product]: [Form; 3], delta: &Rational) -> bool {
        let [sign_p, sign_q, sign] =
            [&p, &q, &product].map(|form| self.simplex.value_of_form(form).at(delta).sign() as i8);
        let side = |sign: i8| Side::Upper.apply_sign(sign > 0);
        let clause = match sign_p * sign_q {
            right if right == sign => return false,
            0 => {
                let zero = if sign_p == 0 { &p } else { &q };
                let [below, above] = Side::BOTH.map(|side| self.is_beyond_zero(core, zero, side));
                [below, above, !self.is_beyond_zero(core, &product, side(sign))]
            }
            right if sign == 0 => {
                let [p, q] =
                    [(&p, sign_p), (&q, sign_q)].map(|(form, sign)| self.is_beyond_zero(core, form, side(sign)));
                [!p, !q, self.is_beyond_zero(core, &product, side(right))]
            }
            _ => {
                let [p, q] =
                    [(&p, sign_p), (&q, sign_q)].map(|(form, sign)| self.is_beyond_zero(core, form, side(-sign)));
                [p, q, !self.is_beyond_zero(core, &product, side(sign))]
            }
        };
        core.add_clause(&clause);
        true
    }
}
