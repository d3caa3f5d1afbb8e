//! What two literals entail by the axioms of equality and of order.

use crate::atoms::{Abducible, Atom, AtomLiteral};

/// The ways in which one abducible may compare with another, as a set of these bits.
type Ways = u8;

const LESS: Ways = 1;
const EQUAL: Ways = 2;
const GREATER: Ways = 4;
const ANY: Ways = LESS | EQUAL | GREATER;

/// How `literal` lets `from`, which is one of its sides, compare with the other.
fn ways(literal: AtomLiteral, from: Abducible) -> Ways {
    let allowed = match literal.atom() {
        Atom::AtMost(a, _) if a == from => LESS | EQUAL,
        Atom::AtMost(..) => GREATER | EQUAL,
        _ => EQUAL,
    };
    if literal.is_positive() { allowed } else { ANY ^ allowed }
}

fn literal(a: Abducible, b: Abducible, ways: Ways) -> Option<AtomLiteral> {
    let atom = match if ways & EQUAL == 0 { ANY ^ ways } else { ways } {
        ANY => return None,
        EQUAL => AtomLiteral::equality(a, b, true),
        ways if ways & LESS != 0 => AtomLiteral::at_most(a, b),
        _ => AtomLiteral::at_most(b, a),
    };
    Some(atom.with_sign(ways & EQUAL != 0))
}

/// The strongest literal that follows from two others that have a side in common.
pub fn consequence(first: AtomLiteral, second: AtomLiteral) -> Option<AtomLiteral> {
    let ([a, b], [c, d]) = (first.abducibles(), second.abducibles());
    if a == b || c == d {
        return None;
    }
    if [a, b] == [c, d] {
        return literal(a, b, ways(first, a) & ways(second, a));
    }
    let (middle, _, start, end) =
        [(a, c, b, d), (a, d, b, c), (b, c, a, d), (b, d, a, c)].into_iter().find(|(s, t, ..)| s == t)?;
    let (inward, outward) = (ways(first, start), ways(second, middle));
    let composed = match (inward | outward) & (LESS | GREATER) {
        _ if inward == EQUAL => outward,
        _ if outward == EQUAL => inward,
        direction @ (LESS | GREATER) => direction | (inward & outward & EQUAL),
        _ => ANY,
    };
    literal(start, end, composed)
}

/// The other literals on the same two ordered abducibles that follow from `stronger`.
pub fn weaker(stronger: AtomLiteral) -> impl Iterator<Item = AtomLiteral> {
    let [a, b] = stronger.abducibles();
    let own = ways(stronger, a);
    [LESS, EQUAL, GREATER].into_iter().filter(move |way| own & way == 0).filter_map(move |way| literal(a, b, own | way))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::atoms::Valuation;

    #[test]
    fn each_consequence_is_the_strongest_that_holds_in_every_order() {
        let orders = Vec::from_iter((0..27).map(|code: usize| {
            let height = |a: Abducible| code / 3_usize.pow(a.into()) % 3;
            let ties = [(0, 1), (1, 2), (0, 2)].map(|(a, b)| AtomLiteral::equality(a, b, height(a) == height(b)));
            Valuation::least(3, ties).ordered(&[vec![0, 1, 2]], height)
        }));
        let between = |a, b| (1..ANY).filter_map(move |ways| literal(a, b, ways));
        for (first, second) in between(1, 0).flat_map(|first| between(1, 2).map(move |second| (first, second))) {
            let models = || orders.iter().filter(|order| order.satisfies(first) && order.satisfies(second));
            let mut entailed =
                Vec::from_iter(between(0, 2).filter(|&third| models().all(|order| order.satisfies(third))));
            let mut derived = Vec::from_iter(consequence(first, second).into_iter().flat_map(|c| weaker(c).chain([c])));
            entailed.sort();
            derived.sort();
            assert_eq!(derived, entailed, "{first:?} and {second:?}");
        }
    }
}
