//! The search loop of CDCL(T), incremental and under assumptions.

use super::core::News;
use super::datatypes::find_cycle;
use super::theory::{Theories, Theory};
use super::{Core, Ground, Lit, Node, Reach};
use crate::budget::{Budget, Exhausted};
use crate::logic::{Pool, SortId, TermId};
use crate::theory::Gap;
use crate::util::drop_elsewhere;

/// The conflicts before the search is first interrupted to add equations.
const FIRST_SLICE: u64 = 100;
const LARGE: usize = 100_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Answer {
    /// The model can be read from the core until the solver is next changed. See [`Solver::doubt`].
    Sat,
    Unsat,
    /// The limit on steps was reached.
    Undecided,
}

/// Once its budget has run out, it may have lost clauses, and is of no further use.
pub struct Solver {
    pub core: Core,
    pub(super) theories: Theories,
    /// Guards to turn off for good before the next search. Doing so at once would lose the model.
    pub retired: Vec<Lit>,
    /// The first doubt about any of its models.
    pub gap: Option<Gap>,
    /// The assumptions that the last refutation used, in order.
    blamed: Vec<Lit>,
    is_refuted: bool,
}

impl Solver {
    pub fn new(pool: Pool, budget: &Budget) -> Self {
        let (theories, retired, gap, blamed) = Default::default();
        Self { core: Core::new(pool, budget, Theories::interprets), theories, retired, gap, blamed, is_refuted: false }
    }

    /// Freeing a large solver would hold up the response.
    pub fn into_pool(self) -> Pool {
        if self.core.sat.variable_count() + self.core.pool.checkpoint().terms > LARGE {
            drop_elsewhere((self.core.sat, self.core.congruence, self.theories.arrays, self.theories.bit_vectors));
        }
        self.core.pool
    }

    pub fn conflicts(&self) -> u64 {
        self.core.sat.conflicts
    }

    pub fn steps(&self) -> u64 {
        self.core.steps
    }

    /// How many instances of axioms it has made.
    pub fn instances(&self) -> u64 {
        self.core.instances
    }

    /// Lets the theories that may refine candidates for ever take only so many more steps.
    pub fn give_up_after(&mut self, steps: Option<u64>) {
        self.core.gives_up_at = steps.map_or(u64::MAX, |steps| self.core.steps.saturating_add(steps));
    }

    pub fn set_reach(&mut self, reach: Reach) {
        self.theories.quantifiers.reach = reach;
    }

    /// Whether more steps or a wider reach might refute the last candidate.
    pub fn could_go_on(&self) -> bool {
        self.theories.quantifiers.has_left_out || self.core.must_give_up()
    }

    /// The axioms with the most instances, and how many each has.
    pub fn busiest_axioms(&self, count: usize) -> Vec<(String, usize)> {
        self.theories.quantifiers.busiest(&self.core.pool, count)
    }

    /// After `Sat`: the premises for want of which an instance did not refute the model, as atoms and truth values.
    pub fn near_misses(&self) -> Vec<(TermId, bool)> {
        self.theories.quantifiers.near_misses(&self.core)
    }

    /// Why the last model may be none.
    pub fn doubt(&self) -> Option<Gap> {
        self.core.doubt.clone()
    }

    /// The core, with no decision open. What is added there costs the least.
    pub fn rewound(&mut self) -> &mut Core {
        self.backtrack(0);
        &mut self.core
    }

    /// Asserts the formulas, for good or wherever `guard` holds.
    pub fn assert_all(&mut self, formulas: &[TermId], guard: Option<Lit>) -> Result<(), Exhausted> {
        self.rewound().assert_all(formulas, guard)
    }

    pub fn encode_problem(&mut self, problem: &Ground) -> Result<(), Exhausted> {
        self.assert_all(&problem.formulas, None)?;
        problem.abducibles.iter().for_each(|&abducible| self.observe(abducible));
        Ok(())
    }

    /// Gives `term` a value in each later model, which says rightly whether it equals the other observed terms.
    pub fn observe(&mut self, term: TermId) {
        self.rewound().node(term);
        self.theories.arrays.observe(&self.core, term);
        self.core.observed.push(term);
    }

    /// Gives `term` a value in each later model, and lets it trigger instances.
    pub fn attend(&mut self, term: TermId) {
        if self.core.pool.sort_of(term) == SortId::BOOL {
            self.rewound().literal(term);
        } else {
            self.rewound().node(term);
        }
        self.core.observed.push(term);
    }

    pub fn solve(&mut self, assumptions: &[Lit], max_steps: Option<u64>) -> Result<Answer, Exhausted> {
        self.backtrack(0);
        self.blamed.clear();
        self.theories.start_search(&mut self.core);
        while let Some(guard) = self.retired.pop() {
            self.core.add_clause(&[!guard]);
        }
        let answer =
            self.search(assumptions, max_steps.map_or(u64::MAX, |steps| self.core.steps.saturating_add(steps)))?;
        // Encoding does not report that it ran out, so the answer may be about other clauses.
        self.core.budget.tick()?;
        if answer == Answer::Sat {
            self.gap = self.gap.take().or_else(|| self.doubt());
        }
        Ok(answer)
    }

