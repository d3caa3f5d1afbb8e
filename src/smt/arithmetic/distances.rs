//! Difference logic: where the atoms say `x - y ≤ c` of few unknowns, the shortest paths between all of them.
//!
//! The simplex finds a negative cycle only once it is closed. This table implies each atom that would close one, by
//! the shortest path, which saves most conflicts on problems such as scheduling.

use super::atoms::{Atom, Relation};
use super::{Simplex, Var};
use crate::smt::{Core, Lit};
use crate::util::IndexSet;
use smallvec::SmallVec;

const MAX_UNKNOWNS: usize = 320;
/// A length is a limit times this, less 1 for each strict bound. No path has as many edges.
const UNIT: i64 = 1 << 12;
const MAX_LIMIT: i64 = 1 << 36;
/// Three of them can be added.
const INFINITE: i64 = 1 << 61;
const NONE: u32 = u32::MAX;

/// `from - to ≤ length`, wherever `literal` holds.
#[derive(Clone, Copy)]
struct Edge {
    from: usize,
    to: usize,
    length: i64,
    literal: Lit,
}

#[derive(Clone, Copy)]
struct Cell {
    distance: i64,
    /// The newest edge of the shortest path, as a place in `edges`.
    edge: u32,
    /// A place in `consequences`.
    consequences: u32,
}

pub struct Distances {
    /// `None` is the number 0.
    nodes: IndexSet<Option<Var>>,
    /// A row for each node that a path can start at.
    cells: Vec<Cell>,
    /// For a cell, literals that hold once its distance is at most so much.
    consequences: Vec<Vec<(i64, Lit)>>,
    edges: Vec<Edge>,
    /// By literal, places in `edges`.
    of_literal: Vec<SmallVec<[u32; 2]>>,
    /// The cells as they were, and for each edge that was added, its place on the trail and the changes before it.
    changes: Vec<(usize, Cell)>,
    marks: Vec<(usize, usize)>,
    /// How much it has taken in, of the atoms and of the trail.
    atoms: usize,
    taken: usize,
    /// Whether every atom is a difference of its nodes.
    pub is_exact: bool,
    pub work: u64,
}

/// The ends of the difference that an atom bounds, and its limit as a length.
fn difference(simplex: &Simplex<Lit>, atom: &Atom) -> Option<([Option<Var>; 2], i64)> {
    let ends = match simplex.definition(atom.var) {
        None => [Some(atom.var), None],
        Some([(x, one), (y, minus_one)]) if one.is_one() && minus_one.to_i64() == Some(-1) => [Some(*x), Some(*y)],
        Some(_) => return None,
    };
    let limit = atom.limit.real.to_i64().filter(|limit| limit.abs() <= MAX_LIMIT)?;
    Some((ends, limit * UNIT + atom.limit.delta.to_i64()?))
}

impl Distances {
    /// There is none unless all atoms are differences, of few unknowns.
    pub fn new(simplex: &Simplex<Lit>, atoms: &[Atom]) -> Option<Self> {
        let mut nodes = IndexSet::default();
        for atom in atoms {
            nodes.extend(difference(simplex, atom).filter(|_| nodes.len() <= MAX_UNKNOWNS)?.0);
        }
        let mut cells = vec![Cell { distance: INFINITE, edge: NONE, consequences: NONE }; nodes.len() * nodes.len()];
        cells.iter_mut().step_by(nodes.len() + 1).for_each(|cell| cell.distance = 0);
        let (consequences, edges, of_literal, changes, marks) = Default::default();
        Some(Self {
            nodes,
            cells,
            consequences,
            edges,
            of_literal,
            changes,
            marks,
            atoms: 0,
            taken: 0,
            is_exact: true,
            work: 0,
        })
    }

    #[inline]
    fn cell(&self, from: usize, to: usize) -> &Cell {
        &self.cells[from * self.nodes.len() + to]
    }

