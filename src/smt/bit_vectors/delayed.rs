//! Multipliers and dividers, which are built only once a candidate model gets their results wrong.
//!
//! Their size is quadratic in the width, and many proofs need no more than that equal operands give equal results,
//! or that a remainder is less than its divisor.

use super::BitVectors;
use super::circuits::{Bits, constant, count_open, length, signed_digits};
use super::gates::Signal;
use crate::budget::Exhausted;
use crate::logic::BitOp::{self, Divide, Multiply};
use crate::logic::{Op, TermId};
use crate::smt::{Core, Lit};
use rustc_hash::FxHashMap;

/// A circuit with no more full adders than this is built at once.
const SMALL: usize = 256;
/// How many SAT variables can be assigned in the time that it takes to build a full adder.
const COST_OF_AN_ADDER: usize = 2;
/// How often a result is mended for one pair of operands, at most.
const MAX_ROUNDS: usize = 32;
/// With how many others one is compared that had the same operands and another result, at most.
const MAX_TWINS: usize = 2;

pub(super) struct Delayed {
    operator: BitOp,
    term: TermId,
    /// Its full adders.
    size: usize,
    /// How often it has been wrong.
    rounds: usize,
    twins: usize,
}

/// About how many full adders the circuit has.
fn size(operator: BitOp, [a, b]: &[Bits; 2]) -> usize {
    let rows = |bits: &[Signal]| match count_open(bits) {
        0 => signed_digits(bits).len().saturating_sub(1),
        _ => bits.iter().filter(|&&bit| bit != Signal::FALSE).count(),
    };
    match operator {
        _ if count_open(a) + count_open(b) == 0 => 0,
        Multiply => (rows(a) * length(b)).min(rows(b) * length(a)),
        _ => length(a) * length(b),
    }
}

/// Equal operands give equal results. The congruence closure knows neither what the bits make equal, nor that factors
/// commute.
fn add_congruence(core: &mut Core, [first, second]: [TermId; 2]) {
    let [[a, b], [c, d]] = [first, second].map(|term| [0, 1].map(|position| core.pool.arguments(term)[position]));
    let orders = if core.pool.op(first) == Op::Bits(Multiply) { 2 } else { 1 };
    for [c, d] in [[c, d], [d, c]].into_iter().take(orders) {
        let clause = [!core.equality(a, c), !core.equality(b, d), core.equality(first, second)];
        core.add_clause(&clause);
    }
}

impl BitVectors {
    pub(super) fn product_or_division(
        &mut self,
        core: &mut Core,
        operator: BitOp,
        term: TermId,
        operands: [Bits; 2],
    ) -> Result<Bits, Exhausted> {
        let size = size(operator, &operands);
        if size <= SMALL {
            return self.circuit(core, operator, &operands);
        }
        core.node(term);
        self.delayed.push(Delayed { operator, term, size, rounds: 0, twins: 0 });
        let [a, b] = &operands;
        let expected = self.gates.word(a).apply(operator, &self.gates.word(b));
        let zeros = |bits: &[Signal]| bits.iter().take_while(|&&bit| bit == Signal::FALSE).count();
        let open = match operator {
            Multiply => zeros(a) + zeros(b)..length(a) + length(b),
            _ if !b.contains(&Signal::TRUE) => 0..a.len(),
            Divide => 0..length(a),
            _ => 0..length(a).min(length(b)),
        };
        let bit = |position| {
            if open.contains(&position) { self.gates.free(expected.bit(position as u32)) } else { Signal::FALSE }
        };
        Ok((0..a.len()).map(bit).collect())
    }

    fn circuit(&mut self, core: &Core, operator: BitOp, [a, b]: &[Bits; 2]) -> Result<Bits, Exhausted> {
        if operator == Multiply {
            return self.gates.product(a, b, &core.budget);
        }
        let [quotient, remainder] = self.gates.division(a, b, &core.budget)?;
        Ok(if operator == Divide { quotient } else { remainder })
    }

