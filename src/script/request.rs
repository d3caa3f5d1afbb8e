//! Reads the arguments of `get-explanation` and `get-suggestions` into a query for the engines.

use super::{Options, auto, embedded};
use crate::explain::Query;
use crate::fault::{Cause, Checked};
use crate::logic::{AssertionStack, Environment, TermId};
use crate::syntax::{Kind, List, Sexp};
use crate::util::IndexMap;
use std::time::Duration;

const MAX_ABDUCIBLES: usize = 2_000;

pub const ATTRIBUTES: &[&str] = &[":all", ":goal", ":limit", ":negated-goal", ":order", ":timeout", ":why"];
pub const SUGGESTION_ATTRIBUTES: &[&str] = &[":goal", ":limit", ":negated-goal", ":over", ":timeout", ":why"];

#[derive(Clone, Copy)]
pub enum Goal {
    Formula(TermId),
    /// The position of the assertion that is its negation.
    Negated(usize),
}

/// What the user asks, before it is put to the assertions.
#[derive(Default)]
pub struct Request {
    /// Each distinct abducible with its first spelling, or `None` for `auto`.
    pub abducibles: Option<IndexMap<TermId, String>>,
    pub goal: Option<Goal>,
    /// What a [`Goal::Formula`] was read from.
    pub goal_text: Option<String>,
    pub over: Option<Vec<TermId>>,
    /// The formulas of the `check-sat-assuming` that is explained. They count as assertions.
    pub assumed: Vec<TermId>,
    pub all: bool,
    pub order: bool,
    pub limit: Option<usize>,
    pub is_repeatable: bool,
    pub timeout: Option<Duration>,
    pub why: bool,
}

impl Request {
    /// Reads `(TERM ...)` or `auto`, then attributes. Leaves the terms in the pool.
    pub fn read(stack: &mut AssertionStack, options: &Options, terms: Sexp, attributes: List) -> Checked<Self> {
        let abducibles = if terms.is("auto") {
            None
        } else {
            Some(abducibles(&mut stack.environment, terms.expect_list("a list of terms, or `auto`")?.iter())?)
        };
        Ok(Self { abducibles, ..Self::read_attributes(stack, options, attributes, ATTRIBUTES)? })
    }

    /// Reads the value of `--explain`: terms with no parentheses around them, then attributes.
    pub fn read_bare(stack: &mut AssertionStack, options: &Options, items: List) -> Checked<Self> {
        let (mut terms, mut attributes) = (Vec::new(), items);
        while let Some((term, rest)) = attributes.split_first().filter(|(item, _)| item.kind() != Kind::Keyword) {
            terms.push(term);
            attributes = rest;
        }
        if let [only] = terms[..]
            && is_written_as_in_the_command(&mut stack.environment, only)
        {
            return Self::read(stack, options, only, attributes);
        }
        let abducibles = Some(abducibles(&mut stack.environment, terms.into_iter())?);
        Ok(Self { abducibles, ..Self::read_attributes(stack, options, attributes, ATTRIBUTES)? })
    }

    /// A request for `auto` abducibles.
    pub fn read_attributes(
        stack: &mut AssertionStack,
        options: &Options,
        attributes: List,
        known: &[&str],
    ) -> Checked<Self> {
        let &Options { all, order, limit, timeout, why, .. } = options;
        let mut request = Self { all, order, limit, timeout, why, ..Self::default() };
        let mut given = Vec::new();
        for attribute in attributes.attributes() {
            let attribute = attribute?;
            let keyword = attribute.keyword;
            if given.contains(&keyword.text()) {
                return Err(keyword.fault(Cause::RepeatedAttribute(keyword.excerpt())));
            }
            given.push(keyword.text());
            match known.iter().copied().find(|known| keyword.is(known)).unwrap_or_default() {
                ":goal" | ":negated-goal" if request.goal.is_some() => return Err(keyword.fault(Cause::TwoGoals)),
                ":goal" => {
                    request.goal = Some(goal_formula(stack, attribute.value()?)?);
                    request.goal_text = Some(attribute.value()?.text().into());
                }
                ":over" => {
                    let terms = attribute.value()?.expect_list("a list of terms")?;
                    request.over = Some(abducibles(&mut stack.environment, terms.iter())?.into_keys().collect());
                }
                ":negated-goal" => request.goal = Some(negated_goal(stack, attribute.value()?)?),
                ":all" => request.all = attribute.value()?.expect_bool()?,
                ":order" => request.order = attribute.value()?.expect_bool()?,
                ":limit" => request.limit = Some(attribute.value()?.expect_count()? as usize),
                ":timeout" => request.timeout = Some(Duration::from_millis(attribute.value()?.expect_count()?.into())),
                ":why" => request.why = attribute.value()?.expect_bool()?,
                _ => return Err(keyword.fault(Cause::Unknown { kind: "attribute", name: keyword.excerpt() })),
            }
        }
        if request.goal.is_none() {
            (request.goal, request.goal_text) = (default_goal(stack, options)?, options.goal.clone());
        }
        Ok(request)
    }

