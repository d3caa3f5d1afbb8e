//! How a theory plugs into the solver, and the list of those that do.

use super::arithmetic::Arithmetic;
use super::arrays::Arrays;
use super::bit_vectors::BitVectors;
use super::combination::Combination;
use super::datatypes::Datatypes;
use super::quantifiers::Quantifiers;
use super::{Core, Lit};
use crate::budget::Exhausted;
use crate::logic::{Pool, SortId, TermId};
use crate::theory::{Gap, find_gap_beyond};

/// An atom that says that two terms are equal. Neither is a formula.
#[derive(Clone, Copy)]
pub struct Equation {
    pub sides: [TermId; 2],
    pub literal: Lit,
    /// If not, it is only ever a conclusion: its sides must be equal where it is true, but need not differ
    /// where it is false. It is registered again if that changes.
    pub is_decided: bool,
}

/// A theory owns its state, and works through the [`Core`].
///
/// It may make terms, literals and clauses in any method that has the core, at any decision level. Those stay for
/// good. Once the budget has run out, the solver is thrown away, so a theory may stop in any state.
#[allow(unused_variables)]
pub trait Theory: Default {
    /// Whether it alone gives `term` its meaning. The core then makes a new literal or a leaf for the term, and
    /// does not look at its arguments.
    fn interprets(pool: &Pool, term: TermId) -> bool {
        false
    }

    /// Whether it gives `term` its meaning, perhaps with the help of the congruence closure.
    fn decides(pool: &Pool, term: TermId) -> bool {
        Self::interprets(pool, term)
    }

    /// Whether it gives the terms of `sort` their values, where the congruence closure could not.
    fn covers(pool: &Pool, sort: SortId) -> bool {
        false
    }

    /// Meets each term that has been given a node, and each atom but an equation, once. Arguments come first.
    fn register(&mut self, core: &mut Core, term: TermId) {}

    fn register_equation(&mut self, core: &mut Core, equation: Equation) {}

    /// A check begins.
    fn start_search(&mut self, core: &mut Core) {}

    /// Takes in what is new on [`Core::trail`], and implies literals or refutes them.
    fn propagate(&mut self, core: &mut Core) -> Result<(), Exhausted> {
        Ok(())
    }

    /// The variable of `literal` is the next to be decided. Gives the sign that it would rather see, if it cares.
    fn suggest(&self, literal: Lit) -> Option<Lit> {
        None
    }

    /// A decision is about to be made. Every theory has seen the whole trail, and found no conflict.
    fn open_level(&mut self) {}

    /// Undoes the levels above [`Core::level`]. The trail has been cut back already.
    fn backtrack(&mut self, core: &Core) {}

    /// Every decided variable has a value, but no theory has made its final check. It may reject the candidate in the
    /// same ways, to spare them that.
    fn early_check(&mut self, core: &mut Core) -> Result<(), Exhausted> {
        Ok(())
    }

    /// Every decided variable has a value, and the theories before this one accept the candidate model.
    ///
    /// To reject it, leave the solver something to do: a conflict, a clause that the candidate breaks, a new term or
    /// an undecided literal. Or [say so](Core::reject_candidate). To accept it, leave nothing, and [publish](Core::publish) any numbers.
    fn final_check(&mut self, core: &mut Core) -> Result<(), Exhausted> {
        Ok(())
    }

    /// The same once every theory has accepted the candidate, for work that is a last resort.
    fn last_check(&mut self, core: &mut Core) -> Result<(), Exhausted> {
        Ok(())
    }
}

/// What no theory gives its meaning, among `terms`, which are simplified and closed under subterms.
pub fn find_gap(pool: &Pool, terms: &[TermId]) -> Option<Gap> {
    find_gap_beyond(pool, terms, Theories::decides, Theories::covers)
}

/// Makes one theory of several, which are asked in the order given.
macro_rules! theories {
    ($($name:ident: $theory:ty,)*) => {
        #[derive(Default)]
        pub struct Theories {
            $(pub $name: $theory,)*
        }

        impl Theory for Theories {
            fn interprets(pool: &Pool, term: TermId) -> bool {
                $(<$theory>::interprets(pool, term))||*
            }

            fn decides(pool: &Pool, term: TermId) -> bool {
                $(<$theory>::decides(pool, term))||*
            }

            fn covers(pool: &Pool, sort: SortId) -> bool {
                $(<$theory>::covers(pool, sort))||*
            }

            fn register(&mut self, core: &mut Core, term: TermId) {
                $(self.$name.register(core, term);)*
            }

            fn register_equation(&mut self, core: &mut Core, equation: Equation) {
                $(self.$name.register_equation(core, equation);)*
            }

            fn start_search(&mut self, core: &mut Core) {
                $(self.$name.start_search(core);)*
            }

            fn suggest(&self, literal: Lit) -> Option<Lit> {
                None$(.or_else(|| self.$name.suggest(literal)))*
            }

            fn propagate(&mut self, core: &mut Core) -> Result<(), Exhausted> {
                $(if core.is_propagated() { self.$name.propagate(core)?; })*
                Ok(())
            }

            fn open_level(&mut self) {
                $(self.$name.open_level();)*
            }

            fn backtrack(&mut self, core: &Core) {
                $(self.$name.backtrack(core);)*
            }

            fn final_check(&mut self, core: &mut Core) -> Result<(), Exhausted> {
                $(if core.has_candidate() { self.$name.early_check(core)?; })*
                $(if core.has_candidate() { self.$name.final_check(core)?; })*
                $(if core.has_candidate() { self.$name.last_check(core)?; })*
                Ok(())
            }
        }
    };
}

// Those that publish numbers come before `Combination`, and those that read values come after it.
theories! {
    bit_vectors: BitVectors,
    arithmetic: Arithmetic,
    combination: Combination,
    datatypes: Datatypes,
    arrays: Arrays,
    quantifiers: Quantifiers,
}
