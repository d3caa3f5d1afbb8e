//! The SMT-LIB dialogue with another solver.
//!
//! Commands are held back until one needs a reply. Each ends in a newline, since Z3 reads one byte
//! past it. An error or `unsupported` ends the dialogue: going on would decide another formula.

use super::Trouble;
use super::dialect::Dialect;
use super::names::Names;
use super::process::Process;
use super::translate::{Declared, function_name, write_term};
use crate::budget::Budget;
use crate::explain::SolverOptions;
use crate::logic::{FunctionId, FunctionKind, Op, Pool, SortId, TermId, quote_symbol};
use crate::oracle::Effort;
use crate::syntax::{Reader, Sexp};
use rustc_hash::FxHashMap;

const OPENING: &str = "(set-option :print-success false)
(set-option :produce-models true)
(set-option :produce-unsat-assumptions true)
(set-logic ALL)
";

/// A Boolean constant that implies a formula.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Flag(usize);

impl Flag {
    fn text(self) -> String {
        format!("p{}", self.0)
    }
}

pub struct Peer {
    process: Process,
    pub(super) declared: Declared,
    /// The sizes of the sets of `declared` at each `push`.
    levels: Vec<[usize; 3]>,
    /// The text of a term for some elements of the present model. No solver reads back its own names for them.
    witnesses: FxHashMap<(SortId, usize), String>,
    flags: usize,
    unsent: String,
    dialect: Dialect,
    /// For the checks from now on. Under a bound, Z3 instantiates by triggers alone.
    pub effort: Effort,
    is_by_triggers: bool,
    /// Those that it has been sent.
    options: SolverOptions,
}

impl Peer {
    pub fn start(command: &[String]) -> Result<Self, Trouble> {
        let (witnesses, levels, options) = Default::default();
        let (process, dialect, effort) = (Process::start(command)?, Dialect::of(&command[0]), Effort::Unbounded);
        Ok(Self {
            process,
            declared: Declared::new(dialect),
            witnesses,
            levels,
            flags: 0,
            unsent: OPENING.into(),
            dialect,
            effort,
            is_by_triggers: false,
            options,
        })
    }

    /// Sends Z3 those of the script's tuning options that it does not have yet. No other solver knows them.
    pub fn tune(&mut self, options: &SolverOptions) {
        for (&name, value) in options {
            if self.is_z3() && self.options.insert(name, value.clone()).as_ref() != Some(value) {
                self.unsent += &format!("(set-option :{name} {value})\n");
            }
        }
    }

    pub(super) fn is_z3(&self) -> bool {
        self.dialect == Dialect::Z3
    }

    pub(super) fn declare_terms(&mut self, pool: &Pool, terms: &[TermId]) {
        self.declared.declare_terms(pool, terms, &mut self.unsent);
    }

    pub fn push(&mut self) {
        self.levels.push([self.declared.sorts.len(), self.declared.functions.len(), self.declared.filled.len()]);
        self.unsent += "(push 1)\n";
    }

    pub fn pop(&mut self) {
        let [sorts, functions, filled] = self.levels.pop().expect("a level to pop");
        self.declared.sorts.truncate(sorts);
        self.declared.functions.truncate(functions);
        self.declared.filled.truncate(filled);
        self.unsent += "(pop 1)\n";
    }

    pub fn declare(&mut self, pool: &Pool, function: FunctionId) {
        self.declared.declare_function(pool, function, &mut self.unsent);
    }

    pub fn assert(&mut self, pool: &Pool, formulas: &[TermId]) {
        self.declared.declare_terms(pool, formulas, &mut self.unsent);
        for &formula in formulas {
            self.unsent += "(assert ";
            write_term(pool, self.dialect, formula, &mut self.unsent);
            self.unsent += ")\n";
        }
    }

    /// The flag only implies `formula`, so a quantifier in it keeps its one polarity.
    pub(super) fn guard(&mut self, pool: &Pool, formula: TermId) -> Flag {
        self.flags += 1;
        let flag = Flag(self.flags);
        self.declared.declare_terms(pool, &[formula], &mut self.unsent);
        self.unsent += &format!("(declare-fun {0} () Bool)\n(assert (=> {0} ", flag.text());
        write_term(pool, self.dialect, formula, &mut self.unsent);
        self.unsent += "))\n";
        flag
    }

