//! What the projection asks of an inner solver, and how it weakens that solver's cores.

use super::cover::Cover;
use crate::atoms::{Abducible, Atom, AtomLiteral, Cube, Valuation, Vocabulary};
use crate::budget::Exhausted;
use crate::theory::Gap;
use crate::util::{minimise, pairs};

/// Each link of a chain costs up to three checks.
const MAX_LINKS: usize = 100;

pub enum Check {
    /// By this part of what was assumed.
    Refuted(Cube),
    Model,
    Undecided,
}

/// Decides one formula under cubes. The methods that have a default are abilities that only speed the search up.
pub trait Decider {
    type Error: From<Exhausted>;

    /// Checks the formula alone. It is called first.
    fn start(&mut self) -> Result<Check, Self::Error>;

    /// If `is_brief`, the answer is not worth much work.
    fn check(&mut self, cube: &[AtomLiteral], is_brief: bool) -> Result<Check, Self::Error>;

    fn check_valuation(&mut self, valuation: &Valuation) -> Result<Check, Self::Error>;

    /// Settles a region around the last model, whose valuation may be given. Says whether it could.
    fn generalise(&mut self, valuation: Option<&Valuation>, cover: &mut Cover) -> Result<bool, Self::Error>;

    /// Why the formula may forbid more than was found.
    fn gap(&self) -> Option<Gap>;

    /// Whether it is time to give up, after so many valuations that it could not decide. If so, it has a gap.
    fn is_spent(&mut self, _undecided: u64) -> bool {
        false
    }

    fn admits_witnesses(&self) -> bool {
        false
    }

    /// Cores that it knows without a search.
    fn evident_cores(&mut self) -> Result<Vec<Cube>, Self::Error> {
        Ok(Vec::new())
    }

    /// Other cores, by symmetry.
    fn images(&self, _core: &Cube) -> Vec<Cube> {
        Vec::new()
    }

    fn refute(&mut self, cube: &[AtomLiteral]) -> Result<Option<Cube>, Self::Error> {
        // The formula alone has not been refuted.
        let check = if cube.is_empty() { Check::Undecided } else { self.check(cube, true)? };
        Ok(if let Check::Refuted(core) = check { Some(core) } else { None })
    }

    /// A core that covers at least as much.
    fn weaken(&mut self, core: Cube, vocabulary: &Vocabulary) -> Result<Cube, Self::Error> {
        let core = minimise(core, |rest| self.refute(rest))?;
        let (ordered, mut cube): (Cube, Cube) =
            core.into_iter().partition(|literal| vocabulary.is_ordered(literal.abducibles()[0]));
        // A chain names abducibles that it needs only in passing, so each link of it may be too strong.
        let mut untried = links(&ordered);
        while let Some(link) = untried.pop() {
            let [a, b] = link.abducibles();
            let weaker = match link.atom() {
                Atom::AtMost(high, low) if !link.is_positive() => {
                    vec![AtomLiteral::at_most(low, high), AtomLiteral::equality(a, b, false)]
                }
                Atom::Equal(..) if link.is_positive() => vec![AtomLiteral::at_most(a, b), AtomLiteral::at_most(b, a)],
                _ => Vec::new(),
            };
            let mut kept = Some(link);
            for substitute in [None].into_iter().chain(weaker.into_iter().map(Some)) {
                if self.refute(&[&cube[..], &untried, substitute.as_slice()].concat())?.is_some() {
                    kept = substitute;
                    break;
                }
            }
            cube.extend(kept);
        }
        Ok(cube)
    }
}

/// The literals, after the equalities and strict inequalities that follow from those among them by transitivity.
/// Those that span the longest chains come first.
fn links(literals: &[AtomLiteral]) -> Cube {
    let mut links = literals.to_vec();
    let rises = |literal: AtomLiteral| -> Vec<([Abducible; 2], bool)> {
        match (literal.atom(), literal.is_positive()) {
            (Atom::Equal(a, b), true) => vec![([a, b], false), ([b, a], false)],
            (Atom::AtMost(high, low), false) => vec![([low, high], true)],
            _ => Vec::new(),
        }
    };
    let mut known = 0;
    while known < links.len() && links.len() <= MAX_LINKS {
        known = links.len();
        let steps = Vec::from_iter(links.iter().flat_map(|&literal| rises(literal)));
        for (([low, middle], first), ([next, high], second)) in pairs(&steps).flat_map(|(a, b)| [(a, b), (b, a)]) {
            if middle == next && low != high {
                let link =
                    if first || second { AtomLiteral::less(low, high) } else { AtomLiteral::equality(low, high, true) };
                links.extend((!links.contains(&link)).then_some(link));
            }
        }
    }
    links.reverse();
    links
}
