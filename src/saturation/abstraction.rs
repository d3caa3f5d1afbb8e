//! ABSTRACT of Figure 3 (Echenim and Peltier, Section 3.2): from flat clauses to the prover's.

use super::a_clauses::AClauses;
use super::active::Active;
use super::clause::{Draft, Literal};
use super::derivation::Derivation;
use super::signature::Signature;
use super::state::State;
use super::term::Terms;
use crate::atoms::AtomLiteral;
use crate::budget::Budget;
use crate::clausify::Clause;
use crate::logic::{Pool, SortId, TermId};

/// `abducibles` are distinct constants. A Boolean one occurs only as an atom, never as an argument.
pub fn abstract_clauses(
    pool: &Pool,
    clauses: &[Clause],
    abducibles: &[TermId],
    keep_derivation: bool,
    budget: &Budget,
) -> (State, Vec<Draft>) {
    let mut terms = Terms::default();
    let subterms = pool.subterms(clauses.iter().flat_map(Clause::sides));
    let (signature, abstracted) = Signature::new(pool, &mut terms, &subterms, abducibles);
    let mut state = State {
        signature,
        terms,
        a_clauses: AClauses::new(abducibles.len(), budget),
        active: Active::default(),
        derivation: Derivation::new(keep_derivation),
        budget: budget.clone(),
        has_set_aside: false,
    };
    let mut drafts = Vec::new();
    for clause in clauses {
        let (mut literals, mut guard) = (Vec::new(), Vec::new());
        for literal in &clause.literals {
            let positive = literal.positive;
            match state.signature.abducible(literal.left) {
                Some(p) if literal.sort(pool) == SortId::BOOL => guard.push(AtomLiteral::boolean(p, !positive)),
                _ => literals.push(Literal {
                    left: abstracted[&literal.left],
                    right: abstracted[&literal.right],
                    positive,
                }),
            }
        }
        drafts.push(state.conclude(literals, guard, clause.origin, &[]));
    }
    (state, drafts)
}
