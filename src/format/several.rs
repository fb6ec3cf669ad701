//! Reads the automata of one file in turn.

use std::ops::Range;
use std::path::Path;

use super::reading::{parse_file, split_choice};
use super::request::{Request, begins_with};
use super::text::{input_name, read_text};
use super::{Document, Format};
use crate::base::{Budget, Error, Result};

/// The automata of a file that may hold several, as HOA, .vtf, .mata, Timbuk and DOT can.
///
/// ```no_run
/// use automin::{Budget, format::Documents};
///
/// let budget = Budget::default();
/// let mut documents = Documents::open("all.hoa", &budget)?;
/// while let Some(document) = documents.read_next(&budget) {
///     println!("{}", document?.into_omega()?.state_count());
/// }
/// # Ok::<(), automin::Error>(())
/// ```
#[derive(Debug)]
pub struct Documents {
    text: String,
    name: String,
    extension: Option<Format>,
    is_finite: bool,
    /// The lines of the input that came before `text`.
    lines_before: usize,
    /// The next one comes last. The others are known only once the first is read.
    waiting: Vec<Part>,
}

#[derive(Debug)]
enum Part {
    First,
    /// The automaton with this number. It takes a pass over the whole text.
    Numbered(usize),
    /// Some bytes, after so many lines.
    Lines(Range<usize>, usize),
}

impl Documents {
    /// Reads the text of a file as [`read`](super::read) does.
    ///
    /// # Errors
    ///
    /// [`Error::Io`], [`Error::Input`] if it is no text, and [`Error::Exhausted`].
    pub fn open(path: impl AsRef<Path>, budget: &Budget) -> Result<Self> {
        let (path, choice) = split_choice(path.as_ref());
        let mut documents = Self::of_text(read_text(path, budget)?, path, 0);
        documents.waiting = vec![choice.map_or(Part::First, Part::Numbered)];
        Ok(documents)
    }

    /// For a part of the input at `path`.
    pub(crate) fn of_text(text: String, path: &Path, lines_before: usize) -> Self {
        Self {
            text,
            name: input_name(path),
            extension: Format::from_path(path),
            is_finite: false,
            lines_before,
            waiting: vec![Part::First],
        }
    }

    /// Takes a .ba file for an automaton over finite words, or not.
    #[must_use]
    pub fn finite(self, is_finite: bool) -> Self {
        Self { is_finite, ..self }
    }

    /// Whether all automata have been read.
    pub fn is_finished(&self) -> bool {
        self.waiting.is_empty()
    }

    /// The next automaton, or what is wrong with it. The ones after a faulty one can mostly still be read.
    pub fn read_next(&mut self, budget: &Budget) -> Option<Result<Document>> {
        let part = self.waiting.pop()?;
        let (bytes, before, choice) = match &part {
            Part::First => (0..self.text.len(), 0, Some(1)),
            Part::Numbered(number) => (0..self.text.len(), 0, Some(*number)),
            Part::Lines(bytes, before) => (bytes.clone(), *before, None),
        };
        let before = before + self.lines_before;
        let of_file = budget.reading(&self.name);
        let shifted = budget.clone().with_warner(move |warning| {
            let numbered = warning
                .split_once(':')
                .and_then(|(line, rest)| Some((line.parse::<usize>().ok()?, rest)));
            of_file.warn(&numbered.map_or(warning.into(), |(line, rest)| {
                format!("{}:{rest}", line + before)
            }));
        });
        let request = Request {
            choice,
            extension: self.extension,
            finite: self.is_finite,
            budget: &shifted,
            starts: Default::default(),
        };
        let mut document = parse_file(&self.text[bytes], &request);
        if let Err(Error::Input {
            line: Some(line), ..
        }) = &mut document
        {
            *line += before;
        }
        if let (Part::First, Some([_, others @ ..])) =
            (part, request.starts.get().map(Vec::as_slice))
        {
            let numbered = || Vec::from_iter((2..others.len() + 2).map(Part::Numbered));
            self.waiting = self.cut_at(others).unwrap_or_else(numbered);
            self.waiting.reverse();
        }
        if self.is_finished() {
            self.text = String::new();
        }
        Some(document.map_err(|error| error.in_file(&self.name)))
    }

    /// The parts that begin on these lines, if each is a whole file by itself.
    fn cut_at(&self, starts: &[usize]) -> Option<Vec<Part>> {
        let (mut parts, mut line, mut offset) = (Vec::new(), 1, 0);
        for &start in starts {
            let lines = self.text[offset..].split_inclusive('\n');
            offset += lines
                .take(start.checked_sub(line).filter(|&gap| gap > 0)?)
                .map(str::len)
                .sum::<usize>();
            line = start;
            let rest = self.text[offset..].trim_start();
            if !rest.starts_with('@') && !begins_with(rest, "HOA:") {
                return None;
            }
            if let Some(Part::Lines(last, _)) = parts.last_mut() {
                last.end = offset;
            }
            parts.push(Part::Lines(offset..self.text.len(), line - 1));
        }
        Some(parts)
    }
}
