//! Random dialogues, in which later checks lean on the work of earlier ones.

use fastrand::Rng;

pub const DECLARATIONS: &str = "(declare-sort U 0) (declare-fun f (U) U) (declare-fun holds (U) Bool)
    (declare-const a U) (declare-const b U) (declare-const c U) (declare-const p Bool)
    (declare-const m (Array U U)) (declare-const n (Array U U)) (declare-const s (List U)) (declare-const t (List U))
    (declare-const x Int) (declare-const y Int) (declare-const z Int) (declare-fun size (U) Int)
    (declare-const r Real) (declare-const v (_ BitVec 4)) (declare-const w (_ BitVec 4))
    (define-fun twice ((u U)) U (f (f u)))";

/// A grammar, a rule a line. A capital letter after `$` stands for one of the choices of its rule.
/// The choices before `;` have no such letter that leads back to the rule.
const TERMS: &str = "\
U a | b | c ; (f $U) | (twice $U) | (select $A $U) | (head $L) | (ite p $U $U)
A m | n ; (store $A $U $U) | (store (store $A $U $U) $U $U)
L s | t ; (insert $U $L) | (tail $L)
O x | y | z | 3 ; (+ $O 1) | (size $U)
I x | y | z | 0 | 7 ; (+ $I $I) | (* 3 $I) | (div $I 2) | (size $U) | (to_int $R)
R r | 0.5 ; (+ $R (to_real $I)) | (* 2.0 $R)
W v | w | #x1 | #xe ; (bvadd $W $W) | (bvmul $W $W) | (bvudiv $W $W) | (bvlshr $W $W) | (bvnot $W)";

#[derive(Clone, Copy)]
pub struct Family {
    /// The choices of an atom.
    pub atoms: &'static str,
    /// Formulas, one of which is unsatisfiable only after a long search.
    pub riddles: &'static [&'static str],
    pub abducibles: &'static str,
    /// Whether each check has a verdict, given time.
    pub is_decided: bool,
}

/// A command, and the queries about its answer.
pub type Exchange = Vec<String>;

struct Author {
    random: Rng,
    family: Family,
}

impl Author {
    fn expand(&mut self, choices: &str, depth: u32) -> String {
        let choices = if depth == 0 { choices.split(';').next().unwrap() } else { choices };
        let choice = self.random.choice(Vec::from_iter(choices.split(['|', ';']))).unwrap().trim();
        let mut pieces = choice.split('$');
        let mut text = pieces.next().unwrap().to_owned();
        for piece in pieces {
            let (letter, rest) = piece.split_at(1);
            let rule = TERMS.lines().find_map(|line| line.strip_prefix(letter)).unwrap();
            text += &(self.expand(rule, depth.saturating_sub(1)) + rest);
        }
        text
    }

    fn literal(&mut self) -> String {
        let atom = self.expand(self.family.atoms, 3);
        if self.random.bool() || atom.starts_with("(forall") { atom } else { format!("(not {atom})") }
    }

    fn formula(&mut self) -> String {
        match self.random.u8(..6) {
            0 => format!("(or {} {})", self.random.choice(self.family.riddles).unwrap(), self.literal()),
            1 | 2 => format!("(or {} {})", self.literal(), self.literal()),
            _ => self.literal(),
        }
    }

    fn check(&mut self, levels: &[Vec<String>]) -> Exchange {
        let assumed = match self.random.u8(..4) {
            0 => self.random.choice(self.family.riddles).unwrap().to_string(),
            1 => format!("{} {}", self.literal(), self.literal()),
            _ => String::new(),
        };
        let mut exchange = vec![format!("(check-sat-assuming ({assumed}))")];
        // Models may differ, but this value may not.
        let all = format!("(get-value ((and true true {} {assumed})))", levels.concat().join(" "));
        exchange.extend([all, "(get-unsat-assumptions)".into()].into_iter().filter(|_| self.family.is_decided));
        exchange
    }

    fn query(&mut self) -> Exchange {
        let goal = self.literal();
        match self.random.u8(..3) {
            0 if self.family.is_decided => vec![format!("(get-abduct h {goal})"), "(get-abduct-next)".into()],
            // Its own clock of 5 seconds would make the answer depend on the machine.
            1 => vec![format!("(get-suggestions :goal {goal} :timeout 600000)")],
            _ => vec![format!("(get-explanation ({}) :goal {goal} :why true)", self.family.abducibles)],
        }
    }
}

pub fn dialogue(family: Family, seed: u64) -> Vec<Exchange> {
    let mut author = Author { random: Rng::with_seed(seed), family };
    let (mut exchanges, mut levels) = (Vec::new(), vec![Vec::new()]);
    for _ in 0..14 {
        exchanges.push(match author.random.u8(..12) {
            0 | 1 => {
                levels.push(Vec::new());
                vec!["(push)".into()]
            }
            2 if levels.len() > 1 => {
                levels.pop();
                vec!["(pop)".into()]
            }
            ..7 => {
                let formula = author.formula();
                levels.last_mut().unwrap().push(formula.clone());
                vec![format!("(assert {formula})")]
            }
            7 => author.query(),
            _ => author.check(&levels),
        });
    }
    exchanges.push(author.check(&levels));
    exchanges
}