    /// Sets apart those that the candidate gets wrong.
    pub(super) fn find_wrong_results(&mut self, core: &mut Core) -> Result<(), Exhausted> {
        let (mut first_with_operands, mut is_wrong) = (FxHashMap::default(), Vec::new());
        let mut twins = Vec::new();
        for place in 0..self.delayed.len() {
            core.budget.tick()?;
            let Delayed { operator, term, .. } = self.delayed[place];
            let mut operands = self.operands(core, term)?.map(|bits| self.gates.word(&bits));
            let result = self.bits(core, term).map(|bits| self.gates.word(&bits))?;
            is_wrong.push(operands[0].apply(operator, &operands[1]) != result);
            if operator == Multiply {
                operands.sort();
            }
            let first = first_with_operands.entry((operator, operands)).or_insert((term, result.clone()));
            if first.1 != result && self.delayed[place].twins < MAX_TWINS {
                self.delayed[place].twins += 1;
                twins.push([first.0, term]);
            }
        }
        if twins.is_empty() {
            let mut is_wrong = is_wrong.into_iter();
            self.wrong.extend(self.delayed.extract_if(.., |_| is_wrong.next() == Some(true)));
        }
        if !twins.is_empty() || !self.wrong.is_empty() {
            // Clauses over inputs that have values already would all be late.
            core.start_again();
        }
        twins.into_iter().for_each(|pair| add_congruence(core, pair));
        Ok(())
    }

    /// Mends single results, for as long as the candidates have cost less than the circuit would.
    pub(super) fn refine(&mut self, core: &mut Core) -> Result<(), Exhausted> {
        for mut delayed in std::mem::take(&mut self.wrong) {
            let (operands, result) = (self.operands(core, delayed.term)?, self.bits(core, delayed.term)?);
            if delayed.rounds == 0 {
                self.add_laws(core, delayed.operator, &operands, &result);
            }
            delayed.rounds += 1;
            let spent = (delayed.rounds - 1) * core.sat.variable_count();
            if delayed.rounds <= MAX_ROUNDS && spent < COST_OF_AN_ADDER * delayed.size {
                self.mend(core, delayed.operator, &operands, &result);
                self.delayed.push(delayed);
            } else {
                let exact = self.circuit(core, delayed.operator, &operands)?;
                core.spend((delayed.size / SMALL) as u64);
                for (bit, exact) in result.into_iter().zip(exact) {
                    self.gates.require_equal(core, Lit::FALSE, bit, exact);
                }
            }
        }
        Ok(())
    }

    /// States the result for the operands of the last candidate.
    fn mend(&mut self, core: &mut Core, operator: BitOp, operands: &[Bits; 2], result: &[Signal]) {
        let [a, b] = operands.each_ref().map(|bits| self.gates.word(bits));
        let are_these = self.gates.are_equal(&operands.concat(), &[constant(&a), constant(&b)].concat());
        let expected = constant(&a.apply(operator, &b));
        for (&bit, &value) in result.iter().zip(&expected) {
            self.gates.prefer(core, bit.negated_if(value == Signal::FALSE));
        }
        self.require_if(core, are_these, result, &expected);
    }

    /// What is of linear size, and hard to find in the circuit.
    fn add_laws(&mut self, core: &mut Core, operator: BitOp, [a, b]: &[Bits; 2], result: &[Signal]) {
        let ([b_is_zero, b_is_one], zeros) = ([0, 1].map(|value| self.equals(b, value)), vec![Signal::FALSE; a.len()]);
        if operator == Multiply {
            let [a_is_zero, a_is_one] = [0, 1].map(|value| self.equals(a, value));
            for (condition, value) in [(a_is_zero, &zeros), (b_is_zero, &zeros), (a_is_one, b), (b_is_one, a)] {
                self.require_if(core, condition, result, value);
            }
            let is_odd = self.gates.and(a[0], b[0]);
            return self.gates.require_equal(core, Lit::FALSE, result[0], is_odd);
        }
        let (is_short, has_grown) = (self.gates.is_less(a, b), self.gates.is_less(a, result));
        self.gates.require(core, Lit::FALSE, &[b_is_zero, !has_grown]);
        if operator == Divide {
            let ones = vec![Signal::TRUE; a.len()];
            for (condition, value) in [(b_is_zero, &ones), (b_is_one, a), (is_short, &zeros)] {
                self.require_if(core, condition, result, value);
            }
        } else {
            let is_below = self.gates.is_less(result, b);
            self.gates.require(core, Lit::FALSE, &[b_is_zero, is_below]);
            [b_is_zero, is_short].into_iter().for_each(|condition| self.require_if(core, condition, result, a));
        }
    }

    fn require_if(&mut self, core: &mut Core, condition: Signal, bits: &[Signal], others: &[Signal]) {
        for (&bit, &other) in bits.iter().zip(others) {
            self.gates.require(core, Lit::FALSE, &[!condition, !bit, other]);
            self.gates.require(core, Lit::FALSE, &[!condition, bit, !other]);
        }
    }
}
