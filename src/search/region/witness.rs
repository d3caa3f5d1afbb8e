//! Reads a sketch as a witness for every symbol, and evaluates F under it for all valuations at once.
//!
//! A constant becomes an abducible or a value of its own. A function looks its arguments up in the
//! sketch's entries, and is injective elsewhere. That is an interpretation under any valuation, so F
//! is satisfiable wherever the resulting circuit over the atoms is true. Unlike a region, the circuit
//! follows both branches of every condition, and can cover exponentially more.

use super::sketch::{Item, Sketch, Slot, Table};
use crate::atoms::{Abducible, AtomLiteral, AtomSolver, Gate};
use crate::logic::{Op, Pool, SortId, TermId};
use crate::simplify::split_offset;
use crate::util::{IndexSet, deep, id_type, pairs};
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

id_type!(
    /// A value that depends on the valuation.
    Symbolic
);

type Arguments = SmallVec<[Symbolic; 2]>;

#[derive(Clone, PartialEq, Eq, Hash)]
enum Form {
    Truth(Gate),
    Abducible(Abducible),
    /// Each of these three differs from every other value.
    Hidden(Slot),
    Unseen(TermId),
    Unwritten,
    /// The value of a function that is injective, and whose values are all its own.
    Free(Source, Arguments),
    Choice(Gate, Symbolic, Symbolic),
    Array(Source),
    Constant(Symbolic),
    Write([Symbolic; 3]),
    /// The first array, but at that index the other. Read elsewhere, it mentions the index only in a condition.
    Copy([Symbolic; 3]),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Source {
    Table(Table),
    /// An array constant that the sketch does not have.
    Unseen(TermId),
}

/// Whether witnesses can be built for these terms, which are closed under subterms.
///
/// Every sort but Bool must have room for new values and no structure to respect. One family of
/// offsets is no structure: its members need only differ.
pub fn admits_witnesses(pool: &Pool, subterms: &[TermId], abducibles: &[TermId]) -> bool {
    let is_array = |term: &TermId| pool.array_sorts(pool.sort_of(*term)).is_some();
    let is_scalar = |sort: SortId| !pool.is_datatype(sort) && pool.array_sorts(sort).is_none();
    let has_plain_sort = |term: TermId| match pool.array_sorts(pool.sort_of(term)) {
        Some((index, element)) => index != SortId::BOOL && is_scalar(index) && is_scalar(element),
        None => is_scalar(pool.sort_of(term)),
    };
    let mixes_arrays = |term: TermId| {
        matches!(pool.op(term), Op::Apply(_)) && pool.arguments(term).iter().any(|a| is_array(a) || is_array(&term))
    };
    let offsets = subterms.iter().filter(|&&term| matches!(pool.op(term), Op::Numeral(_) | Op::Offset(_)));
    let families: FxHashSet<_> = offsets.map(|&term| split_offset(pool, term).0).collect();
    families.len() <= 1
        && !abducibles.iter().any(is_array)
        && subterms.iter().all(|&t| has_plain_sort(t) && !mixes_arrays(t))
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
    for (term, item) in sketch.of_term.clone() {
        let pool = &sketch.solver.pool;
        if pool.arguments(term).is_empty() || matches!(pool.op(term), Op::Offset(_)) {
            special.insert(sketch.slot(item));
        }
    }
    special.extend(sketch.abducibles.clone().into_iter().map(|(_, item)| sketch.slot(item)));
    places.into_keys().filter(|result| !special.contains(result)).collect()
}

pub struct Witness<'a, 's> {
    sketch: &'a mut Sketch<'s>,
    circuit: &'a mut AtomSolver,
    abducibles: FxHashMap<TermId, Abducible>,
    owners: FxHashMap<Slot, Abducible>,
    /// Linked arrays share the function that fills their unlisted cells.
    fillers: FxHashMap<Item, Item>,
    /// The results that say no more than the injective function behind the entries does.
    generic: FxHashSet<Slot>,
    forms: IndexSet<Form>,
    of_term: FxHashMap<TermId, Symbolic>,
    equalities: FxHashMap<[Symbolic; 2], Gate>,
    reads: FxHashMap<[Symbolic; 2], Symbolic>,
    /// The members of the one family of offsets.
    family: IndexSet<TermId>,
    /// The work that is still allowed.
    pub steps: u64,
}

impl<'a, 's> Witness<'a, 's> {
    pub fn new(sketch: &'a mut Sketch<'s>, circuit: &'a mut AtomSolver, abducibles: &[TermId], steps: u64) -> Self {
        // Of equal abducibles, the one that the evaluation met first is likely the one that matters.
        let mut met = sketch.abducibles.clone();
        met.sort_by_key(|&(_, item)| item);
        let owners = met.into_iter().rev().map(|(k, item)| (sketch.slot(item), k)).collect();
        let mut fillers: FxHashMap<Item, Item> = FxHashMap::default();
        for link in &sketch.links {
            let [kept, merged] = link.arrays.map(|array| *fillers.entry(array).or_insert(array));
            fillers.values_mut().filter(|filler| **filler == merged).for_each(|filler| *filler = kept);
        }
        let abducibles = abducibles.iter().enumerate().rev().map(|(k, &term)| (term, k as Abducible)).collect();
        let (forms, of_term, equalities, reads, family) = Default::default();
        let generic = generic_results(sketch, &fillers);
        Self { sketch, circuit, abducibles, owners, fillers, generic, forms, of_term, equalities, reads, family, steps }
    }

