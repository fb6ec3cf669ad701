//! What every reader is told, and the checks and refusals that readers share.

use std::cell::OnceCell;

use super::Format;
use crate::base::{Budget, Error, Result, limits};
use crate::word::Automaton;

/// What a reader is told besides the text.
pub(super) struct Request<'a> {
    /// Which of several automata to read, counted from 1.
    pub(super) choice: Option<usize>,
    /// Settles the format only where the content fits two.
    pub(super) extension: Option<Format>,
    /// Whether a .ba file is an automaton over finite words.
    pub(super) finite: bool,
    pub(super) budget: &'a Budget,
    /// The lines on which the automata begin, once the reader has found them.
    pub(super) starts: OnceCell<Vec<usize>>,
}

impl Request<'_> {
    /// The number of the automaton to read, counted from 1.
    pub(super) fn wanted(&self) -> usize {
        self.choice.unwrap_or(1)
    }

    /// Fails unless the choice picks one of the automata that begin on these lines.
    pub(super) fn check_choice(&self, starts: &[usize]) -> Result<()> {
        let count = self.starts.get_or_init(|| starts.to_vec()).len();
        match self.choice {
            None if count > 1 => Err(Error::at_line(
                starts[1],
                format!(
                    "a second automaton begins here; choose one of the {count} by adding \
                     #1 to #{count} to the file's name"
                ),
            )),
            Some(choice) if !(1..=count).contains(&choice) => Err(Error::input(format!(
                "there is no automaton #{choice}: they count from 1, and the file holds {count}"
            ))),
            _ => Ok(()),
        }
    }
}

pub(super) fn unsupported(line: usize, kind: &str) -> Error {
    Error::at_line(line, format!("{kind} are not supported; {EXPECTED}"))
}

/// Refuses a kind of machine, or of label, that a format holds besides finite automata.
pub(super) fn other_machine(line: usize, kind: &str, found: &str) -> Error {
    Error::at_line(
        line,
        format!("{kind} are not supported, and this file has {found}"),
    )
}

pub(super) const EXPECTED: &str = "expected an automaton that begins with @NFA or @NTA (.vtf), \
                        @NFA-explicit (.mata), HOA:, Ops (Timbuk) or digraph (DOT), or \
                                   one in .ba, .jff, AT&T's text or OCaml-Flat's JSON";

/// The line that opens a section of .vtf or .mata.
pub(super) struct Header {
    pub(super) line: usize,
    /// The format that the kind and the file's extension suggest.
    pub(super) format: Format,
}

/// Fails once an automaton that is being read has grown past a limit.
#[inline]
pub(super) fn check_size(automaton: &Automaton, line: usize) -> Result<()> {
    let (limit, things) = if automaton.states.len() > limits::STATES {
        (limits::STATES, "states")
    } else if automaton.transitions.len() + automaton.empty_moves.len() > limits::TRANSITIONS {
        (limits::TRANSITIONS, "transitions")
    } else {
        return Ok(());
    };
    let message = format!("the automaton has more than the limit of {limit} {things}");
    Err(Error::at_line(line, message))
}

/// Whether `text` begins with `prefix`, in any letter case.
pub(super) fn begins_with(text: &str, prefix: &str) -> bool {
    text.get(..prefix.len())
        .is_some_and(|start| start.eq_ignore_ascii_case(prefix))
}
