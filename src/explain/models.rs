//! Reads values and definitions from the model of the last check.

use super::reasoner::{Evidence, Reasoner};
use super::{Failure, Notes, Settings};
use crate::budget::Budget;
use crate::external::PeerStack;
use crate::logic::{FunctionId, Mirror, Pool, TermId};
use crate::model::{Model, Printer};
use crate::simplify::Simplifier;
use crate::util::IndexSet;

enum Source<'a> {
    /// With the pool that it speaks of, and the way into that.
    Own(&'a mut Model, &'a mut Pool, &'a mut Mirror),
    Peer(&'a mut PeerStack),
}

impl Reasoner {
    /// The value of each term, in SMT-LIB syntax.
    pub fn values(&mut self, pool: &mut Pool, terms: &[TermId], settings: &Settings) -> Result<Vec<String>, Failure> {
        self.read(pool, settings, |pool, source, budget| match source {
            Source::Peer(stack) => match stack.stranger(pool, terms) {
                Some(function) => Err(Failure::NotInModel(pool.function(function).name.to_string())),
                None => Ok(stack.peer.printed_values(pool, terms, budget)?),
            },
            Source::Own(model, copies, mirror) => {
                let mut values = Vec::new();
                for &term in terms {
                    let mut term = mirror.term(pool, copies, term);
                    if copies.has_variables(term) {
                        // This expands the quantifiers over finite sorts.
                        term = Simplifier::new(copies, budget).simplify(term)?;
                    }
                    values.push(model.evaluate(copies, term, budget)?);
                }
                let mut printer = Printer::new(copies, pool);
                values.into_iter().map(|value| Ok(printer.value(model, value)?)).collect()
            }
        })
    }

    /// A `define-fun` for each function. Another solver's model may need some entries of its own too.
    pub fn model(
        &mut self,
        pool: &mut Pool,
        functions: &[FunctionId],
        settings: &Settings,
    ) -> Result<Vec<String>, Failure> {
        self.read(pool, settings, |pool, source, budget| match source {
            Source::Peer(stack) => {
                let mut missing: IndexSet<FunctionId> = functions.iter().copied().collect();
                let mut entries = stack.peer.model(pool, budget)?;
                entries.retain(|(function, _)| function.is_none_or(|function| missing.swap_remove(&function)));
                let (mut printer, mut unconstrained) = (Printer::new(pool, pool), Model::new(0));
                for function in missing {
                    entries.push((Some(function), printer.definition(&mut unconstrained, function)?));
                }
                entries.sort_by_key(|entry| entry.0);
                Ok(entries.into_iter().map(|entry| entry.1).collect())
            }
            Source::Own(model, copies, mirror) => {
                let functions: Vec<_> = functions.iter().map(|&id| mirror.function(pool, copies, id)).collect();
                let mut printer = Printer::new(copies, pool);
                functions.into_iter().map(|function| Ok(printer.definition(model, function)?)).collect()
            }
        })
    }

    fn read(
        &mut self,
        pool: &mut Pool,
        settings: &Settings,
        read: impl FnOnce(&Pool, Source, &Budget) -> Result<Vec<String>, Failure>,
    ) -> Result<Vec<String>, Failure> {
        let budget = &settings.budget();
        self.catch_up(pool, None);
        self.build_model(pool, settings, budget)?;
        match (&mut self.evidence, &mut self.search, &mut self.peer) {
            (Evidence::Built(model), Some(search), _) => {
                let (copies, mirror) = search.copies();
                read(pool, Source::Own(model, copies, mirror), budget)
            }
            (Evidence::InPeer, _, Some(stack)) => read(pool, Source::Peer(stack), budget).inspect_err(|failure| {
                // Its next reply might be the one to this question.
                if matches!(failure, Failure::Exhausted(_) | Failure::Solver(_)) {
                    self.peer = None;
                }
            }),
            _ => Err(Failure::NoModel),
        }
    }

    /// No model of whysat's own is shown before the assertions have been evaluated in it.
    pub(super) fn build_model(&mut self, pool: &Pool, settings: &Settings, budget: &Budget) -> Result<(), Failure> {
        if let Evidence::Unbuilt = self.evidence
            && let Err(gap) = self.search(pool, true, budget, &mut Notes::default())?
        {
            let command = settings.solver.as_ref().ok_or_else(|| Failure::BeyondModels(gap.to_string()))?;
            self.ask_peer(pool, command, budget)?;
        }
        if let (Evidence::InSearch, Some(search)) = (&self.evidence, &mut self.search) {
            let mut model = search.model(budget)?;
            for formula in search.formulas().to_vec() {
                if !model.holds(search.copies().0, formula, budget)? {
                    return Err(Failure::WrongModel);
                }
            }
            self.evidence = Evidence::Built(Box::new(model));
        }
        Ok(())
    }
}
