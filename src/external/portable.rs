//! Spells the operators that some solver lacks, or reads in another way, in those that all of them share.

use crate::logic::{Arithmetic, BitOp, Op, Pool, SortId, TermId};
use num_traits::ToPrimitive;

/// A higher power is not multiplied out.
const MAX_FACTORS: usize = 64;

/// The meaning of `term`'s operator, as a term over its arguments `a` and `b`. `None` if its own name will do.
pub fn definition(pool: &Pool, term: TermId) -> Option<String> {
    match pool.op(term) {
        Op::Arithmetic(Arithmetic::Rem) => Some("(ite (< b 0) (- (mod a b)) (mod a b))".into()),
        Op::Arithmetic(Arithmetic::Power) => power(pool, term),
        Op::Bits(operator) => bit_operation(operator, pool.width_of(pool.arguments(term)[0])),
        _ => None,
    }
}

fn power(pool: &Pool, term: TermId) -> Option<String> {
    let exponent = crate::number::Rational::of_term(pool, pool.arguments(term)[1]).and_then(|value| value.to_i64());
    match exponent.and_then(|count| count.to_usize()) {
        Some(count @ 1..=MAX_FACTORS) => Some(format!("(* 1{})", " a".repeat(count))),
        // Z3 makes a fraction of a negative exponent, and leaves 0 to the power 0 open.
        _ if pool.sort_of(term) == SortId::INT => {
            Some("(let ((p (to_int (^ a (abs b))))) (ite (= b 0) 1 (ite (< b 0) (div 1 p) p)))".into())
        }
        _ => None,
    }
}

fn bit_operation(operator: BitOp, width: u32) -> Option<String> {
    let zero = format!("(_ bv0 {width})");
    // An operation overflows if it gives another result on words that are wide enough for any.
    let overflows = |name: &str, extend: &str, extra: u32| {
        let wide = format!("(_ {extend}_extend {extra})");
        format!("(distinct ({name} ({wide} a) ({wide} b)) ({wide} ({name} a b)))")
    };
    Some(match operator {
        BitOp::AddOverflows => overflows("bvadd", "zero", 1),
        BitOp::SubtractOverflows => "(bvult a b)".into(),
        BitOp::MultiplyOverflows => overflows("bvmul", "zero", width),
        BitOp::SignedAddOverflows => overflows("bvadd", "sign", 1),
        BitOp::SignedSubtractOverflows => overflows("bvsub", "sign", 1),
        BitOp::SignedMultiplyOverflows => overflows("bvmul", "sign", width),
        BitOp::NegateOverflows => format!("(bvslt (bvand a (bvneg a)) {zero})"),
        BitOp::SignedDivideOverflows => format!("(and (bvslt (bvand a (bvneg a)) {zero}) (= (bvnot b) {zero}))"),
        BitOp::AnyBit => format!("(ite (= a {zero}) #b0 #b1)"),
        BitOp::AllBits => format!("(ite (= (bvnot a) {zero}) #b1 #b0)"),
        BitOp::ToInteger => format!("(ite (bvslt a {zero}) (- (bv2nat (bvneg a))) (bv2nat a))"),
        _ => return None,
    })
}

/// Whether cvc5 takes `term` for a value, which is all that it allows in a constant array.
pub fn is_value(pool: &Pool, term: TermId) -> bool {
    pool.subterms([term]).into_iter().all(|part| {
        matches!(pool.op(part), Op::True | Op::False | Op::Numeral(_) | Op::Word(_) | Op::ConstArray)
            || pool.constructor_of(part).is_some()
    })
}
