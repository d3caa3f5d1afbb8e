//! CDCL(T) for simplified ground formulas, incremental and under assumptions.
//!
//! The SAT solver and the congruence closure find a candidate model. The array axioms that it
//! breaks are then instantiated, and the search goes on until a candidate breaks none.

use super::arrays::Arrays;
use super::bridge::Bridge;
use super::egraph::Node;
use super::encode::Encoded;
use super::model::Values;
use crate::budget::{Budget, Exhausted};
use crate::clausify::Literal;
use crate::logic::{Cardinalities, Op, Pool, SortId, TermId};
use crate::sat;
use crate::theory::Gap;
use crate::util::drop_elsewhere;
use batsat::{Lit, SolverInterface, lbool};
use rustc_hash::FxHashMap;

/// The conflicts before the search is first interrupted to add equations.
const FIRST_SLICE: u64 = 100;
const LARGE: usize = 100_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Answer {
    /// The model can be read until the solver is next changed.
    Sat,
    Unsat,
    /// The limit on conflicts was reached.
    Undecided,
}

pub struct Solver {
    pub pool: Pool,
    pub sat: sat::Solver,
    pub bridge: Bridge,
    pub always: Lit,
    /// By term.
    pub encoded: Vec<Encoded>,
    /// The leaf for an operator at a sort and an arity.
    pub symbols: FxHashMap<(Op, SortId, usize), Node>,
    pub partial_applications: FxHashMap<[Node; 2], Node>,
    /// Each with whether the solver decides it.
    pub equations: FxHashMap<[Node; 2], (Lit, bool)>,
    /// The term of each constructor node.
    pub constructed: FxHashMap<Node, TermId>,
    pub cardinalities: Cardinalities,
    /// Axiom instances that are due. They wait here, as they may mention a term being encoded.
    pub instances: Vec<Vec<Literal>>,
    pub arrays: Arrays,
    pub values: Values,
    pub clause: Vec<Lit>,
    /// Guards to turn off for good before the next search. Doing so at once would lose the model.
    pub retired: Vec<Lit>,
    /// Counts the batches of assertions.
    pub batch: u32,
    pub in_wide_clauses: Vec<Lit>,
    pub is_asserting: bool,
    is_in_model: bool,
    /// Why a model may be spurious.
    pub gap: Option<Gap>,
    pub instances_added: u64,
}

impl Solver {
    pub fn new(pool: Pool, budget: &Budget) -> Self {
        let (mut sat, always) = sat::new_solver(budget);
        let alarms = [(); 2].map(|()| Lit::new(sat.new_var(lbool::FALSE, false), true));
        sat.add_clause_reuse(&mut vec![!alarms[0], !alarms[1]]);
        Self {
            pool,
            sat,
            bridge: Bridge::new(always, alarms),
            always,
            encoded: Vec::new(),
            symbols: FxHashMap::default(),
            partial_applications: FxHashMap::default(),
            equations: FxHashMap::default(),
            constructed: FxHashMap::default(),
            cardinalities: Cardinalities::default(),
            instances: Vec::new(),
            arrays: Arrays::default(),
            values: Values::default(),
            clause: Vec::new(),
            retired: Vec::new(),
            batch: 0,
            in_wide_clauses: Vec::new(),
            is_asserting: false,
            is_in_model: false,
            gap: None,
            instances_added: 0,
        }
    }

    /// Freeing a large solver would hold up the response.
    pub fn into_pool(self) -> Pool {
        if self.sat.num_vars() as usize + self.encoded.len() > LARGE {
            drop_elsewhere((self.bridge, self.arrays, self.values));
        }
        self.pool
    }

    pub fn set_budget(&mut self, budget: &Budget) {
        self.sat.cb_mut().budget = budget.clone();
    }

    pub fn conflicts(&self) -> u64 {
        self.sat.cb().conflicts
    }

    pub fn budget(&self) -> &Budget {
        &self.sat.cb().budget
    }

    #[inline]
    pub fn leave_model(&mut self) {
        if std::mem::take(&mut self.is_in_model) {
            self.sat.pop_model(&mut self.bridge);
        }
    }

    pub fn solve(&mut self, assumptions: &[Lit], max_conflicts: Option<u64>) -> Result<Answer, Exhausted> {
        let start = self.conflicts();
        let end = max_conflicts.map_or(u64::MAX, |more| start + more);
        while let Some(guard) = self.retired.pop() {
            self.add_clause(&[!guard]);
        }
        loop {
            self.leave_model();
            // Nodes can be added only between calls, so the search is cut into slices.
            self.sat.cb_mut().max_conflicts = end.min(self.conflicts() + FIRST_SLICE + (self.conflicts() - start) / 4);
            for sides in std::mem::take(&mut self.bridge.graph.proofs.shortcuts.wanted) {
                self.equation(sides, true);
            }
            while let Some(instance) = self.instances.pop() {
                self.budget().tick()?;
                self.instances_added += 1;
                self.add_instance(&instance);
            }
            let verdict = self.sat.solve_limited_preserving_trail_th(&mut self.bridge, assumptions);
            self.is_in_model = true;
            if verdict == lbool::FALSE {
                return Ok(Answer::Unsat);
            }
            self.budget().tick()?;
            if verdict != lbool::TRUE {
                self.probe_wide_clauses()?;
                if self.conflicts() >= end {
                    return Ok(Answer::Undecided);
                }
                continue;
            }
            self.values = Values::default();
            self.check_arrays()?;
            if self.instances.is_empty() {
                return Ok(Answer::Sat);
            }
        }
    }

    /// The search would find each impossible equation of a wide clause only after deciding all the others.
    fn probe_wide_clauses(&mut self) -> Result<(), Exhausted> {
        self.leave_model();
        while let Some(literal) = self.in_wide_clauses.pop() {
            self.budget().tick()?;
            if self.bridge.equation_sides(literal).is_some_and(|[a, b]| self.bridge.keeps_apart(a, b)) {
                self.add_clause(&[!literal]);
            }
        }
        Ok(())
    }

    /// The value that an encoded formula, or an equation of two encoded terms, is known to have in every model.
    pub fn settled(&mut self, left: TermId, right: Option<TermId>) -> Option<bool> {
        self.leave_model();
        let left = self.encoded(left).node?;
        let Some(right) = right else { return self.bridge.graph.decides(left, Node::TRUE) };
        let right = self.encoded(right).node?;
        self.bridge.graph.decides(left, right).or_else(|| self.bridge.keeps_apart(left, right).then_some(false))
    }

    /// After `Unsat`: whether the refutation used this assumption.
    pub fn blames(&self, assumption: Lit) -> bool {
        self.sat.unsat_core_contains_lit(!assumption)
    }
}
