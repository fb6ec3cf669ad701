//! Strongly connected components by Tarjan's algorithm, without recursion.

use crate::base::Groups;

/// For each node of a graph, given by its successors, the number of its component.
pub(crate) fn components(successors: &Groups<u32>) -> Vec<u32> {
    const NONE: u32 = u32::MAX;
    let (mut order, mut low) = (vec![NONE; successors.len()], vec![0; successors.len()]);
    let (mut component, mut open, mut path) =
        (vec![NONE; successors.len()], Vec::new(), Vec::new());
    let (mut visited, mut found) = (0, 0);
    for root in 0..successors.len() {
        if order[root] == NONE {
            path.push((root, 0));
        }
        while let Some((node, position)) = path.pop() {
            if position == 0 {
                (order[node], low[node]) = (visited, visited);
                visited += 1;
                open.push(node);
            } else if component[successors[node][position - 1] as usize] == NONE {
                low[node] = low[node].min(low[successors[node][position - 1] as usize]);
            }
            if let Some(&next) = successors[node].get(position) {
                path.push((node, position + 1));
                if order[next as usize] == NONE {
                    path.push((next as usize, 0));
                }
            } else if low[node] == order[node] {
                while let Some(member) = open.pop() {
                    component[member] = found;
                    if member == node {
                        break;
                    }
                }
                found += 1;
            }
        }
    }
    component
}

/// For each node, whether it reaches a cycle with an accepting arc.
/// An arc is its source, its target and whether it accepts.
pub(super) fn leads_to_accepting_cycle(nodes: usize, arcs: &[(u32, usize, bool)]) -> Vec<bool> {
    let sources = Groups::by_key(
        nodes,
        arcs.iter().map(|&(source, target, _)| (target, source)),
    );
    let component = components(&sources);
    let on_cycle = arcs.iter().filter(|&&(source, target, accepts)| {
        accepts && component[target] == component[source as usize]
    });
    let (mut good, mut stack) = (
        vec![false; nodes],
        Vec::from_iter(on_cycle.map(|arc| arc.0)),
    );
    while let Some(node) = stack.pop() {
        if !std::mem::replace(&mut good[node as usize], true) {
            stack.extend(&sources[node as usize]);
        }
    }
    good
}
