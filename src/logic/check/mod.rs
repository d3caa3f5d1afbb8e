//! The sort checker: from S-expressions to sorts and terms in the pool.
//!
//! It removes sugar and expands definitions, and simplifies nothing. Every table and cache only
//! grows at its end, so a failed command and a `pop` are both undone by truncation.

mod arithmetic;
mod bit_vectors;
mod call;
mod datatypes;
mod declarations;
mod elements;
mod floating_point;
mod foreign;
mod hints;
mod instances;
mod literals;
mod matching;
mod names;
mod opaque;
mod operators;
mod polymorphism;
#[cfg(any(test, fuzzing))]
pub mod round_trip;
mod sorts;
mod symbols;
mod table;
mod terms;
#[cfg(test)]
mod tests;
mod well_founded;

use super::pool::Checkpoint;
use super::trace::Label;
use super::{Function, FunctionId, FunctionKind, Pool, SortId, TermId};
use crate::budget::Budget;
use crate::fault::Checked;
use crate::util::{IndexMap, IndexSet};
use polymorphism::UsedSortParameters;
use smallvec::SmallVec;
use sorts::{SortDeclaration, SortSymbol};
use std::borrow::Cow;
use std::rc::Rc;
use symbols::Symbol;
use table::Table;

type Terms = SmallVec<[TermId; 4]>;
type Sorts = SmallVec<[SortId; 4]>;

/// The pool, and what the script's names mean in it.
pub struct Environment {
    pub pool: Pool,
    /// For expanding definitions, which alone can take more than linear time.
    pub budget: Budget,
    symbols: Table<Rc<str>, Symbol>,
    sort_symbols: Table<Rc<str>, SortSymbol>,
    /// Indexed by the `declaration` of a declared sort.
    sort_declarations: Vec<SortDeclaration>,
    /// The sorts from which every datatype in reach has its constructors.
    instantiated: IndexSet<SortId>,
    /// By name, argument sorts and result sort.
    opaque_functions: IndexMap<(Cow<'static, str>, Sorts, SortId), FunctionId>,
    /// The variables that definitions use for their parameters, by position and sort.
    parameters: IndexMap<(usize, SortId), TermId>,
    /// By a definition's place in `symbols`, and its arguments.
    expansions: IndexMap<(usize, Terms), TermId>,
    axioms: Vec<TermId>,
    /// The functions that have no definition.
    declared: Vec<FunctionId>,
    /// The terms that `:named` gave a name.
    labels: Vec<(Rc<str>, TermId)>,
    boogie_labels: Vec<Label>,
    /// The constants that were declared by using the name of a model's element.
    elements: Vec<TermId>,
    /// Whether the term at hand is one for `get-value`.
    is_over_model: bool,
    /// It is `None` but while a `define-fun` is read.
    used_sort_parameters: Option<UsedSortParameters>,
    /// Whether the logic has Reals and no Ints.
    has_only_reals: bool,
}

/// A state that the environment can return to.
#[derive(Clone, Copy)]
pub struct Mark {
    pool: Checkpoint,
    symbols: usize,
    sort_symbols: usize,
    sort_declarations: usize,
    instantiated: usize,
    opaque_functions: usize,
    parameters: usize,
    expansions: usize,
    axioms: usize,
    declared: usize,
    labels: usize,
    boogie_labels: usize,
    elements: usize,
}

impl Default for Environment {
    fn default() -> Self {
        let mut environment = Self {
            pool: Pool::default(),
            budget: Budget::unlimited(),
            symbols: Table::default(),
            sort_symbols: Table::default(),
            sort_declarations: Vec::new(),
            instantiated: IndexSet::default(),
            opaque_functions: IndexMap::default(),
            parameters: IndexMap::default(),
            expansions: IndexMap::default(),
            axioms: Vec::new(),
            declared: Vec::new(),
            labels: Vec::new(),
            boogie_labels: Vec::new(),
            elements: Vec::new(),
            is_over_model: false,
            used_sort_parameters: None,
            has_only_reals: false,
        };
        environment.declare_built_in_list();
        environment
    }
}

impl Environment {
    pub fn mark(&self) -> Mark {
        Mark {
            pool: self.pool.checkpoint(),
            symbols: self.symbols.len(),
            sort_symbols: self.sort_symbols.len(),
            sort_declarations: self.sort_declarations.len(),
            instantiated: self.instantiated.len(),
            opaque_functions: self.opaque_functions.len(),
            parameters: self.parameters.len(),
            expansions: self.expansions.len(),
            axioms: self.axioms.len(),
            declared: self.declared.len(),
            labels: self.labels.len(),
            boogie_labels: self.boogie_labels.len(),
            elements: self.elements.len(),
        }
    }

    /// Forgets every name, sort and term made since `mark`.
    pub fn roll_back(&mut self, mark: &Mark) {
        self.pool.roll_back(mark.pool);
        self.symbols.truncate(mark.symbols);
        self.sort_symbols.truncate(mark.sort_symbols);
        self.sort_declarations.truncate(mark.sort_declarations);
        self.instantiated.truncate(mark.instantiated);
        self.opaque_functions.truncate(mark.opaque_functions);
        self.parameters.truncate(mark.parameters);
        self.expansions.truncate(mark.expansions);
        self.axioms.truncate(mark.axioms);
        self.declared.truncate(mark.declared);
        self.labels.truncate(mark.labels);
        self.boogie_labels.truncate(mark.boogie_labels);
        self.elements.truncate(mark.elements);
    }

    /// Runs `change`, and undoes it if it fails.
    pub fn attempt<T>(&mut self, change: impl FnOnce(&mut Self) -> Checked<T>) -> Checked<T> {
        let before = self.mark();
        change(self).inspect_err(|_| self.roll_back(&before))
    }

    /// The equations of the recursive definitions in scope.
    pub fn axioms(&self) -> &[TermId] {
        &self.axioms
    }

    fn sorts_of(&self, terms: &[TermId]) -> Sorts {
        terms.iter().map(|&term| self.pool.sort_of(term)).collect()
    }

    /// Applies an operator or a literal that no theory pack covers.
    fn opaque(&mut self, name: impl Into<Cow<'static, str>>, arguments: &[TermId], result: SortId) -> TermId {
        let key = (name.into(), self.sorts_of(arguments), result);
        let function = *self.opaque_functions.entry(key).or_insert_with_key(|(name, parameters, _)| {
            let (name, parameters) = (name.as_ref().into(), parameters.to_vec());
            self.pool.add_function(Function { name, kind: FunctionKind::Opaque, parameters, result })
        });
        self.pool.apply(function, arguments)
    }
}
