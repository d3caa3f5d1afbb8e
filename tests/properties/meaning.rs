//! What makes an answer right, by the definitions in docs/reference.md, worked out from the models.

use crate::answer::{Answer, Literal};
use crate::models::for_each_model;
use crate::script::{Goal, Script};
use std::collections::{BTreeMap, BTreeSet};

/// A set of the valuations that B allows, a bit for each. Modulo B, a conjunction is its region.
type Region = u64;

#[derive(Clone, Copy, Debug, Default)]
pub struct Request {
    pub all: bool,
    pub limit: Option<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flaw {
    Status,
    Count,
    Order,
    Unsound,
    ContradictsBackground,
    NeedlessLiteral,
    NotWeakest,
    Redundant,
    Incomplete,
}

pub struct Meaning {
    background: Region,
    /// The valuations under which F has a model.
    formula: Region,
    /// Where each atom holds.
    atoms: Vec<Region>,
}

fn within(inner: Region, outer: Region) -> bool {
    inner & !outer == 0
}

fn require(condition: bool, flaw: Flaw) -> Result<(), Flaw> {
    if condition { Ok(()) } else { Err(flaw) }
}

impl Meaning {
    pub fn of(script: &Script) -> Self {
        let atoms = script.atoms();
        let mut satisfies_formula: BTreeMap<u32, bool> = BTreeMap::new();
        for_each_model(script, |model| {
            let meets_assumptions = script.assumptions.iter().all(|formula| model.satisfies(formula));
            if meets_assumptions || script.goal == Goal::None {
                let valuation = atoms.iter().enumerate().map(|(k, &atom)| u32::from(model.satisfies_atom(atom)) << k);
                *satisfies_formula.entry(valuation.sum()).or_default() |=
                    meets_assumptions && model.satisfies(&script.last);
            }
        });
        let region = |includes: &dyn Fn(u32) -> bool| {
            satisfies_formula.keys().enumerate().map(|(k, &valuation)| Region::from(includes(valuation)) << k).sum()
        };
        Self {
            background: region(&|_| true),
            formula: region(&|valuation| satisfies_formula[&valuation]),
            atoms: (0..atoms.len()).map(|k| region(&|valuation| valuation >> k & 1 == 1)).collect(),
        }
    }

    pub fn has_something_to_explain(&self) -> bool {
        self.formula != 0 && self.formula != self.background
    }

    fn region<'a>(&self, literals: impl IntoIterator<Item = &'a Literal>) -> Region {
        let holds = |&(atom, sign): &Literal| if sign { self.atoms[atom] } else { !self.atoms[atom] };
        literals.into_iter().fold(self.background, |region, literal| region & holds(literal))
    }

    /// The regions of the prime hypotheses, found among those of all conjunctions.
    fn primes(&self) -> Vec<Region> {
        let mut regions = BTreeSet::from([self.background]);
        for &atom in &self.atoms {
            regions = regions.iter().flat_map(|&region| [region, region & atom, region & !atom]).collect();
        }
        regions.retain(|&region| region != 0 && region & self.formula == 0);
        let is_weakest = |&region: &Region| regions.iter().all(|&other| other == region || !within(region, other));
        regions.iter().copied().filter(is_weakest).collect()
    }

    pub fn check(&self, request: Request, answer: &Answer) -> Result<(), Flaw> {
        let Answer { status, hypotheses } = answer;
        if self.formula == 0 {
            let expected = if self.background == 0 { "unsat :reason inconsistent-assumptions" } else { "unsat" };
            return require(status == expected && *hypotheses == [[]], Flaw::Status);
        }
        let is_cut_short = request.limit.is_some() && status == "partial :reason limit";
        require(is_cut_short || status == "complete", Flaw::Status)?;
        let limit = request.limit.unwrap_or(usize::MAX);
        require(if is_cut_short { hypotheses.len() == limit } else { hypotheses.len() <= limit }, Flaw::Count)?;
        require(hypotheses.is_sorted_by_key(Vec::len), Flaw::Order)?;

        let primes = self.primes();
        hypotheses.iter().try_for_each(|hypothesis| self.check_prime(hypothesis, &primes))?;
        let regions: Vec<Region> = hypotheses.iter().map(|hypothesis| self.region(hypothesis)).collect();
        for (k, &region) in regions.iter().enumerate() {
            let others = [&regions[..k], &regions[k + 1..]].concat();
            let is_redundant = if request.all { others.contains(&region) } else { within(region, union(&others)) };
            require(!is_redundant, Flaw::Redundant)?;
        }
        let is_complete = match request.all {
            true => primes.iter().all(|prime| regions.contains(prime)),
            false => union(&regions) == self.background & !self.formula,
        };
        require(is_cut_short || is_complete, Flaw::Incomplete)
    }

    fn check_prime(&self, hypothesis: &[Literal], primes: &[Region]) -> Result<(), Flaw> {
        let region = self.region(hypothesis);
        require(region & self.formula == 0, Flaw::Unsound)?;
        require(region != 0, Flaw::ContradictsBackground)?;
        let without = |k: usize| self.region(hypothesis[..k].iter().chain(&hypothesis[k + 1..]));
        require((0..hypothesis.len()).all(|k| without(k) & self.formula != 0), Flaw::NeedlessLiteral)?;
        require(primes.contains(&region), Flaw::NotWeakest)
    }
}

fn union(regions: &[Region]) -> Region {
    regions.iter().fold(0, |union, region| union | region)
}
