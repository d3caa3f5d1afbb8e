//! The simplifications that need no other clause than the A-clauses.
//!
//! They include A-reduction (Echenim and Peltier, Section 3.3): a literal between abducible
//! variables moves to the guard, where it is a literal between their abducibles.

use super::clause::{Clause, Draft, Literal, weight};
use super::state::State;
use super::term::Term;
use crate::atoms::AtomLiteral;
use std::cmp::{Ordering, Reverse};

/// Rewriting a clause by its own literals takes quadratic time, and is never needed.
const MAX_SELF_REWRITTEN_LENGTH: usize = 256;

impl State {
    /// `None` for a tautology, or a consequence of the A-clauses.
    pub fn normalise(&mut self, draft: Draft) -> Option<Clause> {
        let Draft { mut literals, guard: mut cube, mut step } = draft;
        self.eliminate_variables(&mut literals);
        let guard = loop {
            self.extract_a_literals(&mut literals, &mut cube)?;
            let guard = self.a_clauses.guard(&cube)?;
            let context = self.a_clauses.context(guard)?;
            let mut changed = false;
            for literal in &mut literals {
                let renamed = literal.map(|side| self.terms.rename_abducibles(side, &|a| context.representative(a)));
                changed |= renamed.left == renamed.right;
                *literal = self.orient(renamed);
            }
            if !changed && !self.apply_assumptions(&mut literals) {
                break guard;
            }
        };
        self.sort(&mut literals);
        if literals.windows(2).any(|pair| pair[0].sides() == pair[1].sides()) {
            return None;
        }
        if let Some(line) = self.derivation.lines().get(step.index()) {
            let normal = self.a_clauses.cube(guard);
            let by_a_clauses = cube.iter().any(|&literal| self.a_clauses.base().value(literal).is_some());
            let (rule, premises) = if by_a_clauses {
                ("simplified by the A-clauses", vec![step])
            } else {
                (line.rule, line.premises.clone())
            };
            if by_a_clauses || !line.premises.is_empty() {
                step = self.derivation.record(&literals, normal, rule, &premises);
            }
        }
        Some(Clause { body: literals, guard, step })
    }

    /// Moves A-literals to the guard and drops `t ≄ t`. `None` if there is a `t ≃ t`.
    fn extract_a_literals(&self, literals: &mut Vec<Literal>, cube: &mut Vec<AtomLiteral>) -> Option<()> {
        let mut is_tautology = false;
        literals.retain(|literal| {
            match literal.sides().map(|side| self.terms.as_abducible(side)) {
                _ if literal.left == literal.right => is_tautology |= literal.positive,
                [Some(a), Some(b)] => cube.push(AtomLiteral::equality(a, b, !literal.positive)),
                _ => return true,
            }
            false
        });
        (!is_tautology).then_some(())
    }

    fn eliminate_variables(&mut self, literals: &mut Vec<Literal>) {
        loop {
            let mut candidates = literals.iter().flat_map(|&literal| [literal, literal.flipped()]).filter(|literal| {
                self.terms.as_variable(literal.left).is_some() && !self.terms.contains(literal.right, literal.left)
            });
            let Some(found) = candidates.find(|literal| !literal.positive || self.escapes(literal.left, literals))
            else {
                return;
            };
            if found.positive {
                literals.retain(|literal| !literal.sides().contains(&found.left));
            } else {
                // x ≄ t ∨ C is C with t for x.
                let replace = |literal: &Literal| literal.map(|side| self.terms.replace(side, found.left, found.right));
                let replaced: Vec<Literal> = literals.iter().map(replace).collect();
                // A chain of these can double a term at each link. Reflection takes over from here.
                if replaced.iter().flat_map(|literal| literal.sides()).any(|side| self.terms.is_too_heavy(side)) {
                    return;
                }
                *literals = replaced;
            }
        }
    }

    /// Whether `variable` has an infinite sort and occurs only as `x ≃ t`. Some value makes those false.
    fn escapes(&self, variable: Term, literals: &[Literal]) -> bool {
        let occurs = |side: Term| self.terms.contains(side, variable);
        let is_avoidable = |l: Literal| l.positive && l.left == variable && !occurs(l.right);
        self.signature.is_infinite(self.terms.sort(variable))
            && literals
                .iter()
                .all(|&l| !l.sides().into_iter().any(occurs) || is_avoidable(l) || is_avoidable(l.flipped()))
    }

    /// In `s ≄ t ∨ C`, rewrites C with `s ≃ t`. Says whether anything changed.
    fn apply_assumptions(&mut self, literals: &mut [Literal]) -> bool {
        if literals.len() > MAX_SELF_REWRITTEN_LENGTH {
            return false;
        }
        for position in 0..literals.len() {
            let Literal { left, right, positive } = literals[position];
            if positive || right == Term::TRUE || !self.terms.greater(left, right) {
                continue;
            }
            self.work += weight(&self.terms, literals);
            let mut changed = false;
            for (_, literal) in literals.iter_mut().enumerate().filter(|&(k, _)| k != position) {
                let rewritten = literal.map(|side| self.terms.replace(side, left, right));
                changed |= std::mem::replace(literal, rewritten) != rewritten;
            }
            if changed {
                return true;
            }
        }
        false
    }

    pub fn orient(&self, literal: Literal) -> Literal {
        let by_shape = |side: Term| (self.terms.weight(side), self.terms.has_symbol(side), side);
        let order = self
            .terms
            .compare(literal.left, literal.right)
            .unwrap_or_else(|| by_shape(literal.left).cmp(&by_shape(literal.right)));
        if order == Ordering::Less { literal.flipped() } else { literal }
    }

    fn sort(&self, literals: &mut Vec<Literal>) {
        literals.sort_unstable_by_key(|&literal| {
            Reverse((self.terms.weight(literal.left), self.terms.head(literal.left), literal))
        });
        literals.dedup();
    }
}
