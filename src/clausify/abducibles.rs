//! The calculus abduces over constants, so each abducible term gets one (Echenim and Peltier, Section 3.1).

use super::{Clause, Clausifier, Literal};
use crate::budget::Exhausted;
use crate::logic::{FunctionKind, SortId, TermId};
use crate::util::IndexSet;

impl Clausifier<'_> {
    /// A different constant for each simplified term, with the clauses that define the new ones.
    pub fn name_abducibles(&mut self, terms: &[TermId]) -> Result<Vec<TermId>, Exhausted> {
        let mut constants = IndexSet::default();
        for &term in terms {
            let is_constant =
                self.pool.kind(term) == Some(FunctionKind::Declared) && self.pool.arguments(term).is_empty();
            if is_constant && constants.insert(term) {
                continue;
            }
            let sort = self.pool.sort_of(term);
            let name = self.pool.fresh_term("a", &[], sort);
            constants.insert(name);
            if sort == SortId::BOOL {
                for sign in [true, false] {
                    self.assert_unless(&[Literal::predicate(name, !sign)], (term, sign), "abducible")?;
                }
            } else {
                let pure = self.purify(term)?;
                self.clauses.push(Clause::new([Literal::equal(pure, name)], "abducible"));
            }
        }
        Ok(constants.into_iter().collect())
    }
}
