//! Finds A-clauses that say all that a ground formula says about the abducibles.
//!
//! An outer solver proposes a valuation that nothing has settled yet. If the formula refutes it,
//! the core is an A-clause. If not, the model is generalised to a region in which the formula is
//! satisfiable throughout. When no valuation is left, each one is either refuted by the A-clauses
//! or inside a region, and that is the proof of completeness.

use super::cover::Cover;
use super::ground::Ground;
use super::region::Sketch;
use super::solver::{Answer, Solver};
use super::symmetry::Symmetry;
use super::witness::admits_witnesses;
use crate::atoms::{Abducible, Atom, AtomLiteral, Cube, Region, Valuation, Vocabulary};
use crate::budget::{Budget, Exhausted};
use crate::logic::{Cardinality, Pool, SortId, TermId};
use crate::theory::Gap;
use crate::util::{IndexSet, minimise, pairs};
use batsat::Lit;
use rustc_hash::FxHashMap;

/// A core need not be minimal, so dropping one of its literals is worth only so many conflicts.
const CONFLICTS_PER_DROP: u64 = 2_000;

/// What a search has found so far.
#[derive(Default)]
pub struct Findings {
    /// The cubes that the formula forbids. An empty one means that it is unsatisfiable.
    pub forbidden: Vec<Cube>,
    pub gap: Option<Gap>,
    pub regions: u64,
    pub witnesses: u64,
    pub conflicts: u64,
    pub instances: u64,
}

struct Projector<'a> {
    inner: &'a mut Solver,
    cover: Cover,
    problem: &'a Ground,
    vocabulary: Vocabulary,
    symmetry: Symmetry<'a>,
    /// The equalities that a model has had against the valuation. Only these are assumed false.
    watched: IndexSet<AtomLiteral>,
}

/// `known` are cubes that the formula is already known to forbid. They are not reported again.
/// With `within`, the findings are complete only for the valuations that satisfy one of those cubes.
pub fn project(
    pool: &mut Pool,
    problem: &Ground,
    known: &[Cube],
    within: Option<&[Cube]>,
    budget: &Budget,
    findings: &mut Findings,
) -> Result<(), Exhausted> {
    findings.gap = problem.gap(pool);
    let admits_witnesses = admits_witnesses(pool, &problem.subterms(pool), &problem.abducibles);
    let mut cover = Cover::new(problem.abducibles.len(), admits_witnesses, budget);
    known.iter().for_each(|cube| cover.settle_cube(cube.clone()));
    if let Some(cubes) = within {
        cover.settle(Region { cube: Cube::new(), exceptions: cubes.into() });
    }
    Solver::on(pool, budget, |inner| {
        let symmetry = Symmetry::new(&problem.formulas, &problem.abducibles);
        let vocabulary = Vocabulary::new(&inner.pool, &problem.abducibles);
        let mut projector = Projector { inner, cover, problem, vocabulary, symmetry, watched: IndexSet::default() };
        let outcome = projector.run(findings);
        findings.witnesses = projector.cover.witness_count;
        findings.gap = findings.gap.take().or(inner.gap.take());
        (findings.conflicts, findings.instances) = (inner.conflicts(), inner.instances_added);
        outcome
    })
}

