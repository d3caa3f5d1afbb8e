//! The stages of SP_A, written as the paper writes clauses.
//!
//! `?i` is the abducible variable of `i`, and `$x`, `$y`, … are ordinary variables.

use super::clause::Literal;
use super::derivation::{Line, Step};
use super::prover::Prover;
use super::state::State;
use super::term::{Head, Term};
use crate::atoms::{Abducible, Atom, AtomLiteral};
use crate::logic::Pool;
use crate::util::{IndexSet, deep};
use rustc_hash::FxHashMap;

/// A term with much sharing has no useful text.
const MAX_SHOWN_WEIGHT: u32 = 10_000;

struct ClauseWriter<'a> {
    pool: &'a Pool,
    state: &'a State,
    /// Whether to write abducible variables, or their abducibles as the substitution ν does.
    abstracted: bool,
    variables: IndexSet<Term>,
    constrained: IndexSet<Abducible>,
}

impl ClauseWriter<'_> {
    fn name(&self, abducible: Abducible) -> String {
        self.state.signature.abducible_name(self.pool, abducible)
    }

    fn term(&mut self, term: Term) -> String {
        let terms = &self.state.terms;
        match terms.head(term) {
            _ if terms.weight(term) > MAX_SHOWN_WEIGHT => "…".into(),
            Head::Variable(_) => match self.variables.insert_full(term).0 {
                number @ 0..6 => format!("${}", ["x", "y", "z", "w", "u", "v"][number]),
                number => format!("$x{number}"),
            },
            Head::Abducible(abducible) if self.abstracted => {
                self.constrained.insert(abducible);
                format!("?{}", self.name(abducible))
            }
            Head::Abducible(abducible) => self.name(abducible),
            Head::Symbol(symbol) => {
                let name = self.state.signature.symbol_name(self.pool, symbol);
                let arguments: Vec<String> = terms.arguments(term).iter().map(|&a| deep(|| self.term(a))).collect();
                if arguments.is_empty() { name } else { format!("{name}({})", arguments.join(", ")) }
            }
        }
    }

    fn literal(&mut self, literal: Literal) -> String {
        match literal.sides().map(|side| self.state.terms.as_abducible(side)) {
            [Some(a), Some(b)] => equation(&self.name(a), &self.name(b), literal.positive),
            _ if literal.right == Term::TRUE => predicate(&self.term(literal.left), literal.positive),
            _ => equation(&self.term(literal.left), &self.term(literal.right), literal.positive),
        }
    }

    fn clause(mut self, literals: &[Literal], guard: &[AtomLiteral]) -> String {
        let body: Vec<String> = literals.iter().map(|&literal| self.literal(literal)).collect();
        self.constrained.sort_unstable();
        let constraints =
            self.constrained.iter().map(|&a| equation(&format!("?{}", self.name(a)), &self.name(a), false));
        let a_literals = guard.iter().map(|literal| match literal.atom() {
            Atom::Boolean(p) => predicate(&self.name(p), !literal.is_positive()),
            Atom::Equal(a, b) => equation(&self.name(a), &self.name(b), !literal.is_positive()),
            Atom::AtMost(..) => unreachable!("saturation knows no order"),
        });
        let all: Vec<String> = constraints.chain(a_literals).chain(body).collect();
        if all.is_empty() { "□".into() } else { all.join(" ∨ ") }
    }
}

fn equation(left: &str, right: &str, positive: bool) -> String {
    format!("{left} {} {right}", if positive { '≃' } else { '≄' })
}

fn predicate(atom: &str, positive: bool) -> String {
    if positive { atom.into() } else { format!("¬{atom}") }
}

impl State {
    pub fn show(&self, pool: &Pool, literals: &[Literal], guard: &[AtomLiteral], abstracted: bool) -> String {
        let (variables, constrained) = (IndexSet::default(), IndexSet::default());
        ClauseWriter { pool, state: self, abstracted, variables, constrained }.clause(literals, guard)
    }
}

/// These need a prover that keeps its derivation.
impl Prover {
    fn input_length(&self) -> usize {
        self.state.derivation.lines().iter().take_while(|line| line.premises.is_empty()).count()
    }

    /// The input clauses: flat, or abstracted.
    pub fn show_input(&self, pool: &Pool, abstracted: bool) -> Vec<String> {
        let show = |(k, line): (usize, &Line)| {
            format!(
                "{:>3}  {}    [{}]",
                k + 1,
                self.state.show(pool, &line.literals, &line.guard, abstracted),
                line.rule
            )
        };
        self.state.derivation.lines()[..self.input_length()].iter().enumerate().map(show).collect()
    }

    /// The active clauses, then the A-clauses.
    pub fn show_saturated(&self, pool: &Pool) -> Vec<String> {
        let state = &self.state;
        let active = state.active.ids().into_iter().map(|id| &state.active.get(id).clause);
        let mut lines: Vec<String> =
            active.map(|c| state.show(pool, &c.body, state.a_clauses.cube(c.guard), true)).collect();
        let is_subsumed = |cube: &Vec<AtomLiteral>| {
            self.a_clauses().any(|other| other.len() < cube.len() && other.iter().all(|literal| cube.contains(literal)))
        };
        let a_clauses = self.a_clauses().filter(|cube| !is_subsumed(cube));
        lines.extend(a_clauses.map(|cube| format!("{}    [A-clause]", state.show(pool, &[], cube, true))));
        lines.into_iter().map(|line| format!("     {line}")).collect()
    }

    /// The steps that lead to the A-clauses. Input clauses keep the numbers of the other stages.
    pub fn show_derivation(&self, pool: &Pool) -> Vec<String> {
        let state = &self.state;
        let mut numbers: FxHashMap<Step, usize> = FxHashMap::default();
        let mut last = self.input_length();
        let mut lines = Vec::new();
        for step in state.derivation.ancestors(state.a_clauses.derived.iter().map(|&(_, step)| step)) {
            let line = &state.derivation.lines()[step.index()];
            last += usize::from(!line.premises.is_empty());
            let number = if line.premises.is_empty() { step.index() + 1 } else { last };
            numbers.insert(step, number);
            let premises: IndexSet<String> = line.premises.iter().map(|premise| numbers[premise].to_string()).collect();
            let reason = format!("{} {}", line.rule, Vec::from_iter(premises).join(", "));
            lines.push(format!(
                "{number:>3}  {}    [{}]",
                state.show(pool, &line.literals, &line.guard, true),
                reason.trim_end()
            ));
        }
        lines
    }
}
