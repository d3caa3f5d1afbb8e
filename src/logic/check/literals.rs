//! Literals. All spellings of one value give one term.

use super::Environment;
use super::call::Call;
use crate::fault::{Cause, Checked};
use crate::logic::{SortId, TermId};
use crate::number::Rational;
use crate::syntax::{Kind, Sexp, number_kind};
use num_bigint::{BigInt, BigUint};

const MAX_DIGITS: usize = 100_000;

pub fn natural(digits: &str, radix: u32, at: Sexp) -> Checked<BigUint> {
    if digits.len() > MAX_DIGITS {
        return Err(at.fault(Cause::Limit("100,000 digits in a numeral")));
    }
    let small = u64::from_str_radix(digits, radix).ok().map(BigUint::from);
    small.or_else(|| BigUint::parse_bytes(digits.as_bytes(), radix)).ok_or_else(|| at.instead_of("a numeral"))
}

impl Environment {
    pub(super) fn literal(&mut self, kind: Kind, text: &str, at: Sexp) -> Checked<TermId> {
        match kind {
            Kind::Numeral => Ok(self.pool.numeral(natural(text, 10, at)?.into())),
            Kind::Decimal => self.decimal(text, at),
            Kind::Hexadecimal | Kind::Binary => {
                let (digits, bits) = (&text[2..], if kind == Kind::Binary { 1 } else { 4 });
                self.bit_vector_literal(natural(digits, 1 << bits, at)?, digits.len() as u64 * bits, at)
            }
            Kind::String => self.string_literal(text, at),
            _ => Err(at.instead_of("a term")),
        }
    }

    /// Z3's `-1` and `-1.5`, which SMT-LIB reads as symbols.
    pub(super) fn negative_literal(&mut self, call: &Call) -> Checked<Option<TermId>> {
        let digits = call.name.strip_prefix('-').filter(|_| call.head.kind() == Kind::Symbol).unwrap_or_default();
        let Some(kind @ (Kind::Numeral | Kind::Decimal)) = number_kind(digits) else { return Ok(None) };
        call.takes(0)?;
        let magnitude = self.literal(kind, digits, call.head)?;
        Ok(Some(self.negate(magnitude)))
    }

    fn decimal(&mut self, text: &str, at: Sexp) -> Checked<TermId> {
        let (whole, places) = text.split_once('.').expect("a decimal has a point");
        let digits = natural(&[whole, places].concat(), 10, at)?;
        let value = Rational::new(digits.into(), BigInt::from(10).pow(places.len() as u32));
        Ok(value.to_term(&mut self.pool, SortId::REAL))
    }
}
