//! Skolemises formulas and turns them into clauses, in linear size.
//!
//! Disjunction is distributed over conjunction while the result stays small, since saturation does
//! better on the clauses that a person would write. Any larger subformula gets a name, defined only
//! in the polarity in which it occurs. The new symbols are never abducible, so the implicates over
//! the abducibles stay the same.

use super::free_variables::FreeVariables;
use super::{Clause, Literal, Literals};
use crate::budget::{Budget, Exhausted};
use crate::logic::{Op, Pool, SortId, TermId};
use crate::util::{IndexSet, deep};
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::{SmallVec, smallvec};
use std::rc::Rc;

/// A conjunction of clauses.
type Cnf = Vec<Literals>;
/// A formula, and whether it is meant as it is or negated.
type Signed = (TermId, bool);

const MAX_INLINED_CLAUSES: usize = 4;
const MAX_INLINED_LITERALS: usize = 16;
const MAX_DISTRIBUTED_CLAUSES: usize = 8;

pub struct Clausifier<'a> {
    pub pool: &'a mut Pool,
    pub budget: &'a Budget,
    pub clauses: Vec<Clause>,
    free_variables: FreeVariables,
    asserted: FxHashSet<Signed>,
    small: FxHashMap<Signed, Rc<[Literals]>>,
    names: FxHashMap<TermId, TermId>,
    named: FxHashSet<Signed>,
    purified: FxHashMap<TermId, TermId>,
}

impl<'a> Clausifier<'a> {
    pub fn new(pool: &'a mut Pool, budget: &'a Budget) -> Self {
        Self {
            pool,
            budget,
            clauses: Vec::new(),
            free_variables: FreeVariables::default(),
            asserted: FxHashSet::default(),
            small: FxHashMap::default(),
            names: FxHashMap::default(),
            named: FxHashSet::default(),
            purified: FxHashMap::default(),
        }
    }

    /// Adds the clauses of a simplified formula.
    pub fn assert(&mut self, formula: TermId, origin: &'static str) -> Result<(), Exhausted> {
        let mut pending = vec![(formula, true)];
        while let Some((formula, sign)) = pending.pop() {
            self.budget.tick()?;
            if !self.asserted.insert((formula, sign)) {
                continue;
            }
            match (self.pool.op(formula), sign) {
                (Op::Not, _) => pending.push((self.pool.arguments(formula)[0], !sign)),
                (Op::And, true) | (Op::Or, false) => {
                    pending.extend(self.pool.arguments(formula).iter().rev().map(|&part| (part, sign)));
                }
                (Op::Forall | Op::Exists, _) => pending.push((self.open((formula, sign))?, sign)),
                _ => self.assert_unless(&[], (formula, sign), origin)?,
            }
        }
        Ok(())
    }

    /// Adds the clauses that say: one of `literals` holds, or else `formula`.
    pub fn assert_unless(
        &mut self,
        literals: &[Literal],
        formula: Signed,
        origin: &'static str,
    ) -> Result<(), Exhausted> {
        for clause in self.expand(formula)? {
            self.clauses.push(Clause::new(literals.iter().copied().chain(clause), origin));
        }
        Ok(())
    }

    /// A new symbol, applied to the free variables of `context`.
    pub fn fresh_term(&mut self, stem: &str, context: TermId, sort: SortId) -> TermId {
        let variables = self.free_variables.of(self.pool, context);
        self.pool.fresh_term(stem, &variables, sort)
    }