    fn ask<R>(&mut self, question: &str, budget: &Budget, read: impl FnOnce(Sexp) -> Option<R>) -> Result<R, Trouble> {
        self.process.send(std::mem::take(&mut self.unsent) + question + "\n");
        let mut reply = self.process.reply(budget)?;
        while reply == "success" {
            reply = self.process.reply(budget)?;
        }
        // The newline ends a bare word.
        let text = format!("{reply}\n");
        let mut reader = Reader::new(text.as_bytes());
        let sexp = reader.read().ok().flatten().and_then(Result::ok).filter(|sexp| sexp.after("error").is_none());
        sexp.and_then(read).ok_or_else(|| self.process.unexpected(&reply))
    }

    /// After a question that it has refused: whether its next reply will be to the next question.
    pub fn is_in_step(&mut self, budget: &Budget) -> bool {
        self.ask("(echo \"ready\")", budget, |echo| (echo.text().trim_matches('"') == "ready").then_some(())).is_ok()
    }

    /// Whether the assertions are satisfiable with `flags`. `None` is the solver's `unknown`.
    pub fn check(&mut self, flags: &[Flag], budget: &Budget) -> Result<Option<bool>, Trouble> {
        let question = match flags {
            [] => "(check-sat)".into(),
            _ => format!("(check-sat-assuming ({}))", Vec::from_iter(flags.iter().map(|flag| flag.text())).join(" ")),
        };
        self.witnesses.clear();
        let is_bounded = self.effort != Effort::Unbounded;
        if std::mem::replace(&mut self.is_by_triggers, is_bounded) != is_bounded {
            self.unsent += &self.dialect.by_triggers(is_bounded);
        }
        let [before, after] = self.dialect.around_check(self.effort);
        let verdict = self.ask(&(before + &question), budget, |verdict| match verdict.text() {
            "sat" => Some(Some(true)),
            "unsat" => Some(Some(false)),
            "unknown" => Some(None),
            _ => None,
        });
        self.unsent += &after;
        verdict
    }

    /// After `unsat`: the positions of the flags to blame, in order.
    pub fn core(&mut self, flags: &[Flag], budget: &Budget) -> Result<Vec<usize>, Trouble> {
        if flags.is_empty() {
            return Ok(Vec::new());
        }
        self.ask("(get-unsat-assumptions)", budget, |core| {
            let by_text: FxHashMap<String, usize> = flags.iter().map(|flag| flag.text()).zip(0..).collect();
            let position = |member: Sexp| by_text.get(&member.normalised()).copied();
            let mut positions = core.list()?.iter().map(position).collect::<Option<Vec<usize>>>()?;
            positions.sort_unstable();
            positions.dedup();
            Some(positions)
        })
    }

    fn values<R>(
        &mut self,
        terms: &[String],
        budget: &Budget,
        mut read: impl FnMut(Sexp) -> Option<R>,
    ) -> Result<Vec<R>, Trouble> {
        if terms.is_empty() {
            return Ok(Vec::new());
        }
        self.ask(&format!("(get-value ({}))", terms.join(" ")), budget, |pairs| {
            let pairs = pairs.list().filter(|pairs| pairs.len() == terms.len())?;
            pairs.iter().map(|pair| read(pair.items().exactly::<2>()?[1])).collect()
        })
    }

    /// What `read` makes of the position and the value of each term.
    pub(super) fn read_values<R>(
        &mut self,
        pool: &Pool,
        terms: &[TermId],
        budget: &Budget,
        mut read: impl FnMut(usize, Sexp) -> R,
    ) -> Result<Vec<R>, Trouble> {
        let mut positions = 0..;
        self.values(&written(pool, self.dialect, terms), budget, |value| Some(read(positions.next()?, value)))
    }

    /// The values of terms, as the solver writes them but with the user's names.
    pub fn printed_values(&mut self, pool: &Pool, terms: &[TermId], budget: &Budget) -> Result<Vec<String>, Trouble> {
        let mut texts = written(pool, self.dialect, terms);
        for (text, &term) in texts.iter_mut().zip(terms) {
            for (function, element) in elements(pool, &[term]) {
                *text = format!("(let (({} {})) {text})", function_name(function), self.witnesses[&element]);
            }
        }
        self.named_values(pool, texts, terms.iter().map(|&term| pool.sort_of(term)), budget)
    }

