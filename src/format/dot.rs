//! Writes a drawing for Graphviz. Nodes are numbered, so that names appear only as labels.

use std::io;

use super::printer::Printer;
use super::quoting::is_invisible;
use crate::base::State;
use crate::word::Automaton;

pub(super) fn write(automaton: &Automaton, out: &mut Printer) -> io::Result<()> {
    let name = escape(automaton.name.as_deref().unwrap_or("automaton"));
    out.print([
        "digraph \"",
        &name,
        "\" {\n  rankdir=LR;\n  node [shape=circle];\n",
    ])?;
    let count = automaton.states.len();
    let ids: Vec<_> = (0..count).map(|index| index.to_string()).collect();
    let members = |states: &[State]| {
        let mut is_member = vec![false; count];
        states
            .iter()
            .for_each(|state| is_member[state.index()] = true);
        is_member
    };
    let (is_initial, is_final) = (members(&automaton.initial), members(&automaton.finals));
    for (index, (id, name)) in ids.iter().zip(automaton.states.iter()).enumerate() {
        let shape = if is_final[index] {
            ", shape=doublecircle"
        } else {
            ""
        };
        out.print(["  ", id, " [label=\"", &escape(name), "\"", shape, "];\n"])?;
        if is_initial[index] {
            out.print(["  start", id, " [shape=point, style=invis];\n"])?;
            out.print(["  start", id, " -> ", id, ";\n"])?;
        }
    }

    let labels: Vec<_> = automaton.alphabet.names().map(symbol_label).collect();
    let letters = automaton
        .transitions
        .iter()
        .map(|&(p, a, q)| (p, q, Some(a)));
    let empty_moves = automaton.empty_moves.iter().map(|&(p, q)| (p, q, None));
    let mut edges: Vec<_> = letters.chain(empty_moves).collect();
    edges.sort_unstable();
    edges.dedup();
    for parallel in edges.chunk_by(|a, b| (a.0, a.1) == (b.0, b.1)) {
        let (source, target, _) = parallel[0];
        out.print(["  ", &ids[source.index()], " -> ", &ids[target.index()]])?;
        let mut before = " [label=\"";
        for (_, _, symbol) in parallel {
            out.print([before, symbol.map_or("ε", |symbol| &labels[symbol.index()])])?;
            before = ", ";
        }
        out.print(["\"];\n"])?;
    }
    out.print(["}\n"])
}

/// A symbol that could be taken for an empty move or for a list is shown in quotes.
fn symbol_label(name: &str) -> String {
    if name.is_empty() || name == "ε" || name.contains([',', ' ']) {
        escape(&format!("\"{name}\""))
    } else {
        escape(name)
    }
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
