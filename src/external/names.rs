//! Puts the user's names back into another solver's replies.

use crate::logic::{FunctionId, Pool, Sort, SortId, quote_symbol};
use crate::syntax::{Kind, Sexp};
use crate::util::deep;
use rustc_hash::FxHashSet;

pub struct Names<'a> {
    pool: &'a Pool,
    /// Those of the user's that a solver might invent too.
    taken: FxHashSet<&'a str>,
    element_prefix: String,
}

/// Whether solvers give such a name to a parameter, an element or a function of their own.
fn looks_invented(name: &str) -> bool {
    name.contains('!') || name.starts_with('@') || ["div0", "mod0", "rem0", "/0"].contains(&name.trim_end_matches('_'))
}

/// The id in a name that starts with `letter`, if it is below `count`.
fn id_in(name: &str, letter: char, count: usize) -> Option<usize> {
    name.strip_prefix(letter)?.parse().ok().filter(|&index| index < count)
}

impl<'a> Names<'a> {
    pub fn new(pool: &'a Pool) -> Self {
        let names = (0..pool.checkpoint().functions).map(|index| &*pool.function(FunctionId::new(index)).name);
        Self {
            pool,
            taken: names.filter(|name| looks_invented(name)).collect(),
            element_prefix: pool.unused_prefix("@"),
        }
    }

    pub fn function(&self, name: &str) -> Option<FunctionId> {
        id_in(name, 'f', self.pool.checkpoint().functions).map(FunctionId::new)
    }

    /// The sort and the number of an element of an uninterpreted sort. Yices leaves out the sort if it is `expected`.
    pub fn element(&self, value: Sexp, expected: Option<SortId>) -> Option<(SortId, usize)> {
        let sort_named = |name: &str| id_in(name, 's', self.pool.checkpoint().sorts).map(SortId::new);
        let (name, sort) = match value.after("as").and_then(|parts| parts.exactly::<2>()) {
            Some([name, sort]) => (name.symbol()?, sort_named(sort.text())),
            None => (value.symbol()?, expected),
        };
        let (sort, number) = match name.split_once("!val!") {
            Some((sort, number)) => (sort_named(sort)?, number),
            None => (sort?, name.strip_prefix('@')?.rsplit_once('_')?.1),
        };
        let is_uninterpreted = matches!(self.pool.sort(sort), Sort::Declared { .. }) && !self.pool.is_datatype(sort);
        Some((sort, number.parse().ok()?)).filter(|_| is_uninterpreted)
    }

    /// As whysat's own models name it, so that it reads back.
    pub fn element_name(&self, (sort, number): (SortId, usize)) -> String {
        let Sort::Declared { name, .. } = self.pool.sort(sort) else {
            unreachable!("only a declared sort has elements")
        };
        format!(
            "(as {} {})",
            quote_symbol(&format!("{}{name}_{number}", self.element_prefix)),
            self.pool.show_sort(sort)
        )
    }

    pub fn restored(&self, reply: Sexp) -> String {
        let mut text = String::new();
        self.write(reply, &mut text);
        text
    }

    fn write(&self, reply: Sexp, text: &mut String) {
        let pool = self.pool;
        if let Some(element) = self.element(reply, None) {
            *text += &self.element_name(element);
        } else if reply.kind() == Kind::List {
            let is_tester = reply.after("_").is_some();
            *text += "(";
            for (position, item) in reply.items().iter().enumerate() {
                *text += if position > 0 { " " } else { "" };
                match self.function(item.text()).filter(|_| is_tester) {
                    Some(constructor) => *text += &quote_symbol(&pool.function(constructor).name),
                    None => deep(|| self.write(item, text)),
                }
            }
            *text += ")";
        } else if let Some(function) = self.function(reply.text()) {
            *text += &pool.function_name(function);
        } else if let Some(sort) = id_in(reply.text(), 's', pool.checkpoint().sorts) {
            *text += &pool.show_sort(SortId::new(sort));
        } else {
            let mut name = reply.text().to_owned();
            while self.taken.contains(&*name) {
                name += "_";
            }
            *text += &name;
        }
    }
}
