//! Adds clauses, at any decision level.
//!
//! A clause is *late* if all of its literals but one were false at a lower level than the one that it was added
//! at. Backtracking can undo its consequence and leave those literals false, so that no watch would fire again.
//! Late clauses are therefore looked at once more after each such backtrack.

use super::{BINARY, ClauseId, Lit, Reason, Sat};
use smallvec::SmallVec;

#[derive(Clone, Copy)]
pub(super) enum Late {
    Unit(Lit),
    Binary([Lit; 2]),
    Long(ClauseId),
}

#[derive(Default)]
pub(super) struct LateClauses {
    /// Each with the level at which it was last looked at. Those levels never fall along the list.
    pub current: Vec<(Late, usize)>,
    pub outdated: Vec<Late>,
}

impl LateClauses {
    pub fn outdate(&mut self, level: usize) {
        while let Some((late, _)) = self.current.pop_if(|(_, seen_at)| *seen_at > level) {
            self.outdated.push(late);
        }
    }
}

impl Sat {
    /// Adds a clause for good.
    pub fn add_clause(&mut self, literals: &[Lit]) {
        if self.is_plain(literals) {
            self.attach(literals, 0);
            return;
        }
        let mut clause: SmallVec<[Lit; 16]> = SmallVec::new();
        for &literal in literals {
            match self.fixed_value(literal) {
                Some(true) => return,
                Some(false) => {}
                None => clause.push(literal),
            }
        }
        clause.sort_unstable();
        clause.dedup();
        if clause.windows(2).any(|pair| pair[0] == !pair[1]) {
            return;
        }
        if !self.levels.is_empty() {
            // The watches are the literals that backtracking frees first.
            let level = |literal: &Lit| self.variables[literal.variable()].level;
            clause
                .sort_by_key(|literal| if self.value(*literal) == Some(false) { u32::MAX - level(literal) } else { 0 });
        }
        let late = match clause[..] {
            [] => Late::Unit(Lit::FALSE),
            [only] => Late::Unit(only),
            _ => match self.attach(&clause, 0) {
                _ if self.value(clause[1]) != Some(false) => return,
                BINARY => Late::Binary([clause[0], clause[1]]),
                long => Late::Long(long),
            },
        };
        self.visit(late);
    }

    /// Whether it is short, and its variables differ and have no values. Most clauses of a circuit are so.
    #[inline]
    fn is_plain(&self, literals: &[Lit]) -> bool {
        let is_new = |(place, literal): (usize, &Lit)| {
            self.value(*literal).is_none()
                && literals[..place].iter().all(|other| other.variable() != literal.variable())
        };
        (2..=4).contains(&literals.len()) && literals.iter().enumerate().all(is_new)
    }

    pub(super) fn revisit_late_clauses(&mut self) {
        while let Some(late) = self.late.outdated.pop() {
            self.visit(late);
        }
    }

    /// Draws the consequence of a clause that has at most one literal left, and lists it if it is still late.
    fn visit(&mut self, late: Late) {
        let is_false = |literal: Lit| self.values[literal.index()] == Some(false);
        let (first, second, reason) = match late {
            Late::Unit(only) => (only, Lit::FALSE, Reason::None),
            Late::Binary([first, second]) | Late::Binary([second, first]) if is_false(second) => {
                (first, second, Reason::Binary(second))
            }
            Late::Binary(_) => return,
            Late::Long(clause) => {
                let literals = self.arena.literals_mut(clause);
                if is_false(literals[0]) && !is_false(literals[1]) {
                    literals.swap(0, 1);
                }
                if !literals[1..].iter().all(|&literal| is_false(literal)) {
                    return;
                }
                (literals[0], literals[1], Reason::Clause(clause))
            }
        };
        let value = self.value(first);
        match (value, late) {
            (None, _) => self.assign(first, reason),
            (Some(true), _) => {}
            (Some(false), Late::Long(clause)) => self.set_conflict_to(clause),
            (Some(false), _) => self.set_conflict([first, second]),
        }
        if matches!(late, Late::Unit(_)) && value != Some(false) {
            // It holds for good, so no learnt clause need mention it.
            let variable = &mut self.variables[first.variable()];
            (variable.level, variable.reason) = (0, Reason::None);
        }
        let is_late = value == Some(false) || (self.variables[second.variable()].level as usize) < self.level();
        if is_late && !self.levels.is_empty() {
            self.late.current.push((late, self.levels.len()));
        }
    }
}
