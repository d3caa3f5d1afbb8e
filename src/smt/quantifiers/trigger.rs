//! Compiles patterns to steps that fill and compare registers (de Moura and Bjørner, "Efficient E-matching for
//! SMT solvers").

use super::axiom::Axiom;
use super::index::{BucketId, Head, Index};
use super::inference::Choice;
use super::skolem::mentions;
use crate::logic::{FunctionKind, Op, Pool, SortId, TermId};
use crate::number::{Linear, Rational};
use crate::smt::Core;

/// A trigger that needs more is left out.
const MAX_STEPS: usize = 200;

pub type Register = usize;

#[derive(Clone, Copy)]
enum Part {
    Pattern(TermId),
    /// A variable that no pattern has.
    Free(TermId),
}

pub enum Step {
    /// Tries each relevant term with the head of part number `part`. Its arguments go to the registers from `out`.
    Choose {
        part: usize,
        bucket: BucketId,
        head: Head,
        out: Register,
    },
    /// Tries each term with this head that equals the register.
    Descend {
        of: Register,
        bucket: BucketId,
        head: Head,
        out: Register,
    },
    Same(Register, Register),
    Is(Register, TermId),
    /// Computes a sum of registers and ground terms. It is how `x + 1` matches a term that is no sum.
    Compute {
        registers: Vec<(Register, Rational)>,
        ground: Linear<TermId>,
        sort: SortId,
        out: Register,
    },
}

pub struct Trigger {
    pub steps: Vec<Step>,
    pub parts: Vec<BucketId>,
    /// For each variable, where its value ends up. One that the body lacks may have none.
    pub values: Vec<Option<Register>>,
    pub registers: usize,
    /// What its instances cost more than others.
    pub cost: u32,
}

struct Compiler<'a> {
    core: &'a mut Core,
    index: &'a mut Index,
    variables: &'a [TermId],
    trigger: Trigger,
    /// Sums wait until the other patterns have given their variables values.
    sums: Vec<(TermId, Register)>,
}

impl Trigger {
    /// There is none if a pattern is a variable, is too large, or lacks a variable that it should have.
    pub fn new(core: &mut Core, index: &mut Index, axiom: &Axiom, Choice { terms, cost }: Choice) -> Option<Self> {
        let (variables, body) = (&axiom.variables[..], axiom.body);
        let values = vec![None; variables.len()];
        let trigger = Self { steps: Vec::new(), parts: Vec::new(), values, registers: 0, cost };
        let mut compiler = Compiler { core, index, variables, trigger, sums: Vec::new() };
        terms.into_iter().try_for_each(|pattern| compiler.part(Part::Pattern(pattern)))?;
        while let Some((sum, register)) = compiler.next_sum() {
            compiler.sum(sum, register)?;
        }
        for (position, &variable) in variables.iter().enumerate() {
            if compiler.trigger.values[position].is_none() && mentions(&compiler.core.pool, body, &[variable]) {
                compiler.part(Some(Part::Free(variable)).filter(|_| cost > 0)?)?;
            }
        }
        Some(compiler.trigger)
    }

    /// The sorts of the arrays that it reads, and of the datatypes that it takes apart.
    pub fn opened_sorts(&self, pool: &Pool) -> impl Iterator<Item = SortId> {
        self.steps.iter().filter_map(|step| match *step {
            Step::Choose { head: Head::Operator(Op::Select, sort, _), .. }
            | Step::Descend { head: Head::Operator(Op::Select, sort, _), .. } => Some(sort),
            Step::Choose { head: Head::Operator(Op::Apply(function), ..), .. }
            | Step::Descend { head: Head::Operator(Op::Apply(function), ..), .. } => {
                Some(pool.function(function)).filter(|it| it.kind == FunctionKind::Constructor).map(|it| it.result)
            }
            _ => None,
        })
    }
}

