//! Writes the lines that .vtf and .mata have in common.

use std::io;

use super::printer::{Printer, Spelling};
use crate::word::Automaton;

/// The symbol of an empty move, where it stands without quotes.
pub(super) const EMPTY_MOVE: &str = "()";

/// Writes what follows the declarations.
pub(super) fn write_body(
    automaton: &Automaton,
    names: &Spelling,
    epsilon: &str,
    out: &mut Printer,
) -> io::Result<()> {
    if let Some(name) = &names.name {
        out.list("%Name", [name])?;
    }
    out.list("%Initial", names.set(&automaton.initial))?;
    out.list("%Final", names.set(&automaton.finals))?;
    let mut line = |source, symbol, target| {
        out.print([
            names.state(source),
            " ",
            symbol,
            " ",
            names.state(target),
            "\n",
        ])
    };
    for &(source, symbol, target) in &automaton.transitions {
        line(source, names.symbol(symbol), target)?;
    }
    for &(source, target) in &automaton.empty_moves {
        line(source, epsilon, target)?;
    }
    Ok(())
}
