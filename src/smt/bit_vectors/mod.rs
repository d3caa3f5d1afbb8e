//! Bit vectors, as circuits over their bits.
//!
//! Terms become [gates], and the gates that an atom depends on become clauses. So the search itself does the
//! reasoning, and all that is left for a candidate model is to check the [delayed] operators.
//!
//! The congruence closure sees the same terms as applications and choices. It often finds in one step a conflict that
//! would take a few for each bit.

mod blast;
mod circuits;
mod clauses;
mod delayed;
mod gates;
mod integers;
mod slices;

use super::theory::{Equation, Theory};
use super::{Core, Lit};
use crate::budget::Exhausted;
use crate::logic::{BitOp, Op, Pool, SortId, TermId};
use crate::util::IndexSet;
use delayed::Delayed;
use gates::{Gates, Signal};
use integers::Integers;
use rustc_hash::{FxHashMap, FxHashSet};
use slices::Slices;

#[derive(Default)]
pub struct BitVectors {
    gates: Gates,
    /// The bits of the terms, side by side, and where those of each start.
    stored: Vec<Signal>,
    starts: FxHashMap<TermId, usize>,
    atoms: FxHashMap<TermId, Signal>,
    /// The bit vectors that have nodes, and so need values.
    words: Vec<TermId>,
    /// The leaves within the arguments of functions and arrays, and all the terms that lead to them.
    scattered: IndexSet<TermId>,
    within_arguments: FxHashSet<TermId>,
    /// What waits until the clauses have been propagated: by then, more of it is known to hold.
    new_terms: Vec<TermId>,
    new_equations: Vec<Equation>,
    slices: Slices,
    integers: Integers,
    delayed: Vec<Delayed>,
    /// Those that the last candidate got wrong.
    wrong: Vec<Delayed>,
}

fn is_word(pool: &Pool, term: TermId) -> bool {
    pool.word_width(pool.sort_of(term)).is_some()
}

impl Theory for BitVectors {
    /// A node for each link in a chain of concatenations would make their values quadratic in size.
    fn interprets(pool: &Pool, term: TermId) -> bool {
        match pool.op(term) {
            Op::Bits(operator) => operator == BitOp::Concat || operator.is_test(),
            op => matches!(op, Op::Word(_)),
        }
    }

    fn decides(pool: &Pool, term: TermId) -> bool {
        matches!(pool.op(term), Op::Word(_) | Op::Bits(_))
    }

    fn covers(pool: &Pool, sort: SortId) -> bool {
        pool.word_width(sort).is_some()
    }

    fn register(&mut self, core: &mut Core, term: TermId) {
        match core.pool.op(term) {
            Op::Word(_) => core.set_built(term),
            Op::Bits(BitOp::Extract(..)) => self.slices.add_slice(core, term),
            Op::Apply(_) => self.scatter(&core.pool, core.pool.arguments(term)),
            Op::Select | Op::Store => self.scatter(&core.pool, &core.pool.arguments(term)[1..2]),
            _ => {}
        }
        if is_word(&core.pool, term) {
            self.words.push(term);
            self.new_terms.push(term);
        } else if matches!(core.pool.op(term), Op::Bits(_)) && core.pool.width_of(term) == 0 {
            self.new_terms.push(term);
        }
    }

    fn register_equation(&mut self, core: &mut Core, equation: Equation) {
        let Equation { sides, literal, is_decided } = equation;
        // The cases of an `ite` are in its circuit already.
        let is_entailed = || core.pool.op(sides[0]) == Op::Ite || self.slices.conclusions.contains(&literal);
        if is_word(&core.pool, sides[0]) && (is_decided || !is_entailed()) {
            self.new_equations.push(equation);
            if is_decided {
                self.slices.add_equation(core, literal, sides);
                self.integers.add_relation(Op::Eq, sides, literal);
            }
        }
    }

    #[inline]
    fn propagate(&mut self, core: &mut Core) -> Result<(), Exhausted> {
        let is_idle = self.new_terms.is_empty() && self.new_equations.is_empty() && self.wrong.is_empty();
        if is_idle { Ok(()) } else { self.encode_news(core) }
    }

    fn final_check(&mut self, core: &mut Core) -> Result<(), Exhausted> {
        if self.words.is_empty() {
            return Ok(());
        }
        self.gates.simulate(core);
        let mut bits = Vec::new();
        for place in 0..self.words.len() {
            let term = self.words[place];
            bits.clear();
            self.append_bits(core, term, 0..core.pool.width_of(term), &mut bits)?;
            core.publish(term, self.gates.natural(&bits));
        }
        // Where congruence disagrees, an equation is cheaper than a circuit.
        let is_disputed =
            |&term: &TermId| core.merged_with(term).is_some_and(|other| core.published(other) != core.published(term));
        if !self.delayed.is_empty() && !self.words.iter().any(is_disputed) {
            self.find_wrong_results(core)?;
        }
        Ok(())
    }
}

impl BitVectors {
    fn scatter(&mut self, pool: &Pool, arguments: &[TermId]) {
        let mut pending = Vec::from_iter(arguments.iter().copied().filter(|&argument| is_word(pool, argument)));
        while let Some(term) = pending.pop() {
            match pool.op(term) {
                _ if !is_word(pool, term) || !self.within_arguments.insert(term) => {}
                Op::Word(_) | Op::Bits(_) | Op::Ite => pending.extend(pool.arguments(term)),
                _ => _ = self.scattered.insert(term),
            }
        }
    }

    fn encode_news(&mut self, core: &mut Core) -> Result<(), Exhausted> {
        let mut equations = std::mem::take(&mut self.new_equations);
        // Those that hold for good let their sides share bits, but only before gates use them.
        equations.sort_by_key(|equation| core.fixed_truth(equation.literal) != Some(true));
        for equation in equations {
            self.encode_equation(core, equation)?;
        }
        for term in std::mem::take(&mut self.new_terms) {
            match core.pool.sort_of(term) {
                SortId::BOOL => {
                    let (literal, signal) = (core.literal(term), self.atom(core, term)?);
                    self.gates.tie(core, literal, signal);
                    if let (op @ Op::Bits(BitOp::Less | BitOp::SignedLess), &[left, right]) =
                        (core.pool.op(term), core.pool.arguments(term))
                    {
                        self.integers.add_relation(op, [left, right], literal);
                    }
                }
                SortId::INT => self.define_integer(core, term)?,
                _ => _ = self.bits(core, term)?,
            }
        }
        self.relate_integers(core)?;
        self.refine(core)?;
        self.gates.define(core)
    }

    fn encode_equation(&mut self, core: &mut Core, equation: Equation) -> Result<(), Exhausted> {
        let Equation { sides: [left, right], literal, is_decided } = equation;
        let truth = core.fixed_truth(literal);
        if truth == Some(false) && !is_decided {
            return Ok(());
        }
        core.budget.tick()?;
        let (left, right) = (self.bits(core, left)?, self.bits(core, right)?);
        if is_decided && truth != Some(true) {
            let signal = self.gates.are_equal(&left, &right);
            self.gates.tie(core, literal, signal);
            return Ok(());
        }
        if left.iter().zip(&right).any(|(&first, &second)| first == !second) {
            core.add_clause(&[!literal]);
            return Ok(());
        }
        for pair in left.into_iter().zip(right) {
            let [first, second] = [pair.0, pair.1].map(|bit| self.gates.current(core, bit));
            if truth.is_none() || !self.gates.merge(first, second) {
                self.gates.require_equal(core, if truth.is_none() { !literal } else { Lit::FALSE }, first, second);
            }
        }
        Ok(())
    }
}
