//! The propositional part of the solver: clauses, the trail, unit propagation and clause learning.
//!
//! It has no search loop: [`Solver`](super::Solver) drives it, in turn with the theories. They may add variables
//! and clauses at any decision level, which the SAT crates allow only between searches.

mod additions;
mod analyse;
mod arena;
mod forget;
mod literal;
mod order;
mod propagate;
mod restarts;
#[cfg(test)]
mod tests;

pub use literal::Lit;

use additions::LateClauses;
use analyse::Analysis;
use arena::{Arena, ClauseId};
use order::Order;
use restarts::Restarts;

/// Why a literal is true. Each but the last names literals that are false.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Reason {
    /// It is a decision, or holds for good.
    None,
    Binary(Lit),
    /// The literal is the first of the clause.
    Clause(ClauseId),
    /// A place in `Sat::listed`.
    Listed(u32),
    /// The congruence closure will say, if a conflict needs to know.
    Deferred,
}

#[derive(Clone, Copy)]
struct Variable {
    level: u32,
    reason: Reason,
    /// The value that it is decided with: the last that it had.
    phase: bool,
    is_decided: bool,
}

#[derive(Clone, Copy)]
struct Watch {
    /// Another literal of the clause. While it is true, the clause need not be visited.
    blocker: Lit,
    clause: ClauseId,
}

/// A binary clause lives in its two watches alone.
const BINARY: ClauseId = ClauseId(u32::MAX);

#[derive(Default)]
pub struct Sat {
    /// By literal.
    values: Vec<Option<bool>>,
    variables: Vec<Variable>,
    /// By literal, the clauses to visit when it becomes false.
    watches: Vec<Vec<Watch>>,
    arena: Arena,
    trail: Vec<Lit>,
    /// How much of the trail has been propagated.
    propagated: usize,
    /// For each decision level, the lengths of the trail and of `listed` when it was opened.
    levels: Vec<(usize, usize)>,
    /// The reasons that theories have given: each is its length, then its literals.
    listed: Vec<Lit>,
    /// A clause that is false, if `has_conflict`.
    conflict: Vec<Lit>,
    has_conflict: bool,
    order: Order,
    late: LateClauses,
    analysis: Analysis,
    restarts: Restarts,
    /// How often learnt clauses have been forgotten, and the number of conflicts at the last time.
    forgotten: (u64, u64),
    pub conflicts: u64,
}

impl Sat {
    /// It starts with the variable of [`Lit::TRUE`].
    pub fn new() -> Self {
        let mut sat = Self::default();
        let always = sat.new_literal(false);
        sat.assign(always, Reason::None);
        sat
    }

    /// A variable that is not decided may stay unassigned in a model.
    pub fn new_literal(&mut self, is_decided: bool) -> Lit {
        let literal = Lit::positive(self.variables.len());
        self.variables.push(Variable { level: 0, reason: Reason::None, phase: false, is_decided: false });
        self.values.extend([None; 2]);
        self.watches.extend([Vec::new(), Vec::new()]);
        self.order.add_variable();
        self.set_decided(literal, is_decided);
        literal
    }

    pub fn set_decided(&mut self, literal: Lit, is_decided: bool) {
        self.variables[literal.variable()].is_decided = is_decided;
        if is_decided {
            self.order.insert(literal.variable());
        }
    }

    pub fn is_decided(&self, literal: Lit) -> bool {
        self.variables[literal.variable()].is_decided
    }

    /// Makes the next decision on its variable choose `literal`.
    pub fn prefer(&mut self, literal: Lit) {
        self.variables[literal.variable()].phase = literal.is_positive();
    }

    /// Whether the next decision on its variable would choose `literal`.
    pub fn phase(&self, literal: Lit) -> bool {
        self.variables[literal.variable()].phase == literal.is_positive()
    }

    /// Has `literal` decided before those that no conflict has met.
    pub fn favour(&mut self, literal: Lit) {
        self.prefer(literal);
        self.order.bump_by(literal.variable(), 1e-6);
    }

