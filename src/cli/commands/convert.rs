//! `automin convert`.

use super::stats::Counts;
use crate::base::Result;
use crate::cli::{exit::Exit, operands::Operands, output::Output, session::Session};

/// Write an automaton in another format, keeping its names and empty moves
#[derive(clap::Args)]
#[command(after_help = "Examples:
  automin convert model.tmb -o model.vtf
  automin convert model.vtf --to dot")]
pub(in crate::cli) struct Convert {
    #[command(flatten)]
    operands: Operands<1>,
    #[command(flatten)]
    output: Output,
}

impl Convert {
    pub(super) fn run(self, session: &mut Session) -> Result<Exit> {
        self.output.check(session)?;
        let [document] = self.operands.read(&session.budget)?;
        if session.wants_json() {
            session.record(Counts::of(&document.object, &session.budget)?);
        }
        self.output
            .write(&document.object, document.format, session)?;
        Ok(Exit::Done)
    }
}
