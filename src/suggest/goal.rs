//! The shape of a goal: its variables, its antecedents, and the conjuncts that must each be proved.
//!
//! A verifier's goal is a graph of blocks, whose paths may be exponentially many. So each conjunct gets one formula
//! that says when some path reaches it, and those formulas share their parts as the blocks do.

use super::conventions::{is_bare_label, is_label};
use super::shape::{Terms, junction, negated, negation};
use super::{Query, shape};
use crate::budget::{Budget, Exhausted};
use crate::logic::{Function, FunctionKind, Op, Pool, TermId};
use crate::util::IndexMap;
use rustc_hash::FxHashSet;
use std::collections::BTreeMap;

/// An implication with more subterms than this is a block, and not one conjunct.
const MAX_CONJUNCT_SUBTERMS: usize = 40;

/// The script is unsatisfiable just if no obligation can fail under the assumptions.
pub struct Goal {
    /// A constant for each leading variable, and whether a hypothesis may mention it.
    pub variables: IndexMap<TermId, bool>,
    pub antecedents: Vec<TermId>,
    pub conclusion: TermId,
    pub obligations: Vec<Obligation>,
    /// Each before those that it leads to.
    blocks: Vec<Block>,
}

#[derive(Clone)]
pub struct Obligation {
    /// As the script has it, with its variables still bound.
    pub conjunct: TermId,
    /// The same, over the constants that stand for them.
    pub claim: TermId,
    pub is_reached: TermId,
    pub fails: TermId,
    parents: Vec<usize>,
}

struct Block {
    guards: Terms,
    parents: Vec<usize>,
}

/// The ways to a subformula of the conclusion.
struct Entrance {
    written: TermId,
    conditions: Vec<TermId>,
    parents: Vec<usize>,
    /// Orders the conjuncts as the text does.
    position: usize,
}

impl Goal {
    pub fn open(pool: &mut Pool, query: &Query, budget: &Budget) -> Result<Self, Exhausted> {
        let (written, mut antecedents, bound) = peel(pool, query, budget)?;
        let variables = stand_ins(pool, &bound, query);
        antecedents.push(written);
        // One substitution for all of them keeps it linear.
        let bundle = pool.formula(Op::And, &antecedents);
        let bundle = pool.substitute(bundle, &bound, &Vec::from_iter(variables.keys().copied()), budget)?;
        let (&conclusion, antecedents) = pool.arguments(bundle).split_last().expect("a conclusion");
        let (antecedents, obligations, blocks) = (antecedents.to_vec(), Vec::new(), Vec::new());
        let mut goal = Self { variables, antecedents, conclusion, obligations, blocks };
        goal.split(pool, written, budget)?;
        Ok(goal)
    }

    /// A term's id is greater than its arguments', so every way to a subformula is known when its turn comes.
    fn split(&mut self, pool: &mut Pool, written: TermId, budget: &Budget) -> Result<(), Exhausted> {
        let positions: IndexMap<TermId, usize> = pool.subterms([self.conclusion]).into_iter().zip(0..).collect();
        let start = Entrance { written, conditions: vec![TermId::TRUE], parents: Vec::new(), position: 0 };
        let mut waiting = BTreeMap::from([(self.conclusion, start)]);
        let mut obligations = Vec::new();
        while let Some((formula, Entrance { written, conditions, parents, position })) = waiting.pop_last() {
            budget.tick()?;
            let is_reached = junction(pool, Op::Or, &conditions);
            let Some(guard_count) = guard_count(pool, formula) else {
                let broken = negation(pool, formula);
                let fails = junction(pool, Op::And, &[is_reached, broken]);
                let obligation = Obligation { conjunct: written, claim: formula, is_reached, fails, parents };
                obligations.extend((formula != TermId::TRUE).then_some((position, obligation)));
                continue;
            };
            let members = Terms::from(pool.arguments(formula));
            let guards = Terms::from_iter(members[..guard_count].iter().map(|&member| negation(pool, member)));
            let condition = junction(pool, Op::And, &[&[is_reached], &guards[..]].concat());
            for (&member, &written) in members.iter().zip(pool.arguments(written)).skip(guard_count) {
                let new = || Entrance { written, conditions: vec![], parents: vec![], position: positions[&member] };
                let entrance = waiting.entry(member).or_insert_with(new);
                entrance.conditions.push(condition);
                entrance.parents.push(self.blocks.len());
            }
            self.blocks.push(Block { guards, parents });
        }
        obligations.sort_by_key(|(position, _)| *position);
        self.obligations = obligations.into_iter().map(|(_, obligation)| obligation).collect();
        Ok(())
    }

    /// What is assumed on some path to one of `obligations`, in the order of the paths.
    pub fn guards(&self, pool: &Pool, obligations: &[Obligation]) -> Vec<TermId> {
        let mut is_on_a_path = vec![false; self.blocks.len()];
        let mut left = Vec::from_iter(obligations.iter().flat_map(|obligation| &obligation.parents));
        while let Some(&block) = left.pop() {
            if !std::mem::replace(&mut is_on_a_path[block], true) {
                left.extend(&self.blocks[block].parents);
            }
        }
        let blocks = self.blocks.iter().zip(is_on_a_path).filter(|(_, is_on_a_path)| *is_on_a_path);
        shape::conjuncts(pool, &Vec::from_iter(blocks.flat_map(|(block, _)| block.guards.clone())))
    }
}

