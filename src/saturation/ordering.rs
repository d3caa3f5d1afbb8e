//! The ordering ≺_A (Echenim and Peltier, Definition 17): a Knuth-Bendix ordering on skeletons.
//!
//! Every symbol weighs 1, so it is good (Definition 2), and a0 is the least term. Only the atoms of
//! a defined predicate are above all that have a lower level, which no context or substitution can change. Terms that differ
//! only in their abducibles tie. A tie is reported as incomparable, not equal: which side is the
//! greater depends on the model of the A-clauses, so it may not cancel in a comparison of literals.

use super::clause::Literal;
use super::term::{Head, Term, Terms};
use smallvec::SmallVec;
use std::cmp::Ordering;

impl Terms {
    pub fn compare(&self, s: Term, t: Term) -> Option<Ordering> {
        if s == t {
            return Some(Ordering::Equal);
        }
        self.compare_skeletons(self.skeleton(s), self.skeleton(t)).filter(|order| order.is_ne())
    }

    pub fn greater(&self, s: Term, t: Term) -> bool {
        self.heft(s) >= self.heft(t) && self.compare(s, t) == Some(Ordering::Greater)
    }

    fn compare_skeletons(&self, s: Term, t: Term) -> Option<Ordering> {
        if s == t {
            return Some(Ordering::Equal);
        }
        let ((s_level, s_weight), (t_level, t_weight)) = (self.heft(s), self.heft(t));
        if s_level != t_level {
            return Some(s_level.cmp(&t_level));
        }
        let order = match (s_weight.cmp(&t_weight), self.head(s), self.head(t)) {
            (order @ (Ordering::Less | Ordering::Greater), ..) => order,
            (_, Head::Variable(x), Head::Variable(y)) if self.has_ranked_variables => return Some(y.cmp(&x)),
            (_, Head::Variable(_), _) | (_, _, Head::Variable(_)) => return None,
            (_, Head::Abducible(_), _) => Ordering::Less,
            (_, _, Head::Abducible(_)) => Ordering::Greater,
            (_, Head::Symbol(f), Head::Symbol(g)) if f != g => f.cmp(&g),
            _ => {
                let (&u, &v) = self.arguments(s).iter().zip(self.arguments(t)).find(|(u, v)| u != v)?;
                self.compare_skeletons(u, v)?
            }
        };
        let (larger, smaller) = if order.is_gt() { (s, t) } else { (t, s) };
        self.has_variables_of(larger, smaller).then_some(order)
    }

    /// Whether each variable occurs in `larger` at least as often as in `smaller`.
    fn has_variables_of(&self, larger: Term, smaller: Term) -> bool {
        if self.is_ground(smaller) {
            return true;
        }
        // A greater variable weighs at least as much, so it can stand in for a smaller one.
        let is_ranked = self.has_ranked_variables && self.weight(larger) < 128;
        let tally = |term| if is_ranked { self.tally(term).accumulated() } else { self.tally(term) };
        if let Some(covers) = tally(larger).covers(tally(smaller)) {
            return covers;
        }
        let mut unmatched: SmallVec<[Term; 8]> = SmallVec::new();
        self.visit(smaller, &mut |part| unmatched.extend(self.as_variable(part).map(|_| part)));
        self.visit(larger, &mut |part| {
            if let Some(position) = unmatched.iter().position(|&variable| variable == part) {
                unmatched.swap_remove(position);
            }
        });
        unmatched.is_empty()
    }

    /// The multiset extension, with `s ≃ t` as `{s, t}` and `s ≄ t` as `{s, s, t, t}`.
    pub fn literal_greater(&self, first: Literal, second: Literal) -> bool {
        let heaviest = |literal: Literal| self.heft(literal.left).max(self.heft(literal.right));
        if heaviest(first) < heaviest(second) {
            return false;
        }
        let multiset = |literal: Literal| -> SmallVec<[Term; 4]> {
            literal.sides().into_iter().cycle().take(if literal.positive { 2 } else { 4 }).collect()
        };
        let (mut larger, mut smaller) = (multiset(first), multiset(second));
        larger.retain(|&mut s| smaller.iter().position(|&t| t == s).map(|k| smaller.swap_remove(k)).is_none());
        !larger.is_empty() && smaller.iter().all(|&t| larger.iter().any(|&s| self.greater(s, t)))
    }

    /// Whether no other literal is greater than the one at `position`. Maximality is not strict.
    pub fn is_maximal(&self, literals: &[Literal], position: usize) -> bool {
        literals.iter().enumerate().all(|(k, &other)| k == position || !self.literal_greater(other, literals[position]))
    }
}
