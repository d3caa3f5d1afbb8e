//! Rewrites terms into equivalent, smaller ones, before any engine sees them.
//!
//! The result has no `Distinct` and no `Negate`. Sums and products are polynomials in a normal form, and an Int
//! term that amounts to a term plus a constant is an `Offset`.

mod arithmetic;
mod choices;
mod distinct;
mod finite;
mod instance;
mod linear;
mod listed;
mod products;
mod words;

pub use linear::split_offset;
pub use listed::Listings;
pub use products::product;
pub use words::Solved;

use crate::budget::{Budget, Exhausted};
use crate::logic::{Cardinalities, FunctionKind, Op, Pool, SortId, TermId, TermMap};
use crate::util::deep;
use choices::Choices;
use linear::Balanced;
use rustc_hash::FxHashSet;
use smallvec::SmallVec;
use words::{Words, words_plainly_differ};

/// How far a read looks down a chain of writes, so that many reads of a long chain stay linear.
const MAX_WRITES_SKIPPED: usize = 256;
/// So many parts of a connective are searched faster than they are hashed.
const FEW_PARTS: usize = 16;

pub struct Simplifier<'a> {
    pool: &'a mut Pool,
    budget: &'a Budget,
    cardinalities: Cardinalities,
    done: TermMap<TermId>,
    choices: Choices,
    words: Words,
    keeps_hints: bool,
    /// Whether it has met arithmetic of any kind.
    has_numbers: bool,
    listed: listed::Members,
    /// How many more terms may come of expanding quantifiers, if the budget is bounded.
    room: usize,
}

fn truth(value: bool) -> TermId {
    if value { TermId::TRUE } else { TermId::FALSE }
}

impl<'a> Simplifier<'a> {
    pub fn new(pool: &'a mut Pool, budget: &'a Budget) -> Self {
        let (cardinalities, done, choices, words, listed) = Default::default();
        Self {
            pool,
            budget,
            cardinalities,
            done,
            choices,
            words,
            keeps_hints: false,
            has_numbers: false,
            listed,
            room: finite::BOUNDED_EXPANSION,
        }
    }

    /// For an engine that instantiates quantifiers by their patterns.
    pub fn keeping_hints(self) -> Self {
        Self { keeps_hints: true, ..self }
    }

    pub fn simplify_all(&mut self, terms: &[TermId]) -> Result<Vec<TermId>, Exhausted> {
        terms.iter().map(|&term| self.simplify(term)).collect()
    }

    pub fn simplify(&mut self, term: TermId) -> Result<TermId, Exhausted> {
        if self.pool.arguments(term).is_empty() && !matches!(self.pool.op(term), Op::And | Op::Or) {
            return Ok(term);
        }
        if let Some(result) = self.done.get(term) {
            return Ok(result);
        }
        let result = deep(|| {
            if self.pool.op(term) == Op::Hinted {
                return self.hinted(term);
            }
            let mut arguments: SmallVec<[TermId; 4]> = self.pool.arguments(term).into();
            for argument in &mut arguments {
                *argument = self.simplify(*argument)?;
            }
            // The work on a deep term is done on the way back up.
            self.budget.tick()?;
            self.rewrite(term, &arguments)
        })?;
        self.done.insert(term, result);
        Ok(result)
    }

    /// Simplifies the head of `term`, given its simplified arguments.
    fn rewrite(&mut self, term: TermId, arguments: &[TermId]) -> Result<TermId, Exhausted> {
        Ok(match (self.pool.op(term), arguments) {
            (Op::Not, &[formula]) => self.not(formula),
            (op @ (Op::And | Op::Or), _) => self.junction(op, arguments),
            (Op::Eq, &[left, right]) => self.equation(left, right)?,
            (Op::Distinct, _) => self.pairwise_distinct(arguments)?,
            (Op::Ite, &[condition, then, otherwise]) => self.ite(condition, then, otherwise),
            (op @ (Op::Forall | Op::Exists), [variables @ .., body]) => self.quantifier(op, variables, *body)?,
            (Op::Is(tested), &[value]) => match self.pool.constructor_of(value) {
                Some(constructor) => truth(constructor == tested),
                None if self.pool.constructors(self.pool.sort_of(value)).is_some_and(|c| c.len() == 1) => TermId::TRUE,
                None => self.pool.with_arguments(term, arguments),
            },
            (Op::Apply(_), &[value]) => match self.pool.kind(term) {
                Some(FunctionKind::Selector { constructor, field })
                    if self.pool.constructor_of(value) == Some(constructor) =>
                {
                    self.pool.arguments(value)[field as usize]
                }
                _ => self.pool.with_arguments(term, arguments),
            },
            (Op::Select, &[array, index]) => self.select(array, index, self.pool.sort_of(term)),
            (Op::Add | Op::Negate | Op::Multiply | Op::Offset(_) | Op::Less | Op::LessEqual | Op::Arithmetic(_), _) => {
                self.arithmetic(term, arguments)?
            }
            (Op::Bits(operator), _) => self.bits(operator, arguments)?,
            _ => self.pool.with_arguments(term, arguments),
        })
    }

