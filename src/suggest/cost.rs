//! How unlikely it is that a person wrote a formula into a contract. Less is better, and only differences matter.

use super::axioms::declared_head;
use super::constraint::is_numeric;
use super::context::Context;
use super::conventions::{is_cast, is_implicit, is_noise, is_null, is_numbered_wire, is_overflow_check};
use super::derive::EXACT;
use super::ranges::ends;
use super::roles::{Moment, Role};
use super::shape::{Terms, is_constant, is_value, name, negated};
use crate::logic::{BitOp, Op, Pool, TermId};
use crate::number::Rational;
use rustc_hash::FxHashMap;

pub type Cost = i32;

/// For each node of the tree.
const NODE: Cost = 2;
/// For a quotient, a remainder or an `ite`. Programs have more of them than contracts do.
const COMPUTATION: Cost = 10;
/// For adding a huge numeral, which the range of a machine integer has put there.
const MACHINE_LIMIT: Cost = 12;
/// For each distinct constant.
const CONSTANT: Cost = 6;
/// For each fact between a constant and the unproved conjunct.
pub const STEP_AWAY: Cost = 4;
/// For a constant that no chain of facts leads to.
pub const UNRELATED: Cost = 24;
const DOUBTFUL: Cost = 10;
const INTERMEDIATE: Cost = 30;
/// For a value that was computed before the loop that the formula is about. An invariant can name it.
const LOCAL: Cost = 2;
/// For a version of a variable that had been replaced before that loop.
const STALE: Cost = 12;
/// For a variable of the goal, where the verifier has declared all that a contract can name.
const BOUND_VARIABLE: Cost = 36;
const NOISE: Cost = 100;
/// For a predicate of variables that all arise together, or a formula of such numbers.
const TOGETHER: Cost = -3;
/// For each variable whose range has one end, and gets the other.
const OTHER_END: Cost = -5;
/// For giving it by another variable, if neither is a parameter.
const CHAIN: Cost = -9;
/// For a bound that gives no term an end that it lacked.
const SAME_END: Cost = 6;
/// The same, of a counter that has both.
const FULL_RANGE: Cost = 12;
/// For one of the script's predicates of objects. They seldom close a proof by chance.
const PREDICATE: Cost = -5;
/// For giving a term one value.
const FIXED: Cost = 22;
/// For a bound that holds two terms together, given another bound.
const PINCH: Cost = 12;

/// A formula that may close the proof.
#[derive(Clone, Copy, Debug)]
pub struct Candidate {
    pub formula: TermId,
    pub cost: Cost,
    /// The part of the cost that is for the way in which it was found. It is negative if the goal has led to it.
    pub extra: Cost,
    /// What it costs as it reads, whatever it adds to the facts.
    pub style: Cost,
}

/// The price of the head of an application.
#[derive(Clone, Copy)]
struct Head {
    each: Cost,
    first: Cost,
    /// For the first occurrence too, unless the formula is about a later point of the program.
    computed: Cost,
    /// From when and until when the source has a name for it.
    moment: Moment,
    end: Moment,
    is_variable: bool,
}

pub struct Prices<'a> {
    pub context: &'a Context,
    known: FxHashMap<TermId, Head>,
}

impl<'a> Prices<'a> {
    pub fn new(context: &'a Context) -> Self {
        Self { context, known: FxHashMap::default() }
    }

    /// Of a small formula.
    pub fn candidate(&mut self, pool: &Pool, formula: TermId, extra: Cost) -> Candidate {
        let members =
            if pool.op(formula) == Op::And { pool.arguments(formula) } else { std::slice::from_ref(&formula) };
        let style = self.term(pool, formula) + members.iter().map(|&member| form(pool, member, extra)).sum::<Cost>();
        let news: Cost = members.iter().map(|&member| self.bound(pool, member)).sum();
        Candidate { formula, cost: style + news + extra, extra, style }
    }

