//! Writes the VATA format. Its sections are read by [`explicit`](super::explicit).

use std::io;

use super::explicit::EMPTY_MOVE;
use super::printer::{Printer, Spelling};
use super::state_formula::is_reserved;
use crate::word::Automaton;

pub(super) fn write(automaton: &Automaton, out: &mut Printer) -> io::Result<()> {
    let names = Spelling::new(automaton, is_reserved);
    out.print(["@NFA\n"])?;
    out.list("%Alphabet", &names.symbols)?;
    out.list("%States", &names.states)?;
    write_body(automaton, &names, EMPTY_MOVE, out)
}

/// Writes what follows the declarations, which is the same in .mata.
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
