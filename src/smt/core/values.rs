//! The values of terms in the solver's model.
//!
//! Values are hash-consed, so two terms are equal in the model just if their values are the same.
//! A class that nothing constrains gets an anonymous value: one that no other class has, which its
//! sort has room for.

use super::Core;
use crate::logic::{Cardinality, FunctionId, Op, SortId, TermId};
use crate::number::Rational;
use crate::smt::{Node, Offset};
use crate::util::{IndexSet, deep, id_type};
use rustc_hash::{FxHashMap, FxHashSet};

id_type!(ValueId);

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Value {
    Truth(bool),
    /// What a theory has published: an Int, a Real, or a bit vector read without a sign.
    Number(Rational),
    /// Integers of different classes lie further apart than any offset.
    Anonymous(Node, Offset),
    /// The element of the arrays connected to this class, wherever no term looks.
    Background(Node),
    /// A value of this sort that no term has.
    Unused(SortId),
    Built(FunctionId, Vec<ValueId>),
    /// The entries are sorted by index, and none holds the default.
    Array {
        default: ValueId,
        entries: Vec<(ValueId, ValueId)>,
    },
}

/// Computed on demand, for one model.
#[derive(Default)]
pub struct Values {
    table: IndexSet<Value>,
    of_class: FxHashMap<Node, ValueId>,
    /// By node.
    published: Vec<Option<ValueId>>,
    published_terms: Vec<TermId>,
    /// For an array class, a read for each index at which its element is known.
    pub elements: FxHashMap<Node, Vec<TermId>>,
    /// For an array class, a term that it is connected to by writes: a constant array, if any is.
    pub sources: FxHashMap<Node, TermId>,
    /// The sorts of constant arrays whose indices are finitely many, but more than the terms can cover.
    pub roomy: FxHashSet<SortId>,
}

impl Values {
    pub fn clear(&mut self) {
        self.table.clear();
        self.of_class.clear();
        self.published.clear();
        self.published_terms.clear();
        self.elements.clear();
        self.sources.clear();
        self.roomy.clear();
    }

    pub fn intern(&mut self, value: Value) -> ValueId {
        ValueId::new(self.table.insert_full(value).0)
    }

    pub fn get(&self, value: ValueId) -> &Value {
        &self.table[value.index()]
    }

    /// The most constructors that are nested in one value.
    pub fn tallest(&self) -> usize {
        let mut heights: Vec<usize> = Vec::new();
        for value in &self.table {
            heights.push(match value {
                Value::Built(_, fields) => 1 + fields.iter().map(|field| heights[field.index()]).max().unwrap_or(0),
                _ => 0,
            });
        }
        heights.into_iter().max().unwrap_or(0)
    }

    fn array(&self, array: ValueId) -> (ValueId, &[(ValueId, ValueId)]) {
        match self.get(array) {
            Value::Array { default, entries } => (*default, entries),
            other => unreachable!("{other:?} is no array"),
        }
    }

    pub fn read(&self, array: ValueId, index: ValueId) -> ValueId {
        let (default, entries) = self.array(array);
        entries.binary_search_by_key(&index, |entry| entry.0).map_or(default, |position| entries[position].1)
    }

    /// A listed index at which two arrays differ. If there is none, they can differ only in their defaults.
    pub fn difference(&self, first: ValueId, second: ValueId) -> Option<ValueId> {
        let mut indices = self.array(first).1.iter().chain(self.array(second).1).map(|entry| entry.0);
        indices.find(|&index| self.read(first, index) != self.read(second, index))
    }
}

/// These read the model, and take only terms that have been encoded.
impl Core {
    /// Gives a term that has a node its number, in a final check. A theory that does so for one term of a sort must
    /// do so for all of them.
    pub fn publish(&mut self, term: TermId, number: Rational) {
        let (node, value) =
            (self.encoded(term).node.expect("an encoded term"), self.values.intern(Value::Number(number)));
        self.values.published.resize(self.terms.len(), None);
        self.values.published[node.index()] = Some(value);
        self.values.published_terms.push(term);
    }

    pub fn published(&self, term: TermId) -> Option<ValueId> {
        *self.values.published.get(self.encoded(term).node?.index())?
    }

    /// The number of a term that has been given one.
    pub fn number(&self, term: TermId) -> &Rational {
        match self.published(term).map(|value| self.values.get(value)) {
            Some(Value::Number(number)) => number,
            _ => unreachable!("a theory of numbers publishes all the terms of its sorts"),
        }
    }

    pub fn published_terms(&self) -> &[TermId] {
        &self.values.published_terms
    }

