//! Values and definitions in SMT-LIB syntax.

use super::{Concrete, Model, Shape, Unevaluable};
use crate::logic::{
    EMPTY_SEQUENCE, FunctionId, OpaqueSort, Pool, Sort, SortId, quote_symbol, show_integer, show_ratio,
};
use crate::util::deep;
use std::fmt::Write;

/// A shared value is printed at each occurrence, so a small model can have an endless text.
const MAX_BYTES: usize = 1 << 28;
/// So can a sort, through `define-sort`.
const MAX_SORT_BYTES: usize = 1 << 24;

pub struct Printer<'a> {
    pool: &'a Pool,
    /// No name of the user's starts with these.
    element_prefix: String,
    parameter_prefix: String,
    text: String,
    has_left_out_a_sort: bool,
}

impl<'a> Printer<'a> {
    /// `names` is the pool with all the user's symbols.
    pub fn new(pool: &'a Pool, names: &Pool) -> Self {
        let [element_prefix, parameter_prefix] = ["@", "x!"].map(|stem| names.unused_prefix(stem));
        Self { pool, element_prefix, parameter_prefix, text: String::new(), has_left_out_a_sort: false }
    }

    pub fn value(&mut self, model: &Model, value: Concrete) -> Result<String, Unevaluable> {
        self.write(model, value);
        self.finish()
    }

    pub fn definition(&mut self, model: &mut Model, function: FunctionId) -> Result<String, Unevaluable> {
        let (pool, prefix) = (self.pool, self.parameter_prefix.clone());
        let declaration = pool.function(function);
        let least = model.values.least(pool, declaration.result);
        let declare = |(k, &sort)| format!("({prefix}{k} {})", self.sort(sort));
        let parameters: Vec<String> = declaration.parameters.iter().enumerate().map(declare).collect();
        let (name, sort) = (quote_symbol(&declaration.name), self.sort(declaration.result));
        self.put(format_args!("(define-fun {name} ({}) {sort} ", parameters.join(" ")));
        let (mut otherwise, mut open) = (least, 1);
        for (arguments, &result) in model.tables.get(&function).into_iter().flatten() {
            if arguments.is_empty() {
                otherwise = result;
            } else if result != least {
                self.text += if arguments.len() > 1 { "(ite (and" } else { "(ite" };
                for (k, &argument) in arguments.iter().enumerate() {
                    self.put(format_args!(" (= {prefix}{k} "));
                    self.write(model, argument);
                    self.text += ")";
                }
                self.text += if arguments.len() > 1 { ") " } else { " " };
                self.write(model, result);
                self.text += " ";
                open += 1;
            }
        }
        self.write(model, otherwise);
        self.text += &")".repeat(open);
        self.finish()
    }

    fn finish(&mut self) -> Result<String, Unevaluable> {
        if self.is_too_large() { Err(Unevaluable::TooLarge) } else { Ok(std::mem::take(&mut self.text)) }
    }

    fn is_too_large(&self) -> bool {
        self.has_left_out_a_sort || self.text.len() > MAX_BYTES
    }

    fn sort(&mut self, sort: SortId) -> String {
        let text = if self.is_too_large() { None } else { self.pool.show_sort_within(sort, MAX_SORT_BYTES) };
        self.has_left_out_a_sort |= text.is_none();
        text.unwrap_or_default()
    }

    fn put(&mut self, text: std::fmt::Arguments) {
        self.text.write_fmt(text).expect("a string takes any text");
    }

    fn write(&mut self, model: &Model, value: Concrete) {
        let pool = self.pool;
        deep(|| match model.values.shape(value) {
            _ if self.is_too_large() => {}
            Shape::Truth(holds) => self.put(format_args!("{holds}")),
            Shape::Integer(integer) => self.text += &show_integer(integer),
            Shape::Real(real) => self.text += &show_ratio(&real.numerator(), &real.denominator()),
            Shape::Word(word) => self.put(format_args!("{word}")),
            &Shape::Element(sort, number) => match pool.sort(sort) {
                &Sort::Opaque(opaque) => self.write_least_opaque(opaque, sort),
                Sort::Declared { name, .. } => {
                    let name = format!("{}{name}_{number}", self.element_prefix);
                    let sort = self.sort(sort);
                    self.put(format_args!("(as {} {sort})", quote_symbol(&name)));
                }
                other => unreachable!("{other:?} has values of its own"),
            },
            Shape::Built(constructor, fields) if fields.is_empty() => self.text += &pool.function_name(*constructor),
            Shape::Built(constructor, fields) => {
                self.put(format_args!("({}", pool.function_name(*constructor)));
                self.write_rest(model, fields);
            }
            Shape::Array { sort, default, entries } => {
                let sort = self.sort(*sort);
                self.put(format_args!("{}((as const {sort})", "(store ".repeat(entries.len())));
                self.write_rest(model, &[*default]);
                entries.iter().for_each(|&(index, element)| self.write_rest(model, &[index, element]));
            }
        });
    }

    /// No assertion of a model has such a sort, so any one value will do.
    fn write_least_opaque(&mut self, opaque: OpaqueSort, sort: SortId) {
        match opaque {
            OpaqueSort::String => self.text += "\"\"",
            OpaqueSort::RegLan => self.text += "re.none",
            OpaqueSort::RoundingMode => self.text += "RNE",
            OpaqueSort::Float { exponent, significand } => self.put(format_args!("(_ +zero {exponent} {significand})")),
            OpaqueSort::Seq(_) => {
                let sort = self.sort(sort);
                self.put(format_args!("(as {EMPTY_SEQUENCE} {sort})"));
            }
        }
    }

    /// The last arguments of an application, and its closing parenthesis.
    fn write_rest(&mut self, model: &Model, arguments: &[Concrete]) {
        for &argument in arguments {
            self.text += " ";
            self.write(model, argument);
        }
        self.text += ")";
    }
}
