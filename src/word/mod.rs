//! Automata over finite words.

mod automaton;
mod dfa;
mod nfa;

pub use automaton::Automaton;
pub use dfa::Dfa;
pub(crate) use nfa::Edge;
pub use nfa::Nfa;

/// A finite word.
pub(crate) type Word = Vec<crate::Symbol>;

#[cfg(test)]
pub(crate) mod oracle;
