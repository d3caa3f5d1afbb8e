//! Writes terms for another solver, in plain SMT-LIB 2.6.
//!
//! Every symbol is renamed to a letter and its id, so no name of the user's reaches the pipe.
//! Overloading and parametric sorts go with the names. Shared subterms stay shared, by `let`.

use super::dialect::Dialect;
use super::portable;
use crate::logic::{
    EMPTY_SEQUENCE, FunctionId, FunctionKind, Hint, Op, OpaqueSort, Pool, Sort, SortId, TermId, show_integer,
};
use crate::util::{IndexSet, deep};
use rustc_hash::{FxHashMap, FxHashSet};

/// What the solver has been told of.
pub struct Declared {
    dialect: Dialect,
    /// The array sorts that have a function in the place of `(as const ...)`.
    pub filled: IndexSet<SortId>,
    pub sorts: IndexSet<SortId>,
    pub functions: IndexSet<FunctionId>,
}

/// Whether `term` is a constant array that the solver would refuse.
fn needs_filling(pool: &Pool, dialect: Dialect, term: TermId) -> bool {
    dialect == Dialect::Cvc5 && pool.op(term) == Op::ConstArray && !portable::is_value(pool, term)
}

impl Declared {
    pub fn new(dialect: Dialect) -> Self {
        let (filled, sorts, functions) = Default::default();
        Self { dialect, filled, sorts, functions }
    }

    /// Appends the declarations that `terms` still need.
    pub fn declare_terms(&mut self, pool: &Pool, terms: &[TermId], text: &mut String) {
        for term in pool.subterms(terms.iter().copied()) {
            self.declare_sort(pool, pool.sort_of(term), text);
            if let Op::Apply(function) = pool.op(term) {
                self.declare_function(pool, function, text);
            } else if needs_filling(pool, self.dialect, term) && self.filled.insert(pool.sort_of(term)) {
                declare_filling(pool, pool.sort_of(term), text);
            }
        }
    }

    /// The positions of the terms whose values can be asked for: a declaration would lose the model.
    pub fn evaluable(&self, pool: &Pool, terms: &[TermId]) -> Vec<usize> {
        let mut barred = FxHashSet::default();
        for term in pool.subterms(terms.iter().copied()) {
            let is_new = match (pool.op(term), pool.kind(term)) {
                (Op::Apply(id), Some(FunctionKind::Declared | FunctionKind::Fresh)) => !self.functions.contains(&id),
                _ if needs_filling(pool, self.dialect, term) => !self.filled.contains(&pool.sort_of(term)),
                (_, Some(FunctionKind::Constructor)) | (Op::ConstArray, _) => !self.sorts.contains(&pool.sort_of(term)),
                _ => pool.has_variables(term),
            };
            if is_new || pool.arguments(term).iter().any(|argument| barred.contains(argument)) {
                barred.insert(term);
            }
        }
        (0..terms.len()).filter(|&position| !barred.contains(&terms[position])).collect()
    }

    pub fn declare_function(&mut self, pool: &Pool, id: FunctionId, text: &mut String) {
        let function = pool.function(id);
        if matches!(function.kind, FunctionKind::Declared | FunctionKind::Fresh) && self.functions.insert(id) {
            function.parameters.iter().chain([&function.result]).for_each(|&sort| self.declare_sort(pool, sort, text));
            let parameters: Vec<String> = function.parameters.iter().map(|&sort| sort_name(pool, sort)).collect();
            let (name, result) = (function_name(id), sort_name(pool, function.result));
            *text += &format!("(declare-fun {name} ({}) {result})\n", parameters.join(" "));
        }
    }

    fn declare_sort(&mut self, pool: &Pool, sort: SortId, text: &mut String) {
        if self.sorts.contains(&sort) {
            return;
        }
        let mut group = Vec::from_iter(pool.sorts_within([sort]));
        group.retain(|&other| other == sort || (!self.sorts.contains(&other) && pool.sort_holds(other, sort)));
        self.sorts.extend(&group);
        for component in group.iter().flat_map(|&member| pool.component_sorts(member)) {
            deep(|| self.declare_sort(pool, component, text));
        }
        // An array or a sequence in a cycle gets its name after the datatypes, which spell it out.
        let (datatypes, mut others): (Vec<SortId>, Vec<SortId>) =
            group.iter().partition(|&&sort| pool.is_datatype(sort));
        others.sort_unstable();
        if !datatypes.is_empty() {
            declare_datatypes(pool, &datatypes, &others, text);
        }
        for sort in others {
            let name = sort_name(pool, sort);
            match *pool.sort(sort) {
                Sort::Declared { .. } => *text += &format!("(declare-sort {name} 0)\n"),
                Sort::Array { .. } | Sort::Opaque(OpaqueSort::Seq(_)) => {
                    *text += &format!("(define-sort {name} () {})\n", spelled_out(pool, sort, &[]));
                }
                _ => {}
            }
        }
    }
}

