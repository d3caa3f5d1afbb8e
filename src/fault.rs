//! Everything that a script can get wrong, and the words for it.

use crate::budget::Exhausted;
use crate::explain::Failure;
use thiserror::Error;

/// Why a command failed, and where.
#[derive(Debug)]
pub struct Fault {
    /// In bytes from the start of the command.
    pub offset: usize,
    /// Boxed, to keep the frames of deep recursions small.
    pub cause: Box<Cause>,
}

pub type Checked<T> = Result<T, Fault>;

impl Fault {
    #[cold]
    pub fn new(offset: usize, cause: Cause) -> Self {
        Self { offset, cause: Box::new(cause) }
    }
}

impl From<Exhausted> for Fault {
    fn from(exhausted: Exhausted) -> Self {
        Self::new(0, Cause::Expansion(exhausted))
    }
}

/// An engine's failure is the whole command's.
impl From<Failure> for Fault {
    fn from(failure: Failure) -> Self {
        Self::new(0, Cause::Engine(failure))
    }
}

#[derive(Debug, Error)]
pub enum Cause {
    #[error("this {0} is never closed")]
    Unclosed(&'static str),
    #[error("this closing parenthesis has no opening one")]
    Unopened,
    #[error("unexpected {}", describe(*.0))]
    Character(char),
    #[error("`{0}` is not a numeral, a symbol or a keyword")]
    Word(String),
    #[error("over the limit of {0}")]
    Limit(&'static str),
    #[error("{0} while expanding definitions")]
    Expansion(Exhausted),
    #[error("expected {expected}, found `{found}`")]
    Expected { expected: &'static str, found: String },

    #[error("unknown {kind} `{name}`")]
    Unknown { kind: &'static str, name: String },
    #[error("`{name}` belongs to the theory of {theory}, which is not supported")]
    Theory { name: String, theory: &'static str },
    #[error("{kind} `{name}` is already declared")]
    Redeclared { kind: &'static str, name: String },
    #[error("`{0}` is bound twice")]
    BoundTwice(String),
    #[error("`{name}` takes {}{expected} argument{}, found {found}", if *.or_more { "at least " } else { "" }, plural(*.expected))]
    Arity { name: String, expected: usize, or_more: bool, found: usize },
    #[error("`{name}` takes {expected} {}, found {found}", if *.expected == 1 { "index" } else { "indices" })]
    Indices { name: String, expected: usize, found: usize },
    #[error("`{name}` needs {requirement}")]
    Requirement { name: String, requirement: &'static str },
    #[error("{role}: expected {expected}, found sort {found}")]
    Sort { role: String, expected: String, found: String },
    #[error("no declaration of `{name}` takes the sorts ({sorts})")]
    NoOverload { name: String, sorts: String },
    #[error("the sort of `{0}` is ambiguous: write (as {0} SORT)")]
    Ambiguous(String),
    #[error("the sort parameter `{0}` is supported only in a `define-fun` that has it in its signature")]
    SortParameter(String),
    #[error("the term named `{0}` has a free variable")]
    OpenNamedTerm(String),
    #[error("this match has no case for `{0}`")]
    MissingCase(String),
    #[error("`{name}` is not a constructor of {sort}")]
    NotConstructor { name: String, sort: String },
    #[error("datatype `{0}` is not well-founded: it has no finite value")]
    NotWellFounded(String),
    #[error("datatype `{0}` recurs with ever larger sort arguments, so it needs infinitely many instances")]
    NonUniform(String),
    #[error("a datatype recurs through the index of the array sort {0}, so no set can hold its values")]
    RecursiveArray(String),

    #[error("unknown command `{0}`: commands are written in lower case")]
    CommandCase(String),
    #[error("cannot pop {asked} level{}: the depth of the stack is {depth}", plural(*.asked))]
    Pop { asked: usize, depth: usize },
    #[error("`{0}` needs a value")]
    MissingValue(String),
    #[error("`{0}` is given twice")]
    RepeatedAttribute(String),
    #[error("a query has only one goal: give `:goal` or `:negated-goal`, not both")]
    TwoGoals,
    #[error("there is no assertion to be the negated goal")]
    NoAssertion,
    #[error("in {source_name}: {cause}")]
    InText { source_name: &'static str, cause: Box<Cause> },

    #[error("there is no {wanted}: {obstacle}")]
    Unavailable { wanted: &'static str, obstacle: &'static str },
    #[error("no hypothesis is known to be prime, since {0}: `get-explanation` lists what was found")]
    NoPrime(String),
    #[error("{0}")]
    Engine(Failure),
    #[error("--verify disagrees: {0}")]
    Disagreement(String),
}

fn plural(count: usize) -> &'static str {
    if count == 1 { "" } else { "s" }
}

/// Names the characters that editors slip in, since they look like the ones that were meant.
fn describe(character: char) -> String {
    let code = format!("U+{:04X}", u32::from(character));
    match character {
        '\u{A0}' | '\u{2007}' | '\u{202F}' => format!("no-break space ({code}): use a plain space"),
        '\u{2018}'..='\u{201F}' => format!("curly quote {character} ({code}): use a straight quote"),
        '\u{2010}'..='\u{2015}' | '\u{2212}' => format!("dash {character} ({code}): use a plain hyphen"),
        '\u{200B}'..='\u{200D}' | '\u{2060}' => format!("zero-width character ({code})"),
        '\u{FEFF}' => format!("byte-order mark ({code}) after the start of the input"),
        '\0' => format!("null character ({code}): UTF-16 needs a byte-order mark"),
        _ if character.is_control() => format!("control character ({code})"),
        _ if character.is_whitespace() => format!("Unicode space ({code}): use a plain space"),
        _ => format!("character `{character}` ({code}): a symbol may hold it only between bars"),
    }
}
