//! Finds what a call means, and applies the operators of the core theory and of arrays.

use super::call::Call;
use super::{Environment, Terms, foreign};
use crate::fault::Checked;
use crate::logic::{Op, SortId, TermId};

/// A script may declare the operators of other theories for itself, since its logic may lack them.
pub fn is_core(name: &str) -> bool {
    matches!(name, "true" | "false" | "not" | "and" | "or" | "xor" | "=>" | "=" | "distinct" | "ite")
}

impl Environment {
    pub(super) fn apply(&mut self, call: &mut Call) -> Checked<TermId> {
        if call.indices.is_some() {
            return self.apply_indexed(call);
        }
        let declared = if is_core(call.name) { None } else { self.apply_declared(call) };
        match declared {
            Some(Ok(term)) => Ok(term),
            Some(Err(fault)) => self.apply_built_in(call).ok().flatten().ok_or(fault),
            None => self.apply_built_in(call)?.ok_or_else(|| {
                foreign::unknown(if call.arguments.is_empty() { "constant" } else { "function" }, call.name, call.head)
            }),
        }
    }

    fn apply_built_in(&mut self, call: &mut Call) -> Checked<Option<TermId>> {
        let interpreted = [Self::apply_core, Self::apply_array, Self::apply_arithmetic, Self::apply_bit_vector];
        for theory in
            interpreted.into_iter().chain([Self::apply_sequence, Self::apply_floating_point, Self::apply_element])
        {
            if let Some(term) = theory(self, call)? {
                return Ok(Some(term));
            }
        }
        match call.name.strip_prefix("is-") {
            Some(constructor) => self.apply_tester(constructor, call).transpose(),
            None => self.negative_literal(call),
        }
    }

    fn apply_indexed(&mut self, call: &mut Call) -> Checked<TermId> {
        match call.name {
            "is" => {
                let [constructor] = call.expect_indices()?;
                // Z3 prints the constructor with its rank: `(_ is (cons (Int L) L))`.
                let name = constructor.items().get(0).unwrap_or(constructor).expect_symbol()?;
                self.apply_tester(name, call).unwrap_or_else(|| Err(foreign::unknown("constructor", name, constructor)))
            }
            "divisible" => self.apply_divisible(call),
            _ => {
                for theory in
                    [Self::apply_indexed_bit_vector, Self::apply_indexed_string, Self::apply_indexed_floating_point]
                {
                    if let Some(term) = theory(self, call)? {
                        return Ok(term);
                    }
                }
                Err(foreign::unknown("indexed function", call.name, call.head))
            }
        }
    }

    fn apply_core(&mut self, call: &mut Call) -> Checked<Option<TermId>> {
        Ok(Some(match call.name {
            "true" => call.takes(0).map(|()| TermId::TRUE)?,
            "false" => call.takes(0).map(|()| TermId::FALSE)?,
            "not" => {
                self.expect_arguments(call, &[SortId::BOOL])?;
                self.pool.not(call.arguments[0])
            }
            "and" | "or" => {
                self.expect_each(call, 1, SortId::BOOL)?;
                self.pool.formula(if call.name == "and" { Op::And } else { Op::Or }, &call.arguments)
            }
            "=>" | "implies" => {
                self.expect_each(call, 2, SortId::BOOL)?;
                let premises = call.arguments.len() - 1;
                call.arguments[..premises].iter_mut().for_each(|premise| *premise = self.pool.not(*premise));
                self.pool.formula(Op::Or, &call.arguments)
            }
            "xor" => {
                self.expect_each(call, 1, SortId::BOOL)?;
                self.fold_left(&call.arguments, |this, left, right| {
                    let same = this.pool.eq(left, right);
                    this.pool.not(same)
                })
            }
            "=" | "iff" => {
                call.takes_at_least(2)?;
                let sort = if call.name == "iff" { SortId::BOOL } else { self.common_sort(&call.arguments) };
                self.expect_each(call, 2, sort)?;
                self.chain(&call.arguments, |this, left, right| this.pool.eq(left, right))
            }
            "distinct" => {
                call.takes_at_least(1)?;
                self.expect_each(call, 1, self.common_sort(&call.arguments))?;
                if call.arguments.len() == 1 { TermId::TRUE } else { self.pool.formula(Op::Distinct, &call.arguments) }
            }
            "ite" => {
                call.takes(3)?;
                let sort = self.common_sort(&call.arguments[1..]);
                self.expect_arguments(call, &[SortId::BOOL, sort, sort])?;
                self.pool.term(Op::Ite, &call.arguments, sort)
            }
            _ => return Ok(None),
        }))
    }

    fn apply_array(&mut self, call: &mut Call) -> Checked<Option<TermId>> {
        let (op, sort) = match call.name {
            "select" => {
                let [array, index, element] = self.accessed_array(call, 2)?;
                self.expect_arguments(call, &[array, index])?;
                (Op::Select, element)
            }
            "store" => {
                let [array, index, element] = self.accessed_array(call, 3)?;
                self.expect_arguments(call, &[array, index, element])?;
                (Op::Store, array)
            }
            "const" => {
                let sorts = call.ascribed.and_then(|array| Some((array, self.pool.array_sorts(array)?.1)));
                let (array, element) = sorts.ok_or_else(|| call.needs("an array sort: (as const (Array ...))"))?;
                self.expect_arguments(call, &[element])?;
                (Op::ConstArray, array)
            }
            _ => return Ok(None),
        };
        Ok(Some(self.pool.term(op, &call.arguments, sort)))
    }

    /// The sort of the first argument, then its index and element sorts.
    fn accessed_array(&self, call: &Call, arity: usize) -> Checked<[SortId; 3]> {
        call.takes(arity)?;
        let array = self.pool.sort_of(call.arguments[0]);
        let (index, element) = self.pool.array_sorts(array).ok_or_else(|| self.argument_fault(call, 0, "an array"))?;
        Ok([array, index, element])
    }

    /// Expands a `:left-assoc` operator.
    pub(super) fn fold_left(&mut self, terms: &[TermId], join: impl Fn(&mut Self, TermId, TermId) -> TermId) -> TermId {
        terms[1..].iter().fold(terms[0], |left, &right| join(self, left, right))
    }

    /// Expands a `:chainable` operator.
    pub(super) fn chain(&mut self, terms: &[TermId], link: impl Fn(&mut Self, TermId, TermId) -> TermId) -> TermId {
        let links: Terms = terms.windows(2).map(|pair| link(self, pair[0], pair[1])).collect();
        if let [only] = links[..] { only } else { self.pool.formula(Op::And, &links) }
    }
}
