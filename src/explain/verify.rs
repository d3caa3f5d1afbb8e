//! Has another solver recheck the hypotheses, on the terms as the user wrote them.

use super::{Explanation, Failure, HypothesisLiteral, Query, Reason, Status};
use crate::budget::Budget;
use crate::external::Peer;
use crate::logic::{Pool, TermId};

/// What the solver disagrees with. It may leave terms in `pool`.
pub fn verify(
    pool: &mut Pool,
    query: &Query,
    explanation: &Explanation,
    command: &[String],
    budget: &Budget,
) -> Result<Vec<String>, Failure> {
    let mut peer = Peer::start(command)?;
    peer.assert(pool, &query.background);
    let mut flags = |literals: &Vec<HypothesisLiteral>| -> Vec<_> {
        let flag = |literal: &HypothesisLiteral| {
            let atom = atom(pool, query, literal);
            peer.flag(pool, atom).with_sign(literal.positive)
        };
        literals.iter().map(flag).collect()
    };
    let hypotheses: Vec<_> = explanation.hypotheses.iter().map(&mut flags).collect();
    // Solvers rarely find models of quantified formulas, and may search for ever.
    let mut terms = query.background.iter().chain(&query.foreground).chain(&query.abducibles);
    let promises_primes = matches!(explanation.status, Status::Complete | Status::Partial(Reason::Limit))
        && !terms.any(|&term| pool.has_variables(term));
    let mut disagreements = Vec::new();
    let mut expect = |peer: &mut Peer, flags: &[_], satisfiable: bool, complaint: String| {
        let verdict = peer.check(flags, budget)?.ok_or_else(|| Failure::Unverified(command[0].clone()))?;
        disagreements.extend((verdict != satisfiable).then(|| format!("`{}` finds that {complaint}", command[0])));
        Ok::<(), Failure>(())
    };
    for (number, flags) in (1..).zip(&hypotheses).filter(|_| promises_primes) {
        expect(&mut peer, flags, true, format!("hypothesis {number} contradicts the background"))?;
    }
    if explanation.status == (Status::Unsat { inconsistent_assumptions: true }) {
        expect(&mut peer, &[], false, "the assumptions are consistent".into())?;
    }
    peer.assert(pool, &query.foreground);
    if promises_primes {
        expect(&mut peer, &[], true, "the formula is unsatisfiable".into())?;
    }
    for (number, flags) in (1..).zip(&hypotheses) {
        expect(&mut peer, flags, false, format!("the formula is satisfiable under hypothesis {number}"))?;
        for dropped in (0..flags.len()).filter(|_| promises_primes && flags.len() > 1) {
            let rest = [&flags[..dropped], &flags[dropped + 1..]].concat();
            expect(&mut peer, &rest, true, format!("hypothesis {number} does not need literal {}", dropped + 1))?;
        }
    }
    Ok(disagreements)
}

fn atom(pool: &mut Pool, query: &Query, literal: &HypothesisLiteral) -> TermId {
    let left = query.abducibles[literal.left];
    literal.right.map_or(left, |right| pool.eq(left, query.abducibles[right]))
}