    fn not(&mut self, formula: TermId) -> TermId {
        match self.pool.op(formula) {
            Op::True => TermId::FALSE,
            Op::False => TermId::TRUE,
            Op::Not => self.pool.arguments(formula)[0],
            _ => self.pool.not(formula),
        }
    }

    /// `op` is `And` or `Or`. Nested ones stay nested: flattening would copy shared subformulas.
    fn junction(&mut self, op: Op, formulas: &[TermId]) -> TermId {
        let (neutral, absorbing) = (truth(op == Op::And), truth(op != Op::And));
        if let [first, second] = *formulas {
            let negates = |a: TermId, b: TermId| self.pool.op(a) == Op::Not && self.pool.arguments(a)[0] == b;
            return match () {
                () if formulas.contains(&absorbing) || negates(first, second) || negates(second, first) => absorbing,
                () if first == neutral || first == second => second,
                () if second == neutral => first,
                () => self.pool.formula(op, formulas),
            };
        }
        let mut kept: SmallVec<[TermId; FEW_PARTS]> = SmallVec::new();
        let mut many = FxHashSet::default();
        for &formula in formulas.iter().filter(|&&formula| formula != neutral) {
            let is_new = if formulas.len() > FEW_PARTS { many.insert(formula) } else { !kept.contains(&formula) };
            kept.extend(is_new.then_some(formula));
        }
        let has = |formula| if formulas.len() > FEW_PARTS { many.contains(&formula) } else { kept.contains(&formula) };
        if has(absorbing) || kept.iter().any(|&f| self.pool.op(f) == Op::Not && has(self.pool.arguments(f)[0])) {
            return absorbing;
        }
        match kept[..] {
            [] => neutral,
            [only] => only,
            ref several => self.pool.formula(op, several),
        }
    }

    fn equation(&mut self, left: TermId, right: TermId) -> Result<TermId, Exhausted> {
        let (left, right) = match self.pool.sort_of(left) {
            SortId::INT => match linear::balance(self.pool, left, right) {
                Balanced::Sides(left, right) => (left, right),
                Balanced::Settled(holds) => return Ok(truth(holds)),
            },
            SortId::REAL => match linear::distance(self.pool, left, right) {
                Some(distance) => return Ok(truth(distance.is_zero())),
                None => (left, right),
            },
            sort if self.pool.word_width(sort).is_some() => return self.word_equation(left, right),
            _ => (left, right),
        };
        if let Some(lifted) = self.lift_choices(Op::Eq, [left, right])? {
            return Ok(lifted);
        }
        let (left, right) = (left.min(right), left.max(right));
        Ok(match left {
            _ if left == right => TermId::TRUE,
            TermId::TRUE => right,
            TermId::FALSE => self.not(right),
            _ if self.plainly_differ(left, right) => TermId::FALSE,
            _ if self.pool.constructor_of(left).is_some() && self.pool.constructor_of(right).is_some() => {
                let mut equations = Vec::new();
                for field in 0..self.pool.arguments(left).len() {
                    let equation = self.pool.eq(self.pool.arguments(left)[field], self.pool.arguments(right)[field]);
                    equations.push(self.simplify(equation)?);
                }
                self.junction(Op::And, &equations)
            }
            _ => self.pool.eq(left, right),
        })
    }

    /// Whether the heads of two different terms show that their values differ.
    fn plainly_differ(&self, left: TermId, right: TermId) -> bool {
        match (self.pool.constructor_of(left), self.pool.constructor_of(right)) {
            (Some(first), Some(second)) => first != second,
            _ if self.pool.word_width(self.pool.sort_of(left)).is_some() => {
                words_plainly_differ(self.pool, left, right)
            }
            _ => split_offset(self.pool, left).0 == split_offset(self.pool, right).0,
        }
    }

    fn ite(&mut self, condition: TermId, then: TermId, otherwise: TermId) -> TermId {
        match (self.pool.op(condition), then, otherwise) {
            (Op::True, ..) => then,
            (Op::False, ..) => otherwise,
            _ if then == otherwise => then,
            (Op::Not, ..) => self.ite(self.pool.arguments(condition)[0], otherwise, then),
            (_, TermId::TRUE, _) => self.junction(Op::Or, &[condition, otherwise]),
            (_, _, TermId::FALSE) => self.junction(Op::And, &[condition, then]),
            (_, TermId::FALSE, _) | (_, _, TermId::TRUE) => {
                let negated = self.not(condition);
                if then == TermId::FALSE {
                    self.junction(Op::And, &[negated, otherwise])
                } else {
                    self.junction(Op::Or, &[negated, then])
                }
            }
            _ => self.pool.term(Op::Ite, &[condition, then, otherwise], self.pool.sort_of(then)),
        }
    }

    fn select(&mut self, mut array: TermId, index: TermId, sort: SortId) -> TermId {
        for _ in 0..MAX_WRITES_SKIPPED {
            match (self.pool.op(array), self.pool.arguments(array)) {
                (Op::ConstArray, &[value]) => return value,
                (Op::Store, &[_, written, value]) if written == index => return value,
                (Op::Store, &[below, written, _]) if self.plainly_differ(written, index) => array = below,
                _ => break,
            }
        }
        self.pool.term(Op::Select, &[array, index], sort)
    }
}