    /// True of the valuations under which the witness is a model. `None` if it takes too many steps.
    pub fn coverage(&mut self, formulas: &[TermId], abducibles: &[TermId]) -> Option<Gate> {
        let mut conditions =
            formulas.iter().map(|&formula| self.requirement(formula)).collect::<Option<Vec<Gate>>>()?;
        for (k, &term) in abducibles.iter().enumerate() {
            let [value, promised] = [self.evaluate(term)?, self.abducible(k as Abducible, term)];
            conditions.push(self.equal(value, promised)?);
        }
        for (first, second) in pairs(&Vec::from_iter(self.family.iter().map(|member| self.of_term[member]))) {
            conditions.push(!self.equal(first, second)?);
        }
        Some(self.circuit.all(conditions))
    }

    fn make(&mut self, form: Form) -> Symbolic {
        Symbolic::new(self.forms.insert_full(form).0)
    }

    fn form(&self, value: Symbolic) -> Form {
        self.forms[value.index()].clone()
    }

    fn step(&mut self) -> Option<()> {
        self.steps = self.steps.checked_sub(1)?;
        Some(())
    }

    fn abducible(&mut self, abducible: Abducible, term: TermId) -> Symbolic {
        let is_boolean = self.sketch.solver.pool.sort_of(term) == SortId::BOOL;
        let form = if is_boolean {
            Form::Truth(self.circuit.atom(AtomLiteral::boolean(abducible, true)))
        } else {
            Form::Abducible(abducible)
        };
        self.make(form)
    }

    fn of_item(&mut self, item: Item) -> Symbolic {
        let slot = self.sketch.slot(item);
        let form = match self.owners.get(&slot) {
            _ if self.sketch.item(item).sort == SortId::BOOL => {
                Form::Truth(self.circuit.constant(item == Sketch::truth(true)))
            }
            _ if self.sketch.is_array(item) => Form::Array(Source::Table(Table::Array(item))),
            Some(&owner) => Form::Abducible(owner),
            None => Form::Hidden(slot),
        };
        self.make(form)
    }

    /// The gate of an asserted formula. It may be true only for some choice of spare abducibles; the
    /// valuations left uncovered are then those for which some choice makes it false.
    fn requirement(&mut self, formula: TermId) -> Option<Gate> {
        let pool = &self.sketch.solver.pool;
        if let (Op::Eq, &[left, right]) = (pool.op(formula), pool.arguments(formula))
            && let Some((_, element)) = pool.array_sorts(pool.sort_of(left))
        {
            let arrays = [self.evaluate(left)?, self.evaluate(right)?];
            let mut indices = self.telling_indices(arrays);
            // One spare stands for every abducible index, which keeps the circuit linear.
            if let Some(spare) = self.circuit.spare_abducible() {
                indices.retain(|&index| !matches!(self.forms[index.index()], Form::Abducible(_) | Form::Unwritten));
                indices.insert(self.make(Form::Abducible(spare)));
            }
            return self.agree(arrays, indices, element);
        }
        let value = self.evaluate(formula)?;
        Some(self.gate(value))
    }

    fn gate(&self, value: Symbolic) -> Gate {
        if let Form::Truth(gate) = self.forms[value.index()] {
            gate
        } else {
            unreachable!("a formula has a truth value")
        }
    }

