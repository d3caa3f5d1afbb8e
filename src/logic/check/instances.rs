//! Monomorphic instances of datatypes, made when a term first needs them.

use super::datatypes::Case;
use super::symbols::Member;
use super::{Environment, Sorts};
use crate::fault::Checked;
use crate::logic::{Constructor, Function, FunctionId, FunctionKind, Sort, SortId};
use rustc_hash::FxHashSet;
use smallvec::{SmallVec, smallvec};
use std::rc::Rc;

impl Environment {
    /// Gives constructors to every datatype that `sort` can reach.
    pub(super) fn instantiate(&mut self, sort: SortId) -> Checked<()> {
        let mut pending: Sorts = smallvec![sort];
        while let Some(sort) = pending.pop() {
            if !self.instantiated.insert(sort) {
                continue;
            }
            let arguments = self.sort_arguments(sort);
            pending.extend_from_slice(&arguments);
            if let Some(cases) = self.declaration_of(sort).and_then(|declaration| self.cases(declaration)) {
                let constructors: Vec<_> =
                    cases.iter().map(|case| self.add_constructor(case, sort, &arguments)).collect::<Checked<_>>()?;
                pending.extend(
                    constructors.iter().flat_map(|case| &self.pool.function(case.function).parameters).copied(),
                );
                self.pool.set_constructors(sort, constructors);
            }
        }
        Ok(())
    }

    fn add_constructor(&mut self, case: &Case, sort: SortId, arguments: &[SortId]) -> Checked<Constructor> {
        let field_sorts: Vec<SortId> =
            case.fields.iter().map(|field| self.fill(field.template, arguments)).collect::<Checked<_>>()?;
        let mut bindings = vec![None; arguments.len()];
        self.bind_parameters(
            case.fields.iter().map(|field| field.template).zip(field_sorts.clone()).collect(),
            &mut bindings,
        );
        let constructor = self.pool.add_function(Function {
            name: case.name.clone(),
            kind: FunctionKind::Constructor,
            parameters: field_sorts.clone(),
            result: sort,
        });
        let selectors = case.fields.iter().zip(field_sorts).zip(0..).map(|((declared, result), field)| {
            let kind = FunctionKind::Selector { constructor, field };
            self.pool.add_function(Function { name: declared.selector.clone(), kind, parameters: vec![sort], result })
        });
        Ok(Constructor { function: constructor, selectors: selectors.collect(), needs_sort: bindings.contains(&None) })
    }

    /// The instance of a constructor in `sort`, if that is an instance of its datatype.
    pub(super) fn constructor_in(&self, member: Member, sort: SortId) -> Option<Constructor> {
        Some(self.constructors_in(member.datatype, sort)?[member.case].clone())
    }

    /// The instance of one selector, found without copying the others of a wide record.
    pub(super) fn selector_in(&self, member: Member, field: usize, sort: SortId) -> Option<FunctionId> {
        Some(self.constructors_in(member.datatype, sort)?[member.case].selectors[field])
    }

    fn constructors_in(&self, datatype: u32, sort: SortId) -> Option<Rc<[Constructor]>> {
        self.pool.constructors(sort).filter(|_| self.declaration_of(sort) == Some(datatype))
    }

    /// The instance that a constructor builds from arguments of these sorts. Where they leave a
    /// parameter open, as for `nil`, Z3's rule holds: just one instance so far must agree with them.
    pub(super) fn infer_instance(&mut self, member: Member, argument_sorts: &[SortId]) -> Checked<Option<SortId>> {
        let mut bindings = vec![None; self.declaration(member.datatype).arity];
        if !bindings.is_empty()
            && let Some(cases) = self.cases(member.datatype)
        {
            let templates = cases[member.case].fields.iter().map(|field| field.template);
            self.bind_parameters(templates.zip(argument_sorts.iter().copied()).collect(), &mut bindings);
        }
        if let Some(arguments) = bindings.iter().copied().collect() {
            let instance = self.declared_sort(member.datatype, arguments);
            self.instantiate(instance)?;
            return Ok(Some(instance));
        }
        let mut agreeing = self.instantiated.iter().copied().filter(|&sort| match self.pool.sort(sort) {
            Sort::Declared { declaration, arguments, .. } if *declaration == member.datatype => {
                arguments.iter().zip(&bindings).all(|(&argument, bound)| bound.is_none_or(|bound| bound == argument))
            }
            _ => false,
        });
        Ok(agreeing.next().filter(|_| agreeing.next().is_none()))
    }

    /// Matches templates with sorts. Clashes are left for the check of the arguments to report.
    pub(super) fn bind_parameters(&self, mut pairs: SmallVec<[(SortId, SortId); 4]>, bindings: &mut [Option<SortId>]) {
        let mut seen = FxHashSet::default();
        pairs.reverse();
        while let Some((template, sort)) = pairs.pop() {
            if let Some(position) = self.parameter_position(template) {
                // An Int can be coerced to a Real, so the Real decides.
                if bindings[position].is_none_or(|bound| (bound, sort) == (SortId::INT, SortId::REAL)) {
                    bindings[position] = Some(sort);
                }
            } else if self.declaration_of(template) == self.declaration_of(sort) && seen.insert(template) {
                pairs.extend(self.sort_arguments(template).into_iter().zip(self.sort_arguments(sort)));
            }
        }
    }
}
