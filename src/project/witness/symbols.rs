//! The values of the constants and the abducibles.
//!
//! An abducible is *rigid* if the sketch builds it by a constructor, or sets it at a distance from
//! another integer. The atoms between rigid ones become conditions. Any other abducible takes the
//! value of a rigid one in its class, or else the opaque value of that class, so its atoms hold anyway.

use super::Witness;
use super::forms::{Form, Probe, Symbolic};
use super::functions::Source;
use crate::atoms::{Abducible, AtomLiteral, Gate};
use crate::logic::{FunctionKind, SortId, TermId};
use crate::project::region::{Item, Sketch, Slot, Table};
use crate::smt::Node;
use crate::smt::Offset;
use crate::smt::Value;
use crate::util::{deep, pairs};
use rustc_hash::FxHashMap;

pub struct Abducibles {
    /// With the spares.
    sorts: FxHashMap<Abducible, SortId>,
    of_term: FxHashMap<TermId, Abducible>,
    items: Vec<Option<Item>>,
    owners: FxHashMap<Slot, Abducible>,
    /// For a class of the sketch, the abducible that the others are measured from.
    anchors: FxHashMap<Item, (Abducible, Item)>,
    rigid: Vec<Abducible>,
    definitions: FxHashMap<Abducible, Symbolic>,
}

impl Abducibles {
    pub fn new(sketch: &mut Sketch, terms: &[TermId]) -> Self {
        let sorts = (0..).zip(terms.iter().map(|&term| sketch.core.pool.sort_of(term))).collect();
        let of_term = terms.iter().enumerate().rev().map(|(k, &term)| (term, k as Abducible)).collect();
        let (mut items, mut owners, mut anchors) =
            (vec![None; terms.len()], FxHashMap::default(), FxHashMap::default());
        // Of equal abducibles, a numeral or the like cannot be anything else. After those, the one
        // that the evaluation met first is likely the one that matters.
        let mut met = sketch.abducibles.clone();
        let is_value =
            |k: Abducible| matches!(sketch.core.pool.kind(terms[k as usize]), None | Some(FunctionKind::Constructor));
        met.sort_by_key(|&(k, item)| (!is_value(k), item));
        for &(abducible, item) in &met {
            items[abducible as usize] = Some(item);
            owners.entry(sketch.slot(item)).or_insert(abducible);
        }
        met.sort_by_key(|&(_, item)| item);
        for (_, item) in met {
            anchors.entry(sketch.root(item)).or_insert((owners[&sketch.slot(item)], item));
        }
        Self { sorts, of_term, items, owners, anchors, rigid: Vec::new(), definitions: FxHashMap::default() }
    }
}

impl Witness<'_, '_> {
    pub(super) fn abducible(&mut self, abducible: Abducible) -> Symbolic {
        let form = match self.abducibles.sorts[&abducible] {
            SortId::BOOL => Form::Truth(self.circuit.atom(AtomLiteral::boolean(abducible, true))),
            _ => Form::Abducible(abducible),
        };
        self.make(form)
    }

    pub(super) fn definition(&self, abducible: Abducible) -> Symbolic {
        self.abducibles.definitions[&abducible]
    }

    /// Returns the conditions under which every atom has the value that the valuation gives it.
    pub(super) fn define_abducibles(&mut self) -> Option<Vec<Gate>> {
        let mut plain = Vec::new();
        for (abducible, item) in (0..).zip(self.abducibles.items.clone()) {
            let sort = self.abducibles.sorts[&abducible];
            let is_owner = item.is_some_and(|item| self.abducibles.owners[&self.sketch.slot(item)] == abducible);
            let value = match item {
                _ if sort == SortId::BOOL => continue,
                Some(item) if is_owner || self.is_finite(sort) => self.structure(item, true)?,
                _ => self.opaque(Form::Class(abducible), sort)?,
            };
            self.abducibles.definitions.insert(abducible, value);
            if self.form(value) == Form::Class(abducible) { &mut plain } else { &mut self.abducibles.rigid }
                .push(abducible);
        }
        plain.into_iter().try_for_each(|abducible| self.define_plain(abducible))?;
        let mut conditions = Vec::new();
        for (a, b) in pairs(&self.abducibles.rigid.clone()) {
            if self.abducibles.sorts[&a] == self.abducibles.sorts[&b] {
                let equal = self.equal(self.definition(a), self.definition(b))?;
                let atom = self.circuit.atom(AtomLiteral::equality(a, b, true));
                conditions.push(self.circuit.choice(atom, equal, !equal));
            }
        }
        Some(conditions)
    }

