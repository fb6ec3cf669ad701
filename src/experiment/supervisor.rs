//! The small process between the runner and its runs, one per job.
//!
//! A child's peak memory starts at the size of the process that forked it, so the runner, which
//! holds the whole plan, must not be that process. And when the runner is killed, a supervisor
//! outlives it long enough to end the run with all its offspring.

use std::io::{self, BufRead, BufReader, Write};
use std::path::Path;
use std::process::{Child, ChildStdout, Command, Stdio};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::Duration;

use serde::Serialize;

use super::measurement::{Outcome, Request};
use crate::base::{Budget, Error, Resource, Result};

const POLL_INTERVAL: Duration = Duration::from_millis(20);

/// `None` if the supervisor was told to stop; an error if the program did not start.
type Reply = Option<Result<Outcome, String>>;

/// The runner's end of a supervisor. Dropping it ends the run in progress.
pub(super) struct Supervisor {
    process: Child,
    replies: Receiver<String>,
}

impl Supervisor {
    /// Its runs start in `folder`.
    pub(super) fn start(automin: &Path, folder: &Path) -> Result<Self> {
        let mut command = Command::new(automin);
        command
            .args(["experiment", "supervise"])
            .current_dir(folder);
        command.stdin(Stdio::piped()).stdout(Stdio::piped());
        #[cfg(unix)]
        std::os::unix::process::CommandExt::process_group(&mut command, 0);
        let mut process = command
            .spawn()
            .map_err(|error| Error::io(automin.display(), error))?;
        let stdout: Option<ChildStdout> = process.stdout.take();
        let (sender, replies) = mpsc::channel();
        std::thread::spawn(move || {
            let lines = stdout
                .into_iter()
                .flat_map(|out| BufReader::new(out).lines());
            lines
                .map_while(io::Result::ok)
                .try_for_each(|line| sender.send(line))
        });
        Ok(Self { process, replies })
    }

    /// The inner error says why the program did not start.
    pub(super) fn run(
        &mut self,
        request: &Request,
        check: &dyn Fn() -> Result<()>,
    ) -> Result<Result<Outcome, String>> {
        let stopped = || Error::from(Resource::Interrupted);
        let stdin = self.process.stdin.as_mut().ok_or_else(stopped)?;
        send(stdin, request).map_err(|_| stopped())?;
        loop {
            let received = self.replies.recv_timeout(POLL_INTERVAL);
            // A scheduler signals the run too, and what that cuts short is no result.
            check()?;
            match received {
                Ok(line) => {
                    return serde_json::from_str::<Reply>(&line)
                        .ok()
                        .flatten()
                        .ok_or_else(stopped);
                }
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => return Err(stopped()),
            }
        }
    }
}

impl Drop for Supervisor {
    fn drop(&mut self) {
        // Waiting closes its standard input first, which is the sign to stop.
        let _ = self.process.wait();
    }
}

fn send(out: &mut dyn Write, message: &impl Serialize) -> io::Result<()> {
    let mut line = serde_json::to_vec(message)?;
    line.push(b'\n');
    out.write_all(&line)?;
    out.flush()
}

/// The supervisor's own loop: one reply per request, until the requests end.
#[cfg(unix)]
pub(crate) fn serve(
    requests: impl io::Read + Send + 'static,
    replies: &mut dyn Write,
    budget: &Budget,
) -> Result<()> {
    let (sender, received) = mpsc::channel();
    let interrupter = budget.interrupter();
    std::thread::spawn(move || {
        let lines = BufReader::new(requests).lines().map_while(io::Result::ok);
        let mut requests = lines.map_while(|line| serde_json::from_str::<Request>(&line).ok());
        let _ = requests.try_for_each(|request| sender.send(request));
        interrupter.interrupt();
    });
    super::process::adopt_orphans();
    for request in received {
        let outcome = super::process::run(&request, budget).map_err(|error| error.to_string());
        let reply: Reply = (!budget.is_interrupted()).then_some(outcome);
        if send(replies, &reply).is_err() {
            break;
        }
    }
    Ok(())
}

#[cfg(not(unix))]
pub(crate) fn serve(_: impl io::Read, _: &mut dyn Write, _: &Budget) -> Result<()> {
    Err(Error::Usage("experiments run on Unix systems only".into()))
}
