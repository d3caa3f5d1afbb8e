//! Lists the small models of a script's terms, by trying every value wherever one is free.
//!
//! The list is exact: each of its models extends to a true one, and each true one agrees with one of
//! them on which terms are equal and which hold. Sort by sort:
//!
//! - An uninterpreted value is one already in use or a new one. Ground terms cannot tell more.
//! - Bool, the enumeration and the record's fields range over all their values.
//! - An array has a cell for each value of the (at most three) indices, and a tag for all its other
//!   cells together. Nothing reads or writes those, so it only matters whether two arrays agree there.
//! - A list is `nil` or a node, which gets a head and a tail when something needs them. No two nodes
//!   have the same parts, and none is its own tail. A node that never gets parts stands for a list of
//!   one new element.
//! - Each Int term is within `MAX_OFFSET` of a constant or of 0. A gap between those that is wider than
//!   `2 * MAX_OFFSET + 1` can shrink to that and no equality changes, so `INT_BOUND` is enough.

use crate::script::{Atom, Formula, Script};
use crate::vocabulary::{INDICES, INTEGERS, MAX_OFFSET, Meaning, Sort, Symbol};

const INT_BOUND: i8 = INTEGERS.len() as i8 * (2 * MAX_OFFSET + 1);
const NIL: i8 = 0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Value {
    /// A truth value, an integer, or the number of an element, an index, a colour or a list.
    Scalar(i8),
    Pair {
        item: i8,
        flag: i8,
    },
    Array {
        cells: [i8; INDICES.len()],
        elsewhere: i8,
    },
}

use Value::Scalar;

/// The choices that make one model, each with its number of options. They advance like an odometer.
#[derive(Default)]
struct Choices {
    made: Vec<(i8, i8)>,
    replayed: usize,
}

impl Choices {
    fn pick(&mut self, options: i8) -> i8 {
        if self.replayed == self.made.len() {
            self.made.push((0, options));
        }
        self.replayed += 1;
        self.made[self.replayed - 1].0
    }

    /// One of the `used` values, or one more.
    fn old_or_new(&mut self, used: &mut i8) -> i8 {
        let value = self.pick(*used + 1);
        *used += i8::from(value == *used);
        value
    }

    fn advance(&mut self) -> bool {
        self.replayed = 0;
        while let Some((choice, options)) = self.made.pop() {
            if choice + 1 < options {
                self.made.push((choice + 1, options));
                return true;
            }
        }
        false
    }
}

/// A model under construction. A method gives `None` where the choices so far break a law of lists.
struct Builder<'a> {
    choices: &'a mut Choices,
    /// The free symbols' values so far, by name and arguments.
    table: Vec<(&'static str, Vec<Value>, Value)>,
    elements: i8,
    indices: i8,
    array_tags: i8,
    /// The head and the tail of each list, if it has them yet.
    nodes: Vec<Option<[i8; 2]>>,
}

