//! The values of the operators of bit vectors.

use super::{Concrete, Model, Shape};
use crate::logic::{BitOp, Computed, Word};

impl Model {
    pub(super) fn bit_operation(&self, operator: BitOp, arguments: &[Concrete]) -> Shape {
        let [first, last] = [0, arguments.len() - 1].map(|position| self.values.shape(arguments[position]));
        match (operator, first, last) {
            (BitOp::FromInteger(width), Shape::Integer(integer), _) => Shape::Word(Word::from_integer(integer, width)),
            (_, Shape::Word(first), Shape::Word(last)) => match first.compute(operator, last) {
                Computed::Word(word) => Shape::Word(word),
                Computed::Truth(holds) => Shape::Truth(holds),
                Computed::Integer(integer) => Shape::Integer(integer),
            },
            _ => unreachable!("{operator:?} does not apply to {first:?}"),
        }
    }
}
