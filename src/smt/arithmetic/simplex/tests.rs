use super::*;
use crate::budget::Budget;

type Constraint = (Vec<(Var, Rational)>, Side, Amount);

const UNKNOWNS: usize = 8;

fn constraint(random: &mut fastrand::Rng) -> Constraint {
    let mut unknowns = random.choose_multiple((0..UNKNOWNS).map(Var::new), 2);
    unknowns.truncate(random.usize(1..=4));
    unknowns.sort();
    let terms = unknowns.into_iter().map(|var| (var, random.choice([-2, -1, -1, 1, 1, 3]).unwrap().into())).collect();
    let side = Side::Upper.apply_sign(random.bool());
    let delta = if random.bool() { -side.sign() } else { Rational::ZERO };
    (terms, side, Amount { real: random.i64(-4..=4).into(), delta })
}

fn empty() -> Simplex<usize> {
    let mut simplex = Simplex::default();
    (0..UNKNOWNS).for_each(|_| _ = simplex.unknown(false));
    simplex
}

fn add(simplex: &mut Simplex<usize>, (terms, side, limit): &Constraint, tag: usize) -> bool {
    let sum = simplex.sum(terms);
    simplex.assert(sum, *side, limit, tag)
}

/// Fourier-Motzkin elimination, with nothing to make it fast.
fn is_satisfiable<'a>(constraints: impl Iterator<Item = &'a Constraint>) -> bool {
    let at_most = |(terms, side, limit): &Constraint| {
        (Linear::new(terms.clone(), -&limit.real).scaled(&side.sign()), !limit.delta.is_zero())
    };
    let mut facts = Vec::from_iter(constraints.map(at_most));
    for unknown in (0..UNKNOWNS).map(Var::new) {
        let with = Vec::from_iter(facts.extract_if(.., |fact| fact.0.coefficient(unknown).is_some()));
        for (first, second) in crate::util::pairs(&Vec::from_iter(&with)) {
            let factor = -(first.0.coefficient(unknown).unwrap() / second.0.coefficient(unknown).unwrap());
            facts.extend(factor.is_positive().then(|| (first.0.plus(&second.0, &factor), first.1 || second.1)));
        }
    }
    facts.iter().all(|(form, is_strict)| form.constant.is_negative() || (form.constant.is_zero() && !is_strict))
}

/// Values must satisfy every constraint at the δ that the simplex gives, and a conflict must be unsatisfiable.
fn assert_is_proved(simplex: &Simplex<usize>, constraints: &[Constraint], verdict: bool) {
    if !verdict {
        return assert!(!is_satisfiable(simplex.conflict.iter().map(|&tag| &constraints[tag])));
    }
    let delta = simplex.largest_delta();
    for (terms, side, limit) in constraints {
        let [value, limit] = [&simplex.value_of_sum(terms), limit].map(|amount| amount.at(&delta).into());
        assert!(delta.is_positive() && !side.is_beyond(&value, &limit));
    }
}

#[test]
fn every_check_of_a_dialogue_has_values_or_a_true_conflict() {
    let (mut random, mut conflicts) = (fastrand::Rng::with_seed(1), 0);
    for _ in 0..200 {
        let (mut simplex, mut constraints, mut marks) = (empty(), Vec::new(), Vec::new());
        for _ in 0..60 {
            marks.push(simplex.mark());
            constraints.push(constraint(&mut random));
            let verdict = add(&mut simplex, &constraints[marks.len() - 1], marks.len() - 1)
                && simplex.check(&Budget::unlimited()).unwrap();
            assert_is_proved(&simplex, &constraints, verdict);
            if !verdict {
                let kept = random.usize(marks.len() / 2..marks.len());
                simplex.undo(marks[kept]);
                (_, _, conflicts) = (marks.truncate(kept), constraints.truncate(kept), conflicts + 1);
            }
        }
    }
    assert!(conflicts > 500);
}

#[test]
fn elimination_has_values_or_a_true_conflict() {
    let (mut random, mut verdicts) = (fastrand::Rng::with_seed(2), [0; 2]);
    for _ in 0..2_000 {
        let constraints = Vec::from_iter((0..random.usize(8..24)).map(|_| constraint(&mut random)));
        let mut simplex = empty();
        if constraints.iter().enumerate().all(|(tag, constraint)| add(&mut simplex, constraint, tag))
            && let Some(verdict) = simplex.eliminate(u64::MAX, &Budget::unlimited()).unwrap()
        {
            assert_is_proved(&simplex, &constraints, verdict);
            verdicts[usize::from(verdict)] += 1;
        }
    }
    assert!(verdicts.iter().all(|&count| count > 200), "{verdicts:?}");
}

#[test]
fn a_long_chain_takes_linear_work_in_any_order() {
    const LENGTH: usize = 20_000;
    for is_closed in [false, true] {
        let mut simplex = Simplex::default();
        let unknowns = Vec::from_iter((0..LENGTH).map(|_| simplex.unknown(true)));
        let mut links = Vec::from_iter(0..LENGTH - usize::from(!is_closed));
        fastrand::Rng::with_seed(3).shuffle(&mut links[LENGTH / 2..]);
        for link in links {
            let terms = vec![(unknowns[link], Rational::MINUS_ONE), (unknowns[(link + 1) % LENGTH], Rational::ONE)];
            assert!(add(
                &mut simplex,
                &(Linear::new(terms, Rational::ZERO).terms, Side::Lower, Rational::ONE.into()),
                link
            ));
        }
        assert_eq!(simplex.check(&Budget::unlimited()), Ok(!is_closed));
        assert!(is_closed || unknowns.windows(2).all(|pair| simplex.value(pair[0]) < simplex.value(pair[1])));
        assert!(simplex.work < 50 * LENGTH as u64 && simplex.conflict.len() == if is_closed { LENGTH } else { 0 });
    }
}
