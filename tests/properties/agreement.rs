//! The engines agree with each other, and their models with the assertions, on scripts too mixed to enumerate.

use crate::answer::{explain, literal_text, responses};
use crate::script::{Script, scaled_scripts};
use crate::vocabulary::EVERYTHING;
use crate::{ENGINES, for_all};
use proptest::collection::vec;
use proptest::prelude::*;
use whysat::Engine;

fn mixed() -> impl Strategy<Value = Script> {
    scaled_scripts(&EVERYTHING, 3)
}

/// The disjunction of the hypotheses. Two bases of one query differ in it only outside the background.
fn any_of(engine: Engine, script: &Script, atoms: &[String]) -> (String, String) {
    let answer = explain(engine, &script.text(""), atoms);
    let conjunction = |cube: &Vec<_>| -> String {
        format!(" (and true {})", Vec::from_iter(cube.iter().map(|&l| literal_text(l, atoms))).join(" "))
    };
    (answer.status, format!("(or false{})", String::from_iter(answer.hypotheses.iter().map(conjunction))))
}

#[test]
fn the_engines_give_equivalent_bases() {
    for_all(mixed(), |script| {
        let atoms = Vec::from_iter(script.atoms().into_iter().map(|atom| script.atom_text(atom)));
        let [(status, searched), (rival_status, saturated)] =
            [Engine::Search, Engine::Saturation].map(|engine| any_of(engine, &script, &atoms));
        prop_assert!(!status.starts_with("partial"), "{status}");
        prop_assert_eq!(status, rival_status);
        let background = String::from_iter(script.background().iter().map(|formula| format!("(assert {formula})")));
        let difference =
            format!("{}{background}(assert (xor {searched} {saturated}))(check-sat)", script.declarations());
        prop_assert_eq!(responses(Engine::Search, &difference), "unsat\n");
        Ok(())
    });
}

/// `get-value` evaluates the terms as they were written, with no help from an engine.
#[test]
fn every_model_satisfies_the_assertions() {
    for_all(mixed(), |script| {
        let whole = format!("(and true {})", script.formulas().join(" "));
        for &engine in ENGINES {
            let output = responses(
                engine,
                &format!("{}(assert {whole})(check-sat)(get-value ({whole}))", script.declarations()),
            );
            prop_assert!(output.starts_with("unsat") || output == format!("sat\n(({whole} true))\n"), "{output}");
        }
        Ok(())
    });
}

/// The printed model, read back as definitions, makes the assertions true.
#[test]
fn a_printed_model_is_a_model() {
    for_all(mixed(), |script| {
        let whole = format!("(and true {})", script.formulas().join(" "));
        let output =
            responses(Engine::Auto, &format!("{}(assert {whole})(check-sat)(get-model)", script.declarations()));
        let Some(model) = output.strip_prefix("sat\n(") else { return Ok(()) };
        let mut replay = String::from(crate::vocabulary::DECLARATIONS);
        for sort in ["Element", "Index"] {
            let names = Vec::from_iter((0..40).map(|k| format!("@{sort}_{k}")));
            replay.extend(names.iter().map(|name| format!("(declare-const {name} {sort})")));
            replay += &format!("(assert (distinct {}))", names.join(" "));
        }
        replay += &format!("{}(assert {whole})(check-sat)", model.trim_end().strip_suffix(')').unwrap());
        prop_assert_eq!(responses(Engine::Search, &replay), "sat\n", "{}", replay);
        Ok(())
    });
}

#[test]
fn a_dialogue_gets_the_verdicts_of_its_checks_run_alone() {
    for_all((mixed(), vec((0..3usize, any::<prop::sample::Index>(), any::<bool>()), 40)), |(script, rounds)| {
        let mut formulas = script.formulas();
        formulas.extend(script.atoms().into_iter().map(|atom| script.atom_text(atom)));
        let (mut dialogue, mut expected, mut stack) = (script.declarations(), String::new(), Vec::new());
        for (pops, formula, positive) in rounds {
            let pops = pops.min(stack.len());
            let formula = formula.get(&formulas);
            stack.truncate(stack.len() - pops);
            stack.push(if positive { format!("(assert {formula})") } else { format!("(assert (not {formula}))") });
            dialogue += &format!("(pop {pops})(push 1){}(check-sat)", stack[stack.len() - 1]);
            expected += &responses(Engine::Search, &format!("{}{}(check-sat)", script.declarations(), stack.concat()));
        }
        prop_assert_eq!(responses(Engine::Auto, &dialogue), expected, "{}", dialogue);
        Ok(())
    });
}
