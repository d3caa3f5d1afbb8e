//! Strings, regular expressions and sequences, and the ranks that floating point shares with them.
//!
//! Their operators are sort-checked and uninterpreted. Each keeps its standard name, so that another solver
//! can give it its meaning.

use super::call::Call;
use super::{Environment, Sorts};
use crate::fault::{Cause, Checked};
use crate::logic::{EMPTY_SEQUENCE, OpaqueSort, Sort, SortId, TermId};
use crate::syntax::{Kind, Sexp};
use std::fmt::Write;

/// The sort of an argument or of a result.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Slot {
    Bool,
    Int,
    Real,
    Str,
    Re,
    Mode,
    /// Any sort of floating-point numbers, but the same one throughout a call.
    Float,
    /// The same for sequences.
    Seq,
    Element,
}

#[derive(Clone, Copy)]
pub enum Arguments {
    Exactly(&'static [Slot]),
    /// One or more. With just one, the call stands for that argument.
    Associative(Slot),
    Chainable(Slot),
}

/// Operators of one rank: their names, their arguments and their result.
pub type Rank = (&'static [&'static str], Arguments, Slot);

use Arguments::{Associative, Chainable, Exactly};
use Slot::{Bool, Element, Int, Re, Seq, Str};

const RANKS: &[Rank] = &[
    (&["str.++"], Associative(Str), Str),
    (&["str.<", "str.<="], Chainable(Str), Bool),
    (&["str.len", "str.to_int", "str.to_code"], Exactly(&[Str]), Int),
    (&["str.from_int", "str.from_code"], Exactly(&[Int]), Str),
    (&["str.rev", "str.to_lower", "str.to_upper"], Exactly(&[Str]), Str),
    (&["str.is_digit"], Exactly(&[Str]), Bool),
    (&["str.at"], Exactly(&[Str, Int]), Str),
    (&["str.substr"], Exactly(&[Str, Int, Int]), Str),
    (&["str.update"], Exactly(&[Str, Int, Str]), Str),
    (&["str.contains", "str.prefixof", "str.suffixof"], Exactly(&[Str, Str]), Bool),
    (&["str.indexof"], Exactly(&[Str, Str, Int]), Int),
    (&["str.replace", "str.replace_all"], Exactly(&[Str, Str, Str]), Str),
    (&["str.replace_re", "str.replace_re_all"], Exactly(&[Str, Re, Str]), Str),
    (&["str.in_re"], Exactly(&[Str, Re]), Bool),
    (&["str.to_re"], Exactly(&[Str]), Re),
    (&["re.none", "re.all", "re.allchar"], Exactly(&[]), Re),
    (&["re.++", "re.union", "re.inter", "re.diff"], Associative(Re), Re),
    (&["re.*", "re.+", "re.opt", "re.comp"], Exactly(&[Re]), Re),
    // Why3 gives the bounds as arguments, as Z3 allows.
    (&["re.loop"], Exactly(&[Re, Int, Int]), Re),
    (&["re.range"], Exactly(&[Str, Str]), Re),
    (&["seq.++"], Associative(Seq), Seq),
    (&["seq.len"], Exactly(&[Seq]), Int),
    (&["seq.rev"], Exactly(&[Seq]), Seq),
    (&["seq.at"], Exactly(&[Seq, Int]), Seq),
    (&["seq.nth"], Exactly(&[Seq, Int]), Element),
    (&["seq.extract"], Exactly(&[Seq, Int, Int]), Seq),
    (&["seq.update"], Exactly(&[Seq, Int, Seq]), Seq),
    (&["seq.contains", "seq.prefixof", "seq.suffixof"], Exactly(&[Seq, Seq]), Bool),
    (&["seq.indexof"], Exactly(&[Seq, Seq, Int]), Int),
    (&["seq.last_indexof"], Exactly(&[Seq, Seq]), Int),
    (&["seq.replace", "seq.replace_all"], Exactly(&[Seq, Seq, Seq]), Seq),
];

/// The names from before SMT-LIB 2.6, and the standard ones.
const OLDER_NAMES: [(&str, &str); 6] = [
    ("str.to.int", "str.to_int"),
    ("int.to.str", "str.from_int"),
    ("str.to.re", "str.to_re"),
    ("str.in.re", "str.in_re"),
    ("re.nostr", "re.none"),
    ("re.complement", "re.comp"),
];

const LAST_CODE_POINT: u32 = 0x2FFFF;

impl Environment {
    pub(super) fn opaque_sort(&mut self, sort: OpaqueSort) -> SortId {
        self.pool.add_sort(Sort::Opaque(sort))
    }

    /// Any character but printable ASCII becomes an escape, since solvers disagree on what it would mean.
    pub(super) fn string_literal(&mut self, quoted: &str, at: Sexp) -> Checked<TermId> {
        let mut text = String::with_capacity(quoted.len());
        for character in quoted.chars() {
            match u32::from(character) {
                0x20..=0x7E => text.push(character),
                code @ ..=LAST_CODE_POINT => write!(text, "\\u{{{code:x}}}").expect("a string takes any text"),
                _ => return Err(at.fault(Cause::Limit("U+2FFFF for a character of a string"))),
            }
        }
        let string = self.opaque_sort(OpaqueSort::String);
        Ok(self.opaque(text, &[], string))
    }

