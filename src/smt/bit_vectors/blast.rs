//! Gives terms their bits, and atoms their signals.

use super::circuits::{Bits, constant, inverted};
use super::gates::{Gates, Signal};
use super::{BitVectors, is_word};
use crate::budget::Exhausted;
use crate::logic::BitOp::{self, *};
use crate::logic::{FunctionKind, Op, Pool, SortId, TermId, Word};
use crate::smt::Core;
use crate::util::deep;
use std::ops::Range;

impl BitVectors {
    pub(super) fn bits(&mut self, core: &mut Core, term: TermId) -> Result<Bits, Exhausted> {
        let width = core.pool.width_of(term);
        let mut bits = Vec::with_capacity(width as usize);
        self.append_bits(core, term, 0..width, &mut bits)?;
        Ok(bits)
    }

    /// The bits of a slice or a concatenation are not stored: nested ones would take quadratic space.
    pub(super) fn append_bits(
        &mut self,
        core: &mut Core,
        term: TermId,
        range: Range<u32>,
        bits: &mut Bits,
    ) -> Result<(), Exhausted> {
        match (core.pool.op(term), core.pool.arguments(term)) {
            _ if range.is_empty() => {}
            (Op::Word(value), _) => {
                let value = core.pool.value(value).magnitude();
                bits.extend(range.map(|position| Signal::constant(value.bit(position.into()))));
            }
            (Op::Bits(Extract(_, low)), &[whole]) => {
                deep(|| self.append_bits(core, whole, range.start + low..range.end + low, bits))?;
            }
            (Op::Bits(Concat), &[high, low]) => deep(|| {
                let cut = core.pool.width_of(low);
                self.append_bits(core, low, range.start..range.end.min(cut), bits)?;
                self.append_bits(core, high, range.start.saturating_sub(cut)..range.end.saturating_sub(cut), bits)
            })?,
            _ => {
                let start = self.start_of_bits(core, term)?;
                let stored = &mut self.stored[start..][range.start as usize..range.end as usize];
                stored.iter_mut().for_each(|bit| *bit = self.gates.current(core, *bit));
                bits.extend_from_slice(stored);
            }
        }
        Ok(())
    }

    fn start_of_bits(&mut self, core: &mut Core, term: TermId) -> Result<usize, Exhausted> {
        if let Some(&start) = self.starts.get(&term) {
            return Ok(start);
        }
        let bits = deep(|| self.blast(core, term))?;
        if bits.len() > 64 { core.budget.check() } else { core.budget.tick() }?;
        self.starts.insert(term, self.stored.len());
        self.stored.extend_from_slice(&bits);
        Ok(self.stored.len() - bits.len())
    }

    fn blast(&mut self, core: &mut Core, term: TermId) -> Result<Bits, Exhausted> {
        match (core.pool.op(term), core.pool.arguments(term)) {
            (Op::Ite, &[condition, then, otherwise]) => match self.signal(core, condition)? {
                Signal::TRUE => self.bits(core, then),
                Signal::FALSE => self.bits(core, otherwise),
                condition => {
                    let (then, otherwise) = (self.bits(core, then)?, self.bits(core, otherwise)?);
                    Ok(self.gates.select(condition, &then, &otherwise))
                }
            },
            (Op::Bits(FromInteger(_)), _) => Ok(self.bits_of_integer(core, term)),
            (Op::Bits(operator), _) => match definition(core, term) {
                Some(definition) => self.bits(core, definition),
                None => self.operation(core, operator, term),
            },
            _ => match known_part(&core.pool, term) {
                Some(part) => self.bits(core, part),
                None => Ok(self.leaf(core, term)),
            },
        }
    }

    /// Arguments of functions and arrays start far apart, since each two that meet by accident cost an atom.
    fn leaf(&mut self, core: &mut Core, term: TermId) -> Bits {
        core.node(term);
        let serial = self.scattered.get_index_of(&term).unwrap_or(0);
        let starts_set = |depth: u32| serial.checked_shr(depth).is_some_and(|rest| rest & 1 == 1);
        (0..core.pool.width_of(term)).rev().map(|depth| self.gates.free(starts_set(depth))).collect()
    }

