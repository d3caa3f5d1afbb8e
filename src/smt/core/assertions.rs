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
        self.count_uses(formulas);
        self.add_clauses(formulas.iter().rev().map(|&formula| (formula, true)).collect(), guard, true)?;
        self.budget.check()
    }

    /// The same for a formula whose truth value follows from `guard`. That does not make its terms relevant.
    pub fn assert_consequence(&mut self, formula: TermId, sign: bool, guard: Option<Lit>) -> Result<(), Exhausted> {
        self.add_clauses(vec![(formula, sign)], guard, false)
    }

    /// The terms that the candidate must account for, with the truth values that are known.
    pub fn relevant_roots(&self) -> Vec<(TermId, Option<bool>)> {
        let in_force = self.roots.iter().filter(|root| root.2.is_none_or(|guard| self.truth(guard) == Some(true)));
        let others = self.assumed.iter().chain(&self.observed).map(|&term| (term, None));
        in_force.map(|&(formula, sign, _)| (formula, Some(sign))).chain(others).collect()
    }

    fn add_clauses(
        &mut self,
        mut pending: Vec<(TermId, bool)>,
        guard: Option<Lit>,
        are_roots: bool,
    ) -> Result<(), Exhausted> {
        self.batch += 1;
        let (batch, unless) = (self.batch, guard.map(|guard| !guard));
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
                    self.roots.extend(are_roots.then_some((formula, sign, guard)));
                    let mut clause = self.disjuncts(formula, sign);
                    // Denying one of two equations forces the other, which is likely to clash with earlier denials.
                    if clause.len() == 2 && clause.iter().all(|&case| self.congruence.equation_sides(case).is_some()) {
                        self.sat.favour(clause[0]);
                    }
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
        Ok(())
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
            if *uses == 1 && self.pool.binder(term).is_none() {
                pending.extend_from_slice(self.pool.arguments(term));
            }
        }
    }
}
