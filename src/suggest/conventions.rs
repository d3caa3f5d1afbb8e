//! What whysat knows of the names that verifiers make up. It changes which hypotheses are tried, and their
//! order. Each is proved all the same.

use super::shape::{is_constant, name};
use crate::logic::{Op, Pool, Sort, SortId, TermId};

/// Boogie's marks on blocks and assertions.
pub fn is_label(pool: &Pool, term: TermId) -> bool {
    name(pool, term).starts_with("%lbl%") || name(pool, term) == "ControlFlow"
}

/// Whether `formula` is just a label, or its negation.
pub fn is_bare_label(pool: &Pool, formula: TermId) -> bool {
    match (pool.op(formula), pool.arguments(formula)) {
        (Op::Not, &[atom]) => pool.op(atom) != Op::Not && is_bare_label(pool, atom),
        (Op::Eq, sides) => sides.iter().any(|&side| is_label(pool, side)),
        _ => is_label(pool, formula),
    }
}

/// Whether `term` is a type of the source language, in Why3's or Boogie's encoding.
pub fn is_type(pool: &Pool, term: TermId) -> bool {
    matches!(pool.sort(pool.sort_of(term)), Sort::Declared { name, .. } if matches!(&**name, "ty" | "T@T"))
        || ["Tclass.", "Tagclass.", "class."].iter().any(|prefix| name(pool, term).starts_with(prefix))
        || matches!(name(pool, term), "TInt" | "TBool" | "TReal" | "TChar")
}

/// The term that `formula` gives a type, and that type, if it is Boogie's `(= (type x) T)`.
pub fn type_tag(pool: &Pool, formula: TermId) -> Option<(TermId, TermId)> {
    let (Op::Eq, &[tagged, tag]) = (pool.op(formula), pool.arguments(formula)) else { return None };
    (name(pool, tagged) == "type" && is_type(pool, tag)).then_some((*pool.arguments(tagged).first()?, tag))
}

/// Whether the head of `term` is the verifier's own, so that no contract can mention it.
pub fn is_noise(pool: &Pool, term: TermId) -> bool {
    const BOOGIE: &[&str] = &["tickleBool", "UOrdering", "lambda#"];
    const DAFNY: &[&str] = &["$Is", "$HeapSucc", "$_", "$w$", "$decr", "$FunctionContext", "$ModuleContext", "defass#"];
    let name = name(pool, term);
    let is_unused = name.contains("qtunused") || name.contains("'unused") || name == "Tuple0";
    let is_tag = matches!(name, "sort" | "type" | "dtype" | "Ctor" | "Tag")
        && pool.arguments(term).iter().chain([&term]).any(|&part| is_type(pool, part));
    is_label(pool, term)
        || is_unused
        || is_tag
        || name.ends_with("#canCall")
        || BOOGIE.iter().chain(DAFNY).any(|prefix| name.starts_with(prefix))
}

/// Whether `term` is Why3's test that a number fits a machine integer. Contracts give plain bounds instead.
pub fn is_overflow_check(pool: &Pool, term: TermId) -> bool {
    stem(name(pool, term)) == "in_bounds" && pool.arguments(term).len() == 1
}

/// Whether `term` only moves its last argument between a sort and the encoding of its type.
pub fn is_cast(pool: &Pool, term: TermId) -> bool {
    let name = name(pool, term);
    !pool.arguments(term).is_empty()
        && (["t2tb", "tb2t", "U_2_", "$Box", "$Unbox"].iter().any(|prefix| name.starts_with(prefix))
            || ["_2_U", "qtint", "'int"].iter().any(|suffix| name.ends_with(suffix)))
}

/// Dafny wraps literals in a function that returns its argument.
pub fn unwrapped(pool: &Pool, term: TermId) -> Option<TermId> {
    let &[argument] = pool.arguments(term) else { return None };
    let is_wrapper = matches!(name(pool, term), "Lit" | "LitInt" | "LitReal");
    (is_wrapper && pool.sort_of(argument) == pool.sort_of(term)).then_some(argument)
}

/// Whether a contract speaks of `term` without naming it: the heap, or Dafny's fuel.
pub fn is_implicit(pool: &Pool, term: TermId) -> bool {
    is_type(pool, term) || matches!(name(pool, term), "$Heap" | "alloc" | "$LZ" | "$LS")
}

/// Whether `term` is the constant that points nowhere.
pub fn is_null(pool: &Pool, term: TermId) -> bool {
    is_constant(pool, term) && matches!(stem(name(pool, term)), "null" | "nil" | "NULL")
}

/// The variable that a constant is a version of: `x` for Why3's `x2`, and for Boogie's `x@2` or `x@@1`.
pub fn stem(name: &str) -> &str {
    let unnumbered = || name.trim_end_matches(|character: char| character.is_ascii_digit());
    name.split_once('@').map_or_else(unnumbered, |(stem, _)| stem)
}

/// Whether the constant is Boogie's name for a variable after an assignment, or at the head of a loop.
pub fn is_incarnation(name: &str) -> bool {
    name.rsplit_once('@').is_some_and(|(stem, number)| !stem.ends_with('@') && number.parse::<u32>().is_ok())
}

/// Whether the constant holds the result of a call or of a subexpression.
pub fn is_temporary(name: &str, is_why3: bool) -> bool {
    let is_boogie = ["$rhs", "$nw", "##"].iter().any(|prefix| name.starts_with(prefix));
    is_boogie || name.contains("formal@") || stem(name) == "result" || (is_why3 && stem(name) == "o")
}

/// Whether a script that has these names is Why3's, which declares each constant where the program makes it.
pub fn is_why3(has_name: impl Fn(&str) -> bool) -> bool {
    ["sort", "witness"].into_iter().all(&has_name) || has_name("Tuple0")
}

/// Why3 declares the constructors of a polymorphic type as functions, and only those have capitals.
pub fn is_constructor_name(name: &str) -> bool {
    name.starts_with(|first: char| first.is_ascii_uppercase()) && name.chars().all(|c| c.is_alphanumeric() || c == '_')
}

/// Why3 gives each field of a record `r` that has an invariant a constant of its own, such as `r_size`.
pub fn is_field_alias(pool: &Pool, alias: TermId, field: TermId) -> bool {
    let owner = stem(name(pool, alias)).strip_suffix(stem(name(pool, field)));
    is_constant(pool, alias) && pool.arguments(field).len() == 1 && owner.is_some_and(|owner| owner.ends_with('_'))
}

/// Whether the values of many types meet in `sort`, so that an application can be well sorted and yet nonsense.
pub fn is_universal(pool: &Pool, sort: SortId) -> bool {
    matches!(pool.sort(sort), Sort::Declared { name, .. } if matches!(&**name, "uni" | "T@U" | "Box"))
}

/// Whether Dafny has the function from the user's program.
pub fn is_from_the_program(name: &str) -> bool {
    name.starts_with("_module.")
}

/// Yosys numbers its wires, and gives those of the source a second name.
pub fn is_numbered_wire(name: &str) -> bool {
    name.rsplit_once('#').is_some_and(|(_, number)| number.parse::<u32>().is_ok())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn versions_of_a_variable_share_a_stem() {
        assert_eq!(["x", "x12", "x@2", "x@@1@0", "i#0@3"].map(stem), ["x", "x", "x", "x", "i#0"]);
        assert_eq!(["x@2", "x@@1@0", "x@@1", "x2"].map(is_incarnation), [true, true, false, false]);
    }
}