    fn operation(&mut self, core: &mut Core, operator: BitOp, term: TermId) -> Result<Bits, Exhausted> {
        let [mut a, b] = self.operands(core, term)?;
        let gates = &mut self.gates;
        match operator {
            Not => a = inverted(&a),
            And => a = gates.pairwise(Gates::and, &a, &b),
            Or => a = gates.pairwise(Gates::or, &a, &b),
            Xor => a = gates.pairwise(Gates::xor, &a, &b),
            Add => _ = gates.add(&mut a, &b, Signal::FALSE),
            Subtract => _ = gates.subtract(&mut a, &b),
            Negate => {
                a.fill(Signal::FALSE);
                gates.subtract(&mut a, &b);
            }
            ShiftLeft | ShiftRight | SignedShiftRight => a = gates.shifted(operator, a, &b),
            SignExtend(count) => a.resize(b.len() + count as usize, b[b.len() - 1]),
            Multiply | Divide | Remainder => a = self.product_or_division(core, operator, term, [a, b])?,
            _ => unreachable!("{operator:?} has a definition"),
        }
        Ok(a)
    }

    /// The bits of the first and of the last argument.
    pub(super) fn operands(&mut self, core: &mut Core, term: TermId) -> Result<[Bits; 2], Exhausted> {
        let arguments = core.pool.arguments(term);
        let (first, last) = (arguments[0], arguments[arguments.len() - 1]);
        Ok([self.bits(core, first)?, self.bits(core, last)?])
    }

    /// The signal of any formula.
    pub(super) fn signal(&mut self, core: &mut Core, formula: TermId) -> Result<Signal, Exhausted> {
        if let Some(holds) = core.encoded(formula).literal.and_then(|literal| core.fixed_truth(literal)) {
            return Ok(Signal::constant(holds));
        }
        if is_atom(core, formula) {
            let signal = self.atom(core, formula)?;
            // The congruence closure can reason about an equation too.
            if core.pool.op(formula) == Op::Eq && !signal.is_constant() {
                let literal = core.literal(formula);
                self.gates.tie(core, literal, signal);
            }
            return Ok(signal);
        }
        let literal = core.literal(formula);
        Ok(self.gates.of_literal(core, literal))
    }

    /// The circuit of a comparison, a test or an equation.
    pub(super) fn atom(&mut self, core: &mut Core, atom: TermId) -> Result<Signal, Exhausted> {
        if let Some(&known) = self.atoms.get(&atom) {
            return Ok(self.gates.current(core, known));
        }
        let signal = match definition(core, atom) {
            Some(definition) => deep(|| self.signal(core, definition))?,
            None => {
                let [mut a, mut b] = self.operands(core, atom)?;
                let sign = a.len() - 1;
                match core.pool.op(atom) {
                    Op::Eq => self.gates.are_equal(&a, &b),
                    op => {
                        if op == Op::Bits(SignedLess) {
                            (a[sign], b[sign]) = (!a[sign], !b[sign]);
                        }
                        self.gates.is_less(&a, &b)
                    }
                }
            }
        };
        self.atoms.insert(atom, signal);
        Ok(signal)
    }

    pub(super) fn equals(&mut self, bits: &[Signal], value: u8) -> Signal {
        self.gates.are_equal(bits, &constant(&Word::new(value, bits.len() as u32)))
    }
}

/// What `term` reads, if it reads where an array has just been written, or a field of a constructor term.
fn known_part(pool: &Pool, term: TermId) -> Option<TermId> {
    let (&whole, index) = pool.arguments(term).split_first()?;
    match (pool.op(term), pool.kind(term), pool.op(whole), pool.arguments(whole)) {
        (Op::Select, _, Op::Store, &[_, written, value]) if index == [written] => Some(value),
        (_, Some(FunctionKind::Selector { constructor, field }), op, fields) if op == Op::Apply(constructor) => {
            Some(fields[field as usize])
        }
        _ => None,
    }
}

fn is_atom(core: &Core, formula: TermId) -> bool {
    match core.pool.op(formula) {
        Op::Eq => is_word(&core.pool, core.pool.arguments(formula)[0]),
        op => matches!(op, Op::Bits(_)) && core.pool.sort_of(formula) == SortId::BOOL,
    }
}

fn definition(core: &mut Core, term: TermId) -> Option<TermId> {
    let Op::Bits(operator) = core.pool.op(term) else { return None };
    let arguments = core.pool.arguments(term);
    let arguments = [arguments[0], arguments[arguments.len() - 1]];
    core.pool.bit_definition(operator, &arguments)
}
