//! A command that runs out of budget must leave nothing behind that changes a later answer.
//!
//! Each random dialogue is run once in full. It is then run again for many k, with a budget that runs out at the
//! k-th tick. The command that was cut short is repeated, or passed over, and all later answers must be the same.
//! `WHYSAT_DIALOGUES` sets the number of dialogues of each family.

mod dialogues;

use super::session::Session;
use super::{Format, Options, embedded};
use crate::budget::fuse;
use crate::explain::Engine;
use dialogues::{DECLARATIONS, Exchange, Family, dialogue};
use serde_json::{Value, json};

const DIALOGUES: u64 = 8;
/// The ticks at which each command is cut short: the first, the last, and random ones.
const CUTS_PER_COMMAND: usize = 8;

fn answer(session: &mut Session, command: &str) -> Value {
    match embedded::read(command, |command| session.execute(command)) {
        Ok(response) => serde_json::from_str(&response.render(Format::Json)).unwrap_or_default(),
        Err(fault) => json!({ "error": fault.cause.to_string() }),
    }
}

fn new_session<'o>(options: &'o Options) -> Session<'o> {
    let mut session = Session::new(options, options.settings().unwrap());
    let declare = |commands: crate::syntax::List| commands.iter().try_for_each(|line| session.execute(line).map(drop));
    embedded::read_items(DECLARATIONS, declare).unwrap();
    session
}

/// A command of the full run.
struct Step<'a> {
    exchange: usize,
    command: &'a str,
    answer: Value,
    ticks: u64,
}

fn full_run<'a>(options: &Options, exchanges: &'a [Exchange]) -> Vec<Step<'a>> {
    let (mut session, mut steps) = (new_session(options), Vec::new());
    for (exchange, commands) in exchanges.iter().enumerate() {
        for command in commands {
            let (answer, ticks) = fuse::blowing_at(u64::MAX, || answer(&mut session, command));
            steps.push(Step { exchange, command, answer, ticks });
        }
    }
    steps
}

/// Where the work is bounded, what one run proves, another may leave open.
fn agree(family: Family, one: &Value, other: &Value) -> bool {
    one == other || (!family.is_decided && [one, other].iter().any(|answer| answer["response"] == "unknown"))
}

/// Whether a command that was cut short may answer `cut`, which is not what it answers in full.
fn is_allowed(session: &mut Session, step: &Step, cut: &Value) -> bool {
    let mut closes = |goal: &str, hypothesis: &str| {
        answer(session, &format!("(check-sat-assuming ((not {goal}) {hypothesis}))"))["response"] != "sat"
    };
    let response = cut["response"].as_str().unwrap_or_default();
    if let Some(error) = cut["error"].as_str() {
        error.contains("time ran out")
    } else if let Some(goal) = step.command.strip_prefix("(get-abduct h ").and_then(|rest| rest.strip_suffix(')')) {
        // It falls back on suggestions.
        let abduct = response.strip_prefix("(define-fun h () Bool ").and_then(|rest| rest.strip_suffix(')'));
        abduct.is_some_and(|abduct| closes(goal, abduct))
    } else if let Some((_, rest)) = step.command.split_once(":goal ") {
        let goal = rest.split(" :").next().unwrap();
        let hypotheses = cut["hypotheses"].as_array().unwrap();
        // A proof that was found stands, though its `:because` may be missing.
        (cut["reason"] == "timeout" || cut["status"] == "unsat")
            && hypotheses.iter().all(|hypothesis| closes(goal, hypothesis.as_str().unwrap()))
    } else {
        response == "unknown"
    }
}

/// Cuts step `victim` short at `tick`. Returns whether that showed in its answer.
fn cut_run(options: &Options, family: Family, steps: &[Step], victim: usize, tick: u64, repeats: bool) -> bool {
    let mut session = new_session(options);
    steps[..victim].iter().for_each(|step| drop(answer(&mut session, step.command)));
    let step = &steps[victim];
    let (cut, _) = fuse::blowing_at(tick, || answer(&mut session, step.command));
    let script = || Vec::from_iter(steps.iter().map(|step| step.command)).join("\n");
    let context = || format!("{DECLARATIONS}\n{}\nCommand {victim} was cut at tick {tick}, and said {cut}", script());
    let shows = cut != step.answer;
    let is_right = agree(family, &cut, &step.answer) || is_allowed(&mut session, step, &cut);
    assert!(is_right, "{}, not {}", context(), step.answer);
    // Another solver is stopped when the budget runs out, and its model ends with it.
    let has_lost_model = options.solver.is_some() && step.command.starts_with("(get-value");
    let repeats = shows && !has_lost_model && (repeats || step.command.starts_with("(assert"));
    for later in steps[victim..].iter().filter(|later| repeats || later.exchange > step.exchange) {
        let given = answer(&mut session, later.command);
        assert!(
            agree(family, &given, &later.answer),
            "{}\n{} said {given}, not {}",
            context(),
            later.command,
            later.answer
        );
    }
    shows
}

