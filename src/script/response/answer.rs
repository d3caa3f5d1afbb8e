//! An explanation in the user's own words.

use crate::atoms::{Abducible, Atom, AtomLiteral};
use crate::explain::{Explanation, Reason, Status};
use crate::logic::{Origin, quote_symbol};

/// An assertion that a hypothesis contradicts.
pub enum Culprit {
    /// As a symbol, with bars if it needs them.
    Name(String),
    Line(usize),
}

impl Culprit {
    pub fn of(origin: &Origin) -> Self {
        origin.names.first().map_or(Self::Line(origin.line), |name| Self::Name(quote_symbol(name).into()))
    }
}

/// The value of `:reason`.
pub fn reason(reason: Reason) -> &'static str {
    match reason {
        Reason::Timeout => "timeout",
        Reason::Memory => "memory",
        Reason::Interrupted => "interrupted",
        Reason::Limit => "limit",
        Reason::IncompleteTheory => "incomplete-theory",
    }
}

pub struct Answer {
    pub explanation: Explanation,
    /// Their texts.
    pub abducibles: Vec<String>,
    /// Whether whysat picked them.
    pub is_auto: bool,
    /// A list for each hypothesis.
    pub because: Option<Vec<Vec<Culprit>>>,
}

impl Answer {
    pub fn status(&self) -> &'static str {
        match self.explanation.status {
            Status::Complete => "complete",
            Status::Unsat { .. } => "unsat",
            Status::Partial(_) => "partial",
        }
    }

    pub fn reason(&self) -> Option<&'static str> {
        Some(match self.explanation.status {
            Status::Complete | Status::Unsat { inconsistent_assumptions: false } => return None,
            Status::Unsat { inconsistent_assumptions: true } => "inconsistent-assumptions",
            Status::Partial(cause) => reason(cause),
        })
    }

    /// As SMT-LIB terms.
    pub fn hypotheses(&self) -> Vec<String> {
        self.explanation.hypotheses.iter().map(|literals| self.entry(literals, false)).collect()
    }

    /// As SMT-LIB terms.
    pub fn implicates(&self) -> Vec<String> {
        self.explanation.hypotheses.iter().map(|literals| self.entry(literals, true)).collect()
    }

    /// A hypothesis or, if `negated`, its implicate.
    fn entry(&self, literals: &[AtomLiteral], negated: bool) -> String {
        let term = |k: Abducible| &self.abducibles[k as usize];
        let show = |literal: &AtomLiteral| match (literal.atom(), literal.is_positive() != negated) {
            (Atom::Boolean(p), true) => term(p).clone(),
            (Atom::Boolean(p), false) => format!("(not {})", term(p)),
            (Atom::Equal(a, b), true) => format!("(= {} {})", term(a), term(b)),
            (Atom::Equal(a, b), false) => format!("(not (= {} {}))", term(a), term(b)),
            (Atom::AtMost(a, b), true) => format!("(<= {} {})", term(a), term(b)),
            (Atom::AtMost(a, b), false) => format!("(< {} {})", term(b), term(a)),
        };
        let (connective, neutral) = if negated { ("or", "false") } else { ("and", "true") };
        match literals {
            [] => neutral.to_owned(),
            [only] => show(only),
            _ => format!("({connective} {})", literals.iter().map(show).collect::<Vec<_>>().join(" ")),
        }
    }
}
