//! `automin run` and `automin shell`.

use std::io::{self, Write};
use std::path::PathBuf;

use serde_json::json;

use crate::base::{Error, Result};
use crate::cli::{exit::Exit, input, session::Session, shell, signals};
use crate::format;
use crate::script::Interpreter;

/// Run a script in the language FADELA
#[derive(clap::Args)]
#[command(after_help = "Example:
  automin run contain.fad --timeout 60

HELP in `automin shell` lists the commands and functions.")]
pub(in crate::cli) struct Run {
    /// The script, or - for standard input
    script: PathBuf,
}

impl Run {
    pub(super) fn run(self, session: &mut Session) -> Result<Exit> {
        let text = input::read_with(&self.script, &session.budget, format::read_text)?;
        session.open_report("output", ['"', '"'])?;
        let out: &mut dyn Write = if session.wants_json() {
            &mut ReportedOutput
        } else {
            &mut StandardOutput(session)
        };
        let warn = |text: &str| session.console.warning(text);
        let outcome = Interpreter::new(out, &warn).run_file(&self.script, &text, &session.budget);
        outcome.map(|_| Exit::Done)
    }
}

/// Explore automata interactively, in the language FADELA
#[derive(clap::Args)]
#[command(after_help = "Example:
  automin shell --timeout 10

HELP lists the commands and functions. --timeout applies to each input anew.")]
pub(in crate::cli) struct Shell {}

impl Shell {
    pub(super) fn run(self, session: &mut Session) -> Result<Exit> {
        if session.wants_json() {
            let message = "the shell has no JSON report; use `automin run - --json`";
            return Err(Error::Usage(message.into()));
        }
        // The variables outlive a command that is late.
        session.prefer_late_to_lost();
        shell::run(session)
    }
}

/// The inside of the report's string. The interpreter writes whole characters.
struct ReportedOutput;

impl Write for ReportedOutput {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let quoted = json!(String::from_utf8_lossy(bytes)).to_string();
        io::stdout().write_all(&quoted.as_bytes()[1..quoted.len() - 1])?;
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

struct StandardOutput<'a>(&'a Session);

impl Write for StandardOutput<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.console.end_progress();
        signals::exit_at_once_during(|| io::stdout().write(bytes))
    }

    fn flush(&mut self) -> io::Result<()> {
        signals::exit_at_once_during(|| io::stdout().flush())
    }
}
