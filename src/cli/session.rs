//! What every command runs with: its budget, its console and the report that it fills.

use std::fmt::Display;
use std::io::{self, ErrorKind, Write};
use std::sync::Arc;

use num_bigint::BigUint;
use serde::{Serialize, Serializer};
use serde_json::{Map, Value, json};

use super::console::{Console, Reporting};
use super::exit::Exit;
use super::limits::Limits;
use super::signals;
use crate::base::{Budget, Error, Result};

pub(super) struct Session {
    pub(super) budget: Budget,
    pub(super) console: Arc<Console>,
    /// Present with `--json`. It is printed once, at the end, however the command ends.
    report: Option<Map<String, Value>>,
    /// Whether the report's brace and first key are already printed.
    report_is_open: bool,
    /// The keys whose values are held as strings of digits, and printed as numbers.
    integers: Vec<&'static str>,
}

impl Session {
    pub(super) fn new(limits: &Limits, reporting: Reporting) -> Self {
        let console = Arc::new(Console::new(reporting));
        let observer = Arc::clone(&console);
        Self {
            budget: limits
                .start()
                .with_observer(move |event| observer.event(event)),
            console,
            report: reporting.json.then(Map::new),
            report_is_open: false,
            integers: Vec::new(),
        }
    }

    pub(super) fn wants_json(&self) -> bool {
        self.report.is_some()
    }

    /// Adds the keys of an object to the JSON report. A key that is there keeps its place.
    pub(super) fn record(&mut self, fields: impl Serialize) {
        if let Some(report) = &mut self.report
            && let Value::Object(fields) = json!(fields)
        {
            report.extend(fields);
        }
    }

    /// Adds an integer of any size to the JSON report.
    pub(super) fn record_integer(&mut self, key: &'static str, value: &BigUint) {
        self.record(json!({ key: value.to_string() }));
        self.integers.push(key);
    }

    /// Prints a result for people, unless the JSON report takes its place.
    pub(super) fn answer(&self, text: impl Display) -> Result<()> {
        if self.wants_json() {
            return Ok(());
        }
        self.print_line(text)
    }

    /// Prints items as they come: a line each, or with `--json` as the report's array `key`.
    pub(super) fn stream<T: Serialize>(
        &mut self,
        key: &str,
        items: impl Iterator<Item = Result<T>>,
        line: impl Fn(&T) -> String,
    ) -> Result<()> {
        let json = self.wants_json();
        self.report_is_open = json;
        let mut failure = None;
        let items = items.map_while(|item| item.map_err(|error| failure = Some(error)).ok());
        let write = |out: &mut dyn Write| {
            let mut out = io::BufWriter::new(out);
            if json {
                write!(out, "{{{}:", json!(key))?;
                serde_json::Serializer::new(&mut out).collect_seq(items)?;
            } else {
                for item in items {
                    writeln!(out, "{}", line(&item))?;
                }
            }
            out.flush()
        };
        self.print(|out| write(out).map_err(stdout_error))?;
        failure.map_or(Ok(()), Err)
    }

    /// Writes to standard output. The error for a closed pipe ends the run silently.
    pub(super) fn print(&self, write: impl FnOnce(&mut dyn Write) -> Result<()>) -> Result<()> {
        self.console.end_progress();
        let written = signals::exit_at_once_during(|| {
            let mut out = io::stdout().lock();
            write(&mut out)?;
            out.flush().map_err(stdout_error)
        });
        written.map_err(|error| match error {
            Error::Io { source, .. } => stdout_error(source),
            other => other,
        })
    }

    /// Forgives a closed pipe, since the command still has an exit code to give.
    fn print_line(&self, text: impl Display) -> Result<()> {
        let line = format!("{text}\n");
        match self.print(|out| out.write_all(line.as_bytes()).map_err(stdout_error)) {
            Err(error) if is_closed_pipe(&error) => Ok(()),
            other => other,
        }
    }

    /// Prints the error, if any, and the report.
    pub(super) fn finish(mut self, outcome: Result<Exit>) -> Exit {
        self.console.end_progress();
        let exit = outcome.unwrap_or_else(|error| self.fail(&error));
        let Some(report) = self.report.take() else {
            return exit;
        };
        let separator = if report.is_empty() { "" } else { "," };
        let members = report.iter().map(|(key, value)| match value {
            Value::String(digits) if self.integers.contains(&key.as_str()) => {
                format!("{}:{digits}", json!(key))
            }
            _ => format!("{}:{value}", json!(key)),
        });
        let mut text = format!("{{{}}}", members.collect::<Vec<_>>().join(","));
        if self.report_is_open {
            text.replace_range(..1, separator);
        }
        match self.print_line(text) {
            Ok(()) => exit,
            Err(error) => self.fail(&error),
        }
    }

    fn fail(&mut self, error: &Error) -> Exit {
        if is_closed_pipe(error) {
            return Exit::Done;
        }
        self.console.error(error);
        if let Error::Exhausted {
            lower_bound: Some(bound),
            ..
        } = error
        {
            self.record(json!({ "lower_bound": bound }));
        }
        self.record(json!({ "error": error.to_string() }));
        error.into()
    }
}

fn is_closed_pipe(error: &Error) -> bool {
    matches!(error, Error::Io { source, .. } if source.kind() == ErrorKind::BrokenPipe)
}

fn stdout_error(source: io::Error) -> Error {
    Error::io("standard output", source)
}
