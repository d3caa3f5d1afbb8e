//! Reads back the names that a model gives to the elements of an uninterpreted sort, such as `(as @U_0 U)`.

use super::Environment;
use super::call::Call;
use super::symbols::Symbol;
use crate::fault::Checked;
use crate::logic::{Function, FunctionId, FunctionKind, Op, Sort, SortId, TermId};
use crate::syntax::Sexp;

/// The number in `name`, if it is `@`, any underscores, `sort_name`, an underscore and a number.
fn number_in(name: &str, sort_name: &str) -> Option<usize> {
    let (stem, number) = name.strip_prefix('@')?.rsplit_once('_')?;
    stem.strip_suffix(sort_name).filter(|padding| padding.bytes().all(|byte| byte == b'_'))?;
    number.parse().ok()
}

impl Environment {
    /// A term for `get-value`. In it, the name of an element stands for that element of the present model.
    pub fn term_over_model(&mut self, term: Sexp) -> Checked<TermId> {
        self.is_over_model = true;
        let term = self.term(term);
        self.is_over_model = false;
        term
    }

    /// The declared function with arguments that `name` stands for, if it can stand for nothing else.
    pub fn function_named(&self, name: &str) -> Option<FunctionId> {
        let mut own = self.symbols.places(name).map(|place| self.symbols.at(place)).filter(|own| !own.is_built_in());
        match (own.next(), own.next()) {
            (Some(&Symbol::Function(function)), None) if !self.pool.function(function).parameters.is_empty() => {
                Some(function)
            }
            _ => None,
        }
    }

    /// Anywhere but in `get-value`, the model is gone. The name then declares a constant that differs from the
    /// other elements so named, and later models pick other names.
    pub(super) fn apply_element(&mut self, call: &mut Call) -> Checked<Option<TermId>> {
        let Some((sort, number)) = call.ascribed.and_then(|sort| Some((sort, self.element_number(call.name, sort)?)))
        else {
            return Ok(None);
        };
        call.takes(0)?;
        let kind = if self.is_over_model { FunctionKind::Element(number) } else { FunctionKind::Declared };
        let function = Function { name: call.name.into(), kind, parameters: Vec::new(), result: sort };
        let function = self.pool.add_function(function);
        let element = self.pool.apply(function, &[]);
        if !self.is_over_model {
            let stem = call.name.trim_end_matches(|digit: char| digit.is_ascii_digit());
            let mut siblings = self.elements.clone();
            siblings.retain(|&other| self.pool.sort_of(other) == sort && self.pool.head(other).contains(stem));
            for sibling in siblings {
                let axiom = self.pool.formula(Op::Distinct, &[sibling, element]);
                self.axioms.push(axiom);
            }
            self.elements.push(element);
            self.symbols.insert(call.name.into(), Symbol::Function(function));
        }
        Ok(Some(element))
    }

    fn element_number(&self, name: &str, sort: SortId) -> Option<usize> {
        match self.pool.sort(sort) {
            Sort::Declared { name: sort_name, .. } if !self.pool.is_datatype(sort) => number_in(name, sort_name),
            _ => None,
        }
    }
}
