//! Declarations of datatypes, in SMT-LIB 2.6's form and in Z3's older one.

use super::Environment;
use super::sorts::{DeclarationKind, LocalSorts, SortSymbol};
use super::symbols::{Member, Symbol};
use crate::fault::{Cause, Checked};
use crate::logic::SortId;
use crate::syntax::{List, Sexp};
use rustc_hash::FxHashSet;
use std::rc::Rc;

/// A constructor as it was declared.
pub struct Case {
    pub name: Rc<str>,
    pub fields: Vec<Field>,
}

pub struct Field {
    pub selector: Rc<str>,
    pub template: SortId,
}

/// One of a group of datatypes that may refer to each other.
#[derive(Clone, Copy)]
pub struct GroupMember<'s> {
    pub name: Sexp<'s>,
    pub declaration: u32,
}

impl Environment {
    /// The declaration of Z3's `(List T)`, whose names yield to the script's own.
    pub(super) const BUILT_IN_LIST: u32 = 0;

    pub(super) fn declare_built_in_list(&mut self) {
        let datatype = self.add_declaration("List".into(), 1, DeclarationKind::Uninterpreted);
        self.sort_symbols.insert("List".into(), SortSymbol::Declared(datatype));
        let element = self.sort_parameter("T", 0);
        let list = self.declared_sort(datatype, vec![element]);
        let fields = vec![
            Field { selector: "head".into(), template: element },
            Field { selector: "tail".into(), template: list },
        ];
        let cases = vec![Case { name: "nil".into(), fields: Vec::new() }, Case { name: "insert".into(), fields }];
        self.set_cases(datatype, cases);
    }

    pub fn declare_datatype(&mut self, name: Sexp, body: Sexp) -> Checked<()> {
        let arity = body.after("par").and_then(|rest| rest.get(0)).map_or(0, |parameters| parameters.items().len());
        let member = self.begin_datatype(name, arity)?;
        self.read_datatype(member, body)?;
        self.check_group(&[member])
    }

    pub fn declare_datatypes(&mut self, heads: Sexp, bodies: Sexp) -> Checked<()> {
        let head_list = heads.expect_list("a list of (NAME ARITY)")?;
        let body_list = bodies.expect_list("a list of datatypes")?;
        if head_list.get(0).is_none_or(|first| first.symbol().is_some()) {
            return self.declare_older_datatypes(heads, body_list);
        }
        if head_list.len() != body_list.len() {
            return Err(bodies.instead_of("one list of constructors for each datatype"));
        }
        let mut group = Vec::new();
        for head in head_list.iter() {
            let [name, arity] = head.expect_form("(NAME ARITY)")?;
            group.push(self.begin_datatype(name, arity.expect_count()? as usize)?);
        }
        for (&member, body) in group.iter().zip(body_list.iter()) {
            self.read_datatype(member, body)?;
        }
        self.check_group(&group)
    }

    /// `(declare-datatypes (T ...) ((NAME CONSTRUCTOR ...) ...))`: the group shares its parameters,
    /// and a bare NAME stands for that datatype applied to them.
    fn declare_older_datatypes<'s>(&mut self, parameters: Sexp<'s>, bodies: List<'s>) -> Checked<()> {
        let mut locals = self.sort_parameters(parameters)?;
        let parameters: Vec<SortId> = locals.iter().map(|(_, &parameter)| parameter).collect();
        let (mut group, mut constructor_lists) = (Vec::new(), Vec::new());
        for body in bodies.iter() {
            let (name, constructors) =
                body.items().split_first().ok_or_else(|| body.instead_of("(NAME CONSTRUCTOR ...)"))?;
            let member = self.begin_datatype(name, parameters.len())?;
            locals.insert(name.expect_symbol()?, self.declared_sort(member.declaration, parameters.clone()));
            group.push(member);
            constructor_lists.push(constructors);
        }
        for (&member, constructors) in group.iter().zip(constructor_lists) {
            self.read_cases(member, constructors, &locals)?;
        }
        self.check_group(&group)
    }

    fn begin_datatype<'s>(&mut self, name: Sexp<'s>, arity: usize) -> Checked<GroupMember<'s>> {
        Ok(GroupMember { name, declaration: self.declare_sort_symbol(name, arity)? })
    }

    fn read_datatype(&mut self, member: GroupMember, body: Sexp) -> Checked<()> {
        let (parameters, constructors) = if body.after("par").is_some() {
            let [_, parameters, constructors] = body.expect_form("(par (PARAMETER ...) (CONSTRUCTOR ...))")?;
            (self.sort_parameters(parameters)?, constructors)
        } else {
            (LocalSorts::default(), body)
        };
        let (expected, found) = (self.declaration(member.declaration).arity, parameters.len());
        if expected != found {
            return Err(body.fault(Cause::Arity { name: member.name.excerpt(), expected, or_more: false, found }));
        }
        self.read_cases(member, constructors.expect_list("a list of constructors")?, &parameters)
    }

    fn read_cases<'s>(&mut self, member: GroupMember, constructors: List<'s>, locals: &LocalSorts) -> Checked<()> {
        let (mut constructor_names, mut selector_names) = (FxHashSet::default(), FxHashSet::default());
        let mut cases = Vec::new();
        for constructor in constructors.iter() {
            let (name, selectors) = constructor.items().split_first().unwrap_or((constructor, constructor.items()));
            let mut fields = Vec::new();
            for selector in selectors.iter() {
                let [name, sort] = selector.expect_form("(SELECTOR SORT)")?;
                let selector = distinct_name(name, "selector", &mut selector_names)?;
                fields.push(Field { selector, template: self.template(sort, locals)? });
            }
            cases.push(Case { name: distinct_name(name, "constructor", &mut constructor_names)?, fields });
        }
        self.set_cases(member.declaration, cases);
        Ok(())
    }

    fn set_cases(&mut self, datatype: u32, cases: Vec<Case>) {
        for (case, Case { name, fields }) in cases.iter().enumerate() {
            let member = Member { datatype, case };
            self.symbols.insert(name.clone(), Symbol::Constructor(member));
            for (field, Field { selector, .. }) in fields.iter().enumerate() {
                self.symbols.insert(selector.clone(), Symbol::Selector(member, field));
            }
        }
        self.sort_declarations[datatype as usize].kind = DeclarationKind::Datatype(cases.into());
    }

    /// The constructors of a declaration, if it is a datatype's.
    pub(super) fn cases(&self, declaration: u32) -> Option<Rc<[Case]>> {
        match &self.declaration(declaration).kind {
            DeclarationKind::Datatype(cases) => Some(cases.clone()),
            _ => None,
        }
    }
}

fn distinct_name<'s>(name: Sexp<'s>, kind: &'static str, taken: &mut FxHashSet<&'s str>) -> Checked<Rc<str>> {
    let text = name.expect_symbol()?;
    if super::operators::is_core(text) || !taken.insert(text) {
        return Err(name.fault(Cause::Redeclared { kind, name: name.excerpt() }));
    }
    Ok(text.into())
}
