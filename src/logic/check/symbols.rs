//! Applications of the script's own symbols, which may be overloaded as in Z3.

use super::call::Call;
use super::{Environment, Sorts, Terms};
use crate::fault::{Cause, Checked, Fault};
use crate::logic::{FunctionId, Op, SortId, TermId, quote_symbol};
use crate::syntax::abridge;
use indexmap::map::Entry;
use smallvec::SmallVec;

/// One constructor of a datatype's declaration.
#[derive(Clone, Copy)]
pub struct Member {
    pub datatype: u32,
    pub case: usize,
}

/// What the name of a function stands for.
#[derive(Clone)]
pub enum Symbol {
    Function(FunctionId),
    /// A `define-fun` or a `:named` term.
    Definition {
        parameters: Terms,
        body: TermId,
        sort_parameters: Sorts,
    },
    Constructor(Member),
    /// With the number of its field.
    Selector(Member, usize),
}

impl Symbol {
    pub fn is_built_in(&self) -> bool {
        matches!(self, Self::Constructor(member) | Self::Selector(member, _) if member.datatype == Environment::BUILT_IN_LIST)
    }
}

/// How well a declaration suits a call. The best wins.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Fit {
    BuiltIn,
    Coerced,
    Exact,
}

impl Environment {
    /// Applies the declaration of the name that suits the arguments. `None` if it has no declaration.
    pub(super) fn apply_declared(&mut self, call: &mut Call) -> Option<Checked<TermId>> {
        let places: SmallVec<[usize; 2]> = self.symbols.places(call.name).collect();
        match places[..] {
            [] => None,
            [only] => Some(self.apply_symbol(only, call)),
            _ => Some(self.resolve_overload(&places, call).and_then(|place| self.apply_symbol(place, call))),
        }
    }

    fn resolve_overload(&mut self, places: &[usize], call: &mut Call) -> Checked<usize> {
        let given = call.arguments.clone();
        let mut fits = Vec::new();
        for &place in places {
            // A trial must leave no instance behind, since that could make a later `nil` ambiguous.
            let before = self.mark();
            let result = self.apply_symbol(place, call);
            if result.as_ref().is_err_and(|fault| matches!(*fault.cause, Cause::Expansion(_))) {
                return result.map(|_| place);
            }
            if result.is_ok_and(|term| call.ascribed.is_none_or(|sort| sort == self.pool.sort_of(term))) {
                let fit = if call.arguments == given { Fit::Exact } else { Fit::Coerced };
                fits.push((if self.symbols.at(place).is_built_in() { Fit::BuiltIn } else { fit }, place));
            }
            call.arguments.clone_from(&given);
            self.roll_back(&before);
        }
        fits.sort_unstable();
        let own: Vec<usize> = places.iter().copied().filter(|&place| !self.symbols.at(place).is_built_in()).collect();
        match (&fits[..], &own[..]) {
            ([.., (second, _), (best, _)], _) if second == best => Err(ambiguous(call)),
            // Where nothing fits, the script's only declaration gives the most exact message.
            ([.., (_, place)], _) | ([], [place]) => Ok(*place),
            _ if given.is_empty() && call.ascribed.is_none() => Err(ambiguous(call)),
            _ => {
                let sorts: Vec<String> =
                    self.sorts_of(&given).iter().map(|&sort| self.pool.sort_excerpt(sort)).collect();
                Err(call.head.fault(Cause::NoOverload { name: abridge(call.name), sorts: abridge(&sorts.join(" ")) }))
            }
        }
    }

