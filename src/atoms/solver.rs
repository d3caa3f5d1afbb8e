//! Decides sets of ground A-clauses: a SAT solver, with the transitivity axioms added on demand.

use super::circuit::{Gate, Inputs};
use super::{Abducible, Atom, AtomLiteral, Cube, Region, Valuation, Vocabulary};
use crate::budget::{Budget, Exhausted};
use crate::sat;
use crate::util::IndexMap;
use batsat::{Lit, SolverInterface, Var, lbool};
use rustc_hash::FxHashMap;
use std::collections::VecDeque;

/// A literal has 15 bits for an abducible.
const MAX_WITH_SPARES: usize = 1 << 15;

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
    abducibles: usize,
    spares: usize,
    pub referee: Option<Referee>,
    /// The variable of each positive literal that has been mentioned.
    variables: IndexMap<AtomLiteral, Var>,
    pub(super) gates: FxHashMap<Inputs, Gate>,
    pub(super) always: Lit,
    /// Space for the clause being added.
    clause: Vec<Lit>,
}

impl AtomSolver {
    pub fn new(abducibles: usize, budget: &Budget) -> Self {
        let (sat, always) = sat::new_solver(budget);
        Self {
            sat,
            abducibles,
            spares: 0,
            referee: None,
            variables: IndexMap::default(),
            gates: FxHashMap::default(),
            always,
            clause: Vec::new(),
        }
    }

    /// A solver that knows the sizes of the finite sorts: it has a spare abducible for each value.
    pub fn over(vocabulary: &Vocabulary, budget: &Budget) -> Self {
        let mut solver = Self::new(vocabulary.sorts.len(), budget);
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
        // Deciding every atom false first gives models with few equalities.
        let variable =
            self.variables.entry(literal.with_sign(true)).or_insert_with(|| self.sat.new_var(lbool::FALSE, true));
        Lit::new(*variable, literal.is_positive())
    }

    /// One more abducible, which no valuation shows. There is room for only so many.
    pub fn spare_abducible(&mut self) -> Option<Abducible> {
        let spare = Some(self.abducibles + self.spares).filter(|&spare| spare < MAX_WITH_SPARES)?;
        self.spares += 1;
        Some(spare as Abducible)
    }

    pub fn propagations(&self) -> u64 {
        self.sat.num_propagations()
    }

    pub fn new_switch(&mut self) -> Switch {
        Switch(Lit::new(self.sat.new_var(lbool::FALSE, false), true))
    }

    /// Deletes the clauses under `switch`.
    pub fn retire(&mut self, switch: Switch) {
        self.add_clause(&[!switch.0]);
    }

    /// Adds the negation of `cube`, for good or under a switch.
    pub fn forbid(&mut self, cube: &[AtomLiteral], switch: Option<Switch>) {
        let mut clause: Vec<Lit> = cube.iter().map(|&literal| self.lit(!literal)).collect();
        clause.extend(switch.map(|switch| !switch.0));
        self.sat.add_clause_reuse(&mut clause);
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
        self.clause.clear();
        self.clause.extend_from_slice(literals);
        self.sat.add_clause_reuse(&mut self.clause);
    }

    pub(super) fn new_output(&mut self) -> Lit {
        Lit::new(self.sat.new_var_default(), true)
    }

    /// The value of `lit`, if unit propagation has fixed it for good.
    pub(super) fn settled(&self, lit: Lit) -> Option<bool> {
        let value = self.sat.value_lvl_0(lit);
        (value != lbool::UNDEF).then_some(value == lbool::TRUE)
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
        self.sat.cb_mut().max_conflicts = self.sat.cb().conflicts.saturating_add(conflicts);
        while self.sat.cb().conflicts < self.sat.cb().max_conflicts {
            let verdict = self.sat.solve_limited(&assumptions);
            if verdict == lbool::FALSE {
                let assumed = cube.iter().zip(&assumptions[switches.len()..]);
                let blamed = assumed.filter(|&(_, &lit)| self.sat.unsat_core_contains_lit(!lit));
                return Ok(Some(Outcome::Core(blamed.map(|(&literal, _)| literal).collect())));
            }
            self.sat.cb().budget.tick()?;
            if verdict == lbool::TRUE
                && let Some(valuation) = self.check_transitivity()
            {
                match self.referee.as_mut().map_or(Ok(None), |referee| referee(switches, cube, &valuation))? {
                    Some((cube, switch)) => self.forbid(&cube, switch),
                    None => return Ok(Some(Outcome::Model(valuation))),
                }
            }
        }
        Ok(None)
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

    /// The SAT model as a valuation. If it is none, adds axioms that it breaks.
    fn check_transitivity(&mut self) -> Option<Valuation> {
        let (sat, variables) = (&self.sat, &self.variables);
        let with_value = |value| variables.iter().filter(move |&(_, &v)| sat.value_var(v) == value).map(|(&a, _)| a);
        let valuation = Valuation::least(self.abducibles + self.spares, with_value(lbool::TRUE));
        let broken: Vec<AtomLiteral> = with_value(lbool::FALSE).filter(|&atom| valuation.satisfies(atom)).collect();
        if broken.is_empty() {
            return Some(valuation.truncated(self.abducibles));
        }
        let mut neighbours = vec![Vec::new(); self.abducibles + self.spares];
        for atom in with_value(lbool::TRUE) {
            if let Atom::Equal(a, b) = atom.atom() {
                neighbours[a as usize].push(b);
                neighbours[b as usize].push(a);
            }
        }
        for atom in broken {
            let [start, mut end] = atom.abducibles();
            let towards_start = shortest_paths(&neighbours, start);
            // Triangles, not one long clause: they serve every path that shares a part with this one.
            while towards_start[&end] != start {
                let middle = towards_start[&end];
                let sides = [(start, middle, true), (middle, end, true), (start, end, false)];
                self.forbid(&sides.map(|(a, b, positive)| AtomLiteral::equality(a, b, positive)), None);
                end = middle;
            }
        }
        None
    }
}

/// For each vertex that `start` reaches, its predecessor on a shortest path.
fn shortest_paths(neighbours: &[Vec<Abducible>], start: Abducible) -> FxHashMap<Abducible, Abducible> {
    let mut predecessors = FxHashMap::from_iter([(start, start)]);
    let mut queue = VecDeque::from([start]);
    while let Some(vertex) = queue.pop_front() {
        for &next in &neighbours[vertex as usize] {
            predecessors.entry(next).or_insert_with(|| {
                queue.push_back(next);
                vertex
            });
        }
    }
    predecessors
}
