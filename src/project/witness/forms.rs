//! Values that depend on the valuation, and when two of them are equal.
//!
//! An *opaque* value is new: no other form has it. Opaque integers lie far apart. An opaque value of a
//! datatype has the first constructor with room for new fields, and those fields are opaque too.

use super::Witness;
use super::functions::Source;
use crate::atoms::{Abducible, AtomLiteral, Gate};
use crate::logic::{FunctionId, FunctionKind, Op, SortId, TermId};
use crate::project::region::Item;
use crate::smt::Offset;
use crate::util::{deep, id_type};
use smallvec::SmallVec;

id_type!(Symbolic);

pub type Arguments = SmallVec<[Symbolic; 2]>;

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Form {
    Truth(Gate),
    /// It stands for its definition. Two are equal just if their atom holds.
    Abducible(Abducible),
    Choice(Gate, Symbolic, Symbolic),
    Built(FunctionId, Arguments),
    /// An opaque integer plus a constant other than 0.
    Shifted(Symbolic, Offset),

    /// Opaque, and one for each class of abducibles.
    Class(Abducible),
    /// Opaque: a class of the sketch, a constant that it lacks, an index that nothing writes, and the numeral 0.
    Hidden(Item),
    Unseen(TermId),
    Unwritten,
    Zero,
    /// Opaque: the value of an injective function.
    Free(Source, Arguments),

    Array(Source),
    Constant(Symbolic),
    Write([Symbolic; 3]),
    /// The first array, but at that index the other. Read elsewhere, it mentions the index only in a condition.
    Copy([Symbolic; 3]),
}

/// An operation that needs to know which case its argument is.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Probe {
    Plus(Offset),
    Is(FunctionId),
    /// By its selector.
    Field(FunctionId),
}

impl Witness<'_, '_> {
    pub(super) fn make(&mut self, form: Form) -> Symbolic {
        Symbolic::new(self.forms.insert_full(form).0)
    }

    pub(super) fn form(&self, value: Symbolic) -> Form {
        self.forms[value.index()].clone()
    }

    pub(super) fn truth(&mut self, holds: bool) -> Symbolic {
        self.make(Form::Truth(self.circuit.constant(holds)))
    }

    pub(super) fn gate(&self, value: Symbolic) -> Gate {
        let Form::Truth(gate) = self.forms[value.index()] else { unreachable!("a formula has a truth value") };
        gate
    }

    pub(super) fn is_finite(&mut self, sort: SortId) -> bool {
        let core = &mut *self.sketch.core;
        core.cardinalities.of(&core.pool, sort).is_finite()
    }

    /// The opaque `form`, or a fixed value if the sort has no room for a new one.
    pub(super) fn opaque(&mut self, form: Form, sort: SortId) -> Option<Symbolic> {
        self.step()?;
        if !self.is_finite(sort) {
            return Some(self.make(form));
        }
        let Some(cases) = self.pool().constructors(sort) else { return Some(self.truth(false)) };
        let sorts = self.pool().function(cases[0].function).parameters.clone();
        let fields = sorts.into_iter().map(|field| deep(|| self.opaque(form.clone(), field))).collect::<Option<_>>()?;
        Some(self.make(Form::Built(cases[0].function, fields)))
    }

    /// The constructor and the fields of a value that is built or opaque.
    fn unfold(&mut self, value: Symbolic, sort: SortId) -> Option<(FunctionId, Arguments)> {
        if let Form::Built(constructor, fields) = self.form(value) {
            return Some((constructor, fields));
        }
        let cases = self.pool().constructors(sort).expect("a datatype");
        for case in cases.iter() {
            let sorts = self.pool().function(case.function).parameters.clone();
            if !sorts.iter().all(|&field| self.is_finite(field)) {
                let field =
                    |(&selector, field)| self.opaque(Form::Free(Source::Part(selector), [value][..].into()), field);
                return Some((case.function, case.selectors.iter().zip(sorts).map(field).collect::<Option<_>>()?));
            }
        }
        unreachable!("only a sort with room has opaque values")
    }

    pub(super) fn choose(&mut self, condition: Gate, then: Symbolic, otherwise: Symbolic) -> Symbolic {
        let form = match (&self.forms[then.index()], &self.forms[otherwise.index()]) {
            _ if then == otherwise || condition == self.circuit.constant(true) => return then,
            _ if condition == self.circuit.constant(false) => return otherwise,
            (&Form::Truth(then), &Form::Truth(otherwise)) => {
                Form::Truth(self.circuit.choice(condition, then, otherwise))
            }
            _ => Form::Choice(condition, then, otherwise),
        };
        self.make(form)
    }

