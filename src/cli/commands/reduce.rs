//! `automin reduce`.

use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use serde_json::json;

use super::stats::Counts;
use crate::base::{Budget, Result};
use crate::cli::console::{counted, duration};
use crate::cli::loop_args::LoopArgs;
use crate::cli::loop_args::statistics_json;
use crate::cli::output::{Form, Output};
use crate::cli::solver_args::warn_of_unused_seed;
use crate::cli::{SolverArgs, exit::Exit, operands::Operands, session::Session};
use crate::format::{Document, Format, Object};
use crate::reduce::{self, Ending, Method, Objective, Options, Reduction, WRITING_A_TRANSITION};
use crate::word::{Automaton, Nfa};
use crate::{omega, tree};

/// Make an automaton smaller, and check that its language is unchanged
#[derive(clap::Args)]
#[command(after_help = "Examples:
  automin reduce big.vtf -o small.vtf
  automin reduce big.vtf -m hopcroft --complete --json
  automin reduce tiny.vtf -m sat-nfa --timeout 60 -v")]
pub(in crate::cli) struct Reduce {
    #[command(flatten)]
    operands: Operands<1>,
    /// How to reduce it
    #[arg(short, long, default_value = "auto", value_parser = methods())]
    method: Method,
    /// What auto makes small; size is the sum of states and transitions
    #[arg(long, value_name = "WHAT", default_value = "states", value_parser = objectives())]
    minimize: Objective,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    form: Form,
    /// Write the evidence for the lower bound to this file, for `automin verify`
    #[arg(long, value_name = "FILE")]
    certificate: Option<PathBuf>,
    /// Add and count the sink state, for the methods that give a DFA
    #[arg(long)]
    complete: bool,
    /// Skip the check that the result is equivalent to the input
    #[arg(long)]
    no_verify: bool,
    #[command(flatten)]
    solver: SolverArgs,
    /// The most threads to use; with 1, a run can be repeated exactly [default: all cores]
    #[arg(long, value_name = "N")]
    threads: Option<NonZeroUsize>,
    /// The seed of all random choices
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    #[command(flatten)]
    synthesis: LoopArgs,
}

fn methods() -> impl TypedValueParser<Value = Method> {
    let value = |method: &Method| PossibleValue::new(method.name()).help(method.summary());
    PossibleValuesParser::new(Method::ALL.iter().map(value)).try_map(|name| name.parse::<Method>())
}

fn objectives() -> impl TypedValueParser<Value = Objective> {
    let names = Objective::ALL.iter().map(|objective| objective.name());
    PossibleValuesParser::new(names).try_map(|name| name.parse::<Objective>())
}

impl Reduce {
    pub(super) fn run(self, session: &mut Session) -> Result<Exit> {
        // A run that ends early still reports every key.
        session.record(json!({
            "method": self.method.name(), "input_states": null, "input_transitions": null,
            "states": null, "transitions": null, "lower_bound": null,
            "minimal": false, "verified": false, "seconds": null,
        }));
        let options = self.options_in(Path::new(""))?;
        if let Some(solver) = &options.synthesis.solver {
            warn_of_unused_seed(self.seed, solver, session);
        }
        self.output.check(session)?;
        if let Some(file) = &self.certificate {
            self.output
                .check_beside("--certificate", file, self.operands.sources[0].file())?;
        }
        let [document] = self.operands.read(&session.budget)?;
        if let object @ (Object::Tree(_) | Object::Omega(_)) = &document.object {
            self.output.check_holds(object, document.format, session)?;
        }
        match &document.object {
            Object::Tree(automaton) => self.simulate(
                document.format,
                tree_size(automaton),
                &options,
                session,
                |budget| {
                    let found = reduce::reduce_tree(automaton, &options, budget)?;
                    Ok((
                        tree_size(&found.automaton),
                        Object::Tree(found.automaton),
                        found.verified,
                        found.seconds,
                    ))
                },
            ),
            Object::Omega(automaton) => self.simulate(
                document.format,
                omega_size(automaton),
                &options,
                session,
                |budget| {
                    let found = reduce::reduce_omega(automaton, &options, budget)?;
                    Ok((
                        omega_size(&found.automaton),
                        Object::Omega(found.automaton),
                        found.verified,
                        found.seconds,
                    ))
                },
            ),
            _ => self.word(document, &options, session),
        }
    }

