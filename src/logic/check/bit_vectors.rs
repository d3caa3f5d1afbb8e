//! The operators of bit vectors, all uninterpreted.

use super::Environment;
use super::call::Call;
use super::literals::natural;
use crate::fault::{Checked, Fault};
use crate::logic::{Sort, SortId, TermId};
use crate::syntax::{Kind, Sexp, number_kind};

/// The rank of an operator whose arguments all have one width.
#[derive(Clone, Copy)]
enum Shape {
    Unary,
    Binary,
    LeftAssociative,
    /// A predicate of this many arguments.
    Test(usize),
    /// The named comparison, with its arguments swapped.
    Converse(&'static str),
    /// A one-bit result from this many arguments.
    Bit(usize),
    ToInt,
}

const OPERATORS: [(&[&str], Shape); 12] = [
    (&["bvnot", "bvneg"], Shape::Unary),
    (&["bvand", "bvor", "bvxor", "bvxnor", "bvadd", "bvsub", "bvmul"], Shape::LeftAssociative),
    (
        &["bvnand", "bvnor", "bvudiv", "bvurem", "bvsdiv", "bvsrem", "bvsmod", "bvshl", "bvlshr", "bvashr"],
        Shape::Binary,
    ),
    (&["bvult", "bvule", "bvslt", "bvsle"], Shape::Test(2)),
    (&["bvuaddo", "bvsaddo", "bvumulo", "bvsmulo", "bvusubo", "bvssubo", "bvsdivo"], Shape::Test(2)),
    (&["bvnego"], Shape::Test(1)),
    (&["bvugt"], Shape::Converse("bvult")),
    (&["bvuge"], Shape::Converse("bvule")),
    (&["bvsgt"], Shape::Converse("bvslt")),
    (&["bvsge"], Shape::Converse("bvsle")),
    (&["bvcomp"], Shape::Bit(2)),
    (&["bvredor", "bvredand"], Shape::Bit(1)),
];

fn operator(name: &str) -> Option<(&'static str, Shape)> {
    match name {
        "bv2nat" | "bv2int" | "ubv_to_int" => Some(("bv2nat", Shape::ToInt)),
        "sbv_to_int" => Some(("sbv_to_int", Shape::ToInt)),
        _ => OPERATORS.iter().find_map(|&(names, shape)| Some((*names.iter().find(|known| **known == name)?, shape))),
    }
}

fn bad_width(at: Sexp) -> Fault {
    at.instead_of("a bit vector whose width is from 1 to 2^32 - 1")
}

impl Environment {
    pub(super) fn bit_vector_sort(&mut self, width: u64, at: Sexp) -> Checked<SortId> {
        let width = u32::try_from(width).ok().filter(|&width| width > 0).ok_or_else(|| bad_width(at))?;
        Ok(self.pool.add_sort(Sort::BitVec(width)))
    }

    fn width(&self, call: &Call, index: usize) -> Checked<u64> {
        match *self.pool.sort(self.pool.sort_of(call.arguments[index])) {
            Sort::BitVec(width) => Ok(width.into()),
            _ => Err(self.argument_fault(call, index, "a bit vector")),
        }
    }

    pub(super) fn apply_bit_vector(&mut self, call: &mut Call) -> Checked<Option<TermId>> {
        if call.name == "concat" {
            return self.concatenate(call).map(Some);
        }
        let Some((name, shape)) = operator(call.name) else { return Ok(None) };
        match shape {
            Shape::Unary | Shape::ToInt => call.takes(1)?,
            Shape::Binary | Shape::Converse(_) => call.takes(2)?,
            Shape::Test(arity) | Shape::Bit(arity) => call.takes(arity)?,
            Shape::LeftAssociative => call.takes_at_least(1)?,
        }
        self.width(call, 0)?;
        let sort = self.pool.sort_of(call.arguments[0]);
        self.expect_each(call, 1, sort)?;
        let arguments = &call.arguments;
        Ok(Some(match shape {
            Shape::Unary | Shape::Binary => self.opaque(name, arguments, sort),
            Shape::LeftAssociative => self.fold_opaque(name, arguments, sort),
            Shape::Test(_) => self.opaque(name, arguments, SortId::BOOL),
            Shape::Converse(name) => self.opaque(name, &[arguments[1], arguments[0]], SortId::BOOL),
            Shape::ToInt => self.opaque(name, arguments, SortId::INT),
            Shape::Bit(_) => {
                let bit = self.pool.add_sort(Sort::BitVec(1));
                self.opaque(name, arguments, bit)
            }
        }))
    }

    fn concatenate(&mut self, call: &Call) -> Checked<TermId> {
        call.takes_at_least(1)?;
        let (mut joined, mut width) = (call.arguments[0], self.width(call, 0)?);
        for index in 1..call.arguments.len() {
            width += self.width(call, index)?;
            let sort = self.bit_vector_sort(width, call.head)?;
            joined = self.opaque("concat", &[joined, call.arguments[index]], sort);
        }
        Ok(joined)
    }

    pub(super) fn apply_indexed_bit_vector(&mut self, call: &mut Call) -> Checked<Option<TermId>> {
        if let Some(digits) = call.name.strip_prefix("bv").filter(|digits| number_kind(digits) == Some(Kind::Numeral)) {
            let [width] = call.expect_indices()?;
            call.takes(0)?;
            let value = natural(digits, 10, call.head)?;
            return self.bit_vector_literal(value, width.expect_count()?.into(), width).map(Some);
        }
        let only_index = |call: &Call| call.expect_indices().and_then(|[index]| index.expect_count()).map(u64::from);
        let (name, width) = match call.name {
            "extract" => {
                let [high, low] = call.expect_indices()?;
                let (high, low) = (u64::from(high.expect_count()?), u64::from(low.expect_count()?));
                call.takes(1)?;
                if low > high || high >= self.width(call, 0)? {
                    return Err(call.needs("indices i and j with width > i >= j"));
                }
                (format!("(_ extract {high} {low})"), high - low + 1)
            }
            "int2bv" | "int_to_bv" | "nat2bv" => {
                let width = only_index(call)?;
                self.expect_arguments(call, &[SortId::INT])?;
                (format!("(_ int2bv {width})"), width)
            }
            name @ ("zero_extend" | "sign_extend" | "repeat" | "rotate_left" | "rotate_right") => {
                let index = only_index(call)?;
                call.takes(1)?;
                let width = match (name, self.width(call, 0)?) {
                    ("zero_extend" | "sign_extend", width) => width + index,
                    ("repeat", width) => width * index,
                    (_, width) => width,
                };
                (format!("(_ {name} {index})"), width)
            }
            _ => return Ok(None),
        };
        let sort = self.bit_vector_sort(width, call.head)?;
        Ok(Some(self.opaque(name, &call.arguments, sort)))
    }
}
