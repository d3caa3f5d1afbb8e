//! Sort expressions, and the commands that name sorts.
//!
//! A sort parameter is a declared sort of its own. A *template*, such as `(Array Int T)`, is thus
//! an ordinary sort in the pool, though no term has it.

use super::datatypes::Case;
use super::table::Table;
use super::{Environment, Sorts, floating_point, foreign};
use crate::fault::{Cause, Checked};
use crate::logic::{OpaqueSort, Sort, SortId};
use crate::syntax::{List, Sexp};
use crate::util::deep;
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// What a sort's name stands for.
#[derive(Clone, Copy)]
pub enum SortSymbol {
    Declared(u32),
    Defined {
        arity: usize,
        template: SortId,
    },
    /// From `declare-sort-parameter`.
    Parameter(SortId),
}

pub struct SortDeclaration {
    pub name: Rc<str>,
    pub arity: usize,
    pub kind: DeclarationKind,
}

pub enum DeclarationKind {
    Uninterpreted,
    /// The parameter at this position of a definition or a datatype.
    Parameter(usize),
    Datatype(Rc<[Case]>),
}

/// The names that a template may use beside the declared ones.
pub type LocalSorts<'s> = Table<&'s str, SortId>;

impl Environment {
    pub fn declare_sort(&mut self, name: Sexp, arity: Option<Sexp>) -> Checked<()> {
        let arity = arity.map_or(Ok(0), Sexp::expect_count)?;
        self.declare_sort_symbol(name, arity as usize).map(drop)
    }

    pub fn define_sort(&mut self, name: Sexp, parameters: Sexp, body: Sexp) -> Checked<()> {
        let name = self.new_sort_name(name)?;
        let parameters = self.sort_parameters(parameters)?;
        let template = self.template(body, &parameters)?;
        self.sort_symbols.insert(name, SortSymbol::Defined { arity: parameters.len(), template });
        Ok(())
    }

    pub(super) fn declare_sort_symbol(&mut self, name: Sexp, arity: usize) -> Checked<u32> {
        let name = self.new_sort_name(name)?;
        let declaration = self.add_declaration(name.clone(), arity, DeclarationKind::Uninterpreted);
        self.sort_symbols.insert(name, SortSymbol::Declared(declaration));
        Ok(declaration)
    }

    /// Scripts whose logic lacks arrays or lists may use those names for sorts of their own.
    pub(super) fn new_sort_name(&self, name: Sexp) -> Checked<Rc<str>> {
        let text = name.expect_symbol()?;
        match self.sort_symbols.get(text) {
            None | Some(SortSymbol::Declared(Self::BUILT_IN_LIST)) if !matches!(text, "Bool" | "Int" | "Real") => {
                Ok(text.into())
            }
            _ => Err(name.fault(Cause::Redeclared { kind: "sort", name: name.excerpt() })),
        }
    }

    pub(super) fn add_declaration(&mut self, name: Rc<str>, arity: usize, kind: DeclarationKind) -> u32 {
        self.sort_declarations.push(SortDeclaration { name, arity, kind });
        (self.sort_declarations.len() - 1) as u32
    }

    pub(super) fn declaration(&self, declaration: u32) -> &SortDeclaration {
        &self.sort_declarations[declaration as usize]
    }

    pub(super) fn declared_sort(&mut self, declaration: u32, arguments: Vec<SortId>) -> SortId {
        let name = self.declaration(declaration).name.clone();
        self.pool.add_sort(Sort::Declared { name, declaration, arguments })
    }

    pub(super) fn sort_parameter(&mut self, name: &str, position: usize) -> SortId {
        let declaration = self.add_declaration(name.into(), 0, DeclarationKind::Parameter(position));
        self.declared_sort(declaration, Vec::new())
    }