    /// The clauses of a formula, with small clause sets for its parts.
    fn expand(&mut self, (formula, sign): Signed) -> Result<Cnf, Exhausted> {
        self.budget.tick()?;
        let arguments: SmallVec<[TermId; 4]> = self.pool.arguments(formula).into();
        let literal = match (self.pool.op(formula), &arguments[..]) {
            (op @ (Op::True | Op::False), _) => {
                return Ok(if (op == Op::True) == sign { vec![] } else { vec![smallvec![]] });
            }
            (Op::Not, &[negated]) => return deep(|| self.expand((negated, !sign))),
            (op @ (Op::And | Op::Or), _) => {
                let parts: Vec<Signed> = arguments.iter().map(|&part| (part, sign)).collect();
                if (op == Op::Or) == sign {
                    return self.any(&parts);
                }
                let mut clauses = Vec::new();
                for part in parts {
                    clauses.extend_from_slice(&self.small(part)?);
                }
                return Ok(clauses);
            }
            (Op::Ite, &[condition, then, otherwise]) => return self.branch(condition, (then, sign), (otherwise, sign)),
            (Op::Forall | Op::Exists, _) => {
                let body = self.open((formula, sign))?;
                return deep(|| self.expand((body, sign)));
            }
            (Op::Is(constructor), &[value]) => {
                let rebuilt = self.pool.rebuild(constructor, value);
                Literal { left: self.purify(value)?, right: self.purify(rebuilt)?, positive: sign }
            }
            (Op::Eq, &[left, right]) if self.pool.sort_of(left) == SortId::BOOL => {
                return self.branch(left, (right, sign), (right, !sign));
            }
            (Op::Eq, &[left, right]) => {
                if let Some([condition, then, otherwise]) = self.lift_ite(left, right) {
                    return self.branch(condition, (then, sign), (otherwise, sign));
                }
                Literal { left: self.purify(left)?, right: self.purify(right)?, positive: sign }
            }
            _ => Literal::predicate(self.purify_arguments(formula)?, sign),
        };
        Ok(vec![smallvec![literal]])
    }

    /// The body of a quantified formula, over new variables or Skolem terms.
    fn open(&mut self, (formula, sign): Signed) -> Result<TermId, Exhausted> {
        let universal = (self.pool.op(formula) == Op::Forall) == sign;
        let (variables, body) = self.pool.binder(formula).expect("a quantifier");
        let variables = variables.to_vec();
        let replace = |&variable: &TermId| {
            self.budget.tick()?;
            let sort = self.pool.sort_of(variable);
            Ok(if universal { self.pool.variable("x".into(), sort) } else { self.fresh_term("sk", formula, sort) })
        };
        let values: Vec<TermId> = variables.iter().map(replace).collect::<Result<_, Exhausted>>()?;
        self.pool.substitute(body, &variables, &values, self.budget)
    }

    /// The cases of an equation with a non-ground `ite` on one side, as a recursive definition has.
    fn lift_ite(&mut self, left: TermId, right: TermId) -> Option<[TermId; 3]> {
        let (ite, other) = if self.pool.op(left) == Op::Ite { (left, right) } else { (right, left) };
        match (self.pool.op(ite), self.pool.arguments(ite)) {
            (Op::Ite, &[condition, then, otherwise])
                if self.pool.has_variables(ite) && self.pool.op(other) != Op::Ite =>
            {
                Some([condition, self.pool.eq(other, then), self.pool.eq(other, otherwise)])
            }
            _ => None,
        }
    }

    fn branch(&mut self, condition: TermId, then: Signed, otherwise: Signed) -> Result<Cnf, Exhausted> {
        let mut clauses = self.any(&[(condition, false), then])?;
        clauses.extend(self.any(&[(condition, true), otherwise])?);
        Ok(clauses)
    }

    /// The clauses of a disjunction.
    fn any(&mut self, parts: &[Signed]) -> Result<Cnf, Exhausted> {
        let mut product: Cnf = vec![smallvec![]];
        for &part in parts {
            self.budget.tick()?;
            let mut clauses = self.small(part)?;
            if product.len() * clauses.len() > MAX_DISTRIBUTED_CLAUSES {
                clauses = self.name(part, &clauses).into();
            }
            if let [only] = &clauses[..] {
                product.iter_mut().for_each(|clause| clause.extend_from_slice(only));
            } else {
                let join = |a: &Literals, b: &Literals| a.iter().chain(b).copied().collect();
                product = product.iter().flat_map(|a| clauses.iter().map(|b| join(a, b))).collect();
            }
        }
        Ok(product.into_iter().filter_map(without_repeats).collect())
    }

