//! A layered layout from left to right, after Sugiyama, Tagawa and Toda.
//!
//! Nodes stand in the even columns. An arrow has a slot in each column that it crosses, and its
//! label takes room in one of them, so that no label covers a node or another label.

use super::Graph;
use super::layout::{Label, Layout, Place, Route, START_LENGTH, extent, radii, wrap};
use crate::base::{Error, Result, limits};
use crate::picture::Point;

const LOOP_HEIGHT: f64 = 30.0;
const SWEEPS: usize = 12;

/// Room in a column, for a node or for a passing arrow.
#[derive(Clone, Default)]
struct Slot {
    column: usize,
    half_width: f64,
    above: f64,
    below: f64,
    y: f64,
    /// The slots joined to it in the previous and in the next column.
    neighbours: [Vec<usize>; 2],
}

impl Layout {
    pub(super) fn layered(graph: &Graph) -> Result<Self> {
        check_size(graph)?;
        let names: Vec<_> = graph.nodes.iter().map(|node| wrap(&node.label)).collect();
        let labels: Vec<_> = graph
            .arrows
            .iter()
            .map(|arrow| wrap(&arrow.label))
            .collect();
        let radii: Vec<_> = names.iter().map(|lines| radii(lines)).collect();
        let (mut slots, routes) = slots(graph, &radii, &labels);
        let count = slots.iter().map(|slot| slot.column + 1).max().unwrap_or(0);
        let mut columns = vec![Vec::new(); count];
        for (index, slot) in slots.iter().enumerate() {
            columns[slot.column].push(index);
        }
        arrange(&mut slots, &mut columns);
        let height = slots
            .iter()
            .map(|slot| slot.y + slot.below)
            .fold(0.0, f64::max);
        let (mut spans, mut right) = (Vec::new(), START_LENGTH - 16.0);
        for column in &columns {
            let half = column
                .iter()
                .map(|&slot| slots[slot].half_width)
                .fold(0.0, f64::max);
            let rises = column.iter().flat_map(|&slot| {
                let (slots, y) = (&slots, slots[slot].y);
                slots[slot].neighbours[0]
                    .iter()
                    .map(move |&other| (slots[other].y - y).abs())
            });
            right += 16.0 + 0.4 * rises.fold(0.0, f64::max).min(300.0);
            spans.push((right + half, half));
            right += 2.0 * half;
        }
        let centre = |slot: usize| (spans[slots[slot].column].0, slots[slot].y);
        let mut layout = Self {
            size: (right + 16.0, height + 10.0),
            ..Self::default()
        };
        for (index, lines) in names.into_iter().enumerate() {
            let (centre, radii) = (centre(index), radii[index]);
            let name = Label { lines, centre };
            layout.nodes.push(Place { name, radii });
        }
        for ((arrow, route), label) in graph.arrows.iter().zip(&routes).zip(labels) {
            if route.is_empty() {
                layout.add_loop(arrow.source, label);
                continue;
            }
            let (x, y) = centre(route[label_position(route.len())]);
            let label = Label::above((x, y - 2.0), label);
            let sign = (centre(arrow.target).0 - centre(arrow.source).0).signum();
            let ends = route.iter().flat_map(|&slot| {
                let ((x, y), half) = (centre(slot), spans[slots[slot].column].1);
                [(x - sign * half, y), (x + sign * half, y)]
            });
            let curve = layout.curve(arrow.source, ends.collect(), arrow.target);
            layout.arrows.push(Route { curve, label });
        }
        Ok(layout)
    }

    /// Where the ray from a node's centre to a point leaves the node.
    fn border(&self, node: usize, towards: Point) -> Point {
        let ((x, y), (rx, ry)) = (self.nodes[node].name.centre, self.nodes[node].radii);
        let (dx, dy) = (towards.0 - x, towards.1 - y);
        let scale = (dx / rx).hypot(dy / ry);
        (x + dx / scale, y + dy / scale)
    }

    fn add_loop(&mut self, node: usize, label: Vec<String>) {
        let ((x, y), (_, ry)) = (self.nodes[node].name.centre, self.nodes[node].radii);
        let [from, to] = [-9.0, 9.0].map(|dx| self.border(node, (x + dx, y - ry)));
        let top = y - ry - LOOP_HEIGHT;
        self.arrows.push(Route {
            curve: vec![from, (x - 24.0, top - 8.0), (x + 24.0, top - 8.0), to],
            label: Label::above((x, top), label),
        });
    }

    /// The arrow is level at each of the points `via`.
    fn curve(&self, source: usize, via: Vec<Point>, target: usize) -> Vec<Point> {
        let bend = |node: usize, level: Point| {
            let control = (
                level.0 + 0.5 * (self.border(node, level).0 - level.0),
                level.1,
            );
            (self.border(node, control), control)
        };
        let (start, first) = bend(source, via[0]);
        let (end, last) = bend(target, via[via.len() - 1]);
        let mut curve = vec![start, first, first, via[0]];
        for pair in via.windows(2) {
            let middle = pair[0].0.midpoint(pair[1].0);
            curve.extend([(middle, pair[0].1), (middle, pair[1].1), pair[1]]);
        }
        curve.extend([last, last, end]);
        curve
    }
}

fn check_size(graph: &Graph) -> Result<()> {
    let (states, arrows) = (graph.nodes.len(), graph.arrows.len());
    if states <= limits::DRAWN_STATES && arrows <= limits::DRAWN_ARROWS {
        return Ok(());
    }
    Err(Error::Usage(format!(
        "{states} states and {arrows} arrows are too many to draw: the limits are {} and {}. \
         Reduce the automaton, or let Graphviz lay it out: option `layout=graphviz`, or option `format=dot` for its sfdp",
        limits::DRAWN_STATES,
        limits::DRAWN_ARROWS
    )))
}