    /// The query, and the text of each of its abducibles.
    pub fn pose(&self, stack: &mut AssertionStack) -> (Query, Vec<String>) {
        let mut assertions = [stack.assertions(), &self.assumed].concat();
        let foreground = match self.goal {
            None => std::mem::take(&mut assertions),
            Some(Goal::Formula(goal)) => vec![stack.environment.pool.not(goal)],
            Some(Goal::Negated(position)) => vec![assertions.remove(position)],
        };
        let abducibles = self
            .abducibles
            .clone()
            .unwrap_or_else(|| auto::abducibles(&mut stack.environment, &foreground, &assertions));
        let (abducibles, spellings) = abducibles.into_iter().unzip();
        let background = [stack.environment.axioms(), &assertions].concat();
        (
            Query {
                background,
                foreground,
                abducibles,
                has_order: self.order,
                all: self.all,
                limit: self.limit,
                is_repeatable: self.is_repeatable,
            },
            spellings,
        )
    }
}

fn abducibles<'s>(
    environment: &mut Environment,
    terms: impl Iterator<Item = Sexp<'s>>,
) -> Checked<IndexMap<TermId, String>> {
    let mut abducibles = IndexMap::default();
    for term in terms {
        abducibles.entry(environment.term(term)?).or_insert_with(|| term.normalised());
        if abducibles.len() > MAX_ABDUCIBLES {
            return Err(term.fault(Cause::Limit("2,000 abducibles")));
        }
    }
    let (mut terms, texts): (Vec<TermId>, Vec<String>) = abducibles.into_iter().unzip();
    environment.settle_numerals(&mut terms);
    let mut settled = IndexMap::default();
    for (term, text) in terms.into_iter().zip(texts) {
        settled.entry(term).or_insert(text);
    }
    Ok(settled)
}

/// Whether `item` is no term, but `auto` or a list of terms.
fn is_written_as_in_the_command(environment: &mut Environment, item: Sexp) -> bool {
    let mut is_term = |item| {
        let before = environment.mark();
        let is_term = environment.term(item).is_ok();
        environment.roll_back(&before);
        is_term
    };
    !is_term(item) && item.list().map_or(item.is("auto"), |list| list.get(0).is_none_or(is_term))
}

pub fn goal_formula(stack: &mut AssertionStack, formula: Sexp) -> Checked<Goal> {
    stack.environment.formula(formula, "the goal").map(Goal::Formula)
}

fn negated_goal(stack: &AssertionStack, name: Sexp) -> Checked<Goal> {
    let origins = stack.origins();
    if name.is("last") {
        return origins.len().checked_sub(1).map(Goal::Negated).ok_or_else(|| name.fault(Cause::NoAssertion));
    }
    let wanted = name.symbol().ok_or_else(|| name.instead_of("the name of an assertion, or `last`"))?;
    let position = origins.iter().position(|origin| origin.names.iter().any(|name| **name == *wanted));
    position.map(Goal::Negated).ok_or_else(|| name.fault(Cause::Unknown { kind: "assertion", name: name.excerpt() }))
}

fn default_goal(stack: &mut AssertionStack, options: &Options) -> Checked<Option<Goal>> {
    let goal = match (&options.goal, &options.negated_goal) {
        (Some(text), _) => embedded::read(text, |goal| goal_formula(stack, goal)).map_err(embedded::blame("--goal")),
        (_, Some(text)) => {
            embedded::read(text, |name| negated_goal(stack, name)).map_err(embedded::blame("--negated-goal"))
        }
        _ => return Ok(None),
    };
    goal.map(Some)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::script::declare;
    use crate::syntax::Reader;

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
        let (query, _) = request.pose(&mut stack);
        let show =
            |terms: &Vec<_>| terms.iter().map(|&t| stack.environment.pool.show(t)).collect::<Vec<_>>().join(", ");
        let parts = [&query.background, &query.foreground].map(show);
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
        assert_eq!((by_flags.all, by_flags.limit, &*foreground), (true, Some(3), "(not q)"));
        let (own, [_, foreground]) =
            request("() :all false :limit 1 :negated-goal first :timeout 20", &options).unwrap();
        assert_eq!((own.all, own.limit, &*foreground), (false, Some(1), "p"));
        assert_eq!(own.timeout, Some(Duration::from_millis(20)));
    }

    #[test]
    fn abducibles_keep_their_first_spelling() {
        let (request, _) = request("(|i| ( +  i ; one\n -1 ) i first p (+ i (- 1)))", &Options::default()).unwrap();
        assert_eq!(Vec::from_iter(request.abducibles.unwrap().into_values()), ["|i|", "(+ i -1)", "first"]);
    }
}
