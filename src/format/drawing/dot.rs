//! Writes a drawing for Graphviz. Nodes are numbered, so that names appear only as labels.

use std::io;

use super::Graph;
use crate::format::printer::Printer;
use crate::format::quoting::is_invisible;

pub(super) fn write(graph: &Graph, out: &mut Printer) -> io::Result<()> {
    out.print([
        "digraph \"",
        &escape(&graph.name),
        "\" {\n  rankdir=LR;\n  node [shape=circle];\n",
    ])?;
    out.print(["  automin=\"", graph.subject.mark(), "\";\n"])?;
    if let Some(alphabet) = &graph.alphabet {
        out.print(["  alphabet=\"", &escape(alphabet), "\";\n"])?;
    }
    for (index, node) in graph.nodes.iter().enumerate() {
        let id = &index.to_string();
        let shape = if node.is_final {
            ", shape=doublecircle"
        } else {
            ""
        };
        out.print([
            "  ",
            id,
            " [label=\"",
            &escape(&node.label),
            "\"",
            shape,
            "];\n",
        ])?;
        if node.is_initial {
            out.print(["  start", id, " [shape=point, style=invis];\n"])?;
            out.print(["  start", id, " -> ", id, ";\n"])?;
        }
    }
    for arrow in &graph.arrows {
        let ends = format!("  {} -> {}", arrow.source, arrow.target);
        out.print([&ends, " [label=\"", &escape(&arrow.label), "\"];\n"])?;
    }
    out.print(["}\n"])
}

/// Graphviz gives a meaning to backslashes and to HTML entities, even within quotes.
fn escape(name: &str) -> String {
    let mut escaped = String::with_capacity(name.len());
    for character in name.chars() {
        match character {
            '"' | '\\' => escaped.extend(['\\', character]),
            '&' => escaped.push_str("&amp;"),
            _ if is_invisible(character) => {
                escaped.push('\\');
                escaped.extend(character.escape_unicode());
            }
            _ => escaped.push(character),
        }
    }
    escaped
}
