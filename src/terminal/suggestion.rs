//! "Did you mean": the known name that is nearest to an unknown one.

use crate::fault::Cause;
use crate::logic::{AssertionStack, quote_symbol};
use crate::script::{ATTRIBUTES, COMMANDS, SUGGESTION_ATTRIBUTES};

const OPERATORS: &[&str] =
    &["true", "false", "not", "and", "or", "xor", "distinct", "ite", "select", "store", "let", "forall", "exists"];
const SORTS: &[&str] = &["Bool", "Int", "Real", "Array"];

pub fn suggest(cause: &Cause, stack: &AssertionStack) -> Option<String> {
    let environment = &stack.environment;
    let symbol = |name| quote_symbol(name).into();
    match cause {
        Cause::InText { cause, .. } => suggest(cause, stack),
        Cause::CommandCase(name) => nearest(name, COMMANDS.iter().copied()).map(String::from),
        Cause::Unknown { kind, name } => match *kind {
            "command" => nearest(name, COMMANDS.iter().copied()).map(String::from),
            "attribute" => nearest(name, ATTRIBUTES.iter().chain(SUGGESTION_ATTRIBUTES).copied()).map(String::from),
            "sort" => nearest(name, environment.sort_names().chain(SORTS.iter().copied())).map(symbol),
            "assertion" => {
                let names = stack.origins().iter().flat_map(|origin| &origin.names).map(|name| &**name);
                nearest(name, names.chain(["last"])).map(symbol)
            }
            _ => nearest(name, environment.function_names().chain(OPERATORS.iter().copied()))
                .map(|name| if OPERATORS.contains(&name) { name.into() } else { symbol(name) }),
        },
        _ => None,
    }
}

/// Case is free, and one edit is allowed for every three characters.
fn nearest<'a>(unknown: &str, known: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    let (lower, allowed) = (unknown.to_lowercase(), unknown.chars().count() / 3);
    known
        .filter(|name| *name != unknown && name.len().abs_diff(unknown.len()) <= allowed)
        .map(|name| (strsim::osa_distance(&lower, &name.to_lowercase()), name))
        .filter(|&(distance, _)| distance <= allowed)
        .min_by_key(|&(distance, _)| distance)
        .map(|(_, name)| name)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_near_name_is_suggested() {
        let near = |unknown| nearest(unknown, ["p", "index", "indexes", "Int"].into_iter());
        assert_eq!(["idnex", "int", "P", "q", "value"].map(near), [Some("index"), Some("Int"), Some("p"), None, None]);
    }
}
