//! Records: datatypes of one constructor. Each case of any other datatype is a record too.
//!
//! Projection makes a constructor injective. Extensionality is `r ≃ C(f1(r), …, fn(r))`: records
//! with equal fields are then equal by congruence.

use super::variable;
use crate::clausify::{Clause, Literal};
use crate::logic::{FunctionId, Pool, TermId};

/// `fk(C(x1, …, xn)) ≃ xk` for each field of a constructor term.
pub fn projections(pool: &mut Pool, record: TermId) -> Vec<Literal> {
    let constructor = pool.constructor_of(record).expect("a constructor term");
    let fields = pool.fields(constructor, record);
    fields.into_iter().zip(pool.arguments(record)).map(|(field, &argument)| Literal::equal(field, argument)).collect()
}

/// `r ≃ C(f1(r), …, fn(r))`
pub fn extensionality(pool: &mut Pool, constructor: FunctionId, record: TermId) -> Literal {
    Literal::equal(record, pool.rebuild(constructor, record))
}

/// `constructor` applied to new variables.
pub(super) fn generic(pool: &mut Pool, constructor: FunctionId) -> TermId {
    let sorts = pool.function(constructor).parameters.clone();
    let variables: Vec<TermId> = sorts.into_iter().map(|sort| variable(pool, sort)).collect();
    pool.apply(constructor, &variables)
}

pub(super) fn axioms(pool: &mut Pool, constructor: FunctionId) -> impl Iterator<Item = Clause> + use<> {
    let record = generic(pool, constructor);
    projections(pool, record).into_iter().map(|literal| Clause::new([literal], "records"))
}
