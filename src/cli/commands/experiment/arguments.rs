//! Checks a configuration's arguments as the child process will, before anything runs.

use std::path::Path;

use clap::Parser;

use crate::base::{Error, Result};
use crate::cli::Arguments;
use crate::cli::commands::Command;
use crate::solver::Solver;

/// The flags that the runner gives every run.
const RESERVED: [&str; 7] = [
    "--timeout",
    "--memory",
    "--json",
    "--quiet",
    "-q",
    "--verbose",
    "-v",
];

/// Gives the solver that the arguments name. The child starts in `folder`.
pub(super) fn check(arguments: &[String], folder: &Path) -> Result<Option<Solver>> {
    let mut flags = arguments.iter().filter_map(|text| text.split('=').next());
    if let Some(flag) = flags.find(|flag| RESERVED.contains(flag)) {
        return Err(Error::Usage(format!(
            "the runner sets {flag} itself; limits go in the keys `timeout` and `memory`"
        )));
    }
    let words = ["automin"]
        .into_iter()
        .chain(arguments.iter().map(String::as_str));
    let Command::Reduce(reduce) = Arguments::try_parse_from(words).map_err(one_line)?.command
    else {
        return Ok(None);
    };
    let solver = reduce.options_in(folder)?.synthesis.solver;
    match solver {
        Some(solver) if solver.is_missing() => {
            Err(solver.failure("it is not installed; `automin solvers` lists those that are"))
        }
        _ => Ok(solver),
    }
}

fn one_line(error: clap::Error) -> Error {
    let text = error.to_string();
    let lines = text.trim_start_matches("error: ").lines().map(str::trim);
    let lines =
        lines.take_while(|line| !line.starts_with("Usage:") && !line.starts_with("For more"));
    let lines: Vec<_> = lines
        .filter(|line| !line.is_empty() && !line.contains("'-- "))
        .collect();
    Error::Usage(lines.join(" "))
}
