//! Deterministic automata.

use super::Nfa;
use crate::base::{State, Symbol};

/// A deterministic finite automaton. A missing transition rejects the word.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Dfa(Nfa);

impl Dfa {
    /// Wraps an automaton that is deterministic by construction.
    pub(crate) fn from_deterministic(nfa: Nfa) -> Self {
        debug_assert!(nfa.is_deterministic());
        Self(nfa)
    }

    /// The same automaton, for its size, its transitions and its words.
    pub fn as_nfa(&self) -> &Nfa {
        &self.0
    }

    /// The initial state. The trimmed automaton of the empty language has none.
    pub(crate) fn initial(&self) -> Option<State> {
        self.0.initial_states().first().copied()
    }

    #[inline]
    pub(crate) fn next(&self, state: State, symbol: Symbol) -> Option<State> {
        self.0.post(state, symbol).first().map(|edge| edge.target)
    }
}

impl From<Dfa> for Nfa {
    fn from(dfa: Dfa) -> Self {
        dfa.0
    }
}
