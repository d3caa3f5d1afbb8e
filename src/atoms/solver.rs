//! Decides sets of ground A-clauses: a SAT solver, with the transitivity axioms added on demand.

use super::circuit::{Gate, Inputs};
use super::literal::MAX_ABDUCIBLES;
use super::{Abducible, AtomLiteral, Cube, Region, Valuation, Vocabulary};
use crate::budget::{Budget, Exhausted};
use crate::sat;
use crate::smt::{Answer, Lit};
use crate::util::IndexMap;
use rustc_hash::FxHashMap;

/// Turns on the clauses that were added under it, for one call.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Switch(Lit);

pub enum Outcome {
    Model(Valuation),
    /// The assumed literals that are to blame.
    Core(Cube),
}

impl Outcome {
    pub fn model(self) -> Option<Valuation> {
        match self {
            Self::Model(valuation) => Some(valuation),
            Self::Core(_) => None,
        }
    }
}

/// Given the switches and the cube of a call, and its model, a cube that it satisfies but that is forbidden after all.
pub type Referee =
    Box<dyn FnMut(&[Switch], &[AtomLiteral], &Valuation) -> Result<Option<(Cube, Option<Switch>)>, Exhausted>>;

pub struct AtomSolver {
    sat: sat::Solver,
    pub(super) abducibles: usize,
    spares: usize,
    /// The groups of abducibles that are compared by size.
    pub(super) lines: Vec<Vec<Abducible>>,
    pub referee: Option<Referee>,
    /// The variable of each positive literal that has been mentioned.
    variables: IndexMap<AtomLiteral, Lit>,
    pub(super) gates: FxHashMap<Inputs, Gate>,
}

impl AtomSolver {
    pub fn new(abducibles: usize, budget: &Budget) -> Self {
        Self {
            sat: sat::Solver::new(budget),
            abducibles,
            spares: 0,
            lines: Vec::new(),
            referee: None,
            variables: IndexMap::default(),
            gates: FxHashMap::default(),
        }
    }

    /// A solver that knows what is ordered, and the sizes of the finite sorts: it has a spare abducible for each value.
    pub fn over(vocabulary: &Vocabulary, budget: &Budget) -> Self {
        let mut solver = Self::new(vocabulary.sorts.len(), budget);
        solver.lines = vocabulary.lines().to_vec();
        for (group, size) in vocabulary.crowds() {
            let values: Vec<Abducible> = (0..size).filter_map(|_| solver.spare_abducible()).collect();
            for (position, &abducible) in group.iter().enumerate() {
                // The values are interchangeable, so they can be taken in order.
                let none =
                    values.iter().take(position + 1).map(|&value| AtomLiteral::equality(abducible, value, false));
                solver.forbid(&Cube::from_iter(none), None);
            }
        }
        solver
    }

    pub(super) fn lit(&mut self, literal: AtomLiteral) -> Lit {
        let atom = literal.with_sign(true);
        let variable = self.variables.get(&atom).copied().unwrap_or_else(|| self.introduce(atom));
        variable.apply_sign(literal.is_positive())
    }

    /// The three atoms on two ordered abducibles come together.
    fn introduce(&mut self, atom: AtomLiteral) -> Lit {
        // Deciding every equality false first gives models with few of them.
        let mut add = |atom, phase| *self.variables.entry(atom).or_insert_with(|| self.sat.new_literal(Some(phase)));
        let [a, b] = atom.abducibles();
        if !self.lines.iter().any(|line| line.binary_search(&a).is_ok()) {
            return add(atom, false);
        }
        let [equal, rises, falls] = [
            add(AtomLiteral::equality(a, b, true), false),
            add(AtomLiteral::at_most(a, b), true),
            add(AtomLiteral::at_most(b, a), false),
        ];
        for clause in [&[rises, falls][..], &[!equal, rises], &[!equal, falls], &[!rises, !falls, equal]] {
            self.sat.add_lemma(clause);
        }
        self.variables[&atom]
    }

    /// One more abducible, which no valuation shows. There is room for only so many.
    pub fn spare_abducible(&mut self) -> Option<Abducible> {
        let spare = Some(self.width()).filter(|&spare| spare < MAX_ABDUCIBLES)?;
        self.spares += 1;
        Some(spare as Abducible)
    }

    pub fn propagations(&self) -> u64 {
        self.sat.assignments
    }

