//! Makes the values of the integers whole: by branching, by [cuts](super::cuts) and in their [lattice](super::lattice).

use super::lattice::Lattice;
use super::{Arithmetic, Form, Side, Var};
use crate::budget::Exhausted;
use crate::number::Rational;
use crate::smt::Core;
use rustc_hash::FxHashMap;

/// Of so many rounds, one tries a cut, and one looks at the lattice.
const PERIOD: u64 = 4;
/// Branching on an unknown ends soon if its bounds are no further apart than this.
const NARROW: i64 = 16;
/// On another it may go on for ever, so only so often is it tried.
const HOPEFUL_BRANCHES: u32 = 2;
const BITS_OF_A_LEVER: u64 = 16;

#[derive(Default)]
pub struct Branching {
    rounds: u64,
    branches: FxHashMap<Var, u32>,
}

impl Arithmetic {
    /// Says whether they are whole now. If not, it has left the solver something to do.
    pub(super) fn make_integers_whole(&mut self, core: &mut Core) -> Result<bool, Exhausted> {
        loop {
            let simplex = &self.simplex;
            let is_integer = |&var: &Var| simplex.definition(var).is_none() && simplex.is_integer(var);
            let broken = simplex.variables().filter(is_integer).filter(|&var| !simplex.value(var).is_integer());
            let broken = Vec::from_iter(broken);
            let branches = |var: &Var| self.branching.branches.get(var).copied().unwrap_or(0);
            let width = |var: Var| simplex.width(var).filter(|width| *width <= NARROW.into());
            let rank = |var: &&Var| (width(**var).is_none(), branches(var), width(**var));
            let Some(&unknown) = broken.iter().min_by_key(rank) else { return Ok(true) };
            let is_hopeful = width(unknown).is_some() || branches(&unknown) < HOPEFUL_BRANCHES;
            self.branching.rounds += 1;
            let turn = self.branching.rounds % PERIOD;
            if turn == PERIOD / 2 && self.cut(core, &broken) {
                return Ok(false);
            }
            let tries_cube = self.branching.rounds.is_power_of_two();
            let form = if is_hopeful && turn != 0 && !tries_cube {
                *self.branching.branches.entry(unknown).or_default() += 1;
                Form::of(unknown)
            } else {
                let lattice = Lattice::around(&self.simplex, unknown);
                self.simplex.work += lattice.work();
                let Some(form) = lattice.examine(&mut self.simplex, tries_cube, &core.budget)? else { continue };
                self.lever(&form).map_or(form, Form::of)
            };
            self.branch(core, form);
            return Ok(false);
        }
    }

    /// A broken unknown with a huge coefficient in `form`. One branch on it goes as far as that many on `form`.
    fn lever(&mut self, form: &Form) -> Option<Var> {
        let broken = form.terms.iter().filter(|term| !self.simplex.value(term.0).is_integer());
        let (unknown, coefficient) = broken.max_by_key(|term| term.1.bits())?;
        let branches = self.branching.branches.entry(*unknown).or_default();
        let is_worthwhile = coefficient.bits() > BITS_OF_A_LEVER && u64::from(*branches) < coefficient.bits();
        *branches += u32::from(is_worthwhile);
        is_worthwhile.then_some(*unknown)
    }

    /// Has the solver decide on which side of its value `form` lies. It must be whole in every model, but not now.
    fn branch(&mut self, core: &mut Core, form: Form) {
        let (var, ..) = self.variable_for(form);
        let value = self.simplex.value(var);
        let is_below = self.at_most(core, var, value.floor().into(), true);
        // Small values are likelier to serve, and easier to read.
        let towards_zero = Side::Lower.apply_sign(value.real > Rational::ZERO);
        core.prefer(is_below.apply_sign(towards_zero == Side::Lower));
    }
}