    /// The same for terms that are written out, with their sorts. Each becomes a witness, if its value is an element.
    fn named_values(
        &mut self,
        pool: &Pool,
        texts: Vec<String>,
        mut sorts: impl Iterator<Item = SortId>,
        budget: &Budget,
    ) -> Result<Vec<String>, Trouble> {
        let names = Names::new(pool);
        let values = self.values(&texts, budget, |value| match names.element(value, sorts.next()) {
            Some(element) => Some((Some(element), names.element_name(element))),
            // That is what Yices writes for a term that it cannot evaluate.
            None => (value.text() != "???").then(|| (None, names.restored(value))),
        })?;
        for (element, text) in values.iter().zip(texts).filter_map(|((element, _), text)| Some(((*element)?, text))) {
            self.witnesses.entry(element).or_insert(text);
        }
        Ok(values.into_iter().map(|(_, value)| value).collect())
    }

    /// An element in `terms` that neither a constant nor a term that was asked for has as its value.
    /// [`Self::printed_values`] needs there to be none.
    pub fn unwitnessed(
        &mut self,
        pool: &Pool,
        terms: &[TermId],
        budget: &Budget,
    ) -> Result<Option<FunctionId>, Trouble> {
        for (function, element) in elements(pool, terms) {
            if !self.witnesses.contains_key(&element) {
                let is_candidate = |&id: &FunctionId| {
                    let is_live = id.index() < pool.checkpoint().functions;
                    is_live && pool.function(id).result == element.0 && pool.function(id).parameters.is_empty()
                };
                let constants = self.declared.functions.iter().copied().filter(is_candidate).map(function_name);
                self.named_values(pool, constants.collect(), std::iter::repeat(element.0), budget)?;
            }
            if !self.witnesses.contains_key(&element) {
                return Ok(Some(function));
            }
        }
        Ok(None)
    }

    /// The entries of its model, each with the function that it defines, unless that is the solver's own.
    pub fn model(&mut self, pool: &Pool, budget: &Budget) -> Result<Vec<(Option<FunctionId>, String)>, Trouble> {
        let (names, mut entries, mut arrays) = (Names::new(pool), Vec::new(), Vec::new());
        self.ask("(get-model)", budget, |model| {
            for entry in model.after("model").or(model.list())?.iter() {
                let Some(parts) = entry.after("define-fun").or(entry.after("declare-fun")) else { continue };
                if names.element(parts.get(0)?, None).is_some() {
                    continue;
                }
                let function = names.function(parts.get(0)?.text());
                let arity = parts.get(1)?.list()?.len();
                // Yices defines an array as a function of its index.
                match function.filter(|&function| arity > 0 && pool.function(function).parameters.is_empty()) {
                    Some(array) => arrays.push(array),
                    None => entries.push((function, names.restored(entry))),
                }
            }
            Some(())
        })?;
        let terms = Vec::from_iter(arrays.iter().copied().map(function_name));
        let values = self.values(&terms, budget, |value| Some(names.restored(value)))?;
        for (array, value) in arrays.into_iter().zip(values) {
            let (name, sort) = (quote_symbol(&pool.function(array).name), pool.show_sort(pool.function(array).result));
            entries.push((Some(array), format!("(define-fun {name} () {sort} {value})")));
        }
        Ok(entries)
    }
}

/// The names of a model's elements in `terms`, each with its sort and number.
fn elements(pool: &Pool, terms: &[TermId]) -> Vec<(FunctionId, (SortId, usize))> {
    let element = |term| match (pool.op(term), pool.kind(term)) {
        (Op::Apply(function), Some(FunctionKind::Element(number))) => Some((function, (pool.sort_of(term), number))),
        _ => None,
    };
    pool.subterms(terms.iter().copied()).into_iter().filter_map(element).collect()
}

fn written(pool: &Pool, dialect: Dialect, terms: &[TermId]) -> Vec<String> {
    let write = |&term: &TermId| {
        let mut text = String::new();
        write_term(pool, dialect, term, &mut text);
        text
    };
    terms.iter().map(write).collect()
}