fn survives_every_cut(family: Family, options: &Options) {
    // Each run starts another solver several times.
    let usual = if options.solver.is_some() { 2 } else { DIALOGUES };
    let count = std::env::var("WHYSAT_DIALOGUES").map_or(usual, |count| count.parse().unwrap());
    let (mut shown, mut verdicts) = (0, Vec::new());
    for seed in 0..count {
        let (exchanges, mut random) = (dialogue(family, seed), fastrand::Rng::with_seed(seed));
        let steps = full_run(options, &exchanges);
        verdicts.extend(steps.iter().map(|step| step.answer["response"].clone()));
        for (victim, step) in steps.iter().enumerate().filter(|(_, step)| step.ticks > 0) {
            let mut ticks = vec![1, step.ticks];
            ticks.extend((2..CUTS_PER_COMMAND).map(|_| random.u64(1..=step.ticks)));
            ticks.sort_unstable();
            ticks.dedup();
            for tick in ticks {
                shown += u64::from(cut_run(options, family, &steps, victim, tick, random.bool()));
            }
        }
    }
    println!("{shown} commands were cut short");
    assert!(shown > 10 * count && verdicts.contains(&json!("unsat")), "the dialogues are too easy");
}

const STRUCTURES: Family = Family {
    atoms: "(= $U $U) | (= $A $A) | (= $L $L) | (= $O $O) | (holds $U) | ((_ is nil) $L)",
    riddles: &[
        "(and (distinct a b c) (distinct (store (store (store m a b) b c) c a) (store (store (store m c a) a b) b c)))",
        "(and (= s (insert a t)) (= t (insert b (tail (insert c s)))))",
    ],
    abducibles: "a b c p",
    is_decided: true,
};

#[test]
fn functions_arrays_lists_and_offsets() {
    survives_every_cut(STRUCTURES, &Options::default());
}

const NUMBERS: Family = Family {
    atoms: "(<= $I $I) | (= $I $I) | (< $R $R) | (= $U $U)",
    riddles: &[
        "(and (< 0 (- (* 6 x) (* 4 y)) 2) (<= 0 x 9))",
        "(and (<= x (size a) y) (<= y (size b) x) (distinct (size a) (size b)))",
        "(and (= (+ x y) (* 2 z)) (= (mod (- x y) 2) 1))",
    ],
    abducibles: "x y a b",
    is_decided: true,
};

#[test]
fn arithmetic() {
    survives_every_cut(NUMBERS, &Options::default());
}

#[test]
#[ignore = "needs z3"]
fn another_solver() {
    survives_every_cut(NUMBERS, &Options { solver: Some("z3".into()), ..Options::default() });
}

#[test]
fn bit_vectors() {
    let family = Family {
        atoms: "(bvult $W $W) | (= $W $W) | (bvsle $W $W) | (= x (bv2nat $W))",
        riddles: &["(distinct (bvadd (bvmul (bvudiv v w) w) (bvurem v w)) v)", "(= (bvmul v v) #x2)"],
        abducibles: "v w p",
        is_decided: true,
    };
    survives_every_cut(family, &Options::default());
}

#[test]
fn saturation() {
    let family =
        Family { atoms: "(= a $U) | (holds c) | p", riddles: &["(and (= a b) (distinct (f a) (f b)))"], ..STRUCTURES };
    survives_every_cut(family, &Options { engine: Engine::Saturation, ..Options::default() });
}

#[test]
fn quantifiers() {
    let family = Family {
        atoms: "(= $U $U) | (holds $U) | (forall ((u U)) (=> (holds u) (holds (f u)))) \
            | (forall ((u U)) (! (= (f (f u)) u) :pattern ((f u)))) | (forall ((u U)) (= (select m u) $U))",
        riddles: &["(and (forall ((u U)) (=> (holds (f u)) (holds u))) (holds (f (twice a))) (not (holds a)))"],
        is_decided: false,
        ..STRUCTURES
    };
    let z3_options = vec![("smt.mbqi".into(), "false".into())];
    survives_every_cut(family, &Options { z3_options, ..Options::default() });
}
