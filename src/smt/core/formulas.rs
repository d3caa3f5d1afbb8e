//! Turns simplified ground formulas into SAT clauses.
//!
//! A subformula's literal is equivalent to it, not merely implied, so a model gives every encoded
//! formula its true value.

use super::{Core, Equation, Lit, News};
use crate::logic::{Op, SortId, TermId};
use crate::smt::congruence::Shape;
use crate::util::deep;
use smallvec::SmallVec;

/// How far a clause takes in the disjunctions below it. They may be shared, so there is a bound.
const MAX_INLINED_ARGUMENTS: usize = 64;

impl Core {
    /// Literals whose disjunction is the formula, or with `sign` false its negation.
    pub fn disjuncts(&mut self, formula: TermId, sign: bool) -> SmallVec<[Lit; 8]> {
        let mut literals = SmallVec::new();
        let mut pending: SmallVec<[_; 8]> = SmallVec::from_slice(&[(formula, sign)]);
        let mut inlined = 0;
        while let Some((part, sign)) = pending.pop() {
            let arguments = self.pool.arguments(part);
            let may_open = part == formula
                || (inlined + arguments.len() <= MAX_INLINED_ARGUMENTS && self.encoded(part).literal.is_none());
            match (self.pool.op(part), sign) {
                (Op::Not, _) => pending.push((arguments[0], !sign)),
                (Op::Or, true) | (Op::And, false) if may_open => {
                    inlined += if part == formula { 0 } else { arguments.len() };
                    pending.extend(arguments.iter().rev().map(|&argument| (argument, sign)));
                }
                _ => literals.push(self.literal(part).apply_sign(sign)),
            }
        }
        literals
    }

    pub fn literal(&mut self, formula: TermId) -> Lit {
        if let Some(literal) = self.encoded(formula).literal {
            return literal;
        }
        if self.budget.tick().is_err() {
            return Lit::TRUE;
        }
        let literal = deep(|| self.encode_formula(formula));
        self.entry(formula).literal = Some(literal);
        literal
    }

    fn encode_formula(&mut self, formula: TermId) -> Lit {
        match (self.pool.op(formula), self.pool.arguments(formula)) {
            (op @ (Op::True | Op::False), _) => Lit::TRUE.apply_sign(op == Op::True),
            (Op::Not, &[negated]) => !self.literal(negated),
            (op @ (Op::And | Op::Or), _) => {
                let mut parts = self.disjuncts(formula, op == Op::Or);
                let any = self.new_literal();
                parts.iter().for_each(|&part| self.add_clause(&[!part, any]));
                parts.push(!any);
                self.add_clause(&parts);
                any.apply_sign(op == Op::Or)
            }
            (Op::Ite, &[condition, then, otherwise]) => {
                let [condition, then, otherwise] = [condition, then, otherwise].map(|part| self.literal(part));
                self.choice(condition, then, otherwise)
            }
            (Op::Eq, &[left, right]) => self.equality(left, right),
            (_, arguments) => {
                if !arguments.is_empty() && !(self.interprets)(&self.pool, formula) {
                    let (node, literal) = (self.application(formula), self.new_literal());
                    self.congruence.attach(node, literal);
                    self.set_node(formula, node);
                    return literal;
                }
                self.news.push_back(News::Term(formula));
                self.new_literal()
            }
        }
    }

    fn choice(&mut self, condition: Lit, then: Lit, otherwise: Lit) -> Lit {
        let choice = self.new_literal();
        for (condition, branch) in [(condition, then), (!condition, otherwise)] {
            self.add_clause(&[!condition, !branch, choice]);
            self.add_clause(&[!condition, branch, !choice]);
        }
        choice
    }

    pub fn equality(&mut self, left: TermId, right: TermId) -> Lit {
        self.equation([left, right], true)
    }

    /// An equality for the one place in a clause whose other literals are decided. It is then
    /// propagated where it is needed. Deciding it false anywhere else could only cause conflicts.
    pub fn conclusion(&mut self, left: TermId, right: TermId) -> Lit {
        self.equation([left, right], false)
    }

    fn equation(&mut self, sides: [TermId; 2], is_decided: bool) -> Lit {
        if self.pool.sort_of(sides[0]) == SortId::BOOL {
            let [left, right] = sides.map(|side| self.literal(side));
            return self.choice(left, right, !right);
        }
        let [a, b] = sides.map(|side| self.node(side));
        let nodes = [a.min(b), a.max(b)];
        let literal = match self.equations.get(&nodes) {
            _ if a == b => return Lit::TRUE,
            Some(&literal) if !is_decided || self.sat.is_decided(literal) => return literal,
            Some(&literal) => literal,
            None => {
                let (node, literal) =
                    (self.congruence.graph.compound(Shape::Equation, nodes), self.sat.new_literal(false));
                self.congruence.attach(node, literal);
                self.equations.insert(nodes, literal);
                literal
            }
        };
        self.sat.set_decided(literal, is_decided);
        self.news.push_back(News::Equation(Equation { sides, literal, is_decided }));
        literal
    }
}
