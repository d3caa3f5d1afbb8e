//! The state of a script, and what each command does to it.

use super::abducts::Abducts;
use super::checks::Check;
use super::commands::UNSUPPORTED_QUERIES;
use super::output::Channel;
use super::preferences::Preferences;
use super::response::Response;
use super::{Options, declare};
use crate::budget::Budget;
use crate::explain::{Reasoner, Report, Settings};
use crate::fault::Checked;
use crate::logic::AssertionStack;
use crate::syntax::{Attribute, Kind, List, Sexp};

pub struct Session<'o> {
    pub(super) options: &'o Options,
    /// What the options alone ask for.
    pub(super) callers_settings: Settings,
    /// Those, as `set-option` has changed them.
    pub(super) settings: Settings,
    pub(super) stack: AssertionStack,
    pub(super) reasoner: Reasoner,
    pub(super) preferences: Preferences,
    pub(super) check: Check,
    pub(super) abducts: Option<Abducts>,
    /// The arguments that `(set-info :explain ...)` holds.
    pub(super) standing_request: Option<String>,
    /// The value of the latest `(set-info :boogie-vc-id ...)`.
    pub(super) condition_name: Option<String>,
    /// Those of the latest check or explanation.
    pub(super) statistics: Vec<(&'static str, String)>,
    pub(super) explanation_due: bool,
    /// Whether there has been a check, even before a `reset`.
    pub(super) checked: bool,
    /// Whether checks are put in the form that `(labels)` needs. A file is seldom Boogie's own dialogue, so there
    /// it waits for the first `(labels)`.
    pub(super) is_tracing: bool,
    /// The work of all checks so far, for `(get-info :rlimit)`.
    pub(super) ticks: u64,
    exited: bool,
}

impl<'o> Session<'o> {
    pub fn new(options: &'o Options, settings: Settings) -> Self {
        Self {
            options,
            callers_settings: settings.clone(),
            settings,
            stack: AssertionStack::default(),
            reasoner: Reasoner::default(),
            preferences: Preferences::new(options),
            check: Check::Never,
            abducts: None,
            standing_request: None,
            condition_name: None,
            statistics: Vec::new(),
            explanation_due: false,
            checked: false,
            is_tracing: options.file_name.is_none(),
            ticks: 0,
            exited: false,
        }
    }

    pub fn channel(&self) -> Channel {
        self.preferences.channel
    }

    pub fn has_checked(&self) -> bool {
        self.checked
    }

    pub fn has_exited(&self) -> bool {
        self.exited
    }

    /// Whether the latest command was a check that [`Self::explain_check`] must follow.
    pub fn take_explanation_due(&mut self) -> bool {
        std::mem::take(&mut self.explanation_due)
    }

    /// Runs one command. If it fails, nothing has changed.
    pub fn execute(&mut self, command: Sexp) -> Checked<Response> {
        self.stack.environment.budget = self.reading_budget();
        let (head, arguments) =
            command.items().split_first().ok_or_else(|| command.instead_of("a command in parentheses"))?;
        let bare = |form| command.expect_form(form).map(|[_]| ());
        match head.symbol().ok_or_else(|| head.instead_of("the name of a command"))? {
            "assert" => {
                let [_, formula] = command.expect_form("(assert FORMULA)")?;
                self.change_stack(|stack| stack.assert(formula))
            }
            "push" => {
                let count = level_count(command, "(push NUMERAL)")?;
                self.change_stack(|stack| {
                    stack.push(count);
                    Ok(())
                })
            }
            "pop" => {
                let count = level_count(command, "(pop NUMERAL)")?;
                self.change_stack(|stack| stack.pop(count).map_err(|cause| command.fault(cause)))
            }
            "reset-assertions" => {
                self.change_stack(|stack| bare("(reset-assertions)").map(|()| stack.reset_assertions()))
            }
            "reset" => bare("(reset)").map(|()| self.reset()),

            "check-sat" => bare("(check-sat)").and_then(|()| self.check_sat(Vec::new(), Vec::new())),
            "check-sat-assuming" => self.check_sat_assuming(command),
            "get-model" => bare("(get-model)").and_then(|()| self.get_model()),
            "get-value" => self.temporarily(|session| session.get_value(command)),
            "get-assignment" => bare("(get-assignment)").and_then(|()| self.get_assignment()),
            "labels" => bare("(labels)").and_then(|()| self.labels()),
            "get-unsat-core" => bare("(get-unsat-core)").and_then(|()| self.get_unsat_core()),
            "get-unsat-assumptions" => bare("(get-unsat-assumptions)").and_then(|()| self.get_unsat_assumptions()),

            "get-explanation" => self.temporarily(|session| session.get_explanation(command, arguments)),
            "get-suggestions" => self.temporarily(|session| session.get_suggestions(command, arguments)),
            "get-abduct" => self.temporarily(|session| session.get_abduct(command)),
            "get-abduct-next" => bare("(get-abduct-next)").and_then(|()| self.temporarily(Self::get_abduct_next)),

            "get-assertions" => bare("(get-assertions)").and_then(|()| self.get_assertions()),
            "get-info" => self.get_info(command),
            "get-option" => self.get_option(command),
            "set-info" => self.set_info(only_attribute(command, arguments, "(set-info KEYWORD VALUE)")?),
            "set-option" => self.set_option(only_attribute(command, arguments, "(set-option KEYWORD VALUE)")?),
            "set-logic" => {
                let [_, logic] = command.expect_form("(set-logic NAME)")?;
                self.stack.environment.set_logic(logic.expect_symbol()?);
                Ok(self.success())
            }
            "echo" => {
                let [_, text] = command.expect_form("(echo STRING)")?;
                Ok(Response::plain(text.expect_kind(Kind::String, "a string")?.to_owned()))
            }
            "exit" => {
                bare("(exit)")?;
                self.exited = true;
                Ok(self.success())
            }
            "define-fun" | "define-const" | "define-sort" => self.abbreviate(head, command),
            name if UNSUPPORTED_QUERIES.contains(&name) => Ok(Response::unsupported()),
            _ => self.change_stack(|stack| stack.environment.attempt(|names| declare(names, head, command))),
        }
    }

