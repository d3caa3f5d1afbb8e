//! Turns the solver's model, whose values are partly anonymous, into one that can be printed.

use super::{Core, Node, Value, ValueId};
use crate::budget::{Budget, Exhausted};
use crate::logic::{Arithmetic, FunctionKind, Op, Pool, SortId, TermId, Word};
use crate::model::{Concrete, Model, Shape};
use crate::simplify::Listings;
use crate::util::{IndexMap, IndexSet, deep};
use num_bigint::BigInt;
use rustc_hash::FxHashMap;

struct Concretiser<'a> {
    core: &'a Core,
    model: Model,
    /// The value of the root of each class of integers.
    origins: FxHashMap<Node, BigInt>,
    done: FxHashMap<(ValueId, SortId), Concrete>,
}

pub fn concretise(core: &mut Core, listings: &Listings, budget: &Budget) -> Result<Model, Exhausted> {
    let mut values = IndexMap::default();
    for term in core.encoded_terms() {
        budget.tick()?;
        values.insert(term, core.value(term));
    }
    let model = Model::new(core.values.tallest());
    let mut concretiser = Concretiser { core, model, origins: FxHashMap::default(), done: FxHashMap::default() };
    concretiser.place_integers(values.keys().copied());
    for sort in listings.sorts() {
        let elements = listings.elements().iter().filter(|&&term| core.pool.sort_of(term) == sort);
        concretiser.close_sort(sort, elements.filter_map(|term| values.get(term).copied()).collect());
    }
    let pool = &core.pool;
    for &term in values.keys() {
        budget.tick()?;
        let is_chosen = match pool.op(term) {
            Op::Apply(function) => pool.function(function).kind != FunctionKind::Constructor,
            op => matches!(op, Op::Arithmetic(Arithmetic::Divide | Arithmetic::Div | Arithmetic::Mod)),
        };
        if is_chosen {
            let mut concrete = |term: &TermId| concretiser.concrete(values[term], pool.sort_of(*term));
            let (arguments, result) = (Vec::from_iter(pool.arguments(term).iter().map(&mut concrete)), concrete(&term));
            match pool.op(term) {
                Op::Apply(function) => concretiser.model.define(pool, function, arguments, result),
                _ => concretiser.model.define_operation(pool, term, &arguments, result),
            }
        }
    }
    Ok(concretiser.model)
}

impl Concretiser<'_> {
    /// Shifts each class so that no two share a value. That of the numerals stays where it is.
    fn place_integers(&mut self, terms: impl Iterator<Item = TermId>) {
        let (core, graph) = (self.core, self.core.graph());
        for value in core.published_terms().iter().filter_map(|&term| core.published(term)) {
            if let Value::Number(number) = core.values.get(value) {
                self.model.fresh.place(&[number.floor().numerator()], Some(BigInt::ZERO));
            }
        }
        let integers = terms.filter(|&term| core.pool.sort_of(term) == SortId::INT && core.published(term).is_none());
        let (numerals, zero) = graph.position(Node::ZERO);
        let mut classes: IndexMap<Node, Vec<BigInt>> = IndexMap::from_iter([(numerals, Vec::new())]);
        for (class, offset) in integers.map(|term| core.position(term)) {
            classes.entry(class).or_default().push(graph.offsets.value(offset));
        }
        for (class, offsets) in classes {
            let origin = (class == numerals).then(|| -graph.offsets.value(zero));
            self.origins.insert(class, self.model.fresh.place(&offsets, origin));
        }
    }

    /// Makes `sort` finite, with just these elements.
    fn close_sort(&mut self, sort: SortId, elements: IndexSet<ValueId>) {
        self.model.values.cardinalities.assume(sort, elements.len().max(1) as u64);
        for (number, value) in elements.into_iter().enumerate() {
            self.done.insert((value, sort), self.model.values.intern(Shape::Element(sort, number)));
        }
    }

    fn is_finite(&mut self, sort: SortId) -> bool {
        self.model.values.cardinalities.of(&self.core.pool, sort).is_finite()
    }

    fn concrete(&mut self, value: ValueId, sort: SortId) -> Concrete {
        if let Some(&concrete) = self.done.get(&(value, sort)) {
            return concrete;
        }
        let core = self.core;
        let pool: &Pool = &core.pool;
        let concrete = deep(|| match core.values.get(value) {
            &Value::Truth(holds) => self.model.values.intern(Shape::Truth(holds)),
            Value::Number(number) => match pool.word_width(sort) {
                Some(width) => self.model.values.intern(Shape::Word(Word::from_integer(&number.numerator(), width))),
                None => self.model.number(number.clone(), sort),
            },
            &Value::Anonymous(class, offset) if sort == SortId::INT => {
                let integer = &self.origins[&class] + core.graph().offsets.value(offset);
                self.model.values.intern(Shape::Integer(integer))
            }
            // The solver does not know that a listed sort is finite, but nothing depends on its other elements.
            Value::Anonymous(..) | Value::Background(_) | Value::Unused(_) if self.is_finite(sort) => {
                self.model.values.least(pool, sort)
            }
            Value::Anonymous(..) | Value::Background(_) | Value::Unused(_) => {
                self.model.fresh.value(&mut self.model.values, pool, sort)
            }
            Value::Built(constructor, fields) => {
                let sorts = &pool.function(*constructor).parameters;
                let fields = fields.iter().zip(sorts).map(|(&field, &sort)| self.concrete(field, sort)).collect();
                self.model.values.intern(Shape::Built(*constructor, fields))
            }
            Value::Array { default, entries } => {
                let (index, element) = pool.array_sorts(sort).expect("an array");
                let default = self.concrete(*default, element);
                let has_unused = !self.is_finite(index);
                let entries = entries
                    .iter()
                    .filter(|entry| has_unused || !matches!(core.values.get(entry.0), Value::Unused(_)))
                    .map(|&(at, held)| (self.concrete(at, index), self.concrete(held, element)))
                    .collect();
                self.model.values.array(pool, sort, default, entries)
            }
        });
        self.done.insert((value, sort), concrete);
        concrete
    }
}