    /// Of a small term.
    pub fn term(&mut self, pool: &Pool, term: TermId) -> Cost {
        let mut applications = Terms::new();
        let size = self.walk(pool, term, &mut applications);
        let heads = || applications.iter().map(|&term| (term, self.known[&term]));
        let variables = || heads().filter(|(_, head)| head.is_variable);
        // A clause stands at one point of the program: where the last of its variables arises.
        let inputs = || variables().filter(|(_, head)| head.computed == 0);
        let point = inputs().map(|(_, head)| head.moment).max().unwrap_or(0);
        let price = |(term, head): (TermId, Head)| {
            let is_past = inputs().any(|(input, other)| {
                let is_later = if head.is_variable { other.moment > head.moment } else { other.moment >= head.moment };
                let is_later = is_later && other.moment > self.context.roles.start;
                is_later && !super::shape::occurs(pool, input, term)
            });
            let next = self.context.roles.successor(pool, term, point);
            let is_stale = next.is_some_and(|next| !applications.contains(&next));
            let is_local = is_past && point < head.end;
            head.first + if is_local { head.computed.min(LOCAL) } else { head.computed } + STALE * Cost::from(is_stale)
        };
        let are_together = variables().count() > 1
            && variables().all(|(_, head)| head.moment == point)
            && (matches!(pool.op(term), Op::Apply(_)) || variables().all(|(term, _)| is_numeric(pool.sort_of(term))));
        size + heads().map(price).sum::<Cost>() + TOGETHER * Cost::from(are_together)
    }

    /// The price of the nodes. It lists the distinct applications.
    fn walk(&mut self, pool: &Pool, term: TermId, applications: &mut Terms) -> Cost {
        let each = match (pool.op(term), pool.arguments(term)) {
            (Op::Not | Op::Negate, _) => 0,
            // `x <= y + 1` is `x <= y` or `x < y`, made as weak as it can be.
            (Op::Add, &[_, step]) if Rational::of_term(pool, step).is_some_and(|step| step.abs().is_one()) => 1 - NODE,
            (Op::Apply(_), _) => {
                applications.extend((!applications.contains(&term)).then_some(term));
                self.known.entry(term).or_insert_with(|| head(pool, self.context, term)).each
            }
            (Op::Add, &[_, step]) if Rational::of_term(pool, step).is_some_and(|step| step.bits() > 30) => {
                MACHINE_LIMIT
            }
            (Op::Arithmetic(_) | Op::Ite, _) => COMPUTATION,
            _ => NODE,
        };
        let body = pool.binder(term).map(|(_, body)| [body]);
        let parts = body.as_ref().map_or(pool.arguments(term), |body| body);
        each + parts.iter().map(|&part| self.walk(pool, part, applications)).sum::<Cost>()
    }

    /// For what an inequality adds to the ranges that are known.
    fn bound(&self, pool: &Pool, formula: TermId) -> Cost {
        let (ranges, ends) = (&self.context.ranges, ends(pool, formula));
        let is_variable = |term| is_constant(pool, term);
        let lacking = || ends.iter().filter(|&&(term, end)| !ranges.has(term, end));
        // A constant far from the goal is not bounded for its own sake.
        let is_near = |term| self.context.distances.get(&term).is_some_and(|&steps| steps <= 1);
        let completed = lacking()
            .filter(|&&(term, _)| is_near(term))
            .filter(|&&(term, end)| is_variable(term) && ranges.has(term, end.other()))
            .count();
        let is_counter = |term| is_variable(term) && self.context.roles.moment(pool, term) > self.context.roles.start;
        let is_chain = completed > 0 && ends.len() == 2 && ends.iter().all(|&(term, _)| is_counter(term));
        let is_full =
            ends.iter().any(|&(term, end)| is_counter(term) && ranges.has(term, end) && ranges.has(term, end.other()));
        let adds_nothing = match ends.iter().any(|&(term, _)| is_variable(term)) {
            true => !lacking().any(|&(term, _)| is_variable(term)),
            false => !ends.is_empty() && lacking().next().is_none(),
        };
        match () {
            () if ranges.is_pinched_by(&ends) => PINCH,
            () if is_full && (adds_nothing || ends.len() > 2) => FULL_RANGE,
            () if adds_nothing => SAME_END,
            () => OTHER_END * completed as Cost + CHAIN * Cost::from(is_chain),
        }
    }
}

