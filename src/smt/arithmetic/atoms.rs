//! The atoms: each says that a variable of the simplex is at most an amount, or equal to one.

use super::{Amount, Arithmetic, Form, Side, Var};
use crate::number::Rational;
use crate::smt::{Core, Lit};
use smallvec::SmallVec;

/// How many atoms that are not lasting are kept from one search to the next.
const MAX_PASSING: usize = 64;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Relation {
    AtMost,
    Equal,
}

pub struct Atom {
    pub var: Var,
    pub relation: Relation,
    pub limit: Amount,
    pub literal: Lit,
    pub is_decided: bool,
    /// If not, it serves only lemmas and branches, which a later candidate can ask for again.
    is_lasting: bool,
}

#[derive(Default)]
pub struct Atoms {
    pub all: Vec<Atom>,
    /// By variable of the SAT solver, a place in `all`.
    of_literal: Vec<Option<u32>>,
    /// By variable of the simplex, places in `all`, in order of their limits.
    of_var: Vec<Vec<u32>>,
    /// How many of them are not lasting.
    passing: usize,
}

impl Atoms {
    #[inline]
    pub fn of_literal(&self, literal: Lit) -> Option<&Atom> {
        Some(&self.all[(*self.of_literal.get(literal.variable())?)? as usize])
    }

    /// The atoms of `var` from `limit` on towards `side`. Those at the limit itself come first.
    #[inline]
    pub fn from(&self, var: Var, limit: &Amount, side: Side) -> impl Iterator<Item = &Atom> {
        let places = self.of_var.get(var.index()).map_or(&[][..], Vec::as_slice);
        let is_before = |&place: &u32| side.is_beyond(limit, &self.all[place as usize].limit) == (side == Side::Upper);
        let (before, after) = places.split_at(places.partition_point(is_before));
        let mut places = if side == Side::Upper { after } else { before }.iter();
        std::iter::from_fn(move || if side == Side::Upper { places.next() } else { places.next_back() })
            .map(|&place| &self.all[place as usize])
    }

    fn add(&mut self, atom: Atom) {
        let (variable, var, place) = (atom.literal.variable(), atom.var.index(), self.all.len() as u32);
        self.of_literal.resize(self.of_literal.len().max(variable + 1), None);
        self.of_var.resize_with(self.of_var.len().max(var + 1), Vec::new);
        if let Some(known) = self.of_literal[variable].map(|known| &mut self.all[known as usize]) {
            self.passing -= usize::from(atom.is_lasting && !known.is_lasting);
            known.is_decided |= atom.is_decided;
            known.is_lasting |= atom.is_lasting;
            return;
        }
        self.passing += usize::from(!atom.is_lasting);
        self.of_literal[variable] = Some(place);
        let position = self.of_var[var].partition_point(|&other| self.all[other as usize].limit <= atom.limit);
        self.of_var[var].insert(position, place);
        self.all.push(atom);
    }

    /// Stops deciding those that are not lasting, until a final check asks for them again.
    pub fn relax(&mut self, core: &mut Core) {
        for atom in self.all.iter_mut().filter(|atom| !atom.is_lasting) {
            atom.is_decided = false;
            core.set_decided(atom.literal, false);
        }
    }
}

impl Arithmetic {
    /// The nearest amount beyond `limit` that `var` can have.
    #[inline]
    pub(super) fn beyond(&self, var: Var, limit: &Amount, side: Side) -> Amount {
        let mut next = limit.clone();
        *(if self.simplex.is_integer(var) { &mut next.real } else { &mut next.delta }) += side.sign();
        next
    }

    /// `form ≤ 0`, or `form < 0`, as a variable, a limit, and whether the variable is then at most the limit.
    /// If the form is a constant, its truth.
    fn as_bound(&mut self, form: Form, is_strict: bool) -> Result<(Var, Amount, bool), bool> {
        if let Some(constant) = form.as_constant() {
            return Err(constant.is_negative() || (constant.is_zero() && !is_strict));
        }
        let (var, factor, real) = self.variable_for(form);
        let delta = if is_strict == factor.is_positive() { Rational::MINUS_ONE } else { Rational::ZERO };
        let limit = Amount { real, delta };
        Ok((var, if self.simplex.is_integer(var) { limit.floor().into() } else { limit }, factor.is_positive()))
    }