/// Declares the function that gives the array with one element at every index.
fn declare_filling(pool: &Pool, array: SortId, text: &mut String) {
    let (index, element) = pool.array_sorts(array).expect("an array");
    let [sort, index, element] = [array, index, element].map(|sort| sort_name(pool, sort));
    *text += &format!("(declare-fun k{sort} ({element}) {sort})\n");
    *text += &format!("(assert (forall ((e {element}) (i {index})) (= (select (k{sort} e) i) e)))\n");
}

fn declare_datatypes(pool: &Pool, group: &[SortId], unnamed: &[SortId], text: &mut String) {
    let heads: String = group.iter().map(|&sort| format!("({} 0)", sort_name(pool, sort))).collect();
    *text += &format!("(declare-datatypes ({heads}) (");
    for &sort in group {
        *text += "(";
        for case in pool.constructors(sort).expect("a datatype").iter() {
            *text += &format!("({}", function_name(case.function));
            for &selector in &case.selectors {
                let field = sort_text(pool, pool.function(selector).result, unnamed);
                *text += &format!(" ({} {field})", function_name(selector));
            }
            *text += ")";
        }
        *text += ")";
    }
    *text += "))\n";
}

fn sort_name(pool: &Pool, sort: SortId) -> String {
    match pool.sort(sort) {
        Sort::Array { .. } | Sort::Opaque(OpaqueSort::Seq(_)) | Sort::Declared { .. } => format!("s{}", sort.index()),
        _ => pool.show_sort(sort),
    }
}

fn sort_text(pool: &Pool, sort: SortId, unnamed: &[SortId]) -> String {
    if unnamed.contains(&sort) { deep(|| spelled_out(pool, sort, unnamed)) } else { sort_name(pool, sort) }
}

/// An array or a sequence sort, with its parts by name unless they are `unnamed`.
fn spelled_out(pool: &Pool, sort: SortId, unnamed: &[SortId]) -> String {
    let parts = Vec::from_iter(pool.component_sorts(sort).into_iter().map(|part| sort_text(pool, part, unnamed)));
    format!("({} {})", if pool.array_sorts(sort).is_some() { "Array" } else { "Seq" }, parts.join(" "))
}

pub fn function_name(function: FunctionId) -> String {
    format!("f{}", function.index())
}

/// Appends `root`. The `let`s are nested as deeply as the sharing is, not once for each shared term.
pub fn write_term(pool: &Pool, dialect: Dialect, root: TermId, text: &mut String) {
    let (mut order, mut seen, mut shared) = (Vec::new(), FxHashSet::default(), FxHashSet::default());
    collect(pool, root, &mut order, &mut seen, &mut shared);
    let mut depths: FxHashMap<TermId, usize> = FxHashMap::default();
    let mut layers: Vec<Vec<TermId>> = Vec::new();
    for term in order {
        let depth = pool.arguments(term).iter().filter_map(|argument| depths.get(argument)).max().map_or(0, |&d| d);
        if shared.contains(&term) {
            layers.resize(layers.len().max(depth + 1), Vec::new());
            layers[depth].push(term);
        }
        depths.insert(term, depth + usize::from(shared.contains(&term)));
    }
    for layer in &layers {
        *text += "(let (";
        for &term in layer {
            *text += &format!("(t{} ", term.index());
            write_node(pool, dialect, term, &shared, text);
            *text += ")";
        }
        *text += ") ";
    }
    write_node(pool, dialect, root, &shared, text);
    *text += &")".repeat(layers.len());
}

