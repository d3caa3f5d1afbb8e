//! Turns gates into clauses, from the atoms down.

use super::gates::{Function, Gates, Signal};
use crate::budget::Exhausted;
use crate::smt::{Core, Lit};
use smallvec::SmallVec;

impl Gates {
    /// It has its meaning after the next [`define`](Self::define).
    fn literal(&mut self, core: &mut Core, signal: Signal) -> Lit {
        let gate = &mut self.all[signal.gate()];
        let literal = *gate.literal.get_or_insert_with(|| {
            let literal = core.new_literal();
            core.prefer(literal.apply_sign(gate.value));
            self.undefined.extend((gate.function != Function::Free).then_some(signal));
            literal
        });
        literal.apply_sign(!signal.is_negated())
    }

    /// Makes a literal of the core equivalent to `signal`.
    pub fn tie(&mut self, core: &mut Core, literal: Lit, signal: Signal) {
        let (gate, literal) = (&mut self.all[signal.gate()], literal.apply_sign(!signal.is_negated()));
        core.prefer(literal.apply_sign(gate.value));
        match gate.literal {
            Some(own) => core.add_equivalence(literal, own),
            None => {
                gate.literal = Some(literal);
                self.undefined.push(signal);
            }
        }
    }

    /// Says that one of `signals` holds, unless the literal does.
    pub fn require(&mut self, core: &mut Core, unless: Lit, signals: &[Signal]) {
        if !signals.contains(&Signal::TRUE) {
            let literals = signals.iter().map(|&signal| self.literal(core, signal)).chain([unless]);
            let clause: SmallVec<[Lit; 4]> = literals.collect();
            core.add_clause(&clause);
        }
    }

    pub fn require_equal(&mut self, core: &mut Core, unless: Lit, first: Signal, second: Signal) {
        if first != second {
            self.require(core, unless, &[!first, second]);
            self.require(core, unless, &[first, !second]);
        }
    }

    /// Adds the clauses of the gates that have been given literals, and of those below them.
    pub fn define(&mut self, core: &mut Core) -> Result<(), Exhausted> {
        while let Some(signal) = self.undefined.pop() {
            core.budget.tick()?;
            core.sat.expect_circuits();
            let gate = &self.all[signal.gate()];
            let output = gate.literal.expect("a literal to define");
            match gate.function {
                Function::Free | Function::Replaced(_) => {}
                Function::And(inputs) => self.define_and(core, output, inputs),
                Function::Xor(inputs) => {
                    let [a, b] = inputs.map(|input| self.literal(core, input));
                    [[!a, !b, !output], [a, b, !output], [!a, b, output], [a, !b, output]]
                        .iter()
                        .for_each(|clause| core.add_clause(clause));
                }
                Function::Parity(inputs) => {
                    let [a, b, c] = inputs.map(|input| self.literal(core, input));
                    for [a, b, c] in [[a, b, c], [!a, !b, c], [!a, b, !c], [a, !b, !c]] {
                        core.add_clause(&[a, b, c, !output]);
                        core.add_clause(&[!a, !b, !c, output]);
                    }
                }
                Function::Majority(inputs) => {
                    let [a, b, c] = inputs.map(|input| self.literal(core, input));
                    for [first, second] in [[a, b], [a, c], [b, c]] {
                        core.add_clause(&[first, second, !output]);
                        core.add_clause(&[!first, !second, output]);
                    }
                }
                Function::Choice(inputs) => {
                    let [condition, then, otherwise] = inputs.map(|input| self.literal(core, input));
                    for (escape, case) in [(!condition, then), (condition, otherwise)] {
                        core.add_clause(&[escape, !case, output]);
                        core.add_clause(&[escape, case, !output]);
                    }
                    // These follow, but let cases that agree propagate.
                    core.add_clause(&[!then, !otherwise, output]);
                    core.add_clause(&[then, otherwise, !output]);
                }
            }
        }
        Ok(())
    }

    /// A conjunction within a conjunction needs no variable, unless something else uses it.
    fn define_and(&mut self, core: &mut Core, output: Lit, inputs: [Signal; 2]) {
        let mut pending: SmallVec<[Signal; 8]> = SmallVec::from_slice(&inputs);
        let mut clause: SmallVec<[Lit; 8]> = SmallVec::new();
        while let Some(input) = pending.pop() {
            let gate = &self.all[input.gate()];
            match gate.function {
                Function::And(inner) if !input.is_negated() && gate.uses == 1 && gate.literal.is_none() => {
                    pending.extend(inner);
                }
                _ => {
                    let input = self.literal(core, input);
                    core.add_clause(&[!output, input]);
                    clause.push(!input);
                }
            }
        }
        clause.push(output);
        core.add_clause(&clause);
    }
}
