//! The one place that chooses between the built-in solver and another.

use super::{Builtin, Oracle};
use crate::budget::{Budget, Exhausted};
use crate::explain::Settings;
use crate::external::{External, Peer, Trouble, solver_command};
use crate::logic::{Op, Pool, Sort, TermId};
use crate::simplify::Simplifier;
use crate::theory::find_gap;

/// The solver that is to decide a script.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Choice {
    Builtin,
    /// Its program and arguments.
    External(Vec<String>),
}

impl Choice {
    /// `--solver` gets the scripts that have more than the paper's fragments. `terms` are all that will be
    /// asserted or assumed, and need not be simplified.
    pub fn new(pool: &mut Pool, terms: &[TermId], settings: &Settings, budget: &Budget) -> Result<Self, Exhausted> {
        Ok(match &settings.solver {
            Some(command) if exceeds_the_packs(pool, terms, budget)? => Self::External(command.clone()),
            _ => Self::Builtin,
        })
    }

    /// The solver that `--verify` asks.
    pub fn second_opinion(settings: &Settings) -> Result<Self, Trouble> {
        settings.solver.clone().map_or_else(|| solver_command("z3"), Ok).map(Self::External)
    }

    pub fn name(&self) -> &str {
        if let Self::External(command) = self { &command[0] } else { "whysat" }
    }

    /// A new oracle, with no assertions.
    pub fn start(&self, settings: &Settings, budget: &Budget) -> Result<Box<dyn Oracle>, Trouble> {
        Ok(match self {
            Self::Builtin => Box::new(Builtin::new(budget)),
            Self::External(command) => {
                let mut peer = Peer::start(command)?;
                peer.tune(&settings.solver_options);
                Box::new(External::new(peer, budget))
            }
        })
    }
}

/// Whether `terms` have more than the core, arrays, datatypes and integer offsets.
fn exceeds_the_packs(pool: &mut Pool, terms: &[TermId], budget: &Budget) -> Result<bool, Exhausted> {
    if terms.iter().any(|&term| pool.has_variables(term)) {
        return Ok(true);
    }
    let simplified = Simplifier::new(pool, budget).simplify_all(terms)?;
    let subterms = pool.subterms(simplified);
    Ok(is_numerical(pool, &subterms) || find_gap(pool, &subterms).is_some())
}

/// Whether `terms` have bit vectors, or more arithmetic than integer offsets.
pub fn has_words_or_arithmetic(pool: &mut Pool, terms: &[TermId], budget: &Budget) -> Result<bool, Exhausted> {
    let simplified = Simplifier::new(pool, budget).simplify_all(terms)?;
    Ok(is_numerical(pool, &pool.subterms(simplified)))
}

fn is_numerical(pool: &Pool, subterms: &[TermId]) -> bool {
    let is_arithmetic = |&term: &TermId| {
        matches!(pool.op(term), Op::Add | Op::Negate | Op::Multiply | Op::Less | Op::LessEqual | Op::Arithmetic(_))
    };
    let sorts = pool.sorts_within(subterms.iter().map(|&term| pool.sort_of(term)));
    subterms.iter().any(is_arithmetic)
        || sorts.iter().any(|&sort| matches!(pool.sort(sort), Sort::Real | Sort::BitVec(_)))
}
