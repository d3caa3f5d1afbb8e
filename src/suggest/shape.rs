//! Small questions about the shape of terms, and ways to build them.

use crate::logic::{BitOp, FunctionKind, Op, Pool, TermId};
use rustc_hash::FxHashSet;
use smallvec::SmallVec;

/// No suggestion is built from a larger tree. So what walks one needs no memo, and cannot overflow the stack.
pub const MAX_SIZE: usize = 200;

pub type Terms = SmallVec<[TermId; 4]>;
/// A value for each variable of a pattern.
pub type Bindings = SmallVec<[(TermId, TermId); 4]>;

/// The number of nodes in the tree of `term`, unless it is more than `limit`. Hints do not count.
pub fn size_within(pool: &Pool, term: TermId, limit: usize) -> Option<usize> {
    let (mut size, mut left) = (1, SmallVec::<[TermId; 16]>::from_slice(&[term]));
    while let Some(term) = left.pop() {
        let body = pool.binder(term).map(|(_, body)| [body]);
        let arguments = body.as_ref().map_or(pool.arguments(term), |body| body);
        size += arguments.len();
        if size > limit {
            return None;
        }
        left.extend_from_slice(arguments);
    }
    Some(size)
}

pub fn is_small(pool: &Pool, term: TermId) -> bool {
    size_within(pool, term, MAX_SIZE).is_some()
}

/// Whether `term` is a declared constant, or stands for a variable of the goal.
pub fn is_constant(pool: &Pool, term: TermId) -> bool {
    pool.arguments(term).is_empty() && matches!(pool.kind(term), Some(FunctionKind::Declared | FunctionKind::Fresh))
}

/// Whether `term` spells a value, so that it differs from every other that does.
pub fn is_value(pool: &Pool, term: TermId) -> bool {
    matches!(pool.op(term), Op::True | Op::False | Op::Numeral(_) | Op::Ratio(..) | Op::Word(_))
        || (pool.arguments(term).is_empty() && pool.constructor_of(term).is_some())
}

/// The name of the function or the constant at the head of `term`, or else nothing.
pub fn name(pool: &Pool, term: TermId) -> &str {
    if let Op::Apply(function) = pool.op(term) { &pool.function(function).name } else { "" }
}

pub fn constants(pool: &Pool, term: TermId) -> Vec<TermId> {
    let mut subterms = pool.subterms([term]);
    subterms.retain(|&subterm| is_constant(pool, subterm));
    subterms
}

/// Whether `part` occurs in the small term `whole`.
pub fn occurs(pool: &Pool, part: TermId, whole: TermId) -> bool {
    part == whole || (part < whole && pool.arguments(whole).iter().any(|&argument| occurs(pool, part, argument)))
}

/// The formula under a `not`.
pub fn negated(pool: &Pool, formula: TermId) -> Option<TermId> {
    (pool.op(formula) == Op::Not).then(|| pool.arguments(formula)[0])
}

pub fn negation(pool: &mut Pool, formula: TermId) -> TermId {
    negated(pool, formula).unwrap_or_else(|| pool.not(formula))
}

/// The members of `formulas` and of any conjunctions among them, in order, each once.
pub fn conjuncts(pool: &Pool, formulas: &[TermId]) -> Vec<TermId> {
    let (mut found, mut seen) = (Vec::new(), FxHashSet::from_iter([TermId::TRUE]));
    let mut left = Vec::from_iter(formulas.iter().rev().copied());
    while let Some(formula) = left.pop() {
        match pool.op(formula) {
            _ if !seen.insert(formula) => {}
            Op::And => left.extend(pool.arguments(formula).iter().rev()),
            _ => found.push(formula),
        }
    }
    found
}

/// `op` is `And` or `Or`.
pub fn junction(pool: &mut Pool, op: Op, formulas: &[TermId]) -> TermId {
    let neutral = if op == Op::And { TermId::TRUE } else { TermId::FALSE };
    match Terms::from_iter(formulas.iter().copied().filter(|&formula| formula != neutral))[..] {
        [] => neutral,
        [only] => only,
        ref several => pool.formula(op, several),
    }
}

/// The small term `term`, with a new subterm wherever `new` gives one. It does not look inside those.
pub fn replace(pool: &mut Pool, term: TermId, new: &impl Fn(TermId) -> Option<TermId>) -> TermId {
    if let Some(replacement) = new(term) {
        return replacement;
    }
    let mut arguments = Terms::from_slice(pool.arguments(term));
    let kept = match pool.binder(term) {
        Some((variables, body)) => {
            arguments[variables.len()] = body;
            variables.len()
        }
        None => 0,
    };
    arguments[kept..].iter_mut().for_each(|argument| *argument = replace(pool, *argument, new));
    pool.with_arguments(term, &arguments)
}

pub fn bound(bindings: &Bindings, variable: TermId) -> Option<TermId> {
    bindings.iter().find(|binding| binding.0 == variable).map(|binding| binding.1)
}

/// Extends `bindings` so that the small term `pattern` becomes `term`, if it can.
pub fn matches(pool: &Pool, pattern: TermId, term: TermId, bindings: &mut Bindings) -> bool {
    if !pool.has_variables(pattern) || pool.sort_of(pattern) != pool.sort_of(term) {
        return pattern == term;
    }
    // A tidy term has no extraction of all bits.
    if let (Op::Bits(BitOp::Extract(..)), &[word]) = (pool.op(pattern), pool.arguments(pattern))
        && pool.sort_of(word) == pool.sort_of(term)
        && pool.op(term) != pool.op(pattern)
    {
        return matches(pool, word, term, bindings);
    }
    if pool.is_variable(pattern) {
        let known = bound(bindings, pattern);
        bindings.extend(known.is_none().then_some((pattern, term)));
        return known.is_none_or(|known| known == term);
    }
    let (patterns, terms) = (pool.arguments(pattern), pool.arguments(term));
    pool.op(pattern) == pool.op(term)
        && patterns.len() == terms.len()
        && patterns.iter().zip(terms).all(|(&pattern, &term)| matches(pool, pattern, term, bindings))
}
