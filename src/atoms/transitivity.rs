//! Makes a valuation of the SAT solver's model, or else adds the axioms of equality and order that it breaks.

use super::{Abducible, Atom, AtomLiteral, AtomSolver, Valuation};
use rustc_hash::FxHashMap;
use std::collections::VecDeque;

/// For each vertex that a start reaches, its predecessor on a shortest path.
type Paths = FxHashMap<Abducible, Abducible>;

impl AtomSolver {
    pub(super) fn check_transitivity(&mut self) -> Option<Valuation> {
        let heights = self.check_order()?;
        let valuation = Valuation::least(self.width(), self.atoms_that_are(true));
        let is_broken = |atom: &AtomLiteral| atom.is_equation() && valuation.satisfies(*atom);
        let broken: Vec<AtomLiteral> = self.atoms_that_are(false).filter(is_broken).collect();
        if broken.is_empty() {
            return Some(valuation.truncated(self.abducibles).ordered(&self.lines, |a| heights[a as usize]));
        }
        let mut neighbours = vec![Vec::new(); self.width()];
        for atom in self.atoms_that_are(true) {
            if let Atom::Equal(a, b) = atom.atom() {
                neighbours[a as usize].push(b);
                neighbours[b as usize].push(a);
            }
        }
        for [start, end] in broken.into_iter().map(AtomLiteral::abducibles) {
            self.triangulate(&shortest_paths(&neighbours, start), start, end, |a, b| AtomLiteral::equality(a, b, true));
        }
        None
    }

    /// For each abducible, how many are known to be at most as large. That rises along every strict inequality.
    fn check_order(&mut self) -> Option<Vec<usize>> {
        if self.lines.is_empty() {
            return Some(Vec::new());
        }
        let sides = |atom: AtomLiteral| if let Atom::AtMost(a, b) = atom.atom() { Some((a, b)) } else { None };
        let (mut above, mut below) = (vec![Vec::new(); self.abducibles], vec![Vec::new(); self.abducibles]);
        self.atoms_that_are(true).filter_map(sides).for_each(|(a, b)| above[a as usize].push(b));
        self.atoms_that_are(false).filter_map(sides).for_each(|(a, b)| below[a as usize].push(b));
        let (mut heights, mut is_order) = (vec![0; self.abducibles], true);
        for (start, below) in (0..).zip(below) {
            let paths = shortest_paths(&above, start);
            paths.keys().for_each(|&end| heights[end as usize] += 1);
            for end in below.into_iter().filter(|end| paths.contains_key(end)) {
                self.triangulate(&paths, start, end, AtomLiteral::at_most);
                is_order = false;
            }
        }
        is_order.then_some(heights)
    }

    /// Triangles, not one long clause: they serve every path that shares a part with this one.
    fn triangulate(
        &mut self,
        paths: &Paths,
        start: Abducible,
        mut end: Abducible,
        related: fn(Abducible, Abducible) -> AtomLiteral,
    ) {
        while paths[&end] != start {
            let middle = paths[&end];
            self.add_lemma([related(start, middle), related(middle, end), !related(start, end)]);
            end = middle;
        }
    }
}

fn shortest_paths(neighbours: &[Vec<Abducible>], start: Abducible) -> Paths {
    let mut predecessors = FxHashMap::from_iter([(start, start)]);
    let mut queue = VecDeque::from([start]);
    while let Some(vertex) = queue.pop_front() {
        for &next in &neighbours[vertex as usize] {
            predecessors.entry(next).or_insert_with(|| {
                queue.push_back(next);
                vertex
            });
        }
    }
    predecessors
}
