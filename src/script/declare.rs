//! The forms of the commands that give names a meaning.

use crate::fault::{Cause, Checked};
use crate::logic::Environment;
use crate::syntax::Sexp;

/// Runs a declaration or a definition. Any other command that comes here is unknown.
pub fn declare(environment: &mut Environment, head: Sexp, command: Sexp) -> Checked<()> {
    match head.expect_symbol()? {
        "declare-const" => {
            let [_, name, sort] = command.expect_form("(declare-const NAME SORT)")?;
            environment.declare_function(name, None, sort)
        }
        "declare-fun" => {
            let [_, name, parameters, sort] = command.expect_form("(declare-fun NAME (SORT ...) SORT)")?;
            environment.declare_function(name, Some(parameters), sort)
        }
        "define-const" => {
            let [_, name, sort, body] = command.expect_form("(define-const NAME SORT TERM)")?;
            environment.define_function(name, None, sort, body)
        }
        "define-fun" => {
            let [_, name, parameters, sort, body] =
                command.expect_form("(define-fun NAME ((NAME SORT) ...) SORT TERM)")?;
            environment.define_function(name, Some(parameters), sort, body)
        }
        "define-fun-rec" => {
            let [_, definition @ ..] = command.expect_form::<5>("(define-fun-rec NAME ((NAME SORT) ...) SORT TERM)")?;
            environment.define_recursive_functions(&[definition])
        }
        "define-funs-rec" => environment.define_recursive_functions(&recursive_definitions(command)?),
        "declare-sort" => match command.items().exactly() {
            Some([_, name]) => environment.declare_sort(name, None),
            None => {
                let [_, name, arity] = command.expect_form("(declare-sort NAME ARITY)")?;
                environment.declare_sort(name, Some(arity))
            }
        },
        "declare-sort-parameter" => {
            let [_, name] = command.expect_form("(declare-sort-parameter NAME)")?;
            environment.declare_sort_parameter(name)
        }
        "define-sort" => {
            let [_, name, parameters, sort] = command.expect_form("(define-sort NAME (PARAMETER ...) SORT)")?;
            environment.define_sort(name, parameters, sort)
        }
        "declare-datatype" => {
            let [_, name, body] = command.expect_form("(declare-datatype NAME (CONSTRUCTOR ...))")?;
            environment.declare_datatype(name, body)
        }
        "declare-datatypes" => {
            let [_, heads, bodies] =
                command.expect_form("(declare-datatypes ((NAME ARITY) ...) ((CONSTRUCTOR ...) ...))")?;
            environment.declare_datatypes(heads, bodies)
        }
        name if name.bytes().any(|byte| byte.is_ascii_uppercase()) => {
            Err(head.fault(Cause::CommandCase(head.excerpt())))
        }
        _ => Err(head.fault(Cause::Unknown { kind: "command", name: head.excerpt() })),
    }
}

fn recursive_definitions(command: Sexp<'_>) -> Checked<Vec<[Sexp<'_>; 4]>> {
    let [_, signatures, bodies] = command.expect_form("(define-funs-rec (SIGNATURE ...) (TERM ...))")?;
    let (signatures, terms) = (signatures.expect_list("a list of signatures")?, bodies.expect_list("a list of terms")?);
    if signatures.len() != terms.len() {
        return Err(bodies.instead_of("one term for each function"));
    }
    let definitions = signatures.iter().zip(terms.iter()).map(|(signature, body)| {
        let [name, parameters, sort] = signature.expect_form("(NAME ((NAME SORT) ...) SORT)")?;
        Ok([name, parameters, sort, body])
    });
    definitions.collect()
}