    pub(super) fn sort_parameters<'s>(&mut self, names: Sexp<'s>) -> Checked<LocalSorts<'s>> {
        let mut parameters = LocalSorts::default();
        for (position, name) in names.expect_list("a list of sort parameters")?.iter().enumerate() {
            let text = name.expect_symbol()?;
            if parameters.insert(text, self.sort_parameter(text, position)).is_some() {
                return Err(name.fault(Cause::BoundTwice(name.excerpt())));
            }
        }
        Ok(parameters)
    }

    /// A sort that terms may have.
    pub(super) fn sort(&mut self, sort: Sexp) -> Checked<SortId> {
        let sort = self.template(sort, &LocalSorts::default())?;
        self.instantiate(sort)?;
        Ok(sort)
    }

    pub(super) fn template(&mut self, sort: Sexp, locals: &LocalSorts) -> Checked<SortId> {
        if let Some(name) = sort.symbol() {
            return locals.get(name).map_or_else(|| self.apply_sort_symbol(sort, &[]), |&local| Ok(local));
        }
        let (head, rest) = sort.items().split_first().ok_or_else(|| sort.instead_of("a sort"))?;
        if head.is("_") {
            return self.indexed_sort(sort, rest);
        }
        let arguments: Checked<Sorts> = rest.iter().map(|argument| deep(|| self.template(argument, locals))).collect();
        self.apply_sort_symbol(head, &arguments?)
    }

    fn indexed_sort(&mut self, sort: Sexp, items: List) -> Checked<SortId> {
        let (name, indices) = items.split_first().ok_or_else(|| sort.instead_of("a sort"))?;
        match (name.expect_symbol()?, indices.exactly()) {
            ("BitVec", Some([width])) => self.bit_vector_sort(width.expect_count()?.into(), width),
            ("BitVec", None) => Err(sort.instead_of("(_ BitVec WIDTH)")),
            ("FloatingPoint", _) => {
                let bits =
                    indices.exactly().ok_or_else(|| sort.instead_of("(_ FloatingPoint EXPONENT SIGNIFICAND)"))?;
                Ok(self.opaque_sort(floating_point::format_of(bits)?))
            }
            (other, _) => Err(foreign::unknown("indexed sort", other, name)),
        }
    }

    fn apply_sort_symbol(&mut self, head: Sexp, arguments: &[SortId]) -> Checked<SortId> {
        let name = head.expect_symbol()?;
        let takes = |expected| match arguments.len() {
            found if found == expected => Ok(()),
            found => Err(head.fault(Cause::Arity { name: head.excerpt(), expected, or_more: false, found })),
        };
        match (self.sort_symbols.get(name).copied(), name) {
            (Some(SortSymbol::Declared(declaration)), _) => {
                takes(self.declaration(declaration).arity).map(|()| self.declared_sort(declaration, arguments.to_vec()))
            }
            (Some(SortSymbol::Defined { arity: 0, template }), _) => takes(0).map(|()| template),
            (Some(SortSymbol::Defined { arity, template }), _) => {
                takes(arity).and_then(|()| self.fill(template, arguments))
            }
            (Some(SortSymbol::Parameter(sort)), _) => takes(0).and_then(|()| self.use_sort_parameter(sort, head)),
            (None, "Bool") => takes(0).map(|()| SortId::BOOL),
            (None, "Int") => takes(0).map(|()| SortId::INT),
            (None, "Real") => takes(0).map(|()| SortId::REAL),
            (None, "Array") => {
                takes(2).map(|()| self.pool.add_sort(Sort::Array { index: arguments[0], element: arguments[1] }))
            }
            (None, "String") => takes(0).map(|()| self.opaque_sort(OpaqueSort::String)),
            (None, "RegLan") => takes(0).map(|()| self.opaque_sort(OpaqueSort::RegLan)),
            (None, "Seq") => takes(1).map(|()| self.opaque_sort(OpaqueSort::Seq(arguments[0]))),
            (None, "RoundingMode") => takes(0).map(|()| self.opaque_sort(OpaqueSort::RoundingMode)),
            // This is Z3's name for `RegLan`.
            (None, "RegEx") => match takes(1).map(|()| self.pool.sort(arguments[0]))? {
                Sort::Opaque(OpaqueSort::String) => Ok(self.opaque_sort(OpaqueSort::RegLan)),
                _ => Err(head.fault(Cause::Requirement { name: head.excerpt(), requirement: "the argument String" })),
            },
            (None, _) => {
                let format =
                    floating_point::standard_format(name).ok_or_else(|| foreign::unknown("sort", name, head))?;
                takes(0).map(|()| self.opaque_sort(format))
            }
        }
    }

    /// The position of `sort`, if it is a parameter.
    pub(super) fn parameter_position(&self, sort: SortId) -> Option<usize> {
        match self.declaration(self.declaration_of(sort)?).kind {
            DeclarationKind::Parameter(position) => Some(position),
            _ => None,
        }
    }

    pub(super) fn declaration_of(&self, sort: SortId) -> Option<u32> {
        match *self.pool.sort(sort) {
            Sort::Declared { declaration, .. } => Some(declaration),
            _ => None,
        }
    }

    pub(super) fn sort_arguments(&self, sort: SortId) -> Sorts {
        match self.pool.sort(sort) {
            &Sort::Array { index, element } => Sorts::from_slice(&[index, element]),
            &Sort::Opaque(OpaqueSort::Seq(element)) => Sorts::from_slice(&[element]),
            Sort::Declared { arguments, .. } => Sorts::from_slice(arguments),
            _ => Sorts::new(),
        }
    }

    /// Puts `arguments` in place of the parameters of `template`.
    pub(super) fn fill(&mut self, template: SortId, arguments: &[SortId]) -> Checked<SortId> {
        if arguments.is_empty() { Ok(template) } else { self.fill_with(template, arguments, &mut FxHashMap::default()) }
    }

    fn fill_with(
        &mut self,
        template: SortId,
        arguments: &[SortId],
        done: &mut FxHashMap<SortId, SortId>,
    ) -> Checked<SortId> {
        if let Some(position) = self.parameter_position(template) {
            return Ok(arguments[position]);
        }
        if let Some(&filled) = done.get(&template) {
            return Ok(filled);
        }
        let mut parts = self.sort_arguments(template);
        for part in &mut parts {
            *part = deep(|| self.fill_with(*part, arguments, done))?;
        }
        self.budget.tick()?;
        let filled = match *self.pool.sort(template) {
            Sort::Array { .. } => self.pool.add_sort(Sort::Array { index: parts[0], element: parts[1] }),
            Sort::Opaque(OpaqueSort::Seq(_)) => self.opaque_sort(OpaqueSort::Seq(parts[0])),
            Sort::Declared { declaration, .. } => self.declared_sort(declaration, parts.to_vec()),
            _ => template,
        };
        done.insert(template, filled);
        Ok(filled)
    }
}