    /// A term that one step of a proof makes equal to this one. Such steps connect each class, offsets aside.
    pub fn merged_with(&self, term: TermId) -> Option<TermId> {
        let node = self.encoded(term).node?;
        let parent = self.graph().proofs.parent(node);
        self.term_of(parent).filter(|_| parent != node && self.graph().position(parent) == self.graph().position(node))
    }

    pub fn index_cardinality(&mut self, array_sort: SortId) -> Cardinality {
        let (index, _) = self.pool.array_sorts(array_sort).expect("an array");
        self.cardinality(index)
    }

    pub fn position(&self, term: TermId) -> (Node, Offset) {
        self.graph().position(self.encoded(term).node.expect("an encoded term"))
    }

    pub fn holds(&self, formula: TermId) -> bool {
        match self.encoded(formula).literal {
            Some(literal) => self.truth(literal) == Some(true),
            // A connective that was spread into clauses has no literal of its own.
            None => deep(|| match (self.pool.op(formula), self.pool.arguments(formula)) {
                (Op::Not, &[negated]) => !self.holds(negated),
                (Op::And, parts) => parts.iter().all(|&part| self.holds(part)),
                (Op::Or, parts) => parts.iter().any(|&part| self.holds(part)),
                (op, _) => unreachable!("{op:?} has a literal"),
            }),
        }
    }

    pub fn value(&mut self, term: TermId) -> ValueId {
        let sort = self.pool.sort_of(term);
        if sort == SortId::BOOL {
            return self.values.intern(Value::Truth(self.holds(term)));
        }
        if let Some(value) = self.published(term) {
            return value;
        }
        let (class, offset) = self.position(term);
        if sort == SortId::INT {
            return self.values.intern(Value::Anonymous(class, offset));
        }
        if let Some(&value) = self.values.of_class.get(&class) {
            return value;
        }
        let value = deep(|| match self.graph().built(class) {
            _ if self.pool.array_sorts(sort).is_some() => self.array_value(class, sort),
            None => self.values.intern(Value::Anonymous(class, offset)),
            Some(built) => {
                let term = self.term_of(built.node).expect("a constructor term");
                let fields = self.pool.arguments(term).to_vec().into_iter().map(|field| self.value(field)).collect();
                self.values.intern(Value::Built(self.pool.constructor_of(term).expect("a constructor term"), fields))
            }
        });
        self.values.of_class.insert(class, value);
        value
    }

    fn array_value(&mut self, class: Node, sort: SortId) -> ValueId {
        let (_, element) = self.pool.array_sorts(sort).expect("an array");
        let source = self.values.sources.get(&class).copied();
        let is_finite = self.index_cardinality(sort).is_finite();
        let has_room = !is_finite || self.values.roomy.contains(&sort);
        let default = match source {
            Some(source) if has_room && self.pool.op(source) == Op::ConstArray => {
                self.value(self.pool.arguments(source)[0])
            }
            // One default for all, so that equal arrays have equal entries even if those cover the sort.
            _ if is_finite => self.spare_value(element, Node::ZERO),
            _ => self.spare_value(element, source.map_or(class, |source| self.position(source).0)),
        };
        let mut entries = Vec::new();
        for read in self.values.elements.remove(&class).unwrap_or_default() {
            entries.push((self.value(self.pool.arguments(read)[1]), self.value(read)));
        }
        entries.retain(|entry| entry.1 != default);
        entries.sort_unstable();
        self.values.intern(Value::Array { default, entries })
    }

    /// A value for the cells that no term reads. Where the sort has room, it is `owner`'s alone.
    fn spare_value(&mut self, sort: SortId, owner: Node) -> ValueId {
        let value = deep(|| match (self.pool.array_sorts(sort), self.pool.constructors(sort)) {
            _ if sort == SortId::BOOL => Value::Truth(false),
            _ if self.pool.word_width(sort).is_some() => Value::Number(Rational::ZERO),
            (Some((_, element)), _) => {
                let owner = if self.index_cardinality(sort).is_finite() { Node::ZERO } else { owner };
                Value::Array { default: self.spare_value(element, owner), entries: Vec::new() }
            }
            (_, Some(constructors)) if self.cardinalities.of(&self.pool, sort).is_finite() => {
                let fields = self.pool.function(constructors[0].function).parameters.clone();
                Value::Built(
                    constructors[0].function,
                    fields.into_iter().map(|field| self.spare_value(field, owner)).collect(),
                )
            }
            _ => Value::Background(owner),
        });
        self.values.intern(value)
    }
}
