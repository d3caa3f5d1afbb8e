//! Keeps another solver's assertion stack in step with the script's.

use super::{Peer, Trouble};
use crate::logic::{Checkpoint, FunctionId, FunctionKind, Op, Pool, Sort, TermId};

/// The numbers of assertions, and of the pool's functions, that the solver has up to a level's end.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
struct Extent {
    assertions: usize,
    functions: usize,
}

pub struct PeerStack {
    pub peer: Peer,
    levels: Vec<Extent>,
    /// What is still on the script's stack, of all that was there at the last update.
    kept: Extent,
}

impl PeerStack {
    pub fn start(command: &[String]) -> Result<Self, Trouble> {
        Ok(Self { peer: Peer::start(command)?, levels: Vec::new(), kept: Extent::default() })
    }

    /// The pool has been rolled back to `lowest`, and only so many assertions are left.
    pub fn forget(&mut self, lowest: Checkpoint, assertions: usize) {
        self.kept.assertions = self.kept.assertions.min(assertions);
        self.kept.functions = self.kept.functions.min(lowest.functions);
    }

    pub fn update(&mut self, pool: &Pool, assertions: &[TermId]) {
        let kept = self.kept;
        while self.levels.pop_if(|end| end.assertions > kept.assertions || end.functions > kept.functions).is_some() {
            self.peer.pop();
        }
        self.kept = Extent { assertions: assertions.len(), functions: pool.checkpoint().functions };
        // What has outlasted one check is likely to outlast the next.
        for end in [kept, self.kept] {
            let start = self.levels.last().copied().unwrap_or_default();
            if start != end {
                self.peer.push();
                self.peer.assert(pool, &assertions[start.assertions..end.assertions]);
                (start.functions..end.functions).for_each(|index| self.declare_unused(pool, FunctionId::new(index)));
                self.levels.push(end);
            }
        }
    }

    /// A value may be asked for any symbol, and a declaration would then lose the model.
    fn declare_unused(&mut self, pool: &Pool, id: FunctionId) {
        let function = pool.function(id);
        let sorts = pool.sorts_within(function.parameters.iter().copied().chain([function.result]));
        // Yices has no datatypes or strings, and a script may declare one that it never uses.
        let is_common = |sort| !pool.is_datatype(sort) && !matches!(pool.sort(sort), Sort::Opaque(_));
        let is_safe = sorts.iter().all(|&sort| is_common(sort) || self.peer.declared.sorts.contains(&sort));
        if is_safe {
            self.peer.declare(pool, id);
        }
    }

    /// A function in `terms` that the solver has not been told of.
    pub fn stranger(&self, pool: &Pool, terms: &[TermId]) -> Option<FunctionId> {
        let declared = &self.peer.declared;
        pool.subterms(terms.iter().copied()).into_iter().find_map(|term| {
            let Op::Apply(function) = pool.op(term) else { return None };
            let is_known = match pool.function(function).kind {
                FunctionKind::Declared => declared.functions.contains(&function),
                FunctionKind::Constructor => declared.sorts.contains(&pool.sort_of(term)),
                _ => true,
            };
            (!is_known).then_some(function)
        })
    }

    /// Whether the solver's model has no say in the value of `term`.
    pub fn is_independent(&self, pool: &Pool, term: TermId) -> bool {
        pool.subterms([term]).into_iter().all(|term| match (pool.op(term), pool.kind(term)) {
            (Op::Apply(function), Some(FunctionKind::Declared)) => !self.peer.declared.functions.contains(&function),
            (_, Some(FunctionKind::Selector { .. })) => {
                !self.peer.declared.sorts.contains(&pool.sort_of(pool.arguments(term)[0]))
            }
            (_, kind) => kind.is_none_or(|kind| kind == FunctionKind::Constructor),
        })
    }
}
