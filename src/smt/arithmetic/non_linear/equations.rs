//! Lemmas from the equations that hold in the candidate: from `s = t + 1` follows `s·f = t·f + f`.
//!
//! Each equation is solved for an unknown, and the solutions are put into every product and multiplied out. Where
//! a sum of the results has no monomial of higher degree left, it is a linear fact.

use super::{Arithmetic, Form, Products, Side, Var};
use crate::budget::Exhausted;
use crate::number::{Linear, Rational};
use crate::smt::{Core, Lit};
use crate::util::{IndexSet, deep};
use rustc_hash::FxHashMap;
use std::rc::Rc;

const MAX_EQUATIONS: usize = 256;
const MAX_MONOMIALS: usize = 128;
const MAX_DEGREE: usize = 8;
const MAX_BITS: u64 = 1_024;
/// How many monomials one candidate may handle.
const FUEL: usize = 50_000;

/// Its unknowns are places in `Rewriter::monomials`.
type Polynomial = Linear<usize>;

#[derive(Default)]
struct Rewriter {
    /// Each is a sorted list of unknowns that are no products.
    monomials: IndexSet<Vec<Var>>,
    /// A solution may have unknowns that were solved later. It comes with the literals that it rests on.
    solutions: FxHashMap<Var, Rc<(Polynomial, Vec<Lit>)>>,
    /// The literals that the last results rest on.
    reasons: IndexSet<Lit>,
    work: usize,
}

/// These give `None` for a result that is too large.
impl Rewriter {
    fn form(&mut self, products: &Products, form: &Form) -> Option<Polynomial> {
        form.terms.iter().try_fold(Polynomial::from(form.constant.clone()), |sum, (unknown, coefficient)| {
            let sum = sum.plus(&self.unknown(products, *unknown)?, coefficient);
            self.afford(sum)
        })
    }

    fn unknown(&mut self, products: &Products, unknown: Var) -> Option<Polynomial> {
        self.work += 1;
        deep(|| match (products.places.get(&unknown), self.solutions.get(&unknown).cloned()) {
            _ if self.work > FUEL => None,
            (Some(&place), _) => {
                let [x, y] = &products.all[place].factors;
                let (x, y) = (self.form(products, x)?, self.form(products, y)?);
                self.product(&x, &y)
            }
            (_, Some(solution)) => {
                self.reasons.extend(&solution.1);
                self.rewritten(products, &solution.0)
            }
            _ => Some(Polynomial::of(self.monomials.insert_full(vec![unknown]).0)),
        })
    }

    fn rewritten(&mut self, products: &Products, polynomial: &Polynomial) -> Option<Polynomial> {
        let mut sum = Polynomial::from(polynomial.constant.clone());
        for (monomial, coefficient) in &polynomial.terms {
            let mut so_far = Polynomial::from(Rational::ONE);
            for unknown in self.monomials[*monomial].clone() {
                let factor = self.unknown(products, unknown)?;
                so_far = self.product(&so_far, &factor)?;
            }
            sum = self.afford(sum.plus(&so_far, coefficient))?;
        }
        Some(sum)
    }

    fn product(&mut self, first: &Polynomial, second: &Polynomial) -> Option<Polynomial> {
        let mut terms = Vec::new();
        for (a, first_coefficient) in &first.terms {
            for (b, second_coefficient) in &second.terms {
                let mut unknowns = [&self.monomials[*a][..], &self.monomials[*b]].concat();
                if unknowns.len() > MAX_DEGREE || terms.len() > MAX_MONOMIALS {
                    return None;
                }
                unknowns.sort_unstable();
                terms.push((self.monomials.insert_full(unknowns).0, first_coefficient * second_coefficient));
            }
        }
        // Both of the other parts have the product of the constants.
        let mixed = Polynomial::new(terms, -(&first.constant * &second.constant));
        self.afford(mixed.plus(first, &second.constant).plus(second, &first.constant))
    }

    fn afford(&mut self, polynomial: Polynomial) -> Option<Polynomial> {
        self.work += polynomial.terms.len();
        let bits = polynomial.terms.iter().map(|term| term.1.bits()).fold(polynomial.constant.bits(), u64::max);
        (self.work <= FUEL && polynomial.terms.len() <= MAX_MONOMIALS && bits <= MAX_BITS).then_some(polynomial)
    }

