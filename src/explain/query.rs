//! What is asked of the engines, and what they answer.

use crate::atoms::Cube;
use crate::budget::Budget;
use crate::logic::TermId;
use crate::util::IndexMap;
use rustc_hash::FxHashSet;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::{Duration, Instant};

/// F is `background` and `foreground` together; B is `background`.
#[derive(Clone, Debug, Default)]
pub struct Query {
    pub background: Vec<TermId>,
    pub foreground: Vec<TermId>,
    /// Distinct terms without free variables, in the user's order.
    pub abducibles: Vec<TermId>,
    /// Whether numbers are compared by size too.
    pub has_order: bool,
    /// Every prime hypothesis, not only a basis.
    pub all: bool,
    pub limit: Option<usize>,
    /// Whether each prime must be spelled as under any other limit. The search then cannot stop early.
    pub is_repeatable: bool,
}

impl Query {
    /// Whether F includes these formulas.
    pub(super) fn has_all(&self, formulas: &[TermId]) -> bool {
        let own: FxHashSet<&TermId> = self.background.iter().chain(&self.foreground).collect();
        formulas.iter().all(|formula| own.contains(formula))
    }
}

/// A stage of SP_A that can be printed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stage {
    /// The flattened clauses, with the axioms of the theories.
    Flat,
    /// Those clauses, with abducible variables in place of the abducibles.
    Abstracted,
    /// The clauses that are left when saturation ends.
    Saturated,
    /// The inferences that lead to the A-clauses.
    Derivation,
}

/// Which engine answers the queries. The promises of an answer do not depend on it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Engine {
    /// A few steps of saturation, then whichever engine suits the script.
    #[default]
    Auto,
    /// Saturation under SP_A.
    Saturation,
    /// A SAT-based search. It decides ground scripts, and ignores universal quantifiers.
    Search,
}

/// Z3's options that the script has set and that are harmless to pass on, by their names without the colon.
pub type SolverOptions = IndexMap<&'static str, String>;

/// How one command is run.
#[derive(Clone, Debug)]
pub struct Settings {
    pub engine: Engine,
    pub timeout: Option<Duration>,
    /// When the whole run is out of time.
    pub deadline: Option<Instant>,
    pub memory_bytes: usize,
    /// Whether each engine does bounded work on quantifiers, as verifiers expect.
    pub is_bounded: bool,
    /// Whether a check that fails is followed by suggestions, which should not wait for it.
    pub is_hurried: bool,
    /// The script's `:rlimit` on each check, in Z3's units.
    pub resource_limit: Option<u64>,
    pub emit: Vec<Stage>,
    /// The program, and its arguments, that decides what the packs do not cover.
    pub solver: Option<Vec<String>>,
    pub solver_options: SolverOptions,
    /// Whether that solver, or else Z3, rechecks each hypothesis.
    pub verify: bool,
    /// Once it is set, the command ends with what it has found.
    pub interrupt: Option<Arc<AtomicBool>>,
}

impl Settings {
    /// The stages to print are saturation's.
    pub(super) fn saturates_only(&self) -> bool {
        self.engine == Engine::Saturation || (self.engine == Engine::Auto && !self.emit.is_empty())
    }

    /// Starts the clock.
    pub fn budget(&self) -> Budget {
        let left = self.deadline.map(|deadline| deadline.saturating_duration_since(Instant::now()));
        Budget::new(self.timeout.into_iter().chain(left).min(), self.memory_bytes, self.interrupt.clone())
            .bounded(self.is_bounded)
    }
}

/// Why an answer is partial.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reason {
    Timeout,
    Memory,
    Interrupted,
    Limit,
    IncompleteTheory,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    Complete,
    Unsat { inconsistent_assumptions: bool },
    Partial(Reason),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Explanation {
    pub status: Status,
    /// Conjunctions, in the order of the response. Under `Unsat` there is one, and it is empty.
    pub hypotheses: Vec<Cube>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    Sat,
    Unsat,
    Unknown(Reason),
}

/// An answer, and what the engines have to say beside it.
#[derive(Clone, Debug)]
pub struct Report<Answer> {
    pub answer: Answer,
    /// The stages that [`Settings::emit`] asked for, an entry a line, without comment marks.
    pub emitted: Vec<String>,
    /// Names and values, for `--stats`.
    pub statistics: Vec<(&'static str, String)>,
    /// Under [`Reason::IncompleteTheory`], a phrase for its cause: "`<` is treated as uninterpreted".
    pub gap: Option<String>,
    /// What [`Settings::verify`] found wrong.
    pub disagreements: Vec<String>,
}
