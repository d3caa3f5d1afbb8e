//! What the script has named so far.

use super::symbols::Symbol;
use super::{Environment, Mark};
use crate::logic::trace::Trace;
use crate::logic::{FunctionId, TermId, quote_symbol};
use rustc_hash::FxHashSet;
use std::rc::Rc;

impl Environment {
    /// The functions and constants in scope that have no definition, in order of declaration.
    pub fn declared_functions(&self) -> &[FunctionId] {
        &self.declared
    }

    /// The terms in scope that `:named` gave a name.
    pub fn labels(&self) -> &[(Rc<str>, TermId)] {
        &self.labels
    }

    /// The names that `term` has been given since `mark`.
    pub fn names_since(&self, mark: &Mark, term: TermId) -> Box<[Rc<str>]> {
        self.labels[mark.labels..].iter().filter(|(_, named)| *named == term).map(|(name, _)| name.clone()).collect()
    }

    pub fn has_boogie_labels(&self) -> bool {
        !self.boogie_labels.is_empty()
    }

    /// The traced form of `assertion`, by the labels that Boogie has given since `mark`.
    pub fn trace_since(&mut self, mark: &Mark, assertion: TermId) -> Option<Trace> {
        Trace::new(&mut self.pool, assertion, &self.boogie_labels[mark.boogie_labels..])
    }

    /// Whether anything has been declared, defined or named since `mark`.
    pub fn has_names_since(&self, mark: &Mark) -> bool {
        self.symbols.len() > mark.symbols || self.sort_symbols.len() > mark.sort_symbols
    }

    pub fn function_names(&self) -> impl Iterator<Item = &str> {
        self.symbols.iter().map(|(name, _)| &**name)
    }

    /// The name, the parameters and the body of each `define-fun` whose name is not overloaded, in order.
    pub fn definitions(&self) -> impl Iterator<Item = (&str, &[TermId], TermId)> {
        let labels: FxHashSet<&str> = self.labels.iter().map(|(name, _)| &**name).collect();
        self.symbols.iter().filter_map(move |(name, symbol)| {
            let Symbol::Definition { parameters, body, sort_parameters } = symbol else { return None };
            let is_plain =
                sort_parameters.is_empty() && !labels.contains(&**name) && self.symbols.places(name).nth(1).is_none();
            is_plain.then_some((&**name, &parameters[..], *body))
        })
    }

    pub fn sort_names(&self) -> impl Iterator<Item = &str> {
        self.sort_symbols.iter().map(|(name, _)| &**name)
    }

    /// Text that reads back as `constant`, even if its name is overloaded. `None` if that takes a
    /// sort too long to print.
    pub fn spell_constant(&self, constant: FunctionId) -> Option<String> {
        let constant = self.pool.function(constant);
        let name = quote_symbol(&constant.name);
        let mut own = self.symbols.places(&constant.name).filter(|&place| !self.symbols.at(place).is_built_in());
        if own.nth(1).is_none() {
            return Some(name.into());
        }
        let sort = self.pool.sort_excerpt(constant.result);
        (!sort.ends_with("...")).then(|| format!("(as {name} {sort})"))
    }
}
