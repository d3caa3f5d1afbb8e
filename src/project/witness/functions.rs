//! Functions, and the arrays that are not built from others: the sketch's entries, then an injective rest.

use super::Witness;
use super::forms::{Arguments, Form, Symbolic};
use crate::logic::{FunctionId, Op, SortId, TermId};
use crate::project::region::{Item, Sketch, Slot, Table};
use crate::util::IndexSet;
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;
use std::rc::Rc;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Source {
    Table(Table),
    /// An array constant that the sketch does not have.
    Unseen(TermId),
    /// The field of an opaque value, by its selector.
    Part(FunctionId),
}

impl Source {
    pub fn function(op: Op, sort: SortId, arity: usize) -> Self {
        Self::Table(Table::Function(op, sort, arity))
    }
}

/// For each argument, itself if it is a hidden value, which can equal nothing else.
type Pattern = SmallVec<[Option<Symbolic>; 2]>;

#[derive(Default)]
pub struct Entries {
    pub all: IndexSet<(Arguments, Symbolic)>,
    by_pattern: FxHashMap<Pattern, Vec<usize>>,
}

pub struct Functions {
    /// Linked arrays share the function that fills their unlisted cells.
    fillers: FxHashMap<Item, Item>,
    /// The results that say no more than the injective function behind the entries does.
    generic: FxHashSet<Slot>,
    entries: FxHashMap<Source, Rc<Entries>>,
}

impl Functions {
    pub fn new(sketch: &mut Sketch) -> Self {
        let mut fillers: FxHashMap<Item, Item> = FxHashMap::default();
        for link in &sketch.links {
            let [kept, merged] = link.arrays.map(|array| *fillers.entry(array).or_insert(array));
            if kept != merged {
                fillers.values_mut().filter(|filler| **filler == merged).for_each(|filler| *filler = kept);
            }
        }
        Self { generic: generic_results(sketch, &fillers), fillers, entries: FxHashMap::default() }
    }
}

/// The slots that are the one result at one place, and occur nowhere else.
fn generic_results(sketch: &mut Sketch, fillers: &FxHashMap<Item, Item>) -> FxHashSet<Slot> {
    let (mut places, mut results) = (FxHashMap::default(), FxHashMap::default());
    let mut special: FxHashSet<Slot> =
        [false, true].map(|holds| sketch.slot(Sketch::truth(holds))).into_iter().collect();
    for (table, entries) in sketch.tables.clone() {
        let table =
            if let Table::Array(array) = table { Table::Array(*fillers.get(&array).unwrap_or(&array)) } else { table };
        for entry in entries {
            let place = (table, Vec::from_iter(entry.arguments.iter().map(|&argument| sketch.slot(argument))));
            let result = sketch.slot(entry.result);
            let rival = *results.entry(place.clone()).or_insert(result);
            special.extend(place.1.iter().copied());
            if *places.entry(result).or_insert_with(|| place.clone()) != place || rival != result {
                special.extend([result, rival]);
            }
        }
    }
    for (term, item) in Vec::from_iter(sketch.of_term.iter()) {
        let pool = &sketch.core.pool;
        if pool.arguments(term).is_empty() || matches!(pool.op(term), Op::Offset(_)) {
            let base = pool.arguments(term).first().and_then(|&base| sketch.of_term.get(base));
            special.extend(base.into_iter().chain([item]).map(|item| sketch.slot(item)));
        }
    }
    special.extend(sketch.abducibles.clone().into_iter().map(|(_, item)| sketch.slot(item)));
    places.into_keys().filter(|result| !special.contains(result)).collect()
}

impl Witness<'_, '_> {
    pub(super) fn entries(&mut self, source: Source) -> Option<Rc<Entries>> {
        if let Some(entries) = self.functions.entries.get(&source) {
            return Some(entries.clone());
        }
        let listed = if let Source::Table(table) = source { self.sketch.tables.get(&table).cloned() } else { None };
        let mut entries = Entries::default();
        for entry in listed.unwrap_or_default() {
            if !self.functions.generic.contains(&self.sketch.slot(entry.result)) {
                let arguments: Arguments =
                    entry.arguments.iter().map(|&a| self.of_item(a, false)).collect::<Option<_>>()?;
                let pattern = self.pattern(&arguments);
                if let (position, true) = entries.all.insert_full((arguments, self.of_item(entry.result, false)?)) {
                    entries.by_pattern.entry(pattern).or_default().push(position);
                }
            }
        }
        Some(self.functions.entries.entry(source).or_insert(Rc::new(entries)).clone())
    }

    fn pattern(&self, arguments: &[Symbolic]) -> Pattern {
        arguments.iter().map(|&value| matches!(self.forms[value.index()], Form::Hidden(_)).then_some(value)).collect()
    }

    pub(super) fn look_up(&mut self, source: Source, arguments: Arguments, sort: SortId) -> Option<Symbolic> {
        let filler = match source {
            Source::Table(Table::Array(array)) => {
                Source::Table(Table::Array(*self.functions.fillers.get(&array).unwrap_or(&array)))
            }
            _ => source,
        };
        let mut value = self.opaque(Form::Free(filler, arguments.clone()), sort)?;
        let entries = self.entries(source)?;
        // A choice may turn out hidden, and a constructed value may be a hidden one put together again.
        let is_open = |value: &Symbolic| matches!(self.forms[value.index()], Form::Choice(..) | Form::Built(..));
        let candidates = match arguments.iter().any(is_open) {
            true => Vec::from_iter(0..entries.all.len()),
            false => entries.by_pattern.get(&self.pattern(&arguments)).cloned().unwrap_or_default(),
        };
        for (listed, result) in candidates.into_iter().map(|position| &entries.all[position]) {
            self.step()?;
            let matches = self.all_equal(&arguments, listed)?;
            value = self.choose(matches, *result, value);
        }
        Some(value)
    }
}