    fn apply_symbol(&mut self, place: usize, call: &mut Call) -> Checked<TermId> {
        match self.symbols.at(place).clone() {
            Symbol::Function(function) => self.apply_function(function, call),
            Symbol::Definition { parameters, body, sort_parameters } if !sort_parameters.is_empty() => {
                self.apply_polymorphic(place, (&parameters, body), &sort_parameters, call)
            }
            Symbol::Definition { parameters, body, .. } => {
                self.expect_arguments(call, &self.sorts_of(&parameters))?;
                if call.arguments == parameters {
                    return Ok(body);
                }
                Ok(match self.expansions.entry((place, call.arguments.clone())) {
                    Entry::Occupied(known) => *known.get(),
                    Entry::Vacant(new) => {
                        *new.insert(self.pool.substitute(body, &parameters, &call.arguments, &self.budget)?)
                    }
                })
            }
            Symbol::Constructor(member) => self.apply_constructor(member, call),
            Symbol::Selector(member, field) => {
                call.takes(1)?;
                let selector = self.selector_in(member, field, self.pool.sort_of(call.arguments[0]));
                let selector = selector.ok_or_else(|| self.not_of_datatype(member, call))?;
                Ok(self.pool.apply(selector, &call.arguments))
            }
        }
    }

    fn apply_function(&mut self, function: FunctionId, call: &mut Call) -> Checked<TermId> {
        self.expect_arguments(call, &Sorts::from_slice(&self.pool.function(function).parameters))?;
        Ok(self.pool.apply(function, &call.arguments))
    }

    fn apply_constructor(&mut self, member: Member, call: &mut Call) -> Checked<TermId> {
        call.takes(self.cases(member.datatype).map_or(0, |cases| cases[member.case].fields.len()))?;
        let sort = match call.ascribed {
            Some(sort) => sort,
            None => {
                let mut arguments = call.arguments.clone();
                self.settle_numerals(&mut arguments);
                self.infer_instance(member, &self.sorts_of(&arguments))?.ok_or_else(|| ambiguous(call))?
            }
        };
        let constructor = self.constructor_in(member, sort).ok_or_else(|| {
            call.head.fault(Cause::NotConstructor { name: abridge(call.name), sort: self.pool.sort_excerpt(sort) })
        })?;
        self.apply_function(constructor.function, call)
    }

    /// The constructors called `name`, latest first.
    pub(super) fn constructors_named(&self, name: &str) -> impl Iterator<Item = Member> {
        self.symbols.places(name).filter_map(|place| match *self.symbols.at(place) {
            Symbol::Constructor(member) => Some(member),
            _ => None,
        })
    }

    /// Applies the tester of the constructor `name`. `None` if there is no such constructor.
    pub(super) fn apply_tester(&mut self, name: &str, call: &Call) -> Option<Checked<TermId>> {
        let latest = self.constructors_named(name).next()?;
        Some(call.takes(1).and_then(|()| {
            let sort = self.pool.sort_of(call.arguments[0]);
            let constructor = self.constructors_named(name).find_map(|member| self.constructor_in(member, sort));
            let constructor = constructor.ok_or_else(|| self.not_of_datatype(latest, call))?;
            Ok(self.pool.formula(Op::Is(constructor.function), &call.arguments))
        }))
    }

    fn not_of_datatype(&self, member: Member, call: &Call) -> Fault {
        self.argument_fault(call, 0, format!("datatype {}", abridge(&self.declaration(member.datatype).name)))
    }

    /// Whether `name` is already a function or a definition of exactly this rank.
    pub(super) fn is_declared(&self, name: &str, parameter_sorts: &[SortId], result: SortId) -> bool {
        self.symbols.places(name).map(|place| self.symbols.at(place)).any(|symbol| {
            let function = match *symbol {
                _ if symbol.is_built_in() => None,
                Symbol::Definition { ref parameters, body, .. } => {
                    return self.sorts_of(parameters)[..] == *parameter_sorts && self.pool.sort_of(body) == result;
                }
                Symbol::Function(function) => Some(function),
                Symbol::Constructor(member) => self.constructor_in(member, result).map(|case| case.function),
                Symbol::Selector(member, field) => {
                    parameter_sorts.first().and_then(|&sort| self.selector_in(member, field, sort))
                }
            };
            let function = function.map(|function| self.pool.function(function));
            function.is_some_and(|function| function.parameters == parameter_sorts && function.result == result)
        })
    }
}

fn ambiguous(call: &Call) -> Fault {
    call.head.fault(Cause::Ambiguous(abridge(&quote_symbol(call.name))))
}