/// Contracts mostly bound a term by 0 or by another term, or apply a predicate. They seldom fix a value, or keep a
/// number below 2, unless the goal asks for just that.
fn form(pool: &Pool, formula: TermId, extra: Cost) -> Cost {
    let (is_derived, is_asked_for) = (extra < 0, extra <= EXACT);
    let atom = negated(pool, formula).unwrap_or(formula);
    let is_positive = atom == formula;
    let is_tiny = |numeral| Rational::of_term(pool, numeral).is_some_and(|value| value.abs() <= Rational::ONE);
    match (pool.op(atom), pool.arguments(atom)) {
        (Op::And | Op::Or | Op::Ite, _) => 6,
        (Op::Less | Op::LessEqual | Op::Bits(BitOp::Less | BitOp::LessEqual), &[low, high]) => {
            match (is_value(pool, low), is_value(pool, high)) {
                (true, _) if !is_tiny(low) => 2,
                (_, true) if is_tiny(high) && !is_asked_for => 22,
                (_, true) if is_tiny(high) => 12,
                (_, true) => 8,
                _ => 0,
            }
        }
        (Op::Eq, &[left, right]) if pool.word_width(pool.sort_of(left)) == Some(1) && is_value(pool, right) => FIXED,
        (Op::Eq, &[left, right]) => {
            let fixes = [left, right].iter().any(|&side| is_value(pool, side) || is_null(pool, side));
            match (is_positive, fixes, is_numeric(pool.sort_of(left))) {
                (true, true, _) if !pool.is_datatype(pool.sort_of(left)) => FIXED,
                (true, _, true) => 8,
                // Two objects are seldom said to be the same one.
                (true, false, false) if is_constant(pool, left) && is_constant(pool, right) => 12,
                (true, _, false) => 8,
                (false, _, true) => 2,
                (false, _, false) => 0,
            }
        }
        // To tie a wire of a circuit is to fix a value.
        _ if is_numbered_wire(name(pool, atom)) => FIXED,
        (_, arguments) if !is_positive && !arguments.is_empty() => 8,
        (_, arguments) if !is_derived && declared_head(pool, atom).is_some() => {
            PREDICATE * Cost::from(arguments.iter().any(|&argument| !is_numeric(pool.sort_of(argument))))
        }
        _ => 0,
    }
}

fn head(pool: &Pool, context: &Context, term: TermId) -> Head {
    let plain = Head { each: NODE, first: 0, computed: 0, moment: 0, end: Moment::MAX, is_variable: false };
    if is_noise(pool, term) {
        return Head { first: NOISE, ..plain };
    }
    if is_overflow_check(pool, term) {
        return Head { first: INTERMEDIATE, ..plain };
    }
    if is_implicit(pool, term) {
        return Head { each: 0, ..plain };
    }
    let computed = match context.roles.of(term) {
        _ if context.over.as_ref().is_some_and(|over| over.contains(&term)) => 0,
        Role::Input => 0,
        Role::Doubtful => DOUBTFUL,
        Role::Intermediate => INTERMEDIATE,
    };
    let moment = if computed > 0 || is_constant(pool, term) { context.roles.latest(pool, term) } else { 0 };
    if !is_constant(pool, term) || is_null(pool, term) {
        return Head { each: if is_cast(pool, term) { 0 } else { NODE }, computed, moment, ..plain };
    }
    let distance = context.distances.get(&term).map_or(UNRELATED, |&steps| STEP_AWAY * steps as Cost);
    let is_bound = context.declares_late && context.variables.contains_key(&term) && context.has_declared_constants;
    let is_opened = context.opened.constants.contains(&term);
    let unnameable = match is_bound || (is_opened && context.opened.is_sure) {
        true => BOUND_VARIABLE,
        false => DOUBTFUL * Cost::from(is_opened),
    };
    let first = CONSTANT + distance + unnameable;
    let end = if context.is_nameable(pool, term) { context.roles.end_of(pool, term) } else { 0 };
    Head { each: NODE, first, computed, moment, end, is_variable: true }
}
