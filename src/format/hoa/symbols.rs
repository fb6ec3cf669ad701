//! Plain symbols as assignments, since few tools read `Alphabet:`.
//!
//! Other tools match propositions by name, so an assignment depends only on its symbol and on
//! the set of symbols, and never on their order.

use super::body::bit;
use super::{NAMED_SYMBOLS, NUMBERED_SYMBOLS};
use crate::base::{Alphabet, Names, Symbol, assignment};
use crate::omega::spelled_propositions;

/// Each label names every proposition, so more symbols than this are numbered in binary.
const MOST_OWN_PROPOSITIONS: usize = 64;

pub(super) struct Code<'a> {
    pub(super) header: &'static str,
    /// The symbols as the header lists them.
    pub(super) listed: Vec<&'a str>,
    pub(super) propositions: Names,
    /// Whether the labels mean the same whatever symbols another automaton has.
    pub(super) stands_alone: bool,
    alphabet: &'a Alphabet,
}

impl<'a> Code<'a> {
    pub(super) fn new(alphabet: &'a Alphabet) -> Self {
        let mut listed: Vec<_> = alphabet.names().collect();
        listed.sort_unstable();
        let has_negation = listed.iter().any(|name| name.contains('!'));
        let spelled = spelled_propositions(alphabet).filter(|_| has_negation);
        let stands_alone = spelled.is_some() || listed.is_empty();
        let (header, propositions) = match spelled {
            Some(propositions) => (NAMED_SYMBOLS, propositions),
            None if listed.len() <= MOST_OWN_PROPOSITIONS => {
                let mut propositions = Names::default();
                listed.iter().for_each(|name| _ = propositions.intern(name));
                (NAMED_SYMBOLS, propositions)
            }
            None => {
                let width = listed.len().next_power_of_two().ilog2() as usize;
                (NUMBERED_SYMBOLS, Names::counting("bit", width))
            }
        };
        Self {
            header,
            listed,
            propositions,
            stands_alone,
            alphabet,
        }
    }

    /// The label that holds for just these symbols.
    pub(super) fn label(&self, symbols: &[Symbol]) -> String {
        let mut names: Vec<_> = symbols.iter().map(|&at| self.alphabet.name(at)).collect();
        names.sort_unstable();
        Vec::from_iter(names.into_iter().map(|name| self.cube(name))).join(" | ")
    }

    fn cube(&self, name: &str) -> String {
        let values = if self.header == NAMED_SYMBOLS {
            assignment(name, &self.propositions).expect("the symbols gave the propositions")
        } else {
            let number = self.listed.partition_point(|&other| other < name);
            (0..self.propositions.len())
                .map(|at| bit(number, at))
                .collect()
        };
        let literal = |(at, value)| format!("{}{at}", if value { "" } else { "!" });
        Vec::from_iter(values.into_iter().enumerate().map(literal)).join(" & ")
    }
}
