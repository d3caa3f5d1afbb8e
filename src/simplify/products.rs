//! Multiplies out, so that equal polynomials are one term. Past the limits here, a product keeps its factors.

use super::linear::scaled_sum;
use crate::logic::{Op, Pool, SortId, TermId};
use crate::number::{Linear, MAX_PRODUCT_BITS, Rational, factors};

const MAX_MONOMIALS: usize = 128;
pub const MAX_DEGREE: usize = 32;

/// The product of simplified terms.
pub fn product(pool: &mut Pool, terms: &[TermId], sort: SortId) -> TermId {
    let mut so_far = Linear::from(Rational::ONE);
    for &term in terms {
        let next = scaled_sum(pool, &[term], &Rational::ONE);
        so_far = expand(pool, &so_far, &next, sort).unwrap_or_else(|| {
            let mut whole = [so_far.to_term(pool, sort), term];
            whole.sort_unstable();
            Linear::of(pool.term(Op::Multiply, &whole, sort))
        });
    }
    so_far.to_term(pool, sort)
}

fn expand(pool: &mut Pool, first: &Linear<TermId>, second: &Linear<TermId>, sort: SortId) -> Option<Linear<TermId>> {
    let bits = |form: &Linear<TermId>| form.terms.iter().map(|term| term.1.bits()).fold(form.constant.bits(), u64::max);
    if bits(first) + bits(second) > MAX_PRODUCT_BITS || first.terms.len() * second.terms.len() > MAX_MONOMIALS {
        return None;
    }
    let mut monomials = Vec::new();
    for (a, first_coefficient) in &first.terms {
        for (b, second_coefficient) in &second.terms {
            let mut all = [a, b].map(|part| factors(pool, *part).unwrap_or(std::slice::from_ref(part))).concat();
            if all.len() > MAX_DEGREE {
                return None;
            }
            all.sort_unstable();
            monomials.push((pool.term(Op::Multiply, &all, sort), first_coefficient * second_coefficient));
        }
    }
    // Both of the other parts have the product of the constants.
    let monomials = Linear::new(monomials, -(&first.constant * &second.constant));
    Some(monomials.plus(first, &second.constant).plus(second, &first.constant))
}