    pub fn new_switch(&mut self) -> Switch {
        Switch(self.sat.new_switch())
    }

    /// Deletes the clauses under `switch`.
    pub fn retire(&mut self, switch: Switch) {
        self.add_clause(&[!switch.0]);
    }

    /// Adds the negation of `cube`, for good or under a switch.
    pub fn forbid(&mut self, cube: &[AtomLiteral], switch: Option<Switch>) {
        let mut clause: Vec<Lit> = cube.iter().map(|&literal| self.lit(!literal)).collect();
        clause.extend(switch.map(|switch| !switch.0));
        self.add_clause(&clause);
    }

    /// Adds the negation of a region.
    pub fn forbid_region(&mut self, region: &Region) {
        let mut clause: Vec<Lit> = region.cube.iter().map(|&literal| self.lit(!literal)).collect();
        for exception in &region.exceptions {
            let gates: Vec<Gate> = exception.iter().map(|&literal| self.atom(literal)).collect();
            clause.push(self.all(gates).0);
        }
        self.add_clause(&clause);
    }

    pub(super) fn add_clause(&mut self, literals: &[Lit]) {
        self.sat.add_clause(literals);
    }

    /// Adds the negation of `cube` in the middle of a search.
    pub(super) fn add_lemma(&mut self, cube: [AtomLiteral; 3]) {
        let clause = cube.map(|literal| self.lit(!literal));
        self.sat.add_lemma(&clause);
    }

    pub(super) fn new_output(&mut self) -> Lit {
        self.sat.new_literal(None)
    }

    /// The value of `lit`, if unit propagation has fixed it for good.
    pub(super) fn settled(&mut self, lit: Lit) -> Option<bool> {
        self.sat.fixed(lit)
    }

    pub fn solve(&mut self, switches: &[Switch], cube: &[AtomLiteral]) -> Result<Outcome, Exhausted> {
        Ok(self.solve_within(switches, cube, u64::MAX)?.expect("no limit to reach"))
    }

    /// `None` if so many conflicts do not suffice.
    pub fn solve_within(
        &mut self,
        switches: &[Switch],
        cube: &[AtomLiteral],
        conflicts: u64,
    ) -> Result<Option<Outcome>, Exhausted> {
        let mut assumptions: Vec<Lit> = switches.iter().map(|switch| switch.0).collect();
        assumptions.extend(cube.iter().map(|&literal| self.lit(literal)));
        let last_conflict = self.sat.conflicts().saturating_add(conflicts);
        let mut answer = self.sat.solve(&assumptions, last_conflict)?;
        while answer == Answer::Sat {
            if let Some(valuation) = self.check_transitivity() {
                match self.referee.as_mut().map_or(Ok(None), |referee| referee(switches, cube, &valuation))? {
                    Some((cube, switch)) => self.forbid(&cube, switch),
                    None => return Ok(Some(Outcome::Model(valuation))),
                }
            }
            answer = self.sat.resume(last_conflict)?;
        }
        let blamed = cube.iter().zip(&assumptions[switches.len()..]).filter(|&(_, &lit)| self.sat.blames(lit));
        Ok((answer == Answer::Unsat).then(|| Outcome::Core(blamed.map(|(&literal, _)| literal).collect())))
    }

    pub fn is_satisfiable(&mut self, switches: &[Switch], cube: &[AtomLiteral]) -> Result<bool, Exhausted> {
        Ok(self.solve(switches, cube)?.model().is_some())
    }

    /// Drops literals from a refuted cube, the last ones first, while it stays refuted.
    pub fn minimise(&mut self, switches: &[Switch], mut cube: Cube) -> Result<Cube, Exhausted> {
        for position in (0..cube.len()).rev() {
            let literal = cube.remove(position);
            if self.is_satisfiable(switches, &cube)? {
                cube.insert(position, literal);
            }
        }
        Ok(cube)
    }

    /// The number of abducibles, with the spares.
    pub(super) fn width(&self) -> usize {
        self.abducibles + self.spares
    }

    /// The atoms that have been mentioned, and have this value in the SAT model.
    pub(super) fn atoms_that_are(&self, value: bool) -> impl Iterator<Item = AtomLiteral> {
        let has_value = move |variable| self.sat.value(variable) == Some(value);
        self.variables.iter().filter(move |&(_, &variable)| has_value(variable)).map(|(&atom, _)| atom)
    }
}