/// The slot of a route that lies nearest its middle, among those between columns of nodes.
fn label_position(length: usize) -> usize {
    length / 4 * 2
}

/// The layer of each node: the longest path to it, once the arrows that close a cycle are gone.
fn layers(graph: &Graph) -> Vec<usize> {
    let count = graph.nodes.len();
    let mut targets = vec![Vec::new(); count];
    for arrow in &graph.arrows {
        targets[arrow.source].push(arrow.target);
    }
    // Breadth-first order makes every arrow towards the start a backward one.
    let (mut order, mut position) = (Vec::new(), vec![usize::MAX; count]);
    let initial = (0..count).filter(|&node| graph.nodes[node].is_initial);
    let (mut queue, mut others) = (std::collections::VecDeque::from_iter(initial), 0..count);
    while let Some(node) = queue.pop_front().or_else(|| others.next()) {
        if position[node] == usize::MAX {
            position[node] = order.len();
            order.push(node);
            queue.extend(&targets[node]);
        }
    }
    let mut layers = vec![0; count];
    for node in order {
        for arrow in &graph.arrows {
            for (from, to) in [(arrow.source, arrow.target), (arrow.target, arrow.source)] {
                if from == node && position[to] > position[node] {
                    layers[to] = layers[to].max(layers[node] + 1);
                }
            }
        }
    }
    layers
}

/// The slots, beginning with those of the nodes, and for each arrow the slots that it passes.
fn slots(graph: &Graph, radii: &[Point], labels: &[Vec<String>]) -> (Vec<Slot>, Vec<Vec<usize>>) {
    let node = |(layer, &(rx, ry)): (usize, &Point)| Slot {
        column: 2 * layer,
        half_width: rx,
        above: ry,
        below: ry,
        ..Slot::default()
    };
    let mut slots: Vec<_> = layers(graph).into_iter().zip(radii).map(node).collect();
    let mut routes = Vec::new();
    for (arrow, label) in graph.arrows.iter().zip(labels) {
        let (width, height) = extent(label);
        let (from, to) = (slots[arrow.source].column, slots[arrow.target].column);
        let (first, is_forward) = (slots.len(), from < to);
        for step in 1..from.abs_diff(to) {
            let column = if is_forward { from + step } else { from - step };
            slots.push(Slot {
                column,
                ..Slot::default()
            });
        }
        let route: Vec<_> = (first..slots.len()).collect();
        let holder = route.get(label_position(route.len()));
        let slot = &mut slots[holder.copied().unwrap_or(arrow.source)];
        slot.half_width = slot.half_width.max(width / 2.0 + 2.0);
        slot.above += height + if holder.is_some() { 0.0 } else { LOOP_HEIGHT };
        if holder.is_some() {
            for pair in [&[arrow.source][..], &route, &[arrow.target]]
                .concat()
                .windows(2)
            {
                slots[pair[0]].neighbours[usize::from(is_forward)].push(pair[1]);
                slots[pair[1]].neighbours[usize::from(!is_forward)].push(pair[0]);
            }
        }
        routes.push(route);
    }
    (slots, routes)
}

/// Sweeps to and fro, ordering each column by the mean height of its neighbours.
fn arrange(slots: &mut [Slot], columns: &mut [Vec<usize>]) {
    let count = columns.len();
    for sweep in 0..=2 * SWEEPS {
        let (side, reorders) = (sweep % 2, sweep <= SWEEPS);
        for step in 0..count {
            let column = &mut columns[if side == 0 { step } else { count - 1 - step }];
            let wish = |&index: &usize| {
                let slot = &slots[index];
                let sides = if reorders { side..side + 1 } else { 0..2 };
                let heights = slot.neighbours[sides]
                    .iter()
                    .flatten()
                    .map(|&other| slots[other].y);
                let (sum, count) =
                    heights.fold((0.0, 0.0), |(sum, count), y| (sum + y, count + 1.0));
                (index, if count > 0.0 { sum / count } else { slot.y })
            };
            let mut wishes: Vec<_> = column.iter().map(wish).collect();
            if reorders {
                wishes.sort_by(|a, b| a.1.total_cmp(&b.1));
                *column = wishes.iter().map(|wish| wish.0).collect();
            }
            settle(slots, &wishes);
        }
    }
    let top = slots
        .iter()
        .map(|slot| slot.y - slot.above)
        .fold(f64::INFINITY, f64::min);
    slots.iter_mut().for_each(|slot| slot.y += 10.0 - top);
}

/// Puts slots as near their wished heights as their order allows, by pooling adjacent violators.
fn settle(slots: &mut [Slot], wishes: &[(usize, f64)]) {
    let (mut pools, mut bottom) = (Vec::<(f64, usize)>::new(), 0.0);
    for &(index, wish) in wishes {
        let slot = &mut slots[index];
        slot.y = bottom + slot.above;
        bottom = slot.y + slot.below + 14.0;
        let (mut sum, mut size) = (wish - slot.y, 1);
        while let Some(last) = pools.pop_if(|last| last.0 / last.1 as f64 > sum / size as f64) {
            (sum, size) = (sum + last.0, size + last.1);
        }
        pools.push((sum, size));
    }
    let shifts = pools
        .iter()
        .flat_map(|&(sum, size)| std::iter::repeat_n(sum / size as f64, size));
    for (&(index, _), shift) in wishes.iter().zip(shifts) {
        slots[index].y += shift;
    }
}
