//! Drawings of automata, made from a [`Graph`] that knows nothing of their kind.

mod dot;
mod graph;
mod layout;
mod svg;
#[cfg(test)]
mod tests;
mod tikz;

use super::printer::Printer;
use super::{Format, output_error};
use crate::base::Result;
pub(super) use graph::Graph;
use layout::Layout;

pub(super) fn write(graph: &Graph, format: Format, out: &mut Printer) -> Result<()> {
    match format {
        Format::Svg => svg::write(graph, &Layout::of(graph)?, out),
        Format::Tikz => tikz::write(graph, &Layout::of(graph)?, out),
        _ => dot::write(graph, out),
    }
    .map_err(output_error)
}