    fn add_atom(&mut self, simplex: &Simplex<Lit>, atom: &Atom) -> Option<()> {
        let ([x, y], length) = difference(simplex, atom)?;
        let (x, y, literal) = (self.nodes.get_index_of(&x)?, self.nodes.get_index_of(&y)?, atom.literal);
        let step = if simplex.is_integer(atom.var) { UNIT } else { 1 };
        let at_most = Edge { from: x, to: y, length, literal };
        let above = Edge { from: y, to: x, length: -length - step, literal: !literal };
        let (meant, implying) = match atom.relation {
            Relation::AtMost => ([at_most, above], [at_most, above]),
            Relation::Equal => (
                [at_most, Edge { length: -length, literal, ..above }],
                [Edge { length: length - step, literal: !literal, ..at_most }, above],
            ),
        };
        for edge in meant {
            self.of_literal.resize(self.of_literal.len().max(edge.literal.index() + 1), SmallVec::new());
            self.of_literal[edge.literal.index()].push(self.edges.len() as u32);
            self.edges.push(edge);
        }
        for Edge { from, to, length, literal } in implying {
            let place = &mut self.cells[from * self.nodes.len() + to].consequences;
            if *place == NONE {
                *place = self.consequences.len() as u32;
                self.consequences.push(Vec::new());
            }
            self.consequences[*place as usize].push((length, literal));
        }
        Some(())
    }

    /// Takes in the new atoms and the trail, and implies literals or refutes them.
    pub fn propagate(&mut self, core: &mut Core, simplex: &Simplex<Lit>, atoms: &[Atom]) {
        for atom in &atoms[std::mem::replace(&mut self.atoms, atoms.len())..] {
            self.is_exact &= self.add_atom(simplex, atom).is_some();
        }
        while let Some(literal) = core.trail().get(self.taken).map(|literal| literal.index()) {
            for position in 0..self.of_literal.get(literal).map_or(0, SmallVec::len) {
                self.add_edge(core, self.of_literal[literal][position]);
                if core.has_conflict() {
                    return;
                }
            }
            self.taken += 1;
        }
        if core.level() == 0 {
            (self.changes, self.marks) = Default::default();
        }
    }

    fn add_edge(&mut self, core: &mut Core, edge: u32) {
        let (Edge { from, to, length, literal }, count) = (self.edges[edge as usize], self.nodes.len());
        if self.cell(from, to).distance <= length {
            return;
        }
        let mut reasons = SmallVec::new();
        if self.cell(to, from).distance + length < 0 {
            self.explain(to, from, &mut reasons);
            reasons.push(literal);
            return core.refute(&reasons);
        }
        let mark = self.changes.len();
        self.marks.push((self.taken, mark));
        let onwards = (0..count).filter(|&end| self.cell(to, end).distance != INFINITE);
        let onwards = onwards.map(|end| (end, length + self.cell(to, end).distance));
        let ends = Vec::from_iter(onwards.filter(|&(end, distance)| distance < self.cell(from, end).distance));
        for (start, row) in self.cells.chunks_exact_mut(count).enumerate() {
            let before = row[from].distance;
            if before == INFINITE || before + length >= row[to].distance {
                continue;
            }
            for &(end, after) in &ends {
                if before + after < row[end].distance {
                    self.changes.push((start * count + end, row[end]));
                    (row[end].distance, row[end].edge) = (before + after, edge);
                }
            }
        }
        self.work += (count + self.changes.len() - mark) as u64;
        for &(place, old) in self.changes[mark..].iter().filter(|change| change.1.consequences != NONE) {
            reasons.clear();
            for &(limit, literal) in &self.consequences[old.consequences as usize] {
                if self.cells[place].distance <= limit && limit < old.distance && core.truth(literal) != Some(true) {
                    if reasons.is_empty() {
                        self.explain(place / count, place % count, &mut reasons);
                    }
                    core.imply(literal, &reasons);
                }
            }
        }
    }

    /// Adds the literals of the shortest path.
    fn explain(&self, from: usize, to: usize, reasons: &mut SmallVec<[Lit; 16]>) {
        if from != to {
            let edge = self.edges[self.cell(from, to).edge as usize];
            self.explain(from, edge.from, reasons);
            reasons.push(edge.literal);
            self.explain(edge.to, to, reasons);
        }
    }

    /// Keeps only what the first `length` literals of the trail have done.
    pub fn backtrack(&mut self, length: usize) {
        self.taken = self.taken.min(length);
        while let Some((_, mark)) = self.marks.pop_if(|mark| mark.0 >= self.taken) {
            for (place, old) in self.changes.drain(mark..).rev() {
                self.cells[place] = Cell { consequences: self.cells[place].consequences, ..old };
            }
        }
    }
}
