//! Reads the arguments of `get-explanation` into a query for the engines.

use super::Options;
use crate::explain::{Query, Settings};
use crate::fault::{Cause, Checked, Fault};
use crate::logic::{AssertionStack, TermId};
use crate::syntax::{List, Reader, Sexp, abridge};
use crate::util::IndexMap;
use std::time::Duration;

const MAX_ABDUCIBLES: usize = 2_000;

pub struct Request {
    pub query: Query,
    pub settings: Settings,
    /// Each abducible as the user wrote it.
    pub spellings: Vec<String>,
}

enum Goal {
    Formula(TermId),
    /// The position of the assertion that is its negation.
    Negated(usize),
}

impl Request {
    /// Leaves the terms that it reads in the pool.
    pub fn read(stack: &mut AssertionStack, options: &Options, terms: Sexp, attributes: List) -> Checked<Self> {
        let (abducibles, spellings) = abducibles(stack, terms)?.into_iter().unzip();
        let mut query = Query { abducibles, all: options.all, limit: options.limit, ..Query::default() };
        let mut settings = options.settings();
        let mut goal = None;
        let mut given = Vec::new();
        for attribute in attributes.attributes() {
            let attribute = attribute?;
            let keyword = attribute.keyword;
            if given.contains(&keyword.text()) {
                return Err(keyword.fault(Cause::RepeatedAttribute(keyword.excerpt())));
            }
            given.push(keyword.text());
            match keyword.text() {
                ":goal" | ":negated-goal" if goal.is_some() => return Err(keyword.fault(Cause::TwoGoals)),
                ":goal" => goal = Some(goal_formula(stack, attribute.value()?)?),
                ":negated-goal" => goal = Some(negated_goal(stack, attribute.value()?)?),
                ":all" => query.all = attribute.value()?.expect_bool()?,
                ":limit" => query.limit = Some(attribute.value()?.expect_count()? as usize),
                ":timeout" => settings.timeout = Some(Duration::from_millis(attribute.value()?.expect_count()?.into())),
                ":why" if attribute.value()?.expect_bool()? => {
                    return Err(keyword.fault(Cause::Unsupported("`:why true`")));
                }
                ":why" => {}
                _ => return Err(keyword.fault(Cause::Unknown { kind: "attribute", name: keyword.excerpt() })),
            }
        }
        let goal = match (goal, &options.goal, &options.negated_goal) {
            (None, Some(text), _) => Some(read_flag("--goal", text, |formula| goal_formula(stack, formula))?),
            (None, None, Some(text)) => Some(read_flag("--negated-goal", text, |name| negated_goal(stack, name))?),
            (goal, ..) => goal,
        };
        (query.background, query.foreground) = divide(stack, goal);
        Ok(Self { query, settings, spellings })
    }
}

/// Each distinct term, with its first spelling.
fn abducibles(stack: &mut AssertionStack, terms: Sexp) -> Checked<IndexMap<TermId, String>> {
    if terms.is("auto") {
        return Err(terms.fault(Cause::Unsupported("`auto` in place of a list of terms")));
    }
    let mut abducibles = IndexMap::default();
    for term in terms.expect_list("a list of terms")?.iter() {
        abducibles.entry(stack.environment.term(term)?).or_insert_with(|| term.normalised());
        if abducibles.len() > MAX_ABDUCIBLES {
            return Err(term.fault(Cause::Limit("2,000 abducibles")));
        }
    }
    Ok(abducibles)
}

fn goal_formula(stack: &mut AssertionStack, formula: Sexp) -> Checked<Goal> {
    stack.environment.formula(formula, "the goal").map(Goal::Formula)
}

fn negated_goal(stack: &AssertionStack, name: Sexp) -> Checked<Goal> {
    let assertions = stack.assertions();
    if name.is("last") {
        return assertions.len().checked_sub(1).map(Goal::Negated).ok_or_else(|| name.fault(Cause::NoAssertion));
    }
    let wanted = name.symbol().ok_or_else(|| name.instead_of("the name of an assertion, or `last`"))?;
    let position = assertions.iter().position(|assertion| assertion.names.iter().any(|name| **name == *wanted));
    position.map(Goal::Negated).ok_or_else(|| name.fault(Cause::Unknown { kind: "assertion", name: name.excerpt() }))
}

