//! Symmetry breaking for satisfiability (Déharbe, Fontaine, Merz and Woltzenlogel Paleo).
//!
//! Finite-model problems say that each term is one of `c1, …, cn`, and read the same however those
//! constants are permuted. A term that mentions only constants already used may then be taken to
//! equal one of those or one more. That keeps satisfiability but not the implicates. So the clauses
//! are made for one query at a time, with the constants that it mentions counted as used.

use super::solver::{Answer, Solver};
use crate::budget::Exhausted;
use crate::logic::{FunctionKind, Op, Pool, SortId, TermId};
use crate::util::{IndexMap, IndexSet, deep};
use batsat::Lit;
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;
use std::cell::OnceCell;
use std::cmp::Reverse;

/// Most problems are decided within these conflicts, which cost less than looking for symmetry.
const CONFLICTS_WITHOUT: u64 = 100;
/// Sets of constants are bit masks.
const MAX_CONSTANTS: usize = 64;
const MAX_DOMAINS_TRIED: usize = 4;

/// Interchangeable constants, and the terms that must each equal one of them.
struct Domain {
    constants: Vec<TermId>,
    /// Those that occur most come first.
    terms: Vec<TermId>,
    /// The constants in each subterm.
    mentioned: FxHashMap<TermId, u64>,
}

pub struct Symmetry<'a> {
    formulas: &'a [TermId],
    abducibles: &'a [TermId],
    /// Looked for when it is first needed.
    domain: OnceCell<Option<Domain>>,
    /// For each set of used constants, the assumption that turns its clauses on.
    switches: FxHashMap<u64, Lit>,
}

impl<'a> Symmetry<'a> {
    /// `formulas` are all that is asserted.
    pub fn new(formulas: &'a [TermId], abducibles: &'a [TermId]) -> Self {
        Self { formulas, abducibles, domain: OnceCell::new(), switches: FxHashMap::default() }
    }

    /// The guards of the clauses that it has added.
    pub fn switches(self) -> impl Iterator<Item = Lit> {
        self.switches.into_values()
    }

    /// Solves under `assumptions`, which speak only of the `mentioned` terms. A core is a true one.
    pub fn solve(
        &mut self,
        solver: &mut Solver,
        assumptions: &[Lit],
        mentioned: impl Iterator<Item = TermId>,
        max_conflicts: Option<u64>,
    ) -> Result<Answer, Exhausted> {
        if self.domain.get().is_none() {
            let answer = solver.solve(assumptions, Some(CONFLICTS_WITHOUT))?;
            if answer != Answer::Undecided {
                return Ok(answer);
            }
        }
        let Some(domain) = self.domain.get_or_init(|| Domain::find(&solver.pool, self.formulas, self.abducibles))
        else {
            return solver.solve(assumptions, max_conflicts);
        };
        let used = mentioned.fold(0, |used, term| used | domain.mentioned[&term]);
        let switch = *self.switches.entry(used).or_insert_with(|| {
            let switch = solver.new_literal();
            for (term, values) in domain.breaking_clauses(used) {
                let clause: Vec<Lit> =
                    values.into_iter().map(|value| solver.equality(term, value)).chain([!switch]).collect();
                solver.add_clause(&clause);
            }
            switch
        });
        solver.solve(&[&[switch], assumptions].concat(), max_conflicts)
    }
}

/// The arguments of `term`, with those of nested applications of its operator spread out.
fn operands(pool: &Pool, roots: &[TermId], op: Op) -> Vec<TermId> {
    let (mut operands, mut seen) = (Vec::new(), FxHashSet::default());
    let mut pending: Vec<TermId> = roots.iter().rev().copied().collect();
    while let Some(term) = pending.pop() {
        if pool.op(term) != op {
            operands.push(term);
        } else if seen.insert(term) {
            pending.extend(pool.arguments(term).iter().rev());
        }
    }
    operands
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
    fn find(pool: &Pool, formulas: &[TermId], abducibles: &[TermId]) -> Option<Self> {
        let conjuncts = operands(pool, formulas, Op::And);
        let mut domains: IndexMap<Vec<TermId>, IndexSet<TermId>> = IndexMap::default();
        for (term, constants) in conjuncts.iter().filter_map(|&conjunct| as_domain(pool, conjunct)) {
            domains.entry(constants).or_default().insert(term);
        }
        domains.sort_by_cached_key(|constants, _| Reverse(constants.len()));
        let mut tried = domains.into_iter().take(MAX_DOMAINS_TRIED);
        let (constants, terms) = tried.find(|(constants, _)| is_symmetric(pool, &conjuncts, constants))?;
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
        Some(Self { constants, terms, mentioned })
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

/// A swap and a rotation generate all permutations.
fn is_symmetric(pool: &Pool, conjuncts: &[TermId], constants: &[TermId]) -> bool {
    let (mut swapped, mut rotated) = (constants.to_vec(), constants.to_vec());
    swapped.swap(0, 1);
    rotated.rotate_left(1);
    let mut forms = NormalForms { pool, table: FxHashMap::default(), of_term: Vec::new() };
    let original = forms.of_all(conjuncts, constants, constants);
    [swapped, rotated].iter().all(|images| forms.of_all(conjuncts, constants, images) == original)
}

/// Numbers terms so that those equal up to the order and nesting of `and`, `or` and `=` share a number.
struct NormalForms<'a> {
    pool: &'a Pool,
    table: FxHashMap<(Op, SortId, SmallVec<[u32; 4]>), u32>,
    of_term: Vec<Option<u32>>,
}

impl NormalForms<'_> {
    fn of_all(&mut self, conjuncts: &[TermId], constants: &[TermId], images: &[TermId]) -> Vec<u32> {
        self.of_term.clear();
        let numbers: Vec<u32> = images.iter().map(|&image| self.of(image)).collect();
        for (&constant, number) in constants.iter().zip(numbers) {
            self.of_term[constant.index()] = Some(number);
        }
        let mut forms: Vec<u32> = conjuncts.iter().map(|&conjunct| self.of(conjunct)).collect();
        forms.sort_unstable();
        forms.dedup();
        forms
    }

    fn of(&mut self, term: TermId) -> u32 {
        self.of_term.resize(self.of_term.len().max(term.index() + 1), None);
        if let Some(number) = self.of_term[term.index()] {
            return number;
        }
        let (pool, op) = (self.pool, self.pool.op(term));
        let is_nested = matches!(op, Op::And | Op::Or) && pool.arguments(term).iter().any(|&a| pool.op(a) == op);
        let spread = if is_nested { operands(pool, &[term], op) } else { Vec::new() };
        let arguments = if is_nested { &spread } else { pool.arguments(term) };
        let mut numbers: SmallVec<[u32; 4]> = arguments.iter().map(|&argument| deep(|| self.of(argument))).collect();
        if matches!(op, Op::And | Op::Or | Op::Eq) {
            numbers.sort_unstable();
            numbers.dedup();
        }
        let next = self.table.len() as u32;
        let number = *self.table.entry((op, pool.sort_of(term), numbers)).or_insert(next);
        self.of_term[term.index()] = Some(number);
        number
    }
}
