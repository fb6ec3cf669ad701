//! A job array, through Slurm's commands.

use std::ffi::OsString;
use std::fs;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use super::script::batch_script;
use crate::base::{Error, Result};
use crate::experiment::records::JOB_ID;
use crate::experiment::spec::slurm::{Needs, Settings};
use crate::format::write_atomically;

/// Slurm's default `MaxArraySize`.
const USUAL_ARRAY_LIMIT: usize = 1001;

/// A submitted array. Its id is kept in a file, so that it is found again after a kill.
pub(super) struct Job {
    pub(super) id: u64,
    record: PathBuf,
}

#[derive(Debug, PartialEq)]
pub(super) enum Standing {
    /// No task runs, and Slurm gives this reason.
    Pending(String),
    Alive,
    Ended,
}

impl Standing {
    /// From the state and the reason of each task that has not ended.
    fn of(listed: &str) -> Self {
        let tasks = Vec::from_iter(
            listed
                .lines()
                .map(str::trim)
                .filter(|line| !line.is_empty()),
        );
        let reasons: Option<Vec<_>> = tasks.iter().map(|it| it.strip_prefix("PENDING ")).collect();
        match reasons.as_deref() {
            Some([]) => Self::Ended,
            Some([reason, ..]) if *reason != "None" => Self::Pending((*reason).to_owned()),
            _ => Self::Alive,
        }
    }
}

/// A command without the variables, such as `SQUEUE_STATES`, by which users narrow what it sees.
fn unfiltered(program: &str) -> Command {
    let (mut command, prefix) = (Command::new(program), program.to_uppercase() + "_");
    for (name, _) in std::env::vars_os() {
        if name.as_encoded_bytes().starts_with(prefix.as_bytes()) {
            command.env_remove(name);
        }
    }
    command
}

impl Job {
    /// Submits `tasks` shards of `command`. The script and the logs go to `folder`.
    pub(super) fn submit(
        folder: &Path,
        command: &[OsString],
        tasks: usize,
        settings: &Settings,
        needs: &Needs,
    ) -> Result<Self> {
        let failed = |error| Error::io(folder.display(), error);
        fs::create_dir_all(folder).map_err(failed)?;
        let script = batch_script(&std::env::current_dir().map_err(failed)?, command, tasks);
        write_atomically(&folder.join("job.sh"), |out| {
            out.write_all(&script).map_err(failed)
        })?;
        // Slurm expands `%` and drops `\` in a log's path, even in the working folder's part.
        let plain = !std::path::absolute(folder)
            .map_err(failed)?
            .to_string_lossy()
            .contains(['%', '\\']);
        let mut sbatch = Command::new("sbatch");
        sbatch
            .current_dir(folder)
            .args(["--parsable", "--job-name=automin"]);
        if plain {
            sbatch.arg("--output=%A_%a.log");
        } else {
            sbatch.arg("--output=/dev/null");
        }
        let printed = ask(sbatch.args(settings.arguments(needs)).arg("job.sh"))?;
        let last = printed.lines().last().unwrap_or_default();
        let id = last.split(';').next().and_then(|id| id.trim().parse().ok());
        let id =
            id.ok_or_else(|| Error::Usage(format!("sbatch gave no job id, but {printed:?}")))?;
        let job = Self {
            id,
            record: folder.join(JOB_ID),
        };
        write_atomically(&job.record, |out| writeln!(out, "{id}").map_err(failed))
            .inspect_err(|_| drop(job.cancel()))?;
        Ok(job)
    }

    /// The job that an earlier command submitted from `folder` and did not see end.
    pub(super) fn left_in(folder: &Path) -> Option<Self> {
        let record = folder.join(JOB_ID);
        let id = fs::read_to_string(&record).ok()?.trim().parse().ok()?;
        Some(Self { id, record })
    }

    pub(super) fn standing(&self) -> Result<Standing> {
        let mut squeue = unfiltered("squeue");
        squeue.args(["--noheader", "--all", "--format=%T %r"]);
        match ask(squeue.arg(format!("--jobs={}", self.id))) {
            Err(error) if error.to_string().contains("Invalid job id") => Ok(Standing::Ended),
            listed => Ok(Standing::of(&listed?)),
        }
    }

    pub(super) fn cancel(&self) -> Result<()> {
        ask(unfiltered("scancel").arg(self.id.to_string())).map(drop)
    }

    pub(super) fn forget(self) -> Result<()> {
        fs::remove_file(&self.record).map_err(|error| Error::io(self.record.display(), error))
    }
}

/// The most tasks that the cluster takes in one array.
pub(super) fn array_limit() -> usize {
    let configuration = ask(Command::new("scontrol").args(["show", "config"]));
    array_limit_in(&configuration.unwrap_or_default())
}

fn array_limit_in(configuration: &str) -> usize {
    let value_of = |key: &str| {
        let (_, rest) = configuration.split_once(key)?;
        let value = rest
            .trim_start_matches([' ', '='])
            .split([',', '\n'])
            .next()?;
        value.trim().parse().ok()
    };
    let size = value_of("MaxArraySize").unwrap_or(USUAL_ARRAY_LIMIT);
    size.min(value_of("max_array_tasks").unwrap_or(size)).max(1)
}

fn ask(command: &mut Command) -> Result<String> {
    let program = command.get_program().to_string_lossy().into_owned();
    let output = command
        .stdin(Stdio::null())
        .output()
        .map_err(|error| match error.kind() {
            ErrorKind::NotFound => Error::Usage(format!(
                "{program} is not on the PATH; use --slurm on a cluster's login node, or leave it \
             out to run here. Finished rows are kept"
            )),
            _ => Error::io(&program, error),
        })?;
    if !output.status.success() {
        let complaint = String::from_utf8_lossy(&output.stderr);
        return Err(Error::Usage(format!(
            "{program} failed ({}): {}. Finished rows are kept",
            output.status,
            complaint.trim()
        )));
    }
    Ok(String::from_utf8_lossy(&output.stdout).into_owned())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_job_is_pending_only_while_no_task_runs() {
        let standings = [
            "\n",
            "PENDING None",
            "PENDING Resources\nRUNNING None",
            "PENDING Priority",
        ];
        let expected = [
            Standing::Ended,
            Standing::Alive,
            Standing::Alive,
            Standing::Pending("Priority".into()),
        ];
        assert_eq!(standings.map(Standing::of), expected);
    }

    #[test]
    fn the_array_limit_is_the_lower_of_the_two_settings() {
        assert_eq!(array_limit_in(""), 1001);
        assert_eq!(array_limit_in("MaxArraySize   = 40\nX = 1\n"), 40);
        assert_eq!(
            array_limit_in("MaxArraySize = 40\nP = a,max_array_tasks=7,b\n"),
            7
        );
    }
}
