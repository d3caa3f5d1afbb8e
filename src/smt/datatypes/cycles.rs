//! No value of a datatype is a part of itself.

use crate::smt::Node;
use crate::smt::congruence::EGraph;
use rustc_hash::FxHashMap;

/// Pairs of equal nodes that close a cycle of constructors below one of `starts`, if there is one.
pub fn find_cycle(graph: &EGraph, mut starts: impl Iterator<Item = Node>) -> Option<Vec<[Node; 2]>> {
    // For each class met, its depth while it is on the path.
    let mut depths: FxHashMap<Node, Option<usize>> = FxHashMap::default();
    // The node by which a class was entered, its constructor node, and the arguments left to try.
    let mut path: Vec<(Node, Node, Vec<Node>)> = Vec::new();
    loop {
        let node = match path.last_mut().map(|(.., arguments)| arguments.pop()) {
            None => starts.next()?,
            Some(Some(argument)) => argument,
            Some(None) => {
                depths.insert(graph.root(path.pop()?.0), None);
                continue;
            }
        };
        match (depths.get(&graph.root(node)), graph.built(node)) {
            (Some(&Some(depth)), _) => {
                path[depth].0 = node;
                return Some(path[depth..].iter().map(|&(entry, built, _)| [entry, built]).collect());
            }
            (None, Some(built)) => {
                depths.insert(graph.root(node), Some(path.len()));
                path.push((node, built.node, graph.arguments(built.node)));
            }
            _ => {}
        }
    }
}
