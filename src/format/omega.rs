//! Writes ω-automata in the formats that hold them.

use std::io::Write;

use super::printer::Printer;
use super::{Format, ba, drawing, hoa, output_error};
use crate::base::{Budget, Error, Result};
use crate::{omega, word};

pub(super) fn write(
    automaton: &omega::Automaton,
    format: Format,
    out: &mut dyn Write,
    budget: &Budget,
) -> Result<()> {
    let mut printer = Printer::new(out);
    match format {
        Format::Hoa => hoa::write(automaton, &mut printer)?,
        Format::Ba => ba::write(&for_ba(automaton, budget)?, &mut printer, budget)?,
        _ if format.is_drawing() => {
            drawing::write(&drawing::Graph::of_omega(automaton)?, format, &mut printer)?
        }
        _ => {
            return Err(Error::Usage(format!(
                "{} cannot hold an ω-automaton; write hoa or ba",
                format.name()
            )));
        }
    }
    printer.finish().map_err(output_error)
}

/// The states and transitions of an equivalent Büchi automaton over plain symbols.
fn for_ba(automaton: &omega::Automaton, budget: &Budget) -> Result<word::Automaton> {
    let plain = automaton.spelled_out(budget)?;
    match with_final_states(&plain) {
        Some(buchi) => Ok(buchi),
        None => Ok(word::Automaton::from(&plain.to_buchi(budget)?.0)),
    }
}

/// The same states with their names, if the condition is one on final states.
pub(super) fn with_final_states(automaton: &omega::Automaton) -> Option<word::Automaton> {
    let mut named = word::Automaton::from(&automaton.as_buchi()?.0);
    named.name.clone_from(&automaton.name);
    if let Some(names) = &automaton.state_names {
        named.states = names.clone();
    }
    Some(named)
}