    fn define_plain(&mut self, abducible: Abducible) -> Option<()> {
        let mut value = self.make(Form::Class(abducible));
        for rigid in self.abducibles.rigid.clone() {
            if self.abducibles.sorts[&rigid] == self.abducibles.sorts[&abducible] {
                self.step()?;
                let joins = self.circuit.atom(AtomLiteral::equality(rigid, abducible, true));
                value = self.choose(joins, self.definition(rigid), value);
            }
        }
        self.abducibles.definitions.insert(abducible, value);
        Some(())
    }

    /// A value that may equal any abducible of a sort that is not finite, or none.
    pub(super) fn spare(&mut self, sort: SortId) -> Option<Symbolic> {
        let spare = self.circuit.spare_abducible()?;
        self.abducibles.sorts.insert(spare, sort);
        self.define_plain(spare)?;
        Some(self.abducible(spare))
    }

    pub(super) fn constant(&mut self, term: TermId, sort: SortId) -> Option<Symbolic> {
        match (self.abducibles.of_term.get(&term), self.sketch.of_term.get(term)) {
            (Some(&abducible), _) => Some(self.abducible(abducible)),
            _ if sort == SortId::BOOL => Some(self.truth(self.sketch.core.holds(term))),
            (_, Some(item)) => self.of_item(item, false),
            _ if self.pool().array_sorts(sort).is_some() => Some(self.make(Form::Array(Source::Unseen(term)))),
            _ => self.opaque(Form::Unseen(term), sort),
        }
    }

    /// Within a definition, it mentions no abducible whose own definition could lead back there.
    pub(super) fn of_item(&mut self, item: Item, is_in_definition: bool) -> Option<Symbolic> {
        if let Some(&value) = self.of_item.get(&(item, is_in_definition)) {
            return Some(value);
        }
        self.step()?;
        let (slot, sort) = (self.sketch.slot(item), self.sketch.item(item).sort);
        let value = match self.abducibles.owners.get(&slot) {
            _ if sort == SortId::BOOL => self.truth(item == Sketch::truth(true)),
            _ if self.sketch.is_array(item) => self.make(Form::Array(Source::Table(Table::Array(item)))),
            Some(&owner) if !(is_in_definition && self.pool().is_datatype(sort)) => self.abducible(owner),
            _ => deep(|| self.structure(item, is_in_definition))?,
        };
        self.of_item.insert((item, is_in_definition), value);
        Some(value)
    }

    /// The value of an item by what the sketch knows of its class.
    fn structure(&mut self, item: Item, is_in_definition: bool) -> Option<Symbolic> {
        let root = self.sketch.root(item);
        if let Some((constructor, fields)) = self.sketch.item(root).built.clone() {
            let fields =
                fields.into_iter().map(|field| self.of_item(field, is_in_definition)).collect::<Option<_>>()?;
            return Some(self.make(Form::Built(constructor, fields)));
        }
        let is_numeral = self.sketch.numeral.is_some_and(|numeral| self.sketch.root(numeral) == root);
        let (base, origin) = match self.abducibles.anchors.get(&root) {
            _ if is_numeral => (Form::Zero, self.sketch.core.graph().position(Node::ZERO).1),
            Some(&(anchor, at)) if is_in_definition => (Form::Class(anchor), self.offset(at)),
            Some(&(anchor, at)) => (Form::Abducible(anchor), self.offset(at)),
            None => (Form::Hidden(root), self.offset(root)),
        };
        let (base, offset) = (self.opaque(base, self.sketch.item(item).sort)?, self.offset(item));
        let distance = self.sketch.core.offsets().subtract(offset, origin);
        self.probe(base, Probe::Plus(distance))
    }

    fn offset(&self, item: Item) -> Offset {
        match *self.sketch.core.values.get(self.sketch.value(item)) {
            Value::Anonymous(_, offset) => offset,
            _ => Offset::ZERO,
        }
    }
}
