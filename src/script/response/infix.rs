//! Terms as a programmer writes them: `a[i + 1]`, `f(x, y)`.
//!
//! It works on the user's own text, so that definitions keep their names. An operand that has an
//! operator of its own always gets parentheses: nobody need know a table of precedences.

use crate::script::embedded;
use crate::syntax::{Kind, Sexp};
use crate::util::deep;

const OPERATORS: &[&str] = &["+", "-", "*", "/", "div", "mod", "=", "<", "<=", ">", ">=", "and", "or", "xor", "=>"];
/// These forms are not applications, and stay in SMT-LIB syntax.
const BINDERS: &[&str] = &["let", "forall", "exists", "match", "!", "_", "as"];

/// The term `spelling`, fit to stand beside `=` or after `not`.
pub fn side(spelling: &str) -> String {
    embedded::read(spelling, |term| Ok(operand(term))).unwrap_or_else(|_| spelling.into())
}

/// The formula `spelling`, with the signs of mathematics, and without parentheses around its comparisons.
pub fn formula(spelling: &str) -> String {
    embedded::read(spelling, |formula| Ok(statement(formula, false))).unwrap_or_else(|_| spelling.into())
}

fn statement(formula: Sexp, is_operand: bool) -> String {
    let (head, parts) = (formula.items().get(0).map_or("", Sexp::text), Vec::from_iter(formula.items().iter().skip(1)));
    let inner = |part, is_operand| deep(|| statement(part, is_operand));
    let compare = |sign: &str, sides: &[Sexp]| Vec::from_iter(sides.iter().map(|&side| operand(side))).join(sign);
    let compound = match (head, &parts[..]) {
        ("not", &[atom]) => {
            return match atom.after("=").and_then(|sides| sides.exactly::<2>()) {
                Some(sides) => compare(" ≠ ", &sides),
                None if atom.items().get(0).is_some_and(|head| OPERATORS.contains(&head.text())) => {
                    format!("not ({})", inner(atom, false))
                }
                None => format!("not {}", inner(atom, true)),
            };
        }
        ("distinct", [_, _]) => return compare(" ≠ ", &parts),
        ("<=", _) => return compare(" ≤ ", &parts),
        (">=", _) => return compare(" ≥ ", &parts),
        ("=" | "<" | ">", _) => return compare(&format!(" {head} "), &parts),
        ("and" | "or" | "=>", _) => {
            let is_alike = |part: Sexp| head != "=>" && part.after(head).is_some();
            Vec::from_iter(parts.iter().map(|&part| inner(part, !is_alike(part)))).join(&format!(" {head} "))
        }
        ("forall" | "exists", &[variables, body]) => {
            let names = Vec::from_iter(variables.items().iter().filter_map(|pair| Some(pair.items().get(0)?.text())));
            format!(
                "{} {}: {}",
                if head == "forall" { "for all" } else { "for some" },
                names.join(", "),
                inner(body, false)
            )
        }
        _ => return operand(formula),
    };
    if is_operand { format!("({compound})") } else { compound }
}

fn operand(term: Sexp) -> String {
    let mut text = String::new();
    let is_arithmetic = term.items().get(0).is_some_and(|head| ["+", "-", "*"].contains(&head.text()));
    write(term, !is_arithmetic, &mut text);
    text
}

fn write(term: Sexp, is_operand: bool, text: &mut String) {
    let Some((head, arguments)) = term.items().split_first().filter(|(head, _)| !BINDERS.contains(&head.text())) else {
        return text.push_str(&term.normalised());
    };
    let arguments: Vec<Sexp> = arguments.iter().collect();
    let (open, close) = if is_operand { ("(", ")") } else { ("", "") };
    let mut put = |before: &str, term, is_operand, after: &str| {
        text.push_str(before);
        deep(|| write(term, is_operand, text));
        text.push_str(after);
    };
    match (head.text(), &arguments[..]) {
        ("select", &[array, index]) => {
            put("", array, true, "[");
            put("", index, false, "]");
        }
        ("store", &[array, index, element]) => {
            put("", array, true, "[");
            put("", index, false, " := ");
            put("", element, false, "]");
        }
        ("ite", &[condition, then, otherwise]) => {
            put("(if ", condition, false, " then ");
            put("", then, false, " else ");
            put("", otherwise, false, ")");
        }
        ("-", &[only]) if only.kind() != Kind::List => put("-", only, true, ""),
        ("-", &[only]) => put("-(", only, false, ")"),
        ("not", &[only]) => put(&format!("{open}not "), only, true, close),
        (operator, &[first, ref rest @ ..]) if !rest.is_empty() && OPERATORS.contains(&operator) => {
            put(open, first, true, "");
            rest.iter().for_each(|&operand| put(&format!(" {operator} "), operand, true, ""));
            text.push_str(close);
        }
        _ => {
            let start = format!("{}(", head.normalised());
            for (position, &argument) in arguments.iter().enumerate() {
                put(if position == 0 { &start } else { ", " }, argument, false, "");
            }
            text.push(')');
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn terms_read_as_in_a_program() {
        for (term, expected) in [
            ("|a b|", "|a b|"),
            ("(select (store a (+ i 1) (f x y)) (- 1))", "a[i + 1 := f(x, y)][-1]"),
            ("(- x (- y z) (* 2 (- (g w))))", "x - (y - z) - (2 * -(g(w)))"),
            ("(or (not (= a b)) (=> p q))", "((not (a = b)) or (p => q))"),
            ("(ite (< x 0) ((_ is cons) l) p)", "(if x < 0 then (_ is cons)(l) else p)"),
            ("(f (as nil L) (let ((v x)) v))", "f((as nil L), (let ((v x)) v))"),
        ] {
            assert_eq!(side(term), expected);
        }
    }
}
