//! The Timbuk format. With only unary symbols and one constant, a file is a word automaton.

mod lexer;
mod parts;
mod trees;
mod words;

use std::io;

use super::printer::{Printer, Spelling, fresh_name};
use crate::word::Automaton;
use lexer::Keyword;
pub(super) use parts::read;

pub(super) fn recognise(start: &str) -> bool {
    let first = start.split(char::is_whitespace).next().unwrap_or_default();
    start.starts_with("(*")
        || Keyword::find(first).is_some()
        || first.eq_ignore_ascii_case(super::tree::PRODUCT_HEADER)
}

pub(super) fn is_reserved(name: &str) -> bool {
    name.contains(',') || name.contains("->") || Keyword::find(name).is_some()
}

pub(super) fn write(automaton: &Automaton, out: &mut Printer) -> io::Result<()> {
    let names = Spelling::new(automaton, is_reserved);
    let constant = automaton.constant.as_deref().filter(|name| {
        automaton.alphabet.find(name).is_none()
            && (automaton.empty_moves.is_empty() || automaton.states.find(name).is_none())
    });
    let start = constant.map_or_else(
        || fresh_name(automaton, "x").into(),
        |name| super::quoting::spell(name, is_reserved),
    );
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
