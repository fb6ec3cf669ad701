//! Runs an embedded solver that cannot be interrupted in a child process, which can be killed.
//!
//! The child lives from call to call, so an incremental solver stays incremental. Requests and
//! replies are lines of JSON on its standard input and output.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Write};
use std::panic::{self, AssertUnwindSafe};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::thread;

use serde::{Deserialize, Serialize};

use super::adapters::Engine;
use super::{Backend, Proved, Solver, Verdict};
use crate::base::process::{self, POLL_INTERVAL, Process};
use crate::base::{Budget, Error, Result};
use crate::formula::{ClauseSink, Formula, Lit, Var};

/// The command of the `automin` program that calls [`serve`].
const COMMAND: &str = "solver-worker";

#[derive(Serialize, Deserialize)]
struct Request {
    variables: usize,
    /// The clauses since the last request, each ended by 0.
    clauses: Vec<i32>,
    assumed: Vec<i32>,
    #[serde(default)]
    wants_proof: bool,
}

/// Nothing stands for an unsatisfiable formula without a proof.
type Reply = Result<Option<Found>, String>;

#[derive(Serialize, Deserialize)]
#[serde(untagged)]
enum Found {
    Model(Vec<bool>),
    Proof(String),
}

pub(super) struct Worker {
    solver: Solver,
    program: PathBuf,
    /// Absent before the first call, and after one that was cut short.
    child: Option<Child>,
}

struct Child {
    process: Process,
    requests: Sender<Request>,
    replies: Receiver<Reply>,
    stderr: File,
    clauses_sent: usize,
}

impl Worker {
    pub(super) fn start(solver: &Solver, program: &Path) -> Box<dyn Engine> {
        Box::new(Self {
            solver: solver.clone(),
            program: program.to_owned(),
            child: None,
        })
    }

    fn spawn(&self) -> io::Result<Child> {
        let stderr = tempfile::tempfile()?;
        let mut process = Process::spawn(
            Command::new(&self.program)
                .args([COMMAND, self.solver.name()])
                .stdin(Stdio::piped())
                .stdout(Stdio::piped())
                .stderr(stderr.try_clone()?),
        )?;
        let pipes = process.child.stdin.take().zip(process.child.stdout.take());
        let (mut stdin, stdout) = pipes.ok_or(io::ErrorKind::BrokenPipe)?;
        let (requests, to_send) = mpsc::channel();
        let (received, replies) = mpsc::channel();
        // Pipes block, and the caller's thread has the budget to watch.
        thread::Builder::new().spawn(move || -> Option<()> {
            let mut lines = BufReader::new(stdout).lines();
            loop {
                send(&to_send.recv().ok()?, &mut stdin).ok()?;
                let reply = serde_json::from_str(&lines.next()?.ok()?).ok()?;
                received.send(reply).ok()?;
            }
        })?;
        Ok(Child {
            process,
            requests,
            replies,
            stderr,
            clauses_sent: 0,
        })
    }
}

impl Engine for Worker {
    fn decide(&mut self, formula: &Formula, assumed: &[Lit], budget: &Budget) -> Result<Verdict> {
        Ok(self.ask(formula, assumed, false, budget)?.0)
    }

    fn prove(&mut self, formula: &Formula, budget: &Budget) -> Result<Proved> {
        self.ask(formula, &[], true, budget)
    }
}

