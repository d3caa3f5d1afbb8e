//! A hash-consed graph of gates.
//!
//! Building a gate adds no clause: only those that an atom depends on are [encoded](super::clauses). Every gate has a
//! value that agrees with its inputs, so the rest can still be read in a model.

use crate::smt::{Core, Lit};
use rustc_hash::FxHashMap;

/// The output of a gate, or its negation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Signal(u32);

impl Signal {
    pub const FALSE: Self = Self(0);
    pub const TRUE: Self = Self(1);

    pub fn constant(value: bool) -> Self {
        Self(value.into())
    }

    pub fn is_constant(self) -> bool {
        self.gate() == 0
    }

    pub(super) fn gate(self) -> usize {
        (self.0 >> 1) as usize
    }

    pub(super) fn is_negated(self) -> bool {
        self.0 & 1 == 1
    }

    pub fn negated_if(self, negate: bool) -> Self {
        Self(self.0 ^ u32::from(negate))
    }

    fn plain(self) -> Self {
        Self(self.0 & !1)
    }
}

impl std::ops::Not for Signal {
    type Output = Self;

    fn not(self) -> Self {
        self.negated_if(true)
    }
}

/// Its inputs are older gates.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Function {
    Free,
    /// It was free, and has been replaced before anything used it.
    Replaced(Signal),
    And([Signal; 2]),
    Xor([Signal; 2]),
    /// The sum of a full adder, and its carry.
    Parity([Signal; 3]),
    Majority([Signal; 3]),
    /// The condition, then the two cases.
    Choice([Signal; 3]),
}

impl Function {
    fn inputs(&self) -> &[Signal] {
        match self {
            Self::Free | Self::Replaced(_) => &[],
            Self::And(inputs) | Self::Xor(inputs) => inputs,
            Self::Parity(inputs) | Self::Majority(inputs) | Self::Choice(inputs) => inputs,
        }
    }
}

pub(super) struct Gate {
    pub function: Function,
    pub literal: Option<Lit>,
    /// In the last candidate model. The search starts from it.
    pub value: bool,
    /// Saturates.
    pub uses: u8,
}

pub struct Gates {
    pub(super) all: Vec<Gate>,
    known: FxHashMap<Function, Signal>,
    of_literal: FxHashMap<Lit, Signal>,
    /// The gates that have a literal, but not yet their clauses.
    pub(super) undefined: Vec<Signal>,
}

impl Default for Gates {
    fn default() -> Self {
        let (known, of_literal, undefined) = Default::default();
        let never = Gate { function: Function::Free, literal: Some(Lit::FALSE), value: false, uses: u8::MAX };
        Self { all: vec![never], known, of_literal, undefined }
    }
}

impl Gates {
    pub fn free(&mut self, value: bool) -> Signal {
        self.all.push(Gate { function: Function::Free, literal: None, value, uses: 0 });
        Signal(2 * (self.all.len() - 1) as u32)
    }

    pub fn of_literal(&mut self, core: &Core, literal: Lit) -> Signal {
        if let Some(holds) = core.fixed_truth(literal) {
            return Signal::constant(holds);
        }
        let positive = literal.apply_sign(literal.is_positive());
        let signal = self.of_literal.get(&positive).copied().unwrap_or_else(|| {
            let signal = self.free(core.sat.phase(positive));
            self.all[signal.gate()].literal = Some(positive);
            self.of_literal.insert(positive, signal);
            signal
        });
        signal.negated_if(!literal.is_positive())
    }

    /// The simplest signal that is known to be the same. Only such a one may become an input.
    #[inline]
    pub fn current(&self, core: &Core, mut signal: Signal) -> Signal {
        while let Function::Replaced(other) = self.all[signal.gate()].function {
            signal = other.negated_if(signal.is_negated());
        }
        let fixed = self.all[signal.gate()].literal.and_then(|literal| core.fixed_truth(literal));
        fixed.map_or(signal, |holds| Signal::constant(holds != signal.is_negated()))
    }

    /// Makes two current signals the same for good, if one is free and nothing has used it.
    pub fn merge(&mut self, first: Signal, second: Signal) -> bool {
        let is_unused = |&[signal, other]: &[Signal; 2]| {
            let gate = &self.all[signal.gate()];
            gate.function == Function::Free && gate.uses == 0 && gate.literal.is_none() && signal.gate() != other.gate()
        };
        let (older, newer) = (first.min(second), first.max(second));
        let Some([unused, other]) = [[newer, older], [older, newer]].into_iter().find(is_unused) else { return false };
        self.all[unused.gate()].function = Function::Replaced(other.negated_if(unused.is_negated()));
        true
    }

    #[inline]
    pub fn value(&self, signal: Signal) -> bool {
        self.all[signal.gate()].value != signal.is_negated()
    }

    /// Takes the values of the candidate model.
    pub fn simulate(&mut self, core: &Core) {
        for place in 1..self.all.len() {
            let gate = &self.all[place];
            let assigned = gate.literal.and_then(|literal| core.truth(literal));
            self.all[place].value = assigned.or_else(|| self.output(gate.function)).unwrap_or(gate.value);
        }
    }

