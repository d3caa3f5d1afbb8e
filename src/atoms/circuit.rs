//! Boolean circuits over the atoms, for constraints that would be too large as clauses.

use super::{AtomLiteral, AtomSolver};
use crate::smt::Lit;
use smallvec::SmallVec;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Gate(pub(super) Lit);

impl std::ops::Not for Gate {
    type Output = Self;

    fn not(self) -> Self {
        Self(!self.0)
    }
}

/// The inputs of a gate. Gates with the same inputs are one.
#[derive(PartialEq, Eq, Hash)]
pub(super) enum Inputs {
    All(SmallVec<[Gate; 4]>),
    Choice([Gate; 3]),
}

impl AtomSolver {
    pub fn constant(&self, holds: bool) -> Gate {
        Gate(Lit::TRUE.apply_sign(holds))
    }

    pub fn atom(&mut self, literal: AtomLiteral) -> Gate {
        let lit = self.lit(literal);
        self.settled(lit).map_or(Gate(lit), |holds| self.constant(holds))
    }

    pub fn require(&mut self, gate: Gate) {
        self.add_clause(&[gate.0]);
    }

    pub fn all(&mut self, gates: impl IntoIterator<Item = Gate>) -> Gate {
        let mut gates: SmallVec<[Gate; 4]> = gates.into_iter().filter(|&gate| gate != self.constant(true)).collect();
        gates.sort_unstable();
        gates.dedup();
        if gates.contains(&self.constant(false)) || gates.windows(2).any(|pair| pair[0] == !pair[1]) {
            return self.constant(false);
        }
        match gates[..] {
            [] => self.constant(true),
            [only] => only,
            _ => self.gate(Inputs::All(gates)),
        }
    }

    pub fn any(&mut self, gates: impl IntoIterator<Item = Gate>) -> Gate {
        !self.all(gates.into_iter().map(|gate| !gate))
    }

    pub fn choice(&mut self, condition: Gate, then: Gate, otherwise: Gate) -> Gate {
        let (yes, no) = (self.constant(true), self.constant(false));
        match () {
            () if condition == yes || then == otherwise => then,
            () if condition == no => otherwise,
            () if then == yes || then == condition => self.any([condition, otherwise]),
            () if then == no || then == !condition => self.all([!condition, otherwise]),
            () if otherwise == yes || otherwise == !condition => self.any([!condition, then]),
            () if otherwise == no || otherwise == condition => self.all([condition, then]),
            () => self.gate(Inputs::Choice([condition, then, otherwise])),
        }
    }

    fn gate(&mut self, inputs: Inputs) -> Gate {
        if let Some(&gate) = self.gates.get(&inputs) {
            return gate;
        }
        let output = self.new_output();
        match &inputs {
            Inputs::All(gates) => {
                gates.iter().for_each(|gate| self.add_clause(&[!output, gate.0]));
                self.add_clause(&Vec::from_iter(gates.iter().map(|gate| !gate.0).chain([output])));
            }
            &Inputs::Choice([condition, then, otherwise]) => {
                for (unless, branch) in [(!condition.0, then.0), (condition.0, otherwise.0)] {
                    self.add_clause(&[unless, !branch, output]);
                    self.add_clause(&[unless, branch, !output]);
                }
            }
        }
        self.gates.insert(inputs, Gate(output));
        Gate(output)
    }
}
