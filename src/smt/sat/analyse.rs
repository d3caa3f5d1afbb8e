//! Learns a clause from a conflict (the first unique implication point), and finds the assumptions to blame.

use super::{BINARY, ClauseId, Lit, Reason, Sat};

/// How deep the search for redundant literals goes.
const MAX_DEPTH: u32 = 100;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Mark {
    #[default]
    None,
    /// It is in the learnt clause, or follows from literals that are.
    Seen,
    /// It does not follow from the learnt clause's literals.
    Needed,
}

#[derive(Default)]
pub(super) struct Analysis {
    /// By variable.
    marks: Vec<Mark>,
    marked: Vec<usize>,
    /// By level, the last count of levels that met it.
    stamps: Vec<u64>,
    stamp: u64,
    learnt: Vec<Lit>,
    antecedents: Vec<Lit>,
    glue: u32,
}

impl Analysis {
    fn mark(&mut self, variable: usize, mark: Mark) {
        self.marks[variable] = mark;
        self.marked.push(variable);
    }

    fn clear_marks(&mut self) {
        self.marked.drain(..).for_each(|variable| self.marks[variable] = Mark::None);
    }
}

/// Appends true literals that entail the given one, which was implied with a deferred reason.
pub trait Explain: FnMut(Lit, &mut Vec<Lit>) {}
impl<F: FnMut(Lit, &mut Vec<Lit>)> Explain for F {}

impl Sat {
    /// The level to backtrack to, before [`assert_learnt`](Self::assert_learnt). `None` if the clauses have no model.
    pub fn learn(&mut self, mut explain: impl Explain) -> Option<usize> {
        self.conflicts += 1;
        let level = self.conflict.iter().map(|&literal| self.level_of(literal)).max().filter(|&level| level > 0)?;
        self.analysis.marks.resize(self.variables.len(), Mark::None);
        let (mut learnt, mut antecedents) =
            (std::mem::take(&mut self.analysis.learnt), std::mem::take(&mut self.analysis.antecedents));
        learnt.clear();
        learnt.push(Lit::FALSE);
        antecedents.clone_from(&self.conflict);
        let (mut open, mut place) = (0, self.trail.len());
        loop {
            for &literal in &antecedents {
                if self.analysis.marks[literal.variable()] == Mark::None && self.level_of(literal) > 0 {
                    self.analysis.mark(literal.variable(), Mark::Seen);
                    self.order.bump(literal.variable());
                    if self.level_of(literal) == level { open += 1 } else { learnt.push(literal) }
                }
            }
            let is_seen = |literal: &Lit| self.analysis.marks[literal.variable()] == Mark::Seen;
            place = self.trail[..place].iter().rposition(is_seen).expect("a literal of the conflict's level");
            open -= 1;
            if open == 0 {
                break;
            }
            self.antecedents(self.trail[place], &mut explain, &mut antecedents);
        }
        learnt[0] = !self.trail[place];
        self.drop_redundant(&mut learnt);
        self.analysis.clear_marks();
        self.order.decay();
        if let Some(highest) = (1..learnt.len()).max_by_key(|&place| self.level_of(learnt[place])) {
            learnt.swap(1, highest);
        }
        let target = learnt.get(1).map_or(0, |&literal| self.level_of(literal));
        self.analysis.glue =
            self.analysis.count_levels(learnt.iter().map(|literal| self.variables[literal.variable()].level));
        self.restarts.record(self.analysis.glue);
        (self.analysis.learnt, self.analysis.antecedents) = (learnt, antecedents);
        Some(target as usize)
    }

    pub fn assert_learnt(&mut self) {
        let learnt = std::mem::take(&mut self.analysis.learnt);
        let reason = match (learnt.len() > 1).then(|| self.attach(&learnt, self.analysis.glue)) {
            None => Reason::None,
            Some(BINARY) => Reason::Binary(learnt[1]),
            Some(clause) => Reason::Clause(clause),
        };
        self.assign(learnt[0], reason);
        self.analysis.learnt = learnt;
    }

