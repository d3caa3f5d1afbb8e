//! Rewrites a small term as a person would write it. The simplifier has another aim: forms that suit the engines.

use super::constraint::{Constraint, read_sum, write_sum};
use super::conventions::unwrapped;
use super::shape::{MAX_SIZE, Terms, is_small, is_value, junction, negated, size_within};
use crate::logic::{BitOp, FunctionKind, Op, Pool, SortId, TermId};

/// `None` if the term is not small.
pub fn tidy(pool: &mut Pool, term: TermId) -> Option<TermId> {
    is_small(pool, term).then(|| rewrite(pool, term)).filter(|&tidied| is_small(pool, tidied))
}

fn rewrite(pool: &mut Pool, term: TermId) -> TermId {
    if let Some((variables, body)) = pool.binder(term) {
        let mut arguments = Terms::from(variables);
        let body = rewrite(pool, body);
        let used = pool.subterms([body]);
        arguments.retain(|variable| used.contains(variable));
        if arguments.is_empty() {
            return body;
        }
        arguments.push(body);
        return pool.formula(pool.op(term), &arguments);
    }
    let mut arguments = Terms::from(pool.arguments(term));
    arguments.iter_mut().for_each(|argument| *argument = rewrite(pool, *argument));
    let term = pool.with_arguments(term, &arguments);
    match (pool.op(term), &arguments[..]) {
        (Op::Not, &[formula]) => opposite(pool, formula),
        (op @ (Op::And | Op::Or), _) => flat_junction(pool, op, &arguments),
        (Op::Eq, &[left, right]) => equation(pool, left, right),
        (Op::Distinct, &[left, right]) => {
            let equal = equation(pool, left, right);
            opposite(pool, equal)
        }
        (Op::Less | Op::LessEqual, _) => comparison(pool, term),
        (Op::Add | Op::Negate | Op::Multiply, _) => {
            let sum = read_sum(pool, term, false);
            write_sum(pool, &sum, pool.sort_of(term))
        }
        (Op::Ite, &[condition, then, otherwise]) => choice(pool, condition, then, otherwise),
        (Op::Select, &[array, index]) => read(pool, array, index, pool.sort_of(term)),
        (Op::Bits(BitOp::Extract(..)), &[word]) if pool.sort_of(word) == pool.sort_of(term) => word,
        (Op::Is(tested), &[value]) => pool.constructor_of(value).map_or(term, |built| truth(built == tested)),
        (_, &[value]) => match pool.kind(term) {
            Some(FunctionKind::Selector { constructor, field }) if pool.constructor_of(value) == Some(constructor) => {
                pool.arguments(value)[field as usize]
            }
            _ => unwrapped(pool, term).unwrap_or(term),
        },
        _ => term,
    }
}

fn truth(holds: bool) -> TermId {
    if holds { TermId::TRUE } else { TermId::FALSE }
}

/// The negation of a tidy formula.
pub fn opposite(pool: &mut Pool, formula: TermId) -> TermId {
    let arguments = Terms::from(pool.arguments(formula));
    let converse = |pool: &mut Pool, order| pool.bits(order, &[arguments[1], arguments[0]]);
    match pool.op(formula) {
        Op::True | Op::False => truth(formula == TermId::FALSE),
        Op::Not => arguments[0],
        Op::Less | Op::LessEqual => {
            let literal = pool.not(formula);
            comparison(pool, literal)
        }
        Op::Or => {
            let opposites = Terms::from_iter(arguments.iter().map(|&member| opposite(pool, member)));
            flat_junction(pool, Op::And, &opposites)
        }
        Op::Bits(BitOp::Less) => converse(pool, BitOp::LessEqual),
        Op::Bits(BitOp::LessEqual) => converse(pool, BitOp::Less),
        Op::Bits(BitOp::SignedLess) => converse(pool, BitOp::SignedLessEqual),
        Op::Bits(BitOp::SignedLessEqual) => converse(pool, BitOp::SignedLess),
        _ => pool.not(formula),
    }
}

fn flat_junction(pool: &mut Pool, op: Op, formulas: &[TermId]) -> TermId {
    let mut members = Terms::new();
    for formula in formulas {
        for &member in if pool.op(*formula) == op { pool.arguments(*formula) } else { std::slice::from_ref(formula) } {
            members.extend((!members.contains(&member)).then_some(member));
        }
    }
    let absorbing = truth(op == Op::Or);
    let absorbs = |&member: &TermId| member == absorbing || negated(pool, member).is_some_and(|f| members.contains(&f));
    if members.iter().any(absorbs) { absorbing } else { junction(pool, op, &members) }
}

/// With products multiplied out, if that is shorter.
fn comparison(pool: &mut Pool, literal: TermId) -> TermId {
    let Some(constraint) = Constraint::read(pool, literal, false) else { return literal };
    let plain = constraint.write(pool);
    if constraint.sum.unknowns().all(|term| pool.op(term) != Op::Multiply) {
        return plain;
    }
    let expanded = Constraint::read(pool, literal, true).map_or(plain, |constraint| constraint.write(pool));
    let size = |term| size_within(pool, term, MAX_SIZE).unwrap_or(usize::MAX);
    if size(expanded) < size(plain) { expanded } else { plain }
}

fn equation(pool: &mut Pool, left: TermId, right: TermId) -> TermId {
    let (left, right) = if is_value(pool, left) { (right, left) } else { (left, right) };
    match (pool.op(left), pool.arguments(left)) {
        _ if left == right || is_value(pool, left) => truth(left == right),
        _ if right == TermId::TRUE => left,
        _ if right == TermId::FALSE => opposite(pool, left),
        (Op::Ite, &[condition, then, otherwise])
            if is_value(pool, right) && (is_value(pool, then) || is_value(pool, otherwise)) =>
        {
            let (then, otherwise) = (equation(pool, then, right), equation(pool, otherwise, right));
            choice(pool, condition, then, otherwise)
        }
        _ => {
            let atom = pool.eq(left, right);
            comparison(pool, atom)
        }
    }
}

fn choice(pool: &mut Pool, condition: TermId, then: TermId, otherwise: TermId) -> TermId {
    match (condition, then, otherwise) {
        (TermId::FALSE, ..) => otherwise,
        _ if condition == TermId::TRUE || then == otherwise => then,
        (_, TermId::TRUE, _) => flat_junction(pool, Op::Or, &[condition, otherwise]),
        (_, _, TermId::FALSE) => flat_junction(pool, Op::And, &[condition, then]),
        (_, TermId::FALSE, _) | (_, _, TermId::TRUE) => {
            let condition = opposite(pool, condition);
            choice(pool, condition, otherwise, then)
        }
        _ => pool.term(Op::Ite, &[condition, then, otherwise], pool.sort_of(then)),
    }
}

fn read(pool: &mut Pool, mut array: TermId, index: TermId, sort: SortId) -> TermId {
    while let (Op::Store, &[below, written, value]) = (pool.op(array), pool.arguments(array)) {
        match equation(pool, written, index) {
            TermId::TRUE => return value,
            TermId::FALSE => array = below,
            _ => break,
        }
    }
    pool.term(Op::Select, &[array, index], sort)
}
