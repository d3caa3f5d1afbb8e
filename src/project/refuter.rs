//! The inner solver: says which part of a valuation a ground formula refutes.

use crate::atoms::{Abducible, AtomLiteral, Cube, Valuation, Vocabulary};
use crate::budget::{Budget, Exhausted};
use crate::logic::{Pool, SortId, TermId};
use crate::smt::Ground;
use crate::smt::Symmetry;
use crate::smt::{Answer, Core, Lit, Solver};
use crate::util::{IndexSet, minimise};
use rustc_hash::FxHashMap;

/// A core need not be minimal, so dropping one of its literals is worth only so many conflicts.
const CONFLICTS_PER_DROP: u64 = 2_000;

pub struct Refuter {
    pub(super) solver: Solver,
    pub(super) problem: Ground,
    pub(super) vocabulary: Vocabulary,
    symmetry: Symmetry,
    /// The equalities that a model has had against the valuation. Only these are assumed false.
    watched: IndexSet<AtomLiteral>,
}

impl Refuter {
    pub fn new(pool: Pool, problem: Ground, budget: &Budget) -> Self {
        let (vocabulary, symmetry) = (Vocabulary::new(&pool, &problem.abducibles, false), Symmetry::default());
        Self { solver: Solver::new(pool, budget), problem, vocabulary, symmetry, watched: IndexSet::default() }
    }

    /// To be asked first. The other questions are for a formula that is.
    pub fn is_satisfiable(&mut self) -> Result<bool, Exhausted> {
        self.solver.encode_problem(&self.problem)?;
        Ok(self.core(&[], None)?.is_none())
    }

    /// Whether one of its models may have been spurious.
    pub fn has_gap(&self) -> bool {
        self.solver.gap.is_some()
    }

    /// Other cores, by symmetry.
    pub(super) fn images(&self, core: &Cube) -> Vec<Cube> {
        self.symmetry.images(&self.problem.abducibles, core)
    }

    pub(super) fn model_valuation(&self) -> Valuation {
        let mut owners = FxHashMap::default();
        let atom = |(k, &term): (usize, &TermId)| match self.solver.core.pool.sort_of(term) {
            SortId::BOOL => Some(AtomLiteral::boolean(k as Abducible, self.solver.core.holds(term))),
            _ => {
                let owner = *owners.entry(self.solver.core.position(term)).or_insert(k);
                (owner != k).then(|| AtomLiteral::equality(owner as Abducible, k as Abducible, true))
            }
        };
        Valuation::least(self.problem.abducibles.len(), self.problem.abducibles.iter().enumerate().filter_map(atom))
    }

    /// A part of `valuation` that the formula refutes. If there is none, the solver has a model of it.
    pub fn refute(&mut self, valuation: &Valuation) -> Result<Option<Cube>, Exhausted> {
        let fixed = self.vocabulary.spanning(valuation);
        loop {
            let denied = self.watched.iter().map(|&atom| !atom).filter(|&literal| valuation.satisfies(literal));
            let cube: Cube = fixed.iter().copied().chain(denied).collect();
            if let Some(core) = self.core(&cube, None)? {
                return self.minimise(core).map(Some);
            }
            let extra = self.model_valuation().difference(valuation);
            if extra.is_empty() {
                return Ok(None);
            }
            self.watched.extend(extra);
        }
    }

    /// A part of `cube` if that is refuted, else of `valuation`. Its many extensions could each have a core of their own.
    pub fn refute_within(&mut self, cube: &[AtomLiteral], valuation: &Valuation) -> Result<Option<Cube>, Exhausted> {
        let Some(core) = self.refute(valuation)? else { return Ok(None) };
        self.core(cube, None)?.map_or(Ok(core), |core| self.minimise(core)).map(Some)
    }

    fn core(&mut self, cube: &[AtomLiteral], max_conflicts: Option<u64>) -> Result<Option<Cube>, Exhausted> {
        let assumptions: Vec<Lit> =
            cube.iter().map(|&literal| assumption(self.solver.rewound(), &self.problem.abducibles, literal)).collect();
        let mentioned =
            cube.iter().flat_map(|literal| literal.abducibles()).map(|k| self.problem.abducibles[k as usize]);
        if self.symmetry.solve(&mut self.solver, &self.problem, &assumptions, mentioned, max_conflicts)?
            != Answer::Unsat
        {
            return Ok(None);
        }
        Ok(Some(
            cube.iter()
                .zip(assumptions)
                .filter(|&(_, lit)| self.solver.blames(lit))
                .map(|(&literal, _)| literal)
                .collect(),
        ))
    }

    fn minimise(&mut self, core: Cube) -> Result<Cube, Exhausted> {
        // The formula is satisfiable, so a last literal is needed.
        minimise(core, |rest| if rest.is_empty() { Ok(None) } else { self.core(rest, Some(CONFLICTS_PER_DROP)) })
    }
}

pub(super) fn assumption(core: &mut Core, abducibles: &[TermId], literal: AtomLiteral) -> Lit {
    let [a, b] = literal.abducibles();
    let [left, right] = [a, b].map(|k| abducibles[k as usize]);
    let atom = if a == b { core.literal(left) } else { core.equality(left, right) };
    atom.apply_sign(literal.is_positive())
}
