//! The formulas by which .mata gives initial and final states, where they amount to a set.

use super::quoting::Token;
use crate::base::{Error, Result, State};
use crate::word::Automaton;

/// Whether `token` could be part of a formula.
pub(super) fn is_syntax(token: &Token) -> bool {
    token.bare().is_some_and(is_reserved)
}

pub(super) fn is_reserved(name: &str) -> bool {
    name.contains(['&', '|', '!']) || constant(name).is_some()
}

fn constant(name: &str) -> Option<bool> {
    name.strip_prefix('\\').unwrap_or(name).parse().ok()
}

/// The listed states, or all but those.
pub(super) struct StateSet {
    listed: Vec<State>,
    complement: bool,
}

impl StateSet {
    /// Reads a constant, `p | q` or `!p & !q`, and declares the states in it.
    pub(super) fn parse(tokens: &[Token], line: usize, automaton: &mut Automaton) -> Result<Self> {
        if let [token] = tokens
            && let Some(complement) = token.bare().and_then(constant)
        {
            let listed = Vec::new();
            return Ok(Self { listed, complement });
        }
        // The formula with `q` for each state, and without parentheses.
        let (mut shape, mut listed) = (String::new(), Vec::new());
        for token in tokens {
            let mut rest = &*token.text;
            if token.quoted {
                shape.push('q');
                listed.push(automaton.add_state(rest));
                continue;
            }
            while !rest.is_empty() {
                let length = rest.find(['&', '|', '!', '(', ')']).unwrap_or(rest.len());
                let (piece, after) = rest.split_at(length.max(1));
                match piece {
                    "(" if !shape.ends_with('!') => {}
                    ")" => {}
                    _ if length == 0 || constant(piece).is_some() => shape.push_str(piece),
                    _ => {
                        shape.push('q');
                        listed.push(automaton.add_state(piece));
                    }
                }
                rest = after;
            }
        }
        let complement = shape.split('&').all(|part| part == "!q");
        if complement || shape.split('|').all(|part| part == "q") {
            return Ok(Self { listed, complement });
        }
        let message = "expected a list of states, `p | q`, `!p & !q`, \\true or \\false; \
                       a name that holds &, | or ! needs quotes";
        Err(Error::at_line(line, message))
    }

    /// Those of `count` states that are in one of `sets`.
    pub(super) fn union<'a>(
        sets: impl Iterator<Item = &'a Self>,
        count: usize,
    ) -> impl Iterator<Item = State> {
        // For each state, how many complements in a row, from the first, leave it out.
        let (mut left_out, mut complements) = (vec![0; count], 0);
        let mut is_listed = vec![false; count];
        for set in sets {
            for state in set.listed.iter().map(|state| state.index()) {
                if !set.complement {
                    is_listed[state] = true;
                } else if left_out[state] == complements {
                    left_out[state] += 1;
                }
            }
            complements += usize::from(set.complement);
        }
        State::range(count)
            .filter(move |state| is_listed[state.index()] || left_out[state.index()] < complements)
    }
}
