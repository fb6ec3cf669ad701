//! Reducing the automata of one file or pipe in turn.

use serde_json::{Value, json};

use super::Reduce;
use crate::any::Report;
use crate::base::{Error, Resource, Result};
use crate::cli::{exit::Exit, operands::Source, session::Session, stream::Stream};
use crate::format::{Document, output_error};
use crate::reduce::Options;

impl Reduce {
    /// One that fails is left out, and gives the exit code. `first` is from `stream`.
    pub(super) fn run_several(
        &self,
        first: Result<Document>,
        mut stream: Stream,
        (source, options): (&Source, &Options),
        session: &mut Session,
    ) -> Result<Exit> {
        if self.certificate.is_some() {
            let message = "--certificate is for one automaton; choose it by adding #1, #2 and so on to the file's name";
            return Err(Error::Usage(message.into()));
        }
        let (mut next, mut exit, mut results) = (Some(first), Exit::Done, Vec::new());
        let mut buffer = self.output.file().map(|_| Vec::new());
        while let Some(document) = next {
            if stream.has_more() || !results.is_empty() {
                session.prefer_late_to_lost();
                document
                    .iter()
                    .try_for_each(|it| self.check_room(it, session))?;
            }
            let mut report = Report::new(self.method);
            let outcome = document
                .and_then(|it| self.reduce_one(it, options, buffer.as_mut(), &mut report, session));
            let mut result = if session.wants_json() {
                json!(report)
            } else {
                json!({})
            };
            match outcome {
                Err(error @ Error::Io { .. }) => return Err(error),
                Err(error) => {
                    if stream.has_more() || !results.is_empty() {
                        (session.console)
                            .line(format_args!("{source}#{} is left out:", results.len() + 1));
                    }
                    session.console.error(&error);
                    (exit, result["error"]) = (
                        exit.max((&error).into()),
                        crate::cli::flags::respelled(&error.to_string()).into(),
                    );
                }
                Ok(()) => {}
            }
            results.push(result);
            if session.budget.is_interrupted() {
                if stream.has_more() {
                    session.console.warning(format_args!(
                        "{}; the other automata are left out",
                        Resource::Interrupted
                    ));
                    exit = exit.max(Exit::Exhausted);
                }
                break;
            }
            session.prefer_late_to_lost();
            session.budget = session.renewed_budget();
            next = stream.next(&session.budget);
        }
        record(results, session);
        if let Some(bytes) = buffer {
            let real = |path: &std::path::Path| path.canonicalize().ok();
            let output = self.output.file().and_then(real);
            if exit != Exit::Done && output.is_some() && output == source.file().and_then(real) {
                session
                    .console
                    .warning("the input is not replaced, since that would lose automata");
            } else if !bytes.is_empty() {
                (self.output)
                    .write_with(session, |out| out.write_all(&bytes).map_err(output_error))?;
            }
        }
        Ok(exit)
    }

    fn check_room(&self, document: &Document, session: &Session) -> Result<()> {
        match self.output.format(document.format) {
            format if format.holds_several() || !self.output.is_wanted(session) => Ok(()),
            format => Err(Error::Usage(format!(
                "the input has several automata, but {format} holds one; write vtf, mata, timbuk or hoa, \
                 or choose one by adding #1, #2 and so on to the file's name"
            ))),
        }
    }
}

/// Beside each automaton's own report, the usual keys hold the totals.
fn record(results: Vec<Value>, session: &Session) {
    session.forget_report_after("seconds");
    for key in [
        "input_states",
        "input_transitions",
        "states",
        "transitions",
        "lower_bound",
    ] {
        let total: Option<u64> = results.iter().map(|it| it[key].as_u64()).sum();
        session.record(json!({ key: total }));
    }
    for key in ["minimal", "verified"] {
        session.record(json!({ key: results.iter().all(|it| it[key] == true) }));
    }
    let seconds: f64 = results.iter().filter_map(|it| it["seconds"].as_f64()).sum();
    let error = results.iter().find_map(|it| it.get("error")).cloned();
    session.record(json!({ "seconds": seconds, "automata": results.len(), "results": results }));
    session.record(error.map(|error| json!({ "error": error })));
}