    fn evaluate(&mut self, term: TermId) -> Option<Symbolic> {
        if let Some(&value) = self.of_term.get(&term) {
            return Some(value);
        }
        self.step()?;
        let arguments: SmallVec<[TermId; 4]> = self.sketch.solver.pool.arguments(term).into();
        let values = deep(|| arguments.iter().map(|&argument| self.evaluate(argument)).collect::<Option<Arguments>>())?;
        let (op, sort) = (self.sketch.solver.pool.op(term), self.sketch.solver.pool.sort_of(term));
        let value = match op {
            Op::Eq => {
                let pool = &self.sketch.solver.pool;
                let gate = match pool.array_sorts(pool.sort_of(arguments[0])) {
                    Some((_, element)) => {
                        let arrays = [values[0], values[1]];
                        let indices = self.telling_indices(arrays);
                        self.agree(arrays, indices, element)?
                    }
                    None => self.equal(values[0], values[1])?,
                };
                self.make(Form::Truth(gate))
            }
            Op::True | Op::False | Op::Not | Op::And | Op::Or => self.connective(op, &values),
            Op::Ite => self.choose(self.gate(values[0]), values[1], values[2]),
            Op::Select => self.read(values[0], values[1], sort)?,
            Op::Store => {
                match (self.sketch.solver.pool.op(arguments[2]), self.sketch.solver.pool.arguments(arguments[2])) {
                    (Op::Select, &[other, index]) if index == arguments[1] => {
                        self.make(Form::Copy([values[0], values[1], self.of_term[&other]]))
                    }
                    _ => self.make(Form::Write([values[0], values[1], values[2]])),
                }
            }
            Op::ConstArray => self.make(Form::Constant(values[0])),
            Op::Numeral(_) | Op::Offset(_) => {
                self.family.extend(arguments.iter().copied().chain([term]));
                self.constant(term, sort)
            }
            _ if values.is_empty() => self.constant(term, sort),
            _ => self.look_up(Source::Table(Table::Function(op, sort, values.len())), values, sort)?,
        };
        self.of_term.insert(term, value);
        Some(value)
    }

    fn connective(&mut self, op: Op, values: &[Symbolic]) -> Symbolic {
        let gates: Vec<Gate> = values.iter().map(|&value| self.gate(value)).collect();
        let gate = match op {
            Op::True | Op::And => self.circuit.all(gates),
            Op::Not => !gates[0],
            _ => self.circuit.any(gates),
        };
        self.make(Form::Truth(gate))
    }

    fn constant(&mut self, term: TermId, sort: SortId) -> Symbolic {
        match (self.abducibles.get(&term), self.sketch.of_term.get(&term)) {
            (Some(&abducible), _) => self.abducible(abducible, term),
            _ if sort == SortId::BOOL => self.of_item(Sketch::truth(self.sketch.solver.holds(term))),
            (_, Some(&item)) => self.of_item(item),
            _ if self.sketch.solver.pool.array_sorts(sort).is_some() => self.make(Form::Array(Source::Unseen(term))),
            _ => self.make(Form::Unseen(term)),
        }
    }

    fn choose(&mut self, condition: Gate, then: Symbolic, otherwise: Symbolic) -> Symbolic {
        let form = match (self.form(then), self.form(otherwise)) {
            _ if then == otherwise || condition == self.circuit.constant(true) => return then,
            _ if condition == self.circuit.constant(false) => return otherwise,
            (Form::Truth(then), Form::Truth(otherwise)) => Form::Truth(self.circuit.choice(condition, then, otherwise)),
            _ => Form::Choice(condition, then, otherwise),
        };
        self.make(form)
    }

    /// The sketch's entries of a function, each once.
    fn entries(&mut self, source: Source) -> IndexSet<(Arguments, Symbolic)> {
        let Source::Table(table) = source else { return IndexSet::default() };
        let mut entries = self.sketch.tables.get(&table).cloned().unwrap_or_default();
        entries.retain(|entry| !self.generic.contains(&self.sketch.slot(entry.result)));
        entries
            .into_iter()
            .map(|entry| (entry.arguments.iter().map(|&a| self.of_item(a)).collect(), self.of_item(entry.result)))
            .collect()
    }

