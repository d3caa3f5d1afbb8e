//! Finds an interval for each unknown, such that the inequalities hold throughout and many intervals overlap.
//!
//! That is a linear program over the ends of the intervals. It starts with what the solution's own valuation needs,
//! and then takes each further overlap that fits.

use super::layout::{Attempt, Layout};
use super::{Constraint, Form, Relation, Unknown};
use crate::budget::{Budget, Exhausted};
use crate::logic::SortId;
use crate::number::{Linear, Rational};
use crate::smt::{Amount, Side, Simplex, Var};
use crate::util::IndexMap;
use std::cmp::Ordering;

/// That the member `high` can be as large as the member `low`, perhaps with room to spare.
#[derive(Clone, Copy)]
pub struct Need {
    pub low: usize,
    pub high: usize,
    pub has_room: bool,
}

/// By side. An end that nothing limits is infinite, and is left out.
type Ends = IndexMap<Unknown, [Option<Var>; 2]>;

/// The largest or the smallest value of a form over the intervals.
fn extreme(ends: &Ends, form: &Form, side: Side) -> Option<Linear<Var>> {
    let end = |(unknown, factor): &(Unknown, Rational)| {
        Some((ends.get(unknown)?[side.apply_sign(factor.is_positive()) as usize]?, factor.clone()))
    };
    Some(Linear::new(form.terms.iter().map(end).collect::<Option<_>>()?, form.constant.clone()))
}

/// How far towards `side` a member is sure to get. For a derived one, that is the near end of its range.
fn reach(ends: &Ends, layout: &Layout, member: usize, side: Side) -> Option<Linear<Var>> {
    extreme(ends, &layout.member(member).form, side.apply_sign(layout.own[member].is_some()))
}

pub struct Intervals {
    /// By member and side, its [reach].
    reaches: Vec<[Option<Rational>; 2]>,
}

impl Intervals {
    pub fn meet(&self, layout: &Layout, need: &Need) -> bool {
        let ends = (&self.reaches[need.low][Side::Lower as usize], &self.reaches[need.high][Side::Upper as usize]);
        let (Some(low), Some(high)) = ends else { return true };
        match need.has_room {
            false => low <= high,
            true if layout.member(need.low).sort == SortId::REAL => low < high,
            true => high - low >= layout.room,
        }
    }
}

/// What a bound of the linear program is there for.
#[derive(Clone, Copy)]
enum Purpose<'a> {
    Inequality(&'a Constraint),
    Width(Unknown),
    Need(Need),
}

pub struct Planner<'a> {
    layout: &'a Layout<'a>,
    simplex: Simplex<Purpose<'a>>,
    ends: Ends,
    /// By member and side.
    reaches: Vec<[Option<Linear<Var>>; 2]>,
    /// What rounding both ends of an overlap to integers can cost.
    margin: Rational,
}

impl<'a> Planner<'a> {
    pub fn new(layout: &'a Layout) -> Self {
        let (system, mut simplex, mut ends) = (layout.system, Simplex::default(), Ends::default());
        let inequalities = || system.live().filter(|constraint| constraint.relation.is_inequality());
        let mut limit = |unknown, side: Side| {
            ends.entry(unknown).or_default()[side as usize].get_or_insert_with(|| simplex.unknown(false));
        };
        for (unknown, factor) in inequalities().flat_map(|constraint| &constraint.form.terms) {
            limit(*unknown, Side::Upper.apply_sign(factor.is_positive()));
        }
        layout.sources.iter().for_each(|&unknown| Side::BOTH.into_iter().for_each(|side| limit(unknown, side)));
        // With nothing but differences, the simplex finds integers by itself.
        let is_difference = |form: &Form| {
            system.has_only_integers(form)
                && match &form.terms[..] {
                    [(_, only)] => only.abs().is_one(),
                    [(_, first), (_, second)] => first.abs().is_one() && *first == -second,
                    terms => terms.is_empty(),
                }
        };
        let is_whole = inequalities().all(|constraint| is_difference(&constraint.form))
            && system.members.iter().all(|member| is_difference(&member.form) && member.form.terms.len() < 2);
        let reaches = (0..system.members.len()).map(|k| Side::BOTH.map(|side| reach(&ends, layout, k, side))).collect();
        Self { layout, simplex, ends, reaches, margin: i64::from(!is_whole).into() }
    }

    pub fn plan(mut self, budget: &Budget) -> Result<Attempt<Intervals>, Exhausted> {
        if !self.require_the_solution(budget)? {
            return Ok(Err(self.culprits()));
        }
        let layout = self.layout;
        let mut wishes = Vec::new();
        for (a, b) in layout.pairs() {
            let own = layout.ordering(a, b);
            let others = if layout.member(a).is_ordered { &[Ordering::Less, Ordering::Greater][..] } else { &[] };
            let is_open = |&ordering: &Ordering| {
                ordering != own && !layout.system.cube.contains(&!layout.literal(a, b, ordering))
            };
            let needs = others.iter().copied().chain([Ordering::Equal]).filter(is_open);
            let needs = needs.filter_map(|ordering| layout.needs(a, b, ordering));
            wishes.extend(needs.map(|needs| (layout.own[a].is_none() || layout.own[b].is_none(), needs)));
        }
        wishes.sort_by_key(|&(is_derived, _)| is_derived);
        for (_, needs) in wishes {
            budget.tick()?;
            let mark = self.simplex.mark();
            if !(needs.into_iter().flatten().all(|need| self.require_need(need)) && self.simplex.check(budget)?) {
                self.simplex.undo(mark);
            }
        }
        Ok(self.rounded())
    }

