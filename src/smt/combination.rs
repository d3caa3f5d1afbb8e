//! Makes the congruence closure and the theories of numbers agree, by looking at the candidate model
//! (de Moura and Bjørner, "Model-based theory combination").
//!
//! Where they disagree on whether two terms are equal, the equality becomes an atom, which both then obey.

use super::theory::Theory;
use super::{Core, ValueId};
use crate::budget::Exhausted;
use crate::logic::{Arithmetic, Op, Pool, Sort, SortId, TermId};
use crate::number::Rational;
use crate::util::IndexSet;
use rustc_hash::FxHashMap;

/// A place for an argument: an operator, the sort of its first argument, and a position.
pub type Place = (Op, SortId, u32);

#[derive(Default)]
pub struct Combination {
    /// Only for two numbers in the same place does it matter to the congruence closure whether they are equal.
    arguments: IndexSet<(Place, TermId)>,
    first_with_value: FxHashMap<(Place, ValueId), TermId>,
}

impl Theory for Combination {
    fn register(&mut self, core: &mut Core, term: TermId) {
        self.arguments.extend(number_arguments(&core.pool, term));
    }

    fn final_check(&mut self, core: &mut Core) -> Result<(), Exhausted> {
        if core.published_terms().is_empty() {
            return Ok(());
        }
        let mut disputed = merged_but_different(core);
        if disputed.is_empty() {
            disputed = self.equal_but_apart(core);
        }
        for [first, second] in disputed {
            core.budget.tick()?;
            let literal = core.equality(first, second);
            core.prefer(literal);
        }
        Ok(())
    }
}

/// The numbers that `term` applies a function to, of which no theory of numbers knows the result.
pub fn number_arguments(pool: &Pool, term: TermId) -> impl Iterator<Item = (Place, TermId)> {
    let (op, arguments) = match (pool.op(term), pool.arguments(term)) {
        (op @ Op::Apply(_), arguments) => (op, arguments),
        (Op::Select | Op::Store, arguments) => (Op::Select, &arguments[..2]),
        (op @ Op::Arithmetic(Arithmetic::Divide | Arithmetic::Div | Arithmetic::Mod), arguments)
            if Rational::of_term(pool, arguments[1]).is_none_or(|divisor| divisor.is_zero()) =>
        {
            (op, arguments)
        }
        (op, _) => (op, &[][..]),
    };
    let is_number = |argument| matches!(pool.sort(pool.sort_of(argument)), Sort::Int | Sort::Real | Sort::BitVec(_));
    let numbers = (0..).zip(arguments).filter(move |(_, argument)| is_number(**argument));
    numbers.map(move |(position, &argument)| ((op, pool.sort_of(arguments[0]), position), argument))
}

/// The neighbours in the proof of a class whose numbers differ. An atom for such a step serves every proof that has it.
fn merged_but_different(core: &Core) -> Vec<[TermId; 2]> {
    let disputed = |&term: &TermId| {
        let neighbour = core.merged_with(term)?;
        (core.published(term) != core.published(neighbour)).then_some([term, neighbour])
    };
    core.published_terms().iter().filter_map(disputed).collect()
}

impl Combination {
    fn equal_but_apart(&mut self, core: &Core) -> Vec<[TermId; 2]> {
        self.first_with_value.clear();
        let disputed = |&(place, term): &(Place, TermId)| {
            let first = *self.first_with_value.entry((place, core.published(term)?)).or_insert(term);
            (core.position(first) != core.position(term)).then_some([first, term])
        };
        self.arguments.iter().filter_map(disputed).collect()
    }
}
