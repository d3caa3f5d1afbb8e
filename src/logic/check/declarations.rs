//! The commands that declare and define functions.

use super::polymorphism::UsedSortParameters;
use super::symbols::Symbol;
use super::terms::Scope;
use super::{Environment, Terms, operators};
use crate::fault::{Cause, Checked};
use crate::logic::{Function, FunctionId, FunctionKind, Op, SortId, TermId};
use crate::syntax::Sexp;
use std::rc::Rc;

/// The name, the parameters and the result sort of a definition.
struct Signature<'s> {
    name: Sexp<'s>,
    parameters: Vec<(Sexp<'s>, SortId)>,
    result: SortId,
}

impl Signature<'_> {
    fn parameter_sorts(&self) -> Vec<SortId> {
        self.parameters.iter().map(|&(_, sort)| sort).collect()
    }
}

impl Environment {
    /// `parameters` is `None` for `declare-const`.
    pub fn declare_function(&mut self, name: Sexp, parameters: Option<Sexp>, result: Sexp) -> Checked<()> {
        let parameters = match parameters {
            Some(sorts) => {
                sorts.expect_list("a list of sorts")?.iter().map(|sort| self.sort(sort)).collect::<Checked<_>>()?
            }
            None => Vec::new(),
        };
        let result = self.sort(result)?;
        self.add_declared(name, parameters, result).map(|function| self.declared.push(function))
    }

    /// `parameters` is `None` for `define-const`.
    pub fn define_function(&mut self, name: Sexp, parameters: Option<Sexp>, result: Sexp, body: Sexp) -> Checked<()> {
        self.used_sort_parameters = Some(UsedSortParameters::default());
        let outcome = self.add_definition(name, parameters, result, body);
        self.used_sort_parameters = None;
        outcome
    }

    fn add_definition(&mut self, name: Sexp, parameters: Option<Sexp>, result: Sexp, body: Sexp) -> Checked<()> {
        let signature = self.signature(name, parameters, result)?;
        let used = self.used_sort_parameters.get_or_insert_default();
        used.is_closed = true;
        let sort_parameters = used.sorts[..].into();
        let sorts = signature.parameter_sorts();
        let parameters: Terms =
            sorts.iter().enumerate().map(|(position, &sort)| self.parameter(position, sort)).collect();
        let body = self.body(&signature, &parameters, body)?;
        let name = self.new_function_name(name, &sorts, signature.result)?;
        self.symbols.insert(name, Symbol::Definition { parameters, body, sort_parameters });
        Ok(())
    }

    /// Each definition is a name, parameters, a result sort and a body.
    pub fn define_recursive_functions(&mut self, definitions: &[[Sexp; 4]]) -> Checked<()> {
        let mut declared = Vec::new();
        for &[name, parameters, result, body] in definitions {
            let signature = self.signature(name, Some(parameters), result)?;
            declared.push((self.add_declared(name, signature.parameter_sorts(), signature.result)?, signature, body));
        }
        for (function, signature, body) in declared {
            let mut arguments = self.fresh_variables(&signature.parameters)?;
            let value = self.body(&signature, &arguments, body)?;
            let call = self.pool.apply(function, &arguments);
            let equation = self.pool.eq(call, value);
            arguments.push(equation);
            let axiom = if arguments.len() == 1 { equation } else { self.pool.formula(Op::Forall, &arguments) };
            self.axioms.push(axiom);
        }
        Ok(())
    }

    pub(super) fn new_function_name(&self, name: Sexp, parameters: &[SortId], result: SortId) -> Checked<Rc<str>> {
        let text = name.expect_symbol()?;
        if matches!(name.text(), "!" | "_" | "as" | "let" | "forall" | "exists" | "match") {
            return Err(name.instead_of("a symbol that is not a reserved word"));
        }
        if operators::is_core(text) || self.is_declared(text, parameters, result) {
            let kind = if parameters.is_empty() { "constant" } else { "function" };
            return Err(name.fault(Cause::Redeclared { kind, name: name.excerpt() }));
        }
        Ok(text.into())
    }

    fn add_declared(&mut self, name: Sexp, parameters: Vec<SortId>, result: SortId) -> Checked<FunctionId> {
        let name = self.new_function_name(name, &parameters, result)?;
        let function = Function { name: name.clone(), kind: FunctionKind::Declared, parameters, result };
        let function = self.pool.add_function(function);
        self.symbols.insert(name, Symbol::Function(function));
        Ok(function)
    }

    fn signature<'s>(&mut self, name: Sexp<'s>, parameters: Option<Sexp<'s>>, result: Sexp) -> Checked<Signature<'s>> {
        let parameters = parameters.map_or(Ok(Vec::new()), |list| self.sorted_variables(list))?;
        Ok(Signature { name, parameters, result: self.sort(result)? })
    }

    /// Definitions share these variables, which no binder binds. One that hands its parameters on
    /// to another then needs no copy of that body, so a chain of them takes linear space.
    pub(super) fn parameter(&mut self, position: usize, sort: SortId) -> TermId {
        let variable = self.parameters.entry((position, sort));
        *variable.or_insert_with(|| self.pool.variable(format!("@parameter{position}").into(), sort))
    }

    fn body(&mut self, signature: &Signature, variables: &[TermId], body: Sexp) -> Checked<TermId> {
        let term = Scope::new(self).with_variables(&signature.parameters, variables, body)?;
        self.expect_sort(term, signature.result, body, &format!("the body of `{}`", signature.name.excerpt()))
    }
}
