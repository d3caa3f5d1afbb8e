//! Candidates from inside the built-in solver: the one premise that an instance of an axiom lacked.
//!
//! They can have terms that only instances have made, such as `x in s` for a goal about the size of `s - {x}`.

use super::axioms::Axioms;
use super::context::program_constants;
use super::conventions::is_type;
use super::cost::{Candidate, Prices};
use super::goal::Goal;
use super::prover::Prover;
use super::shape::{Terms, size_within};
use crate::external::Trouble;
use crate::logic::{FunctionKind, Op, Pool, SortId, TermId};
use crate::util::IndexSet;
use rustc_hash::FxHashMap;

const MAX_SIZE: usize = 16;
const MAX_CANDIDATES: usize = 8;

/// Literals in the script's own terms.
#[derive(Default)]
pub struct NearMisses(IndexSet<TermId>);

impl NearMisses {
    /// Reads the model of the check that has just failed.
    pub fn collect(&mut self, pool: &mut Pool, prover: &mut Prover, goal: &Goal) -> Result<(), Trouble> {
        let mut atoms = prover.near_misses(pool);
        atoms.retain(|&(atom, _)| size_within(pool, atom, MAX_SIZE).is_some() && !pool.has_variables(atom));
        let mut skolems = pool.subterms(atoms.iter().map(|&(atom, _)| atom));
        skolems.retain(|&term| pool.kind(term) == Some(FunctionKind::Fresh) && !goal.variables.contains_key(&term));
        let twins = prover.twins(pool, &skolems)?;
        let names = skolems.into_iter().zip(twins).collect();
        for (atom, holds) in atoms {
            self.0.extend(as_written(pool, atom, &names).map(|atom| if holds { atom } else { pool.not(atom) }));
        }
        Ok(())
    }

    /// The cheapest few.
    pub fn candidates(&self, pool: &mut Pool, prices: &mut Prices, axioms: &Axioms) -> Vec<Candidate> {
        let mut formulas = IndexSet::default();
        for &literal in &self.0 {
            // Why3 repeats its polymorphic functions at the program's own types, where they read better.
            if !(prices.context.declares_late && pool.subterms([literal]).into_iter().any(|term| is_type(pool, term))) {
                formulas.extend(axioms.simplify(pool, literal));
            }
        }
        formulas.retain(|&formula| !program_constants(pool, formula).is_empty());
        let mut candidates = Vec::from_iter(formulas.into_iter().map(|formula| prices.candidate(pool, formula, 0)));
        candidates.sort_by_key(|candidate| candidate.cost);
        candidates.truncate(MAX_CANDIDATES);
        candidates
    }
}

/// `term` in the language of scripts, if it can be. `names` has each Skolem term, with a term that the model equates.
fn as_written(pool: &mut Pool, term: TermId, names: &FxHashMap<TermId, Option<TermId>>) -> Option<TermId> {
    if let Some(&name) = names.get(&term) {
        return name;
    }
    let arguments = Terms::from(pool.arguments(term)).into_iter().map(|argument| as_written(pool, argument, names));
    let arguments = arguments.collect::<Option<Terms>>()?;
    match pool.op(term) {
        Op::Offset(amount) => {
            let amount = pool.numeral(pool.value(amount).clone());
            Some(pool.term(Op::Add, &[arguments[0], amount], SortId::INT))
        }
        Op::Apply(_) if pool.kind(term) == Some(FunctionKind::Opaque) => None,
        Op::Numeral(_) | Op::Ratio(..) | Op::Word(_) => Some(term),
        Op::Apply(_)
        | Op::Select
        | Op::Is(_)
        | Op::Eq
        | Op::Less
        | Op::LessEqual
        | Op::Add
        | Op::Negate
        | Op::Multiply => Some(pool.with_arguments(term, &arguments)),
        _ => None,
    }
}