    /// The decisions that make `assumption` false, and `assumption` itself.
    pub fn blame(&mut self, assumption: Lit, mut explain: impl Explain) -> Vec<Lit> {
        self.analysis.marks.resize(self.variables.len(), Mark::None);
        self.analysis.mark(assumption.variable(), Mark::Seen);
        let (mut blamed, mut antecedents) = (vec![assumption], Vec::new());
        for place in (self.levels.first().map_or(self.trail.len(), |first| first.0)..self.trail.len()).rev() {
            let literal = self.trail[place];
            if self.analysis.marks[literal.variable()] != Mark::Seen || self.level_of(literal) == 0 {
                continue;
            }
            blamed.extend((self.variables[literal.variable()].reason == Reason::None).then_some(literal));
            self.antecedents(literal, &mut explain, &mut antecedents);
            antecedents.iter().for_each(|antecedent| self.analysis.mark(antecedent.variable(), Mark::Seen));
        }
        self.analysis.clear_marks();
        blamed
    }

    #[inline]
    fn level_of(&self, literal: Lit) -> u32 {
        self.variables[literal.variable()].level
    }

    /// Sets `antecedents` to the false literals that made `literal` true.
    fn antecedents(&mut self, literal: Lit, explain: &mut impl Explain, antecedents: &mut Vec<Lit>) {
        antecedents.clear();
        antecedents.extend_from_slice(self.stored_antecedents(literal));
        match self.variables[literal.variable()].reason {
            Reason::Clause(clause) => self.record_use(clause),
            Reason::Deferred => {
                explain(literal, antecedents);
                antecedents.iter_mut().for_each(|antecedent| *antecedent = !*antecedent);
            }
            _ => {}
        }
    }

    #[inline]
    fn stored_antecedents(&self, literal: Lit) -> &[Lit] {
        match &self.variables[literal.variable()].reason {
            Reason::None | Reason::Deferred => &[],
            Reason::Binary(other) => std::slice::from_ref(other),
            &Reason::Clause(clause) => &self.arena.literals(clause)[1..],
            &Reason::Listed(start) => &self.listed[start as usize + 1..][..self.listed[start as usize].index()],
        }
    }

    pub(super) fn record_use(&mut self, clause: ClauseId) {
        let mut glue = self.arena.glue(clause);
        if glue > 2 {
            let levels = self.arena.literals(clause).iter().map(|literal| self.variables[literal.variable()].level);
            glue = glue.min(self.analysis.count_levels(levels));
        }
        if glue > 0 {
            self.arena.record_use(clause, glue, self.conflicts as u32);
        }
    }

    /// Drops the literals whose falsity follows from that of the others.
    fn drop_redundant(&mut self, learnt: &mut Vec<Lit>) {
        self.analysis.count_levels(learnt.iter().map(|literal| self.variables[literal.variable()].level));
        let asserting = learnt[0];
        learnt.retain(|&literal| literal == asserting || !self.follows(literal, 0));
    }

    fn follows(&mut self, literal: Lit, depth: u32) -> bool {
        if matches!(self.variables[literal.variable()].reason, Reason::None | Reason::Deferred) || depth > MAX_DEPTH {
            return false;
        }
        for place in 0..self.stored_antecedents(literal).len() {
            let antecedent = self.stored_antecedents(literal)[place];
            let level = self.level_of(antecedent) as usize;
            let follows = match self.analysis.marks[antecedent.variable()] {
                _ if level == 0 => true,
                Mark::None => {
                    // A literal of a level that the clause lacks leads back to that level's decision.
                    let is_present = self.analysis.stamps.get(level) == Some(&self.analysis.stamp);
                    let follows = is_present && self.follows(antecedent, depth + 1);
                    self.analysis.mark(antecedent.variable(), if follows { Mark::Seen } else { Mark::Needed });
                    follows
                }
                mark => mark == Mark::Seen,
            };
            if !follows {
                return false;
            }
        }
        true
    }
}

impl Analysis {
    /// Counts the different levels, and stamps them.
    fn count_levels(&mut self, levels: impl Iterator<Item = u32>) -> u32 {
        self.stamp += 1;
        let mut count = 0;
        for level in levels.map(|level| level as usize) {
            if self.stamps.len() <= level {
                self.stamps.resize(level + 1, 0);
            }
            count += u32::from(std::mem::replace(&mut self.stamps[level], self.stamp) != self.stamp);
        }
        count
    }
}