    fn search(&mut self, assumptions: &[Lit], last_step: u64) -> Result<Answer, Exhausted> {
        let start = self.conflicts();
        let mut slice_end = start + FIRST_SLICE;
        while self.propagate_and_learn()? {
            if self.core.steps >= last_step {
                return Ok(Answer::Undecided);
            }
            self.core.sat.forget_if_due();
            if self.conflicts() >= slice_end {
                slice_end = self.conflicts() + FIRST_SLICE + (self.conflicts() - start) / 4;
                self.strengthen()?;
            } else if self.core.sat.take_restart() {
                self.backtrack(assumptions.len());
            } else if let Some(&assumption) = assumptions.get(self.core.level()) {
                if self.core.truth(assumption) == Some(false) {
                    let Core { sat, congruence, .. } = &mut self.core;
                    self.blamed = sat.blame(assumption, |literal, reasons| congruence.explain(literal, reasons));
                    self.blamed.sort_unstable();
                    return Ok(Answer::Unsat);
                }
                self.decide(assumption);
            } else if let Some(literal) = self.core.sat.next_decision() {
                self.decide(self.theories.suggest(literal).unwrap_or(literal));
            } else if self.final_check()? {
                return Ok(Answer::Sat);
            }
        }
        Ok(Answer::Unsat)
    }

    /// Goes on until nothing follows and there is no conflict. Says whether the clauses can have a model.
    fn propagate_and_learn(&mut self) -> Result<bool, Exhausted> {
        while !self.is_refuted {
            self.propagate()?;
            if !self.core.has_conflict() {
                return Ok(true);
            }
            self.core.spend(1);
            let Core { sat, congruence, .. } = &mut self.core;
            match sat.learn(|literal, reasons| congruence.explain(literal, reasons)) {
                Some(level) => {
                    self.backtrack(level);
                    self.core.sat.assert_learnt();
                }
                None => self.is_refuted = true,
            }
        }
        Ok(false)
    }

    /// The cheaper a source of consequences is, the sooner it is asked.
    fn propagate(&mut self) -> Result<(), Exhausted> {
        let core = &mut self.core;
        loop {
            core.budget.tick()?;
            while let Some(news) = core.news.pop_front() {
                match news {
                    News::Term(term) => self.theories.register(core, term),
                    News::Equation(equation) => self.theories.register_equation(core, equation),
                }
                core.budget.tick()?;
            }
            core.sat.propagate();
            if !core.has_conflict() {
                core.congruence.propagate(&mut core.sat);
                self.theories.propagate(core)?;
            }
            if core.has_conflict() || core.is_propagated() {
                return Ok(());
            }
        }
    }

    fn decide(&mut self, literal: Lit) {
        self.core.congruence.open_level();
        self.theories.open_level();
        self.core.sat.decide(literal);
    }

    fn backtrack(&mut self, level: usize) {
        if level < self.core.level() {
            self.core.sat.backtrack(level);
            self.core.congruence.backtrack(&self.core.sat);
            self.theories.backtrack(&self.core);
        }
    }

    /// Whether every theory accepts the candidate.
    fn final_check(&mut self) -> Result<bool, Exhausted> {
        self.core.spend(1);
        self.core.values.clear();
        (self.core.doubt, self.core.is_rejected) = (None, false);
        self.theories.final_check(&mut self.core)?;
        if std::mem::take(&mut self.core.starts_again) {
            self.backtrack(0);
        }
        Ok(self.core.has_candidate())
    }

    /// Restarts, and adds the equations that proofs have lacked.
    fn strengthen(&mut self) -> Result<(), Exhausted> {
        self.backtrack(0);
        if !self.core.in_wide_clauses.is_empty() && self.propagate_and_learn()? {
            // The search would find each impossible equation of a wide clause only after deciding all the others.
            while let Some(literal) = self.core.in_wide_clauses.pop() {
                self.core.budget.tick()?;
                if self.core.congruence.equation_sides(literal).is_some_and(|sides| self.keeps_apart(sides)) {
                    self.core.add_clause(&[!literal]);
                }
            }
        }
        for sides in std::mem::take(&mut self.core.congruence.graph.proofs.shortcuts.wanted) {
            if let [Some(left), Some(right)] = sides.map(|side| self.core.term_of(side)) {
                self.core.equality(left, right);
            }
        }
        Ok(())
    }

    fn keeps_apart(&mut self, [a, b]: [Node; 2]) -> bool {
        let is_built = self.core.graph().built(a).or(self.core.graph().built(b)).is_some();
        self.core.congruence.keeps_apart([a, b], |graph| is_built && find_cycle(graph, [a].into_iter()).is_some())
    }

    /// The value that an encoded formula, or an equation of two encoded terms, is known to have in every model.
    pub fn settled(&mut self, left: TermId, right: Option<TermId>) -> Option<bool> {
        self.backtrack(0);
        self.propagate_and_learn().ok().filter(|&may_have_model| may_have_model)?;
        let left = self.core.encoded(left).node?;
        let Some(right) = right else { return self.core.congruence.graph.decides(left, Node::TRUE) };
        let right = self.core.encoded(right).node?;
        self.core.congruence.graph.decides(left, right).or_else(|| self.keeps_apart([left, right]).then_some(false))
    }

    /// After `Unsat`: whether the refutation used this assumption.
    pub fn blames(&self, assumption: Lit) -> bool {
        self.blamed.binary_search(&assumption).is_ok()
    }
}
