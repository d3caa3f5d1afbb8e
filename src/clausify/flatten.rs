//! Flattening (Echenim and Peltier, Section 3.1): gives each nested ground term a constant.
//!
//! Afterwards a ground side of a literal has depth at most one, which is what the termination
//! results for the axiom packs need. Terms with variables keep their shape.

use super::{Clause, Literal};
use crate::budget::{Budget, Exhausted};
use crate::logic::{Pool, SortId, TermId};
use crate::util::deep;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

struct Flattener<'a> {
    pool: &'a mut Pool,
    budget: &'a Budget,
    /// What stands for a term as an argument.
    names: FxHashMap<TermId, TermId>,
    flat: Vec<Clause>,
}

pub fn flatten(pool: &mut Pool, clauses: Vec<Clause>, budget: &Budget) -> Result<Vec<Clause>, Exhausted> {
    let mut flattener = Flattener { pool, budget, names: FxHashMap::default(), flat: Vec::new() };
    let mut others = Vec::new();
    for clause in clauses {
        budget.tick()?;
        if !flattener.adopt_name(&clause)? {
            others.push(clause);
        }
    }
    for mut clause in others {
        budget.tick()?;
        let is_unit = clause.literals.len() == 1;
        for literal in &mut clause.literals {
            *literal = flattener.literal(*literal, is_unit)?;
        }
        flattener.flat.push(clause);
    }
    Ok(flattener.flat)
}

impl Flattener<'_> {
    /// Takes a clause `t ≃ c` as the definition of `c`, so that `t` needs no other name.
    fn adopt_name(&mut self, clause: &Clause) -> Result<bool, Exhausted> {
        let [literal @ Literal { left, right, positive: true }] = clause.literals[..] else { return Ok(false) };
        let (term, constant) = if self.is_atomic(left) { (right, left) } else { (left, right) };
        let is_definition = self.is_atomic(constant)
            && !self.is_atomic(term)
            && literal.sort(self.pool) != SortId::BOOL
            && !literal.sides().iter().any(|&side| self.pool.has_variables(side))
            && !self.names.contains_key(&term);
        if is_definition {
            self.names.insert(term, constant);
            let shallow = self.shallow(term)?;
            self.flat.push(Clause::new([Literal::equal(shallow, constant)], clause.origin));
        }
        Ok(is_definition)
    }

    fn is_atomic(&self, term: TermId) -> bool {
        self.pool.arguments(term).is_empty()
    }

    fn literal(&mut self, literal: Literal, is_unit: bool) -> Result<Literal, Exhausted> {
        // As in the paper's Example 38, a lone disequation keeps its sides: it is the goal.
        let keeps_sides = literal.sort(self.pool) == SortId::BOOL || (is_unit && !literal.positive);
        let [left, right] = literal.sides().map(|side| match self.names.get(&side) {
            None if keeps_sides => self.shallow(side),
            _ => self.name(side),
        });
        Ok(Literal { left: left?, right: right?, ..literal })
    }

    fn shallow(&mut self, term: TermId) -> Result<TermId, Exhausted> {
        let mut arguments: SmallVec<[TermId; 4]> = self.pool.arguments(term).into();
        for argument in &mut arguments {
            *argument = deep(|| self.name(*argument))?;
        }
        self.budget.tick()?;
        Ok(self.pool.with_arguments(term, &arguments))
    }

    fn name(&mut self, term: TermId) -> Result<TermId, Exhausted> {
        if self.is_atomic(term) {
            return Ok(term);
        }
        if let Some(&name) = self.names.get(&term) {
            return Ok(name);
        }
        let mut name = self.shallow(term)?;
        if !self.pool.has_variables(term) {
            let constant = self.pool.fresh_term("d", &[], self.pool.sort_of(term));
            self.flat.push(Clause::new([Literal::equal(name, constant)], "flattening"));
            name = constant;
        }
        self.names.insert(term, name);
        Ok(name)
    }
}
