//! The built-in solver as a decider, for ground formulas. Only it can generalise its models.

use super::cover::Cover;
use super::decider::{Check, Decider};
use super::region::{Sketch, foreign_operands};
use super::witness::admits_witnesses;
use crate::atoms::{Abducible, Atom, AtomLiteral, Cube, Valuation, Vocabulary};
use crate::budget::{Budget, Exhausted};
use crate::logic::{Pool, SortId, TermId};
use crate::smt::{Answer, Ground, Lit, Solver, Symmetry};
use crate::theory::Gap;
use crate::util::IndexSet;
use rustc_hash::FxHashMap;

/// A core need not be minimal, so dropping one of its literals is worth only so many steps.
const BRIEF_STEPS: u64 = 2_000;
/// Once the answer is sure to be partial: the steps in which a check may refine its candidates, and the models of
/// numbers that are worth generalising.
const HOPELESS_STEPS: u64 = 300;
const HOPELESS_MODELS: u64 = 400;

pub struct Refuter {
    pub solver: Solver,
    pub(super) problem: Ground,
    vocabulary: Vocabulary,
    symmetry: Symmetry,
    /// The equalities that a model has had against the valuation. Only these are assumed false.
    watched: IndexSet<AtomLiteral>,
    /// What each check assumes besides its cube.
    pub(super) extras: Vec<Lit>,
    /// What the operators of numbers take from outside their theories.
    operands: Vec<TermId>,
    gap: Option<Gap>,
    admits_witnesses: bool,
    numeric_models: u64,
}

impl Refuter {
    pub fn new(pool: Pool, problem: Ground, vocabulary: &Vocabulary, budget: &Budget) -> Self {
        let subterms = problem.subterms(&pool);
        let gap = problem.gap(&pool, &subterms);
        let admits_witnesses = admits_witnesses(&pool, &subterms, &problem.abducibles);
        let operands = foreign_operands(&pool, &subterms);
        let (solver, (symmetry, watched, extras)) = (Solver::new(pool, budget), Default::default());
        Self {
            solver,
            problem,
            vocabulary: vocabulary.clone(),
            symmetry,
            watched,
            extras,
            operands,
            gap,
            admits_witnesses,
            numeric_models: 0,
        }
    }

    pub(super) fn encode(&mut self) -> Result<(), Exhausted> {
        self.solver.encode_problem(&self.problem)?;
        // The solver skips what cancels out of a sum or is cut out of a word, but a sketch evaluates that too.
        for term in std::mem::take(&mut self.operands) {
            let core = self.solver.rewound();
            if core.pool.sort_of(term) == SortId::BOOL { _ = core.literal(term) } else { _ = core.node(term) }
        }
        // Until it meets a comparison, the solver may leave integers without values.
        for line in self.vocabulary.lines().to_vec() {
            self.assumption(AtomLiteral::at_most(line[0], line[1]));
        }
        Ok(())
    }

    fn assumption(&mut self, literal: AtomLiteral) -> Lit {
        let (core, abducibles) = (self.solver.rewound(), &self.problem.abducibles);
        let atom = match literal.atom() {
            Atom::Equal(a, b) => core.equality(abducibles[a as usize], abducibles[b as usize]),
            _ => {
                let formula = literal.with_sign(true).to_formula(&mut core.pool, abducibles);
                core.literal(formula)
            }
        };
        atom.apply_sign(literal.is_positive())
    }

    fn model_valuation(&self) -> Valuation {
        let (core, abducibles, mut owners) = (&self.solver.core, &self.problem.abducibles, FxHashMap::default());
        let atom = |(k, &term): (Abducible, _)| match core.pool.sort_of(term) {
            SortId::BOOL => Some(AtomLiteral::boolean(k, core.holds(term))),
            sort => {
                let owner = *owners.entry((sort, core.published(term).ok_or_else(|| core.position(term)))).or_insert(k);
                (owner != k).then(|| AtomLiteral::equality(owner, k, true))
            }
        };
        let partition = Valuation::least(abducibles.len(), (0..).zip(abducibles).filter_map(atom));
        partition.ordered(self.vocabulary.lines(), |k| core.number(abducibles[k as usize]))
    }

    /// A part of `cube` if that is refuted, else of `valuation`. Its many extensions could each have a core of their own.
    pub fn refute_within(&mut self, cube: &[AtomLiteral], valuation: &Valuation) -> Result<Option<Cube>, Exhausted> {
        let Check::Refuted(mut core) = self.check_valuation(valuation)? else { return Ok(None) };
        if let Check::Refuted(part) = self.check(cube, false)? {
            core = part;
        }
        self.weaken(core, &self.vocabulary.clone()).map(Some)
    }

