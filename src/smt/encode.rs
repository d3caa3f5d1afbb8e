//! Turns simplified ground formulas into SAT clauses.
//!
//! A subformula's literal is equivalent to it, not merely implied, so a model gives every encoded
//! formula its true value.

use super::egraph::{Node, Shape};
use super::ground::Ground;
use super::proof::Justification;
use super::solver::Solver;
use crate::atoms::AtomLiteral;
use crate::budget::Exhausted;
use crate::clausify::Literal;
use crate::logic::{Op, SortId, TermId};
use crate::theory::records;
use crate::util::deep;
use batsat::{Lit, SolverInterface, lbool};
use smallvec::SmallVec;

/// What a term has been encoded as.
#[derive(Clone, Copy, Default)]
pub struct Encoded {
    pub literal: Option<Lit>,
    pub node: Option<Node>,
    /// The last batch of assertions that made it false, and true.
    asserted: [u32; 2],
    pub is_split: bool,
    /// How often it occurs in the assertions, as an argument or whole.
    pub uses: u8,
}

/// How far a clause takes in the disjunctions below it. They may be shared, so there is a bound.
const MAX_INLINED_ARGUMENTS: usize = 64;
const WIDE_CLAUSE: usize = 256;

impl Solver {
    pub fn encoded(&self, term: TermId) -> Encoded {
        self.encoded.get(term.index()).copied().unwrap_or_default()
    }

    pub fn entry(&mut self, term: TermId) -> &mut Encoded {
        if self.encoded.len() <= term.index() {
            self.encoded.resize(term.index() + 1, Encoded::default());
        }
        &mut self.encoded[term.index()]
    }

    pub fn new_literal(&mut self) -> Lit {
        self.leave_model();
        Lit::new(self.sat.new_var_default(), true)
    }

    pub fn add_clause(&mut self, literals: &[Lit]) {
        self.leave_model();
        if literals.len() > WIDE_CLAUSE {
            self.in_wide_clauses.extend_from_slice(literals);
        }
        self.clause.clear();
        self.clause.extend_from_slice(literals);
        self.sat.add_clause_reuse(&mut self.clause);
    }

    /// Asserts the formulas, for good or wherever `guard` holds. After an error, the solver is of no use.
    pub fn assert_all(&mut self, formulas: &[TermId], guard: Option<Lit>) -> Result<(), Exhausted> {
        self.batch += 1;
        self.is_asserting = true;
        self.count_uses(formulas);
        let (batch, unless) = (self.batch, guard.map(|guard| !guard));
        let mut pending: Vec<(TermId, bool)> = formulas.iter().rev().map(|&formula| (formula, true)).collect();
        while let Some((formula, sign)) = pending.pop() {
            self.budget().tick()?;
            if std::mem::replace(&mut self.entry(formula).asserted[usize::from(sign)], batch) == batch {
                continue;
            }
            match (self.pool.op(formula), sign) {
                (Op::Not, _) => pending.push((self.pool.arguments(formula)[0], !sign)),
                (Op::And, true) | (Op::Or, false) => {
                    pending.extend(self.pool.arguments(formula).iter().rev().map(|&part| (part, sign)));
                }
                _ => {
                    let mut clause = self.disjuncts(formula, sign);
                    clause.extend(unless);
                    self.add_clause(&clause);
                    for equality in self.common_equalities(formula, sign) {
                        self.add_clause(&[equality, unless.unwrap_or(equality)]);
                    }
                }
            }
        }
        self.is_asserting = false;
        self.budget().check()
    }

    /// If so, what is being encoded no longer matters: the assertion will fail.
    pub fn is_abandoned(&self) -> bool {
        self.is_asserting && self.budget().tick().is_err()
    }

    pub fn encode_problem(&mut self, problem: &Ground) -> Result<(), Exhausted> {
        self.assert_all(&problem.formulas, None)?;
        for &abducible in &problem.abducibles {
            self.node(abducible);
            self.observe_abducible(abducible);
        }
        Ok(())
    }

    pub fn assumption(&mut self, abducibles: &[TermId], literal: AtomLiteral) -> Lit {
        let [a, b] = literal.abducibles();
        let [left, right] = [a, b].map(|k| abducibles[k as usize]);
        let atom = if a == b { self.literal(left) } else { self.equality(left, right) };
        atom.apply_sign(literal.is_positive())
    }

