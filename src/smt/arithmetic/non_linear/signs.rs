//! Lemmas that say that the sign of `p·q` follows from those of `p` and `q`, for linear forms whose product is linear too.
//!
//! For `x·y` itself that gives its sign, and when it is zero. For `x·y - x·z` it gives monotonicity, and for
//! `(x - a)·(y - b)` the tangent plane at `(a, b)`.

use super::{Arithmetic, Form, Product, Side};
use crate::number::Rational;
use crate::smt::Core;

pub(super) const MAX_POINT_BITS: u64 = 64;
/// How many other products one is compared with.
const MAX_COMPARED: usize = 32;

/// `p`, `q` and `p·q`.
type Multiplication = [Form; 3];

impl Product {
    fn tangent(&self, a: &Rational, b: &Rational) -> Multiplication {
        let [x, y, result] = self.forms();
        let plane = result.plus(x, &-b).plus(y, &-a).shifted(&(a * b));
        [x.clone().shifted(&-a), y.clone().shifted(&-b), plane]
    }
}

impl Arithmetic {
    /// Adds the most general lemma that the values break, of those that name no value but 0, 1 and -1.
    pub(super) fn learn_about_order(&mut self, core: &mut Core, product: &Product) -> bool {
        let (zero, units) = (&Rational::ZERO, [Rational::ONE, Rational::MINUS_ONE]);
        let mut lemmas = vec![product.tangent(zero, zero)];
        lemmas.extend(units.iter().flat_map(|unit| [product.tangent(unit, zero), product.tangent(zero, unit)]));
        lemmas.extend(self.differences(product));
        lemmas.into_iter().any(|lemma| self.learn_signs(core, lemma)) || self.learn_sizes(core, product)
    }

    /// The same of those that name the bounds of the factors, or their values.
    pub(super) fn learn_about_point(&mut self, core: &mut Core, product: &Product) -> bool {
        let [near_x, near_y] = product.factors.each_ref().map(|factor| self.landmarks(factor));
        let mut places = Vec::from_iter((0..near_x.len()).flat_map(|a| (0..near_y.len()).map(move |b| (a, b))));
        places.sort_by_key(|&(a, b)| a.max(b));
        let mut lemmas = Vec::from_iter(places.into_iter().map(|(a, b)| product.tangent(&near_x[a], &near_y[b])));
        let has_landmark = lemmas.drain(..).any(|lemma| self.learn_signs(core, lemma));
        // Two factors that are a constant apart may be so in every model.
        for [common, difference, result] in self.differences(product) {
            let distance = -self.number(&difference);
            if distance.to_i64().is_some_and(|distance| distance.abs() <= 2) {
                lemmas.push([common.clone(), difference.shifted(&distance), result.plus(&common, &distance)]);
            }
        }
        let [a, b] = product.factors.each_ref().map(|factor| self.number(factor));
        let points = [[a.floor(), b.floor()], [a.ceil(), b.ceil()], [a, b]];
        let short = points.iter().filter(|[a, b]| a.bits().max(b.bits()) <= MAX_POINT_BITS);
        lemmas.extend(short.map(|[a, b]| product.tangent(a, b)));
        // Landmarks move with the lemmas, and can lead away for ever, so they never stand in for the others.
        lemmas.into_iter().any(|lemma| self.learn_signs(core, lemma)) || has_landmark
    }

    /// The product less each other that has a factor in common with it.
    fn differences(&self, product: &Product) -> Vec<Multiplication> {
        let ([x, y, result], mut differences) = (product.forms(), Vec::new());
        for (common, own) in [(x, y), (y, x)] {
            let siblings = self.products.siblings[common].iter().rev().filter(|sibling| sibling[1] != *result);
            let difference = |[factor, other]: &[Form; 2]| [common.clone(), own.minus(factor), result.minus(other)];
            differences.extend(siblings.take(MAX_COMPARED).map(difference));
        }
        differences
    }

    /// The values of a factor at which a tangent is likely to matter.
    fn landmarks(&self, factor: &Form) -> Vec<Rational> {
        let mut landmarks = Vec::new();
        if let [(unknown, _)] = factor.terms[..] {
            // The weakest bounds are the script's own, and the tightest may come from lemmas.
            let weakest = Side::BOTH.map(|side| self.simplex.weakest_bound(unknown, side));
            let limits = weakest.into_iter().chain(Side::BOTH.map(|side| self.simplex.bound(unknown, side))).flatten();
            landmarks.extend(limits.map(|bound| bound.limit.real.clone()).filter(|at| at.bits() <= MAX_POINT_BITS));
        }
        landmarks.push(Rational::ZERO);
        landmarks
    }

    /// If the signs of the values say that the last form is not the product of the others, adds clauses against that.
    fn learn_signs(&mut self, core: &mut Core, [p, q, product]: Multiplication) -> bool {
        let [sign_p, sign_q, sign] = [&p, &q, &product].map(|form| self.number(form).sign() as i8);
        let mut is = |form, sign: i8| self.is_beyond_zero(core, form, Side::Upper.apply_sign(sign > 0));
        let clauses = match sign_p * sign_q {
            right if right == sign => return false,
            right if sign == 0 => vec![[!is(&p, sign_p), !is(&q, sign_q), is(&product, right)]],
            // A factor that is 0 lies in two quadrants.
            _ => Vec::from_iter([1, -1].map(|side| [is(&p, side), is(&q, -side * sign), !is(&product, sign)])),
        };
        clauses.iter().for_each(|clause| core.add_clause(clause));
        true
    }

    /// Of two products, the one with the larger factors is the larger.
    fn learn_sizes(&mut self, core: &mut Core, product: &Product) -> bool {
        let own = self.without_signs(product);
        let others = self.products.all.iter().rev().take(MAX_COMPARED).map(|other| self.without_signs(other));
        let turned = others.flat_map(|[x, y, result]| [[y.clone(), x.clone(), result.clone()], [x, y, result]]);
        let mut pairs = turned.flat_map(|other| [(own.clone(), other.clone()), (other, own.clone())]);
        let broken = pairs.find_map(|(small, large)| {
            let [x, y, result] = [0, 1, 2].map(|part| self.number(&large[part]).cmp(&self.number(&small[part])));
            let is_strict = x.is_gt() && y.is_gt();
            (x.is_ge() && y.is_ge() && (result.is_lt() || (is_strict && result.is_eq())))
                .then_some((small, large, is_strict))
        });
        let Some((small, large, is_strict)) = broken else { return false };
        let mut clause = Vec::from_iter(small[..2].iter().map(|factor| self.is_beyond_zero(core, factor, Side::Lower)));
        for part in 0..3 {
            let side = Side::Upper.apply_sign(is_strict);
            let grows = self.is_beyond_zero(core, &large[part].minus(&small[part]), side).apply_sign(is_strict);
            clause.push(grows.apply_sign(part == 2));
        }
        core.add_clause(&clause);
        true
    }

    /// The product, with each factor negated whose value is negative.
    fn without_signs(&self, product: &Product) -> Multiplication {
        let sign = |factor| if self.number(factor).is_negative() { Rational::MINUS_ONE } else { Rational::ONE };
        let [x, y, result] = product.forms();
        let (first, second) = (sign(x), sign(y));
        [x.clone().scaled(&first), y.clone().scaled(&second), result.clone().scaled(&(first * second))]
    }
}
