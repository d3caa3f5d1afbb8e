//! Evaluates terms along the model's branches, and records in the sketch what that relies on.
//!
//! It is lazy: of a true disjunction it looks at one part, of an `ite` at one branch, and at a
//! written value only if it is read.

use super::sketch::{Item, Sketch, Table};
use crate::atoms::Abducible;
use crate::logic::{FunctionKind, Op, SortId, TermId};
use crate::util::deep;
use smallvec::SmallVec;

impl Sketch<'_> {
    /// A compound abducible is always evaluated. A constant that F did not look at is free.
    pub fn add_abducibles(&mut self, abducibles: &[TermId]) {
        for &term in abducibles {
            let pool = &self.core.pool;
            let is_constant = matches!(pool.kind(term), Some(FunctionKind::Declared | FunctionKind::Fresh))
                && pool.arguments(term).is_empty();
            if !is_constant || abducibles.iter().filter(|&&other| other == term).count() > 1 {
                let item = self.evaluate(term);
                if self.item(item).definition.is_some() {
                    // All of its value counts, so nothing that it is written from may pass for free.
                    let table = self.item_for(term);
                    self.join(item, table);
                }
            }
        }
        self.list_abducibles(abducibles);
    }

    /// Closing the sketch can reach a written value, and with it more abducibles.
    pub fn list_abducibles(&mut self, abducibles: &[TermId]) {
        let item = |(k, &term): (usize, &TermId)| Some((k as Abducible, self.of_term.get(term)?));
        self.abducibles = abducibles.iter().enumerate().filter_map(item).collect();
    }

    /// `holds` is the value of `formula` in the model.
    pub fn justify(&mut self, formula: TermId, holds: bool) {
        // Without budget the sketch stays unfinished, and closing it fails.
        if self.core.budget().tick().is_err() || !self.justified.insert(formula, holds) {
            return;
        }
        let arguments: SmallVec<[TermId; 4]> = self.core.pool.arguments(formula).into();
        deep(|| match (self.core.pool.op(formula), &arguments[..]) {
            (Op::Not, &[negated]) => self.justify(negated, !holds),
            (op @ (Op::And | Op::Or), parts) if (op == Op::And) == holds => {
                parts.iter().for_each(|&part| self.justify(part, holds))
            }
            (Op::And | Op::Or, parts) => {
                let deciding = parts.iter().copied().filter(|&part| self.core.holds(part) == holds);
                let part = deciding
                    .min_by_key(|&part| !self.justified.contains(part))
                    .expect("a part with the value of the whole");
                self.justify(part, holds);
            }
            (Op::Ite, &[condition, then, otherwise]) => {
                let branch = if self.decide(condition) { then } else { otherwise };
                self.justify(branch, holds);
            }
            (Op::Eq, &[left, right]) => {
                let [left, right] = [left, right].map(|side| self.evaluate(side));
                self.is_spurious |= self.compare(left, right) != holds;
            }
            (op @ (Op::Less | Op::LessEqual), &[left, right]) => {
                let sides = [left, right].map(|side| self.sum(side));
                self.constrain_order(sides, op == Op::Less, holds);
            }
            (Op::Bits(operator), _) => self.justify_word_predicate(operator, &arguments, holds),
            (Op::Is(_), &[value]) => {
                let value = self.evaluate(value);
                self.take_apart(value);
            }
            (_, []) => {}
            _ => {
                self.apply(formula, &arguments);
            }
        });
    }

    fn decide(&mut self, formula: TermId) -> bool {
        let holds = self.core.holds(formula);
        self.justify(formula, holds);
        holds
    }

    pub fn evaluate(&mut self, term: TermId) -> Item {
        if self.core.pool.sort_of(term) == SortId::BOOL {
            return Self::truth(self.decide(term));
        }
        if let Some(item) = self.of_term.get(term) {
            return item;
        }
        let arguments: SmallVec<[TermId; 4]> = self.core.pool.arguments(term).into();
        let item = deep(|| match (self.core.pool.op(term), &arguments[..]) {
            (Op::Ite, &[condition, then, otherwise]) => {
                let branch = if self.decide(condition) { then } else { otherwise };
                self.evaluate(branch)
            }
            (Op::Word(_) | Op::Bits(_), _) => self.calculate_word(term, &arguments),
            (Op::Add | Op::Multiply | Op::Ratio(..) | Op::Arithmetic(_), _) => self.calculate(term, &arguments),
            (Op::Numeral(_) | Op::Offset(_), _) if self.has_integers => self.calculate(term, &arguments),
            (Op::Numeral(_) | Op::Offset(_), _) => {
                let item = self.item_for(term);
                let base = match arguments.first() {
                    Some(&base) => self.evaluate(base),
                    None => *self.numeral.get_or_insert(item),
                };
                self.join(base, item);
                item
            }
            (Op::Store | Op::ConstArray, _) => {
                let item = self.item_for(term);
                self.items[item.index()].definition = Some(term);
                item
            }
            _ => self.apply(term, &arguments),
        });
        self.of_term.insert(term, item);
        item
    }

    fn item_for(&mut self, term: TermId) -> Item {
        let value = self.core.value(term);
        self.new_item(value, self.core.pool.sort_of(term))
    }

    fn apply(&mut self, term: TermId, arguments: &[TermId]) -> Item {
        let arguments: SmallVec<[Item; 4]> = arguments.iter().map(|&argument| self.evaluate(argument)).collect();
        let (op, sort) = (self.core.pool.op(term), self.core.pool.sort_of(term));
        match self.core.pool.kind(term) {
            _ if op == Op::Select => return self.read(arguments[0], arguments[1]),
            Some(FunctionKind::Constructor) => {
                let item = self.item_for(term);
                let fields = self.take_apart(item).map(|(_, fields)| fields).unwrap_or_default();
                fields.into_iter().zip(arguments).for_each(|(field, argument)| self.join(argument, field));
                return item;
            }
            Some(FunctionKind::Selector { constructor, field }) => {
                if let Some((_, fields)) = self.take_apart(arguments[0]).filter(|built| built.0 == constructor) {
                    return fields[field as usize];
                }
            }
            _ => {}
        }
        let item = self.item_for(term);
        if !arguments.is_empty() {
            self.add_entry(Table::Function(op, sort, arguments.len()), &arguments, item);
        }
        item
    }

    /// The array below a write, and the index written.
    pub fn unwrite(&mut self, array: Item) -> Option<(Item, Item)> {
        let write = self.item(array).definition.filter(|&term| self.core.pool.op(term) == Op::Store)?;
        let [below, index] = [0, 1].map(|k| self.evaluate(self.core.pool.arguments(write)[k]));
        Some((below, index))
    }

    pub fn read(&mut self, array: Item, index: Item) -> Item {
        if let Some(&element) = self.reads.get(&[array, index]) {
            return element;
        }
        let element = deep(|| match (self.unwrite(array), self.item(array).definition) {
            (Some((below, written)), _) if !self.compare(written, index) => self.read(below, index),
            (_, Some(term)) => self.evaluate(*self.core.pool.arguments(term).last().expect("the element of a write")),
            (_, None) => {
                let (_, sort) = self.core.pool.array_sorts(self.item(array).sort).expect("an array");
                let element = self.new_item(self.core.values.read(self.value(array), self.value(index)), sort);
                self.add_entry(Table::Array(array), &[index], element);
                element
            }
        });
        self.reads.insert([array, index], element);
        element
    }
}
