//! Finds the terms that the candidate model needs to make the assertions true. Only those are matched.
//!
//! A true disjunction needs one true member, and an `ite` one branch. So an axiom about a branch of the program that
//! the candidate does not take stays idle.

use super::generations::Generations;
use super::index::Index;
use crate::logic::{FunctionKind, Op, SortId, TermId};
use crate::smt::Core;
use crate::util::deep;

#[derive(Default)]
pub struct Relevance {
    /// By term, the last round in which it was relevant.
    stamps: Vec<u32>,
    round: u32,
    /// A formula comes with its truth value, if that is known.
    pending: Vec<(TermId, Option<bool>)>,
    /// The quantified formulas that have been met, each with its truth value and its generation.
    pub quantified: Vec<(TermId, bool, u32)>,
    /// The same for the equations of arrays that are false.
    pub different_arrays: Vec<(TermId, u32)>,
    /// The parts of connectives that another part has made needless.
    pub idle: Vec<(TermId, u32)>,
    pub visits: u64,
}

/// The truth value of a formula, if it has been encoded.
fn truth(core: &Core, formula: TermId) -> Option<bool> {
    if let Some(literal) = core.encoded(formula).literal {
        return core.truth(literal);
    }
    // A connective that was spread into a clause has no literal of its own.
    let parts = core.pool.arguments(formula);
    match core.pool.op(formula) {
        Op::Not => deep(|| truth(core, parts[0])).map(|holds| !holds),
        op @ (Op::And | Op::Or) => {
            for &part in parts {
                if deep(|| truth(core, part))? == (op == Op::Or) {
                    return Some(op == Op::Or);
                }
            }
            Some(op == Op::And)
        }
        _ => None,
    }
}

impl Relevance {
    pub fn next_round(&mut self) {
        self.round += 1;
        self.visits = 0;
        self.idle.clear();
        self.quantified.clear();
        self.different_arrays.clear();
    }

    fn is_marked(&self, term: TermId) -> bool {
        self.stamps.get(term.index()) == Some(&self.round)
    }

    /// Marks `root`, and what it needs. None of those terms is of a later generation than `generation`.
    pub fn mark(
        &mut self,
        core: &Core,
        root: (TermId, Option<bool>),
        generation: u32,
        (index, generations): (&mut Index, &mut Generations),
    ) {
        let pool = &core.pool;
        self.stamps.resize(pool.checkpoint().terms, 0);
        self.pending.push(root);
        while let Some((term, known)) = self.pending.pop() {
            if std::mem::replace(&mut self.stamps[term.index()], self.round) == self.round {
                continue;
            }
            self.visits += 1;
            generations.lower(term, generation);
            let (op, arguments) = (pool.op(term), pool.arguments(term));
            let holds = known.or_else(|| (pool.sort_of(term) == SortId::BOOL).then(|| truth(core, term))?);
            match (op, holds) {
                (Op::Not, _) => self.pending.push((arguments[0], holds.map(|holds| !holds))),
                (Op::And, Some(true)) | (Op::Or, Some(false)) => {
                    self.pending.extend(arguments.iter().rev().map(|&part| (part, holds)))
                }
                (Op::And | Op::Or, Some(_)) => {
                    self.justify(core, arguments, holds);
                    self.idle.extend(arguments.iter().map(|&part| (part, generation)));
                }
                (Op::Forall | Op::Exists, _) => self.quantified.extend(holds.map(|holds| (term, holds, generation))),
                (Op::Ite, _) if truth(core, arguments[0]).is_some() => {
                    let condition = truth(core, arguments[0]) == Some(true);
                    self.pending.push((arguments[if condition { 1 } else { 2 }], holds));
                    self.pending.push((arguments[0], Some(condition)));
                }
                _ => {
                    if op == Op::Eq && holds == Some(false) && pool.array_sorts(pool.sort_of(arguments[0])).is_some() {
                        self.different_arrays.push((term, generation));
                    }
                    self.pending.extend(arguments.iter().rev().map(|&argument| (argument, None)));
                }
            }
            if let Some(node) = core.encoded(term).node {
                index.make_relevant(term);
                // The theory of datatypes has said which constructor it is built by.
                if pool.is_datatype(pool.sort_of(term)) && pool.kind(term) != Some(FunctionKind::Constructor) {
                    let built = core.graph().built(node).and_then(|built| core.term_of(built.node));
                    self.pending.extend(built.map(|built| (built, None)));
                }
            }
        }
    }

    /// Marks one of the parts that have this truth value, unless one is marked.
    fn justify(&mut self, core: &Core, parts: &[TermId], holds: Option<bool>) {
        let atom = |part: TermId| if core.pool.op(part) == Op::Not { core.pool.arguments(part)[0] } else { part };
        let mut reasons = parts.iter().copied().filter(|&part| truth(core, part) == holds);
        let Some(first) = reasons.next() else { return };
        if ![first].into_iter().chain(reasons).any(|part| self.is_marked(atom(part))) {
            self.pending.push((first, holds));
        }
    }
}