impl Projector<'_> {
    fn run(&mut self, findings: &mut Findings) -> Result<(), Exhausted> {
        self.inner.encode_problem(self.problem)?;
        if self.core(&[], None)?.is_some() {
            findings.forbidden.push(Cube::new());
            return Ok(());
        }
        if self.problem.abducibles.is_empty() || self.cover.unsettled()?.is_none() {
            return Ok(());
        }
        self.cover_model(findings)?;
        self.harvest_units(findings)?;
        self.bound_finite_sorts(findings)?;
        while let Some(valuation) = self.cover.unsettled()? {
            match self.refute(&valuation)? {
                Some(core) => {
                    self.symmetry.images(&core).into_iter().for_each(|image| self.forbid(image, findings));
                    self.forbid(core, findings);
                }
                None => self.cover_model(findings)?,
            }
        }
        Ok(())
    }

    /// Takes the atoms that the inner solver has settled for good. Each would cost a round of its own.
    fn harvest_units(&mut self, findings: &mut Findings) -> Result<(), Exhausted> {
        for atom in self.vocabulary.atoms() {
            self.inner.budget().tick()?;
            let [left, right] = atom.abducibles().map(|k| self.problem.abducibles[k as usize]);
            let right = matches!(atom.atom(), Atom::Equal(..)).then_some(right);
            if let Some(holds) = self.inner.settled(left, right) {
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
        let Ground { formulas, abducibles, .. } = self.problem;
        let valuation = self.model_valuation();
        let mut sketch = Sketch::new(self.inner);
        let region = sketch.region(formulas, abducibles)?;
        findings.regions += 1;
        if region.contains(&valuation) {
            self.cover.settle_model(region, &mut sketch, formulas, abducibles);
        } else {
            debug_assert!(self.inner.gap.is_some(), "only a spurious model lies outside its region");
            self.cover.settle_cube(self.vocabulary.describe(&valuation));
        }
        Ok(())
    }

    /// Forbids more distinct abducibles than their sort has values. Regions leave this to us.
    fn bound_finite_sorts(&mut self, findings: &mut Findings) -> Result<(), Exhausted> {
        for (sort, group) in self.vocabulary.by_sort.clone() {
            let Cardinality::Finite(size) = self.inner.cardinalities.of(&self.inner.pool, sort) else { continue };
            let mut subsets = vec![(Vec::new(), 0)];
            while let Some((chosen, next)) = subsets.pop().filter(|_| sort != SortId::BOOL) {
                self.inner.budget().tick()?;
                if chosen.len() as u64 > size {
                    self.forbid(pairs(&chosen).map(|(a, b)| AtomLiteral::equality(a, b, false)).collect(), findings);
                } else if (chosen.len() + group.len() - next) as u64 > size {
                    subsets.push((chosen.clone(), next + 1));
                    subsets.push(([chosen, vec![group[next]]].concat(), next + 1));
                }
            }
        }
        Ok(())
    }

    fn model_valuation(&self) -> Valuation {
        let mut owners = FxHashMap::default();
        let atom = |(k, &term): (usize, &TermId)| match self.inner.pool.sort_of(term) {
            SortId::BOOL => Some(AtomLiteral::boolean(k as Abducible, self.inner.holds(term))),
            _ => {
                let owner = *owners.entry(self.inner.position(term)).or_insert(k);
                (owner != k).then(|| AtomLiteral::equality(owner as Abducible, k as Abducible, true))
            }
        };
        Valuation::least(self.problem.abducibles.len(), self.problem.abducibles.iter().enumerate().filter_map(atom))
    }

    /// A part of `valuation` that the formula refutes. If there is none, the inner solver has a model of it.
    fn refute(&mut self, valuation: &Valuation) -> Result<Option<Cube>, Exhausted> {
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

    fn core(&mut self, cube: &[AtomLiteral], max_conflicts: Option<u64>) -> Result<Option<Cube>, Exhausted> {
        let assumptions: Vec<Lit> =
            cube.iter().map(|&literal| self.inner.assumption(&self.problem.abducibles, literal)).collect();
        let mentioned =
            cube.iter().flat_map(|literal| literal.abducibles()).map(|k| self.problem.abducibles[k as usize]);
        if self.symmetry.solve(self.inner, &assumptions, mentioned, max_conflicts)? != Answer::Unsat {
            return Ok(None);
        }
        Ok(Some(
            cube.iter()
                .zip(assumptions)
                .filter(|&(_, lit)| self.inner.blames(lit))
                .map(|(&literal, _)| literal)
                .collect(),
        ))
    }

    fn minimise(&mut self, core: Cube) -> Result<Cube, Exhausted> {
        // The formula is satisfiable, so a last literal is needed.
        minimise(core, |rest| if rest.is_empty() { Ok(None) } else { self.core(rest, Some(CONFLICTS_PER_DROP)) })
    }
}
