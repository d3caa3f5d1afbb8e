//! Why a query has no answer at all.

use crate::budget::Exhausted;
use crate::external::Trouble;
use crate::model::Unevaluable;

#[derive(Debug, thiserror::Error)]
pub enum Failure {
    #[error("{0}")]
    Exhausted(#[from] Exhausted),
    #[error("{0}")]
    Solver(Trouble),
    #[error("the solver `{0}` answered `unknown`, so the explanation could not be verified")]
    Unverified(String),
    #[error("there is no model: the last check did not find one")]
    NoModel,
    #[error("there is no model: {0}; `--solver` may give one")]
    BeyondModels(String),
    #[error("the model has no value for `{0}`, whose datatype is in no assertion")]
    NotInModel(String),
    #[error(
        "the solver cannot be asked about `{0}`: it is the value of no constant, and of no term that was asked for"
    )]
    NoWitness(String),
    #[error("cannot give the value: {0}")]
    Unevaluable(#[from] Unevaluable),
    #[error("the model does not satisfy the assertions: this is a fault in whysat")]
    WrongModel,
    #[error("there is no core: the formulas could not be refuted")]
    NoCore,
}

impl From<Trouble> for Failure {
    fn from(trouble: Trouble) -> Self {
        match trouble {
            Trouble::Exhausted(exhausted) => Self::Exhausted(exhausted),
            trouble => Self::Solver(trouble),
        }
    }
}