    /// `run` gives the size of its result, the result, whether it was checked, and the seconds.
    fn simulate(
        &self,
        format: Format,
        (states, transitions): Size,
        options: &Options,
        session: &mut Session,
        run: impl FnOnce(&Budget) -> Result<(Size, Object, bool, f64)>,
    ) -> Result<Exit> {
        session.record(json!({ "input_states": states, "input_transitions": transitions }));
        session.console.progress("reducing");
        let start = Instant::now();
        let (size, object, verified, seconds) = run(&session.budget).inspect_err(|_| {
            session.record(json!({ "seconds": start.elapsed().as_secs_f64() }));
        })?;
        warn_if_unchecked(options, verified, session);
        let check = match (verified, &object) {
            (true, Object::Tree(_)) => "Checked: it accepts the same terms as the input.",
            (true, _) => "Checked: it accepts the same words as the input.",
            (false, _) => "Not checked against the input.",
        };
        let summary = format!(
            "{states} -> {}, {transitions} -> {} ({}, {})\nNot known to be minimal. {check}",
            counted(size.0, "state"),
            counted(size.1, "transition"),
            self.method.name(),
            duration(seconds),
        );
        session.record(json!({
            "states": size.0, "transitions": size.1, "verified": verified, "seconds": seconds,
        }));
        if self.output.is_wanted(session) {
            let object = self.form.apply(object, &session.budget)?;
            self.output.write(&object, format, session)?;
        }
        session.console.end_progress();
        session.console.summary(summary);
        Ok(Exit::Done)
    }

    fn word(&self, document: Document, options: &Options, session: &mut Session) -> Result<Exit> {
        let format = document.format;
        let leaf = crate::format::Leaf::of(std::slice::from_ref(&document));
        let (nfa, transitions) = with_written_transitions(document, &session.budget)?;
        let model = Object::from(&Nfa::empty(nfa.alphabet().clone()));
        self.output.check_holds(&model, format, session)?;
        let states = nfa.state_count();
        session.record(json!({ "input_states": states, "input_transitions": transitions }));

        session.console.progress("reducing");
        let start = Instant::now();
        let budget = self.search_budget(&nfa, session);
        let mut unfinished = None;
        if self.certificate.is_some() && self.method.is_loop() {
            session.prefer_late_to_lost();
        }
        let outcome = reduce::reduce_or_bound(&nfa, options, &mut unfinished, &budget);
        if let (Some(file), Some(certificate)) = (&self.certificate, &unfinished) {
            crate::format::save_certificate(certificate, file)?;
            let (file, bound) = (file.display(), counted(certificate.lower_bound(), "state"));
            session
                .console
                .summary(format!("{file} proves that an NFA needs {bound}"));
        }
        let reduction = outcome.inspect_err(|_| {
            session.record(json!({ "seconds": start.elapsed().as_secs_f64() }));
        })?;
        record(&reduction, session);
        warn_if_unchecked(options, reduction.verified, session);
        match (&self.certificate, &reduction.certificate) {
            (Some(file), Some(certificate)) => crate::format::save_certificate(certificate, file)?,
            (Some(_), None) => {
                let warning = "the certificate does not fit into --memory, so it is not written";
                session.console.warning(warning);
            }
            (None, _) => {}
        }
        if self.output.is_wanted(session) {
            let object = leaf.give_to(Object::Word(Automaton::from(&reduction.nfa)));
            self.output.write(&object, format, session)?;
        }
        session.console.end_progress();
        let summary = self.summary(states, transitions, &reduction);
        session.console.summary(summary);
        match &reduction.history {
            Some(history) if history.ended != Ending::Proved && history.bound_by.is_some() => {
                session.console.summary(describe(history));
            }
            Some(history) => session.console.detail(describe(history)),
            None => {}
        }
        Ok(Exit::Done)
    }

