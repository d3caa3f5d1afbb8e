//! whysat explains why an SMT-LIB script is satisfiable.
//!
//! [`run`] reads a script and writes its responses, as the `whysat` command does.
//!
//! ```
//! let script = "(declare-const p Bool) (echo \"ready\") (assert q)";
//! let mut responses = Vec::new();
//! let outcome = whysat::run(script.as_bytes(), &mut responses, std::io::sink(), &whysat::Options::default())?;
//!
//! assert_eq!(responses, b"\"ready\"\n(error \"<stdin>:1:47: unknown constant `q`\")\n");
//! assert_eq!(outcome.errors, 1);
//! # Ok::<(), whysat::Error>(())
//! ```

mod atoms;
mod budget;
mod clausify;
mod explain;
mod external;
mod fault;
mod implicates;
mod logic;
mod model;
mod sat;
mod saturation;
mod script;
mod search;
mod simplify;
mod syntax;
mod theory;
mod util;

pub use explain::{Engine, Stage};
#[cfg(fuzzing)]
pub use logic::check_round_trips;
pub use script::{Error, Options, Outcome, run};
