//! The one error type of the crate.

use std::fmt;

/// The result of everything in this crate that can fail.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why an operation gave no result.
///
/// A message names a choice as a field of the options does, as in ``option `encoding=paths` ``.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// An input is malformed, or past a limit.
    #[error("{}{message}", place(file.as_deref(), *line, *column))]
    #[non_exhaustive]
    Input {
        /// The file, if the input came from one.
        file: Option<String>,
        /// The line, counted from 1.
        line: Option<usize>,
        /// The column in characters, counted from 1.
        column: Option<usize>,
        /// What is wrong, and what was expected.
        message: String,
    },
    /// A file could not be read or written.
    #[error("{file}: {source}")]
    #[non_exhaustive]
    Io {
        /// The file.
        file: String,
        /// What the operating system said.
        source: std::io::Error,
    },
    /// The request makes no sense, such as an option that the method would ignore.
    #[error("{0}")]
    Usage(String),
    /// The [`Budget`](crate::Budget) ended before there was a result.
    #[error("{resource}")]
    #[non_exhaustive]
    Exhausted {
        /// What ran out.
        resource: Resource,
        /// The number of states that the search had proved necessary by then.
        lower_bound: Option<usize>,
        /// Lines for people: which solver had to be stopped, what it was asked, and what to try.
        detail: Option<String>,
    },
    /// A solver is missing, failed, or gave a wrong answer.
    #[error("solver {solver}: {message}")]
    #[non_exhaustive]
    Solver {
        /// The solver's name.
        solver: String,
        /// What happened.
        message: String,
    },
    /// A result did not pass its own check, and was withheld.
    #[error("{0}; this is a fault in automin, please report it with the input")]
    FailedCheck(String),
}

/// The part of a [`Budget`](crate::Budget) that ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Resource {
    /// The deadline passed.
    Time,
    /// The memory limit was reached, or would be by the next step.
    Memory,
    /// An [`Interrupter`](crate::Interrupter) was used.
    Interrupted,
}

impl fmt::Display for Resource {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Time => "out of time",
            Self::Memory => "out of memory",
            Self::Interrupted => "interrupted",
        })
    }
}

impl From<Resource> for Error {
    fn from(resource: Resource) -> Self {
        Self::Exhausted {
            resource,
            lower_bound: None,
            detail: None,
        }
    }
}

impl Error {
    /// A fault of an input as a whole.
    pub(crate) fn input(message: impl Into<String>) -> Self {
        Self::Input {
            file: None,
            line: None,
            column: None,
            message: message.into(),
        }
    }

    /// A fault on one line of an input.
    pub(crate) fn at_line(line: usize, message: impl Into<String>) -> Self {
        Self::Input {
            file: None,
            line: Some(line),
            column: None,
            message: message.into(),
        }
    }

    pub(crate) fn io(file: impl fmt::Display, source: std::io::Error) -> Self {
        Self::Io {
            file: file.to_string(),
            source,
        }
    }

    /// Names the file of an input error that has none yet.
    pub(crate) fn in_file(mut self, name: impl fmt::Display) -> Self {
        if let Self::Input {
            file: file @ None, ..
        } = &mut self
        {
            *file = Some(name.to_string());
        }
        self
    }

    /// Adds a line to the detail of a lack of time or memory.
    pub(crate) fn with_advice(mut self, advice: &str) -> Self {
        if let Self::Exhausted {
            resource, detail, ..
        } = &mut self
            && *resource != Resource::Interrupted
        {
            let earlier = detail.take().map(|earlier| earlier + "\n");
            *detail = Some(earlier.unwrap_or_default() + advice);
        }
        self
    }

    /// Records the bound that a search had reached when its budget ended.
    pub(crate) fn with_lower_bound(mut self, bound: usize) -> Self {
        if let Self::Exhausted { lower_bound, .. } = &mut self {
            *lower_bound = Some(bound);
        }
        self
    }
}

fn place(file: Option<&str>, line: Option<usize>, column: Option<usize>) -> String {
    match (file, line, column) {
        (Some(file), Some(line), Some(column)) => format!("{file}:{line}:{column}: "),
        (Some(file), Some(line), None) => format!("{file}:{line}: "),
        (Some(file), None, _) => format!("{file}: "),
        (None, Some(line), Some(column)) => format!("line {line}, column {column}: "),
        (None, Some(line), None) => format!("line {line}: "),
        (None, None, _) => String::new(),
    }
}
