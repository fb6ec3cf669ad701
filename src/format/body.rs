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

/// Whether `%States-enum` is needed, which Mata searches once for every name that it reads.
///
/// Without it, Mata takes just the names that begin with `q` for states, and a state that no
/// other line mentions is lost. `others` are the symbols or variables.
pub(super) fn needs_state_list<'a>(
    automaton: &Automaton,
    mut others: impl Iterator<Item = &'a str>,
) -> bool {
    let mut is_mentioned = vec![false; automaton.states.len()];
    let letters = automaton.transitions.iter().map(|&(p, _, q)| (p, q));
    let ends = letters.chain(automaton.empty_moves.iter().copied());
    let listed = automaton.initial.iter().chain(&automaton.finals).copied();
    for state in ends.flat_map(|(p, q)| [p, q]).chain(listed) {
        is_mentioned[state.index()] = true;
    }
    is_mentioned.contains(&false)
        || !automaton.state_names().all(|name| name.starts_with('q'))
        || others.any(|name| automaton.states.find(name).is_some())
}
