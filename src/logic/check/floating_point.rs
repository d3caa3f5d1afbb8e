//! Floating-point numbers and rounding modes, which are sort-checked and uninterpreted.

use super::Environment;
use super::call::Call;
use super::opaque::Arguments::{Chainable, Exactly};
use super::opaque::Rank;
use super::opaque::Slot::{Bool, Float, Mode, Real};
use crate::fault::Checked;
use crate::logic::{OpaqueSort, Sort, SortId, TermId};
use crate::syntax::Sexp;

const RANKS: &[Rank] = &[
    (&["RNE", "RNA", "RTP", "RTN", "RTZ"], Exactly(&[]), Mode),
    (&["fp.abs", "fp.neg"], Exactly(&[Float]), Float),
    (&["fp.rem", "fp.min", "fp.max"], Exactly(&[Float, Float]), Float),
    (&["fp.sqrt", "fp.roundToIntegral"], Exactly(&[Mode, Float]), Float),
    (&["fp.add", "fp.sub", "fp.mul", "fp.div"], Exactly(&[Mode, Float, Float]), Float),
    (&["fp.fma"], Exactly(&[Mode, Float, Float, Float]), Float),
    (&["fp.leq", "fp.lt", "fp.geq", "fp.gt", "fp.eq"], Chainable(Float), Bool),
    (&["fp.isNormal", "fp.isSubnormal", "fp.isZero", "fp.isInfinite", "fp.isNaN"], Exactly(&[Float]), Bool),
    (&["fp.isNegative", "fp.isPositive"], Exactly(&[Float]), Bool),
    (&["fp.to_real"], Exactly(&[Float]), Real),
];

/// The sort that a name such as `Float32` abbreviates.
pub fn standard_format(name: &str) -> Option<OpaqueSort> {
    let (exponent, significand) = match name {
        "Float16" => (5, 11),
        "Float32" => (8, 24),
        "Float64" => (11, 53),
        "Float128" => (15, 113),
        _ => return None,
    };
    Some(OpaqueSort::Float { exponent, significand })
}

/// The sort `(_ FloatingPoint EXPONENT SIGNIFICAND)`.
pub fn format_of(indices: [Sexp; 2]) -> Checked<OpaqueSort> {
    let [exponent, significand] = indices.map(|index| match index.expect_count()? {
        bits @ 2.. => Ok(bits),
        _ => Err(index.instead_of("a number of bits above 1")),
    });
    Ok(OpaqueSort::Float { exponent: exponent?, significand: significand? })
}

fn total_bits(format: OpaqueSort) -> u64 {
    let OpaqueSort::Float { exponent, significand } = format else { return 0 };
    u64::from(exponent) + u64::from(significand)
}

impl Environment {
    pub(super) fn apply_floating_point(&mut self, call: &mut Call) -> Checked<Option<TermId>> {
        let name = match call.name {
            "fp" => return self.assemble_float(call).map(Some),
            "fp.to_ieee_bv" => return self.bits_of_float(call).map(Some),
            "roundNearestTiesToEven" => "RNE",
            "roundNearestTiesToAway" => "RNA",
            "roundTowardPositive" => "RTP",
            "roundTowardNegative" => "RTN",
            "roundTowardZero" => "RTZ",
            name => name,
        };
        self.apply_ranked(RANKS, name, call)
    }

    pub(super) fn apply_indexed_floating_point(&mut self, call: &mut Call) -> Checked<Option<TermId>> {
        let sort = match call.name {
            "+oo" | "-oo" | "+zero" | "-zero" | "NaN" => {
                call.takes(0)?;
                self.opaque_sort(format_of(call.expect_indices()?)?)
            }
            "to_fp" | "to_fp_unsigned" => {
                let format = format_of(call.expect_indices()?)?;
                self.expect_convertible(call, format)?;
                self.opaque_sort(format)
            }
            "fp.to_ubv" | "fp.to_sbv" => {
                let [width] = call.expect_indices()?;
                call.takes(2)?;
                let sorts = [self.slot_sort(Mode, call, 1)?, self.slot_sort(Float, call, 1)?];
                self.expect_arguments(call, &sorts)?;
                self.bit_vector_sort(width.expect_count()?.into(), width)?
            }
            _ => return Ok(None),
        };
        let mut name = format!("(_ {}", call.name);
        for index in call.indices.iter().flat_map(|indices| indices.iter()) {
            name += &format!(" {}", index.expect_count()?);
        }
        Ok(Some(self.opaque(name + ")", &call.arguments, sort)))
    }

    /// Checks the arguments of `to_fp` or `to_fp_unsigned`.
    fn expect_convertible(&mut self, call: &mut Call, format: OpaqueSort) -> Checked<()> {
        let is_signed = call.name == "to_fp";
        if is_signed && call.arguments.len() == 1 {
            let word = self.bit_vector_sort(total_bits(format), call.head)?;
            return self.expect_argument(call, 0, word);
        }
        call.takes(2)?;
        let mode = self.opaque_sort(OpaqueSort::RoundingMode);
        self.expect_argument(call, 0, mode)?;
        match self.pool.sort(self.pool.sort_of(call.arguments[1])) {
            Sort::BitVec(_) => Ok(()),
            _ if !is_signed => Err(self.argument_fault(call, 1, "a bit vector")),
            Sort::Int | Sort::Real => self.expect_argument(call, 1, SortId::REAL),
            Sort::Opaque(OpaqueSort::Float { .. }) => Ok(()),
            _ => Err(self.argument_fault(call, 1, "a Real, a bit vector or a floating-point number")),
        }
    }

    /// `(fp SIGN EXPONENT SIGNIFICAND)`, whose significand lacks the hidden bit.
    fn assemble_float(&mut self, call: &Call) -> Checked<TermId> {
        call.takes(3)?;
        let part = |index: usize| self.pool.sort(self.pool.sort_of(call.arguments[index]));
        let (Sort::BitVec(1), &Sort::BitVec(exponent @ 2..), &Sort::BitVec(stored @ ..=0xFFFF_FFF0)) =
            (part(0), part(1), part(2))
        else {
            return Err(call.needs("three bit vectors: a sign of 1 bit, an exponent of 2 or more, and a significand"));
        };
        let sort = self.opaque_sort(OpaqueSort::Float { exponent, significand: stored + 1 });
        Ok(self.opaque("fp", &call.arguments, sort))
    }

    fn bits_of_float(&mut self, call: &Call) -> Checked<TermId> {
        call.takes(1)?;
        let float = self.slot_sort(Float, call, 0)?;
        let &Sort::Opaque(format) = self.pool.sort(float) else { unreachable!("the slot is a float's") };
        let word = self.bit_vector_sort(total_bits(format), call.head)?;
        Ok(self.opaque("fp.to_ieee_bv", &call.arguments, word))
    }
}
