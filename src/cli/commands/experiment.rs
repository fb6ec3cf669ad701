//! `automin experiment`, and the list of its subcommands.

use super::experiment_report::Report;
use crate::base::Result;
use crate::cli::{exit::Exit, session::Session};

/// Run a comparison, or make its plots and tables
#[derive(clap::Args)]
pub(in crate::cli) struct Experiment {
    #[command(subcommand)]
    action: Action,
}

#[derive(clap::Subcommand)]
enum Action {
    Report(Report),
}

impl Experiment {
    pub(super) fn run(self, session: &mut Session) -> Result<Exit> {
        match self.action {
            Action::Report(command) => command.run(session),
        }
    }
}
