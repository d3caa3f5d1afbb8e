//! The search engine's loop, with another solver to decide each valuation.
//!
//! Its models are opaque, so each settles one valuation, unless the search engine can generalise it.

use super::Trouble;
use super::peer::{Flag, Peer};
use crate::atoms::{AtomLiteral, AtomSolver, Cube, Region, Valuation, Vocabulary};
use crate::budget::Budget;
use crate::logic::{Pool, TermId};
use crate::project::{Findings, Pinned};
use crate::smt::Ground;
use crate::theory::Gap;
use crate::util::{IndexMap, minimise};

/// So many models are taken as they come. Most queries need no more.
const MODELS_BEFORE_REGIONS: u64 = 8;
/// After so many valuations that the solver cannot decide, the rest are not worth asking.
const MAX_UNKNOWN: usize = 200;

pub struct Projector<'a> {
    pub peer: Peer,
    abducibles: &'a [TermId],
    vocabulary: Vocabulary,
    flags: IndexMap<AtomLiteral, Flag>,
}

impl<'a> Projector<'a> {
    pub fn new(mut peer: Peer, pool: &mut Pool, abducibles: &'a [TermId], budget: &Budget) -> Result<Self, Trouble> {
        let vocabulary = Vocabulary::new(pool, abducibles, false);
        let mut flags = IndexMap::default();
        for atom in vocabulary.atoms() {
            budget.tick()?;
            let [a, b] = atom.abducibles();
            let [left, right] = [a, b].map(|k| abducibles[k as usize]);
            let formula = if a == b { left } else { pool.eq(left, right) };
            flags.insert(atom, peer.flag(pool, formula));
        }
        Ok(Self { peer, abducibles, vocabulary, flags })
    }

    /// The peer has been given `formulas`, which are simplified. `within` is as for the search engine.
    pub fn project(
        &mut self,
        pool: &Pool,
        formulas: Vec<TermId>,
        within: Option<&[Cube]>,
        budget: &Budget,
        findings: &mut Findings,
    ) -> Result<(), Trouble> {
        if self.peer.check(&[], budget)? == Some(false) {
            findings.forbidden.push(Cube::new());
            return Ok(());
        }
        let is_exact = !formulas.iter().chain(self.abducibles).any(|&term| pool.has_variables(term));
        let problem = Ground { formulas, abducibles: self.abducibles.into(), is_exact };
        let mut cover = AtomSolver::new(self.abducibles.len(), budget);
        if let Some(cubes) = within {
            cover.forbid_region(&Region { cube: Cube::new(), exceptions: cubes.into() });
        }
        let (mut pinned, mut unknown) = (None, 0);
        while let Some(valuation) = cover.solve(&[], &[])?.model().filter(|_| unknown < MAX_UNKNOWN) {
            let mut cube = self.vocabulary.describe(&valuation);
            match self.peer.check(&self.flags_of(&cube), budget)? {
                Some(false) => {
                    cube = self.minimal_core(cube, budget)?;
                    findings.forbidden.push(cube.clone());
                }
                Some(true) => {
                    findings.regions += 1;
                    if findings.regions == MODELS_BEFORE_REGIONS {
                        pinned = Pinned::new(pool, &problem, budget)?;
                    }
                    if let Some(pinned) = &mut pinned
                        && let Some(region) = self.region(pool, pinned, &valuation, budget)?
                    {
                        cover.forbid_region(&region);
                        continue;
                    }
                }
                None => {
                    unknown += 1;
                    findings.gap = Some(Gap::SolverUnknown);
                }
            }
            cover.forbid(&cube, None);
        }
        Ok(())
    }

    fn flags_of(&self, cube: &[AtomLiteral]) -> Vec<Flag> {
        cube.iter().map(|literal| self.flags[&literal.with_sign(true)].with_sign(literal.is_positive())).collect()
    }

    /// The peer has just refuted `cube`.
    fn minimal_core(&mut self, cube: Cube, budget: &Budget) -> Result<Cube, Trouble> {
        let flags = self.flags_of(&cube);
        let core = self.peer.core(&flags, budget)?;
        let minimal = minimise(core, |subset| self.peer.refute(&flags, subset, budget))?;
        Ok(minimal.into_iter().map(|position| cube[position]).collect())
    }

    fn region(
        &mut self,
        pool: &Pool,
        pinned: &mut Pinned,
        valuation: &Valuation,
        budget: &Budget,
    ) -> Result<Option<Region>, Trouble> {
        let terms = Vec::from_iter(pinned.terms.iter().copied());
        let Some(values) = self.peer.integers(pool, &terms, budget)? else { return Ok(None) };
        Ok(pinned.region(&self.vocabulary.describe(valuation), values)?.filter(|region| region.contains(valuation)))
    }
}