    /// Clauses of bounded size that stand for the formula.
    fn small(&mut self, formula: Signed) -> Result<Rc<[Literals]>, Exhausted> {
        if let Some(known) = self.small.get(&formula) {
            return Ok(known.clone());
        }
        let mut clauses = deep(|| self.expand(formula))?;
        if clauses.len() > MAX_INLINED_CLAUSES
            || clauses.iter().map(SmallVec::len).sum::<usize>() > MAX_INLINED_LITERALS
        {
            clauses = self.name(formula, &clauses);
        }
        Ok(self.small.entry(formula).or_insert(clauses.into()).clone())
    }

    /// One literal that implies `clauses`, which are those of the formula.
    fn name(&mut self, (formula, sign): Signed, clauses: &[Literals]) -> Cnf {
        let atom = match self.names.get(&formula) {
            Some(&atom) => atom,
            None => self.fresh_term("p", formula, SortId::BOOL),
        };
        self.names.insert(formula, atom);
        let name = Literal::predicate(atom, sign);
        if self.named.insert((formula, sign)) {
            let define = |clause: &Literals| Clause::new(clause.iter().copied().chain([name.negated()]), "subformula");
            self.clauses.extend(clauses.iter().map(define));
        }
        vec![smallvec![name]]
    }

    /// An equal term without `ite` and without formulas as arguments.
    ///
    /// Each of those becomes a new symbol, defined by cases. So every Bool argument is known to be
    /// `true` or `false`, with no variable-eligible axiom to say so.
    pub fn purify(&mut self, term: TermId) -> Result<TermId, Exhausted> {
        if let Some(&known) = self.purified.get(&term) {
            return Ok(known);
        }
        let pure = deep(|| match (self.pool.op(term), self.pool.arguments(term)) {
            (Op::True | Op::False, _) => Ok(term),
            _ if self.pool.sort_of(term) == SortId::BOOL => {
                self.define_by_cases(term, term, TermId::TRUE, TermId::FALSE)
            }
            (Op::Ite, &[condition, then, otherwise]) => self.define_by_cases(term, condition, then, otherwise),
            _ => self.purify_arguments(term),
        })?;
        self.purified.insert(term, pure);
        self.purified.insert(pure, pure);
        Ok(pure)
    }

    fn define_by_cases(
        &mut self,
        term: TermId,
        condition: TermId,
        then: TermId,
        otherwise: TermId,
    ) -> Result<TermId, Exhausted> {
        let cases = [(self.purify(then)?, false), (self.purify(otherwise)?, true)];
        let name = self.fresh_term("ite", term, self.pool.sort_of(term));
        for (value, sign) in cases {
            for clause in self.small((condition, sign))?.iter() {
                self.clauses.push(Clause::new(clause.iter().copied().chain([Literal::equal(name, value)]), "ite"));
            }
        }
        Ok(name)
    }

    fn purify_arguments(&mut self, term: TermId) -> Result<TermId, Exhausted> {
        let mut arguments: SmallVec<[TermId; 4]> = self.pool.arguments(term).into();
        for argument in &mut arguments {
            *argument = self.purify(*argument)?;
        }
        self.budget.tick()?;
        Ok(self.pool.with_arguments(term, &arguments))
    }
}

/// The clause with each literal once, unless it is a tautology.
fn without_repeats(clause: Literals) -> Option<Literals> {
    let literals: IndexSet<Literal> = clause.into_iter().collect();
    let is_tautology = literals.iter().any(|literal| literals.contains(&literal.negated()));
    (!is_tautology).then(|| literals.into_iter().collect())
}
