//! Reads the values that another solver gives.

use crate::oracle::Value;
use crate::syntax::Sexp;
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, Zero};

pub fn truth(value: Sexp) -> Option<Value> {
    ["false", "true"].contains(&value.text()).then(|| Value::Truth(value.text() == "true"))
}

pub fn integer(value: Sexp) -> Option<Value> {
    fraction(value).filter(|(_, denominator)| denominator.is_one()).map(|(whole, _)| Value::Integer(whole))
}

/// An algebraic number has none.
pub fn real(value: Sexp) -> Option<Value> {
    fraction(value).map(|(numerator, denominator)| Value::Ratio(numerator, denominator))
}

pub fn word(value: Sexp) -> Option<Value> {
    let (digits, radix) = match value.after("_") {
        Some(parts) => (parts.get(0)?.text().strip_prefix("bv")?, 10),
        None => value.text().strip_prefix("#b").zip(Some(2)).or(value.text().strip_prefix("#x").zip(Some(16)))?,
    };
    BigInt::parse_bytes(digits.as_bytes(), radix).map(Value::Integer)
}

/// In lowest terms. Solvers put the sign outside the quotient, or inside.
fn fraction(value: Sexp) -> Option<(BigInt, BigInt)> {
    let signed = |value: Sexp, unsigned: &dyn Fn(Sexp) -> Option<(BigInt, BigInt)>| match value.after("-") {
        Some(magnitude) => unsigned(magnitude.exactly::<1>()?[0]).map(|(above, below)| (-above, below)),
        None => unsigned(value),
    };
    let (numerator, denominator) = signed(value, &|magnitude| {
        let Some(parts) = magnitude.after("/") else { return decimal(magnitude) };
        let [above, below] = parts.exactly::<2>()?;
        let (above, below) = (signed(above, &decimal)?, signed(below, &decimal)?);
        Some((above.0 * below.1, above.1 * below.0))
    })?;
    let divisor = numerator.gcd(&denominator) * denominator.signum();
    (!divisor.is_zero()).then(|| (numerator / &divisor, denominator / &divisor))
}

fn decimal(value: Sexp) -> Option<(BigInt, BigInt)> {
    let (whole, places) = value.text().split_once('.').unwrap_or((value.text(), ""));
    Some((format!("{whole}{places}").parse().ok()?, BigInt::from(10).pow(places.len().try_into().ok()?)))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::syntax::Reader;

    fn read(text: &str, value: fn(Sexp) -> Option<Value>) -> Option<Value> {
        value(Reader::new(format!("{text}\n").as_bytes()).read().unwrap().unwrap().unwrap())
    }

    #[test]
    fn every_spelling_of_a_number_has_one_value() {
        for text in ["(- 1.5)", "(- (/ 3.0 2.0))", "(/ (- 6) 4)"] {
            assert_eq!(read(text, real), Some(Value::Ratio((-3).into(), 2.into())), "{text}");
        }
        for text in ["#b1010", "#x0a", "(_ bv10 8)"] {
            assert_eq!(read(text, word), Some(Value::Integer(10.into())), "{text}");
        }
        assert_eq!(read("(- 7)", integer), Some(Value::Integer((-7).into())));
        assert_eq!(["(/ 1 0)", "(root-obj (+ (^ x 2) (- 2)) 1)"].map(|text| read(text, real)), [None, None]);
    }
}
