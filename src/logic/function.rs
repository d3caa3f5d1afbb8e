//! Function symbols. Constants are functions of no arguments.

use super::SortId;
use crate::util::id_type;
use std::rc::Rc;

id_type!(
    /// A function symbol in a [`Pool`](super::Pool). Identity is the id, never the name.
    FunctionId
);

#[derive(Clone, Debug)]
pub struct Function {
    /// Without the bars of a quoted symbol. An opaque operator's name is printed as it is.
    pub name: Rc<str>,
    pub kind: FunctionKind,
    pub parameters: Vec<SortId>,
    pub result: SortId,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FunctionKind {
    /// Declared by the script.
    Declared,
    /// Invented by whysat: a Skolem function, or a name for a term or a formula.
    Fresh,
    /// An operator or a literal of a theory that no pack covers, treated as uninterpreted.
    Opaque,
    /// The element of an uninterpreted sort that a model prints with this number. Only `get-value` has it.
    Element(usize),
    /// A variable. It has no parameters, and each binder has its own.
    Variable,
    Constructor,
    /// Reads argument number `field` of `constructor`.
    Selector {
        constructor: FunctionId,
        field: u32,
    },
}
