//! SMT-LIB 2.7's sort parameters, for `define-fun` alone.
//!
//! The body is checked once, with each parameter as a sort of its own. A call copies it with other sorts.

use super::call::Call;
use super::sorts::SortSymbol;
use super::{Environment, Terms};
use crate::fault::{Cause, Checked};
use crate::logic::{FunctionId, FunctionKind, Op, SortId, TermId};
use crate::syntax::Sexp;
use crate::util::deep;
use rustc_hash::FxHashMap;

impl Environment {
    pub fn declare_sort_parameter(&mut self, name: Sexp) -> Checked<()> {
        let name = self.new_sort_name(name)?;
        let earlier = self.sort_symbols.iter().filter(|(_, symbol)| matches!(symbol, SortSymbol::Parameter(_)));
        let parameter = self.sort_parameter(&name, earlier.count());
        self.sort_symbols.insert(name, SortSymbol::Parameter(parameter));
        Ok(())
    }

    /// Notes that the definition at hand uses `parameter`, whose text is `at`.
    pub(super) fn use_sort_parameter(&mut self, parameter: SortId, at: Sexp) -> Checked<SortId> {
        let misplaced = || at.fault(Cause::SortParameter(at.excerpt()));
        let used = self.used_sort_parameters.as_mut().ok_or_else(misplaced)?;
        if !used.sorts.contains(&parameter) {
            if used.is_closed {
                return Err(misplaced());
            }
            used.sorts.push(parameter);
        }
        Ok(parameter)
    }

    /// Applies the definition at `place` in the table of symbols, whose signature has `sort_parameters`.
    pub(super) fn apply_polymorphic(
        &mut self,
        place: usize,
        (parameters, body): (&[TermId], TermId),
        sort_parameters: &[SortId],
        call: &mut Call,
    ) -> Checked<TermId> {
        call.takes(parameters.len())?;
        let templates = self.sorts_of(parameters);
        let positions = Vec::from_iter(sort_parameters.iter().filter_map(|&sort| self.parameter_position(sort)));
        let mut bindings = vec![None; positions.iter().max().map_or(0, |last| last + 1)];
        let result = call.ascribed.map(|sort| (self.pool.sort_of(body), sort));
        let pairs = templates.iter().copied().zip(self.sorts_of(&call.arguments)).chain(result);
        self.bind_parameters(pairs.collect(), &mut bindings);
        if positions.iter().any(|&position| bindings[position].is_none()) {
            return Err(call.needs("arguments, or an (as NAME SORT), that fix each of its sort parameters"));
        }
        // The gaps belong to parameters that this definition does not have.
        let sorts = Vec::from_iter(bindings.into_iter().map(|bound| bound.unwrap_or(SortId::BOOL)));
        let expected: Vec<SortId> = templates.iter().map(|&sort| self.fill(sort, &sorts)).collect::<Checked<_>>()?;
        self.expect_arguments(call, &expected)?;
        // The arguments alone may not tell two instances apart, but a stand-in for the result does.
        let result = self.fill(self.pool.sort_of(body), &sorts)?;
        let key = (place, call.arguments.iter().copied().chain([self.parameter(0, result)]).collect());
        if let Some(&known) = self.expansions.get(&key) {
            return Ok(known);
        }
        let mut done = parameters.iter().copied().zip(call.arguments.iter().copied()).collect();
        let expansion = self.copy_with_sorts(body, &sorts, &mut done)?;
        self.expansions.insert(key, expansion);
        Ok(expansion)
    }

    fn copy_with_sorts(
        &mut self,
        term: TermId,
        sorts: &[SortId],
        done: &mut FxHashMap<TermId, TermId>,
    ) -> Checked<TermId> {
        if let Some(&copy) = done.get(&term) {
            return Ok(copy);
        }
        self.budget.tick()?;
        let mut arguments = Terms::from_slice(self.pool.arguments(term));
        for argument in &mut arguments {
            *argument = deep(|| self.copy_with_sorts(*argument, sorts, done))?;
        }
        let sort = self.fill(self.pool.sort_of(term), sorts)?;
        self.instantiate(sort)?;
        let copy = match self.pool.op(term) {
            Op::Is(constructor) => {
                let case = self.same_case(constructor, self.pool.sort_of(arguments[0]));
                self.pool.formula(Op::Is(case), &arguments)
            }
            Op::Apply(function) => self.apply_with_sorts(function, &arguments, sort),
            op => self.pool.term(op, &arguments, sort),
        };
        done.insert(term, copy);
        Ok(copy)
    }

    /// Applies the instance of `function` that takes `arguments` and gives `sort`.
    fn apply_with_sorts(&mut self, function: FunctionId, arguments: &[TermId], sort: SortId) -> TermId {
        let name = self.pool.function(function).name.clone();
        let instance = match self.pool.function(function).kind {
            FunctionKind::Variable => return self.pool.variable(name, sort),
            FunctionKind::Opaque => return self.opaque(name.to_string(), arguments, sort),
            FunctionKind::Constructor => self.same_case(function, sort),
            FunctionKind::Selector { constructor, field } => {
                let case = self.same_case(constructor, self.pool.sort_of(arguments[0]));
                self.pool.case_of(case).selectors[field as usize]
            }
            _ => function,
        };
        self.pool.apply(instance, arguments)
    }

    /// The constructor of `sort` that has the name of `constructor`, which builds another instance of its datatype.
    fn same_case(&self, constructor: FunctionId, sort: SortId) -> FunctionId {
        let name = &self.pool.function(constructor).name;
        let cases = self.pool.constructors(sort).expect("a datatype");
        let mut functions = cases.iter().map(|case| case.function);
        functions.find(|&function| self.pool.function(function).name == *name).expect("a case of that name")
    }
}

/// The sort parameters of the definition that is being read.
#[derive(Default)]
pub struct UsedSortParameters {
    pub sorts: Vec<SortId>,
    /// Whether its signature has been read. No call could fix a parameter that only the body has.
    pub is_closed: bool,
}
