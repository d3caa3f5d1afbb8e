//! Which suggestion comes first, on small conditions in the styles of the verifiers.

use super::suggestions::{advice, hypotheses};

/// What tells a script of Why3's from others, and its arrays.
const WHY3: &str =
    "(declare-datatypes ((tuple0 0)) (((Tuple0)))) (declare-sort array 0) (declare-fun length (array) Int)
    (assert (forall ((v array)) (<= 0 (length v))))";

/// Names, commands, and the best hypothesis.
const CASES: [(&str, &str, &str); 14] = [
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
];

fn assert_best(flags: &[&str]) {
    for (name, commands, best) in CASES {
        let answer = advice(flags, &format!("(reset) {} (get-suggestions)", commands.replace("WHY3", WHY3)));
        assert_eq!(hypotheses(&answer).first(), Some(&best), "{name}: {answer}");
    }
}

#[test]
fn the_likeliest_clause_comes_first() {
    assert_best(&[]);
}

#[test]
#[ignore = "needs z3"]
fn it_does_with_z3_too() {
    assert_best(&["--solver", "z3"]);
}