    /// Solves `form = 0` for its newest unknown that is in no monomial of higher degree. That is likely the one that
    /// the equation defines.
    fn solve(&mut self, products: &Products, form: &Form, reasons: [Lit; 2]) -> Option<()> {
        self.reasons.clear();
        self.reasons.extend(reasons);
        let mut zero = self.form(products, form)?;
        let (plain, higher): (Vec<_>, Vec<_>) = zero.unknowns().partition(|&place| self.monomials[place].len() == 1);
        let is_free = |&place: &usize| higher.iter().all(|&h| !self.monomials[h].contains(&self.monomials[place][0]));
        let solved = plain.into_iter().filter(is_free).max_by_key(|&place| self.monomials[place][0])?;
        let factor = -zero.remove(solved)?.inverse();
        let solution = (zero.scaled(&factor), self.reasons.iter().copied().collect());
        self.solutions.insert(self.monomials[solved][0], Rc::new(solution));
        Some(())
    }
}

/// Wherever `reasons` hold, `higher + linear = 0`.
struct Relation {
    higher: Polynomial,
    linear: Form,
    reasons: IndexSet<Lit>,
}

impl Arithmetic {
    /// Adds the linear facts that the values break, and counts them.
    pub(super) fn learn_from_equations(&mut self, core: &mut Core) -> Result<u32, Exhausted> {
        let mut rewriter = Rewriter::default();
        for (form, reasons) in self.equations_near_products() {
            core.budget.tick()?;
            rewriter.solve(&self.products, &form, reasons);
        }
        // Each is filed under its last monomial.
        let (mut relations, mut count) = (FxHashMap::<usize, Relation>::default(), 0);
        for place in 0..self.products.all.len() {
            core.budget.tick()?;
            let Some(mut relation) = self.relation(&mut rewriter, place) else { continue };
            while let Some((last, coefficient)) = relation.higher.terms.last()
                && let Some(known) = relations.get(last)
                && rewriter.work <= FUEL
            {
                let factor = -(coefficient / known.higher.coefficient(*last).expect("its last monomial"));
                relation.higher = relation.higher.plus(&known.higher, &factor);
                relation.linear = relation.linear.plus(&known.linear, &factor);
                relation.reasons.extend(&known.reasons);
                rewriter.work += relation.higher.terms.len() + relation.linear.terms.len();
            }
            if let Some(&(last, _)) = relation.higher.terms.last() {
                relations.insert(last, relation);
            } else if !self.number(&relation.linear).is_zero() {
                self.require_zero(core, &Vec::from_iter(relation.reasons.iter().map(|&it| !it)), relation.linear);
                count += 1;
            }
        }
        self.simplex.work += 10 * rewriter.work as u64;
        Ok(count)
    }

    /// That a product equals what it is rewritten to.
    fn relation(&self, rewriter: &mut Rewriter, place: usize) -> Option<Relation> {
        rewriter.reasons.clear();
        let result = &self.products.all[place].result;
        let Linear { terms, constant } = rewriter.form(&self.products, result)?;
        let (plain, higher): (Vec<_>, _) = terms.into_iter().partition(|term| rewriter.monomials[term.0].len() == 1);
        let plain = plain.into_iter().map(|(monomial, coefficient)| (rewriter.monomials[monomial][0], coefficient));
        Some(Relation {
            higher: Polynomial { terms: higher, constant: Rational::ZERO },
            linear: Form::new(plain.collect(), constant).minus(result),
            reasons: rewriter.reasons.clone(),
        })
    }

    /// The forms that two bounds make 0, and that such forms tie to a product. The shortest come first.
    fn equations_near_products(&self) -> Vec<(Form, [Lit; 2])> {
        let forms = self.products.all.iter().flat_map(|product| product.forms());
        let (mut unknowns, mut fixed) = (IndexSet::from_iter(forms.flat_map(Form::unknowns)), IndexSet::default());
        let mut next = 0;
        while let Some(&unknown) = unknowns.get_index(next).filter(|_| fixed.len() < MAX_EQUATIONS) {
            next += 1;
            for var in self.simplex.sums_with(unknown).chain([unknown]) {
                if self.simplex.is_fixed(var) && fixed.insert(var) {
                    unknowns.extend(self.simplex.definition(var).into_iter().flatten().map(|term| term.0));
                }
            }
        }
        let equation = |var: Var| {
            let [lower, upper] = Side::BOTH.map(|side| self.simplex.bound(var, side).expect("it is fixed"));
            (Form { terms: self.simplex.terms(var), constant: -&lower.limit.real }, [lower.tag, upper.tag])
        };
        let mut equations = Vec::from_iter(fixed.into_iter().map(equation));
        equations.sort_by_key(|equation| equation.0.terms.len());
        equations
    }
}