    /// Makes a new literal mean `form ≤ 0`, or `form < 0`.
    pub(super) fn define_comparison(&mut self, core: &mut Core, literal: Lit, form: Form, is_strict: bool) {
        match self.as_bound(form, is_strict) {
            Ok((var, limit, sign)) => self.add_atom(var, Relation::AtMost, limit, literal.apply_sign(sign), true),
            Err(holds) => core.add_clause(&[literal.apply_sign(holds)]),
        }
    }

    /// Makes a literal mean `form = 0`.
    pub(super) fn define_equation(&mut self, core: &mut Core, literal: Lit, form: Form, is_decided: bool) {
        if let Some(constant) = form.as_constant() {
            return core.add_clause(&[literal.apply_sign(constant.is_zero())]);
        }
        let (var, _, value) = self.variable_for(form);
        if self.simplex.is_integer(var) && !value.is_integer() {
            return core.add_clause(&[!literal]);
        }
        self.add_atom(var, Relation::Equal, value.into(), literal, is_decided);
    }

    fn add_atom(&mut self, var: Var, relation: Relation, limit: Amount, literal: Lit, is_decided: bool) {
        if !self.is_refining {
            self.watch_sum(var);
        }
        self.atoms.add(Atom { var, relation, limit, literal, is_decided, is_lasting: !self.is_refining });
    }

    /// The literal for `var ≤ limit`. A new one is decided only if `is_decided`.
    pub(super) fn at_most(&mut self, core: &mut Core, var: Var, limit: Amount, is_decided: bool) -> Lit {
        let alike = self.atoms.from(var, &limit, Side::Upper).take_while(|atom| atom.limit == limit);
        let known = alike.filter(|atom| atom.relation == Relation::AtMost).map(|atom| atom.literal).next();
        let literal = known.unwrap_or_else(|| core.new_implied_literal());
        if is_decided {
            core.set_decided(literal, true);
        }
        self.add_atom(var, Relation::AtMost, limit, literal, is_decided);
        literal
    }

    /// Keeps the atoms that earlier searches have made from slowing all later ones. Their literals then mean
    /// nothing, which is sound, since the clauses that have them are only lemmas.
    pub(super) fn forget_passing_atoms(&mut self, core: &mut Core) {
        if self.atoms.passing <= MAX_PASSING + self.atoms.all.len() / 16 {
            return;
        }
        self.atoms.relax(core);
        (self.distances, self.conflicts) = (None, 0);
        let lasting = std::mem::take(&mut self.atoms).all.into_iter().filter(|atom| atom.is_lasting);
        lasting.for_each(|atom| self.atoms.add(atom));
        self.simplex.forget_sums(|sum| self.atoms.of_var.get(sum.index()).is_none_or(Vec::is_empty));
    }

    fn comparison(&mut self, core: &mut Core, form: Form, is_strict: bool, is_decided: bool) -> Lit {
        match self.as_bound(form, is_strict) {
            Ok((var, limit, sign)) => self.at_most(core, var, limit, is_decided).apply_sign(sign),
            Err(holds) => Lit::TRUE.apply_sign(holds),
        }
    }

    /// The literal for `form < 0` or `form > 0`, by the side of 0.
    pub(super) fn is_beyond_zero(&mut self, core: &mut Core, form: &Form, side: Side) -> Lit {
        self.comparison(core, form.clone().scaled(&-side.sign()), true, true)
    }

    /// Adds the clause that one of `unless` holds, or else `form` is not beyond 0 on `side`.
    pub(super) fn require(&mut self, core: &mut Core, unless: &[Lit], form: &Form, side: Side) {
        let mut clause: SmallVec<[Lit; 8]> = unless.into();
        clause.push(self.comparison(core, form.clone().scaled(&side.sign()), false, false));
        core.add_clause(&clause);
    }

    pub(super) fn require_zero(&mut self, core: &mut Core, unless: &[Lit], form: Form) {
        Side::BOTH.into_iter().for_each(|side| self.require(core, unless, &form, side));
    }

    /// Of the literal and its negation, the one that the simplex would not have to work for.
    pub(super) fn as_in_the_values(&self, literal: Lit) -> Option<Lit> {
        let atom = self.atoms.of_literal(literal)?;
        let value = self.simplex.value(atom.var);
        match atom.relation {
            Relation::AtMost if value <= atom.limit => Some(atom.literal),
            Relation::AtMost => (value >= self.beyond(atom.var, &atom.limit, Side::Upper)).then_some(!atom.literal),
            Relation::Equal => (value != atom.limit).then_some(!atom.literal),
        }
    }
}
