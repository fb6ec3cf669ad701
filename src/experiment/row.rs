//! The rows of `runs.csv`, and their writer.
//!
//! A cell that a spreadsheet would evaluate begins with an apostrophe, which the reader removes.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::io::{self, Write};
use std::str::FromStr;

/// The columns of every rows file. Further keys of the runs' reports follow them.
#[rustfmt::skip]
pub(crate) const COLUMNS: &[&str] = &[
    "input", "configuration", "method", "encoding", "solver", "repetition", "status",
    "input_states", "input_transitions", "states", "transitions", "lower_bound", "minimal",
    "verified", "seconds", "iterations", "accept_words", "reject_words", "variables", "clauses",
    "encode_seconds", "solve_seconds", "wall_seconds", "cpu_seconds", "peak_mib", "timeout",
    "message",
];

/// How a run ended.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Status {
    #[default]
    Ok,
    Timeout,
    Memory,
    /// A signal, an unexpected exit code, a failed solver, or output with no result in it.
    Crash,
    BadInput,
    /// The result is not equivalent to the input.
    Wrong,
}

impl Status {
    pub(crate) const ALL: [Self; 6] = [
        Self::Ok,
        Self::Timeout,
        Self::Memory,
        Self::Crash,
        Self::BadInput,
        Self::Wrong,
    ];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Ok => "ok",
            Self::Timeout => "timeout",
            Self::Memory => "memory",
            Self::Crash => "crash",
            Self::BadInput => "bad-input",
            Self::Wrong => "wrong",
        }
    }
}

/// One run.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Row {
    pub(crate) input: String,
    pub(crate) configuration: String,
    /// Counted from 1.
    pub(crate) repetition: u32,
    pub(crate) status: Status,
    /// The other cells that are not empty, by column. Text keeps counts of any size exact.
    pub(crate) values: BTreeMap<String, String>,
}

/// A run's input, configuration and repetition.
pub(crate) type Key<'a> = (&'a str, &'a str, u32);

impl Row {
    pub(crate) fn key(&self) -> Key<'_> {
        (&self.input, &self.configuration, self.repetition)
    }

    /// The cell in any column; empty if there is none.
    pub(crate) fn text(&self, column: &str) -> Cow<'_, str> {
        match column {
            "input" => self.input.as_str().into(),
            "configuration" => self.configuration.as_str().into(),
            "repetition" => self.repetition.to_string().into(),
            "status" => self.status.name().into(),
            _ => self.values.get(column).map_or("", String::as_str).into(),
        }
    }

    pub(crate) fn number(&self, column: &str) -> Option<f64> {
        finite(self.values.get(column)?)
    }

    pub(crate) fn is_true(&self, column: &str) -> bool {
        self.text(column).eq_ignore_ascii_case("true")
    }

    pub(crate) fn set(&mut self, column: &str, value: impl ToString) {
        match value.to_string() {
            text if text.is_empty() => self.values.remove(column),
            text => self.values.insert(column.to_owned(), text),
        };
    }
}

fn finite(text: &str) -> Option<f64> {
    f64::from_str(text).ok().filter(|number| number.is_finite())
}

/// The rows in `bytes`, without a budget or warnings.
#[cfg(any(test, fuzzing))]
pub(crate) fn parse_rows(bytes: &[u8]) -> crate::base::Result<Vec<Row>> {
    super::sheet::parse_rows(bytes.into(), &crate::base::Budget::unlimited())
}

/// The standard columns, and then the others that these rows fill, sorted.
pub(crate) fn columns_of(rows: &[Row]) -> Vec<String> {
    let filled = rows.iter().flat_map(|row| row.values.keys());
    let filled: std::collections::BTreeSet<_> = filled.map(String::as_str).collect();
    let further = filled.into_iter().filter(|name| !COLUMNS.contains(name));
    let columns = COLUMNS.iter().copied().chain(further);
    columns.map(str::to_owned).collect()
}

/// Writes a header and the rows.
pub(crate) fn write_rows(rows: &[Row], out: &mut dyn Write) -> io::Result<()> {
    let columns = columns_of(rows);
    let mut writer = csv::Writer::from_writer(out);
    writer.write_record(columns.iter().map(|name| guard(name).into_owned()))?;
    for row in rows {
        writer.write_record(cells(row, &columns))?;
    }
    writer.flush()
}

/// One row with its line break, to be appended in a single write.
pub(crate) fn encode_row(row: &Row, columns: &[String]) -> io::Result<Vec<u8>> {
    let mut writer = csv::Writer::from_writer(Vec::new());
    writer.write_record(cells(row, columns))?;
    writer.into_inner().map_err(csv::IntoInnerError::into_error)
}

fn cells(row: &Row, columns: &[String]) -> impl Iterator<Item = String> {
    columns.iter().map(|column| match row.number(column) {
        Some(_) => row.text(column).into_owned(),
        None => guard(&row.text(column)).into_owned(),
    })
}

/// Keeps a spreadsheet from taking the text for a formula.
pub(crate) fn guard(text: &str) -> Cow<'_, str> {
    if text.starts_with(['=', '+', '-', '@', '\t', '\r', '\n', '\'']) {
        return format!("'{text}").into();
    }
    text.into()
}

pub(super) fn unguard(cell: &str) -> &str {
    cell.strip_prefix('\'').unwrap_or(cell)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn awkward() -> (Vec<Row>, Vec<u8>) {
        let names = ["a,b", "\"q\"", "x\ny\r\n", "=1+1", "-1", "'a", " é ", "@"];
        let row = |name: &str| {
            let mut row = Row {
                input: name.into(),
                configuration: name.into(),
                ..Row::default()
            };
            row.set("message", name);
            row.set("count", "340282366920938463463374607431768211457");
            row
        };
        let (rows, mut bytes) = (names.map(row).to_vec(), Vec::new());
        write_rows(&rows, &mut bytes).unwrap();
        (rows, bytes)
    }

    #[test]
    fn awkward_names_stay_text_and_read_back_exactly() {
        let (rows, bytes) = awkward();
        assert_eq!(parse_rows(&bytes).unwrap(), rows);
        let text = String::from_utf8(bytes).unwrap();
        assert!(text.contains("\n'=1+1,'=1+1,") && text.contains("\n'-1,"));
    }

    #[test]
    fn a_file_cut_at_any_byte_gives_exactly_its_whole_rows() {
        let (rows, bytes) = awkward();
        let columns = columns_of(&rows);
        let mut start = columns.join(",").len() + 1;
        for (whole, row) in rows.iter().enumerate() {
            let end = start + encode_row(row, &columns).unwrap().len();
            for cut in start..end {
                assert_eq!(parse_rows(&bytes[..cut]).unwrap(), rows[..whole]);
            }
            start = end;
        }
        assert_eq!(start, bytes.len());
    }
}
