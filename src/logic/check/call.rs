//! An application whose arguments have been built, and the checks of their number and sorts.

use super::{Environment, Terms};
use crate::fault::{Cause, Checked, Fault};
use crate::logic::{SortId, TermId};
use crate::syntax::{List, Sexp, abridge};

/// `NAME` or `(_ NAME INDEX ...)`, possibly inside `(as ... SORT)`, and what it is applied to.
pub struct Call<'s> {
    pub name: &'s str,
    pub head: Sexp<'s>,
    pub indices: Option<List<'s>>,
    pub ascribed: Option<SortId>,
    /// The text of the arguments.
    pub operands: Option<List<'s>>,
    pub arguments: Terms,
}

impl<'s> Call<'s> {
    pub fn takes(&self, expected: usize) -> Checked<()> {
        if self.arguments.len() == expected { Ok(()) } else { Err(self.arity_fault(expected, false)) }
    }

    pub fn takes_at_least(&self, expected: usize) -> Checked<()> {
        if self.arguments.len() >= expected { Ok(()) } else { Err(self.arity_fault(expected, true)) }
    }

    fn arity_fault(&self, expected: usize, or_more: bool) -> Fault {
        self.head.fault(Cause::Arity { name: abridge(self.name), expected, or_more, found: self.arguments.len() })
    }

    pub fn expect_indices<const N: usize>(&self) -> Checked<[Sexp<'s>; N]> {
        self.indices.and_then(List::exactly).ok_or_else(|| {
            let found = self.indices.map_or(0, List::len);
            self.head.fault(Cause::Indices { name: abridge(self.name), expected: N, found })
        })
    }

    pub fn needs(&self, requirement: &'static str) -> Fault {
        self.head.fault(Cause::Requirement { name: abridge(self.name), requirement })
    }
}

impl Environment {
    /// `term` as a term of `sort`. As in Z3, an Int may stand for a Real.
    pub(super) fn coerce(&mut self, term: TermId, sort: SortId) -> Option<TermId> {
        match (self.pool.sort_of(term), sort) {
            (found, expected) if found == expected => Some(term),
            (SortId::INT, SortId::REAL) => Some(self.as_real(term)),
            _ => None,
        }
    }

    /// The sort that all of `terms` must have: that of the first, unless Ints and Reals are mixed.
    pub(super) fn common_sort(&self, terms: &[TermId]) -> SortId {
        match self.pool.sort_of(terms[0]) {
            SortId::INT if terms.iter().any(|&term| self.pool.sort_of(term) == SortId::REAL) => SortId::REAL,
            first => first,
        }
    }

    /// Coerces `term`, whose text is `at`. `role` says what it is, for the message.
    pub(super) fn expect_sort(&mut self, term: TermId, sort: SortId, at: Sexp, role: &str) -> Checked<TermId> {
        self.coerce(term, sort).ok_or_else(|| self.sort_fault(at, role.to_owned(), self.describe_sort(sort), term))
    }

    pub(super) fn expect_argument(&mut self, call: &mut Call, index: usize, sort: SortId) -> Checked<()> {
        let coerced = self.coerce(call.arguments[index], sort);
        call.arguments[index] = coerced.ok_or_else(|| self.argument_fault(call, index, self.describe_sort(sort)))?;
        Ok(())
    }

    pub(super) fn expect_arguments(&mut self, call: &mut Call, sorts: &[SortId]) -> Checked<()> {
        call.takes(sorts.len())?;
        sorts.iter().enumerate().try_for_each(|(index, &sort)| self.expect_argument(call, index, sort))
    }

    /// Expects at least `minimum` arguments, all of `sort`.
    pub(super) fn expect_each(&mut self, call: &mut Call, minimum: usize, sort: SortId) -> Checked<()> {
        call.takes_at_least(minimum)?;
        (0..call.arguments.len()).try_for_each(|index| self.expect_argument(call, index, sort))
    }

    fn describe_sort(&self, sort: SortId) -> String {
        format!("sort {}", self.pool.sort_excerpt(sort))
    }

    pub(super) fn argument_fault(&self, call: &Call, index: usize, expected: impl Into<String>) -> Fault {
        let at = call.operands.and_then(|operands| operands.get(index)).unwrap_or(call.head);
        let role = format!("argument {} of `{}`", index + 1, abridge(call.name));
        self.sort_fault(at, role, expected.into(), call.arguments[index])
    }

    pub(super) fn sort_fault(&self, at: Sexp, role: String, expected: String, term: TermId) -> Fault {
        at.fault(Cause::Sort { role, expected, found: self.pool.sort_excerpt(self.pool.sort_of(term)) })
    }
}
