//! Records, enumerations and recursive datatypes.
//!
//! The congruence closure keeps constructors apart. Projections make them injective, and a term is split into cases
//! if its sort is finite, or a selector or a tester looks at it.

mod cycles;

use super::theory::Theory;
use super::{Core, Node};
use crate::budget::Exhausted;
use crate::clausify::Literal;
use crate::logic::{Cardinality, FunctionKind, Op, Pool, TermId};
use crate::theory::{lists, records};
use rustc_hash::FxHashSet;

pub use cycles::find_cycle;

#[derive(Default)]
pub struct Datatypes {
    /// The constructor applications that could lie on a cycle.
    recursive: Vec<Node>,
    split: FxHashSet<TermId>,
}

impl Theory for Datatypes {
    fn interprets(pool: &Pool, term: TermId) -> bool {
        matches!(pool.op(term), Op::Is(_))
    }

    fn register(&mut self, core: &mut Core, term: TermId) {
        match (core.pool.op(term), core.pool.kind(term), core.pool.arguments(term)) {
            (Op::Is(constructor), _, &[value]) => {
                let Literal { left, right, .. } = records::extensionality(&mut core.pool, constructor, value);
                let (tester, is_rebuilt) = (core.literal(term), core.equality(left, right));
                core.add_equivalence(tester, is_rebuilt);
                self.split(core, value);
            }
            (_, Some(FunctionKind::Constructor), _) => self.register_built(core, term),
            (_, Some(FunctionKind::Selector { .. }), &[value]) => self.split(core, value),
            _ => {}
        }
        let sort = core.pool.sort_of(term);
        if core.pool.is_datatype(sort) && core.cardinality(sort).is_finite() {
            self.split(core, term);
        }
    }

    fn final_check(&mut self, core: &mut Core) -> Result<(), Exhausted> {
        if let Some(cycle) = find_cycle(core.graph(), self.recursive.iter().copied()) {
            core.refute_equalities(&cycle);
        }
        Ok(())
    }
}

impl Datatypes {
    fn register_built(&mut self, core: &mut Core, term: TermId) {
        core.set_built(term);
        let is_recursive = (0..core.pool.arguments(term).len()).any(|field| {
            let sort = core.pool.sort_of(core.pool.arguments(term)[field]);
            core.pool.is_datatype(sort) && core.cardinality(sort) == Cardinality::Infinite
        });
        if is_recursive {
            self.recursive.push(core.node(term));
        }
        for projection in records::projections(&mut core.pool, term) {
            core.add_instance(&[projection]);
        }
    }

    fn split(&mut self, core: &mut Core, term: TermId) {
        if core.pool.constructor_of(term).is_none() && self.split.insert(term) {
            let cases = lists::exhaustiveness(&mut core.pool, term);
            core.add_instance(&cases);
        }
    }
}
