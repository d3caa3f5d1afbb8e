//! Reads values and definitions from the model of the last check.

use super::reasoner::{Evidence, Reasoner};
use super::{Failure, Notes, Settings, Shortfall};
use crate::budget::Budget;
use crate::external::{PeerStack, Trouble};
use crate::logic::{FunctionId, Mirror, Pool, TermId};
use crate::model::{Model, Printer, Unevaluable};
use crate::oracle::Effort;
use crate::simplify::Simplifier;
use crate::smt::Reach;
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
            Source::Peer(stack) => {
                let checkpoint = pool.checkpoint();
                let values = peer_values(stack, pool, terms, budget);
                pool.roll_back(checkpoint);
                values
            }
            Source::Own(model, copies, mirror) => {
                let mut values = Vec::new();
                for &term in terms {
                    let term = mirror.term(pool, copies, term);
                    let term = without_quantifiers(copies, term, budget)?;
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
        read: impl FnOnce(&mut Pool, Source, &Budget) -> Result<Vec<String>, Failure>,
    ) -> Result<Vec<String>, Failure> {
        let budget = &settings.budget();
        self.catch_up(pool, None);
        self.build_model(pool, settings, budget)?;
        match (&mut self.evidence, &mut self.search, &mut self.peer) {
            (Evidence::Built(model), Some(search), _) => {
                let (copies, mirror) = search.copies();
                read(pool, Source::Own(model, copies, mirror), budget)
            }
            (Evidence::InPeer, _, Some(stack)) => {
                let result = read(pool, Source::Peer(stack), budget);
                // Its next reply might be the one to this question.
                let is_in_step = match &result {
                    Err(Failure::Solver(Trouble::Reply { .. })) => stack.peer.is_in_step(budget),
                    other => !matches!(other, Err(Failure::Exhausted(_) | Failure::Solver(_))),
                };
                self.peer.take_if(|_| !is_in_step);
                result
            }
            (Evidence::InPeer, _, None) => Err(Trouble::Lost.into()),
            _ => Err(Failure::NoModel),
        }
    }

    /// Saturation has shown that there is one.
    fn find_model(&mut self, pool: &Pool, settings: &Settings, budget: &Budget) -> Result<(), Failure> {
        if let Some(Shortfall::Gap(gap) | Shortfall::Paused(gap)) =
            self.search(pool, 0, Reach::default(), budget, &mut Notes::default())?
        {
            let command = settings.solver.as_ref().ok_or_else(|| Failure::BeyondModels(gap.to_string()))?;
            if self.ask_peer(pool, command, Effort::Unbounded, settings, budget)?.is_some() {
                return Err(Failure::NoModel);
            }
        }
        Ok(())
    }

    /// After `sat`, no model of whysat's own is shown before the assertions have been evaluated in it.
    fn build_model(&mut self, pool: &Pool, settings: &Settings, budget: &Budget) -> Result<(), Failure> {
        if let Evidence::Unbuilt = self.evidence {
            // A mere candidate must not pass for the model that `sat` has promised.
            self.find_model(pool, settings, budget).inspect_err(|_| self.evidence = Evidence::Unbuilt)?;
        }
        if let (Evidence::InSearch | Evidence::Candidate, Some(search)) = (&self.evidence, &mut self.search) {
            let mut model = search.model(budget)?;
            if let Evidence::InSearch = self.evidence {
                for formula in search.formulas() {
                    if !model.holds(search.copies().0, formula, budget)? {
                        return Err(Failure::WrongModel);
                    }
                }
            }
            self.evidence = Evidence::Built(Box::new(model));
        }
        Ok(())
    }
}

/// Expands the quantifiers over finite sorts. No model gives a value to the others.
fn without_quantifiers(pool: &mut Pool, mut term: TermId, budget: &Budget) -> Result<TermId, Unevaluable> {
    if pool.has_variables(term) {
        term = Simplifier::new(pool, budget).simplify(term)?;
    }
    if pool.has_variables(term) { Err(Unevaluable::Quantifier) } else { Ok(term) }
}

/// It may leave terms in `pool`.
fn peer_values(
    stack: &mut PeerStack,
    pool: &mut Pool,
    terms: &[TermId],
    budget: &Budget,
) -> Result<Vec<String>, Failure> {
    let terms = terms.iter().map(|&term| without_quantifiers(pool, term, budget)).collect::<Result<Vec<_>, _>>()?;
    let (mut values, mut asked) = (Vec::new(), Vec::new());
    // What the solver has not been told of has the value that `model` gives it.
    let (mut printer, mut unconstrained) = (Printer::new(pool, pool), Model::new(0));
    for term in terms {
        values.push(match stack.stranger(pool, &[term]) {
            None => {
                asked.push(term);
                None
            }
            Some(_) if stack.is_independent(pool, term) => {
                let value = unconstrained.evaluate(pool, term, budget)?;
                Some(printer.value(&unconstrained, value)?)
            }
            Some(function) => return Err(Failure::NotInModel(pool.function(function).name.to_string())),
        });
    }
    if let Some(element) = stack.peer.unwitnessed(pool, &asked, budget)? {
        return Err(Failure::NoWitness(pool.function(element).name.to_string()));
    }
    let mut replies = stack.peer.printed_values(pool, &asked, budget)?.into_iter();
    Ok(values.into_iter().filter_map(|value| value.or_else(|| replies.next())).collect())
}
