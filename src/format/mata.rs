//! Writes the format of the Mata library. Its sections are read by [`explicit`](super::explicit).

use std::io;

use super::printer::{Printer, Spelling, fresh_name};
use super::state_formula::is_reserved;
use super::vtf::write_body;
use crate::word::Automaton;

pub(super) fn write(automaton: &Automaton, out: &mut Printer) -> io::Result<()> {
    let names = Spelling::new(automaton, is_reserved);
    out.print(["@NFA-explicit\n"])?;
    out.list("%Alphabet-enum", &names.symbols)?;
    out.list("%States-enum", &names.states)?;
    let epsilon = fresh_name(automaton, "epsilon");
    if !automaton.empty_moves.is_empty() {
        out.list("%Epsilon", [&epsilon])?;
    }
    write_body(automaton, &names, &epsilon, out)
}