impl Compiler<'_> {
    fn push(&mut self, step: Step) -> Option<()> {
        self.trigger.steps.push(step);
        (self.trigger.steps.len() <= MAX_STEPS).then_some(())
    }

    fn part(&mut self, part: Part) -> Option<()> {
        let pool = &self.core.pool;
        let (head, arguments) = match part {
            Part::Free(variable) => (Head::Any(pool.sort_of(variable)), vec![variable]),
            Part::Pattern(pattern) if !pool.has_variables(pattern) => return Some(()),
            Part::Pattern(pattern) => (Head::of(pool, pattern)?, pool.arguments(pattern).to_vec()),
        };
        let bucket = self.index.bucket(head);
        self.push(Step::Choose { part: self.trigger.parts.len(), bucket, head, out: self.trigger.registers })?;
        self.trigger.parts.push(bucket);
        self.arguments(&arguments)
    }

    /// Cheap tests come before the steps that branch.
    fn arguments(&mut self, arguments: &[TermId]) -> Option<()> {
        let first = self.trigger.registers;
        self.trigger.registers += arguments.len();
        let mut nested = Vec::new();
        for (register, &argument) in (first..).zip(arguments) {
            if !self.core.pool.has_variables(argument) {
                self.core.node(argument);
                self.push(Step::Is(register, argument))?;
            } else if self.core.pool.is_variable(argument) {
                match *self.value(argument)?.get_or_insert(register) {
                    earlier if earlier != register => self.push(Step::Same(earlier, register))?,
                    _ => {}
                }
            } else if matches!(self.core.pool.op(argument), Op::Add | Op::Offset(_)) {
                self.sums.push((argument, register));
            } else {
                nested.push((argument, register));
            }
        }
        nested.into_iter().try_for_each(|(pattern, register)| self.descend(pattern, register))
    }

    fn descend(&mut self, pattern: TermId, of: Register) -> Option<()> {
        let head = Head::of(&self.core.pool, pattern)?;
        let bucket = self.index.bucket(head);
        self.push(Step::Descend { of, bucket, head, out: self.trigger.registers })?;
        let arguments = self.core.pool.arguments(pattern).to_vec();
        self.arguments(&arguments)
    }

    fn value(&mut self, variable: TermId) -> Option<&mut Option<Register>> {
        Some(&mut self.trigger.values[self.variables.iter().position(|&other| other == variable)?])
    }

    /// The summands that have a variable with no value yet.
    fn open_summands(&mut self, sum: &Linear<TermId>) -> Vec<(TermId, Rational)> {
        let mut open = sum.terms.clone();
        open.retain(|&(term, _)| self.core.pool.has_variables(term) && self.value(term).is_none_or(|at| at.is_none()));
        open
    }

    fn next_sum(&mut self) -> Option<(TermId, Register)> {
        let easiest = (0..self.sums.len()).min_by_key(|&position| {
            let sum = Linear::of_term(&self.core.pool, self.sums[position].0);
            self.open_summands(&sum).len()
        })?;
        Some(self.sums.remove(easiest))
    }

    /// Solves for the one variable that has no value. Any other sum must be matched as it is written.
    fn sum(&mut self, pattern: TermId, matched: Register) -> Option<()> {
        let (mut ground, sort) = (Linear::of_term(&self.core.pool, pattern), self.core.pool.sort_of(pattern));
        let is_unit = |coefficient: &Rational| coefficient.abs().is_one();
        let (unknown, factor) = match &self.open_summands(&ground)[..] {
            [] => (None, Rational::ONE),
            [(term, coefficient)] if self.core.pool.is_variable(*term) && is_unit(coefficient) => {
                (Some(*term), -ground.remove(*term)?)
            }
            _ => return self.descend(pattern, matched),
        };
        ground = ground.scaled(&factor);
        let mut registers = Vec::from_iter(unknown.map(|_| (matched, -factor)));
        for (variable, coefficient) in ground.terms.clone() {
            if self.core.pool.has_variables(variable) {
                registers.push(((*self.value(variable)?)?, coefficient));
                ground.remove(variable);
            }
        }
        let out = self.trigger.registers;
        self.trigger.registers += 1;
        self.push(Step::Compute { registers, ground, sort, out })?;
        match unknown {
            Some(variable) => *self.value(variable)? = Some(out),
            None => self.push(Step::Same(matched, out))?,
        }
        Some(())
    }
}