/// Lists the compound subterms, arguments first. The body of a quantifier has `let`s of its own.
fn collect(
    pool: &Pool,
    term: TermId,
    order: &mut Vec<TermId>,
    seen: &mut FxHashSet<TermId>,
    shared: &mut FxHashSet<TermId>,
) {
    if pool.arguments(term).is_empty() {
        return;
    }
    if !seen.insert(term) {
        shared.insert(term);
        return;
    }
    if pool.binder(term).is_none() {
        pool.arguments(term).iter().for_each(|&argument| deep(|| collect(pool, argument, order, seen, shared)));
    }
    order.push(term);
}

fn write_node(pool: &Pool, dialect: Dialect, term: TermId, shared: &FxHashSet<TermId>, text: &mut String) {
    let arguments = pool.arguments(term);
    let write_argument = |argument: TermId, text: &mut String| {
        if shared.contains(&argument) {
            *text += &format!("t{}", argument.index());
        } else {
            deep(|| write_node(pool, dialect, argument, shared, text));
        }
    };
    if let Some(definition) = portable::definition(pool, term) {
        *text += "(let (";
        for (opening, &argument) in ["(a ", "(b "].into_iter().zip(arguments) {
            *text += opening;
            write_argument(argument, text);
            *text += ")";
        }
        return *text += &format!(") {definition})");
    }
    let head = match pool.op(term) {
        op @ (Op::Forall | Op::Exists) => return write_quantified(pool, dialect, op, term, text),
        Op::True | Op::And if arguments.is_empty() => "true".into(),
        Op::True | Op::False | Op::Or if arguments.is_empty() => "false".into(),
        // Not every solver takes these with one argument.
        Op::And | Op::Or if arguments.len() == 1 => "and true".into(),
        Op::Add if arguments.len() == 1 => "+ 0".into(),
        Op::Multiply if arguments.len() == 1 => "* 1".into(),
        Op::Apply(function) if pool.function(function).kind != FunctionKind::Opaque => function_name(function),
        Op::Is(constructor) => format!("(_ is {})", function_name(constructor)),
        Op::ConstArray if needs_filling(pool, dialect, term) => format!("k{}", sort_name(pool, pool.sort_of(term))),
        // Not by the sort's name, which `get-value` cannot declare.
        Op::ConstArray => format!("(as const {})", spelled_out(pool, pool.sort_of(term), &[])),
        Op::Apply(function) if &*pool.function(function).name == EMPTY_SEQUENCE => {
            format!("(as {EMPTY_SEQUENCE} {})", spelled_out(pool, pool.sort_of(term), &[]))
        }
        Op::Offset(offset) => format!("+ {}", show_integer(pool.value(offset))),
        _ => pool.head(term).into_owned(),
    };
    if arguments.is_empty() {
        return *text += &head;
    }
    *text += "(";
    *text += &head;
    for &argument in arguments {
        *text += " ";
        write_argument(argument, text);
    }
    *text += ")";
}

fn write_quantified(pool: &Pool, dialect: Dialect, op: Op, term: TermId, text: &mut String) {
    let (variables, body) = pool.binder(term).expect("a quantifier has a body");
    *text += if op == Op::Forall { "(forall (" } else { "(exists (" };
    for &variable in variables {
        *text += "(";
        write_term(pool, dialect, variable, text);
        *text += &format!(" {})", sort_name(pool, pool.sort_of(variable)));
    }
    *text += ") ";
    let mut hints = String::new();
    pool.hints(term).iter().for_each(|&hint| deep(|| write_hint(pool, dialect, hint, &mut hints)));
    *text += if hints.is_empty() { "" } else { "(! " };
    deep(|| write_term(pool, dialect, body, text));
    *text += &hints;
    *text += if hints.is_empty() { ")" } else { "))" };
}

fn write_hint(pool: &Pool, dialect: Dialect, hint: TermId, text: &mut String) {
    let (opening, closing) = match pool.op(hint) {
        Op::Hint(Hint::Pattern) if !pool.arguments(hint).is_empty() => (" :pattern (", ")"),
        Op::Hint(Hint::NoPattern) => (" :no-pattern", ""),
        Op::Hint(Hint::Weight(weight)) => return *text += &format!(" :weight {weight}"),
        _ => return,
    };
    *text += opening;
    for &term in pool.arguments(hint) {
        *text += " ";
        write_term(pool, dialect, term, text);
    }
    *text += closing;
}
