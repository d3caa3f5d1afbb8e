//! Finds what the axiom packs do not cover. With a gap, every consequence is still sound, but
//! no answer is `sat` or `complete`.

use crate::logic::{FunctionKind, MAX_WIDTH, Op, Pool, Sort, SortId, TermId};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Gap {
    /// An operator or a sort, by name.
    Uninterpreted(String),
    /// A term with a universal variable has this sort of a theory.
    Quantified(String),
    /// Constant arrays of this sort, whose indices may or may not all be written.
    ConstantArray(String),
    /// A datatype recurs through this array sort, and acyclicity does not see through arrays.
    RecursiveArray(String),
    /// The search engine only instantiates universal formulas.
    Quantifier,
    /// A bit vector of this width, which is past the limit.
    TooWide(u32),
    /// The lemmas about this operator did not settle the script.
    NonLinear(&'static str),
    LargeOffsets,
    LargeTerms,
    VariableEligible,
    /// Saturation has used the steps that it was given.
    Unfinished,
    SolverUnknown,
}

impl Gap {
    /// Whether saturation may get further where search has met this gap.
    pub fn is_for_saturation(&self) -> bool {
        matches!(self, Self::Quantifier | Self::ConstantArray(_))
    }

    /// The one that decides what to try next, or else the first.
    pub fn for_saturation_first(first: Option<Self>, second: Option<Self>) -> Option<Self> {
        [first, second].into_iter().flatten().min_by_key(|gap| !gap.is_for_saturation())
    }
}

impl std::fmt::Display for Gap {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        match self {
            Self::Uninterpreted(name) => write!(f, "`{name}` is treated as uninterpreted"),
            Self::Quantified(sort) => write!(f, "a quantified term has the sort `{sort}`"),
            Self::ConstantArray(sort) => write!(f, "the script has constant arrays of the sort `{sort}`"),
            Self::RecursiveArray(sort) => write!(f, "a datatype recurs through the sort `{sort}`"),
            Self::Quantifier => write!(f, "instances of the universal quantifiers gave no proof"),
            Self::SolverUnknown => write!(f, "the other solver answered `unknown`"),
            Self::Unfinished => write!(f, "saturation did not end"),
            Self::TooWide(width) => {
                write!(
                    f,
                    "a bit vector of {width} bits is past the limit of {MAX_WIDTH}, and is treated as uninterpreted"
                )
            }
            Self::NonLinear(name) => write!(f, "the script is not linear, and lemmas about `{name}` did not settle it"),
            Self::LargeOffsets => write!(f, "the offsets are too large for saturation"),
            Self::LargeTerms => write!(f, "a quantified term is too large for saturation"),
            Self::VariableEligible => write!(f, "an axiom bounds the size of a sort (a variable-eligible clause)"),
        }
    }
}

/// The first gap among `terms`, which are simplified and closed under subterms.
pub fn find_gap(pool: &Pool, terms: &[TermId]) -> Option<Gap> {
    find_gap_beyond(pool, terms, |_, _| false, |_, _| false)
}

/// The same for a solver that also `interprets` some terms, and `covers` some sorts.
pub fn find_gap_beyond(
    pool: &Pool,
    terms: &[TermId],
    interprets: fn(&Pool, TermId) -> bool,
    covers: fn(&Pool, SortId) -> bool,
) -> Option<Gap> {
    terms.iter().filter(|&&term| !interprets(pool, term)).find_map(|&term| term_gap(pool, term)).or_else(|| {
        let sorts = pool.sorts_within(terms.iter().map(|&term| pool.sort_of(term)));
        if let Some(array) = pool.recursive_array(&sorts) {
            return Some(Gap::RecursiveArray(pool.sort_excerpt(array)));
        }
        let mut uncovered = sorts.into_iter().filter(|&sort| !covers(pool, sort));
        let opaque =
            uncovered.find(|&sort| matches!(pool.sort(sort), Sort::Real | Sort::BitVec(_) | Sort::Opaque(_)))?;
        Some(Gap::Uninterpreted(pool.sort_excerpt(opaque)))
    })
}

fn term_gap(pool: &Pool, term: TermId) -> Option<Gap> {
    let sort = pool.sort_of(term);
    let is_of_a_theory = || sort == SortId::INT || pool.array_sorts(sort).is_some() || pool.is_datatype(sort);
    let widths = || pool.arguments(term).iter().chain([&term]).map(|&part| pool.width_of(part));
    match pool.op(term) {
        Op::Apply(_) if widths().any(|width| width > MAX_WIDTH) => widths().max().map(Gap::TooWide),
        Op::Add | Op::Multiply | Op::Less | Op::LessEqual | Op::Arithmetic(_) => {
            Some(Gap::Uninterpreted(pool.head(term).into_owned()))
        }
        Op::Apply(function) if pool.kind(term) == Some(FunctionKind::Opaque) => {
            Some(Gap::Uninterpreted(pool.function(function).name.to_string()))
        }
        // It is left only if its expansion was too large.
        _ if sort == SortId::BOOL && pool.is_variable(term) => Some(Gap::Quantified(pool.sort_excerpt(sort))),
        _ => (pool.has_variables(term) && is_of_a_theory()).then(|| Gap::Quantified(pool.sort_excerpt(sort))),
    }
}