    fn require_the_solution(&mut self, budget: &Budget) -> Result<bool, Exhausted> {
        let layout = self.layout;
        for inequality in layout.system.live().filter(|constraint| constraint.relation.is_inequality()) {
            let slack = extreme(&self.ends, &inequality.form, Side::Upper).expect("ends").scaled(&Rational::MINUS_ONE);
            let least = Amount { delta: i64::from(inequality.relation == Relation::Less).into(), ..Amount::default() };
            if !self.require(slack, least, Purpose::Inequality(inequality)) {
                return Ok(false);
            }
        }
        for position in 0..self.ends.len() {
            let (&unknown, &[Some(low), Some(high)]) = self.ends.get_index(position).expect("a position") else {
                continue;
            };
            let mut width = self.width(unknown);
            if layout.system.is_integer(unknown) {
                width.real += &self.margin;
            }
            if !self.require(Linear::of(high).minus(&Linear::of(low)), width, Purpose::Width(unknown)) {
                return Ok(false);
            }
        }
        for (a, b) in layout.pairs() {
            budget.tick()?;
            let needs = layout.needs(a, b, layout.ordering(a, b)).expect("no obstacle");
            if !needs.into_iter().flatten().all(|need| self.require_need(need)) {
                return Ok(false);
            }
        }
        self.simplex.check(budget)
    }

    fn room(&self, is_integer: bool) -> Amount {
        if is_integer { self.layout.room.clone().into() } else { Amount { delta: Rational::ONE, ..Amount::default() } }
    }

    /// One value is enough for a hidden unknown that has nothing to avoid.
    fn width(&self, unknown: Unknown) -> Amount {
        let Layout { system, owners, sources, .. } = self.layout;
        let differs = |constraint: &Constraint| {
            constraint.relation == Relation::Different && constraint.form.coefficient(unknown).is_some()
        };
        match owners.contains_key(&unknown) || sources.contains(&unknown) || system.live().any(differs) {
            true => self.room(system.is_integer(unknown)),
            false => Amount::default(),
        }
    }

    fn require_need(&mut self, need: Need) -> bool {
        let ends = (&self.reaches[need.low][Side::Lower as usize], &self.reaches[need.high][Side::Upper as usize]);
        let (Some(low), Some(high)) = ends else { return true };
        let is_integer = self.layout.member(need.low).sort != SortId::REAL;
        let mut least = if need.has_room { self.room(is_integer) } else { Amount::default() };
        if is_integer && [need.low, need.high].iter().all(|&member| self.layout.own[member].is_some()) {
            least.real += &self.margin;
        }
        self.require(high.minus(low), least, Purpose::Need(need))
    }

    /// Says whether `form ≥ least` may still be possible.
    fn require(&mut self, form: Linear<Var>, mut least: Amount, purpose: Purpose<'a>) -> bool {
        least.real -= &form.constant;
        let Some((_, first)) = form.terms.first() else {
            self.simplex.conflict = vec![purpose];
            return !least.is_positive();
        };
        let (side, factor) = (Side::Lower.apply_sign(first.is_positive()), first.inverse());
        let sum = self.simplex.sum(&form.scaled(&factor).terms);
        self.simplex.assert(sum, side, &least.times(&factor), purpose)
    }

    /// What to fix after a conflict: the members that are equal, or else what has the least slack in the solution.
    fn culprits(&self) -> Vec<Form> {
        let (layout, system) = (self.layout, self.layout.system);
        let ranked = |&purpose: &Purpose| match purpose {
            Purpose::Need(Need { low, high, .. }) => {
                let difference = layout.difference(high, low);
                let form =
                    if difference.terms.is_empty() { layout.member(low).form.clone() } else { difference.clone() };
                let slack = system.value(&difference);
                ((u8::from(!slack.is_zero()), slack), form)
            }
            Purpose::Inequality(inequality) => ((1, -system.value(&inequality.form)), inequality.form.clone()),
            Purpose::Width(unknown) => ((2, Rational::ZERO), Form::of(unknown)),
        };
        let forms = self.simplex.conflict.iter().map(ranked).filter(|(_, form)| !form.terms.is_empty());
        vec![forms.min_by(|a, b| a.0.cmp(&b.0)).expect("constants compare as in the solution").1]
    }

    /// An interval that shrinks still satisfies the inequalities.
    fn rounded(&self) -> Attempt<Intervals> {
        let (system, delta) = (self.layout.system, self.simplex.largest_delta());
        let mut values = vec![Rational::ZERO; self.simplex.variables().count()];
        for (&unknown, ends) in &self.ends {
            for (side, end) in Side::BOTH.into_iter().zip(ends) {
                let Some(end) = *end else { continue };
                let value = self.simplex.value(end).at(&delta);
                values[end.index()] = match side {
                    _ if !system.is_integer(unknown) => value,
                    Side::Lower => value.ceil(),
                    Side::Upper => value.floor(),
                };
            }
            if let [Some(low), Some(high)] = ends
                && &values[high.index()] - &values[low.index()] < self.width(unknown).at(&delta)
            {
                return Err(vec![Form::of(unknown)]);
            }
        }
        let value =
            |reach: &Option<Linear<Var>>| reach.as_ref().map(|form| form.value(|end| values[end.index()].clone()));
        Ok(Intervals { reaches: self.reaches.iter().map(|reaches| reaches.each_ref().map(value)).collect() })
    }
}
