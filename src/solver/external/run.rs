//! One run of an external program, in a temporary folder that holds its input and outputs.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, ExitStatus, Stdio};
use std::thread;
use std::time::Instant;

use tempfile::TempDir;

use super::profile::{INPUT, OUTPUT, PROOF};
use crate::base::leftovers::{self, Leftover, Listed};
use crate::base::process::{self, POLL_INTERVAL, Process};
use crate::base::{Budget, Error, Result};
use crate::formula::{ClauseSink, Formula, dimacs};
use crate::solver::Solver;

const FORMULA: &str = "formula";
pub(super) const STDOUT: &str = "stdout";
pub(super) const STDERR: &str = "stderr";
const RESULT: &str = "result";
pub(super) const LEMMAS: &str = "proof";
const OUTPUTS: [&str; 3] = [STDOUT, RESULT, STDERR];

/// What a solver may print besides its model, so that a runaway one cannot fill the disk.
const LOG_BYTES: u64 = 256 << 20;
const MODEL_BYTES_PER_VARIABLE: u64 = 16;

pub(super) struct Run<'a> {
    solver: &'a Solver,
    budget: &'a Budget,
    folder: TempDir,
    _listed: Listed,
    output_limit: u64,
}

impl<'a> Run<'a> {
    pub(super) fn new(solver: &'a Solver, budget: &'a Budget) -> Result<Self> {
        let create = || TempDir::with_prefix("automin-");
        let (folder, _listed) =
            leftovers::create(create, |made| Leftover::Folder(made.path().into())).map_err(
                |error| solver.failure(format!("cannot make a temporary folder: {error}")),
            )?;
        Ok(Self {
            solver,
            budget,
            folder,
            _listed,
            output_limit: LOG_BYTES,
        })
    }

    fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    pub(super) fn write(&mut self, formula: &Formula) -> Result<()> {
        self.output_limit += formula.matrix.variable_count() as u64 * MODEL_BYTES_PER_VARIABLE;
        let written = File::create(self.path(FORMULA))
            .and_then(|file| dimacs::write(formula, &mut Watched(file, self.budget)));
        self.budget.check()?;
        written.map_err(|error| {
            self.solver
                .failure(format!("cannot write its input: {error}"))
        })
    }

    /// Runs the program to its end, or to the budget's.
    pub(super) fn execute(&self, program: &Path, arguments: &[String]) -> Result<ExitStatus> {
        let broken = |error: io::Error| {
            let message = format!("cannot run {}: {error}", program.display());
            self.solver.failure(message)
        };
        let mut process = self.spawn(program, arguments).map_err(broken)?;
        let start = Instant::now();
        loop {
            let status = process.child.try_wait().map_err(broken)?;
            let sizes = OUTPUTS.map(|name| fs::metadata(self.path(name)).map_or(0, |m| m.len()));
            if sizes.iter().sum::<u64>() > self.output_limit {
                let limit = self.output_limit >> 20;
                return Err(self.failure(format!("it printed more than {limit} MiB")));
            }
            if let Some(status) = status {
                return Ok(status);
            }
            if let Err(error) = process.check(self.budget) {
                return Err(self.solver.stopped(error, &self.quote()));
            }
            // Most rounds take a millisecond or two, which a fixed interval would multiply.
            thread::sleep((start.elapsed() / 8).min(POLL_INTERVAL));
        }
    }

    fn spawn(&self, program: &Path, arguments: &[String]) -> io::Result<Process> {
        let (input, output) = (self.path(FORMULA), self.path(RESULT));
        let arguments = arguments.iter().map(|word| {
            word.replace(INPUT, &input.to_string_lossy())
                .replace(OUTPUT, &output.to_string_lossy())
                .replace(PROOF, &self.path(LEMMAS).to_string_lossy())
        });
        Process::spawn_tied_to_thread(
            Command::new(program)
                .args(arguments)
                // The solver's own temporary files then go with ours.
                .env("TMPDIR", self.folder.path())
                .stdin(Stdio::null())
                .stdout(File::create(self.path(STDOUT))?)
                .stderr(File::create(self.path(STDERR))?),
        )
    }

    /// One of the outputs, which is empty if the program did not write it.
    pub(super) fn read(&self, name: &str) -> String {
        String::from_utf8_lossy(&fs::read(self.path(name)).unwrap_or_default()).into_owned()
    }

    /// What a program wrote to its result file if `arguments` name one, and else what it printed.
    pub(super) fn answer(&self, arguments: &[String]) -> String {
        let in_file = arguments.iter().any(|word| word.contains(OUTPUT));
        self.read(if in_file { RESULT } else { STDOUT })
    }

    /// The error for a fault of the program, with the end of its output.
    pub(super) fn failure(&self, message: impl Into<String>) -> Error {
        self.solver.failure(message.into() + &self.quote())
    }

    fn quote(&self) -> String {
        let files = OUTPUTS.map(|name| File::open(self.path(name)));
        process::quote(files.iter().flatten())
    }
}

/// A file that refuses more bytes once the budget has ended.
struct Watched<'a>(File, &'a Budget);

impl Write for Watched<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.1.check().map_err(io::Error::other)?;
        self.0.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}
