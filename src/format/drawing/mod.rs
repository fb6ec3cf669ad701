//! Drawings of automata, made from a [`Graph`] that knows nothing of their kind.

mod dot;
mod graph;
mod layout;
mod svg;
#[cfg(test)]
mod tests;
mod tikz;

use super::codec::Codec;
use super::output_error;
use super::printer::Printer;
use crate::base::Result;
use graph::Graph;
pub(super) use graph::Subject;
use layout::Layout;

/// The codec of a drawing that `$draw` makes of a graph.
macro_rules! drawn_by {
    ($draw:ident) => {
        Codec {
            word: Some(|automaton, out, _| $draw(&Graph::of_word(automaton)?, out)),
            boolean: Some(|automaton, _, out| $draw(&Graph::of_word(automaton)?, out)),
            omega: Some(|automaton, out, _| $draw(&Graph::of_omega(automaton)?, out)),
            holds_classes: true,
            is_drawing: true,
            ..Codec::NONE
        }
    };
}

pub(super) const DOT: Codec = drawn_by!(draw_dot);
pub(super) const SVG: Codec = drawn_by!(draw_svg);
pub(super) const TIKZ: Codec = drawn_by!(draw_tikz);

fn draw_dot(graph: &Graph, out: &mut Printer) -> Result<()> {
    dot::write(graph, out).map_err(output_error)
}

fn draw_svg(graph: &Graph, out: &mut Printer) -> Result<()> {
    svg::write(graph, &Layout::of(graph)?, out).map_err(output_error)
}

fn draw_tikz(graph: &Graph, out: &mut Printer) -> Result<()> {
    tikz::write(graph, &Layout::of(graph)?, out).map_err(output_error)
}
