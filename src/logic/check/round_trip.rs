//! The property that the fuzzer and the tests share: printing a term and reading it back gives that term.

use super::Environment;
use crate::budget::Budget;
use crate::fault::{Cause, Checked};
use crate::logic::TermId;
use crate::script::declare;
use crate::syntax::{Reader, Sexp};
use rustc_hash::FxHashMap;
use std::time::Duration;

/// A term with more nodes as a tree is not printed.
const MAX_PRINTED: usize = 10_000;

/// Runs the declarations of `script`, and returns how many of its assertions it has read back.
///
/// # Panics
/// If one of them comes back as another term.
pub fn check_round_trips(script: &[u8]) -> usize {
    let (mut reader, mut environment, mut count) = (Reader::new(script), Environment::default(), 0);
    environment.budget = Budget::new(Some(Duration::from_secs(1)), 1 << 28, None);
    while let Some(command) = reader.read().expect("reading memory cannot fail") {
        let outcome = command.and_then(|command| match command.items().exactly() {
            Some([head, term]) if head.is("assert") => check_term(&mut environment, term).map(|()| count += 1),
            _ => {
                let head = command.items().get(0).unwrap_or(command);
                environment.attempt(|environment| declare(environment, head, command))
            }
        });
        if let Err(fault) = outcome {
            assert!(!format!("{}: {}", reader.locate(&fault), fault.cause).is_empty());
        }
    }
    count
}

fn check_term(environment: &mut Environment, source: Sexp) -> Checked<()> {
    // Each reading starts from the same state, so the same term gets the same id.
    let before = environment.mark();
    let spelling = source.normalised();
    let respelled = read(environment, &spelling);
    environment.roll_back(&before);
    let term = environment.attempt(|environment| environment.term(source))?;
    assert_eq!(respelled?, term, "{spelling}");

    // The pool prints bound variables and overloaded constants by their bare names.
    if !environment.pool.has_variables(term) && tree_size(environment, term) <= MAX_PRINTED {
        let printed = environment.pool.show(term);
        match read(environment, &printed) {
            Ok(again) => assert_eq!(again, term, "{spelling} prints as {printed}"),
            Err(fault) if matches!(*fault.cause, Cause::Expansion(_)) => return Err(fault),
            Err(fault) if matches!(*fault.cause, Cause::Ambiguous(_)) && has_overloads(environment) => {
                return Err(fault);
            }
            Err(fault) => panic!("{spelling} prints as {printed}: {}", fault.cause),
        }
    }
    Ok(())
}

fn read(environment: &mut Environment, text: &str) -> Checked<TermId> {
    let mut reader = Reader::new(text.as_bytes());
    let term = reader.read().expect("reading memory cannot fail").expect("some text").expect("one S-expression");
    environment.attempt(|environment| environment.term(term))
}

fn has_overloads(environment: &Environment) -> bool {
    environment.symbols.iter().any(|(name, _)| environment.symbols.places(name).nth(1).is_some())
}

fn tree_size(environment: &Environment, root: TermId) -> usize {
    let mut sizes: FxHashMap<TermId, usize> = FxHashMap::default();
    for term in environment.pool.subterms([root]) {
        let arguments = environment.pool.arguments(term).iter();
        sizes.insert(term, arguments.fold(1, |size, argument| size.saturating_add(sizes[argument])));
    }
    sizes[&root]
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;

    const PRELUDE: &str = "
        (declare-datatypes ((Either 2)) ((par (A B) ((left (from-left A)) (right (from-right B))))))
        (declare-const |a (b;| Int) (declare-const |let| Int) (declare-const || Int) (declare-const |\"é\n| Int)
        (declare-const other (Either Int Bool)) (declare-fun |1 f| (Int Real) Int) (declare-const m (Array Int Int))
        (define-fun twice ((x Int)) Int (+ x x))";
    const LEAVES: [&str; 8] = ["|a (b;|", "|let|", "||", "|\"é\n|", "0", "-7", "(- 2)", "18446744073709551616"];
    /// Int terms, with X and Y for Int terms.
    const FORMS: [&str; 12] = [
        "(- X ; comment\n Y 1)",
        "(* X (div Y 2))",
        "(twice X)",
        "(|1 f| X Y)",
        "(ite (=> (>= X 1.50) (xor true (distinct Y 0))) 1 2)",
        "(let ((z X)) (+ z (! Y :weight 1)))",
        "(select (store m X Y) 0)",
        "(select ((as const (Array Int Int)) X) Y)",
        "(head (insert X (as nil (List Int))))",
        "(from-left ((as left (Either Int Int)) X))",
        "(match other (((left z) X) ((right z) Y)))",
        "(ite (bvugt #x0F (concat #b0001 #x1)) X Y)",
    ];

    fn terms() -> impl Strategy<Value = String> {
        prop::sample::select(&LEAVES[..]).prop_map(String::from).prop_recursive(4, 24, 2, |part| {
            (prop::sample::select(&FORMS[..]), part.clone(), part)
                .prop_map(|(form, x, y)| form.replace('X', &x).replace('Y', &y))
        })
    }

    proptest! {
        #[test]
        fn a_printed_term_reads_back_as_itself(term in terms()) {
            prop_assert_eq!(check_round_trips(format!("{PRELUDE} (assert (= 0 {term}))").as_bytes()), 1);
        }
    }
}