    pub(super) fn probe(&mut self, value: Symbolic, probe: Probe) -> Option<Symbolic> {
        if probe == Probe::Plus(Offset::ZERO) {
            return Some(value);
        }
        if let Some(&result) = self.probes.get(&(value, probe)) {
            return Some(result);
        }
        self.step()?;
        let result = deep(|| match (self.form(value), probe) {
            (Form::Abducible(abducible), _) => self.probe(self.definition(abducible), probe),
            (Form::Choice(condition, then, otherwise), _) => {
                let [then, otherwise] = [self.probe(then, probe)?, self.probe(otherwise, probe)?];
                Some(self.choose(condition, then, otherwise))
            }
            (Form::Shifted(base, earlier), Probe::Plus(offset)) => {
                let sum = self.sketch.core.offsets().add(earlier, offset);
                self.probe(base, Probe::Plus(sum))
            }
            (_, Probe::Plus(offset)) => Some(self.make(Form::Shifted(value, offset))),
            (_, Probe::Is(tested)) => {
                let (constructor, _) = self.unfold(value, self.pool().function(tested).result)?;
                Some(self.truth(constructor == tested))
            }
            (_, Probe::Field(selector)) => self.field(value, selector),
        })?;
        self.probes.insert((value, probe), result);
        Some(result)
    }

    fn field(&mut self, value: Symbolic, selector: FunctionId) -> Option<Symbolic> {
        let function = self.pool().function(selector).clone();
        match (self.unfold(value, function.parameters[0])?, function.kind) {
            ((built, fields), FunctionKind::Selector { constructor, field }) if built == constructor => {
                Some(fields[field as usize])
            }
            _ => self.look_up(
                Source::function(Op::Apply(selector), function.result, 1),
                [value][..].into(),
                function.result,
            ),
        }
    }

    pub(super) fn all_equal(&mut self, first: &[Symbolic], second: &[Symbolic]) -> Option<Gate> {
        let gates =
            first.iter().zip(second).map(|(&a, &b)| self.equal(a, b)).collect::<Option<SmallVec<[Gate; 4]>>>()?;
        Some(self.circuit.all(gates))
    }

    pub(super) fn equal(&mut self, a: Symbolic, b: Symbolic) -> Option<Gate> {
        let (later, earlier) = (a.max(b), a.min(b));
        if a == b {
            return Some(self.circuit.constant(true));
        }
        if let Some(&gate) = self.equalities.get(&[later, earlier]) {
            return Some(gate);
        }
        self.step()?;
        let gate = deep(|| match ((self.form(later), earlier), (self.form(earlier), later)) {
            ((Form::Choice(condition, then, otherwise), other), _)
            | (_, (Form::Choice(condition, then, otherwise), other)) => {
                let [then, otherwise] = [self.equal(then, other)?, self.equal(otherwise, other)?];
                Some(self.circuit.choice(condition, then, otherwise))
            }
            ((Form::Truth(a), _), (Form::Truth(b), _)) => Some(self.circuit.choice(a, b, !b)),
            ((Form::Abducible(a), _), (Form::Abducible(b), _)) | ((Form::Class(a), _), (Form::Class(b), _)) => {
                Some(self.circuit.atom(AtomLiteral::equality(a, b, true)))
            }
            ((Form::Abducible(abducible), other), _) | (_, (Form::Abducible(abducible), other)) => {
                self.equal(self.definition(abducible), other)
            }
            ((Form::Built(constructor, fields), other), _) | (_, (Form::Built(constructor, fields), other)) => {
                let (rival, others) = self.unfold(other, self.pool().function(constructor).result)?;
                if rival == constructor { self.all_equal(&fields, &others) } else { Some(self.circuit.constant(false)) }
            }
            ((Form::Shifted(a, first), _), (Form::Shifted(b, second), _)) if first == second => self.equal(a, b),
            ((Form::Free(f, first), _), (Form::Free(g, second), _)) if f == g => self.all_equal(&first, &second),
            _ => Some(self.circuit.constant(false)),
        })?;
        self.equalities.insert([later, earlier], gate);
        Some(gate)
    }
}