impl Builder<'_> {
    fn any_element(&mut self) -> i8 {
        self.choices.old_or_new(&mut self.elements)
    }

    fn any_list(&mut self) -> i8 {
        let mut used = self.nodes.len() as i8;
        let list = self.choices.old_or_new(&mut used);
        self.nodes.resize(used as usize, None);
        list
    }

    fn any_value(&mut self, sort: Sort) -> Value {
        match sort {
            Sort::Bool => Scalar(self.choices.pick(2)),
            Sort::Colour => Scalar(self.choices.pick(3)),
            Sort::Int => Scalar(self.choices.pick(2 * INT_BOUND + 1) - INT_BOUND),
            Sort::Element => Scalar(self.any_element()),
            Sort::Index => Scalar(self.choices.old_or_new(&mut self.indices)),
            Sort::List => Scalar(self.any_list()),
            Sort::Pair => Value::Pair { item: self.any_element(), flag: self.choices.pick(2) },
            // The vocabularies put the indices before the arrays, so their number is final.
            Sort::Array => Value::Array {
                cells: std::array::from_fn(|k| if (k as i8) < self.indices { self.any_element() } else { 0 }),
                elsewhere: self.choices.old_or_new(&mut self.array_tags),
            },
        }
    }

    fn free(&mut self, symbol: &Symbol, arguments: &[Value]) -> Value {
        if let Some(&(.., value)) = self.table.iter().find(|(name, at, _)| *name == symbol.name && at == arguments) {
            return value;
        }
        let value = self.any_value(symbol.sort);
        self.table.push((symbol.name, arguments.into(), value));
        value
    }

    fn give_parts(&mut self, list: i8, parts: [i8; 2]) -> Option<()> {
        let mut tails = std::iter::successors(Some(parts[1]), |&rest| self.nodes[rest as usize].map(|[_, tail]| tail));
        let is_lawful = list != NIL
            && self.nodes[list as usize].is_none()
            && !self.nodes.contains(&Some(parts))
            && tails.all(|rest| rest != list);
        is_lawful.then(|| self.nodes[list as usize] = Some(parts))
    }

    fn cons(&mut self, parts: [i8; 2]) -> Option<i8> {
        if let Some(list) = self.nodes.iter().position(|&node| node == Some(parts)) {
            return Some(list as i8);
        }
        let list = self.any_list();
        self.give_parts(list, parts).map(|()| list)
    }

    fn parts(&mut self, list: i8) -> Option<[i8; 2]> {
        self.nodes[list as usize].or_else(|| {
            let parts = [self.any_element(), self.any_list()];
            self.give_parts(list, parts).map(|()| parts)
        })
    }

    fn apply(&mut self, symbol: &Symbol, arguments: &[Value]) -> Option<Value> {
        Some(match (symbol.meaning, arguments) {
            (Meaning::Free, _) | (Meaning::Head | Meaning::Tail, [Scalar(NIL)]) => self.free(symbol, arguments),
            (Meaning::Ite, &[condition, then, otherwise]) => [otherwise, then][usize::from(condition == Scalar(1))],
            (Meaning::Select, &[Value::Array { cells, .. }, Scalar(index)]) => Scalar(cells[index as usize]),
            (Meaning::Store, &[Value::Array { mut cells, elsewhere }, Scalar(index), Scalar(element)]) => {
                cells[index as usize] = element;
                Value::Array { cells, elsewhere }
            }
            (Meaning::Number(number), []) => Scalar(number),
            (Meaning::Offset(base, offset), []) => {
                let Scalar(base) = self.free(base, &[]) else { unreachable!("an Int is a scalar") };
                Scalar(base + offset)
            }
            (Meaning::MakePair, &[Scalar(item), Scalar(flag)]) => Value::Pair { item, flag },
            (Meaning::Item, &[Value::Pair { item, .. }]) => Scalar(item),
            (Meaning::Flag, &[Value::Pair { flag, .. }]) => Scalar(flag),
            (Meaning::Nil, []) => Scalar(NIL),
            (Meaning::Cons, &[Scalar(head), Scalar(tail)]) => Scalar(self.cons([head, tail])?),
            (Meaning::IsCons, &[Scalar(list)]) => Scalar(i8::from(list != NIL)),
            (Meaning::Head, &[Scalar(list)]) => Scalar(self.parts(list)?[0]),
            (Meaning::Tail, &[Scalar(list)]) => Scalar(self.parts(list)?[1]),
            _ => unreachable!("{symbol:?} applied to {arguments:?}"),
        })
    }
}

/// The value of each term of a script.
pub struct Model(Vec<Value>);

impl Model {
    fn build(script: &Script, choices: &mut Choices) -> Option<Self> {
        let mut builder =
            Builder { choices, table: Vec::new(), elements: 0, indices: 0, array_tags: 0, nodes: vec![None] };
        let mut values = Vec::with_capacity(script.terms.len());
        for term in &script.terms {
            let arguments: Vec<Value> = term.arguments.iter().map(|&k| values[k]).collect();
            values.push(builder.apply(&term.symbol, &arguments)?);
        }
        Some(Self(values))
    }

    pub fn satisfies_atom(&self, atom: Atom) -> bool {
        match atom {
            Atom::Boolean(term) => self.0[term] == Scalar(1),
            Atom::Equal(left, right) => self.0[left] == self.0[right],
        }
    }

    pub fn satisfies(&self, formula: &Formula) -> bool {
        match formula {
            Formula::Atom(atom) => self.satisfies_atom(*atom),
            Formula::Not(part) => !self.satisfies(part),
            Formula::And(parts) => parts.iter().all(|part| self.satisfies(part)),
            Formula::Or(parts) => parts.iter().any(|part| self.satisfies(part)),
            Formula::Xor(parts) => self.satisfies(&parts[0]) != self.satisfies(&parts[1]),
        }
    }
}

pub fn for_each_model(script: &Script, mut visit: impl FnMut(&Model)) {
    let mut choices = Choices::default();
    loop {
        Model::build(script, &mut choices).iter().for_each(&mut visit);
        if !choices.advance() {
            return;
        }
    }
}
