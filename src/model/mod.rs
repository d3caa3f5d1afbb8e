//! Models as the user sees them: concrete values, a table for each function, and an evaluator.
//!
//! Nothing here depends on an engine, so evaluating the assertions is a check of the engine.

mod evaluate;
mod fresh;
mod numbers;
mod print;
mod values;
mod words;

pub use evaluate::Unevaluable;
pub use print::Printer;
pub use values::{Concrete, Shape};

use crate::logic::{Arithmetic, FunctionId, FunctionKind, Pool, TermId};
use crate::number::Rational;
use crate::util::IndexMap;
use fresh::Fresh;
use rustc_hash::FxHashMap;
use values::Values;

/// A function has the least value of its sort wherever its table has no entry.
type Table = IndexMap<Vec<Concrete>, Concrete>;

pub struct Model {
    pub values: Values,
    pub fresh: Fresh,
    tables: FxHashMap<FunctionId, Table>,
    /// The results of dividing by zero, by operator and dividend. Any other is 0.
    by_zero: FxHashMap<(Arithmetic, Rational), Concrete>,
    evaluated: FxHashMap<TermId, Concrete>,
}

impl Model {
    /// At most `tallest` constructors will be nested above a fresh value.
    pub fn new(tallest: usize) -> Self {
        let (values, tables, by_zero, evaluated) = Default::default();
        Self { values, fresh: Fresh::new(tallest), tables, by_zero, evaluated }
    }

    pub fn define(&mut self, pool: &Pool, function: FunctionId, arguments: Vec<Concrete>, result: Concrete) {
        if self.field(pool, function, &arguments).is_none() {
            self.tables.entry(function).or_default().insert(arguments, result);
        }
    }

    /// The result of a selector on its own constructor.
    fn field(&self, pool: &Pool, function: FunctionId, arguments: &[Concrete]) -> Option<Concrete> {
        let FunctionKind::Selector { constructor, field } = pool.function(function).kind else { return None };
        match self.values.shape(arguments[0]) {
            Shape::Built(built, fields) if *built == constructor => Some(fields[field as usize]),
            _ => None,
        }
    }
}
