//! `automin experiment run`.

use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

use serde_json::{Map, json};

use super::arguments;
use crate::base::{Error, Result};
use crate::cli::console::counted;
use crate::cli::{exit::Exit, session::Session};
use crate::experiment::journal::Journal;
use crate::experiment::plan::{self, Plan};
use crate::experiment::row::{Row, Status};
use crate::experiment::{records, runner::Runner, spec::Spec};

/// Do the runs of a specification that have no row in DIR/runs.csv yet
#[derive(clap::Args)]
#[command(after_help = "Examples:
  automin experiment run experiments/reductions.toml
  automin experiment run experiments/reductions.toml --inputs automata --out mine --jobs 4

--timeout bounds this command as a whole. The limits of each run are in the specification.")]
pub(super) struct Run {
    /// The specification, a TOML file
    spec: PathBuf,
    /// Take every file under this folder in place of the specification's inputs
    #[arg(long, value_name = "DIR")]
    inputs: Option<PathBuf>,
    /// The result folder [default: results/NAME, for NAME.toml]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// How many runs go on at once [default: as many as the cores allow]
    #[arg(short, long, value_name = "N")]
    jobs: Option<NonZeroUsize>,
    /// Discard the rows that the folder has
    #[arg(long)]
    restart: bool,
    /// Check the specification and count its runs, but start none
    #[arg(long)]
    dry_run: bool,
}

impl Run {
    pub(super) fn run(self, session: &mut Session) -> Result<Exit> {
        let out = self.out();
        let spec = Spec::read(&self.spec, &session.budget)?;
        let plan = Plan::new(
            spec,
            self.inputs.as_deref(),
            &out,
            &arguments::check,
            &session.budget,
        )?;
        session.record(json!({ "out": out.to_string_lossy(), "runs": plan.runs.len() }));
        if self.dry_run {
            session.answer(format_args!(
                "{}: {}, {}",
                counted(plan.runs.len(), "run"),
                counted(plan.inputs.len(), "input"),
                counted(plan.configurations.len(), "configuration"),
            ))?;
            return Ok(Exit::Done);
        }
        let mut journal = self.open(&plan, &out, session)?;
        let pending = plan.pending(&plan.runs, journal.rows());
        let outcome = self.execute(&plan, &pending, &mut journal, session);
        let outcome = outcome.and_then(|()| journal.merge(&plan, Vec::new()));
        summarise(journal.rows(), plan.runs.len(), &out, session);
        match outcome {
            Err(Error::Exhausted { resource, .. }) => {
                session.record(json!({ "error": resource.to_string() }));
                session
                    .console
                    .warning(format_args!("{resource}; the same command resumes"));
                Ok(Exit::Exhausted)
            }
            other => other.map(|()| Exit::Done),
        }
    }

    fn out(&self) -> PathBuf {
        let default = || Path::new("results").join(self.spec.file_stem().unwrap_or_default());
        self.out.clone().unwrap_or_else(default)
    }

    /// Locks the folder, and checks that the rows in it belong to this plan.
    fn open(&self, plan: &Plan, out: &Path, session: &Session) -> Result<Journal> {
        let file = out.join(records::ROWS);
        let journal = if self.restart {
            let mut journal = Journal::lock(&file)?;
            journal.merge(plan, Vec::new())?;
            journal
        } else {
            Journal::open(&file)?
        };
        records::record(plan, out, !journal.rows().is_empty(), &session.budget)?;
        Ok(journal)
    }

    fn execute(
        &self,
        plan: &Plan,
        runs: &[plan::Run],
        journal: &mut Journal,
        session: &mut Session,
    ) -> Result<()> {
        let automin = std::env::current_exe().map_err(|error| Error::io("automin", error))?;
        let cores = std::thread::available_parallelism().map_or(1, usize::from);
        let threads = plan.configurations.iter().map(|each| each.threads as usize);
        let fitting = (cores / threads.max().unwrap_or(1)).max(1);
        let runner = Runner {
            plan,
            automin: &automin,
            jobs: self.jobs.map_or(fitting, usize::from),
        };
        let (before, console) = (journal.rows().len(), &session.console);
        let bar = console.bar(before, before + runs.len());
        let on_row = |row: &Row| {
            bar.inc(1);
            let (input, status) = (row.input.escape_debug(), row.status.name());
            console.detail(format_args!("{input}, {}: {status}", row.configuration));
        };
        let outcome = runner.run(runs, journal, &on_row, &session.budget);
        console.end_progress();
        session.record(json!({ "new_rows": journal.rows().len() - before }));
        outcome
    }
}

fn summarise(rows: &[Row], planned: usize, out: &Path, session: &mut Session) {
    let (mut statuses, mut counts) = (Map::new(), String::new());
    for status in Status::ALL {
        let count = rows.iter().filter(|row| row.status == status).count();
        statuses.insert(status.name().into(), count.into());
        if count > 0 {
            counts += &format!(", {count} {}", status.name());
        }
        if count > 0 && status == Status::Wrong {
            let results = counted(count, "result");
            session
                .console
                .warning(format_args!("{results} failed the equivalence check"));
        }
    }
    session.record(json!({ "rows": rows.len(), "statuses": statuses }));
    let (done, planned) = (rows.len(), counted(planned, "run"));
    session.console.summary(format_args!(
        "{}: {done} of {planned}{counts}",
        out.display()
    ));
}
