//! The circuits of the operators. In a list of bits, the lowest comes first.

use super::gates::{Gates, Signal};
use crate::budget::{Budget, Exhausted};
use crate::logic::{BitOp, Word};
use crate::number::Rational;
use num_bigint::{BigInt, BigUint};

pub type Bits = Vec<Signal>;

pub fn constant(word: &Word) -> Bits {
    (0..word.width).map(|position| Signal::constant(word.bit(position))).collect()
}

pub fn inverted(bits: &[Signal]) -> Bits {
    bits.iter().map(|&bit| !bit).collect()
}

/// The number of bits below the leading zeros.
pub fn length(bits: &[Signal]) -> usize {
    bits.iter().rposition(|&bit| bit != Signal::FALSE).map_or(0, |highest| highest + 1)
}

pub fn count_open(bits: &[Signal]) -> usize {
    bits.iter().filter(|bit| !bit.is_constant()).count()
}

impl Gates {
    pub fn word(&self, bits: &[Signal]) -> Word {
        let digit = |bits: &[Signal]| bits.iter().rev().fold(0, |digit, &bit| digit << 1 | u32::from(self.value(bit)));
        Word { width: bits.len() as u32, value: BigUint::new(bits.chunks(32).map(digit).collect()) }
    }

    pub fn natural(&self, bits: &[Signal]) -> Rational {
        match bits.len() {
            ..64 => bits.iter().rev().fold(0, |number, &bit| number << 1 | i64::from(self.value(bit))).into(),
            _ => BigInt::from(self.word(bits).value).into(),
        }
    }

    pub fn pairwise(&mut self, gate: fn(&mut Self, Signal, Signal) -> Signal, a: &[Signal], b: &[Signal]) -> Bits {
        a.iter().zip(b).map(|(&a, &b)| gate(self, a, b)).collect()
    }

    pub fn select(&mut self, condition: Signal, then: &[Signal], otherwise: &[Signal]) -> Bits {
        then.iter().zip(otherwise).map(|(&then, &otherwise)| self.choice(condition, then, otherwise)).collect()
    }

    pub fn is_zero(&mut self, bits: &[Signal]) -> Signal {
        bits.iter().rev().fold(Signal::TRUE, |so_far, &bit| self.and(so_far, !bit))
    }

    pub fn are_equal(&mut self, a: &[Signal], b: &[Signal]) -> Signal {
        if a.iter().zip(b).any(|(&a, &b)| a == !b) {
            return Signal::FALSE;
        }
        let differences = self.pairwise(Self::xor, a, b);
        self.is_zero(&differences)
    }

    /// It shares the carries of `a - b`.
    pub fn is_less(&mut self, a: &[Signal], b: &[Signal]) -> Signal {
        a.iter().zip(b).fold(Signal::FALSE, |so_far, (&a, &b)| self.majority([!a, b, so_far]))
    }

    /// Adds to `sum`, and returns the last carry.
    pub fn add(&mut self, sum: &mut [Signal], addend: &[Signal], mut carry: Signal) -> Signal {
        for (bit, &other) in sum.iter_mut().zip(addend) {
            let inputs = [*bit, other, carry];
            (*bit, carry) = (self.parity(inputs), self.majority(inputs));
        }
        carry
    }

    /// Subtracts from `difference`, and returns whether no bit was borrowed.
    pub fn subtract(&mut self, difference: &mut [Signal], subtrahend: &[Signal]) -> Signal {
        self.add(difference, &inverted(subtrahend), Signal::TRUE)
    }

    pub fn product(&mut self, a: &[Signal], b: &[Signal], budget: &Budget) -> Result<Bits, Exhausted> {
        let (a, b) = if (count_open(a), a) < (count_open(b), b) { (b, a) } else { (a, b) };
        let mut product = vec![Signal::FALSE; a.len()];
        if count_open(b) == 0 {
            for (position, is_negative) in signed_digits(b) {
                budget.check()?;
                match is_negative {
                    true => self.subtract(&mut product[position..], a),
                    false => self.add(&mut product[position..], a, Signal::FALSE),
                };
            }
            return Ok(product);
        }
        for (position, &factor) in b.iter().enumerate().filter(|&(_, &factor)| factor != Signal::FALSE) {
            budget.check()?;
            let row: Bits = a[..a.len() - position].iter().map(|&bit| self.and(bit, factor)).collect();
            self.add(&mut product[position..], &row, Signal::FALSE);
        }
        Ok(product)
    }

    /// The quotient and the remainder, by long division.
    pub fn division(&mut self, a: &[Signal], b: &[Signal], budget: &Budget) -> Result<[Bits; 2], Exhausted> {
        let (width, longest) = (a.len(), length(b));
        let mut divisor = b[..longest].to_vec();
        divisor.push(Signal::FALSE);
        // By length, whether the divisor has no more bits than that.
        let mut is_within = vec![Signal::TRUE; longest + 2];
        for position in (0..longest).rev() {
            is_within[position] = self.and(is_within[position + 1], !b[position]);
        }
        let (mut quotient, mut remainder) = (vec![Signal::FALSE; width], Bits::new());
        for position in (0..length(a)).rev() {
            budget.check()?;
            remainder.insert(0, a[position]);
            let mut difference = remainder.clone();
            let is_enough = self.subtract(&mut difference, &divisor);
            quotient[position] = self.and(is_enough, is_within[remainder.len()]);
            remainder.truncate(longest);
            remainder = self.select(quotient[position], &difference, &remainder);
        }
        remainder.resize(width, Signal::FALSE);
        // Only the bits that were left out are wrong for a divisor of 0.
        quotient[length(a)..].fill(is_within[0]);
        if longest < width {
            remainder = self.select(is_within[0], a, &remainder);
        }
        Ok([quotient, remainder])
    }

    pub fn shifted(&mut self, operator: BitOp, mut bits: Bits, distance: &[Signal]) -> Bits {
        let width = bits.len();
        let filler = if operator == BitOp::SignedShiftRight { bits[width - 1] } else { Signal::FALSE };
        if operator == BitOp::ShiftLeft {
            bits.reverse();
        }
        let stages = width.next_power_of_two().ilog2() as usize;
        for (stage, &moves) in distance[..stages].iter().enumerate() {
            for position in 0..width {
                let moved = bits.get(position + (1 << stage)).copied().unwrap_or(filler);
                bits[position] = self.choice(moves, moved, bits[position]);
            }
        }
        if operator == BitOp::ShiftLeft {
            bits.reverse();
        }
        let is_near = self.is_zero(&distance[stages..]);
        self.select(is_near, &bits, &vec![filler; width])
    }
}

/// The powers of two that sum to a constant, each with whether it is subtracted. A run of ones takes only two.
pub fn signed_digits(bits: &[Signal]) -> Vec<(usize, bool)> {
    let is_set = |position: usize| bits.get(position) == Some(&Signal::TRUE);
    let (mut digits, mut carry) = (Vec::new(), false);
    for position in 0..bits.len() {
        if is_set(position) != carry {
            carry = is_set(position + 1) && (carry || is_set(position + 2));
            digits.push((position, carry));
        }
    }
    // Adding to 0 takes no gates.
    digits.sort_by_key(|&(_, is_negative)| is_negative);
    digits
}
