//! What a valuation must satisfy for a sketch to become a model under it.
//!
//! A valuation can merge only the slots that hold abducibles. No other merge follows from those,
//! since every collision that would cause one is ruled out here.

use super::sketch::{Entry, Item, Sketch, Slot};
use crate::atoms::{Abducible, AtomLiteral, Cube, Region, Vocabulary};
use crate::budget::Exhausted;
use crate::logic::{SortId, TermId};
use crate::util::{IndexMap, IndexSet, pairs};
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

/// The least abducible in each slot that has one.
pub type Owners = IndexMap<Slot, (Abducible, Item)>;

impl Sketch<'_> {
    /// `None` if the sketch had to grow, and so must be closed again.
    pub fn conditions(&mut self, abducibles: &[TermId], vocabulary: &Vocabulary) -> Result<Option<Region>, Exhausted> {
        let revision = self.revision;
        self.list_abducibles(abducibles);
        let mut region = Region::default();
        let mut owners = Owners::default();
        for (abducible, item) in self.abducibles.clone() {
            let (owner, _) = *owners.entry(self.slot(item)).or_insert((abducible, item));
            region.cube.extend((owner != abducible).then(|| AtomLiteral::equality(owner, abducible, true)));
        }
        self.compare_rigid(&owners)?;
        for position in 0..self.tables.len() {
            self.prevent_collisions(self.tables[position].clone(), &owners, &mut region.exceptions)?;
        }
        if self.revision != revision {
            return Ok(None);
        }
        if !self.core.published_terms().is_empty() {
            let bound = self.bound_numbers(&owners, vocabulary);
            self.separate_entries(&owners, &bound)?;
            if self.revision != revision {
                return Ok(None);
            }
            let numeric = self.numeric_region(&owners, &bound, abducibles, vocabulary)?;
            region.cube.extend(numeric.cube);
            region.exceptions.extend(numeric.exceptions);
        }
        for position in 0..self.disequalities.len() {
            if let [Some(first), Some(second)] = self.disequalities[position].map(|item| owners.get(&self.slot(item))) {
                region.cube.push(AtomLiteral::equality(first.0, second.0, false));
            }
        }
        for (k, term) in abducibles.iter().enumerate() {
            region.cube.extend(self.justified.get(*term).map(|holds| AtomLiteral::boolean(k as Abducible, holds)));
        }
        region.cube.sort_unstable();
        region.cube.dedup();
        region.exceptions.sort_unstable();
        region.exceptions.dedup();
        Ok(Some(region))
    }

    /// Fixes the atoms between abducibles that cannot be merged without consequences: arrays,
    /// constructed values, parts of those, and integers that have others at a fixed distance.
    fn compare_rigid(&mut self, owners: &Owners) -> Result<(), Exhausted> {
        let mut integers: FxHashMap<Item, bool> = FxHashMap::default();
        for item in (0..self.items.len()).map(Item::new) {
            if self.item(item).sort == SortId::INT {
                let (root, value) = self.slot(item);
                *integers.entry(root).or_default() |= value != self.value(root);
            }
        }
        let parts = self.parts_of(owners.keys().map(|slot| slot.0).collect());
        let (mut rigid, mut inner) = (Vec::new(), Vec::new());
        for &(root, _) in owners.keys() {
            let is_rigid = self.is_array(root) || self.item(root).built.is_some() || integers.get(&root) == Some(&true);
            rigid.push(is_rigid);
            inner.push(parts.contains(&root) && self.core.pool.is_datatype(self.item(root).sort));
        }
        for k in (0..owners.len()).filter(|&k| rigid[k]) {
            for other in (0..owners.len()).filter(|&other| if rigid[other] { other > k } else { inner[other] }) {
                self.core.budget().tick()?;
                if self.item(owners[k].1).sort == self.item(owners[other].1).sort {
                    self.compare(owners[k].1, owners[other].1);
                }
            }
        }
        Ok(())
    }

    /// The classes that lie, at any depth, in the fields of `wholes`.
    fn parts_of(&mut self, mut wholes: Vec<Item>) -> FxHashSet<Item> {
        let mut parts = FxHashSet::default();
        while let Some(whole) = wholes.pop() {
            for field in self.item(whole).built.clone().map(|built| built.1).unwrap_or_default() {
                let field = self.root(field);
                wholes.extend(parts.insert(field).then_some(field));
            }
        }
        parts
    }

    /// Whether two hidden numbers are equal in the model. To keep them so costs less than to keep their entries apart.
    fn are_alike_numbers(&self, slots: [Slot; 2], owners: &Owners) -> bool {
        slots[0].1 == slots[1].1 && slots.iter().all(|slot| self.number(slot.0).is_some() && !owners.contains_key(slot))
    }

    /// Two entries whose arguments can become equal must then have equal results.
    fn prevent_collisions(
        &mut self,
        entries: Vec<Entry>,
        owners: &Owners,
        exceptions: &mut Vec<Cube>,
    ) -> Result<(), Exhausted> {
        let mut distinct: FxHashMap<SmallVec<[Slot; 2]>, Item> = FxHashMap::default();
        let mut rivals: IndexMap<SmallVec<[Option<Slot>; 2]>, Vec<_>> = IndexMap::default();
        for entry in entries {
            let slots: SmallVec<[Slot; 2]> = entry.arguments.iter().map(|&argument| self.slot(argument)).collect();
            if let Some(&result) = distinct.get(&slots) {
                self.join(result, entry.result);
                continue;
            }
            let hidden = slots.iter().map(|slot| (!owners.contains_key(slot)).then_some(*slot)).collect();
            let open: SmallVec<[_; 2]> = slots.iter().filter_map(|slot| owners.get(slot).copied()).collect();
            rivals.entry(hidden).or_default().push((open, entry.result));
            distinct.insert(slots, entry.result);
        }
        for rivals in rivals.values() {
            for (first, second) in pairs(&Vec::from_iter(rivals)) {
                self.core.budget().tick()?;
                let results = [first.1, second.1].map(|result| self.slot(result));
                if results[0] == results[1] {
                    continue;
                }
                let arguments = || first.0.iter().zip(&second.0).filter(|(a, b)| a.0 != b.0);
                let mut collision: IndexSet<_> =
                    arguments().map(|(a, b)| AtomLiteral::equality(a.0, b.0, true)).collect();
                if let [Some(a), Some(b)] = results.map(|result| owners.get(&result)) {
                    collision.insert(AtomLiteral::equality(a.0, b.0, false));
                } else if arguments().all(|(a, b)| self.value(a.1) == self.value(b.1))
                    || self.are_alike_numbers(results, owners)
                {
                    self.join(first.1, second.1);
                }
                exceptions.push(collision.into_iter().collect());
            }
        }
        Ok(())
    }
}
