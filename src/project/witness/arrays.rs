//! Reads and compares symbolic arrays.

use super::Witness;
use super::forms::{Arguments, Form, Symbolic};
use crate::atoms::Gate;
use crate::logic::SortId;
use crate::util::{IndexSet, deep};

impl Witness<'_, '_> {
    pub(super) fn read(&mut self, array: Symbolic, index: Symbolic, sort: SortId) -> Option<Symbolic> {
        if let Some(&element) = self.reads.get(&[array, index]) {
            return Some(element);
        }
        self.step()?;
        let element = deep(|| {
            let (condition, then, otherwise) = match self.form(array) {
                Form::Array(source) => return self.look_up(source, Arguments::from_slice(&[index]), sort),
                Form::Constant(element) => return Some(element),
                Form::Choice(condition, a, b) => (condition, self.read(a, index, sort)?, self.read(b, index, sort)?),
                Form::Write([below, written, element]) => {
                    (self.equal(written, index)?, element, self.read(below, index, sort)?)
                }
                Form::Copy([below, written, other]) => {
                    (self.equal(written, index)?, self.read(other, index, sort)?, self.read(below, index, sort)?)
                }
                _ => unreachable!("only arrays are read"),
            };
            Some(self.choose(condition, then, otherwise))
        })?;
        self.reads.insert([array, index], element);
        Some(element)
    }

    pub(super) fn equal_arrays(&mut self, arrays: [Symbolic; 2], element: SortId) -> Option<Gate> {
        let indices = self.telling_indices(arrays)?;
        self.agree(arrays, indices, element)
    }

    /// The arrays are equal if this is true whatever a new spare abducible is. That one index stands
    /// for all the abducible ones, which keeps the circuit linear.
    pub(super) fn agree_at_a_spare(
        &mut self,
        arrays: [Symbolic; 2],
        (index, element): (SortId, SortId),
    ) -> Option<Gate> {
        let mut indices = self.telling_indices(arrays)?;
        indices.retain(|&index| !matches!(self.forms[index.index()], Form::Abducible(_) | Form::Unwritten));
        indices.insert(self.spare(index)?);
        self.agree(arrays, indices, element)
    }

    /// Two arrays can differ only where one is written or listed, or else at a new index.
    fn telling_indices(&mut self, arrays: [Symbolic; 2]) -> Option<IndexSet<Symbolic>> {
        let mut indices = IndexSet::from_iter([self.make(Form::Unwritten)]);
        let mut parts = IndexSet::from_iter(arrays);
        let mut next = 0;
        while let Some(&part) = parts.get_index(next) {
            self.step()?;
            next += 1;
            match self.form(part) {
                Form::Array(source) => {
                    indices.extend(self.entries(source)?.all.iter().map(|(arguments, _)| arguments[0]))
                }
                Form::Choice(_, then, otherwise) => parts.extend([then, otherwise]),
                Form::Write([below, written, _]) | Form::Copy([below, written, _]) => {
                    parts.insert(below);
                    indices.insert(written);
                }
                _ => {}
            }
        }
        Some(indices)
    }

    fn agree(&mut self, arrays: [Symbolic; 2], indices: IndexSet<Symbolic>, element: SortId) -> Option<Gate> {
        let mut gates = Vec::new();
        for index in indices {
            let [first, second] = [self.read(arrays[0], index, element)?, self.read(arrays[1], index, element)?];
            gates.push(self.equal(first, second)?);
        }
        Some(self.circuit.all(gates))
    }
}
