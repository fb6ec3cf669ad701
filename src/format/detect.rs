//! Tells the format of a text from its beginning, and hands it to that format's reader.

use super::quoting::excerpt;
use super::request::{EXPECTED, Request};
use super::{Document, Format};
use crate::base::{Error, Result};

/// Reads a text that has passed [`clean`](super::text::clean).
pub(super) fn parse(text: &str, request: &Request) -> Result<Document> {
    let Some((line, start)) = first_content(text) else {
        let message = format!("the input is empty or holds only comments; {EXPECTED}");
        return Err(Error::at_line(1, message));
    };
    let readers = Format::ALL.iter().flat_map(|format| &format.codec().reader);
    let mut readers = Vec::from_iter(readers);
    readers.sort_by_key(|reader| reader.evidence);
    match readers.iter().find(|reader| (reader.recognise)(start)) {
        Some(reader) => (reader.read)(text, request),
        None => {
            let found = excerpt(start.lines().next().unwrap_or_default());
            let message = format!("no known format begins with {found}; {EXPECTED}");
            Err(Error::at_line(line, message))
        }
    }
}

/// Whether some reader would take it.
#[cfg(feature = "cli")]
pub(super) fn is_recognised(text: &str) -> bool {
    let mut readers = Format::ALL.iter().flat_map(|format| &format.codec().reader);
    first_content(text).is_some_and(|(_, start)| readers.any(|reader| (reader.recognise)(start)))
}

#[cfg(fuzzing)]
pub(crate) fn is_recognised_as(format: Format, text: &str) -> bool {
    let start = first_content(text).zip(format.codec().reader.as_ref());
    start.is_some_and(|((_, start), reader)| (reader.recognise)(start))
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
