//! Has another solver recheck hypotheses, on the terms as the user wrote them.

use super::plan::Profile;
use super::{Explanation, Failure, Query, Reason, Settings, Status};
use crate::budget::Budget;
use crate::logic::{Pool, TermId};
use crate::oracle::{Choice, Oracle, Outcome};

/// What an answer says of F, which is `background` and `foreground` together.
pub struct Claims<'a> {
    pub background: &'a [TermId],
    pub foreground: &'a [TermId],
    /// Conjunctions, each of which contradicts F.
    pub hypotheses: Vec<Vec<TermId>>,
    /// Whether F is satisfiable, and each hypothesis is consistent with the background and needs each conjunct.
    pub are_prime: bool,
    pub is_background_refuted: bool,
}

impl<'a> Claims<'a> {
    pub(super) fn of(pool: &mut Pool, query: &'a Query, explanation: &Explanation) -> Self {
        let mut formulas = |cube: &[_]| crate::atoms::to_formulas(cube, pool, &query.abducibles);
        Self {
            background: &query.background,
            foreground: &query.foreground,
            hypotheses: explanation.hypotheses.iter().map(|cube| formulas(cube)).collect(),
            are_prime: matches!(explanation.status, Status::Complete | Status::Partial(Reason::Limit)),
            is_background_refuted: explanation.status == Status::Unsat { inconsistent_assumptions: true },
        }
    }

    /// What the solver disagrees with. It may leave terms in `pool`.
    pub fn verify(&self, pool: &mut Pool, settings: &Settings, budget: &Budget) -> Result<Vec<String>, Failure> {
        let choice = Choice::second_opinion(settings)?;
        let (mut oracle, program) = (choice.start(settings, budget)?, choice.name());
        let terms = [self.background, self.foreground, &self.hypotheses.concat()].concat();
        let profile = Profile::default().with(pool, &terms, settings, budget)?;
        // Solvers rarely find models of quantified formulas, and may search for ever.
        let are_prime = self.are_prime && !profile.is_quantified;
        let mut disagreements = Vec::new();
        let mut expect = |oracle: &mut dyn Oracle, pool: &mut Pool, assumed: &[_], expected, complaint: String| {
            match oracle.check(pool, assumed, profile.solver_effort(settings))? {
                Outcome::Unknown => return Err(Failure::Unverified(program.into())),
                outcome => {
                    disagreements.extend((outcome != expected).then(|| format!("`{program}` finds that {complaint}")))
                }
            }
            Ok(())
        };
        let oracle = &mut *oracle;
        oracle.assert(pool, self.background)?;
        for (number, conjuncts) in (1..).zip(&self.hypotheses).filter(|_| are_prime) {
            expect(oracle, pool, conjuncts, Outcome::Sat, format!("hypothesis {number} contradicts the background"))?;
        }
        if self.is_background_refuted {
            expect(oracle, pool, &[], Outcome::Unsat, "the assumptions are consistent".into())?;
        }
        oracle.assert(pool, self.foreground)?;
        if are_prime {
            expect(oracle, pool, &[], Outcome::Sat, "the formula is unsatisfiable".into())?;
        }
        for (number, conjuncts) in (1..).zip(&self.hypotheses) {
            let complaint = format!("the formula is satisfiable under hypothesis {number}");
            expect(oracle, pool, conjuncts, Outcome::Unsat, complaint)?;
            for dropped in (0..conjuncts.len()).filter(|_| are_prime && conjuncts.len() > 1) {
                let rest = [&conjuncts[..dropped], &conjuncts[dropped + 1..]].concat();
                let complaint = format!("hypothesis {number} does not need literal {}", dropped + 1);
                expect(oracle, pool, &rest, Outcome::Sat, complaint)?;
            }
        }
        Ok(disagreements)
    }
}
