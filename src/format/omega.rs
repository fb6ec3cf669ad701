//! ω-automata as named states and transitions, for the formats that know only final states.

use crate::base::{Budget, Result};
use crate::{omega, word};

/// The states and transitions of an equivalent Büchi automaton over plain symbols.
pub(super) fn for_ba(automaton: &omega::Automaton, budget: &Budget) -> Result<word::Automaton> {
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
