//! Which suggestion comes first, on small conditions in the styles of the verifiers.

use super::suggestions::{advice, hypotheses};

/// What tells a script of Why3's from others, and its arrays.
const WHY3: &str =
    "(declare-datatypes ((tuple0 0)) (((Tuple0)))) (declare-sort array 0) (declare-fun length (array) Int)
    (assert (forall ((v array)) (<= 0 (length v))))";

/// A module as Yosys writes it, and its first state.
const CIRCUIT: &str =
    "(declare-sort m_s 0) (declare-fun |m#0| (m_s) Bool) (define-fun |m_n go| ((s m_s)) Bool (|m#0| s))
    (declare-fun |m#1| (m_s) (_ BitVec 1)) (define-fun |m_n on| ((s m_s)) Bool (= ((_ extract 0 0) (|m#1| s)) #b1))
    (declare-fun |m#2| (m_s) (_ BitVec 8)) (define-fun |m_n in| ((s m_s)) (_ BitVec 8) (|m#2| s))
    (declare-const s0 m_s) (assert (= (|m#2| s0) (|m#2| s0)))";

/// Names, commands, and the best hypothesis.
const CASES: [(&str, &str, &str); 27] = [
    (
        "an intermediate gives way to the inputs",
        "(declare-const n Int) (declare-const half Int) (declare-const rest Int)
         (assert (= half (* 2 n))) (assert (= rest (- half 6))) (assert (not (<= 0 rest)))",
        "(<= 3 n)",
    ),
    (
        "two writes need different places",
        "(declare-const m (Array Int Int)) (declare-const i Int) (declare-const j Int)
         (assert (not (= (select (store (store m i 1) j 2) i) 1)))",
        "(not (= i j))",
    ),
    (
        "a range with one end gets the other",
        "WHY3 (declare-const v array) (declare-const i Int) (assert (< i (length v))) (assert (not (<= 1 (length v))))",
        "(<= 0 i)",
    ),
    (
        "a precondition speaks of the first version",
        "WHY3 (declare-const v array) (declare-const i Int) (assert (<= 0 i))
         (declare-const v1 array) (assert (= (length v1) (length v))) (assert (not (< (+ i 1) (length v1))))",
        "(< (+ i 1) (length v))",
    ),
    (
        "an invariant speaks of the version at its loop",
        "WHY3 (declare-const v array) (assert (< 0 (length v))) (declare-const i Int) (declare-const v1 array)
         (assert (= (length v1) (length v))) (assert (<= 0 i)) (assert (not (< i (length v1))))",
        "(< i (length v1))",
    ),
    (
        "an invariant speaks of the counter, not of where that ends",
        "WHY3 (declare-fun sum (Int) Int) (declare-const n Int) (assert (<= 0 n)) (declare-const s Int)
         (declare-const i Int) (assert (<= i n)) (assert (not (< i n))) (assert (not (= s (sum n))))",
        "(= s (sum i))",
    ),
    (
        "a record is named as it was before its fields were assigned",
        "WHY3 (declare-datatypes ((queue 0)) (((Queue (count Int))))) (declare-fun ok (queue) Bool)
         (assert (forall ((w queue)) (= (ok w) (<= 0 (count w))))) (declare-const q queue) (assert (ok q))
         (declare-const q1 queue) (assert (= (count q1) (- (count q) 1))) (assert (not (ok q1)))",
        "(< 0 (count q))",
    ),
    (
        "a quantifier that the verifier has opened is closed again",
        "WHY3 (declare-fun get (array Int) Int) (declare-const v array) (declare-const n Int) (assert (< n (length v)))
         (declare-const k Int) (assert (<= 3 k)) (assert (< k (length v))) (assert (not (< 0 (get v k))))",
        "(forall ((k Int)) (=> (and (<= 3 k) (< k (length v))) (< 0 (get v k))))",
    ),
    (
        "a contract names the whole, not the parts of a pattern",
        "WHY3 (declare-datatypes ((seq 0)) (((Nil) (Cons (first Int) (others seq))))) (declare-fun good (seq) Bool)
         (assert (forall ((h Int) (t seq)) (= (good (Cons h t)) (and (< 0 h) (good t)))))
         (declare-const l seq) (assert (not (= l Nil))) (declare-const h Int) (declare-const t seq)
         (assert (= l (Cons h t))) (assert (not (good t)))",
        "(good l)",
    ),
    (
        "an axiom lacks its premise",
        "(declare-fun root (Int) Int) (declare-const n Int)
         (assert (forall ((k Int)) (=> (<= 0 k) (<= (root k) k)))) (assert (not (<= (* 2 (root n)) (+ (* 3 n) 5))))",
        "(<= 0 n)",
    ),
    (
        "a predicate that no assertion applies is tried",
        "(declare-sort T 0) (declare-fun size (T) Int) (declare-fun height (T) Int) (declare-fun valid (T) Bool)
         (declare-const t T) (declare-const k Int)
         (assert (forall ((u T)) (=> (valid u) (< 0 (* 2 (height u)) (size u)))))
         (assert (= k (* 3 (size t)))) (assert (not (< (height t) (+ k 7))))",
        "(valid t)",
    ),
    (
        "Boogie's maps are read through their writes",
        "(declare-sort M 0) (declare-fun Select (M Int) Int) (declare-fun Store (M Int Int) M)
         (assert (forall ((m M) (k Int) (v Int)) (= (Select (Store m k v) k) v)))
         (declare-const cash@0 M) (declare-const cash M) (declare-const who Int) (declare-const sum Int)
         (declare-const %lbl%+0 Bool) (declare-const %lbl%@1 Bool)
         (assert (not (=> %lbl%+0 (=> (= cash@0 (Store cash who (- (Select cash who) sum)))
           (or %lbl%@1 (<= 0 (Select cash@0 who)))))))",
        "(<= sum (Select cash who))",
    ),
    (
        "leaving the branch comes after mending it",
        "(declare-const fast Bool) (declare-const n Int) (declare-const %lbl%@1 Bool) (declare-const %lbl%@2 Bool)
         (assert (not (and (=> fast (or %lbl%@1 (< 7 n))) (=> (not fast) (or %lbl%@2 (= n n))))))",
        "(<= 8 n)",
    ),
    (
        "a label after the goal is not the goal",
        "(declare-fun ControlFlow (Int Int) Int) (declare-const n Int)
         (assert (not (=> (= (ControlFlow 0 0) 2) (and (=> (= (ControlFlow 0 2) (- 1)) (< 0 n))
           (=> (= (ControlFlow 0 2) (- 3)) (< n 9))))))
         (assert (not (= (ControlFlow 0 2) (- 3))))",
        "(< 0 n)",
    ),
    (
        "the exit of a loop shows its counter, with no bound among the invariants",
        "WHY3 (declare-fun get (array Int) Int) (declare-const v array) (declare-const n Int) (assert (<= 0 n))
         (declare-const i Int) (assert (not (< i n))) (declare-const k Int) (assert (<= 0 k)) (assert (< k n))
         (assert (not (= (get v k) 0)))",
        "(forall ((k Int)) (=> (and (<= 0 k) (< k i)) (= (get v k) 0)))",
    ),
    (
        "what a loop leaves alone belongs in a precondition",
        "WHY3 (declare-const v array) (declare-const w array) (assert (<= 0 (+ (- (length v) 1) 1)))
         (declare-const w1 array) (assert (= (length w1) (length w))) (declare-const i Int) (assert (<= 0 i))
         (assert (<= i (- (length v) 1))) (assert (not (and (<= 0 i) (< i (length w1)))))",
        "(<= (length v) (length w))",
    ),
    (
        "a test for overflow gives way to a bound",
        "WHY3 (declare-fun in_bounds (Int) Bool) (assert (forall ((x Int)) (= (in_bounds x) (<= (- 128) x 127))))
         (declare-const a Int) (assert (<= 0 a)) (assert (not (in_bounds (+ a 1))))",
        "(<= a 126)",
    ),
    (
        "of two equivalents, the one with fewer constants stays",
        "(declare-fun max (Int Int) Int) (assert (forall ((a Int) (b Int)) (= (max a b) (ite (< a b) b a))))
         (declare-const x Int) (declare-const low Int) (declare-const high Int)
         (declare-fun min (Int Int) Int) (assert (forall ((a Int) (b Int)) (= (min a b) (ite (< a b) a b))))
         (assert (not (<= (max low (min x high)) high)))",
        "(<= low high)",
    ),
    (
        "an invariant speaks of the state before a call",
        "WHY3 (declare-sort node 0) (declare-fun edge (node node) Bool) (declare-fun reach (node node) Bool)
         (assert (forall ((x node) (y node) (z node)) (=> (and (reach x y) (edge y z)) (reach x z))))
         (declare-const root node) (declare-const n Int) (assert (<= 0 n)) (declare-const c node) (declare-const i Int)
         (assert (<= i n)) (declare-const c1 node) (assert (edge c c1)) (assert (not (reach root c1)))",
        "(reach root c)",
    ),
    (
        "a counter and a pattern are both undone",
        "WHY3 (declare-datatypes ((seq 0)) (((Nil) (Cons (first Int) (others seq))))) (declare-fun size (seq) Int)
         (assert (forall ((h Int) (t seq)) (= (size (Cons h t)) (+ 1 (size t)))))
         (declare-const l seq) (assert (not (= l Nil))) (declare-const n Int) (declare-const p seq) (assert (<= 0 n))
         (declare-const x Int) (declare-const p1 seq) (assert (= p (Cons x p1))) (declare-const n1 Int)
         (assert (= n1 (+ n 1))) (assert (not (= (+ n1 (size p1)) (size l))))",
        "(= (+ n (size p)) (size l))",
    ),
    (
        "a variable that an invariant binds is not the loop's state",
        "WHY3 (declare-sort item 0) (declare-fun old (item) Bool) (declare-fun new (item item) Bool)
         (declare-fun ripe (item) Bool) (assert (forall ((a item) (b item)) (=> (and (ripe a) (old b)) (new a b))))
         (declare-const x item) (assert (forall ((y item)) (=> (new x y) (old y))))
         (assert (old x)) (declare-const y item) (assert (old y)) (assert (not (new x y)))",
        "(ripe x)",
    ),
    (
        "where the invariant is there, the counter lacks its bound",
        "WHY3 (declare-fun sum (Int) Int) (declare-const n Int) (assert (<= 0 n)) (declare-const s Int)
         (declare-const i Int) (assert (= s (sum i))) (assert (not (< i n))) (assert (not (= s (sum n))))",
        "(<= i n)",
    ),
    (
        "a bound on a tail is one on the list",
        "WHY3 (declare-datatypes ((seq 0)) (((Nil) (Cons (first Int) (others seq))))) (declare-fun size (seq) Int)
         (assert (forall ((h Int) (t seq)) (= (size (Cons h t)) (+ 1 (size t)))))
         (declare-const n Int) (declare-const l seq) (assert (not (= n 0))) (declare-const h Int) (declare-const t seq)
         (assert (= l (Cons h t))) (assert (not (<= (- n 1) (size t))))",
        "(<= n (size l))",
    ),
    (
        "a circuit's assertion is a disjunction, and no implication",
        "CIRCUIT (define-fun |m_a 0| ((s m_s)) Bool (or (not (and (|m_n go| s) (|m_n on| s))) (not true)))
         (assert (not (|m_a 0| s0)))",
        "(not (and (|m_n go| s0) (|m_n on| s0)))",
    ),
    (
        "a circuit's input is bounded, and its assertion stays enabled",
        "CIRCUIT (define-fun |m_a 0| ((s m_s)) Bool (or (bvult (bvurem #x07 (|m_n in| s)) (|m_n in| s)) (not (|m_n go| s))))
         (assert (not (|m_a 0| s0)))",
        "(not (= (|m_n in| s0) #x00))",
    ),
    (
        "a register gives way to what it was loaded with",
        "CIRCUIT (declare-fun |m#3| (m_s) (_ BitVec 8)) (declare-const s1 m_s)
         (assert (= (ite (|m_n go| s0) (|m_n in| s0) #x00) (|m#3| s1))) (assert (not (bvult (|m#3| s1) #x0a)))",
        "(bvult (|m_n in| s0) #x0a)",
    ),
    (
        "a quantifier that binds nothing is left out",
        "(declare-const i Int) (declare-const j Int) (assert (not (forall ((unused Bool)) (= i j))))",
        "(= i j)",
    ),
];

fn assert_best(flags: &[&str]) {
    for (name, commands, best) in CASES {
        let answer = advice(
            flags,
            &format!("(reset) {} (get-suggestions)", commands.replace("WHY3", WHY3).replace("CIRCUIT", CIRCUIT)),
        );
        assert_eq!(hypotheses(&answer).first(), Some(&best), "{name}: {answer}");
    }
}

#[test]
fn the_likeliest_clause_comes_first() {
    assert_best(&[]);
}

#[test]
fn a_premise_is_found_over_terms_that_only_instances_make() {
    let script = "(reset) (declare-sort set 0) (declare-fun size (set) Int) (declare-fun cut (set Int) set)
        (declare-fun weight (set Int) Int) (declare-fun slot (Int) Int) (declare-fun has (set Int) Bool)
        (assert (forall ((t set) (k Int)) (! (= (size (cut t k)) (- (size t) (weight t (slot (+ k 1))))) :pattern ((cut t k)))))
        (assert (forall ((t set) (k Int)) (! (=> (has t k) (= (weight t k) 1)) :pattern ((weight t k)))))
        (declare-const s set) (declare-const x Int) (assert (not (= (size (cut s x)) (- (size s) 1)))) (get-suggestions)";
    let answer = advice(&[], script);
    assert!(hypotheses(&answer).contains(&"(has s (slot (+ x 1)))"), "{answer}");
}

#[test]
#[ignore = "needs z3"]
fn it_does_with_z3_too() {
    assert_best(&["--solver", "z3"]);
}
