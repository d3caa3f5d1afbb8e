//! Adds assertions, and the instances of a theory's axioms.

use super::{Core, Lit};
use crate::budget::Exhausted;
use crate::clausify::Literal;
use crate::logic::{Op, TermId};
use smallvec::SmallVec;

const WIDE_CLAUSE: usize = 256;

impl Core {
    /// Asserts the formulas, for good or wherever `guard` holds. After an error, the solver is of no use.
    pub fn assert_all(&mut self, formulas: &[TermId], guard: Option<Lit>) -> Result<(), Exhausted> {
        self.batch += 1;
        self.count_uses(formulas);
        let (batch, unless) = (self.batch, guard.map(|guard| !guard));
        let mut pending: Vec<(TermId, bool)> = formulas.iter().rev().map(|&formula| (formula, true)).collect();
        while let Some((formula, sign)) = pending.pop() {
            self.budget.tick()?;
            if std::mem::replace(&mut self.entry(formula).asserted[usize::from(sign)], batch) == batch {
                continue;
            }
            match (self.pool.op(formula), sign) {
                (Op::Not, _) => pending.push((self.pool.arguments(formula)[0], !sign)),
                (Op::And, true) | (Op::Or, false) => {
                    pending.extend(self.pool.arguments(formula).iter().rev().map(|&part| (part, sign)));
                }
                _ => {
                    let mut clause = self.disjuncts(formula, sign);
                    clause.extend(unless);
                    self.add_clause(&clause);
                    if clause.len() > WIDE_CLAUSE {
                        self.in_wide_clauses.extend_from_slice(&clause);
                    }
                    for equality in self.common_equalities(formula, sign) {
                        self.add_clause(&[equality, unless.unwrap_or(equality)]);
                    }
                }
            }
        }
        self.budget.check()
    }

    /// Adds a clause of equations and disequations, which must hold in every model of the theory.
    pub fn add_instance(&mut self, instance: &[Literal]) {
        self.instances += 1;
        if let [Literal { left, right, positive: true }] = *instance {
            let sides = [left, right].map(|side| self.node(side));
            return self.congruence.graph.add_axiom(sides);
        }
        let literal = |literal: &Literal| self.equality(literal.left, literal.right).apply_sign(literal.positive);
        let clause: SmallVec<[Lit; 4]> = instance.iter().map(literal).collect();
        self.add_clause(&clause);
    }

    /// The same for a clause of two equations, of which only the first is worth deciding.
    pub fn add_conditional_instance(&mut self, [exception, conclusion]: [Literal; 2]) {
        self.instances += 1;
        let clause =
            [self.equality(exception.left, exception.right), self.conclusion(conclusion.left, conclusion.right)];
        self.add_clause(&clause);
    }

    fn count_uses(&mut self, formulas: &[TermId]) {
        let mut pending = formulas.to_vec();
        while let Some(term) = pending.pop() {
            let uses = &mut self.entry(term).uses;
            *uses = uses.saturating_add(1);
            if *uses == 1 {
                pending.extend_from_slice(self.pool.arguments(term));
            }
        }
    }
}
