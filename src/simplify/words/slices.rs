//! Extraction and concatenation, and the shifts and masks that amount to them.

use super::{Rewritten, is_literal, operands};
use crate::budget::Exhausted;
use crate::logic::BitOp::{self, *};
use crate::logic::{Op, TermId, Word};
use crate::simplify::Simplifier;

/// A literal whose bits change more often than this is no mask.
const MAX_EDGES: u64 = 4;
/// How deep in a concatenation a mask is looked for.
const MAX_DEPTH: u32 = 3;

impl Simplifier<'_> {
    pub(super) fn extraction(&mut self, term: TermId, high: u32, low: u32) -> Rewritten {
        if high - low + 1 == self.pool.width_of(term) {
            return Ok(term);
        }
        match (self.pool.op(term), self.pool.arguments(term)) {
            (Op::Bits(Extract(_, start)), &[whole]) => self.bits(Extract(start + high, start + low), &[whole]),
            (Op::Bits(Concat), &[upper, lower]) => match self.pool.width_of(lower) {
                cut if high < cut => self.bits(Extract(high, low), &[lower]),
                cut if low >= cut => self.bits(Extract(high - cut, low - cut), &[upper]),
                cut => {
                    let upper = self.bits(Extract(high - cut, 0), &[upper])?;
                    let lower = self.bits(Extract(cut - 1, low), &[lower])?;
                    self.bits(Concat, &[upper, lower])
                }
            },
            (Op::Bits(SignExtend(_)), &[short]) => {
                let sign = self.pool.width_of(short) - 1;
                let kept = self.bits(Extract(high.min(sign), low.min(sign)), &[short])?;
                self.bits(SignExtend(high - low + 1 - self.pool.width_of(kept)), &[kept])
            }
            _ => Ok(self.pool.bits(Extract(high, low), &[term])),
        }
    }

    /// The bits from `position` up, and those below.
    pub(super) fn cut(&mut self, term: TermId, position: u32) -> Result<[TermId; 2], Exhausted> {
        let high = Extract(self.pool.width_of(term) - 1, position);
        Ok([self.bits(high, &[term])?, self.bits(Extract(position - 1, 0), &[term])?])
    }

    pub(super) fn concatenation(&mut self, high: TermId, low: TermId) -> Rewritten {
        if let Some(joined) = self.joined(high, low)? {
            return Ok(joined);
        }
        if let Some([outer, inner]) = operands(self.pool, high, Concat)
            && let Some(joined) = self.joined(inner, low)?
        {
            return self.bits(Concat, &[outer, joined]);
        }
        if let Some([inner, outer]) = operands(self.pool, low, Concat)
            && let Some(joined) = self.joined(high, inner)?
        {
            return self.bits(Concat, &[joined, outer]);
        }
        Ok(self.pool.bits(Concat, &[high, low]))
    }

    /// One piece for two literals, or for two neighbouring parts of a term.
    fn joined(&mut self, high: TermId, low: TermId) -> Result<Option<TermId>, Exhausted> {
        match [high, low].map(|piece| (self.pool.op(piece), self.pool.arguments(piece))) {
            [(Op::Word(_), _), (Op::Word(_), _)] => self.bits(Concat, &[high, low]).map(Some),
            [(Op::Bits(Extract(top, end)), &[whole]), (Op::Bits(Extract(start, bottom)), &[other])]
                if whole == other && end == start + 1 =>
            {
                self.bits(Extract(top, bottom), &[whole]).map(Some)
            }
            _ => Ok(None),
        }
    }

    pub(super) fn sign_extension(&mut self, term: TermId, count: u32) -> Rewritten {
        match (self.pool.op(term), self.pool.arguments(term)) {
            _ if count == 0 => Ok(term),
            (Op::Bits(SignExtend(inner)), &[short]) => self.bits(SignExtend(count + inner), &[short]),
            (Op::Bits(Concat), &[high, low]) if is_literal(self.pool, high) => {
                let high = self.bits(SignExtend(count), &[high])?;
                self.bits(Concat, &[high, low])
            }
            _ => Ok(self.pool.bits(SignExtend(count), &[term])),
        }
    }

    pub(super) fn shift(&mut self, operator: BitOp, term: TermId, distance: TermId) -> Rewritten {
        let width = self.pool.width_of(term);
        match (operator, self.pool.as_word(distance).map(|distance| distance.distance())) {
            (_, Some(0)) => Ok(term),
            _ if self.is_zero_word(term) => Ok(term),
            (ShiftRight, None) if term == distance => Ok(self.pool.word(Word::zero(width))),
            (ShiftLeft, None) => self.word_arithmetic(operator, term, distance),
            // Two shifts commute.
            (_, None) if operands(self.pool, term, operator).is_some_and(|[_, inner]| inner > distance) => {
                let [base, inner] = [0, 1].map(|position| self.pool.arguments(term)[position]);
                let base = self.pool.bits(operator, &[base, distance]);
                Ok(self.pool.bits(operator, &[base, inner]))
            }
            (_, None) => Ok(self.pool.bits(operator, &[term, distance])),
            (SignedShiftRight, Some(distance)) => {
                let distance = distance.min(width - 1);
                let kept = self.bits(Extract(width - 1, distance), &[term])?;
                self.bits(SignExtend(distance), &[kept])
            }
            (_, Some(distance)) if distance == width => Ok(self.pool.word(Word::zero(width))),
            (ShiftLeft, Some(distance)) => {
                let kept = self.bits(Extract(width - 1 - distance, 0), &[term])?;
                let zeros = self.pool.word(Word::zero(distance));
                self.bits(Concat, &[kept, zeros])
            }
            (_, Some(distance)) => {
                let kept = self.bits(Extract(width - 1, distance), &[term])?;
                let zeros = self.pool.word(Word::zero(distance));
                self.bits(Concat, &[zeros, kept])
            }
        }
    }

    /// Where to cut `term` on the way to a part whose bits are all zeros or all ones.
    pub(super) fn edge_of_mask(&self, term: TermId) -> Option<u32> {
        if let Some(word) = self.pool.as_word(term) {
            let edges = Word::new(&word.value ^ (&word.value >> 1), word.width - 1).value;
            return edges.trailing_zeros().filter(|_| edges.count_ones() <= MAX_EDGES).map(|below| below as u32 + 1);
        }
        let [_, low] = operands(self.pool, term, Concat)?;
        self.has_literal_piece(term, MAX_DEPTH).then(|| self.pool.width_of(low))
    }

    fn has_literal_piece(&self, term: TermId, depth: u32) -> bool {
        match operands::<2>(self.pool, term, Concat) {
            Some(pieces) if depth > 0 => pieces.iter().any(|&piece| self.has_literal_piece(piece, depth - 1)),
            _ => is_literal(self.pool, term),
        }
    }
}
