//! What the solver is given of quantified formulas: all, or their ground part.

use super::quantifiers::Skolemiser;
use crate::budget::{Budget, Exhausted};
use crate::clausify::Clausifier;
use crate::logic::{Op, Pool, TermId};
use crate::theory::Gap;

#[derive(Default)]
pub struct Ground {
    pub formulas: Vec<TermId>,
    pub abducibles: Vec<TermId>,
    /// Whether the formulas are ground, and have the implicates of the original ones.
    pub is_exact: bool,
}

impl Ground {
    /// Arguments first.
    pub fn subterms(&self, pool: &Pool) -> Vec<TermId> {
        pool.subterms(self.formulas.iter().chain(&self.abducibles).copied())
    }

    /// Why a model of these formulas may be none of the original ones.
    pub fn gap(&self, pool: &Pool, subterms: &[TermId]) -> Option<Gap> {
        if self.is_exact { super::find_gap(pool, subterms) } else { Some(Gap::Quantifier) }
    }

    /// The same, without the caller's help.
    pub fn find_gap(&self, pool: &Pool) -> Option<Gap> {
        self.gap(pool, &if self.is_exact { self.subterms(pool) } else { Vec::new() })
    }
}

/// Skolemises simplified formulas, and keeps the universal ones for instantiation.
pub fn skolemised(pool: &mut Pool, formulas: &[TermId], budget: &Budget) -> Result<Ground, Exhausted> {
    let mut skolemiser = Skolemiser::new(pool, budget);
    let formulas =
        formulas.iter().map(|&formula| skolemiser.skolemise(formula, true)).collect::<Result<Vec<_>, _>>()?;
    let is_exact = !formulas.iter().any(|&formula| pool.has_variables(formula));
    Ok(Ground { formulas, abducibles: Vec::new(), is_exact })
}

/// Skolemises, and leaves out the clauses that still have variables.
pub fn ground(
    pool: &mut Pool,
    formulas: &[TermId],
    abducibles: &[TermId],
    budget: &Budget,
) -> Result<Ground, Exhausted> {
    let (quantified, mut formulas): (Vec<TermId>, Vec<TermId>) =
        formulas.iter().partition(|&&formula| pool.has_variables(formula));
    let mut abducibles = abducibles.to_vec();
    let mut clausifier = Clausifier::new(pool, budget);
    for abducible in &mut abducibles {
        if clausifier.pool.has_variables(*abducible) {
            *abducible = clausifier.name_abducibles(&[*abducible])?[0];
        }
    }
    for formula in quantified {
        clausifier.assert(formula, "assertion")?;
    }
    let mut is_exact = true;
    for clause in clausifier.clauses {
        if clause.sides().any(|side| pool.has_variables(side)) {
            is_exact = false;
        } else {
            let literals: Vec<TermId> = clause.literals.iter().map(|literal| literal.to_formula(pool)).collect();
            formulas.push(pool.formula(Op::Or, &literals));
        }
    }
    Ok(Ground { formulas, abducibles, is_exact })
}
