//! whysat explains why an SMT-LIB script is satisfiable: it lists the hypotheses that a failed proof lacks.
//!
//! A *hypothesis* is something that you could assert to get `unsat`. An *implicate* is its negation:
//! a fact that holds in every counterexample.
//!
//! [`run`] reads a script and writes its responses, as the `whysat` command does on pipes. [`Options`]
//! has a field for each flag. [`run_on_stdio`] adds what the command does on a terminal.
//!
//! ```
//! let script = "
//!     (declare-sort U 0) (declare-fun f (U) U) (declare-const a U) (declare-const b U)
//!     (get-explanation (a b) :goal (= (f a) (f b)))";
//! let mut options = whysat::Options::default();
//! options.format = whysat::Format::Json;
//! let mut responses = Vec::new();
//! let outcome = whysat::run(script.as_bytes(), &mut responses, std::io::sink(), &options)?;
//!
//! let answer: serde_json::Value = serde_json::from_slice(&responses)?;
//! assert_eq!(outcome.errors, 0);
//! assert_eq!(answer["status"], "complete");
//! assert_eq!(answer["hypotheses"][0], "(= a b)");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#![warn(missing_docs)]

mod atoms;
mod budget;
mod clausify;
mod explain;
mod external;
mod fault;
mod implicates;
mod logic;
mod model;
mod number;
mod oracle;
mod project;
mod sat;
mod saturation;
mod script;
mod simplify;
mod smt;
mod suggest;
mod syntax;
mod terminal;
mod theory;
mod util;

pub use explain::{Engine, Stage};
#[cfg(fuzzing)]
pub use logic::check_round_trips;
pub use script::{Error, Format, Options, Outcome, run};
pub use terminal::run_on_stdio;

#[cfg(doctest)]
#[doc = include_str!("../docs/clients.md")]
struct ExamplesInTheManual;