    /// An anytime search uses all the time that it gets, so it must leave some for the writing.
    fn search_budget(&self, nfa: &Nfa, session: &Session) -> Budget {
        let budget = session.budget.clone();
        if !self.method.is_anytime() {
            return budget;
        }
        let Some(left) = budget.remaining() else {
            session.prefer_late_to_lost();
            return budget;
        };
        // With too little time even to trim the input and write it, there is nothing to save.
        let passes = WRITING_A_TRANSITION.mul_f64(1.5 * nfa.transition_count() as f64);
        if passes.saturating_sub(left) <= Duration::from_secs(1) {
            session.prefer_late_to_lost();
        }
        let writing = self.output.time_to_write(nfa.transition_count(), session);
        budget.with_timeout(left - writing.min(left / 2))
    }

    /// The options, for a process that starts in `folder`.
    pub(super) fn options_in(&self, folder: &Path) -> Result<Options> {
        let mut options = Options {
            certificate: self.certificate.is_some(),
            method: self.method,
            minimize: self.minimize,
            complete: self.complete,
            verify: !self.no_verify,
            threads: self.threads.map(NonZeroUsize::get),
            seed: self.seed,
            synthesis: self.synthesis.settings(),
        };
        // That the method takes no solver matters more than whether this one exists.
        options.allow("--solver", self.solver.is_given(), Method::is_loop)?;
        options.synthesis.solver = self.solver.solver_in(folder)?;
        options.check()?;
        Ok(options)
    }

    fn summary(&self, states: usize, transitions: usize, reduction: &Reduction) -> String {
        let size = reduction.nfa.state_count();
        let kind = match (self.method.is_deterministic(), self.complete) {
            (true, true) => "complete DFA",
            (true, false) => "DFA",
            (false, _) => "NFA",
        };
        let bound = match reduction.lower_bound {
            _ if reduction.is_minimal() => format!("Minimal: no {kind} has fewer states."),
            Some(lower) => format!("The smallest {kind} has between {lower} and {size} states."),
            None => "Not known to be minimal.".to_owned(),
        };
        let check = if reduction.verified {
            "Checked: it accepts the same words as the input."
        } else {
            "Not checked against the input."
        };
        format!(
            "{states} -> {}, {transitions} -> {} ({}, {})\n{bound} {check}",
            counted(size, "state"),
            counted(reduction.nfa.transition_count(), "transition"),
            self.method.name(),
            duration(reduction.seconds),
        )
    }
}

/// States and transitions.
type Size = (usize, usize);

fn tree_size(automaton: &tree::Automaton) -> Size {
    (
        automaton.state_count(),
        automaton.product_transition_count(),
    )
}

fn omega_size(automaton: &omega::Automaton) -> Size {
    (automaton.state_count(), automaton.transition_count())
}

fn warn_if_unchecked(options: &Options, verified: bool, session: &Session) {
    if options.verify && !verified {
        let warning = "the equivalence check did not finish, so the result is unchecked";
        session.console.warning(warning);
    }
}

/// The input, and its transitions as `stats` counts them: removing empty moves changes the number.
fn with_written_transitions(document: Document, budget: &Budget) -> Result<(Nfa, usize)> {
    let written = match &document.object {
        Object::Word(automaton) if automaton.empty_moves.is_empty() => None,
        object => Some(Counts::of(object, budget)?.transitions),
    };
    let nfa = document.into_nfa(budget)?;
    let transitions = written.unwrap_or(nfa.transition_count());
    Ok((nfa, transitions))
}

fn record(reduction: &Reduction, session: &mut Session) {
    session.record(json!({
        "states": reduction.nfa.state_count(),
        "transitions": reduction.nfa.transition_count(),
        "lower_bound": reduction.lower_bound,
        "minimal": reduction.is_minimal(),
        "verified": reduction.verified,
        "seconds": reduction.seconds,
    }));
    session.record(reduction.statistics.as_ref().map(statistics_json));
    session.record(&reduction.history);
}

/// Why the search ended, and where its results came from.
fn describe(history: &reduce::History) -> String {
    let cause = match history.ended {
        Ending::Proved => "the bounds met",
        Ending::Timeout => "its time was up; a longer --timeout may gain more",
        Ending::Interrupted => "it was interrupted",
        Ending::Memory => "it ran out of memory; a higher --memory may gain more",
        Ending::NothingLeft => "it had nothing left to try",
    };
    let bound = history.bound_by.map(|task| format!(", bound from {task}"));
    format!(
        "The search ended because {cause}. Automaton from {}{}.",
        history.automaton_by,
        bound.unwrap_or_default()
    )
}
