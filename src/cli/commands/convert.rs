//! `automin convert`.

use std::path::PathBuf;

use super::stats::Counts;
use crate::base::Result;
use crate::cli::{exit::Exit, input, output::Output, session::Session};

/// Write an automaton in another format, keeping its names and empty moves
#[derive(clap::Args)]
#[command(after_help = "Examples:
  automin convert model.tmb -o model.vtf
  automin convert model.vtf --to dot")]
pub(in crate::cli) struct Convert {
    /// The automaton, or - for standard input
    file: PathBuf,
    #[command(flatten)]
    output: Output,
}

impl Convert {
    pub(super) fn run(self, session: &mut Session) -> Result<Exit> {
        self.output.check(session)?;
        let document = input::read(&self.file, &session.budget)?;
        if session.wants_json() {
            session.record(Counts::of(&document.object, &session.budget)?);
        }
        self.output
            .write(&document.object, document.format, session)?;
        Ok(Exit::Done)
    }
}
