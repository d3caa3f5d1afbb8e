//! Every prime hypothesis: the set of Theorem 37 (Echenim and Peltier), modulo the background.
//!
//! A SAT solver proposes cubes that are closed under the axioms of equality and order. Each proposal yields a
//! clause that excludes it, but not the closure of any prime that is still missing. So when no
//! proposal is left, no prime is.

use super::Implicates;
use super::closure::{consequence, weaker};
use crate::atoms::{Abducible, AtomLiteral, Cube, Outcome, Valuation, Vocabulary};
use crate::budget::Exhausted;
use crate::sat;
use crate::smt::{Answer, Lit};
use crate::util::{IndexMap, pairs};
use std::collections::BTreeSet;

/// Has a variable for each literal, which says that the proposal contains it.
struct Proposer<'a> {
    vocabulary: &'a Vocabulary,
    sat: sat::Solver,
    members: IndexMap<AtomLiteral, Lit>,
}

impl Proposer<'_> {
    fn member(&mut self, literal: AtomLiteral) -> Lit {
        *self.members.entry(literal).or_insert_with(|| self.sat.new_literal(Some(false)))
    }

    /// A proposal with all of `premises` has one of `conclusions`.
    fn require(&mut self, premises: &[AtomLiteral], conclusions: &[AtomLiteral]) {
        let mut clause: Vec<Lit> = premises.iter().map(|&literal| !self.member(literal)).collect();
        clause.extend(conclusions.iter().map(|&literal| self.member(literal)));
        self.sat.add_clause(&clause);
    }

    fn propose(&mut self) -> Result<Option<Cube>, Exhausted> {
        loop {
            if self.sat.solve(&[], u64::MAX)? == Answer::Unsat {
                return Ok(None);
            }
            self.sat.budget.check()?;
            let chosen = self.members.iter().filter(|&(_, &lit)| self.sat.value(lit) == Some(true));
            let proposal: BTreeSet<AtomLiteral> = chosen.map(|(&literal, _)| literal).collect();
            if self.is_closed(&proposal) {
                return Ok(Some(proposal.into_iter().collect()));
            }
        }
    }

    /// If it is not, adds the axioms that it breaks.
    fn is_closed(&mut self, proposal: &BTreeSet<AtomLiteral>) -> bool {
        let (mut closed, vocabulary) = (true, self.vocabulary);
        for &literal in proposal.iter().filter(|literal| vocabulary.is_ordered(literal.abducibles()[0])) {
            for conclusion in weaker(literal).filter(|conclusion| !proposal.contains(conclusion)) {
                self.require(&[literal], &[conclusion]);
                closed = false;
            }
        }
        for (first, second) in pairs(&Vec::from_iter(proposal.iter().copied())) {
            let conclusion = consequence(first, second);
            if first == !second || conclusion.is_some_and(|conclusion| !proposal.contains(&conclusion)) {
                self.require(&[first, second], conclusion.as_slice());
                closed = false;
            }
        }
        closed
    }
}

impl Implicates<'_> {
    /// Stops once it has `enough`.
    pub fn find_all(&mut self, enough: usize) -> Result<(), Exhausted> {
        self.find_basis()?;
        let sat = sat::Solver::new(self.budget);
        let mut proposer = Proposer { vocabulary: &self.projection.vocabulary, sat, members: IndexMap::default() };
        let background =
            [self.projection.background.clone(), self.projection.vocabulary.overflows(self.budget)?].concat();
        for cube in self.primes.iter().chain(&background) {
            proposer.require(cube, &[]);
        }
        while self.primes.len() < enough
            && let Some(proposal) = proposer.propose()?
        {
            let core = match self.solver.solve(&[self.formula], &proposal)? {
                Outcome::Core(core) => self.solver.minimise(&[self.formula], core)?,
                Outcome::Model(model) => {
                    proposer.require(&[], &self.ways_to_exclude(&model, &background));
                    continue;
                }
            };
            proposer.require(&core, &[]);
            if self.is_uncovered(&core)? {
                let prime = self.weaken(core)?;
                proposer.require(&prime, &[]);
                self.primes.push(prime);
            }
        }
        Ok(())
    }

    /// Whether `cube` is consistent with B and entails none of the primes so far.
    fn is_uncovered(&mut self, cube: &Cube) -> Result<bool, Exhausted> {
        let Some(model) = self.solver.solve(&[], cube)?.model() else { return Ok(false) };
        for position in 0..self.primes.len() {
            if self.primes[position].iter().all(|&literal| model.satisfies(literal))
                && self.entails(cube, &self.primes[position].clone())?
            {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Literals that are false in a model of F, of which every closed hypothesis has one.
    ///
    /// A hypothesis contradicts each cube that entails F, through a cycle of equalities with one
    /// disequality. As it is closed, its edges in that cycle alternate with the cube's, so both ends
    /// of each meet an equality of the cube, or its one disequality. Of ordered abducibles, any literal may do.
    fn ways_to_exclude(&self, model: &Valuation, background: &[Cube]) -> Cube {
        let cube = self.implicant(model, background);
        let sides = |wanted: fn(AtomLiteral) -> bool| -> BTreeSet<Abducible> {
            let equations = cube.iter().filter(|&&literal| literal.is_equation() && wanted(literal));
            equations.flat_map(|literal| literal.abducibles()).collect()
        };
        let (mentioned, equated) = (sides(|_| true), sides(AtomLiteral::is_positive));
        let mut ways: BTreeSet<AtomLiteral> = cube.iter().map(|&literal| !literal).collect();
        for (&a, &b) in equated.iter().flat_map(|a| mentioned.iter().map(move |b| (a, b))) {
            let differ = model.class_of(a) != model.class_of(b);
            if a != b
                && self.projection.vocabulary.sorts[a as usize] == self.projection.vocabulary.sorts[b as usize]
                && (differ || equated.contains(&b))
            {
                ways.insert(AtomLiteral::equality(a, b, differ));
            }
        }
        for (a, b) in model.chains().iter().flat_map(|chain| pairs(chain)) {
            let strongest = model.comparison(a, b);
            ways.extend(weaker(strongest).chain([strongest]).map(|literal| !literal));
        }
        ways.into_iter().collect()
    }

    /// Some of the model's literals that satisfy every clause of F, with few equalities among them.
    fn implicant(&self, model: &Valuation, background: &[Cube]) -> BTreeSet<AtomLiteral> {
        let mut cube = BTreeSet::new();
        for forbidden in background.iter().chain(&self.projection.formula) {
            let satisfied = forbidden.iter().map(|&literal| !literal).filter(|&literal| model.satisfies(literal));
            let best = satisfied.min_by_key(|literal| (!cube.contains(literal), literal.is_positive()));
            cube.extend(best);
        }
        cube
    }
}
