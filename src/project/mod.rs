//! Finds A-clauses that say all that a ground formula says about the abducibles.
//!
//! An outer solver proposes a valuation that nothing has settled yet. If the formula refutes it,
//! the core is an A-clause. If not, the model is generalised to a region in which the formula is
//! satisfiable throughout. When no valuation is left, each one is either refuted by the A-clauses
//! or inside a region, and that is the proof of completeness.

mod cover;
mod pinned;
mod refuter;
mod region;
mod witness;

pub use pinned::Pinned;
pub use refuter::Refuter;

use crate::atoms::{Atom, Cube, Region};
use crate::budget::{Budget, Exhausted};
use crate::logic::Pool;
use crate::smt::Ground;
use crate::theory::Gap;
use cover::Cover;
use region::Sketch;
use witness::admits_witnesses;

/// What a search has found so far.
#[derive(Default)]
pub struct Findings {
    /// The cubes that the formula forbids. An empty one means that it is unsatisfiable.
    pub forbidden: Vec<Cube>,
    pub gap: Option<Gap>,
    /// Whether it stopped at [`Scope::max_rounds`].
    pub is_paused: bool,
    pub regions: u64,
    pub witnesses: u64,
    pub conflicts: u64,
    pub instances: u64,
}

/// What a search need not do.
#[derive(Clone, Copy, Default)]
pub struct Scope<'a> {
    /// Cubes that the formula is already known to forbid. They are not reported again.
    pub known: &'a [Cube],
    /// If given, the findings are complete only for the valuations that satisfy one of these.
    pub within: Option<&'a [Cube]>,
    pub max_rounds: Option<u64>,
}

struct Projector {
    inner: Refuter,
    cover: Cover,
}

/// The findings leave out that a finite sort has only so many values.
pub fn project(
    pool: &mut Pool,
    problem: Ground,
    scope: Scope,
    budget: &Budget,
    findings: &mut Findings,
) -> Result<(), Exhausted> {
    let subterms = problem.subterms(pool);
    findings.gap = problem.gap_in_the_packs(pool, &subterms);
    let admits_witnesses = admits_witnesses(pool, &subterms, &problem.abducibles);
    drop(subterms);
    let inner = Refuter::new(std::mem::take(pool), problem, budget);
    let mut cover = Cover::new(&inner.vocabulary, admits_witnesses, budget);
    scope.known.iter().for_each(|cube| cover.settle_cube(cube.clone()));
    if let Some(cubes) = scope.within {
        cover.settle(Region { cube: Cube::new(), exceptions: cubes.into() });
    }
    let mut projector = Projector { inner, cover };
    let outcome = projector.run(scope.max_rounds.unwrap_or(u64::MAX), findings);
    let solver = projector.inner.solver;
    (findings.conflicts, findings.instances) = (solver.conflicts(), solver.instances());
    findings.witnesses = projector.cover.witness_count;
    findings.gap = findings.gap.take().or(solver.gap.clone());
    *pool = solver.into_pool();
    outcome
}

impl Projector {
    fn run(&mut self, max_rounds: u64, findings: &mut Findings) -> Result<(), Exhausted> {
        if !self.inner.is_satisfiable()? {
            findings.forbidden.push(Cube::new());
            return Ok(());
        }
        if self.inner.problem.abducibles.is_empty() || self.cover.unsettled()?.is_none() {
            return Ok(());
        }
        self.cover_model(findings)?;
        self.harvest_units(findings)?;
        for _ in 0..max_rounds {
            let Some(valuation) = self.cover.unsettled()? else { return Ok(()) };
            match self.inner.refute(&valuation)? {
                Some(core) => {
                    self.inner.images(&core).into_iter().for_each(|image| self.forbid(image, findings));
                    self.forbid(core, findings);
                }
                None => self.cover_model(findings)?,
            }
        }
        findings.is_paused = true;
        Ok(())
    }

    /// Takes the atoms that the inner solver has settled for good. Each would cost a round of its own.
    fn harvest_units(&mut self, findings: &mut Findings) -> Result<(), Exhausted> {
        for atom in self.inner.vocabulary.atoms() {
            self.inner.solver.core.budget.tick()?;
            let [left, right] = atom.abducibles().map(|k| self.inner.problem.abducibles[k as usize]);
            let right = matches!(atom.atom(), Atom::Equal(..)).then_some(right);
            if let Some(holds) = self.inner.solver.settled(left, right) {
                self.forbid(vec![atom.with_sign(!holds)], findings);
            }
        }
        Ok(())
    }

    fn forbid(&mut self, cube: Cube, findings: &mut Findings) {
        self.cover.settle_cube(cube.clone());
        findings.forbidden.push(cube);
    }

    fn cover_model(&mut self, findings: &mut Findings) -> Result<(), Exhausted> {
        let valuation = self.inner.model_valuation();
        let Ground { formulas, abducibles, .. } = &self.inner.problem;
        let mut sketch = Sketch::new(&mut self.inner.solver.core);
        let region = sketch.region(formulas, abducibles)?;
        findings.regions += 1;
        if region.contains(&valuation) {
            self.cover.settle_model(region, &mut sketch, formulas, abducibles);
        } else {
            debug_assert!(self.inner.solver.gap.is_some(), "only a spurious model lies outside its region");
            self.cover.settle_cube(self.inner.vocabulary.describe(&valuation));
        }
        Ok(())
    }
}
