//! A network's edges as one-way arcs between numbered junctions.

use super::graph::{Graph, SINK, SOURCE};
use super::lexer::error_at;
use super::outline::Term;
use crate::error::{Result, quote};
use std::collections::HashMap;

/// As [`Gate::Network`](super::graph::Gate::Network) holds them. `graph` is warned of dead ends.
pub fn arcs(term: &Term, graph: &mut Graph) -> Result<Vec<(usize, usize, usize)>> {
    let mut junctions = HashMap::from([("in", SOURCE), ("out", SINK)]);
    let mut leaving = vec![Vec::new(); 2 * term.links.len() + 2];
    for (input, link) in term.links.iter().enumerate() {
        let [from, to] = [&link.from, &link.to].map(|name| {
            let next = junctions.len();
            *junctions.entry(name.as_str()).or_insert(next)
        });
        leaving[from].push((from, to, input));
        if link.two_way {
            leaving[to].push((to, from, input));
        }
    }
    let mut arcs = std::mem::take(&mut leaving[SOURCE]);
    for index in 0..2 * term.links.len() {
        if let Some(&(_, reached, _)) = arcs.get(index) {
            arcs.append(&mut leaving[reached]);
        }
    }
    if !arcs.iter().any(|arc| arc.1 == SINK) {
        let message = "No path leads from the junction `in` to the junction `out`. Add the missing edge.";
        return Err(error_at("no-path", term.start, message));
    }
    let mut edges_at = vec![Vec::new(); junctions.len()];
    for &(from, to, input) in &arcs {
        edges_at[from].push(input);
        edges_at[to].push(input);
    }
    let mut dead_ends: Vec<&str> = junctions
        .iter()
        .filter(|&(_, &junction)| junction > SINK && edges_at[junction].windows(2).all(|pair| pair[0] == pair[1]))
        .map(|(&name, _)| name)
        .collect();
    dead_ends.sort();
    for name in dead_ends {
        graph.warn(
            "dead-end",
            format!("The junction {} lies on no path from `in` to `out`. Check its spelling.", quote(name)),
        );
    }
    Ok(arcs)
}
