//! The objects that a command works on: files, `--regex` and `--patterns`, in the order given.

mod flags;

use std::fmt;
use std::path::{Path, PathBuf};

use super::input;
use crate::any;
use crate::base::{Budget, Error, Event, Result};
use crate::format::{self, Document, Format, Object};
use crate::regex::{Options, Regex};
use crate::word::Automaton;

/// Where one operand comes from. It displays as messages name it.
pub(super) enum Source {
    File(PathBuf),
    Pattern(String, Options),
    /// A file with one pattern a line.
    List(PathBuf, Options),
}

impl Source {
    pub(super) fn file(&self) -> Option<&Path> {
        match self {
            Self::File(path) | Self::List(path, _) => Some(path),
            Self::Pattern(..) => None,
        }
    }

    pub(super) fn read_alone(&self, budget: &Budget) -> Result<Document> {
        Ok(read_all(std::slice::from_ref(self), budget)?.remove(0))
    }

    /// Adds to `skipped` the number of patterns that it leaves out.
    fn read(&self, skipped: &mut Option<usize>, budget: &Budget) -> Result<Document> {
        let regex = match self {
            Self::File(path) => return input::read(path, budget),
            Self::Pattern(pattern, options) => {
                let regex = Regex::parse_with(pattern, options, &budget.reading("--regex"));
                regex.map_err(|error| error.in_file("--regex"))?
            }
            Self::List(path, options) => {
                let text = input::read_with(path, budget, format::read_text)?;
                let list = Regex::parse_lines(&text, options, &budget.reading(self));
                let list = list.map_err(|error| error.in_file(self))?;
                if options.skip_refused {
                    *skipped.get_or_insert(0) += list.skipped.len();
                    self.warn_of(list.skipped, budget);
                }
                list.regex
            }
        };
        Ok(Document {
            format: Format::Vtf,
            object: Object::Regex(regex),
        })
    }

    fn warn_of(&self, skipped: Vec<Error>, budget: &Budget) {
        const SHOWN: usize = 10;
        let count = skipped.len();
        for error in skipped.into_iter().take(SHOWN) {
            budget.warn(&error.in_file(self).to_string());
        }
        budget.warn(&match count {
            0 => return,
            1 => format!("{self}: skipped 1 refused pattern"),
            2..=SHOWN => format!("{self}: skipped {count} refused patterns"),
            _ => format!("{self}: skipped {count} refused patterns; the first {SHOWN} are above"),
        });
    }
}

impl fmt::Display for Source {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::File(path) | Self::List(path, _) => write!(f, "{}", format::input_name(path)),
            Self::Pattern(pattern, _) => write!(f, "the expression {pattern:?}"),
        }
    }
}

fn read_all(sources: &[Source], budget: &Budget) -> Result<Vec<Document>> {
    let is_piped = |source: &&Source| source.file().is_some_and(input::is_dash);
    if sources.iter().filter(is_piped).count() > 1 {
        return Err(Error::Usage(
            "standard input can be read only once; give a file for one of the two automata".into(),
        ));
    }
    let mut skipped = None;
    let documents = sources
        .iter()
        .map(|source| source.read(&mut skipped, budget));
    let documents: Result<Vec<_>> = documents.collect();
    if let Some(count) = skipped {
        budget.report(Event::SkippedPatterns(count));
    }
    documents
}

/// Exactly `N` operands, to be flattened into a command. With `WORD`, symbols may follow them.
pub(super) struct Operands<const N: usize, const WORD: bool = false> {
    pub(super) sources: [Source; N],
    pub(super) symbols: Vec<String>,
}

impl<const N: usize, const WORD: bool> Operands<N, WORD> {
    pub(super) fn read(&self, budget: &Budget) -> Result<[Document; N]> {
        read_all(&self.sources, budget).map(array)
    }

    pub(super) fn load(&self, budget: &Budget) -> Result<[any::Automaton; N]> {
        any::Automaton::together(self.read(budget)?, budget)
    }

    /// The format for a result: that of the first file.
    pub(super) fn format(&self, documents: &[Document; N]) -> Format {
        let mut read = self.sources.iter().zip(documents);
        let first = read.find(|(source, _)| matches!(source, Source::File(_)));
        first.map_or(Format::Vtf, |(_, document)| document.format)
    }
}

/// One operand, or any number of files and folders.
pub(super) enum Many {
    One(Source),
    Paths(Vec<PathBuf>),
}

impl Many {
    /// The files and folders, for a command that was asked to take even one as a batch.
    pub(super) fn paths(&self) -> Result<&[PathBuf]> {
        let paths = match self {
            Self::One(Source::File(path)) => std::slice::from_ref(path),
            Self::One(_) => &[],
            Self::Paths(paths) => paths,
        };
        match paths.is_empty() || paths.iter().any(|path| input::is_dash(path)) {
            true => Err(Error::Usage(
                "a batch takes files and folders, and no pattern or standard input".into(),
            )),
            false => Ok(paths),
        }
    }
}

/// The word automaton of a document, with its names and empty moves if it is written as one.
pub(super) fn automaton(document: Document, budget: &Budget) -> Result<Automaton> {
    match document.object {
        Object::Word(automaton) => Ok(automaton),
        _ => Ok(Automaton::from(&document.into_nfa(budget)?)),
    }
}

fn array<T, const N: usize>(items: Vec<T>) -> [T; N] {
    let items = items.try_into().ok();
    items.expect("there is one item for each operand")
}
