//! Symmetry breaking for satisfiability (Déharbe, Fontaine, Merz and Woltzenlogel Paleo).
//!
//! Finite-model problems say that each term is one of `c1, …, cn`, and read the same however those
//! constants are permuted. A term that mentions only constants already used may then be taken to
//! equal one of those or one more. That keeps satisfiability but not the implicates. So the clauses
//! are made for one query at a time, with the constants that it mentions counted as used.

use super::Lit;
use super::ground::Ground;
use super::interchangeable::{Fixing, fix_none, fix_some, operands};
use super::solver::{Answer, Solver};
use crate::atoms::{Abducible, AtomLiteral, Cube};
use crate::budget::Exhausted;
use crate::logic::{FunctionKind, Op, Pool, TermId};
use crate::util::{IndexMap, IndexSet, pairs};
use rustc_hash::FxHashMap;
use std::cmp::Reverse;

/// Most problems are decided within these conflicts, which cost less than looking for symmetry.
const CONFLICTS_WITHOUT: u64 = 100;
/// Sets of constants are bit masks.
const MAX_CONSTANTS: usize = 64;
const MAX_DOMAINS_TRIED: usize = 4;
/// Looking for a symmetry among only some of the constants takes a pass over the formula for each.
const CONFLICTS_WITHOUT_PARTIAL: u64 = 1_000;

/// Interchangeable constants, and the terms that must each equal one of them.
struct Domain {
    constants: Vec<TermId>,
    /// The constants that are not interchangeable after all.
    fixed: u64,
    /// Those that occur most come first.
    terms: Vec<TermId>,
    /// The constants in each subterm.
    mentioned: FxHashMap<TermId, u64>,
}

/// For one formula.
pub struct Symmetry {
    domain: Option<Domain>,
    /// The ways to look for a domain that are left, the next one last, each with the conflicts to spend first.
    searches: Vec<(u64, Fixing)>,
    /// For each set of used constants, the assumption that turns its clauses on.
    switches: FxHashMap<u64, Lit>,
}

impl Default for Symmetry {
    fn default() -> Self {
        let searches = vec![(CONFLICTS_WITHOUT_PARTIAL, fix_some as Fixing), (CONFLICTS_WITHOUT, fix_none)];
        Self { domain: None, searches, switches: FxHashMap::default() }
    }
}

impl Symmetry {
    /// The guards of the clauses that it has added.
    pub fn switches(self) -> impl Iterator<Item = Lit> {
        self.switches.into_values()
    }

    /// Solves under `assumptions`, which speak only of the `mentioned` terms. A core is a true one.
    pub fn solve(
        &mut self,
        solver: &mut Solver,
        asserted: &Ground,
        assumptions: &[Lit],
        mentioned: impl Iterator<Item = TermId>,
        max_conflicts: Option<u64>,
    ) -> Result<Answer, Exhausted> {
        while self.domain.is_none()
            && let Some(&(conflicts, fixing)) = self.searches.last()
        {
            let answer = solver.solve(assumptions, Some(conflicts))?;
            if answer != Answer::Undecided {
                return Ok(answer);
            }
            self.searches.pop();
            self.domain = Domain::find(&solver.core.pool, &asserted.formulas, &asserted.abducibles, fixing);
        }
        let Some(domain) = &self.domain else { return solver.solve(assumptions, max_conflicts) };
        let used = mentioned.fold(domain.fixed, |used, term| used | domain.mentioned[&term]);
        let switch = *self.switches.entry(used).or_insert_with(|| {
            let switch = solver.rewound().new_literal();
            for (term, values) in domain.breaking_clauses(used) {
                let clause: Vec<Lit> =
                    values.into_iter().map(|value| solver.core.equality(term, value)).chain([!switch]).collect();
                solver.core.add_clause(&clause);
            }
            switch
        });
        solver.solve(&[&[switch], assumptions].concat(), max_conflicts)
    }