    fn look_up(&mut self, source: Source, arguments: Arguments, sort: SortId) -> Option<Symbolic> {
        let filler = match source {
            Source::Table(Table::Array(array)) => {
                Source::Table(Table::Array(*self.fillers.get(&array).unwrap_or(&array)))
            }
            _ => source,
        };
        let form = if sort == SortId::BOOL {
            Form::Truth(self.circuit.constant(false))
        } else {
            Form::Free(filler, arguments.clone())
        };
        let mut value = self.make(form);
        for (listed, result) in self.entries(source) {
            self.step()?;
            let matches = self.all_equal(&arguments, &listed)?;
            value = self.choose(matches, result, value);
        }
        Some(value)
    }

    fn read(&mut self, array: Symbolic, index: Symbolic, sort: SortId) -> Option<Symbolic> {
        if let Some(&element) = self.reads.get(&[array, index]) {
            return Some(element);
        }
        self.step()?;
        let element = deep(|| {
            let (condition, then, otherwise) = match self.form(array) {
                Form::Array(source) => return self.look_up(source, Arguments::from_slice(&[index]), sort),
                Form::Constant(element) => return Some(element),
                Form::Choice(condition, a, b) => (condition, self.read(a, index, sort)?, self.read(b, index, sort)?),
                Form::Write([below, written, element]) => {
                    (self.equal(written, index)?, element, self.read(below, index, sort)?)
                }
                Form::Copy([below, written, other]) => {
                    (self.equal(written, index)?, self.read(other, index, sort)?, self.read(below, index, sort)?)
                }
                _ => unreachable!("only arrays are read"),
            };
            Some(self.choose(condition, then, otherwise))
        })?;
        self.reads.insert([array, index], element);
        Some(element)
    }

    fn all_equal(&mut self, first: &[Symbolic], second: &[Symbolic]) -> Option<Gate> {
        let gates =
            first.iter().zip(second).map(|(&a, &b)| self.equal(a, b)).collect::<Option<SmallVec<[Gate; 4]>>>()?;
        Some(self.circuit.all(gates))
    }

    fn equal(&mut self, a: Symbolic, b: Symbolic) -> Option<Gate> {
        let (later, earlier) = (a.max(b), a.min(b));
        if a == b {
            return Some(self.circuit.constant(true));
        }
        if let Some(&gate) = self.equalities.get(&[later, earlier]) {
            return Some(gate);
        }
        self.step()?;
        let gate = deep(|| match ((self.form(later), earlier), (self.form(earlier), later)) {
            ((Form::Choice(condition, then, otherwise), other), _)
            | (_, (Form::Choice(condition, then, otherwise), other)) => {
                let [then, otherwise] = [self.equal(then, other)?, self.equal(otherwise, other)?];
                Some(self.circuit.choice(condition, then, otherwise))
            }
            ((Form::Truth(a), _), (Form::Truth(b), _)) => Some(self.circuit.choice(a, b, !b)),
            ((Form::Abducible(a), _), (Form::Abducible(b), _)) => {
                Some(self.circuit.atom(AtomLiteral::equality(a, b, true)))
            }
            ((Form::Free(f, first), _), (Form::Free(g, second), _)) if f == g => self.all_equal(&first, &second),
            _ => Some(self.circuit.constant(false)),
        })?;
        self.equalities.insert([later, earlier], gate);
        Some(gate)
    }

    /// Two arrays can differ only where one is written or listed, or else at a new index.
    fn telling_indices(&mut self, arrays: [Symbolic; 2]) -> IndexSet<Symbolic> {
        let mut indices = IndexSet::from_iter([self.make(Form::Unwritten)]);
        let mut parts = IndexSet::from_iter(arrays);
        let mut next = 0;
        while let Some(&part) = parts.get_index(next) {
            next += 1;
            match self.form(part) {
                Form::Array(source) => indices.extend(self.entries(source).iter().map(|(arguments, _)| arguments[0])),
                Form::Choice(_, then, otherwise) => parts.extend([then, otherwise]),
                Form::Write([below, written, _]) | Form::Copy([below, written, _]) => {
                    parts.insert(below);
                    indices.insert(written);
                }
                _ => {}
            }
        }
        indices
    }

    fn agree(&mut self, arrays: [Symbolic; 2], indices: IndexSet<Symbolic>, element: SortId) -> Option<Gate> {
        let mut gates = Vec::new();
        for index in indices {
            let [first, second] = [self.read(arrays[0], index, element)?, self.read(arrays[1], index, element)?];
            gates.push(self.equal(first, second)?);
        }
        Some(self.circuit.all(gates))
    }
}
