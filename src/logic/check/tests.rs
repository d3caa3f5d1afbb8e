//! What each construct becomes in the pool.

use super::Environment;
use crate::logic::{SortId, TermId};
use crate::script::declare;
use crate::syntax::Reader;

const PRELUDE: &str = "
    (declare-const p Bool) (declare-const q Bool) (declare-const x Int) (declare-const y Int)
    (declare-const r Real) (declare-const v (_ BitVec 8))
    (declare-datatypes ((Shape 0)) (((dot) (circle (radius Int)) (box (width Int) (height Int)))))";

fn environment(declarations: &str) -> Environment {
    let mut environment = Environment::default();
    let text = format!("{PRELUDE}{declarations}");
    let mut reader = Reader::new(text.as_bytes());
    while let Some(command) = reader.read().unwrap() {
        let command = command.unwrap();
        declare(&mut environment, command.items().get(0).unwrap(), command).unwrap();
    }
    environment
}

fn term(environment: &mut Environment, text: &str) -> TermId {
    environment.term(Reader::new(text.as_bytes()).read().unwrap().unwrap().unwrap()).unwrap()
}

/// Each term prints as its expected text, which reads back as a term that prints the same.
#[track_caller]
fn assert_become(declarations: &str, cases: &[(&str, &str)]) {
    let mut environment = environment(declarations);
    for &(source, expected) in cases {
        for text in [source, expected] {
            let term = term(&mut environment, text);
            assert_eq!(environment.pool.show(term), expected, "from {text}");
        }
    }
}

#[test]
fn core_sugar_is_removed_and_nothing_is_simplified() {
    let cases = [
        ("(=> p q p)", "(or (not p) (not q) p)"),
        ("(implies p q)", "(or (not p) q)"),
        ("(xor p q true)", "(not (= (not (= p q)) true))"),
        ("(iff p p)", "(= p p)"),
        ("(= x y 1)", "(and (= x y) (= y 1))"),
        ("(! (not (not p)) :weight 2 :flag :pattern ((unchecked)))", "(not (not p))"),
        ("(let ((x y) (y x)) (let ((x (+ x 1))) (distinct x y)))", "(distinct (+ y 1) x)"),
        ("(and (! (or p) :named n) n (as |q| Bool))", "(and (or p) (or p) q)"),
        ("(select ((as const (Array Int Bool)) p) x)", "(select ((as const (Array Int Bool)) p) x)"),
    ];
    assert_become("", &cases);
}

#[test]
fn arithmetic_has_one_spelling() {
    let cases = [
        ("(- x y 2)", "(+ x (- y) (- 2))"),
        ("(* -1 x y)", "(* (- 1) x y)"),
        ("123456789012345678901234567890", "123456789012345678901234567890"),
        ("(> x y 0)", "(and (< y x) (< 0 y))"),
        ("(>= r -2)", "(<= (- 2.0) r)"),
        ("(+ r x 00.50)", "(+ r (to_real x) (/ 1.0 2.0))"),
        ("(/ 10 -10.00)", "(- 1.0)"),
        ("((_ divisible 3) (div x y 2))", "(= (mod (div (div x y) 2) 3) 0)"),
    ];
    assert_become("", &cases);
}

#[test]
fn bit_vectors_get_their_widths() {
    let cases = [
        ("(bvugt v #x0F)", "(bvult #x0f v)"),
        ("(= #b1 (bvcomp v (bvadd v v v)))", "(= #b1 (bvcomp v (bvadd (bvadd v v) v)))"),
        ("(= #x000 (concat v ((_ extract 5 2) v)))", "(= #x000 (concat v ((_ extract 5 2) v)))"),
        ("(= ((_ repeat 2) v) ((_ sign_extend 8) v))", "(= ((_ repeat 2) v) ((_ sign_extend 8) v))"),
    ];
    assert_become("", &cases);
}

#[test]
fn two_spellings_of_a_term_share_an_id() {
    let mut environment = environment("");
    for spellings in [
        &["#x0F", "#b00001111", "(_ bv15 8)", "(_ bv271 8)"][..],
        &["(< x y)", "(> y x)"],
        &["(= r 1)", "(= r 1.0)", "(= r (to_real 1))"],
    ] {
        let terms: Vec<_> = spellings.iter().map(|text| term(&mut environment, text)).collect();
        assert!(terms.iter().all(|&term| term == terms[0]), "{spellings:?}");
    }
}

#[test]
fn match_becomes_tests_and_selectors() {
    let cases = [
        (
            "(match s ((dot 0) ((box w h) (* w h)) ((circle c) c)))",
            "(ite ((_ is dot) s) 0 (ite ((_ is box) s) (* (width s) (height s)) (radius s)))",
        ),
        ("(match s (((box _ _) dot) ((box a b) s) (other other) (dot dot)))", "(ite ((_ is box) s) dot s)"),
        ("(is-circle s)", "((_ is circle) s)"),
    ];
    assert_become("(declare-const s Shape)", &cases);
}

