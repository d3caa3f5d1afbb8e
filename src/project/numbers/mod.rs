//! From linear constraints and one solution, to a region of valuations under each of which they have a solution.
//!
//! The hidden unknowns are eliminated by model-based projection. That leaves constraints on the abducibles, but a
//! region may speak only of how those compare. So each unknown gets an interval, such that the inequalities hold
//! throughout. Where two intervals overlap with room to spare, their abducibles may compare in any way.
//!
//! Where there is no room, something is fixed as it is in the solution, and the rest is tried again. With everything
//! fixed, the region is the one valuation of the solution.

mod apart;
mod eliminate;
mod intervals;
mod layout;
#[cfg(test)]
mod tests;

use crate::atoms::{Abducible, AtomLiteral, Cube, Region};
use crate::budget::{Budget, Exhausted};
use crate::logic::SortId;
use crate::number::{Linear, Rational};
use crate::util::id_type;
use layout::Layout;
use rustc_hash::FxHashMap;

id_type!(Unknown);

pub type Form = Linear<Unknown>;

/// How a form compares with zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    Equal,
    Different,
    AtMost,
    Less,
}

impl Relation {
    pub fn holds(self, value: &Rational) -> bool {
        match self {
            Self::Equal => value.is_zero(),
            Self::Different => !value.is_zero(),
            Self::AtMost => !value.is_positive(),
            Self::Less => value.is_negative(),
        }
    }

    fn is_inequality(self) -> bool {
        matches!(self, Self::AtMost | Self::Less)
    }
}

/// Its form is no constant. If all its unknowns are integers, so are its coefficients, and it is not strict.
#[derive(Clone, Debug)]
struct Constraint {
    form: Form,
    relation: Relation,
}

struct UnknownData {
    value: Rational,
    is_integer: bool,
    /// The places of the constraints that it is in, and of some that it once was in.
    uses: Vec<usize>,
}

/// An abducible, and what it equals.
struct Member {
    abducible: Abducible,
    sort: SortId,
    is_ordered: bool,
    form: Form,
    value: Rational,
}

#[derive(Default)]
pub struct System {
    unknowns: Vec<UnknownData>,
    constraints: Vec<Option<Constraint>>,
    /// The places of the equations, which have yet to be solved.
    equations: Vec<usize>,
    members: Vec<Member>,
    /// The literals that the region has so far.
    cube: Cube,
}

impl System {
    /// `value` is its value in the solution.
    pub fn unknown(&mut self, value: Rational, is_integer: bool) -> Unknown {
        self.unknowns.push(UnknownData { value, is_integer, uses: Vec::new() });
        Unknown::new(self.unknowns.len() - 1)
    }

    /// Says that an unknown is the value of an abducible. The others are hidden.
    pub fn show(&mut self, unknown: Unknown, abducible: Abducible, sort: SortId, is_ordered: bool) {
        let value = self.unknowns[unknown.index()].value.clone();
        self.members.push(Member { abducible, sort, is_ordered, form: Form::of(unknown), value });
    }

    pub fn value(&self, form: &Form) -> Rational {
        form.value(|unknown| self.unknowns[unknown.index()].value.clone())
    }

    fn is_integer(&self, unknown: Unknown) -> bool {
        self.unknowns[unknown.index()].is_integer
    }

    fn has_only_integers(&self, form: &Form) -> bool {
        form.unknowns().all(|unknown| self.is_integer(unknown))
    }

    /// It must hold in the solution.
    pub fn require(&mut self, form: Form, mut relation: Relation) {
        debug_assert!(relation.holds(&self.value(&form)), "{form:?} {relation:?}");
        if form.terms.is_empty() {
            return;
        }
        let factor = form.content().inverse();
        let mut form = form.scaled(&factor);
        if self.has_only_integers(&form) {
            match relation {
                Relation::Different if !form.constant.is_integer() => return,
                Relation::AtMost => form.constant = form.constant.ceil(),
                Relation::Less => (form.constant, relation) = (form.constant.floor() + Rational::ONE, Relation::AtMost),
                _ => {}
            }
        }
        let place = self.constraints.len();
        form.unknowns().for_each(|unknown| self.unknowns[unknown.index()].uses.push(place));
        self.equations.extend((relation == Relation::Equal).then_some(place));
        self.constraints.push(Some(Constraint { form, relation }));
    }

    /// Holds a form to its value in the solution.
    fn fix(&mut self, form: Form) {
        let value = self.value(&form);
        self.require(form.shifted(&-value), Relation::Equal);
    }

    fn live(&self) -> impl Iterator<Item = &Constraint> {
        self.constraints.iter().flatten()
    }

    /// The region holds the valuation of the solution.
    pub fn region(mut self, budget: &Budget) -> Result<Region, Exhausted> {
        loop {
            self.project(budget)?;
            self.take_atoms(budget)?;
            match Layout::new(&self).region(budget)? {
                Ok(mut region) => {
                    region.cube.append(&mut self.cube);
                    return Ok(region);
                }
                Err(forms) => forms.into_iter().for_each(|form| self.fix(form)),
            }
        }
    }

    /// Moves into the region what the atoms can say by themselves.
    fn take_atoms(&mut self, budget: &Budget) -> Result<(), Exhausted> {
        let mut by_form: FxHashMap<(SortId, Form), Abducible> = FxHashMap::default();
        self.members.retain(|member| {
            let first = *by_form.entry((member.sort, member.form.clone())).or_insert(member.abducible);
            self.cube.extend((first != member.abducible).then(|| AtomLiteral::equality(first, member.abducible, true)));
            first == member.abducible
        });
        for place in 0..self.constraints.len() {
            budget.tick()?;
            let Some(Constraint { form, relation }) = &self.constraints[place] else { continue };
            let atom = |member: &Member| {
                let other = |form: Form| by_form.get(&(member.sort, form)).copied();
                let (a, rest) = (member.abducible, || member.form.minus(form));
                match relation {
                    Relation::Different => other(rest()).map(|b| AtomLiteral::equality(a, b, false)),
                    _ if !member.is_ordered => None,
                    Relation::Less => other(rest()).map(|b| AtomLiteral::less(a, b)),
                    _ => other(rest()).map(|b| AtomLiteral::at_most(a, b)).or_else(|| {
                        let above = other(rest().shifted(&Rational::ONE)).filter(|_| member.sort == SortId::INT);
                        above.map(|b| AtomLiteral::less(a, b))
                    }),
                }
            };
            if let Some(literal) = self.members.iter().find_map(atom) {
                self.cube.push(literal);
                self.constraints[place] = None;
            }
        }
        Ok(())
    }
}