    pub(super) fn apply_sequence(&mut self, call: &mut Call) -> Checked<Option<TermId>> {
        let name = OLDER_NAMES.iter().find(|(older, _)| *older == call.name).map_or(call.name, |&(_, name)| name);
        if name == EMPTY_SEQUENCE {
            call.takes(0)?;
            return match call.ascribed.map(|sort| (sort, self.pool.sort(sort))) {
                Some((sort, Sort::Opaque(OpaqueSort::Seq(_)))) => Ok(Some(self.opaque(EMPTY_SEQUENCE, &[], sort))),
                Some((_, Sort::Opaque(OpaqueSort::String))) => self.string_literal("\"\"", call.head).map(Some),
                _ => Err(call.needs("a sequence sort: (as seq.empty (Seq ...))")),
            };
        }
        if name == "seq.unit" {
            call.takes(1)?;
            let sort = self.opaque_sort(OpaqueSort::Seq(self.pool.sort_of(call.arguments[0])));
            return Ok(Some(self.opaque("seq.unit", &call.arguments, sort)));
        }
        // Z3 lets these start at 0 by default.
        if matches!(name, "str.indexof" | "seq.indexof") && call.arguments.len() == 2 {
            call.arguments.push(self.pool.numeral(0.into()));
        }
        // For Z3, a string is a sequence too.
        let first = call.arguments.first().map(|&first| self.pool.sort(self.pool.sort_of(first)));
        match name.strip_prefix("seq.").filter(|_| first == Some(&Sort::Opaque(OpaqueSort::String))) {
            Some("extract") => self.apply_ranked(RANKS, "str.substr", call),
            Some(stem) => self.apply_ranked(RANKS, &format!("str.{stem}"), call),
            None => self.apply_ranked(RANKS, name, call),
        }
    }

    pub(super) fn apply_indexed_string(&mut self, call: &mut Call) -> Checked<Option<TermId>> {
        let name = match call.name {
            "char" => {
                let [code] = call.expect_indices()?;
                call.takes(0)?;
                let digits = &code.expect_kind(Kind::Hexadecimal, "a code point such as #x41")?[2..];
                let value = u32::from_str_radix(digits, 16).ok().filter(|&value| value <= LAST_CODE_POINT);
                let value = value.ok_or_else(|| code.instead_of("a code point up to #x2FFFF"))?;
                return self.string_literal(&format!("\"\\u{{{value:x}}}\""), code).map(Some);
            }
            "re.^" => format!("(_ re.^ {})", call.expect_indices::<1>()?[0].expect_count()?),
            "re.loop" => {
                let [low, high] = call.expect_indices()?;
                format!("(_ re.loop {} {})", low.expect_count()?, high.expect_count()?)
            }
            _ => return Ok(None),
        };
        let language = self.opaque_sort(OpaqueSort::RegLan);
        self.expect_arguments(call, &[language])?;
        Ok(Some(self.opaque(name, &call.arguments, language)))
    }

    /// Applies the operator `name`, if `ranks` has it.
    pub(super) fn apply_ranked(&mut self, ranks: &[Rank], name: &str, call: &mut Call) -> Checked<Option<TermId>> {
        let find = |&(names, arguments, result): &Rank| Some((*names.iter().find(|&&n| n == name)?, arguments, result));
        let Some((name, arguments, result)) = ranks.iter().find_map(find) else { return Ok(None) };
        let slots = match arguments {
            Exactly(slots) => call.takes(slots.len()).map(|()| slots.to_vec())?,
            Associative(slot) => call.takes_at_least(1).map(|()| vec![slot; call.arguments.len()])?,
            Chainable(slot) => call.takes_at_least(2).map(|()| vec![slot; call.arguments.len()])?,
        };
        // The first argument whose slot allows many sorts chooses among them.
        let chooser = slots.iter().position(|slot| matches!(slot, Slot::Float | Seq)).unwrap_or(0);
        let sorts: Sorts = slots.iter().map(|&slot| self.slot_sort(slot, call, chooser)).collect::<Checked<_>>()?;
        self.expect_arguments(call, &sorts)?;
        let result = self.slot_sort(result, call, chooser)?;
        Ok(Some(match (arguments, &call.arguments[..]) {
            (Associative(_), &[only]) => only,
            (Chainable(_), terms) => self.chain(terms, |this, left, right| this.opaque(name, &[left, right], result)),
            (_, terms) => self.opaque(name, terms, result),
        }))
    }

    /// The sort that `slot` has in `call`, where the argument at `chooser` decides what is open.
    pub(super) fn slot_sort(&mut self, slot: Slot, call: &Call, chooser: usize) -> Checked<SortId> {
        Ok(match slot {
            Bool => SortId::BOOL,
            Int => SortId::INT,
            Slot::Real => SortId::REAL,
            Str => self.opaque_sort(OpaqueSort::String),
            Re => self.opaque_sort(OpaqueSort::RegLan),
            Slot::Mode => self.opaque_sort(OpaqueSort::RoundingMode),
            Slot::Float | Seq | Element => {
                let chosen = self.pool.sort_of(call.arguments[chooser]);
                match (slot, self.pool.sort(chosen)) {
                    (Slot::Float, Sort::Opaque(OpaqueSort::Float { .. })) => chosen,
                    (Seq, Sort::Opaque(OpaqueSort::Seq(_))) => chosen,
                    (Element, &Sort::Opaque(OpaqueSort::Seq(element))) => element,
                    (Slot::Float, _) => return Err(self.argument_fault(call, chooser, "a floating-point number")),
                    _ => return Err(self.argument_fault(call, chooser, "a sequence")),
                }
            }
        })
    }
}