impl Obligation {
    /// One that fails just if some of `members` does.
    pub fn all_of(pool: &mut Pool, members: &[Self]) -> Self {
        if let [only] = members {
            return only.clone();
        }
        let mut join = |op, part: fn(&Self) -> TermId| junction(pool, op, &Vec::from_iter(members.iter().map(part)));
        Self {
            conjunct: join(Op::And, |member| member.conjunct),
            claim: join(Op::And, |member| member.claim),
            is_reached: join(Op::Or, |member| member.is_reached),
            fails: join(Op::Or, |member| member.fails),
            parents: members.iter().flat_map(|member| member.parents.clone()).collect(),
        }
    }
}

/// The conclusion, the antecedents and the leading variables.
fn peel(pool: &Pool, query: &Query, budget: &Budget) -> Result<(TermId, Vec<TermId>, Vec<TermId>), Exhausted> {
    let (mut rest, mut antecedents, mut bound) = (query.goal, Vec::new(), Vec::new());
    // Each quantifier, with the numbers of antecedents and variables before it.
    let mut quantifiers = Vec::new();
    loop {
        budget.tick()?;
        match (pool.op(rest), pool.binder(rest), pool.arguments(rest).split_last()) {
            (Op::Forall, Some((variables, body)), _) => {
                quantifiers.push((rest, antecedents.len(), bound.len()));
                bound.extend(variables);
                rest = body;
            }
            (Op::Or, _, Some((&last, others))) if !query.disjunctions.contains(&rest) => {
                let Some(premises) = others.iter().map(|&other| negated(pool, other)).collect::<Option<Terms>>() else {
                    break;
                };
                antecedents.extend(premises);
                rest = last;
            }
            _ => break,
        }
    }
    // The copies of a definition bind the same variables. One constant cannot stand for two of those.
    let inner = if bound.is_empty() { Vec::new() } else { pool.subterms(antecedents.iter().copied().chain([rest])) };
    let binders = inner.into_iter().filter_map(|term| pool.binder(term));
    let mut seen = FxHashSet::from_iter(binders.flat_map(|(variables, _)| variables).copied());
    let rebound = (0..bound.len()).rev().filter(|&position| !seen.insert(bound[position])).last();
    if let Some(&(quantifier, premises, variables)) =
        rebound.and_then(|position| quantifiers.iter().rfind(|quantifier| quantifier.2 <= position))
    {
        antecedents.truncate(premises);
        bound.truncate(variables);
        rest = quantifier;
    }
    Ok((rest, antecedents, bound))
}

fn stand_ins(pool: &mut Pool, variables: &[TermId], query: &Query) -> IndexMap<TermId, bool> {
    let mut uses = IndexMap::<String, usize>::default();
    variables.iter().for_each(|&variable| *uses.entry(shape::name(pool, variable).into()).or_default() += 1);
    let stand_in = |&variable: &TermId| {
        let name = shape::name(pool, variable);
        let is_visible = !query.is_for_abducts && uses[name] == 1 && !query.names.contains(name) && !is_operator(name);
        let (name, result) = (name.into(), pool.sort_of(variable));
        let function = pool.add_function(Function { name, kind: FunctionKind::Fresh, parameters: Vec::new(), result });
        (pool.apply(function, &[]), is_visible)
    };
    variables.iter().map(stand_in).collect()
}

/// Whether a variable of this name would hide an operator that a hypothesis may have.
fn is_operator(name: &str) -> bool {
    const OPERATORS: &str = "true false not and or xor => = distinct ite select store + - * / < <= > >= div mod rem abs ^ \
        to_real to_int is_int concat bvnot bvneg bvand bvor bvxor bvadd bvsub bvmul bvudiv bvurem bvsdiv bvsrem bvsmod \
        bvshl bvlshr bvashr bvult bvule bvslt bvsle";
    OPERATORS.split(' ').any(|operator| operator == name)
}

/// If `formula` is a block: how many of its first members guard the others, which must all be proved.
fn guard_count(pool: &Pool, formula: TermId) -> Option<usize> {
    match (pool.op(formula), pool.arguments(formula)) {
        (Op::And, _) => Some(0),
        (Op::Or, [guards @ .., _]) => {
            let is_guard = |&guard: &TermId| pool.op(guard) == Op::Not || is_bare_label(pool, guard);
            let subterms = pool.few_subterms(&[formula], MAX_CONJUNCT_SUBTERMS);
            let is_block = subterms.is_none_or(|subterms| subterms.iter().any(|&term| is_label(pool, term)));
            (is_block && guards.iter().all(is_guard)).then_some(guards.len())
        }
        _ => None,
    }
}
