//! Finds A-clauses that say all that a formula says about the abducibles.
//!
//! An outer solver proposes a valuation that nothing has settled yet. If the formula refutes it,
//! the core is an A-clause. If not, the model is generalised to a region in which the formula is
//! satisfiable throughout. When no valuation is left, each one is either refuted by the A-clauses
//! or inside a region, and that is the proof of completeness.

mod cover;
mod decider;
mod delegate;
mod numbers;
mod refuter;
mod region;
mod witness;

pub use decider::{Check, Decider};
pub use delegate::{Allowance, Delegate};
pub use refuter::Refuter;

use crate::atoms::{Cube, Density, Region, Valuation, Vocabulary};
use crate::budget::{Budget, Exhausted};
use crate::theory::Gap;
use cover::Cover;

const FEW_REGIONS: u64 = 8;

/// What a search has found so far.
#[derive(Default)]
pub struct Findings {
    /// The cubes that the formula forbids. An empty one means that it is unsatisfiable.
    pub forbidden: Vec<Cube>,
    /// Whether it stopped at [`Scope::max_rounds`].
    pub is_paused: bool,
    pub regions: u64,
    pub witnesses: u64,
    /// The valuations that were neither refuted nor shown to have a model.
    pub undecided: u64,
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

struct Projector<'a, D> {
    decider: &'a mut D,
    cover: Cover<'a>,
    findings: &'a mut Findings,
}

/// The findings leave out that a finite sort has only so many values. They are complete unless the search pauses,
/// or the decider has a [`Gap`].
pub fn project<D: Decider>(
    decider: &mut D,
    vocabulary: &Vocabulary,
    scope: Scope,
    budget: &Budget,
    findings: &mut Findings,
) -> Result<Option<Gap>, D::Error> {
    let first = decider.start()?;
    if let Check::Refuted(empty) = first {
        findings.forbidden.push(empty);
    } else if !vocabulary.sorts.is_empty() {
        let mut cover = Cover::new(vocabulary, decider.admits_witnesses(), budget);
        scope.known.iter().for_each(|cube| cover.settle_cube(cube.clone()));
        if let Some(cubes) = scope.within {
            cover.settle(Region { cube: Cube::new(), exceptions: cubes.into() });
        }
        let mut projector = Projector { decider, cover, findings };
        let outcome = projector.run(first, scope);
        projector.findings.witnesses = projector.cover.witness_count;
        outcome?;
    }
    Ok(decider.gap())
}

impl<D: Decider> Projector<'_, D> {
    fn run(&mut self, first: Check, scope: Scope) -> Result<(), D::Error> {
        if self.cover.unsettled()?.is_none() {
            return Ok(());
        }
        if let Check::Model = first {
            self.findings.regions += u64::from(self.decider.generalise(None, &mut self.cover)?);
        } else {
            // The search will not be complete, so it starts where a core matters most.
            for (tried, cube) in (0..).zip(scope.within.unwrap_or_default()) {
                if self.decider.is_spent(tried) {
                    break;
                }
                if let Check::Refuted(core) = self.decider.check(cube, true)? {
                    self.take_core(core)?;
                }
            }
        }
        self.decider.evident_cores()?.into_iter().for_each(|core| self.forbid(core));
        for round in 0..scope.max_rounds.unwrap_or(u64::MAX) {
            let Some(valuation) = self.propose(round)? else { return Ok(()) };
            if self.decider.is_spent(self.findings.undecided) {
                return Ok(());
            }
            match self.decider.check_valuation(&valuation)? {
                Check::Refuted(core) => self.take_core(core)?,
                Check::Model => {
                    self.findings.regions += 1;
                    if !self.decider.generalise(Some(&valuation), &mut self.cover)? {
                        self.cover.settle_valuation(&valuation);
                    }
                }
                Check::Undecided => {
                    self.findings.undecided += 1;
                    self.cover.settle_valuation(&valuation);
                }
            }
        }
        self.findings.is_paused = true;
        Ok(())
    }

    /// The outer solver starts with few equalities. But a model with many often stays one when they are taken back,
    /// so where no witness will see that, a long search proposes those too.
    fn propose(&mut self, round: u64) -> Result<Option<Valuation>, Exhausted> {
        let is_long = self.findings.regions >= FEW_REGIONS && !self.cover.has_witnesses();
        match self.findings.undecided {
            0 if is_long && round % 2 == 1 => self.cover.scattered(round, Density::Full),
            0 => self.cover.unsettled(),
            undecided => self.cover.scattered(round, Density::ALL[(undecided as usize - 1) % Density::ALL.len()]),
        }
    }

    fn take_core(&mut self, core: Cube) -> Result<(), D::Error> {
        let core = self.decider.weaken(core, self.cover.vocabulary)?;
        self.decider.images(&core).into_iter().for_each(|image| self.forbid(image));
        self.forbid(core);
        Ok(())
    }

    fn forbid(&mut self, cube: Cube) {
        self.cover.settle_cube(cube.clone());
        self.findings.forbidden.push(cube);
    }
}
