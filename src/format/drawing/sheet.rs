//! Puts a laid-out drawing on a sheet, for SVG, PDF and PNG.

use super::Graph;
use super::layout::{Label, Layout, START_LENGTH};
use crate::picture::{Anchor, Colour, Face, Pen, Point, Sheet, Step, Text};

const POINTS_PER_PIXEL: f64 = 0.75;
const PEN: Pen = Pen::solid(Colour::BLACK, 1.0);

pub(super) fn draw(graph: &Graph, layout: &Layout) -> Sheet {
    let mut sheet = Sheet::new(layout.size, POINTS_PER_PIXEL);
    for (node, place) in graph.nodes.iter().zip(&layout.nodes) {
        let ((x, y), (rx, ry)) = (place.name.centre, place.radii);
        sheet.ellipse((x, y), (rx, ry), PEN);
        if node.is_final {
            sheet.ellipse((x, y), (rx - 3.5, ry - 3.5), PEN);
        }
        if node.is_initial {
            let start = (x - rx - START_LENGTH + 4.0, y);
            arrow(&[start, start, start, (x - rx, y)], &mut sheet);
        }
        write(&place.name, &mut sheet);
    }
    for route in &layout.arrows {
        arrow(&route.curve, &mut sheet);
        write(&route.label, &mut sheet);
    }
    sheet
}

fn arrow(curve: &[Point], sheet: &mut Sheet) {
    let segments = curve[1..].chunks_exact(3);
    let segments = segments.map(|it| Step::Curve([it[0], it[1], it[2]]));
    let start = Step::Move(curve[0]);
    sheet.stroke([start].into_iter().chain(segments).collect(), PEN);
    let (x, y) = curve[curve.len() - 1];
    let back = curve.iter().rev().map(|(u, v)| (u - x, v - y));
    let mut back = back.filter(|(dx, dy)| dx.hypot(*dy) > 0.5);
    let (dx, dy) = back.next().unwrap_or((-1.0, 0.0));
    let (dx, dy) = (dx / dx.hypot(dy), dy / dx.hypot(dy));
    let corner = |side: f64| (x + 9.0 * dx - side * dy, y + 9.0 * dy + side * dx);
    sheet.fill(
        Step::around([(x, y), corner(3.5), corner(-3.5)]),
        Colour::BLACK,
    );
}

fn write(label: &Label, sheet: &mut Sheet) {
    for (at, line) in label.placed_lines() {
        sheet.text(Text {
            content: line.to_owned(),
            at,
            size: 13.0,
            face: Face::Mono,
            anchor: Anchor::MIDDLE,
            is_upward: false,
        });
    }
}
