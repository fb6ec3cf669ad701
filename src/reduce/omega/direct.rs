//! The rules of [`prune`](crate::reduce::prune) on Büchi automata, by direct inclusion of traces.
//!
//! A transition is read as two letters if a final state stands at one end of it, and else as one.
//! With all states final, the finite words then say where final states can be visited. By König's
//! lemma they settle the infinite words too, so whatever keeps them keeps the language. Read at the
//! sources, forward rules treat both letters alike; read at the targets, backward rules do. Each
//! result thus has final states again.

use crate::base::{Alphabet, Result, State, Symbol};
use crate::omega::Buchi;
use crate::reduce::prune::{effort::Effort, inclusions::Inclusions, rules};
use crate::word::{Direction, Nfa, Simulation};

/// The word automaton, mirrored if the direction is backward.
pub(super) fn encode(buchi: &Buchi, direction: Direction) -> Nfa {
    let (nfa, mut transitions) = (&buchi.0, Vec::new());
    for (source, symbol, target) in nfa.transitions() {
        let end = if direction == Direction::Forward {
            source
        } else {
            target
        };
        let flags = 0..=usize::from(nfa.is_final(end));
        transitions
            .extend(flags.map(|flag| (source, Symbol::new(2 * symbol.index() + flag), target)));
    }
    let letters = Alphabet::anonymous(2 * nfa.alphabet().len());
    let initial = nfa.initial_states().iter().copied();
    turned(
        Nfa::new(
            letters,
            nfa.state_count(),
            initial,
            nfa.states(),
            &transitions,
        ),
        direction,
    )
}

fn turned(nfa: Nfa, direction: Direction) -> Nfa {
    match direction {
        Direction::Forward => nfa,
        Direction::Backward => nfa.reverse(),
    }
}

fn decode(nfa: Nfa, direction: Direction, alphabet: &Alphabet) -> Buchi {
    let is_flagged = |state: &State| {
        nfa.edges(*state)
            .iter()
            .any(|edge| edge.symbol.index() % 2 == 1)
    };
    let finals = Vec::from_iter(nfa.states().filter(is_flagged));
    let nfa = turned(nfa, direction);
    let plain = |(source, letter, target): (_, Symbol, _)| {
        (source, Symbol::new(letter.index() / 2), target)
    };
    let transitions = Vec::from_iter(nfa.transitions().map(plain));
    let initial = nfa.initial_states().iter().copied();
    Buchi(Nfa::new(
        alphabet.clone(),
        nfa.state_count(),
        initial,
        finals,
        &transitions,
    ))
}

/// Merges and splits states, and drops the targets or sources that others cover.
pub(super) fn look_ahead(
    buchi: &Buchi,
    direction: Direction,
    effort: &mut Effort,
) -> Result<Buchi> {
    let nfa = encode(buchi, direction);
    let inclusions = Inclusions::new(&nfa, effort)?;
    let needed = effort.for_games(nfa.transition_count(), |effort| {
        rules::keep_needed_targets(&nfa, &inclusions, effort)
    })?;
    Ok(decode(needed, direction, buchi.0.alphabet()))
}

/// Drops the transitions that others beat at both ends, strictly and by simulation in `direction`.
pub(super) fn drop_detours(
    buchi: &Buchi,
    direction: Direction,
    effort: &mut Effort,
) -> Result<Buchi> {
    let nfa = encode(buchi, direction);
    let behind = Inclusions::new(&nfa.reverse(), effort)?;
    let ahead = Simulation::new(&nfa, effort.budget)?;
    let kept = rules::drop_dominated(&nfa, &behind, &ahead, effort)?;
    Ok(decode(kept, direction, buchi.0.alphabet()))
}

/// Adds the transitions to smaller targets or from smaller sources, unless there are none or too many.
pub(super) fn saturate(
    buchi: &Buchi,
    direction: Direction,
    effort: &mut Effort,
) -> Result<Option<Buchi>> {
    let nfa = encode(buchi, direction);
    let saturated = rules::saturate(&nfa, &Inclusions::new(&nfa, effort)?, effort)?;
    let initial = nfa.initial_states().to_vec();
    Ok(saturated.map(|it| decode(it.with_initial(initial), direction, buchi.0.alphabet())))
}

/// The same with every state final that lies on no cycle without a final state.
pub(super) fn with_most_finals(buchi: &Buchi) -> Buchi {
    let nfa = &buchi.0;
    let is_kept = |state: State| (!nfa.is_final(state)).then_some(state);
    let rejecting = Buchi(nfa.map_states(nfa.state_count(), is_kept)).cyclic_components();
    Buchi(nfa.with_finals(|state| rejecting[state.index()].is_none()))
}
