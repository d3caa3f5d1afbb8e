//! Says that terms are pairwise different, without a clause for each pair when they are many.

use crate::budget::{Budget, Exhausted};
use crate::clausify::{Clause, Literal};
use crate::logic::{Pool, SortId, TermId};
use crate::util::pairs;

const MAX_PAIRED: usize = 32;

/// The terms have one sort, and share no variable.
pub fn axioms(
    pool: &mut Pool,
    terms: &[TermId],
    origin: &'static str,
    budget: &Budget,
) -> Result<Vec<Clause>, Exhausted> {
    if terms.len() <= MAX_PAIRED {
        budget.tick()?;
        return Ok(pairs(terms)
            .map(|(first, second)| Clause::new([Literal::unequal(first, second)], origin))
            .collect());
    }
    // A predicate for each binary digit of a term's position.
    let mut axioms = Vec::new();
    for digit in 0..=(terms.len() - 1).ilog2() {
        let predicate = pool.fresh_function("digit", vec![pool.sort_of(terms[0])], SortId::BOOL);
        for (position, &term) in terms.iter().enumerate() {
            budget.tick()?;
            let atom = pool.apply(predicate, &[term]);
            axioms.push(Clause::new([Literal::predicate(atom, (position >> digit) & 1 == 1)], origin));
        }
    }
    Ok(axioms)
}
