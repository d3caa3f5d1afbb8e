//! The A-clauses derived so far, and what they say about the guards of the other clauses.
//!
//! An A-clause infers only with A-clauses (Echenim and Peltier, Theorem 21), and those are ground
//! and flat. A SAT solver therefore does their inferences. They still simplify every other clause.

use super::context::Context;
use super::derivation::Step;
use crate::atoms::{AtomLiteral, AtomSolver, Cube};
use crate::budget::{Budget, Exhausted};
use crate::util::{IndexMap, id_type};
use std::rc::Rc;

id_type!(
    /// An interned cube.
    Guard
);

impl Guard {
    /// The guard of a clause that has no A-literal.
    pub const NONE: Self = Self::new(0);
}

#[derive(Default)]
struct Knowledge {
    /// How many A-clauses there were when `context` was computed.
    propagated: Option<usize>,
    /// `None` once the guard is known to be impossible.
    context: Option<Rc<Context>>,
    /// How many A-clauses there were when the solver last found the guard possible.
    solved: Option<usize>,
}

pub struct AClauses {
    /// Each as the cube that it forbids.
    pub derived: Vec<(Cube, Step)>,
    pub inconsistent: bool,
    /// What propagation has done that the budget has not been charged for.
    pub work: u64,
    /// What holds under every guard.
    base: Context,
    /// The forbidden cubes that `base` does not settle.
    open: Vec<Cube>,
    solver: AtomSolver,
    guards: IndexMap<Cube, Knowledge>,
}

impl AClauses {
    pub fn new(abducibles: usize, budget: &Budget) -> Self {
        Self {
            derived: Vec::new(),
            inconsistent: false,
            work: 0,
            base: Context::empty(abducibles),
            open: Vec::new(),
            solver: AtomSolver::new(abducibles, budget),
            guards: IndexMap::from_iter([(Cube::new(), Knowledge::default())]),
        }
    }

    pub fn base(&self) -> &Context {
        &self.base
    }

    /// Adds an A-clause. Call [`settle`](Self::settle) before any question.
    pub fn forbid(&mut self, cube: Cube, step: Step) {
        self.solver.forbid(&cube, None);
        match cube[..] {
            [only] => self.inconsistent |= !self.base.assume(!only),
            _ => self.open.push(cube.clone()),
        }
        self.derived.push((cube, step));
    }

    pub fn settle(&mut self) -> Result<(), Exhausted> {
        self.work += self.open.len() as u64;
        self.inconsistent |= !self.base.propagate(self.open.iter()) || !self.solver.is_satisfiable(&[], &[])?;
        self.open.retain(|cube| cube.iter().all(|&literal| self.base.value(literal) != Some(false)));
        Ok(())
    }

    /// A minimal part of a forbidden cube that the A-clauses forbid. It then replaces that cube.
    pub fn strengthen(&mut self, cube: &Cube) -> Result<Cube, Exhausted> {
        let minimal = self.solver.minimise(&[], cube.clone())?;
        self.open
            .retain(|other| other.len() == minimal.len() || !minimal.iter().all(|literal| other.contains(literal)));
        Ok(minimal)
    }

    /// The normal form of a cube, unless propagation shows it impossible.
    pub fn guard(&mut self, cube: &[AtomLiteral]) -> Option<Guard> {
        if cube.is_empty() {
            return Some(Guard::NONE);
        }
        let mut context = self.base.clone();
        if !cube.iter().all(|&literal| context.assume(literal)) {
            return None;
        }
        // Equalities link each class to its least member, and disequalities relate those members.
        let mut normal = Cube::new();
        for &literal in cube.iter().filter(|&&literal| self.base.value(literal).is_none()) {
            let [a, b] = literal.abducibles();
            if a == b {
                normal.push(literal);
            } else if literal.is_positive() {
                let others =
                    [a, b].map(|x| self.base.representative(x)).into_iter().filter(|&x| x != context.representative(a));
                normal.extend(others.map(|other| AtomLiteral::equality(context.representative(a), other, true)));
            } else {
                normal.push(AtomLiteral::equality(context.representative(a), context.representative(b), false));
            }
        }
        normal.sort_unstable();
        normal.dedup();
        let entry = self.guards.entry(normal);
        let guard = Guard::new(entry.index());
        entry.or_default();
        self.context(guard).map(|_| guard)
    }

    pub fn cube(&self, guard: Guard) -> &Cube {
        self.guards.get_index(guard.index()).expect("a guard of this prover").0
    }

    /// What propagation gives under `guard`, unless that is a contradiction.
    pub fn context(&mut self, guard: Guard) -> Option<Rc<Context>> {
        let (cube, known) = self.guards.get_index_mut(guard.index()).expect("a guard of this prover");
        let is_impossible = known.propagated.is_some() && known.context.is_none();
        if !is_impossible && known.propagated != Some(self.derived.len()) {
            self.work += self.open.len() as u64;
            let mut context = self.base.clone();
            let consistent = cube.iter().all(|&literal| context.assume(literal)) && context.propagate(self.open.iter());
            known.context = consistent.then(|| Rc::new(context));
            known.propagated = Some(self.derived.len());
        }
        known.context.clone()
    }

    /// Whether some model of the A-clauses satisfies `guard`. If none does, they entail its clause.
    pub fn allow(&mut self, guard: Guard) -> Result<bool, Exhausted> {
        if self.context(guard).is_none() {
            return Ok(false);
        }
        let (cube, known) = self.guards.get_index_mut(guard.index()).expect("a guard of this prover");
        if !self.open.is_empty() && known.solved != Some(self.derived.len()) {
            known.solved = Some(self.derived.len());
            if !self.solver.is_satisfiable(&[], cube)? {
                known.context = None;
            }
        }
        Ok(known.context.is_some())
    }
}
