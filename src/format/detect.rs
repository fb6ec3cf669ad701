//! Tells the format of a text from its beginning, and hands it to that format's reader.

use super::quoting::excerpt;
use super::spaces::plain_spaces;
use super::{Document, Format, ba, sections, timbuk};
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
}

impl Request<'_> {
    /// The number of the automaton to read, counted from 1.
    pub(super) fn wanted(&self) -> usize {
        self.choice.unwrap_or(1)
    }

    /// Fails unless the choice picks one of the automata that begin on these lines.
    pub(super) fn check_choice(&self, starts: &[usize]) -> Result<()> {
        let count = starts.len();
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

/// How a kind of input is dealt with.
pub(super) enum Support<Reader> {
    Read(Reader),
    /// Holds what the kind is called, in the plural.
    Refuse(&'static str),
}

impl<Reader: Copy> Support<Reader> {
    pub(super) fn reader(&self, line: usize) -> Result<Reader> {
        match self {
            Self::Read(reader) => Ok(*reader),
            Self::Refuse(kind) => Err(unsupported(line, kind)),
        }
    }
}

pub(super) fn unsupported(line: usize, kind: &str) -> Error {
    Error::at_line(line, format!("{kind} are not supported; {EXPECTED}"))
}

const EXPECTED: &str = "expected an automaton that begins with @NFA or @NTA (.vtf), \
                        @NFA-explicit (.mata), HOA: or Ops (Timbuk)";

/// Is given the text from its first line that is neither blank nor a comment.
type Test = fn(&str) -> bool;
type Reader = fn(&str, &Request) -> Result<Document>;

/// The first test that holds decides.
const FORMATS: &[(Test, Support<Reader>)] = &[
    (
        sections::recognise,
        Support::Read(|text, request| sections::read(&plain_spaces(text), request)),
    ),
    (
        timbuk::recognise,
        Support::Read(|text, request| timbuk::read(&plain_spaces(text), request)),
    ),
    (is_hoa, Support::Read(super::hoa::read)),
    (is_dot, Support::Refuse("DOT drawings as input")),
    (super::flat::recognise, Support::Read(super::flat::read)),
    (is_json, Support::Refuse("JSON lists")),
    (is_ba, Support::Read(ba::read)),
];

/// Reads a text that has passed [`clean`](super::text::clean).
pub(super) fn parse(text: &str, request: &Request) -> Result<Document> {
    let Some((line, start)) = first_content(text) else {
        let message = format!("the input is empty or holds only comments; {EXPECTED}");
        return Err(Error::at_line(1, message));
    };
    match FORMATS.iter().find(|(test, _)| test(start)) {
        Some((_, support)) => support.reader(line)?(text, request),
        None => {
            let found = excerpt(start.lines().next().unwrap_or_default());
            let message = format!("no known format begins with {found}; {EXPECTED}");
            Err(Error::at_line(line, message))
        }
    }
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

fn first_content(text: &str) -> Option<(usize, &str)> {
    let mut rest = text;
    for (index, line) in text.split_inclusive('\n').enumerate() {
        if !matches!(line.trim_start().chars().next(), None | Some('#')) {
            return Some((index + 1, rest.trim_start()));
        }
        rest = &rest[line.len()..];
    }
    None
}

/// Whether `text` begins with `prefix`, in any letter case.
pub(super) fn begins_with(text: &str, prefix: &str) -> bool {
    text.get(..prefix.len())
        .is_some_and(|start| start.eq_ignore_ascii_case(prefix))
}

fn is_hoa(start: &str) -> bool {
    begins_with(start, "HOA:") || start.starts_with("/*") && start.contains("HOA:")
}

fn is_dot(start: &str) -> bool {
    begins_with(start, "digraph") || begins_with(start, "strict digraph")
}

fn is_json(start: &str) -> bool {
    start
        .strip_prefix('[')
        .is_some_and(|rest| rest.trim_start().starts_with('{'))
}

fn is_ba(start: &str) -> bool {
    let mut lines = start.lines().filter(|line| !line.trim().is_empty()).take(8);
    let is_state = |line: &str| line.starts_with('[') && line.ends_with(']') || line == "start";
    start.lines().next().map(str::trim).is_some_and(is_state)
        || lines.any(|line| {
            line.split_once("->")
                .is_some_and(|(left, _)| left.contains(','))
        })
}
