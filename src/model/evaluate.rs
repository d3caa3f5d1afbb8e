//! The value of a ground term in a model.

use super::{Concrete, Model, Shape};
use crate::budget::{Budget, Exhausted};
use crate::logic::{FunctionId, FunctionKind, Op, Pool, TermId};
use crate::util::{IndexSet, deep};

#[derive(Debug, thiserror::Error)]
pub enum Unevaluable {
    #[error("the term has a quantifier over a sort that is not finite")]
    Quantifier,
    #[error("`{0}` is treated as uninterpreted")]
    Operator(String),
    #[error("the value is too large")]
    TooLarge,
    #[error("{0}")]
    Exhausted(#[from] Exhausted),
}

impl Model {
    pub fn holds(&mut self, pool: &Pool, formula: TermId, budget: &Budget) -> Result<bool, Unevaluable> {
        let value = self.evaluate(pool, formula, budget)?;
        Ok(self.is_true(value))
    }

    fn is_true(&self, value: Concrete) -> bool {
        *self.values.shape(value) == Shape::Truth(true)
    }

    pub fn evaluate(&mut self, pool: &Pool, term: TermId, budget: &Budget) -> Result<Concrete, Unevaluable> {
        if let Some(&value) = self.evaluated.get(&term) {
            return Ok(value);
        }
        budget.tick()?;
        let value = deep(|| match pool.op(term) {
            Op::Store => self.written_array(pool, term, budget),
            _ => {
                let arguments = pool.arguments(term).iter().map(|&argument| self.evaluate(pool, argument, budget));
                let arguments = arguments.collect::<Result<Vec<_>, _>>()?;
                self.combine(pool, term, &arguments)
            }
        })?;
        self.evaluated.insert(term, value);
        Ok(value)
    }

    /// Takes a chain of writes at once. A value for each link would take quadratic space.
    fn written_array(&mut self, pool: &Pool, mut array: TermId, budget: &Budget) -> Result<Concrete, Unevaluable> {
        let mut writes = Vec::new();
        while let (Op::Store, &[below, index, element]) = (pool.op(array), pool.arguments(array)) {
            writes.push((self.evaluate(pool, index, budget)?, self.evaluate(pool, element, budget)?));
            array = below;
        }
        let base = self.evaluate(pool, array, budget)?;
        let (default, entries) = self.contents(base);
        let entries = entries.iter().copied().chain(writes.into_iter().rev()).collect();
        Ok(self.values.array(pool, pool.sort_of(array), default, entries))
    }

    fn contents(&self, array: Concrete) -> (Concrete, &[(Concrete, Concrete)]) {
        match self.values.shape(array) {
            Shape::Array { default, entries, .. } => (*default, entries),
            other => unreachable!("{other:?} is no array"),
        }
    }

    fn combine(&mut self, pool: &Pool, term: TermId, arguments: &[Concrete]) -> Result<Concrete, Unevaluable> {
        let shape = match pool.op(term) {
            Op::True | Op::And => Shape::Truth(arguments.iter().all(|&part| self.is_true(part))),
            Op::False | Op::Or => Shape::Truth(arguments.iter().any(|&part| self.is_true(part))),
            Op::Not => Shape::Truth(!self.is_true(arguments[0])),
            Op::Eq => Shape::Truth(arguments[0] == arguments[1]),
            Op::Distinct => Shape::Truth(IndexSet::from_iter(arguments).len() == arguments.len()),
            Op::Ite => return Ok(arguments[if self.is_true(arguments[0]) { 1 } else { 2 }]),
            Op::Forall | Op::Exists | Op::Hinted | Op::Hint(_) => return Err(Unevaluable::Quantifier),
            Op::Apply(function) => return self.apply(pool, function, arguments),
            Op::Is(tested) => {
                Shape::Truth(matches!(self.values.shape(arguments[0]), Shape::Built(c, _) if *c == tested))
            }
            Op::Select => {
                let (default, entries) = self.contents(arguments[0]);
                return Ok(entries
                    .binary_search_by_key(&arguments[1], |entry| entry.0)
                    .map_or(default, |k| entries[k].1));
            }
            Op::Word(_) => Shape::Word(pool.as_word(term).expect("a literal")),
            Op::Bits(operator) => self.bit_operation(operator, arguments),
            Op::Store => unreachable!("a write is evaluated with its chain"),
            Op::ConstArray => Shape::Array { sort: pool.sort_of(term), default: arguments[0], entries: Vec::new() },
            Op::Numeral(value) => Shape::Integer(pool.value(value).clone()),
            Op::Ratio(..) | Op::Offset(_) | Op::Add | Op::Negate | Op::Multiply => {
                return self.arithmetic(pool, term, arguments);
            }
            Op::Less | Op::LessEqual | Op::Arithmetic(_) => return self.arithmetic(pool, term, arguments),
        };
        Ok(self.values.intern(shape))
    }

    fn apply(&mut self, pool: &Pool, function: FunctionId, arguments: &[Concrete]) -> Result<Concrete, Unevaluable> {
        let declaration = pool.function(function);
        let shape = match declaration.kind {
            FunctionKind::Constructor => Shape::Built(function, arguments.into()),
            FunctionKind::Element(number) => Shape::Element(declaration.result, number),
            FunctionKind::Variable => return Err(Unevaluable::Quantifier),
            FunctionKind::Opaque => return Err(Unevaluable::Operator(declaration.name.to_string())),
            FunctionKind::Declared | FunctionKind::Fresh | FunctionKind::Selector { .. } => {
                let listed = || self.tables.get(&function)?.get(arguments).copied();
                let result = self.field(pool, function, arguments).or_else(listed);
                return Ok(result.unwrap_or_else(|| self.values.least(pool, declaration.result)));
            }
        };
        Ok(self.values.intern(shape))
    }
}