    pub(super) fn pursue(&mut self, valuation: &Valuation, is_brief: bool) -> Result<Check, Exhausted> {
        let fixed = self.vocabulary.spanning(valuation);
        loop {
            let denied = self.watched.iter().map(|&atom| !atom).filter(|&literal| valuation.satisfies(literal));
            let cube: Cube = fixed.iter().copied().chain(denied).collect();
            let check = self.check(&cube, is_brief)?;
            let Check::Model = check else { return Ok(check) };
            let extra = self.model_valuation().difference(valuation);
            if extra.is_empty() {
                return Ok(check);
            }
            let known = self.watched.len();
            self.watched.extend(extra);
            assert!(self.watched.len() > known, "a model satisfies what was assumed");
        }
    }
}

impl Decider for Refuter {
    type Error = Exhausted;

    fn start(&mut self) -> Result<Check, Exhausted> {
        self.encode()?;
        self.check(&[], false)
    }

    fn check(&mut self, cube: &[AtomLiteral], is_brief: bool) -> Result<Check, Exhausted> {
        let mut assumptions: Vec<Lit> = cube.iter().map(|&literal| self.assumption(literal)).collect();
        assumptions.extend(&self.extras);
        self.solver.give_up_after(self.gap().filter(|_| !cube.is_empty()).map(|_| HOPELESS_STEPS));
        let Self { solver, problem, symmetry, .. } = self;
        let mentioned = cube.iter().flat_map(|literal| literal.abducibles()).map(|k| problem.abducibles[k as usize]);
        Ok(match symmetry.solve(solver, problem, &assumptions, mentioned, is_brief.then_some(BRIEF_STEPS))? {
            Answer::Sat => Check::Model,
            Answer::Undecided => Check::Undecided,
            Answer::Unsat => {
                let blamed = cube.iter().zip(assumptions).filter(|&(_, lit)| solver.blames(lit));
                Check::Refuted(blamed.map(|(&literal, _)| literal).collect())
            }
        })
    }

    fn check_valuation(&mut self, valuation: &Valuation) -> Result<Check, Exhausted> {
        self.pursue(valuation, false)
    }

    fn generalise(&mut self, _: Option<&Valuation>, cover: &mut Cover) -> Result<bool, Exhausted> {
        let (valuation, is_doubtful) = (self.model_valuation(), self.solver.doubt().is_some());
        self.numeric_models += u64::from(!self.solver.core.published_terms().is_empty());
        let Ground { formulas, abducibles, .. } = &self.problem;
        let mut sketch = Sketch::new(&mut self.solver.core);
        let region = sketch.region(formulas, abducibles, &self.vocabulary)?;
        let is_sound = !sketch.is_spurious && region.contains(&valuation);
        debug_assert!(is_sound || is_doubtful, "only a spurious model lies outside its region");
        // After a doubt the answer is partial, so a region need only be a fair guess.
        let is_usable = !sketch.is_opaque && (is_sound || (is_doubtful && region.contains(&valuation)));
        if is_usable {
            cover.settle_model(region, &mut sketch, formulas, abducibles);
        }
        Ok(is_usable)
    }

    fn gap(&self) -> Option<Gap> {
        Gap::for_saturation_first(self.gap.clone(), self.solver.gap.clone())
    }

    fn is_spent(&mut self, _: u64) -> bool {
        self.numeric_models >= HOPELESS_MODELS && self.gap().is_some()
    }

    fn admits_witnesses(&self) -> bool {
        self.admits_witnesses && self.solver.core.published_terms().is_empty()
    }

    /// The atoms that the solver has settled for good. Each would cost a round of its own.
    fn evident_cores(&mut self) -> Result<Vec<Cube>, Exhausted> {
        let mut cores = Vec::new();
        for atom in self.vocabulary.atoms() {
            self.solver.core.budget.tick()?;
            let [left, right] = atom.abducibles().map(|k| self.problem.abducibles[k as usize]);
            let settled = self.solver.settled(left, atom.is_equation().then_some(right));
            cores.extend(settled.map(|holds| vec![atom.with_sign(!holds)]));
        }
        Ok(cores)
    }

    fn images(&self, core: &Cube) -> Vec<Cube> {
        self.symmetry.images(&self.problem.abducibles, core)
    }
}