impl Worker {
    fn ask(
        &mut self,
        formula: &Formula,
        assumed: &[Lit],
        wants_proof: bool,
        budget: &Budget,
    ) -> Result<Proved> {
        let child = self.child.take().map_or_else(|| self.spawn(), Ok);
        let mut child = child.map_err(|error| {
            self.solver
                .failure(format!("cannot run {}: {error}", self.program.display()))
        })?;
        let number = |lit: &Lit| lit.to_dimacs();
        let new = formula.matrix.clauses().skip(child.clauses_sent);
        // If the child is gone, the wait for its reply says so.
        let _ = child.requests.send(Request {
            variables: formula.matrix.variable_count(),
            clauses: new
                .flat_map(|clause| clause.iter().map(number).chain([0]))
                .collect(),
            assumed: assumed.iter().map(number).collect(),
            wants_proof,
        });
        child.clauses_sent = formula.matrix.clause_count();
        let reply = loop {
            match child.replies.recv_timeout(POLL_INTERVAL) {
                Ok(reply) => break reply,
                Err(RecvTimeoutError::Disconnected) => {
                    break Err("it ended without an answer".into());
                }
                Err(RecvTimeoutError::Timeout) => {
                    let checked = child.process.check(budget);
                    checked.map_err(|error| self.solver.stopped(error, ""))?;
                }
            }
        };
        let found = reply.map_err(|fault| {
            self.solver
                .failure(fault + &process::quote([&child.stderr]))
        })?;
        self.child = Some(child);
        Ok(match found {
            Some(Found::Model(values)) => {
                (Verdict::Satisfiable(values.into_iter().collect()), None)
            }
            Some(Found::Proof(proof)) => (Verdict::Unsatisfiable, Some(proof)),
            None => (Verdict::Unsatisfiable, None),
        })
    }
}

fn send(message: &impl Serialize, out: &mut impl Write) -> io::Result<()> {
    let mut line = serde_json::to_vec(message)?;
    line.push(b'\n');
    out.write_all(&line)?;
    out.flush()
}

/// The child's side. It returns as soon as `input` ends, even during a search, so that a worker
/// never outlives its parent.
pub(crate) fn serve(
    solver: &Solver,
    input: impl BufRead,
    mut output: impl Write + Send + 'static,
) -> Result<()> {
    let Backend::Uninterruptible { start, .. } = &solver.backend else {
        return Err(Error::Usage(format!("{} needs no worker", solver.name())));
    };
    let broken = |error: io::Error| solver.failure(error.to_string());
    let (mut engine, mut formula) = (start(solver), Formula::default());
    let (requests, pending) = mpsc::channel();
    let search = move || {
        pending.iter().try_for_each(|request| {
            let work = AssertUnwindSafe(|| reply_to(&request, &mut formula, &mut *engine));
            let reply = panic::catch_unwind(work).unwrap_or_else(|_| Err("it crashed".into()));
            send(&reply, &mut output)
        })
    };
    thread::Builder::new().spawn(search).map_err(broken)?;
    for line in input.lines() {
        let request: Request =
            serde_json::from_str(&line.map_err(broken)?).map_err(|error| broken(error.into()))?;
        if requests.send(request).is_err() {
            break;
        }
    }
    Ok(())
}

fn reply_to(request: &Request, formula: &mut Formula, engine: &mut dyn Engine) -> Reply {
    let lits = |numbers: &[i32]| -> Vec<Lit> {
        let lit = |&number: &i32| Lit::from_dimacs(number.into());
        numbers.iter().filter_map(lit).collect()
    };
    let matrix = &mut formula.matrix;
    matrix.new_vars(request.variables.saturating_sub(matrix.variable_count()));
    for clause in request.clauses.split_inclusive(|&number| number == 0) {
        matrix.add_clause(&lits(clause));
    }
    let (assumed, budget) = (lits(&request.assumed), Budget::unlimited());
    let answer = match request.wants_proof {
        true => engine.prove(formula, &budget),
        false => (engine.decide(formula, &assumed, &budget)).map(|verdict| (verdict, None)),
    };
    match answer {
        Ok((Verdict::Satisfiable(model), _)) => {
            let value = |index| model.holds(Var::new(index).positive());
            Ok(Some(Found::Model(
                (0..request.variables).map(value).collect(),
            )))
        }
        Ok((Verdict::Unsatisfiable, proof)) => Ok(proof.map(Found::Proof)),
        Ok((Verdict::Unknown, _)) => Err("it gave up".into()),
        Err(Error::Solver { message, .. }) => Err(message),
        Err(error) => Err(error.to_string()),
    }
}
