//! The part of a model that one evaluation of the formula relied on.

use super::arithmetic::Sum;
use crate::atoms::Abducible;
use crate::logic::{FunctionId, Op, SortId, TermId, TermMap};
use crate::project::numbers::Relation;
use crate::smt::Core;
use crate::smt::{Value, ValueId};
use crate::util::{IndexMap, IndexSet, deep, id_type};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

id_type!(
    /// An occurrence of a value. Two items of one value are equal only if the evaluation needed that.
    Item
);

/// Items with one slot are equal in every model drawn from the sketch. A class of integers has
/// several slots, at fixed distances.
pub type Slot = (Item, ValueId);

pub struct ItemData {
    pub value: ValueId,
    pub sort: SortId,
    parent: Item,
    /// At a root, the constructor and fields of the class, once they have been looked at.
    pub built: Option<(FunctionId, Vec<Item>)>,
    /// For an array, the write or the constant array that it is. If none, it is a table of its own.
    pub definition: Option<TermId>,
}

/// A function whose entries the sketch lists.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Table {
    Function(Op, SortId, usize),
    Array(Item),
}

#[derive(Clone)]
pub struct Entry {
    pub arguments: SmallVec<[Item; 2]>,
    pub result: Item,
}

/// Two arrays that agree everywhere but at some written indices.
#[derive(Clone)]
pub struct Link {
    pub arrays: [Item; 2],
    pub written: Vec<Item>,
    /// How many entries of each have been carried across.
    pub carried: [usize; 2],
}

pub struct Sketch<'s> {
    pub core: &'s mut Core,
    pub items: Vec<ItemData>,
    pub of_term: TermMap<Item>,
    /// The formulas whose values the evaluation relied on.
    pub justified: TermMap<bool>,
    pub tables: IndexMap<Table, Vec<Entry>>,
    pub reads: FxHashMap<[Item; 2], Item>,
    pub links: Vec<Link>,
    pub disequalities: IndexSet<[Item; 2]>,
    /// The abducibles that are not Boolean and that something constrains.
    pub abducibles: Vec<(Abducible, Item)>,
    /// The first numeral, which all others are at a fixed distance from.
    pub numeral: Option<Item>,
    /// What the evaluation of numbers relied on.
    pub constraints: Vec<(Sum, Relation)>,
    /// Whether Int terms have numbers as their values, and not only distances from each other.
    pub has_integers: bool,
    /// Whether the model is wrong about an operator.
    pub is_spurious: bool,
    /// Whether the model has a value that no region can be built on.
    pub is_opaque: bool,
    /// Counts the changes, to tell when a fixpoint is reached.
    pub revision: usize,
}

impl<'s> Sketch<'s> {
    pub fn new(core: &'s mut Core) -> Self {
        let truth = |(k, holds): (usize, bool)| {
            let value = core.values.intern(Value::Truth(holds));
            ItemData { value, sort: SortId::BOOL, parent: Item::new(k), built: None, definition: None }
        };
        let items = [false, true].into_iter().enumerate().map(truth).collect();
        let (of_term, justified, tables, reads, links, disequalities, abducibles) = Default::default();
        let has_integers = core.published_terms().iter().any(|&term| core.pool.sort_of(term) == SortId::INT);
        Self {
            core,
            items,
            of_term,
            justified,
            tables,
            reads,
            links,
            disequalities,
            abducibles,
            numeral: None,
            constraints: Vec::new(),
            has_integers,
            is_spurious: false,
            is_opaque: false,
            revision: 0,
        }
    }

    pub fn item(&self, item: Item) -> &ItemData {
        &self.items[item.index()]
    }

    pub fn value(&self, item: Item) -> ValueId {
        self.item(item).value
    }

    pub fn is_array(&self, item: Item) -> bool {
        self.core.pool.array_sorts(self.item(item).sort).is_some()
    }