    /// The other cubes that the formula forbids, if it forbids `core`, by swapping two abducibles.
    pub fn images(&self, abducibles: &[TermId], core: &Cube) -> Vec<Cube> {
        let Some(domain) = &self.domain else { return Vec::new() };
        let mask = |k: Abducible| domain.mentioned[&abducibles[k as usize]] & !domain.fixed;
        // Two abducibles may simplify to one constant. The later then pins it, as a compound would.
        let first = |constant| abducibles.iter().position(|abducible| abducible == constant);
        let constants: Vec<usize> = domain.constants.iter().filter_map(first).collect();
        let is_constant = |k: &Abducible| mask(*k) != 0 && constants.contains(&(*k as usize));
        let compounds = core.iter().flat_map(|literal| literal.abducibles()).filter(|k| !is_constant(k));
        let pinned = compounds.fold(0, |pinned, k| pinned | mask(k));
        let free =
            Vec::from_iter((0..abducibles.len() as Abducible).filter(|k| is_constant(k) && mask(*k) & pinned == 0));
        let swap = |(a, b): (Abducible, Abducible)| {
            let image = |literal: &AtomLiteral| {
                literal.renamed(|k| {
                    if k == a {
                        b
                    } else if k == b {
                        a
                    } else {
                        k
                    }
                })
            };
            core.iter().map(image).collect::<Cube>()
        };
        let is_moved = |k| core.iter().any(|literal| literal.abducibles().contains(&k));
        pairs(&free).filter(|&(a, b)| is_moved(a) != is_moved(b)).map(swap).collect()
    }
}

/// Reads `t = c1 ∨ … ∨ t = cn` as the term and its sorted constants.
fn as_domain(pool: &Pool, formula: TermId) -> Option<(TermId, Vec<TermId>)> {
    let cases = operands(pool, &[formula], Op::Or);
    if !(2..=MAX_CONSTANTS).contains(&cases.len()) || cases.iter().any(|&case| pool.op(case) != Op::Eq) {
        return None;
    }
    let term =
        *pool.arguments(cases[0]).iter().find(|side| cases.iter().all(|&case| pool.arguments(case).contains(side)))?;
    let mut constants: Vec<TermId> =
        cases.iter().flat_map(|&case| pool.arguments(case)).copied().filter(|&side| side != term).collect();
    constants.sort_unstable();
    constants.dedup();
    let is_constant = |&c: &TermId| pool.kind(c) == Some(FunctionKind::Declared) && pool.arguments(c).is_empty();
    (constants.len() == cases.len() && constants.iter().all(is_constant)).then_some((term, constants))
}

impl Domain {
    fn find(pool: &Pool, formulas: &[TermId], abducibles: &[TermId], fixing: Fixing) -> Option<Self> {
        let conjuncts = operands(pool, formulas, Op::And);
        let mut domains: IndexMap<Vec<TermId>, IndexSet<TermId>> = IndexMap::default();
        for (term, constants) in conjuncts.iter().filter_map(|&conjunct| as_domain(pool, conjunct)) {
            domains.entry(constants).or_default().insert(term);
        }
        domains.sort_by_cached_key(|constants, _| Reverse(constants.len()));
        let mut tried = domains.into_iter().take(MAX_DOMAINS_TRIED);
        let (fixed, constants, terms) =
            tried.find_map(|(constants, terms)| Some((fixing(pool, &conjuncts, &constants)?, constants, terms)))?;
        let mut mentioned: FxHashMap<TermId, u64> =
            constants.iter().enumerate().map(|(k, &constant)| (constant, 1 << k)).collect();
        let mut occurrences: FxHashMap<TermId, usize> = FxHashMap::default();
        for term in pool.subterms(formulas.iter().chain(abducibles).copied()) {
            let below = pool.arguments(term).iter().fold(0, |mask, argument| mask | mentioned[argument]);
            *mentioned.entry(term).or_default() |= below;
            pool.arguments(term).iter().for_each(|&argument| *occurrences.entry(argument).or_default() += 1);
        }
        let mut terms = Vec::from_iter(terms);
        terms.sort_by_key(|term| Reverse(occurrences[term]));
        Some(Self { constants, fixed, terms, mentioned })
    }

    /// Each says that a term equals one of some constants.
    fn breaking_clauses(&self, mut used: u64) -> Vec<(TermId, Vec<TermId>)> {
        let (mut terms, mut clauses) = (self.terms.clone(), Vec::new());
        while let Some(next) = (0..terms.len()).min_by_key(|&k| (self.mentioned[&terms[k]] & !used).count_ones()) {
            let term = terms.remove(next);
            used |= self.mentioned[&term];
            if used.count_ones() as usize + 1 >= self.constants.len() {
                break;
            }
            used |= 1 << used.trailing_ones();
            clauses.push((
                term,
                (0..self.constants.len()).filter(|k| used >> k & 1 == 1).map(|k| self.constants[k]).collect(),
            ));
        }
        clauses
    }
}