    /// For expanding definitions. Z3's time limits are on checks alone, so they do not count here.
    pub(super) fn reading_budget(&self) -> Budget {
        Budget::new(self.options.timeout, self.settings.memory_bytes, self.settings.interrupt.clone())
    }

    pub(super) fn success(&self) -> Response {
        if self.preferences.print_success { Response::plain("success") } else { Response::default() }
    }

    /// Runs a query, and forgets the terms that it has read.
    pub(super) fn temporarily(&mut self, query: impl FnOnce(&mut Self) -> Checked<Response>) -> Checked<Response> {
        let before = self.stack.environment.mark();
        let response = query(self);
        self.stack.environment.roll_back(&before);
        response
    }

    /// Splits an engine's report into its answer, and a response that holds all the rest.
    pub(super) fn receive<Answer>(&mut self, report: Report<Answer>) -> (Answer, Response) {
        let Report { answer, emitted, statistics, gap, disagreements } = report;
        let shown = if self.options.statistics { statistics.clone() } else { Vec::new() };
        self.statistics = statistics;
        (answer, Response { emitted, statistics: shown, gap, disagreements, ..Response::default() })
    }

    /// Once the stack has changed, earlier answers are no longer about it (SMT-LIB 2.6, figure 4.1).
    fn change_stack(&mut self, change: impl FnOnce(&mut AssertionStack) -> Checked<()>) -> Checked<Response> {
        change(&mut self.stack)?;
        self.check.outdate();
        self.abducts = None;
        Ok(self.success())
    }

    /// As in Z3, the last check's model outlives a definition. yosys-smtbmc defines a term to ask for its value.
    fn abbreviate(&mut self, head: Sexp, command: Sexp) -> Checked<Response> {
        let axioms = self.stack.environment.axioms().len();
        self.stack.environment.attempt(|names| declare(names, head, command))?;
        // Naming an element of a model adds axioms.
        if self.stack.environment.axioms().len() > axioms {
            self.check.outdate();
        }
        self.abducts = None;
        Ok(self.success())
    }

    fn reset(&mut self) -> Response {
        // A client that asked for `success` is still waiting for this one.
        let response = self.success();
        *self = Self {
            checked: self.checked,
            is_tracing: self.is_tracing,
            ticks: self.ticks,
            ..Self::new(self.options, self.callers_settings.clone())
        };
        response
    }

    fn set_info(&mut self, info: Attribute) -> Checked<Response> {
        if info.keyword.is(":boogie-vc-id") {
            self.condition_name = info.value().ok().map(Sexp::normalised);
        }
        if info.keyword.is(":explain") {
            let quoted = info.value()?.expect_kind(Kind::String, "a string")?;
            let arguments = quoted[1..quoted.len() - 1].replace("\"\"", "\"");
            self.standing_request = (!arguments.trim().is_empty()).then_some(arguments);
        }
        Ok(self.success())
    }
}

/// The numeral of `push` or `pop`, which Z3 lets a script leave out.
fn level_count(command: Sexp, form: &'static str) -> Checked<usize> {
    if command.items().len() == 1 {
        return Ok(1);
    }
    let [_, count] = command.expect_form(form)?;
    Ok(count.expect_count()? as usize)
}

fn only_attribute<'s>(command: Sexp, arguments: List<'s>, form: &'static str) -> Checked<Attribute<'s>> {
    let mut attributes = arguments.attributes();
    match (attributes.next(), attributes.next()) {
        (Some(attribute), None) => attribute,
        _ => Err(command.instead_of(form)),
    }
}
