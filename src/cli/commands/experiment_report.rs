//! `automin experiment report`.

use std::path::PathBuf;

use crate::base::{Error, Result};
use crate::cli::{console::counted, exit::Exit, session::Session};
use crate::experiment::report::{Clock, Options, PlotFormat, write_report};
use crate::experiment::shard::finished_rows;

/// Make plots and tables for a paper from an experiment's rows
#[derive(clap::Args)]
#[command(after_help = "Examples:
  automin experiment report results/reductions
  automin experiment report results/reductions --formats pdf --scatter simulation auto")]
pub(in crate::cli) struct Report {
    /// The folder with runs.csv; the experiment need not be finished
    dir: PathBuf,
    /// Where the plots and tables go [default: DIR]
    #[arg(short, long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// The file formats of the plots
    #[arg(
        long,
        value_name = "LIST",
        value_delimiter = ',',
        ignore_case = true,
        default_value = "svg,pdf,png"
    )]
    formats: Vec<PlotFormat>,
    /// The configurations that the scatter plots compare [default: the first two]
    #[arg(long, num_args = 2, value_names = ["X", "Y"], action = clap::ArgAction::Set)]
    scatter: Vec<String>,
    /// The time to show [default: reported if every result has one, else wall]
    #[arg(long, value_name = "CLOCK")]
    time: Option<Clock>,
    /// The width of a plot in millimetres; the default fits one column of two
    #[arg(long, value_name = "MM", default_value_t = 84, value_parser = clap::value_parser!(u16).range(70..=300))]
    width: u16,
}

impl Report {
    pub(super) fn run(self, session: &mut Session) -> Result<Exit> {
        let file = self.dir.join("runs.csv");
        let rows = finished_rows(&self.dir, &session.budget)?;
        if rows.is_empty() {
            let message = "no run has finished yet, so there is nothing to report";
            return Err(Error::input(message).in_file(file.display()));
        }
        let options = Options {
            formats: self.formats,
            scatter: self.scatter.try_into().ok(),
            clock: self.time,
            width_millimetres: self.width,
        };
        let folder = self.out.unwrap_or(self.dir);
        session.console.progress("drawing");
        let report = write_report(&rows, &folder, &options, &session.budget)?;
        session.record(&report);
        session.answer(report.markdown.trim_end())?;
        let console = &session.console;
        for summary in report
            .configurations
            .iter()
            .filter(|summary| summary.wrong > 0)
        {
            let inputs = counted(summary.wrong, "input");
            console.warning(format_args!(
                "{} gave a wrong result for {inputs}",
                summary.configuration
            ));
        }
        for skipped in &report.skipped {
            console.summary(format_args!(
                "Skipped {}: {}.",
                skipped.name, skipped.reason
            ));
        }
        let files = counted(report.files.len(), "file");
        console.summary(format_args!("Wrote {files} to {}.", folder.display()));
        Ok(Exit::Done)
    }
}
