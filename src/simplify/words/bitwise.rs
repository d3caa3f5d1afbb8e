//! The operators that work on each bit alone.
//!
//! Over a few operands, such a term is a truth table. As a polynomial does for a sum, the table serves as its name.

use super::polynomial::Polynomial;
use super::{Rewritten, operands, sorted};
use crate::logic::BitOp::{self, *};
use crate::logic::{Op, Pool, TermId, Word};
use crate::simplify::Simplifier;
use smallvec::SmallVec;

/// Bit `k` is the result for the inputs that are the bits of `k`.
type Table = u16;
const INPUT_TABLES: [Table; 4] = [0xaaaa, 0xcccc, 0xf0f0, 0xff00];
/// How many operators a table takes in.
const MAX_OPERATORS: usize = 8;

type Inputs = SmallVec<[TermId; 4]>;
pub type Name = (Inputs, Table);

pub fn is_bitwise(pool: &Pool, term: TermId) -> bool {
    matches!(pool.op(term), Op::Bits(And | Or | Xor))
}

/// `None` if the term is too large, or `input` has no table for one of its operands.
fn table(
    pool: &Pool,
    term: TermId,
    room: &mut usize,
    input: &mut impl FnMut(TermId) -> Option<Table>,
) -> Option<Table> {
    match (pool.op(term), pool.arguments(term)) {
        (Op::Bits(Not), &[inverse]) => table(pool, inverse, room, input).map(|table| !table),
        (Op::Bits(operator @ (And | Or | Xor)), &[a, b]) => {
            *room = room.checked_sub(1)?;
            let (a, b) = (table(pool, a, room, input)?, table(pool, b, room, input)?);
            Some(match operator {
                And => a & b,
                Or => a | b,
                _ => a ^ b,
            })
        }
        _ => input(term),
    }
}

/// The operands that matter, sorted, and the table over them.
fn name(pool: &Pool, term: TermId) -> Option<Name> {
    let mut inputs = Inputs::new();
    let unsorted = table(pool, term, &mut { MAX_OPERATORS }, &mut |input| {
        inputs.extend((!inputs.contains(&input)).then_some(input));
        INPUT_TABLES.get(inputs.iter().position(|&known| known == input)?).copied()
    })?;
    let matters = |&place: &usize| (unsorted & INPUT_TABLES[place]) >> (1 << place) != unsorted & !INPUT_TABLES[place];
    let mut inputs: Inputs = (0..inputs.len()).filter(matters).map(|place| inputs[place]).collect();
    inputs.sort_unstable();
    let mut input = |input| Some(inputs.binary_search(&input).map_or(0, |place| INPUT_TABLES[place]));
    table(pool, term, &mut { MAX_OPERATORS }, &mut input).map(|table| (inputs, table))
}

impl Simplifier<'_> {
    pub(super) fn bitwise(&mut self, operator: BitOp, a: TermId, b: TermId) -> Rewritten {
        let ([a, b], width) = (sorted(self.pool, [a, b]), self.pool.width_of(a));
        let literal = self.pool.as_word(b);
        match (operator, &literal) {
            (_, Some(word)) if word.is_zero() => return Ok(if operator == And { b } else { a }),
            (Xor, Some(word)) if word.is_ones() => return self.bits(Not, &[a]),
            (_, Some(word)) if word.is_ones() => return Ok(if operator == And { a } else { b }),
            (Xor, _) if a == b => return Ok(self.pool.word(Word::zero(width))),
            _ if a == b => return Ok(a),
            _ => {}
        }
        if let (Some([base, inner]), Some(outer)) = (operands(self.pool, a, operator), literal)
            && let Some(inner) = self.pool.as_word(inner)
        {
            let merged = self.pool.word(inner.apply(operator, &outer));
            return self.bits(operator, &[base, merged]);
        }
        if let Some(cut) = self.edge_of_mask(b).or_else(|| self.edge_of_mask(a)).filter(|_| operator != Xor) {
            let ([a_high, a_low], [b_high, b_low]) = (self.cut(a, cut)?, self.cut(b, cut)?);
            let parts = [self.bits(operator, &[a_high, b_high])?, self.bits(operator, &[a_low, b_low])?];
            return self.bits(Concat, &parts);
        }
        let written = self.pool.bits(operator, &[a, b]);
        let Some((inputs, table)) = name(self.pool, written) else { return Ok(written) };
        match inputs[..] {
            [] => Ok(self.pool.word(if table == 0 { Word::zero(width) } else { Word::ones(width) })),
            [only] if table == INPUT_TABLES[0] => Ok(only),
            [only] => self.bits(Not, &[only]),
            _ => Ok(*self.words.by_table.entry((inputs, table)).or_insert(written)),
        }
    }

    /// The value of a polynomial in which the bitwise terms cancel, as in `(a & b) + (a | b) - a - b`.
    ///
    /// Each is a sum of multiples of conjunctions of its operands, by inclusion and exclusion.
    pub(super) fn value_despite_bitwise(&mut self, polynomial: &Polynomial) -> Option<Word> {
        let zero = Word::zero(polynomial.constant.width);
        let (bitwise, others): (Vec<_>, _) = (polynomial.summands.iter().cloned())
            .partition(|(monomial, _)| monomial.len() == 1 && is_bitwise(self.pool, monomial[0]));
        if bitwise.len() < 2 {
            return None;
        }
        // By row of the table, then by conjunction.
        let (mut weights, mut inputs) = (vec![zero.clone(); Table::BITS as usize], Vec::new());
        for (monomial, coefficient) in bitwise {
            let table = self.table_over(monomial[0], &mut inputs)?;
            for row in (0..weights.len()).filter(|row| table >> row & 1 == 1) {
                weights[row] = weights[row].apply(Add, &coefficient);
            }
        }
        for member in (0..INPUT_TABLES.len()).map(|place| 1 << place) {
            for set in (0..weights.len()).filter(|set| set & member != 0) {
                weights[set] = weights[set].apply(Subtract, &weights[set ^ member]);
            }
        }
        if weights.iter().enumerate().any(|(set, weight)| set.count_ones() > 1 && !weight.is_zero()) {
            return None;
        }
        // The empty conjunction is all ones.
        let mut rest = Polynomial::new(others, polynomial.constant.apply(Subtract, &weights[0]));
        for (place, input) in inputs.iter().enumerate() {
            rest = rest.plus(&input.scaled(&weights[1 << place]));
        }
        rest.summands.is_empty().then_some(rest.constant)
    }

    /// It adds to `inputs`, but not the inverse of one that is there: `a - 1` is that of `-a`.
    fn table_over(&mut self, term: TermId, inputs: &mut Vec<Polynomial>) -> Option<Table> {
        let mut tables: SmallVec<[(TermId, Table); 4]> = SmallVec::new();
        for operand in name(self.pool, term)?.0 {
            let plain = self.short_form(operand).polynomial;
            let inverse = plain.inverted();
            let place = inputs.iter().position(|known| *known == plain || *known == inverse).unwrap_or(inputs.len());
            inputs.extend((place == inputs.len()).then_some(plain));
            let table = *INPUT_TABLES.get(place)?;
            tables.push((operand, if inputs[place] == inverse { !table } else { table }));
        }
        let mut input = |input| Some(tables.iter().find(|known| known.0 == input).map_or(0, |known| known.1));
        table(self.pool, term, &mut { MAX_OPERATORS }, &mut input)
    }
}
