//! Weakens a hypothesis until it is prime.
//!
//! A weaker hypothesis consists of consequences of `h`, and holds in some valuation `v` of B where
//! `h` fails. So `h` is prime if, for every such `v`, F has a model of all the consequences that
//! `v` satisfies. There are quadratically many possible consequences, so a literal is tested only
//! when a model of F violates it.

use super::Implicates;
use super::closure::weaker;
use crate::atoms::{Abducible, AtomLiteral, Cube, Outcome, Switch, Valuation};
use crate::budget::Exhausted;
use crate::util::pairs;
use rustc_hash::FxHashMap;
use std::collections::BTreeSet;

/// Among more equivalent literals than this, the first spelling found is kept.
const MAX_RESPELLED: usize = 48;

/// What is known to follow from B and a cube, and what is known not to.
pub(super) struct Consequences {
    switches: Vec<Switch>,
    cube: Cube,
    /// One model of the cube. Every consequence holds in it.
    model: Valuation,
    tested: FxHashMap<AtomLiteral, bool>,
    pub known: BTreeSet<AtomLiteral>,
}

impl Implicates<'_> {
    /// A prime hypothesis that `hypothesis` entails, with few literals and early abducibles.
    pub(super) fn weaken(&mut self, mut hypothesis: Cube) -> Result<Cube, Exhausted> {
        loop {
            hypothesis.sort_unstable();
            hypothesis = self.solver.minimise(&[self.formula], hypothesis)?;
            let mut consequences = self.consequences(&[], &hypothesis)?.expect("a hypothesis is consistent with B");
            let outside = self.solver.new_switch();
            let weaker = self.find_weaker(&mut consequences, outside)?;
            self.solver.retire(outside);
            match weaker {
                Some(weaker) => hypothesis = weaker,
                None => {
                    let prime = self.prefer_equalities(hypothesis, &mut consequences)?;
                    let prime = self.join_comparisons(prime, &mut consequences)?;
                    return self.respell(prime, consequences);
                }
            }
        }
    }

    fn find_weaker(&mut self, consequences: &mut Consequences, outside: Switch) -> Result<Option<Cube>, Exhausted> {
        self.solver.forbid(&consequences.cube, Some(outside));
        while let Some(valuation) = self.solver.solve(&[outside], &[])?.model() {
            let shared: Cube =
                consequences.known.iter().copied().filter(|&literal| valuation.satisfies(literal)).collect();
            match self.solver.solve(&[self.formula], &shared)? {
                Outcome::Core(weaker) => return Ok(Some(weaker)),
                Outcome::Model(model) => {
                    let violated = self.violated_consequences(consequences, &model)?;
                    self.solver.forbid(&Vec::from_iter(violated.into_iter().map(|literal| !literal)), Some(outside));
                }
            }
        }
        Ok(None)
    }

    /// `None` if the cube has no model under the switches.
    pub(super) fn consequences(&mut self, switches: &[Switch], cube: &Cube) -> Result<Option<Consequences>, Exhausted> {
        Ok(self.solver.solve(switches, cube)?.model().map(|model| Consequences {
            switches: switches.into(),
            cube: cube.clone(),
            model,
            tested: cube.iter().map(|&literal| (literal, true)).collect(),
            known: cube.iter().copied().collect(),
        }))
    }

    /// Every consequence that is false in `other`.
    pub(super) fn violated_consequences(
        &mut self,
        consequences: &mut Consequences,
        other: &Valuation,
    ) -> Result<Cube, Exhausted> {
        let candidates = consequences.model.difference(other);
        self.consequences_among(consequences, candidates)
    }

    fn consequences_among(&mut self, consequences: &mut Consequences, candidates: Cube) -> Result<Cube, Exhausted> {
        for &literal in &candidates {
            if consequences.tested.contains_key(&literal) {
                continue;
            }
            let denial = [&consequences.cube, &[!literal][..]].concat();
            match self.solver.solve(&consequences.switches, &denial)?.model() {
                Some(model) => {
                    consequences.tested.extend(candidates.iter().filter(|&&c| !model.satisfies(c)).map(|&c| (c, false)))
                }
                None => {
                    consequences.tested.insert(literal, true);
                    consequences.known.insert(literal);
                }
            }
        }
        Ok(candidates.into_iter().filter(|literal| consequences.tested[literal]).collect())
    }

    /// Where B leaves a term few values, one equality can say as much as several disequalities.
    fn prefer_equalities(&mut self, prime: Cube, consequences: &mut Consequences) -> Result<Cube, Exhausted> {
        if prime.iter().filter(|literal| !literal.is_positive() && literal.is_equation()).count() < 2 {
            return Ok(prime);
        }
        let mut literals =
            self.violated_consequences(consequences, &Valuation::least(self.projection.vocabulary.sorts.len(), []))?;
        literals.retain(|literal| !prime.contains(literal));
        if literals.is_empty() || literals.len() > MAX_RESPELLED {
            return Ok(prime);
        }
        literals.extend(&prime);
        let respelled = self.solver.minimise(&[self.formula], literals)?;
        Ok(if respelled.len() < prime.len() { respelled } else { prime })
    }

    /// One equality or strict inequality can say as much as several literals on ordered abducibles.
    fn join_comparisons(&mut self, prime: Cube, consequences: &mut Consequences) -> Result<Cube, Exhausted> {
        let mut sides: BTreeSet<Abducible> = prime.iter().flat_map(|literal| literal.abducibles()).collect();
        let vocabulary = &self.projection.vocabulary;
        sides.retain(|&side| vocabulary.is_ordered(side));
        let sides = Vec::from_iter(sides);
        let alike = pairs(&sides).filter(|&(a, b)| vocabulary.sorts[a as usize] == vocabulary.sorts[b as usize]);
        let strongest: Cube = alike.map(|(a, b)| consequences.model.comparison(a, b)).collect();
        if prime.len() < 2 || strongest.is_empty() || strongest.len() > MAX_RESPELLED {
            return Ok(prime);
        }
        let mut literals = self.consequences_among(consequences, strongest)?;
        let implied: BTreeSet<AtomLiteral> =
            literals.iter().flat_map(|&strong| weaker(strong).chain([strong])).collect();
        literals.sort_by_key(|literal| !literal.is_equation());
        literals.extend(prime.iter().filter(|literal| !implied.contains(literal)));
        let respelled = self.solver.minimise(&[self.formula], literals)?;
        Ok(if respelled.len() < prime.len() { respelled } else { prime })
    }

    /// Any of a prime's consequences that contradict F are equivalent to it. Picks the plainest.
    fn respell(&mut self, prime: Cube, consequences: Consequences) -> Result<Cube, Exhausted> {
        let equalities = Valuation::least(self.projection.vocabulary.sorts.len(), consequences.known.iter().copied());
        let mut literals = consequences.known;
        for literal in literals.clone().into_iter().filter(|literal| literal.is_equation()) {
            let [a, b] = literal.abducibles();
            if !literal.is_positive() {
                literals.insert(AtomLiteral::equality(equalities.class_of(a), equalities.class_of(b), false));
            } else {
                let least = equalities.class_of(a);
                literals
                    .extend([a, b].into_iter().filter(|&x| x != least).map(|x| AtomLiteral::equality(least, x, true)));
            }
        }
        if literals.len() == prime.len() || literals.len() > MAX_RESPELLED.max(2 * prime.len()) {
            return Ok(prime);
        }
        let respelled = self.solver.minimise(&[self.formula], literals.into_iter().collect())?;
        Ok(if respelled.len() <= prime.len() { respelled } else { prime })
    }
}
