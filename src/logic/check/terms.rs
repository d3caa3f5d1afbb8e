//! The grammar of terms: binders, annotations and applications.
//!
//! A `let` binds its names to finished terms, so sharing costs nothing and survives.

use super::call::Call;
use super::symbols::Symbol;
use super::table::Table;
use super::{Environment, Sorts, Terms, foreign};
use crate::fault::{Cause, Checked};
use crate::logic::{Op, SortId, TermId};
use crate::syntax::{Kind, List, Sexp};
use crate::util::deep;

impl Environment {
    /// A term without free variables.
    pub fn term(&mut self, term: Sexp) -> Checked<TermId> {
        Scope::new(self).term(term)
    }

    /// A closed term of sort Bool. `role` says what it is, for the message if it is not.
    pub fn formula(&mut self, formula: Sexp, role: &str) -> Checked<TermId> {
        let term = self.term(formula)?;
        self.expect_sort(term, SortId::BOOL, formula, role)
    }

    /// The names and sorts in `((NAME SORT) ...)`.
    pub(super) fn sorted_variables<'s>(&mut self, list: Sexp<'s>) -> Checked<Vec<(Sexp<'s>, SortId)>> {
        let declarations = list.expect_list("a list of (NAME SORT)")?.iter().map(|declaration| {
            let [name, sort] = declaration.expect_form("(NAME SORT)")?;
            Ok((name, self.sort(sort)?))
        });
        declarations.collect()
    }

    pub(super) fn fresh_variables(&mut self, declared: &[(Sexp, SortId)]) -> Checked<Terms> {
        declared.iter().map(|&(name, sort)| Ok(self.pool.variable(name.expect_symbol()?.into(), sort))).collect()
    }
}

/// The local names around a term. A fault abandons the scope, so only success restores it.
pub struct Scope<'e, 's> {
    pub environment: &'e mut Environment,
    locals: Table<&'s str, TermId>,
    /// The variables of the enclosing quantifiers and definition.
    variables: Vec<TermId>,
}

impl<'e, 's> Scope<'e, 's> {
    pub fn new(environment: &'e mut Environment) -> Self {
        Self { environment, locals: Table::default(), variables: Vec::new() }
    }

    pub fn term(&mut self, term: Sexp<'s>) -> Checked<TermId> {
        match term.kind() {
            Kind::List => deep(|| self.compound(term)),
            Kind::Symbol | Kind::QuotedSymbol => match term.symbol().and_then(|name| self.locals.get(name)) {
                Some(&value) => Ok(value),
                None => self.apply(term, None, Terms::new()),
            },
            literal => self.environment.literal(literal, term.text(), term),
        }
    }

    /// Reads what may have a fault, and keeps the scope usable if it does.
    pub fn tentatively(&mut self, read: impl FnOnce(&mut Self) -> Checked<TermId>) -> Option<TermId> {
        let (locals, variables) = (self.locals.len(), self.variables.len());
        let term = read(self).ok();
        self.locals.truncate(locals);
        self.variables.truncate(variables);
        term
    }

