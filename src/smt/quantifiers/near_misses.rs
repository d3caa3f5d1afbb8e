//! Finds the instances that a candidate model escapes by one literal. A proof may have lacked just that premise.

use super::Quantifiers;
use crate::logic::{Op, TermId};
use crate::smt::Core;
use smallvec::{SmallVec, smallvec};

/// An instance that shares its parts can have a huge tree.
const MAX_VISITS: usize = 64;

/// A formula and a truth value.
type Signed = (TermId, bool);

impl Quantifiers {
    /// The atoms that would make an instance refute the candidate, each with the truth value that it would need.
    pub fn near_misses(&self, core: &Core) -> Vec<Signed> {
        let mut lacking = Vec::new();
        for axiom in self.axioms.values() {
            for &(_, instance) in &axiom.instances {
                let clauses = parts(core, (instance, axiom.sign), Op::And);
                lacking.extend(clauses.into_iter().filter_map(|clause| lacking_premise(core, clause)));
            }
        }
        lacking
    }
}

/// The opposite of the one literal that holds in `clause`, unless that holds in every model.
fn lacking_premise(core: &Core, clause: Signed) -> Option<Signed> {
    let literal = |&(atom, sign): &Signed| core.encoded(atom).literal.map(|literal| literal.apply_sign(sign));
    let mut members = parts(core, clause, Op::Or);
    members.retain(|member| literal(member).is_none_or(|literal| core.truth(literal) != Some(false)));
    let [escape @ (atom, sign)] = members[..] else { return None };
    let is_atom = !matches!(core.pool.op(atom), Op::And | Op::Or);
    (is_atom && core.fixed_truth(literal(&escape)?).is_none()).then_some((atom, !sign))
}

/// The members of `whole`, read as a conjunction or as a disjunction. None, if it is too large.
fn parts(core: &Core, whole: Signed, junction: Op) -> SmallVec<[Signed; 8]> {
    let (mut found, mut left) = (SmallVec::new(), SmallVec::<[Signed; 8]>::from_slice(&[whole]));
    for _ in 0..MAX_VISITS {
        let Some((formula, sign)) = left.pop() else { return found };
        match (core.pool.op(formula), core.pool.arguments(formula)) {
            (Op::Not, &[inner]) => left.push((inner, !sign)),
            (op @ (Op::And | Op::Or), members) if (op == junction) == sign => {
                left.extend(members.iter().map(|&member| (member, sign)));
            }
            _ => found.push((formula, sign)),
        }
    }
    smallvec![]
}
