//! Another solver as an oracle.

use super::peer::{Flag, Peer};
use super::{Trouble, value};
use crate::budget::Budget;
use crate::logic::{Pool, Sort, SortId, TermId};
use crate::oracle::{Effort, Oracle, Outcome, Value};
use crate::syntax::Sexp;
use crate::util::{IndexMap, IndexSet};

pub struct External {
    peer: Peer,
    budget: Budget,
    /// For each formula that has been assumed, a flag that implies it.
    flags: IndexMap<TermId, Flag>,
    /// The number of flags at each `push`.
    levels: Vec<usize>,
    assumed: Vec<Flag>,
    outcome: Outcome,
}

impl External {
    pub fn new(mut peer: Peer, budget: &Budget) -> Self {
        // The tactics that Z3 uses until the first push misread Boogie's labels, and leave no candidate model.
        if peer.is_z3() {
            peer.push();
        }
        let (flags, levels, assumed) = Default::default();
        Self { peer, budget: budget.clone(), flags, levels, assumed, outcome: Outcome::Unsat }
    }

    /// `None` if it has no model, which only `unknown` excuses.
    fn ask<R>(&mut self, pool: &Pool, terms: &[TermId], read: impl FnMut(usize, Sexp) -> R) -> Asked<Vec<R>> {
        match self.peer.read_values(pool, terms, &self.budget, read) {
            Err(Trouble::Reply { .. }) if self.outcome == Outcome::Unknown && self.peer.is_in_step(&self.budget) => {
                Ok(None)
            }
            values => values.map(Some),
        }
    }

    /// One array has many spellings, so the solver must say which of these terms are equal.
    /// Each gets the position of the first that equals it.
    fn classes(&mut self, pool: &mut Pool, terms: &[TermId]) -> Result<Vec<Option<usize>>, Trouble> {
        let mut classes = vec![None; terms.len()];
        let mut left = Vec::from_iter((0..terms.len()).rev());
        while let Some(first) = left.pop() {
            classes[first] = Some(first);
            let equations = Vec::from_iter(left.iter().map(|&other| pool.eq(terms[first], terms[other])));
            let mut truths = self.ask(pool, &equations, |_, truth| value::truth(truth))?.into_iter().flatten();
            left.retain(|&other| {
                let truth = truths.next().flatten();
                classes[other] = (truth == Some(Value::Truth(true))).then_some(first);
                truth == Some(Value::Truth(false))
            });
        }
        Ok(classes)
    }
}

type Asked<T> = Result<Option<T>, Trouble>;

impl Oracle for External {
    fn assert(&mut self, pool: &mut Pool, formulas: &[TermId]) -> Result<(), Trouble> {
        self.peer.assert(pool, formulas);
        Ok(())
    }

    fn push(&mut self) {
        self.levels.push(self.flags.len());
        self.peer.push();
    }

    fn pop(&mut self) {
        self.flags.truncate(self.levels.pop().expect("a level to pop"));
        self.peer.pop();
    }

    fn observe(&mut self, pool: &mut Pool, terms: &[TermId]) -> Result<(), Trouble> {
        self.peer.declare_terms(pool, terms);
        Ok(())
    }

    fn check(&mut self, pool: &mut Pool, assumptions: &[TermId], effort: Effort) -> Result<Outcome, Trouble> {
        self.assumed.clear();
        for &formula in assumptions {
            self.budget.tick()?;
            self.assumed.push(*self.flags.entry(formula).or_insert_with(|| self.peer.guard(pool, formula)));
        }
        self.peer.effort = effort;
        self.outcome = match self.peer.check(&self.assumed, &self.budget)? {
            Some(true) => Outcome::Sat,
            Some(false) => Outcome::Unsat,
            None => Outcome::Unknown,
        };
        Ok(self.outcome)
    }

    fn core(&mut self) -> Result<Vec<usize>, Trouble> {
        self.peer.core(&self.assumed, &self.budget)
    }

    fn values(&mut self, pool: &mut Pool, terms: &[TermId]) -> Result<Vec<Option<Value>>, Trouble> {
        let mut values = vec![None; terms.len()];
        // The positions of the terms that can be asked for: those that hold arrays by sort, and the others.
        let (mut arrays, mut plain) = (IndexMap::<SortId, Vec<usize>>::default(), Vec::new());
        for position in self.peer.declared.evaluable(pool, terms) {
            let sort = pool.sort_of(terms[position]);
            match pool.sorts_within([sort]).iter().any(|&part| pool.array_sorts(part).is_some()) {
                true => arrays.entry(sort).or_default().push(position),
                false => plain.push(position),
            }
        }
        let at = |positions: &[usize]| Vec::from_iter(positions.iter().map(|&position| terms[position]));
        let mut spellings = IndexSet::default();
        // One question is asked in any case, to learn whether there is a model.
        let asked = [at(&plain), vec![TermId::TRUE]].concat();
        let read = |index: usize, text: Sexp| match pool.sort(pool.sort_of(asked[index])) {
            Sort::Bool => value::truth(text),
            Sort::Int => value::integer(text),
            Sort::Real => value::real(text),
            Sort::BitVec(_) => value::word(text),
            // That is what Yices writes for a term that it cannot evaluate.
            _ if text.text() == "???" => None,
            _ => Some(Value::Other(spellings.insert_full(text.normalised()).0)),
        };
        let Some(found) = self.ask(pool, &asked, read)? else { return Ok(values) };
        plain.into_iter().zip(found).for_each(|(position, value)| values[position] = value);
        for positions in arrays.into_values() {
            for (&position, class) in positions.iter().zip(self.classes(pool, &at(&positions))?) {
                values[position] = class.map(Value::Other);
            }
        }
        Ok(values)
    }
}
