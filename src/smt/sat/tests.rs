//! Compares the SAT core with brute force, on clauses that arrive in the middle of the search.

use super::{Lit, Sat};

const VARIABLES: usize = 10;

fn satisfies(assignment: u32, clause: &[Lit]) -> bool {
    clause.iter().any(|literal| (assignment >> literal.variable() & 1 == 1) == literal.is_positive())
}

/// Adds the clauses one at a time, at random moments and whenever the search has a model.
fn solve(clauses: &[Vec<Lit>], random: &mut fastrand::Rng) -> Option<u32> {
    let mut sat = Sat::new();
    (0..VARIABLES).for_each(|_| _ = sat.new_literal(true));
    let mut waiting = clauses.iter();
    loop {
        sat.propagate();
        if sat.has_conflict() {
            let level = sat.learn(|_, _| unreachable!("no reason is deferred"))?;
            sat.backtrack(level);
            sat.assert_learnt();
            continue;
        }
        let added = &clauses[..clauses.len() - waiting.len()];
        let is_open = |clause: &Vec<Lit>| {
            let open = Vec::from_iter(clause.iter().filter(|&&literal| sat.value(literal) != Some(false)));
            open.iter().any(|&&literal| sat.value(literal) == Some(true) || literal != *open[0])
        };
        assert!(added.iter().all(is_open), "a consequence was missed");
        match sat.next_decision() {
            Some(literal) if waiting.len() == 0 || random.bool() => sat.decide(literal.apply_sign(random.bool())),
            _ if waiting.len() == 0 => {
                return Some(sat.trail().iter().filter(|lit| lit.is_positive()).map(|lit| 1 << lit.variable()).sum());
            }
            _ => waiting.by_ref().take(random.usize(1..4)).for_each(|clause| sat.add_clause(clause)),
        }
    }
}

#[test]
fn late_clauses_give_the_verdicts_of_brute_force() {
    let (mut random, mut verdicts) = (fastrand::Rng::with_seed(1), [0; 2]);
    for _ in 0..3_000 {
        let mut clause = || {
            let length = if random.u8(..20) == 0 { 1 } else { random.usize(2..5) };
            Vec::from_iter((0..length).map(|_| Lit::positive(random.usize(1..=VARIABLES)).apply_sign(random.bool())))
        };
        let clauses: Vec<Vec<Lit>> = (0..30).map(|_| clause()).collect();
        let is_model = |assignment| clauses.iter().all(|clause| satisfies(assignment, clause));
        let model = solve(&clauses, &mut random);
        assert!(model.map_or_else(|| !(0..2 << VARIABLES).any(is_model), is_model), "{clauses:?}");
        verdicts[usize::from(model.is_some())] += 1;
    }
    assert!(verdicts.iter().all(|&count| count > 300), "{verdicts:?}");
}
