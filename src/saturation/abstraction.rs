//! ABSTRACT of Figure 3 (Echenim and Peltier, Section 3.2): from flat clauses to the prover's.

use super::a_clauses::AClauses;
use super::active::Active;
use super::clause::{Draft, Literal};
use super::derivation::Derivation;
use super::signature::Signature;
use super::state::State;
use super::term::Terms;
use crate::atoms::AtomLiteral;
use crate::budget::{Budget, Exhausted};
use crate::clausify::Clause;
use crate::logic::{FunctionId, Pool, SortId, TermId, TermSet};
use crate::util::IndexSet;

/// `abducibles` are distinct constants. A Boolean one occurs only as an atom, never as an argument.
pub fn abstract_clauses(
    pool: &Pool,
    clauses: &[Clause],
    abducibles: &[TermId],
    defined: &IndexSet<FunctionId>,
    keep_derivation: bool,
    budget: &Budget,
) -> Result<(State, Vec<Draft>), Exhausted> {
    let mut terms = Terms::default();
    let (mut subterms, mut seen) = (Vec::new(), TermSet::default());
    for clause in clauses {
        budget.tick()?;
        subterms.extend(pool.new_subterms(clause.sides(), &mut seen));
    }
    let (signature, abstracted) = Signature::new(pool, &mut terms, &subterms, abducibles, defined, budget)?;
    let mut state = State {
        signature,
        terms,
        a_clauses: AClauses::new(abducibles.len(), budget),
        active: Active::default(),
        derivation: Derivation::new(keep_derivation),
        budget: budget.clone(),
        has_set_aside: false,
        sums: Default::default(),
        normal_forms: Default::default(),
        extensionality: Default::default(),
        has_unoriented_equation: false,
        work: 0,
    };
    let mut drafts = Vec::new();
    for clause in clauses {
        let (mut literals, mut guard) = (Vec::new(), Vec::new());
        for literal in &clause.literals {
            budget.tick()?;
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
    Ok((state, drafts))
}