    /// Literals whose disjunction is the formula, or with `sign` false its negation.
    fn disjuncts(&mut self, formula: TermId, sign: bool) -> SmallVec<[Lit; 8]> {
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
        if self.is_abandoned() {
            return self.always;
        }
        self.leave_model();
        let literal = deep(|| self.encode_formula(formula));
        self.entry(formula).literal = Some(literal);
        literal
    }

    fn encode_formula(&mut self, formula: TermId) -> Lit {
        match (self.pool.op(formula), self.pool.arguments(formula)) {
            (op @ (Op::True | Op::False), _) => self.always.apply_sign(op == Op::True),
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
            (Op::Is(constructor), &[value]) => {
                let Literal { left, right, .. } = records::extensionality(&mut self.pool, constructor, value);
                self.split(value);
                self.equality(left, right)
            }
            (_, []) => self.new_literal(),
            _ => {
                let (node, literal) = (self.application(formula), self.new_literal());
                self.bridge.attach(node, literal);
                self.entry(formula).node = Some(node);
                self.entry(formula).literal = Some(literal);
                self.notice(formula, node);
                literal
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
        let sort = self.pool.sort_of(left);
        if sort == SortId::BOOL {
            let [left, right] = [left, right].map(|side| self.literal(side));
            return self.choice(left, right, !right);
        }
        let sides = [left, right].map(|side| self.node(side));
        if left == right {
            return self.always;
        }
        let (literal, is_new) = self.equation(sides, true);
        if is_new && self.pool.array_sorts(sort).is_some() {
            self.arrays.equations.push([left, right]);
        }
        literal
    }

    /// An equality for the one place in a clause whose other literals are decided. It is then
    /// propagated where it is needed. Deciding it false anywhere else could only cause conflicts.
    pub fn conclusion(&mut self, left: TermId, right: TermId) -> Lit {
        if self.pool.sort_of(left) == SortId::BOOL || left == right {
            return self.equality(left, right);
        }
        let sides = [left, right].map(|side| self.node(side));
        self.equation(sides, false).0
    }

    /// Also says whether the solver decides it from now on, and did not before.
    pub fn equation(&mut self, [a, b]: [Node; 2], decides: bool) -> (Lit, bool) {
        self.leave_model();
        let sides = [a.min(b), a.max(b)];
        let literal = match self.equations.get(&sides) {
            Some(&(literal, is_decided)) if is_decided || !decides => return (literal, false),
            Some(&(literal, _)) => {
                self.twin(literal);
                literal
            }
            None => {
                let literal = Lit::new(self.sat.new_var(lbool::UNDEF, decides), true);
                let node = self.bridge.graph.compound(Shape::Equation, sides);
                self.bridge.attach(node, literal);
                literal
            }
        };
        self.equations.insert(sides, (literal, decides));
        (literal, decides)
    }

    /// A new literal that is equivalent to `literal`.
    pub fn twin(&mut self, literal: Lit) -> Lit {
        let twin = self.new_literal();
        self.add_clause(&[!literal, twin]);
        self.add_clause(&[literal, !twin]);
        twin
    }

    /// Adds an instance of an axiom.
    pub fn add_instance(&mut self, instance: &[Literal]) {
        let mut clause: SmallVec<[Lit; 4]> = SmallVec::new();
        match *instance {
            [Literal { left, right, positive: true }] => {
                let [left, right] = [left, right].map(|side| self.node(side));
                self.leave_model();
                return self.bridge.graph.equate(left, right, Justification::Axiom);
            }
            [Literal { left, right, positive: true }, last @ Literal { positive: true, .. }]
                if self.pool.op(last.left) == Op::Select =>
            {
                clause.extend([self.equality(left, right), self.conclusion(last.left, last.right)]);
            }
            _ => clause.extend(
                instance.iter().map(|literal| self.equality(literal.left, literal.right).apply_sign(literal.positive)),
            ),
        }
        self.add_clause(&clause);
    }

    fn count_uses(&mut self, formulas: &[TermId]) {
        let mut pending = formulas.to_vec();
        while let Some(term) = pending.pop() {
            let uses = &mut self.entry(term).uses;
            *uses = uses.saturating_add(1);
            if *uses == 1 {
                pending.extend_from_slice(self.pool.arguments(term));
            }
        }
    }
}
