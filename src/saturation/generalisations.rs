//! Finds the stored terms that may generalise a query, which is what simplification asks of every new term.
//!
//! Ground terms are found by their skeleton. The others are paths in a perfect discrimination tree (McCune). The
//! results are candidates, since abducibles and sorts are not compared: the caller matches.

use super::term::{Head, Term, Terms};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

/// The search recurses on a path, so a longer one is cut off.
const MAX_PATH: usize = 48;

/// Counts the changes to an index.
pub type Date = u32;

struct Node<Entry> {
    /// Sorted, each with its child. Variables come first, and are numbered in the order that the path meets them.
    edges: SmallVec<[(Head, u32); 2]>,
    entries: Vec<(Entry, Date)>,
    /// No entry at or below it is newer.
    newest: Date,
}

impl<Entry> Default for Node<Entry> {
    fn default() -> Self {
        Self { edges: SmallVec::new(), entries: Vec::new(), newest: 0 }
    }
}

pub struct Generalisations<Entry> {
    ground: FxHashMap<Term, Vec<(Entry, Date)>>,
    /// The root is the first.
    nodes: Vec<Node<Entry>>,
    pub date: Date,
}

impl<Entry> Default for Generalisations<Entry> {
    fn default() -> Self {
        Self { ground: FxHashMap::default(), nodes: vec![Node::default()], date: 1 }
    }
}

fn path(terms: &Terms, skeleton: Term) -> Vec<Head> {
    let (mut path, mut variables, mut pending) = (Vec::new(), Vec::new(), vec![skeleton]);
    while let Some(term) = pending.pop().filter(|_| path.len() < MAX_PATH) {
        pending.extend(terms.arguments(term).iter().rev());
        if terms.as_variable(term).is_some() && !variables.contains(&term) {
            variables.push(term);
        }
        let number = variables.iter().position(|&variable| variable == term);
        path.push(number.map_or(terms.head(term), |number| Head::Variable(number as u32)));
    }
    path
}

impl<Entry: Copy + PartialEq> Generalisations<Entry> {
    /// Files `entry` under `key`, or takes it out again.
    pub fn set(&mut self, terms: &Terms, key: Term, entry: Entry, present: bool) {
        self.date += 1;
        let (skeleton, date) = (terms.skeleton(key), self.date);
        let update = |entries: &mut Vec<(Entry, Date)>| {
            if present {
                entries.push((entry, date));
            } else if let Some(position) = entries.iter().rposition(|other| other.0 == entry) {
                entries.remove(position);
            }
        };
        if terms.is_ground(key) {
            return update(self.ground.entry(skeleton).or_default());
        }
        let (mut node, mut taken) = (0, Vec::new());
        for head in path(terms, skeleton) {
            let (next, edges) = (self.nodes.len() as u32, &mut self.nodes[node].edges);
            let position = edges.binary_search_by_key(&head, |edge| edge.0).unwrap_or_else(|position| {
                edges.insert(position, (head, next));
                position
            });
            taken.push((node, position));
            node = edges[position].1 as usize;
            self.nodes.extend((node == next as usize).then(Node::default));
            if present {
                self.nodes[node].newest = date;
            }
        }
        update(&mut self.nodes[node].entries);
        while self.nodes[node].entries.is_empty()
            && self.nodes[node].edges.is_empty()
            && let Some((parent, position)) = taken.pop()
        {
            self.nodes[parent].edges.remove(position);
            node = parent;
        }
    }

    /// Reports the entries that were filed after `since`. Returns a measure of the work that it took.
    pub fn for_each(&self, terms: &Terms, query: Term, since: Date, found: impl FnMut(Entry)) -> u64 {
        let (pending, bound) = Default::default();
        let mut search = Search { nodes: &self.nodes, terms, since, pending, bound, found, work: 0 };
        let skeleton = terms.skeleton(query);
        if terms.is_ground(query)
            && let Some(entries) = self.ground.get(&skeleton)
        {
            search.report(entries);
        }
        search.pending.push(skeleton);
        search.descend(&self.nodes[0]);
        search.work
    }
}

struct Search<'a, Entry, Found> {
    nodes: &'a [Node<Entry>],
    terms: &'a Terms,
    since: Date,
    /// The subterms of the query that the path has not reached, the next one last.
    pending: SmallVec<[Term; 32]>,
    /// The values of the path's variables.
    bound: SmallVec<[Term; 16]>,
    found: Found,
    work: u64,
}

impl<Entry: Copy, Found: FnMut(Entry)> Search<'_, Entry, Found> {
    fn report(&mut self, entries: &[(Entry, Date)]) {
        self.work += entries.len() as u64;
        entries.iter().filter(|entry| entry.1 > self.since).for_each(|entry| (self.found)(entry.0));
    }

    fn descend(&mut self, node: &Node<Entry>) {
        self.work += 1;
        if node.edges.is_empty() {
            return self.report(&node.entries);
        }
        let Some(term) = self.pending.pop() else { return };
        let (nodes, since) = (self.nodes, self.since);
        let if_new = |child: u32| Some(&nodes[child as usize]).filter(|child| child.newest > since);
        let head = self.terms.head(term);
        if !matches!(head, Head::Variable(_))
            && let Ok(position) = node.edges.binary_search_by_key(&head, |edge| edge.0)
            && let Some(child) = if_new(node.edges[position].1)
        {
            let length = self.pending.len();
            self.terms.arguments(term).iter().rev().for_each(|&argument| self.pending.push(argument));
            self.descend(child);
            self.pending.truncate(length);
        }
        for &(head, child) in &node.edges {
            let Head::Variable(number) = head else { break };
            let length = self.bound.len();
            if self.bound.get(number as usize).is_none_or(|&value| value == term)
                && let Some(child) = if_new(child)
            {
                if number as usize == length {
                    self.bound.push(term);
                }
                self.descend(child);
                self.bound.truncate(length);
            }
        }
        self.pending.push(term);
    }
}