/// Reads the one S-expression in a flag's value. A fault is placed at the command that used the flag.
fn read_flag(flag: &'static str, text: &str, read: impl FnOnce(Sexp) -> Checked<Goal>) -> Checked<Goal> {
    let mut reader = Reader::new(text.as_bytes());
    let not_one = || Fault::new(0, Cause::Expected { expected: "one S-expression", found: abridge(text) });
    let first = reader.read().ok().flatten().unwrap_or_else(|| Err(not_one())).and_then(read);
    let goal = first.and_then(|goal| if matches!(reader.read(), Ok(None)) { Ok(goal) } else { Err(not_one()) });
    goal.map_err(|fault| Fault::new(0, Cause::InFlag { flag, cause: fault.cause }))
}

/// The background and the foreground.
fn divide(stack: &mut AssertionStack, goal: Option<Goal>) -> (Vec<TermId>, Vec<TermId>) {
    let mut assertions: Vec<TermId> = stack.assertions().iter().map(|assertion| assertion.formula).collect();
    let foreground = match goal {
        None => std::mem::take(&mut assertions),
        Some(Goal::Formula(goal)) => vec![stack.environment.pool.not(goal)],
        Some(Goal::Negated(position)) => vec![assertions.remove(position)],
    };
    ([stack.environment.axioms(), &assertions].concat(), foreground)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::script::declare;

    const SCRIPT: &str = "
        (declare-const p Bool) (declare-const q Bool) (declare-const i Int)
        (assert (! p :named first)) (assert (or (! q :named part) p)) (define-fun-rec c () Bool c)";

    /// The request that `arguments` make after [`SCRIPT`], and its background and foreground as text.
    fn request(arguments: &str, options: &Options) -> Checked<(Request, [String; 2])> {
        let mut stack = AssertionStack::default();
        let mut reader = Reader::new(SCRIPT.as_bytes());
        while let Some(Ok(command)) = reader.read().unwrap() {
            match command.after("assert") {
                Some(rest) => stack.assert(rest.get(0).unwrap())?,
                None => declare(&mut stack.environment, command.items().get(0).unwrap(), command)?,
            }
        }
        let text = format!("({arguments})");
        let mut reader = Reader::new(text.as_bytes());
        let (terms, attributes) = reader.read().unwrap().unwrap()?.items().split_first().unwrap();
        let request = Request::read(&mut stack, options, terms, attributes)?;
        let show =
            |terms: &Vec<_>| terms.iter().map(|&t| stack.environment.pool.show(t)).collect::<Vec<_>>().join(", ");
        let parts = [&request.query.background, &request.query.foreground].map(show);
        Ok((request, parts))
    }

    #[test]
    fn the_goal_divides_the_assertions() {
        let parts = |arguments| request(arguments, &Options::default()).map(|(_, parts)| parts);
        assert_eq!(parts("()").unwrap(), ["(= c c)", "p, (or q p)"]);
        assert_eq!(parts("() :goal q").unwrap(), ["(= c c), p, (or q p)", "(not q)"]);
        assert_eq!(parts("() :negated-goal first").unwrap(), ["(= c c), (or q p)", "p"]);
        assert_eq!(parts("() :negated-goal last").unwrap(), ["(= c c), p", "(or q p)"]);
        assert_eq!(parts("() :negated-goal part").unwrap_err().cause.to_string(), "unknown assertion `part`");
    }

    #[test]
    fn attributes_override_flags() {
        let options = Options { goal: Some("q".into()), all: true, limit: Some(3), ..Options::default() };
        let (by_flags, [_, foreground]) = request("()", &options).unwrap();
        assert_eq!((by_flags.query.all, by_flags.query.limit, &*foreground), (true, Some(3), "(not q)"));
        let (own, [_, foreground]) =
            request("() :all false :limit 1 :negated-goal first :timeout 20", &options).unwrap();
        assert_eq!((own.query.all, own.query.limit, &*foreground), (false, Some(1), "p"));
        assert_eq!(own.settings.timeout, Some(Duration::from_millis(20)));
    }

    #[test]
    fn abducibles_keep_their_first_spelling() {
        let (request, _) = request("(|i| ( +  i ; one\n -1 ) i first p (+ i (- 1)))", &Options::default()).unwrap();
        assert_eq!(request.spellings, ["|i|", "(+ i -1)", "first"]);
    }
}
