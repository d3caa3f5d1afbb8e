//! Tells the congruence closure what an equation says of the slices of its sides.
//!
//! Where a word is packed and then taken apart, the search would otherwise have to follow each bit on its own.

use crate::logic::{BitOp, Op, Pool, TermId};
use crate::smt::{Core, Lit};
use rustc_hash::{FxHashMap, FxHashSet};

/// How many equations, and how many slices, of one word are compared.
const MAX_LISTED: usize = 64;
/// How deep in a concatenation a slice is looked for.
const MAX_DEPTH: usize = 64;

#[derive(Default)]
struct Parts {
    slices: Vec<TermId>,
    /// Each with the side that is this word or a slice of it, and the other side.
    equations: Vec<(Lit, [TermId; 2])>,
}

#[derive(Default)]
pub struct Slices {
    of_word: FxHashMap<TermId, Parts>,
    /// The terms that only these lemmas have. They lead to no more, or the slices could shrink to single bits.
    made: FxHashSet<TermId>,
    /// The circuits entail these wherever a lemma does.
    pub conclusions: FxHashSet<Lit>,
}

/// The word that `term` is all or a slice of, and where it starts there.
fn place(pool: &Pool, term: TermId) -> (TermId, u32) {
    if let Op::Bits(BitOp::Extract(_, low)) = pool.op(term) { (pool.arguments(term)[0], low) } else { (term, 0) }
}

/// A term for these bits, unless they span two parts of a concatenation.
fn slice_of(pool: &mut Pool, mut term: TermId, mut low: u32, width: u32) -> Option<TermId> {
    for _ in 0..MAX_DEPTH {
        (term, low) = match (pool.op(term), pool.arguments(term)) {
            _ if width == pool.width_of(term) => return Some(term),
            (Op::Word(_), _) => return Some(pool.word(pool.as_word(term)?.extract(low + width - 1, low))),
            (Op::Bits(BitOp::Extract(_, start)), &[whole]) => (whole, start + low),
            (Op::Bits(BitOp::Concat), &[_, lower]) if low + width <= pool.width_of(lower) => (lower, low),
            (Op::Bits(BitOp::Concat), &[upper, lower]) => (upper, low.checked_sub(pool.width_of(lower))?),
            _ => return Some(pool.bits(BitOp::Extract(low + width - 1, low), &[term])),
        };
    }
    None
}

impl Slices {
    /// `slice` is an extraction that has a node.
    pub fn add_slice(&mut self, core: &mut Core, slice: TermId) {
        let parts = self.of_word.entry(place(&core.pool, slice).0).or_default();
        if core.pool.width_of(slice) > 1 && parts.slices.len() < MAX_LISTED && !self.made.contains(&slice) {
            parts.slices.push(slice);
            parts.equations.clone().into_iter().for_each(|equation| self.conclude(core, equation, slice));
        }
    }

    pub fn add_equation(&mut self, core: &mut Core, literal: Lit, [left, right]: [TermId; 2]) {
        // Between two whole words, congruence is enough.
        let is_cut = |side| matches!(core.pool.op(side), Op::Bits(BitOp::Extract(..) | BitOp::Concat));
        if !is_cut(left) && !is_cut(right) {
            return;
        }
        for sides in [[left, right], [right, left]] {
            let parts = self.of_word.entry(place(&core.pool, sides[0]).0).or_default();
            if parts.equations.len() < MAX_LISTED {
                parts.equations.push((literal, sides));
                parts.slices.clone().into_iter().for_each(|slice| self.conclude(core, (literal, sides), slice));
            }
        }
    }

    fn conclude(&mut self, core: &mut Core, (literal, [side, other]): (Lit, [TermId; 2]), slice: TermId) {
        let (pool, width) = (&core.pool, core.pool.width_of(slice));
        let low = place(pool, slice).1.checked_sub(place(pool, side).1);
        let low = low.filter(|low| slice != side && low + width <= pool.width_of(side));
        let Some(image) = low.and_then(|low| slice_of(&mut core.pool, other, low, width)) else { return };
        self.made.extend(core.encoded(image).node.is_none().then_some(image));
        let conclusion = core.conclusion(slice, image);
        self.conclusions.insert(conclusion);
        core.add_clause(&[!literal, conclusion]);
    }
}
