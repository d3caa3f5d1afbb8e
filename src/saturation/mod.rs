//! SP_A: Echenim and Peltier's superposition calculus for abducible constants.
//!
//! Saturating a clause set yields A-clauses that entail all its implicates over the abducibles
//! (Proposition 34). docs/architecture.md maps the paper's definitions to these files.

mod a_clauses;
mod abstraction;
mod active;
mod clause;
mod commutativity;
mod context;
mod derivation;
mod display;
mod extensionality;
mod generalisations;
mod index;
mod inference;
mod joinability;
mod normal_form;
mod ordering;
mod passive;
mod priority;
mod prover;
mod rewriting;
mod selection;
mod signature;
mod state;
mod subsumption;
mod term;
#[cfg(test)]
mod tests;
mod unification;

pub use prover::{Progress, Prover};
