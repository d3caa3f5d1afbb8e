//! Lists the values of a finite sort.

use super::{Cardinalities, Cardinality, Op, Pool, SortId, TermId, Word};
use crate::util::deep;

/// A larger sort is not listed. What needs the list then gives a partial answer.
const MAX_VALUES: u64 = 65_536;

impl Pool {
    /// A term for each value of `sort`, if they are few enough.
    pub fn all_values(&mut self, sort: SortId, sizes: &mut Cardinalities) -> Option<Vec<TermId>> {
        if !matches!(sizes.of(self, sort), Cardinality::Finite(..=MAX_VALUES)) {
            return None;
        }
        if self.array_sorts(sort).is_some() {
            return deep(|| self.all_arrays(sort, sizes));
        }
        if let Some(width) = self.word_width(sort) {
            return Some((0..1u32 << width).map(|value| self.word(Word::new(value, width))).collect());
        }
        let Some(constructors) = self.constructors(sort) else { return Some(vec![TermId::TRUE, TermId::FALSE]) };
        let mut values = Vec::new();
        for constructor in constructors.iter() {
            let mut tuples = vec![Vec::new()];
            for field in self.function(constructor.function).parameters.clone() {
                let choices = deep(|| self.all_values(field, sizes))?;
                tuples = tuples.iter().flat_map(|tuple| choices.iter().map(|&c| [tuple, &[c][..]].concat())).collect();
            }
            values.extend(tuples.iter().map(|tuple| self.apply(constructor.function, tuple)));
        }
        Some(values)
    }

    fn all_arrays(&mut self, sort: SortId, sizes: &mut Cardinalities) -> Option<Vec<TermId>> {
        let (index, element) = self.array_sorts(sort)?;
        let elements = self.all_values(element, sizes)?;
        let mut arrays = vec![self.term(Op::ConstArray, &elements[..1], sort)];
        if elements.len() > 1 {
            for position in self.all_values(index, sizes)? {
                for array in arrays.clone() {
                    arrays.extend(elements[1..].iter().map(|&e| self.term(Op::Store, &[array, position, e], sort)));
                }
            }
        }
        Some(arrays)
    }
}