#[test]
fn definitions_expand_without_capture() {
    let declarations = "
        (define-sort Map (K) (Array K K))
        (define-fun minus ((a Int) (b Int)) Int (- a b))
        (define-fun flipped ((a Int) (b Int)) Int (minus b a))
        (define-fun at ((m (Map Int)) (x Int)) Int (select m x))
        (define-const one Real 1)
        (declare-const m (Array Int Int))
        (define-fun hit ((a Int)) Bool (exists ((z Int)) (= z a)))";
    assert_become(declarations, &[("(flipped x y)", "(+ y (- x))"), ("(at m y)", "(select m y)"), ("one", "1.0")]);

    let mut environment = environment(declarations);
    let formula = term(&mut environment, "(forall ((z Int)) (hit z))");
    let (outer, exists) = environment.pool.binder(formula).unwrap();
    let (inner, equation) = environment.pool.binder(exists).unwrap();
    assert_ne!(inner, outer);
    assert_eq!(environment.pool.arguments(equation), [inner[0], outer[0]]);
}

#[test]
fn recursive_definitions_become_axioms() {
    let environment = environment(
        "(define-funs-rec ((even ((n Int)) Bool) (odd ((n Int)) Bool)) ((not (odd n)) (even (+ n 1))))
         (define-fun-rec c () Int (* c c))",
    );
    let axioms: Vec<_> = environment.axioms().iter().map(|&axiom| environment.pool.show(axiom)).collect();
    let even = "(forall ((n Int)) (= (even n) (not (odd n))))";
    assert_eq!(axioms, [even, "(forall ((n Int)) (= (odd n) (even (+ n 1))))", "(= c (* c c))"]);
}

#[test]
fn constructors_find_their_instance() {
    let declarations = "
        (declare-datatype Pair (par (A B) ((pair (first A) (second B)))))
        (declare-datatypes (T) ((Stack empty (on (top T) (rest Stack)))))
        (declare-const s (Stack Int))
        (declare-const l (List Bool))";
    let cases = [
        ("(not (second (pair x p)))", "(not (second (pair x p)))"),
        ("(= s (on 1 empty))", "(= s (on 1 (as empty (Stack Int))))"),
        ("(= (tail l) nil)", "(= (tail l) (as nil (List Bool)))"),
        ("((as on (Stack Real)) 1 (as empty (Stack Real)))", "(on 1.0 (as empty (Stack Real)))"),
    ];
    assert_become(declarations, &cases);
}

#[test]
fn every_reachable_datatype_has_constructors() {
    let mut environment = environment(
        "(declare-datatypes ((Tree 1)) ((par (T) ((node (label T) (children (List (Tree T))))))))
         (declare-const forest (Array Int (Tree Bool)))",
    );
    let forest = term(&mut environment, "forest");
    let pool = &environment.pool;
    let (_, tree) = pool.array_sorts(pool.sort_of(forest)).unwrap();
    let list = pool.function(pool.constructors(tree).unwrap()[0].selectors[1]).result;
    assert_eq!(pool.show_sort(list), "(List (Tree Bool))");
    assert_eq!(pool.function(pool.constructors(list).unwrap()[1].function).parameters, [tree, list]);
}

#[test]
fn the_scripts_names_win_and_overload() {
    let mut environment = environment(
        "(declare-const built-in (List Int))
         (declare-datatypes ((List 0)) (((nil) (cons (head Bool) (tail List)))))
         (declare-fun f (Int) Int) (declare-fun f (Real) Bool) (declare-fun select (Int) Real)
         (declare-const x Bool) (declare-const a (Array Int Int))",
    );
    for (text, sort) in [
        ("(head nil)", SortId::BOOL),
        ("(head built-in)", SortId::INT),
        ("(f 1)", SortId::INT),
        ("(f r)", SortId::BOOL),
        ("(select 1)", SortId::REAL),
        ("(select a 1)", SortId::INT),
        ("(as x Bool)", SortId::BOOL),
        ("(as x Int)", SortId::INT),
    ] {
        let term = term(&mut environment, text);
        assert_eq!(environment.pool.sort_of(term), sort, "{text}");
    }
}

#[test]
fn rolling_back_empties_every_cache() {
    let mut environment = environment("(define-fun twice ((a Int)) Int (+ a a))");
    let text = "(< (twice y) (head (as nil (List Int))))";
    let before = environment.mark();
    let first = term(&mut environment, text);
    let shown = environment.pool.show(first);
    environment.roll_back(&before);
    assert_eq!(term(&mut environment, text), first);
    environment.roll_back(&before);
    term(&mut environment, "(bvnot (bvneg (ite (is-dot dot) v #x00)))");
    let again = term(&mut environment, text);
    assert_eq!(environment.pool.show(again), shown);
}

#[test]
fn sharing_is_kept() {
    let definitions: String =
        (1..=200).map(|k| format!("(define-fun f{k} ((a Int)) Int (+ (f{0} a) (f{0} a)))", k - 1)).collect();
    let mut environment = environment(&format!("(define-fun f0 ((a Int)) Int a) {definitions}"));
    let by_definition = term(&mut environment, "(f200 x)");
    let by_let = term(&mut environment, &format!("{}x{}", "(let ((x (+ x x))) ".repeat(200), ")".repeat(200)));
    assert_eq!(by_definition, by_let);
    assert_eq!(environment.pool.subterms([by_let]).len(), 201);
}
