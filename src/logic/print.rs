//! Terms and sorts in SMT-LIB syntax. A shared subterm is printed at each occurrence.

use super::{FunctionId, FunctionKind, Op, OpaqueSort, Pool, Sort, SortId, TermId};
use crate::syntax::{abridge, is_simple_symbol};
use crate::util::deep;
use num_bigint::BigInt;
use num_traits::{One, Signed};
use std::borrow::Cow;

/// The one opaque operator whose name and arguments do not tell its sort.
pub const EMPTY_SEQUENCE: &str = "seq.empty";

/// SMT-LIB reserves the names of its commands too.
#[rustfmt::skip]
fn is_reserved(name: &str) -> bool {
    matches!(name,
        "!" | "_" | "as" | "BINARY" | "DECIMAL" | "exists" | "forall" | "HEXADECIMAL" | "lambda" | "let" | "match"
        | "NUMERAL" | "par" | "STRING"
        | "assert" | "check-sat" | "check-sat-assuming" | "declare-const" | "declare-datatype" | "declare-datatypes"
        | "declare-fun" | "declare-sort" | "declare-sort-parameter" | "define-const" | "define-fun" | "define-fun-rec"
        | "define-funs-rec" | "define-sort" | "echo" | "exit" | "get-assertions" | "get-assignment" | "get-info"
        | "get-model" | "get-option" | "get-proof" | "get-unsat-assumptions" | "get-unsat-core" | "get-value" | "pop"
        | "push" | "reset" | "reset-assertions" | "set-info" | "set-logic" | "set-option")
}

/// `name`, between bars if it needs them.
pub fn quote_symbol(name: &str) -> Cow<'_, str> {
    if is_simple_symbol(name) && !is_reserved(name) { name.into() } else { format!("|{name}|").into() }
}

/// SMT-LIB has no negative numerals.
pub fn show_integer(value: &BigInt) -> String {
    if value.is_negative() { format!("(- {})", value.magnitude()) } else { value.to_string() }
}

/// A Real, as a decimal or a quotient of two.
pub fn show_ratio(numerator: &BigInt, denominator: &BigInt) -> String {
    let whole = format!("{}.0", numerator.magnitude());
    let magnitude = if denominator.is_one() { whole } else { format!("(/ {whole} {denominator}.0)") };
    if numerator.is_negative() { format!("(- {magnitude})") } else { magnitude }
}

impl Pool {
    pub fn show(&self, term: TermId) -> String {
        let mut text = String::new();
        self.write_term(term, &mut text);
        text
    }

    pub fn show_sort(&self, sort: SortId) -> String {
        let mut text = String::new();
        self.write_sort(sort, usize::MAX, &mut text);
        text
    }

    /// The text of a sort, unless it is longer than `max_bytes`.
    pub fn show_sort_within(&self, sort: SortId, max_bytes: usize) -> Option<String> {
        let mut text = String::new();
        self.write_sort(sort, max_bytes, &mut text);
        (text.len() <= max_bytes).then_some(text)
    }

    /// The start of a sort, for a message: `define-sort` can make its text exponentially long.
    pub fn sort_excerpt(&self, sort: SortId) -> String {
        let mut text = String::new();
        self.write_sort(sort, 1024, &mut text);
        abridge(&text)
    }

    /// The top of a term, for a message: sharing can make its text exponentially long.
    pub fn excerpt(&self, term: TermId) -> String {
        let mut text = String::new();
        self.write_excerpt(term, 5, &mut text);
        abridge(&text)
    }

    fn write_excerpt(&self, term: TermId, depth: usize, text: &mut String) {
        let arguments = self.arguments(term);
        match (self.binder(term), self.op(term)) {
            _ if text.len() > 1024 || (depth == 0 && !arguments.is_empty()) => text.push_str("..."),
            (Some((_, body)), _) => {
                let head = format!("{} ...", self.head(term));
                write_application(&head, &[body], text, |body, text| self.write_excerpt(body, depth - 1, text));
            }
            (_, Op::Offset(offset)) => {
                text.push_str("(+ ");
                self.write_excerpt(arguments[0], depth - 1, text);
                text.push_str(&format!(" {})", show_integer(self.value(offset))));
            }
            _ => write_application(&self.head(term), arguments, text, |part, text| {
                self.write_excerpt(part, depth - 1, text)
            }),
        }
    }

    fn write_sort(&self, sort: SortId, max_bytes: usize, text: &mut String) {
        let (name, arguments): (Cow<str>, &[SortId]) = match self.sort(sort) {
            _ if text.len() > max_bytes => return,
            Sort::Bool => ("Bool".into(), &[]),
            Sort::Int => ("Int".into(), &[]),
            Sort::Real => ("Real".into(), &[]),
            Sort::BitVec(width) => (format!("(_ BitVec {width})").into(), &[]),
            &Sort::Array { index, element } => ("Array".into(), &[index, element]),
            Sort::Opaque(OpaqueSort::String) => ("String".into(), &[]),
            Sort::Opaque(OpaqueSort::RegLan) => ("RegLan".into(), &[]),
            &Sort::Opaque(OpaqueSort::Seq(element)) => ("Seq".into(), &[element]),
            Sort::Opaque(OpaqueSort::RoundingMode) => ("RoundingMode".into(), &[]),
            Sort::Opaque(OpaqueSort::Float { exponent, significand }) => {
                (format!("(_ FloatingPoint {exponent} {significand})").into(), &[])
            }
            Sort::Declared { name, arguments, .. } => (quote_symbol(name), arguments),
        };
        write_application(&name, arguments, text, |argument, text| self.write_sort(argument, max_bytes, text));
    }