    /// Makes the search try this value first for a free signal.
    pub fn prefer(&mut self, core: &mut Core, signal: Signal) {
        let gate = &mut self.all[signal.gate()];
        if gate.function == Function::Free && !signal.is_constant() {
            gate.value = !signal.is_negated();
            gate.literal.inspect(|literal| core.prefer(literal.apply_sign(gate.value)));
        }
    }

    fn output(&self, function: Function) -> Option<bool> {
        let value = |signal| self.value(signal);
        Some(match function {
            Function::Free | Function::Replaced(_) => return None,
            Function::And([a, b]) => value(a) & value(b),
            Function::Xor([a, b]) => value(a) ^ value(b),
            Function::Parity([a, b, c]) => value(a) ^ value(b) ^ value(c),
            Function::Majority([a, b, c]) => value(if value(a) == value(b) { a } else { c }),
            Function::Choice([condition, then, otherwise]) => value(if value(condition) { then } else { otherwise }),
        })
    }

    fn gate(&mut self, function: Function) -> Signal {
        let new = Signal(2 * self.all.len() as u32);
        let signal = *self.known.entry(function).or_insert(new);
        if signal == new {
            for input in function.inputs() {
                let uses = &mut self.all[input.gate()].uses;
                *uses = uses.saturating_add(1);
            }
            self.all.push(Gate { function, literal: None, value: self.output(function) == Some(true), uses: 0 });
        }
        signal
    }

    /// The rules look two gates deep, and never make the graph larger (Brummayer and Biere).
    pub fn and(&mut self, a: Signal, b: Signal) -> Signal {
        let (a, b) = (a.min(b), a.max(b));
        if a == Signal::FALSE || a == !b {
            return Signal::FALSE;
        }
        if a == Signal::TRUE || a == b {
            return b;
        }
        if let Function::And([left, right]) = self.all[b.gate()].function {
            if a == !left || a == !right {
                return if b.is_negated() { a } else { Signal::FALSE };
            }
            if a == left || a == right {
                return if b.is_negated() { self.and(a, if a == left { !right } else { !left }) } else { b };
            }
        }
        self.gate(Function::And([a, b]))
    }

    pub fn or(&mut self, a: Signal, b: Signal) -> Signal {
        !self.and(!a, !b)
    }

    pub fn xor(&mut self, a: Signal, b: Signal) -> Signal {
        let is_negated = a.is_negated() != b.is_negated();
        let (a, b) = (a.min(b).plain(), a.max(b).plain());
        let plain = match self.all[b.gate()].function {
            _ if a == b => Signal::FALSE,
            _ if a == Signal::FALSE => b,
            Function::Xor([same, other] | [other, same]) if same == a => other,
            _ => self.gate(Function::Xor([a, b])),
        };
        plain.negated_if(is_negated)
    }

    pub fn parity(&mut self, mut inputs: [Signal; 3]) -> Signal {
        inputs.sort_unstable();
        let is_negated = inputs.iter().fold(false, |odd, input| odd != input.is_negated());
        let plain = match inputs.map(Signal::plain) {
            [a, b, c] | [c, a, b] if a == b => c,
            [Signal::FALSE, b, c] => self.xor(b, c),
            plain => self.gate(Function::Parity(plain)),
        };
        plain.negated_if(is_negated)
    }

    pub fn majority(&mut self, mut inputs: [Signal; 3]) -> Signal {
        inputs.sort_unstable();
        match inputs {
            [a, b, c] | [c, a, b] if a.gate() == b.gate() => {
                if a == b {
                    a
                } else {
                    c
                }
            }
            [Signal::FALSE, b, c] => self.and(b, c),
            [Signal::TRUE, b, c] => self.or(b, c),
            [first, ..] => {
                let is_negated = first.is_negated();
                self.gate(Function::Majority(inputs.map(|input| input.negated_if(is_negated)))).negated_if(is_negated)
            }
        }
    }

    pub fn choice(&mut self, condition: Signal, then: Signal, otherwise: Signal) -> Signal {
        if condition.is_negated() {
            return self.choice(!condition, otherwise, then);
        }
        if condition == Signal::FALSE {
            return otherwise;
        }
        match [self.given(condition, true, then), self.given(condition, false, otherwise)] {
            [then, otherwise] if then == otherwise => then,
            [then, otherwise] if then == !otherwise => self.xor(condition, otherwise),
            [Signal::TRUE, otherwise] => self.or(condition, otherwise),
            [Signal::FALSE, otherwise] => self.and(!condition, otherwise),
            [then, Signal::TRUE] => self.or(!condition, then),
            [then, Signal::FALSE] => self.and(condition, then),
            [then, otherwise] => {
                let is_negated = then.is_negated();
                let inputs = [condition, then.plain(), otherwise.negated_if(is_negated)];
                self.gate(Function::Choice(inputs)).negated_if(is_negated)
            }
        }
    }

    /// What `signal` amounts to where `condition`, which is not negated, has this value.
    fn given(&self, condition: Signal, holds: bool, signal: Signal) -> Signal {
        let plain = match self.all[signal.gate()].function {
            _ if signal.plain() == condition => Signal::constant(holds),
            Function::Choice([inner, then, otherwise]) if inner == condition => {
                if holds {
                    then
                } else {
                    otherwise
                }
            }
            _ => return signal,
        };
        plain.negated_if(signal.is_negated())
    }
}
