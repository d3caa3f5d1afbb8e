//! The state of a script, and what each command does to it.

use super::output::{Channel, Channels};
use super::request::Request;
use super::response::Response;
use super::{Options, declare};
use crate::explain::Reasoner;
use crate::fault::{Cause, Checked};
use crate::logic::AssertionStack;
use crate::syntax::{Attribute, Kind, List, Sexp};

/// Queries that get `unsupported`. Skipping one leaves the formula as it is.
const UNSUPPORTED_QUERIES: &[&str] = &[
    "apply",
    "check-sat-assuming",
    "check-sat-using",
    "display",
    "eval",
    "get-abduct",
    "get-abduct-next",
    "get-assertions",
    "get-assignment",
    "get-consequences",
    "get-difficulty",
    "get-info",
    "get-interpolant",
    "get-interpolant-next",
    "get-learned-literals",
    "get-model",
    "get-objectives",
    "get-option",
    "get-proof",
    "get-qe",
    "get-qe-disjunct",
    "get-timeout-core",
    "get-unsat-assumptions",
    "get-unsat-core",
    "get-value",
    "help",
    "labels",
    "simplify",
];

pub struct Session<'o> {
    options: &'o Options,
    stack: AssertionStack,
    reasoner: Reasoner,
    print_success: bool,
    channels: Channels,
    exited: bool,
}

impl<'o> Session<'o> {
    pub fn new(options: &'o Options) -> Self {
        let (stack, reasoner, channels) = Default::default();
        Self { options, stack, reasoner, print_success: false, channels, exited: false }
    }

    pub fn channels(&self) -> Channels {
        self.channels
    }

    pub fn has_exited(&self) -> bool {
        self.exited
    }

    /// Runs one command. If it fails, nothing has changed.
    pub fn execute(&mut self, command: Sexp) -> Checked<Response> {
        self.stack.environment.budget = self.options.settings().budget();
        let (head, arguments) =
            command.items().split_first().ok_or_else(|| command.instead_of("a command in parentheses"))?;
        match head.symbol().ok_or_else(|| head.instead_of("the name of a command"))? {
            "assert" => {
                let [_, formula] = command.expect_form("(assert FORMULA)")?;
                self.stack.assert(formula)?;
            }
            "check-sat" => return command.expect_form("(check-sat)").and_then(|[_]| self.check_sat(command)),
            "get-explanation" => return self.get_explanation(command, arguments),
            "push" => self.stack.push(level_count(command, "(push NUMERAL)")?),
            "pop" => self.stack.pop(level_count(command, "(pop NUMERAL)")?).map_err(|cause| command.fault(cause))?,
            "reset-assertions" => command.expect_form("(reset-assertions)").map(|[_]| self.stack.reset_assertions())?,
            "reset" => {
                let [_] = command.expect_form("(reset)")?;
                // A client that asked for `success` is still waiting for this one.
                return Ok(std::mem::replace(self, Self::new(self.options)).success());
            }
            "set-logic" => {
                let [_, logic] = command.expect_form("(set-logic NAME)")?;
                logic.expect_symbol()?;
            }
            "set-info" => drop(only_attribute(command, arguments, "(set-info KEYWORD VALUE)")?),
            "set-option" => return self.set_option(only_attribute(command, arguments, "(set-option KEYWORD VALUE)")?),
            "echo" => {
                let [_, text] = command.expect_form("(echo STRING)")?;
                return expect_string(text).map(Response::line);
            }
            "exit" => command.expect_form("(exit)").map(|[_]| self.exited = true)?,
            name if UNSUPPORTED_QUERIES.contains(&name) => return Ok(Response::unsupported()),
            _ => self.stack.environment.attempt(|environment| declare(environment, head, command))?,
        }
        Ok(self.success())
    }

    fn success(&self) -> Response {
        if self.print_success { Response::line("success") } else { Response::default() }
    }

    fn set_option(&mut self, option: Attribute) -> Checked<Response> {
        match option.keyword.text() {
            ":print-success" => self.print_success = option.value()?.expect_bool()?,
            ":global-declarations" => self.stack.global_declarations = option.value()?.expect_bool()?,
            keyword @ (":regular-output-channel" | ":diagnostic-output-channel") => {
                let channel = match expect_string(option.value()?)? {
                    "\"stdout\"" => Channel::Stdout,
                    "\"stderr\"" => Channel::Stderr,
                    _ => return Ok(Response::unsupported()),
                };
                let Channels { regular, diagnostic } = &mut self.channels;
                *(if keyword == ":regular-output-channel" { regular } else { diagnostic }) = channel;
            }
            // No query needs these, and nothing is random or verbose.
            ":produce-models"
            | ":produce-assignments"
            | ":produce-assertions"
            | ":produce-unsat-cores"
            | ":produce-unsat-assumptions"
            | ":produce-abducts"
            | ":interactive-mode" => {
                option.value()?.expect_bool()?;
            }
            ":random-seed" | ":verbosity" if option.value()?.kind() != Kind::Numeral => {
                return Err(option.value()?.instead_of("a numeral"));
            }
            ":random-seed" | ":verbosity" => {}
            ":produce-proofs" if !option.value()?.expect_bool()? => {}
            ":reproducible-resource-limit" if option.value()?.is("0") => {}
            _ => return Ok(Response::unsupported()),
        }
        Ok(self.success())
    }

    fn check_sat(&mut self, command: Sexp) -> Checked<Response> {
        let mut formulas = self.stack.environment.axioms().to_vec();
        formulas.extend(self.stack.assertions().iter().map(|assertion| assertion.formula));
        let report =
            self.reasoner.check_sat(&mut self.stack.environment.pool, &formulas, &[], &self.options.settings());
        report.map(Response::verdict).map_err(|failure| command.fault(Cause::Engine(failure)))
    }

    fn get_explanation(&mut self, command: Sexp, arguments: List) -> Checked<Response> {
        let (terms, attributes) =
            arguments.split_first().ok_or_else(|| command.instead_of("(get-explanation (TERM ...) ATTRIBUTE ...)"))?;
        let before = self.stack.environment.mark();
        let response = Request::read(&mut self.stack, self.options, terms, attributes).and_then(|request| {
            let report = self.reasoner.explain(&mut self.stack.environment.pool, &request.query, &request.settings);
            Ok(Response::explanation(
                report.map_err(|failure| command.fault(Cause::Engine(failure)))?,
                &request.spellings,
            ))
        });
        self.stack.environment.roll_back(&before);
        response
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

fn expect_string(text: Sexp<'_>) -> Checked<&str> {
    if text.kind() == Kind::String { Ok(text.text()) } else { Err(text.instead_of("a string")) }
}
