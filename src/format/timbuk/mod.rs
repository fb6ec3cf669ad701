//! The Timbuk format, for word automata: unary symbols, and one constant for the initial states.

mod lexer;
mod reader;

use std::io;

use super::printer::{Printer, Spelling, fresh_name};
use crate::word::Automaton;
use lexer::Keyword;
pub(super) use reader::read;

pub(super) fn recognise(start: &str) -> bool {
    let first = start.split(char::is_whitespace).next().unwrap_or_default();
    start.starts_with("(*") || Keyword::find(first).is_some()
}

pub(super) fn write(automaton: &Automaton, out: &mut Printer) -> io::Result<()> {
    let names = Spelling::new(automaton, |name| {
        name.contains(',') || name.contains("->") || Keyword::find(name).is_some()
    });
    let start = fresh_name(automaton, "x");
    out.print(["Ops"])?;
    for symbol in &names.symbols {
        out.print([" ", symbol, ":1"])?;
    }
    out.print([" ", &start, ":0\n\n"])?;
    out.list("Automaton", [names.name.as_deref().unwrap_or("A")])?;
    out.list("States", &names.states)?;
    out.list("Final States", names.set(&automaton.finals))?;
    out.print(["Transitions\n"])?;
    for state in names.set(&automaton.initial) {
        out.print([&start, " -> ", state, "\n"])?;
    }
    for &(source, symbol, target) in &automaton.transitions {
        let (source, target) = (names.state(source), names.state(target));
        out.print([names.symbol(symbol), "(", source, ") -> ", target, "\n"])?;
    }
    for &(source, target) in &automaton.empty_moves {
        out.print([names.state(source), " -> ", names.state(target), "\n"])?;
    }
    Ok(())
}