    /// Reads `body` with each name bound to its value.
    pub fn with_bindings(
        &mut self,
        bindings: impl Iterator<Item = (Sexp<'s>, TermId)>,
        body: Sexp<'s>,
    ) -> Checked<TermId> {
        let outer = self.locals.len();
        for (name, value) in bindings {
            if self.locals.insert(name.expect_symbol()?, value).is_some_and(|shadowed| shadowed >= outer) {
                return Err(name.fault(Cause::BoundTwice(name.excerpt())));
            }
        }
        let body = self.term(body)?;
        self.locals.truncate(outer);
        Ok(body)
    }

    /// Reads `body` with each declared name bound to its variable. Of two with one name, the later hides the earlier.
    pub fn with_variables(
        &mut self,
        declared: &[(Sexp<'s>, SortId)],
        variables: &[TermId],
        body: Sexp<'s>,
    ) -> Checked<TermId> {
        let (locals, outer) = (self.locals.len(), self.variables.len());
        self.variables.extend(variables);
        for (&(name, _), &variable) in declared.iter().zip(variables) {
            self.locals.insert(name.expect_symbol()?, variable);
        }
        let body = self.term(body)?;
        self.locals.truncate(locals);
        self.variables.truncate(outer);
        Ok(body)
    }

    fn compound(&mut self, term: Sexp<'s>) -> Checked<TermId> {
        let (head, rest) = term.items().split_first().ok_or_else(|| term.instead_of("a term"))?;
        match head.text() {
            "let" => self.let_binding(term),
            "forall" => self.quantified(Op::Forall, term),
            "exists" => self.quantified(Op::Exists, term),
            "match" => self.match_cases(term),
            "!" => self.annotated(term, rest),
            "_" | "as" => self.apply(term, None, Terms::new()),
            "lambda" if self.environment.symbols.get("lambda").is_none() => {
                Err(foreign::unknown("function", "lambda", head))
            }
            _ if rest.is_empty() => {
                Err(term.instead_of("a function with arguments, or a constant without parentheses"))
            }
            _ => self.application(head, rest),
        }
    }

    fn application(&mut self, head: Sexp<'s>, operands: List<'s>) -> Checked<TermId> {
        let mut arguments = Terms::with_capacity(operands.len());
        for operand in operands.iter() {
            arguments.push(self.term(operand)?);
        }
        self.apply(head, Some(operands), arguments)
    }

    // This and the rarer forms stay out of line, to keep the recursion's frames small.
    #[inline(never)]
    fn apply(&mut self, head: Sexp<'s>, operands: Option<List<'s>>, arguments: Terms) -> Checked<TermId> {
        let (identifier, ascribed) = if head.after("as").is_some() {
            let [_, identifier, sort] = head.expect_form("(as NAME SORT)")?;
            (identifier, Some(self.environment.sort(sort)?))
        } else {
            (head, None)
        };
        let (name, indices) = match identifier.after("_").and_then(List::split_first) {
            Some((name, indices)) => (name.expect_symbol()?, Some(indices)),
            None => (identifier.expect_symbol()?, None),
        };
        let mut call = Call { name, head: identifier, indices, ascribed, operands, arguments };
        let term = match self.locals.get(name).filter(|_| indices.is_none()) {
            Some(&value) if call.arguments.is_empty() => value,
            // As in Z3, a local name does not hide a function that takes arguments.
            Some(_) => self.environment.apply(&mut call).map_err(|fault| match *fault.cause {
                Cause::Unknown { .. } => call.takes(0).err().unwrap_or(fault),
                _ => fault,
            })?,
            None => self.environment.apply(&mut call)?,
        };
        match ascribed {
            Some(sort) => self.environment.expect_sort(term, sort, head, "the term under `as`"),
            None => Ok(term),
        }
    }

    #[inline(never)]
    fn let_binding(&mut self, term: Sexp<'s>) -> Checked<TermId> {
        let [_, bindings, body] = term.expect_form("(let ((NAME TERM) ...) TERM)")?;
        let bindings = bindings.expect_list("a list of (NAME TERM)")?;
        let mut values = Terms::with_capacity(bindings.len());
        for binding in bindings.iter() {
            let [_, value] = binding.expect_form("(NAME TERM)")?;
            values.push(self.term(value)?);
        }
        self.with_bindings(bindings.iter().filter_map(|binding| binding.items().get(0)).zip(values), body)
    }

    #[inline(never)]
    fn quantified(&mut self, quantifier: Op, term: Sexp<'s>) -> Checked<TermId> {
        let [_, variables, body] = term.expect_form("(QUANTIFIER ((NAME SORT) ...) FORMULA)")?;
        let declared = self.environment.sorted_variables(variables)?;
        if declared.is_empty() {
            return Err(variables.instead_of("at least one (NAME SORT)"));
        }
        let mut arguments = self.environment.fresh_variables(&declared)?;
        let formula = self.with_variables(&declared, &arguments, body)?;
        let formula = self.environment.expect_sort(formula, SortId::BOOL, body, "the body of a quantifier")?;
        let hinted = self.with_hints(formula, &declared, &arguments, body);
        arguments.push(hinted);
        Ok(self.environment.pool.formula(quantifier, &arguments))
    }

    #[inline(never)]
    fn annotated(&mut self, annotation: Sexp<'s>, items: List<'s>) -> Checked<TermId> {
        let (term, attributes) = items.split_first().ok_or_else(|| annotation.instead_of("(! TERM ATTRIBUTE ...)"))?;
        let term = self.term(term)?;
        for attribute in attributes.attributes() {
            let attribute = attribute?;
            if attribute.keyword.is(":named") {
                self.name_term(attribute.value()?, term)?;
            } else if let ":lblpos" | ":lblneg" = attribute.keyword.text()
                && let Some(name) = attribute.value().ok().and_then(Sexp::symbol)
            {
                self.environment.boogie_labels.push((name.into(), (term, attribute.keyword.is(":lblpos"))));
            }
        }
        Ok(term)
    }

    fn name_term(&mut self, name: Sexp, term: TermId) -> Checked<()> {
        let pool = &self.environment.pool;
        if !self.variables.is_empty() && pool.has_variables(term) {
            let mut subterms = Default::default();
            pool.new_subterms([term], &mut subterms);
            if self.variables.iter().any(|&variable| subterms.contains(variable)) {
                return Err(name.fault(Cause::OpenNamedTerm(name.excerpt())));
            }
        }
        let sort = pool.sort_of(term);
        let name = self.environment.new_function_name(name, &[], sort)?;
        self.environment.labels.push((name.clone(), term));
        self.environment
            .symbols
            .insert(name, Symbol::Definition { parameters: Terms::new(), body: term, sort_parameters: Sorts::new() });
        Ok(())
    }
}
