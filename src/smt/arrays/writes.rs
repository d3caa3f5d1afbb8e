//! The array classes of a candidate model, as a graph whose edges are the writes.

use crate::logic::TermId;
use crate::smt::{Node, Offset};
use crate::util::IndexSet;
use smallvec::SmallVec;

/// A class, and an offset within it.
pub type Position = (Node, Offset);

#[derive(Default)]
struct Vertex {
    /// The vertex at the other end, the write, and its index.
    edges: SmallVec<[(usize, TermId, Position); 2]>,
    /// The last round that reached it, and the term whose search did.
    reached: Option<(usize, TermId)>,
    came_by: Option<(usize, TermId)>,
    /// The terms whose searches have reached it, in any round.
    sources: Vec<TermId>,
}

#[derive(Default)]
pub struct WriteGraph {
    classes: IndexSet<Node>,
    vertices: Vec<Vertex>,
    round: usize,
    queue: Vec<usize>,
}

impl WriteGraph {
    pub fn vertex(&mut self, class: Node) -> usize {
        let (vertex, is_new) = self.classes.insert_full(class);
        self.vertices.extend(is_new.then(Vertex::default));
        vertex
    }

    pub fn add_write(&mut self, write: TermId, classes: [Node; 2], index: Position) {
        let [above, below] = classes.map(|class| self.vertex(class));
        self.vertices[above].edges.push((below, write, index));
        self.vertices[below].edges.push((above, write, index));
    }

    /// Makes every vertex unreached.
    pub fn next_round(&mut self) {
        self.round += 1;
    }

    /// The term whose search has reached `vertex` in this round.
    pub fn source(&self, vertex: usize) -> Option<TermId> {
        self.vertices[vertex].reached.filter(|reached| reached.0 == self.round).map(|reached| reached.1)
    }

    /// Reaches, for `source`, all that `start` does without a write to `avoided`.
    pub fn search(&mut self, start: usize, source: TermId, avoided: Option<Position>) {
        self.queue.clear();
        self.reach(start, source, None);
        let mut next = 0;
        while let Some(&vertex) = self.queue.get(next) {
            next += 1;
            for edge in 0..self.vertices[vertex].edges.len() {
                let (other, write, index) = self.vertices[vertex].edges[edge];
                if Some(index) != avoided && self.source(other).is_none() {
                    self.reach(other, source, Some((vertex, write)));
                }
            }
        }
    }

    fn reach(&mut self, vertex: usize, source: TermId, came_by: Option<(usize, TermId)>) {
        self.queue.push(vertex);
        let vertex = &mut self.vertices[vertex];
        (vertex.reached, vertex.came_by) = (Some((self.round, source)), came_by);
        vertex.sources.push(source);
    }

    /// The writes from a reached vertex back to where its search started.
    pub fn path(&self, vertex: usize) -> impl Iterator<Item = TermId> {
        let steps =
            std::iter::successors(self.vertices[vertex].came_by, |&(previous, _)| self.vertices[previous].came_by);
        steps.map(|(_, write)| write)
    }

    /// For each class, the terms whose searches have reached it since the last call.
    pub fn take_sources(&mut self) -> impl Iterator<Item = (Node, Vec<TermId>)> {
        self.classes.iter().zip(&mut self.vertices).map(|(&class, vertex)| (class, std::mem::take(&mut vertex.sources)))
    }
}