    pub fn variable_count(&self) -> usize {
        self.variables.len()
    }

    #[inline]
    pub fn value(&self, literal: Lit) -> Option<bool> {
        self.values[literal.index()]
    }

    /// The value of a literal that no decision can change.
    #[inline]
    pub fn fixed_value(&self, literal: Lit) -> Option<bool> {
        self.value(literal).filter(|_| self.variables[literal.variable()].level == 0)
    }

    /// The true literals, oldest first.
    pub fn trail(&self) -> &[Lit] {
        &self.trail
    }

    pub fn level(&self) -> usize {
        self.levels.len()
    }

    pub fn has_conflict(&self) -> bool {
        self.has_conflict
    }

    pub fn is_propagated(&self) -> bool {
        self.propagated == self.trail.len()
    }

    #[inline]
    fn assign(&mut self, literal: Lit, reason: Reason) {
        self.values[literal.index()] = Some(true);
        self.values[(!literal).index()] = Some(false);
        let variable = &mut self.variables[literal.variable()];
        (variable.level, variable.reason) = (self.levels.len() as u32, reason);
        self.trail.push(literal);
    }

    /// Reports that the true literals in `reasons` entail `literal`.
    pub fn imply(&mut self, literal: Lit, reasons: &[Lit]) {
        match self.value(literal) {
            Some(true) => {}
            Some(false) => self.set_conflict(reasons.iter().map(|&reason| !reason).chain([literal])),
            None if self.levels.is_empty() => self.assign(literal, Reason::None),
            None => {
                self.assign(literal, Reason::Listed(self.listed.len() as u32));
                self.listed.push(Lit(reasons.len() as u32));
                self.listed.extend(reasons.iter().map(|&reason| !reason));
            }
        }
    }

    /// Makes an unassigned literal true, for a reason that the caller of [`learn`](Self::learn) will give.
    pub fn imply_deferred(&mut self, literal: Lit) {
        self.assign(literal, Reason::Deferred);
    }

    /// Reports that the true literals in `reasons` cannot all hold.
    pub fn refute(&mut self, reasons: &[Lit]) {
        self.set_conflict(reasons.iter().map(|&reason| !reason));
    }

    /// Only the first conflict counts.
    fn set_conflict(&mut self, clause: impl IntoIterator<Item = Lit>) {
        if !std::mem::replace(&mut self.has_conflict, true) {
            self.conflict.clear();
            self.conflict.extend(clause);
            debug_assert!(self.conflict.iter().all(|&literal| self.value(literal) == Some(false)));
        }
    }

    /// The literal to decide next, unless every variable that is decided has a value.
    pub fn next_decision(&mut self) -> Option<Lit> {
        loop {
            let literal = Lit::positive(self.order.first()?);
            let Variable { phase, is_decided, .. } = self.variables[literal.variable()];
            if is_decided && self.value(literal).is_none() {
                return Some(literal.apply_sign(phase));
            }
            self.order.remove_first();
        }
    }

    /// Opens a level. `literal` may be true already, but not false.
    pub fn decide(&mut self, literal: Lit) {
        self.levels.push((self.trail.len(), self.listed.len()));
        if self.value(literal).is_none() {
            self.assign(literal, Reason::None);
        }
    }

    /// Undoes the levels above `level`, of which there must be one.
    pub fn backtrack(&mut self, level: usize) {
        let (trail, listed) = self.levels[level];
        for literal in self.trail.drain(trail..).rev() {
            self.values[literal.index()] = None;
            self.values[(!literal).index()] = None;
            let variable = &mut self.variables[literal.variable()];
            variable.phase = literal.is_positive();
            if variable.is_decided {
                self.order.insert(literal.variable());
            }
        }
        self.levels.truncate(level);
        self.listed.truncate(listed);
        self.propagated = trail;
        self.has_conflict = false;
        self.late.outdate(level);
    }
}