    pub fn truth(holds: bool) -> Item {
        Item::new(usize::from(holds))
    }

    /// An item in a class of its own. One of a finite sort is taken apart, as it has no room to be new.
    pub fn new_item(&mut self, value: ValueId, sort: SortId) -> Item {
        if let Value::Truth(holds) = *self.core.values.get(value) {
            return Self::truth(holds);
        }
        let item = Item::new(self.items.len());
        self.items.push(ItemData { value, sort, parent: item, built: None, definition: None });
        self.revision += 1;
        if self.core.pool.is_datatype(sort) && self.core.cardinalities.of(&self.core.pool, sort).is_finite() {
            self.take_apart(item);
        }
        item
    }

    /// The constructor and the fields of a datatype value.
    pub fn take_apart(&mut self, item: Item) -> Option<(FunctionId, Vec<Item>)> {
        let root = self.root(item);
        if self.item(root).built.is_none()
            && let Value::Built(constructor, values) = self.core.values.get(self.value(item)).clone()
        {
            let sorts = self.core.pool.function(constructor).parameters.clone();
            let fields: Vec<Item> =
                values.into_iter().zip(sorts).map(|(value, sort)| deep(|| self.new_item(value, sort))).collect();
            self.add_entry(Table::Function(Op::Apply(constructor), self.item(item).sort, fields.len()), &fields, item);
            self.items[root.index()].built = Some((constructor, fields));
        }
        self.item(root).built.clone()
    }

    pub fn add_entry(&mut self, table: Table, arguments: &[Item], result: Item) {
        self.tables.entry(table).or_default().push(Entry { arguments: arguments.into(), result });
        self.revision += 1;
    }

    pub fn root(&mut self, mut item: Item) -> Item {
        while self.item(item).parent != item {
            let above = self.item(self.item(item).parent).parent;
            self.items[item.index()].parent = above;
            item = above;
        }
        item
    }

    pub fn slot(&mut self, item: Item) -> Slot {
        (self.root(item), self.value(item))
    }

    /// Puts two items in one class: they are equal, or integers at the distance that the model gives.
    pub fn join(&mut self, first: Item, second: Item) {
        let roots = [self.root(first), self.root(second)];
        let (kept, absorbed) = (roots[0].min(roots[1]), roots[0].max(roots[1]));
        if kept == absorbed {
            return;
        }
        self.revision += 1;
        self.items[absorbed.index()].parent = kept;
        deep(|| match (self.item(kept).built.clone(), self.items[absorbed.index()].built.take()) {
            _ if self.is_array(kept) => self.link(first, second),
            (Some((_, fields)), Some((_, others))) => fields.into_iter().zip(others).for_each(|(a, b)| self.join(a, b)),
            (built, other) => self.items[kept.index()].built = built.or(other),
        });
    }

    /// Records that two items compare as they do in the model, and says whether they are equal.
    pub fn compare(&mut self, first: Item, second: Item) -> bool {
        let are_equal = self.value(first) == self.value(second);
        if are_equal {
            self.join(first, second);
        } else if self.disequalities.insert([first.min(second), first.max(second)])
            // An unused index is never read, so it can be any new array.
            && [first, second].iter().all(|&item| matches!(self.core.values.get(self.value(item)), Value::Array { .. }))
        {
            let index = self.core.values.difference(self.value(first), self.value(second));
            let index = self.new_index(first, index);
            let elements = [first, second].map(|array| self.read(array, index));
            deep(|| self.compare(elements[0], elements[1]));
        }
        are_equal
    }

    /// A new index into `array`: that value, or else one that no term has.
    pub fn new_index(&mut self, array: Item, value: Option<ValueId>) -> Item {
        let (sort, _) = self.core.pool.array_sorts(self.item(array).sort).expect("an array");
        let value = value.unwrap_or_else(|| self.core.values.intern(Value::Unused(sort)));
        self.new_item(value, sort)
    }
}
