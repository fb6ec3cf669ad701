//! An exhaustive search for compatible cells that weigh too much, by branch and bound.
//!
//! A grid has at most one of some cells that all conflict. So the candidates are split into such
//! sets, and the heaviest of each bounds what they can add. Exponential at worst.

use std::cmp::Reverse;

use super::Compatibility;
use crate::base::{Budget, Meter, Result, bits};

/// Lowers `weights` until no compatible cells weigh more than `capacity`, and gives those that did.
/// Lowering a weight leaves every branch that was cut off below the capacity, so one search does it.
pub(super) fn lighten(
    graph: &Compatibility,
    weights: &mut [u32],
    capacity: u32,
    budget: &Budget,
) -> Result<Vec<Vec<u32>>> {
    let mut cells: Vec<_> = (0..graph.len()).filter(|&cell| weights[cell] > 0).collect();
    cells.sort_by_key(|&cell| Reverse(weights[cell]));
    let (graph, meter) = (graph.among(&cells, budget)?, &mut budget.meter());
    let mut own: Vec<u64> = cells.iter().map(|&cell| weights[cell].into()).collect();
    let (capacity, mut heavy) = (u64::from(capacity), Vec::new());
    let mut chosen = Vec::new();
    let mut stack = vec![Branches::new(
        &graph,
        bits::full(cells.len()),
        &own,
        capacity,
        meter,
    )?];
    while let Some(top) = stack.last_mut() {
        let Some(cell) = top.cells.pop() else {
            stack.pop();
            chosen.pop();
            continue;
        };
        bits::remove(&mut top.open, cell);
        let mut open = top.open.clone();
        bits::intersect_with(&mut open, graph.row(cell));
        chosen.push(cell);
        let weigh = |own: &[u64]| chosen.iter().map(|&it| own[it]).sum::<u64>();
        let load = weigh(&own);
        if load > capacity {
            chosen
                .iter()
                .for_each(|&it| own[it] = own[it] * capacity / load);
            heavy.push(chosen.iter().map(|&it| cells[it] as u32).collect());
        }
        let room = capacity - weigh(&own);
        stack.push(Branches::new(&graph, open, &own, room, meter)?);
    }
    (cells.iter().zip(own)).for_each(|(&cell, weight)| weights[cell] = weight as u32);
    Ok(heavy)
}

/// The cells that may join the chosen ones, and those of them without which the rest are too light.
struct Branches {
    open: Vec<u64>,
    cells: Vec<usize>,
}

impl Branches {
    fn new(
        graph: &Compatibility,
        open: Vec<u64>,
        weights: &[u64],
        mut room: u64,
        meter: &mut Meter,
    ) -> Result<Self> {
        // What is left of each weight after the sets so far have paid for it.
        let mut unpaid: Vec<(usize, u64)> = bits::ones(&open).map(|it| (it, weights[it])).collect();
        let (mut met, mut members) = (open.clone(), Vec::new());
        meter.tick(60 + 2 * unpaid.len())?;
        while room > 0 && !unpaid.is_empty() {
            met.fill(0);
            members.clear();
            for (place, &(cell, _)) in unpaid.iter().enumerate().rev() {
                if !bits::contains(&met, cell) {
                    bits::union_with(&mut met, graph.row(cell));
                    members.push(place);
                }
            }
            meter.tick(2 * unpaid.len() + members.len() * met.len())?;
            let price = unpaid[members[0]].1.min(room);
            room -= price;
            members
                .iter()
                .for_each(|&it| unpaid[it].1 = unpaid[it].1.saturating_sub(price));
            unpaid.retain(|it| it.1 > 0);
        }
        let cells = unpaid.into_iter().rev().map(|it| it.0).collect();
        Ok(Self { open, cells })
    }
}