    fn write_term(&self, term: TermId, text: &mut String) {
        let arguments = self.arguments(term);
        match self.op(term) {
            Op::Forall | Op::Exists => self.write_quantified(&self.head(term), term, text),
            Op::Offset(numeral) => {
                let offset = self.value(numeral);
                text.push_str(if offset.is_negative() { "(- " } else { "(+ " });
                deep(|| self.write_term(arguments[0], text));
                text.push_str(&format!(" {})", offset.magnitude()));
            }
            _ => write_application(&self.head(term), arguments, text, |argument, text| self.write_term(argument, text)),
        }
    }

    /// The operator of `term`, or all of it if it has no arguments.
    pub fn head(&self, term: TermId) -> Cow<'_, str> {
        match self.op(term) {
            Op::True => "true".into(),
            Op::False => "false".into(),
            Op::Not => "not".into(),
            Op::And => "and".into(),
            Op::Or => "or".into(),
            Op::Eq => "=".into(),
            Op::Distinct => "distinct".into(),
            Op::Ite => "ite".into(),
            Op::Forall => "forall".into(),
            Op::Exists => "exists".into(),
            Op::Apply(function) => self.function_name(function),
            Op::Is(constructor) => format!("(_ is {})", quote_symbol(&self.function(constructor).name)).into(),
            Op::Select => "select".into(),
            Op::Store => "store".into(),
            Op::ConstArray => format!("(as const {})", self.show_sort(self.sort_of(term))).into(),
            Op::Numeral(numeral) => show_integer(self.value(numeral)).into(),
            Op::Add | Op::Offset(_) => "+".into(),
            Op::Negate => "-".into(),
            Op::Multiply => "*".into(),
            Op::Ratio(numerator, denominator) => show_ratio(self.value(numerator), self.value(denominator)).into(),
            Op::Less => "<".into(),
            Op::LessEqual => "<=".into(),
            Op::Arithmetic(operator) => operator.name().into(),
            Op::Word(_) => self.as_word(term).expect("a literal").to_string().into(),
            Op::Bits(operator) => operator.name(),
            Op::Hinted | Op::Hint(_) => "!".into(),
        }
    }

    fn write_quantified(&self, quantifier: &str, term: TermId, text: &mut String) {
        let (variables, body) = self.binder(term).expect("a quantifier has a body");
        let declare = |&variable| format!("({} {})", self.show(variable), self.show_sort(self.sort_of(variable)));
        let head = format!("{quantifier} ({})", variables.iter().map(declare).collect::<Vec<_>>().join(" "));
        write_application(&head, &[body], text, |body, text| self.write_term(body, text));
    }

    pub fn function_name(&self, id: FunctionId) -> Cow<'_, str> {
        let function = self.function(id);
        match function.kind {
            FunctionKind::Opaque if &*function.name == EMPTY_SEQUENCE => {
                format!("(as {EMPTY_SEQUENCE} {})", self.show_sort(function.result)).into()
            }
            FunctionKind::Opaque => Cow::Borrowed(&function.name),
            FunctionKind::Constructor if self.case_of(id).needs_sort => {
                format!("(as {} {})", quote_symbol(&function.name), self.show_sort(function.result)).into()
            }
            _ => quote_symbol(&function.name),
        }
    }
}

fn write_application<T: Copy>(head: &str, arguments: &[T], text: &mut String, write: impl Fn(T, &mut String)) {
    if arguments.is_empty() {
        return text.push_str(head);
    }
    text.push('(');
    text.push_str(head);
    for &argument in arguments {
        text.push(' ');
        deep(|| write(argument, text));
    }
    text.push(')');
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn symbols_are_quoted_only_where_needed() {
        let quoted = ["a.b", "@k1", "", "1a", "a b", "let", "é"].map(quote_symbol);
        assert_eq!(quoted, ["a.b", "@k1", "||", "|1a|", "|a b|", "|let|", "|é|"]);
    }

    #[test]
    fn an_offset_prints_as_a_sum_or_a_difference() {
        let mut pool = Pool::default();
        let x = pool.variable("x".into(), SortId::INT);
        for (offset, expected) in [(2, "(+ x 2)"), (-3, "(- x 3)")] {
            let offset = pool.add_numeral(offset.into());
            let term = pool.term(Op::Offset(offset), &[x], SortId::INT);
            assert_eq!(pool.show(term), expected);
        }
    }
}
