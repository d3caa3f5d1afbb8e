//! What a valuation must satisfy for the numbers of a sketch to have values under it.
//!
//! A number that a constraint mentions is *bound*: it cannot just be given a new value. Wherever the sketch relies on
//! its being different from another, that becomes a constraint too.

use super::arithmetic::Sum;
use super::conditions::Owners;
use super::sketch::{Entry, Item, Sketch, Slot};
use super::words::power_of_two;
use crate::atoms::{Abducible, Region, Vocabulary};
use crate::budget::Exhausted;
use crate::logic::{Cardinality, SortId, TermId};
use crate::number::Rational;
use crate::project::numbers::{Form, Relation, System, Unknown};
use crate::util::{IndexMap, IndexSet, pairs};
use rustc_hash::{FxHashMap, FxHashSet};

/// Keeping each pair of entries apart allows the most, but is quadratic.
const MAX_PAIRED: usize = 64;

impl Sketch<'_> {
    /// The roots of the classes of numbers that hold an abducible or are bound.
    pub(super) fn bound_numbers(&mut self, owners: &Owners, vocabulary: &Vocabulary) -> FxHashSet<Item> {
        let mut bound = Vec::from_iter(self.constraints.iter().flat_map(|(sum, _)| sum.unknowns()));
        bound.extend(owners.keys().map(|slot| slot.0).filter(|&root| self.number(root).is_some()));
        let mut words: IndexMap<SortId, Vec<Item>> = IndexMap::default();
        for item in (0..self.items.len()).map(Item::new) {
            if self.core.pool.word_width(self.item(item).sort).is_some() && self.root(item) == item {
                words.entry(self.item(item).sort).or_default().push(item);
            }
        }
        for (sort, roots) in words {
            // A narrow bit vector may have no new value left to take.
            let takers = roots.len() + vocabulary.sorts.iter().filter(|&&other| other == sort).count();
            if matches!(self.core.cardinality(sort), Cardinality::Finite(size) if size < takers as u64) {
                bound.extend(roots);
            }
        }
        bound.into_iter().map(|item| self.root(item)).collect()
    }

    /// Two entries with different results must keep different arguments, also where those are bound.
    pub(super) fn separate_entries(&mut self, owners: &Owners, bound: &FxHashSet<Item>) -> Result<(), Exhausted> {
        for position in 0..self.tables.len() {
            // Entries can meet only if they agree in each argument that is hidden and has a value of its own.
            let mut rivals: IndexMap<Vec<_>, Vec<Entry>> = IndexMap::default();
            for entry in self.tables[position].clone() {
                let slots = Vec::from_iter(entry.arguments.iter().map(|&argument| self.slot(argument)));
                if slots.iter().any(|slot| bound.contains(&slot.0)) {
                    let own = |slot: Slot| (!owners.contains_key(&slot) && !bound.contains(&slot.0)).then_some(slot);
                    rivals.entry(slots.into_iter().map(own).collect()).or_default().push(entry);
                }
            }
            for rivals in rivals.values() {
                if rivals.len() > MAX_PAIRED {
                    (0..rivals[0].arguments.len()).try_for_each(|place| self.line_up(rivals, place, owners, bound))?;
                    continue;
                }
                for (first, second) in pairs(&Vec::from_iter(rivals)) {
                    self.core.budget().tick()?;
                    if self.slot(first.result) != self.slot(second.result) {
                        self.separate(first, second, owners);
                    }
                }
            }
        }
        Ok(())
    }

    /// Keeps the hidden arguments in one place in their order, and the abducibles there apart from those.
    fn line_up(
        &mut self,
        entries: &[Entry],
        place: usize,
        owners: &Owners,
        bound: &FxHashSet<Item>,
    ) -> Result<(), Exhausted> {
        let roots: IndexSet<Item> = entries.iter().map(|entry| self.root(entry.arguments[place])).collect();
        let numbers = roots.into_iter().filter(|root| bound.contains(root));
        let (shown, mut hidden): (Vec<Item>, Vec<Item>) =
            numbers.partition(|&root| owners.contains_key(&(root, self.value(root))));
        hidden.sort_by(|&a, &b| self.number(a).cmp(&self.number(b)));
        for pair in hidden.windows(2) {
            if self.value(pair[0]) == self.value(pair[1]) {
                self.join(pair[0], pair[1]);
            } else {
                self.constrain_order([pair[0], pair[1]].map(Sum::of), true, true);
            }
        }
        for root in hidden {
            self.core.budget().tick()?;
            shown.iter().for_each(|&owner| _ = self.compare(owner, root));
        }
        Ok(())
    }

    fn separate(&mut self, first: &Entry, second: &Entry, owners: &Owners) {
        let mut open = Vec::from_iter(first.arguments.iter().copied().zip(second.arguments.iter().copied()));
        open.retain(|&(a, b)| {
            let slots = [self.slot(a), self.slot(b)];
            slots[0] != slots[1] && !slots.iter().all(|slot| owners.contains_key(slot))
        });
        match open.iter().find(|&&(a, b)| self.value(a) != self.value(b)) {
            Some(&(a, b)) => drop(self.compare(a, b)),
            None => open.into_iter().for_each(|(a, b)| self.join(a, b)),
        }
    }

    pub(super) fn numeric_region(
        &mut self,
        owners: &Owners,
        bound: &FxHashSet<Item>,
        abducibles: &[TermId],
        vocabulary: &Vocabulary,
    ) -> Result<Region, Exhausted> {
        if bound.iter().any(|&root| self.number(root).is_none()) {
            self.is_opaque = true;
            return Ok(Region::default());
        }
        let (mut system, mut unknowns) = (System::default(), FxHashMap::default());
        for &(abducible, item) in owners.values() {
            if self.number(item).is_some() {
                let unknown = self.unknown(item, &mut system, &mut unknowns);
                system.show(unknown, abducible, self.item(item).sort, vocabulary.is_ordered(abducible));
            }
        }
        // Though nothing is said of it, an ordered abducible needs a place among the others.
        let constrained: FxHashSet<Abducible> = self.abducibles.iter().map(|&(abducible, _)| abducible).collect();
        for &abducible in vocabulary.lines().iter().flatten().filter(|abducible| !constrained.contains(abducible)) {
            let (term, sort) = (abducibles[abducible as usize], vocabulary.sorts[abducible as usize]);
            let unknown = system.unknown(self.core.number(term).clone(), sort == SortId::INT);
            system.show(unknown, abducible, sort, true);
        }
        for position in 0..self.constraints.len() {
            let (sum, relation) = self.constraints[position].clone();
            let terms =
                sum.terms.into_iter().map(|(item, factor)| (self.unknown(item, &mut system, &mut unknowns), factor));
            let form = Form::new(terms.collect(), sum.constant);
            system.require(form, relation);
        }
        for position in 0..self.disequalities.len() {
            self.core.budget().tick()?;
            let sides = self.disequalities[position];
            if sides.iter().all(|&side| bound.contains(&self.root(side))) {
                let [left, right] = sides.map(|side| Form::of(self.unknown(side, &mut system, &mut unknowns)));
                system.require(left.minus(&right), Relation::Different);
            }
        }
        system.region(self.core.budget())
    }

    fn unknown(&mut self, item: Item, system: &mut System, unknowns: &mut FxHashMap<Item, Unknown>) -> Unknown {
        *unknowns.entry(self.root(item)).or_insert_with(|| {
            let (sort, value) = (self.item(item).sort, self.number(item).expect("a number").clone());
            let unknown = system.unknown(value, sort != SortId::REAL);
            if let Some(width) = self.core.pool.word_width(sort) {
                system.require(Form::of(unknown).scaled(&Rational::MINUS_ONE), Relation::AtMost);
                system.require(Form::of(unknown).shifted(&-power_of_two(width)), Relation::Less);
            }
            unknown
        })
    }
}
