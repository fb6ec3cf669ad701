//! `automin decode`.

use std::path::{Path, PathBuf};

use serde_json::json;

use super::answers::show;
use crate::base::{Budget, Error, Result};
use crate::cli::{console::counted, exit::Exit, input, output::Output, session::Session};
use crate::encoding::{Description, Kind, Source};
use crate::format::{self, Format, Object};
use crate::formula::{ClauseSink, Formula, dimacs, qcir};
use crate::solver::{Verdict, lacks_model, read_answer};
use crate::word::Automaton;

/// The lines of a useless answer that an error quotes.
const QUOTED_LINES: usize = 3;
const QUOTED_CHARACTERS: usize = 120;

const NO_MODEL: &str = "the solver found the formula true, but printed no model; DepQBF and CAQE print \
                        one with --qdo, Qute with --partial-certificate, and MiniSat writes it to the \
                        file that its second argument names";

/// Turn a solver's answer to a formula from `encode` into the automaton, and check it
#[derive(clap::Args)]
#[command(after_help = "Examples:
  automin decode dfa8.cnf answer.txt -o dfa8.vtf
  automin solve dfa8.cnf | automin decode dfa8.cnf -")]
pub(in crate::cli) struct Decode {
    /// The formula, with its comments, or - for standard input
    formula: PathBuf,
    /// What the solver printed, or - for standard input
    solver_output: PathBuf,
    #[command(flatten)]
    output: Output,
}

impl Decode {
    pub(super) fn run(self, session: &mut Session) -> Result<Exit> {
        if input::is_dash(&self.formula) && input::is_dash(&self.solver_output) {
            return Err(Error::Usage(
                "standard input can be read only once; give a file for the formula or the answer"
                    .into(),
            ));
        }
        self.output.check(session)?;
        let budget = session.budget.clone();
        let (formula, description) = input::read_with(&self.formula, &budget, read_formula)?;
        let answer = input::read_with(&self.solver_output, &budget, format::read_text)?;
        let name = format::input_name(&self.solver_output);
        let failure = |cause: String| Error::Solver {
            solver: format!("output {name}"),
            message: format!("{cause}; {}", ending(&answer)),
        };
        let wanted = format!(
            "{} with {}",
            if description.kind == Kind::Dfa {
                "DFA"
            } else {
                "NFA"
            },
            counted(description.states, "state")
        );
        let model = match read_answer(&answer).map_err(|error| failure(error.to_string()))? {
            Verdict::Satisfiable(model) => model,
            Verdict::Unknown => return Err(failure("it stopped without an answer".into())),
            Verdict::Unsatisfiable => {
                session.record(json!({ "satisfiable": false }));
                session.console.summary(format!(
                    "no: the solver found the formula unsatisfiable, so no {wanted} fits"
                ));
                return Ok(Exit::No);
            }
        };
        let misfit = |cause| {
            failure(if lacks_model(&answer) {
                NO_MODEL.into()
            } else {
                cause
            })
        };
        let nfa = description
            .decode(&formula, model, &budget)?
            .map_err(misfit)?;
        let difference = description.compare(&nfa, &budget)?.map_err(misfit)?;
        session.record(json!({
            "satisfiable": true,
            "states": nfa.state_count(),
            "transitions": nfa.transition_count(),
        }));
        self.output
            .write(&Object::Word(Automaton::from(&nfa)), Format::Vtf, session)?;
        let samples = description.samples.iter().count();
        let verdict = match (&description.automaton, &difference) {
            (None, _) => format!("fits {}", counted(samples, "sample")),
            (Some(_), None) => "is equivalent to the formula's automaton".to_owned(),
            (Some((_, length)), Some(word)) => format!(
                "agrees with the formula's automaton only up to length {length}, and differs on {}; encode again with --max-length {}",
                show(word),
                word.len()
            ),
        };
        if description.automaton.is_some() {
            session.record(json!({ "equivalent": difference.is_none(), "witness": difference }));
        }
        session.console.summary(format!("the {wanted} {verdict}"));
        Ok(Exit::Done)
    }
}

fn read_formula(path: &Path, budget: &Budget) -> Result<(Formula, Description)> {
    let text = format::read_text(path, budget)?;
    let in_file = |error: Error| error.in_file(format::input_name(path));
    // Of a circuit only the comments are read, and its variables counted.
    let (mut formula, circuit) = (Formula::default(), qcir::declared_size(&text));
    match circuit {
        Some(variables) => drop(formula.matrix.new_vars(variables)),
        None => formula = dimacs::parse(&text, budget).map_err(in_file)?,
    }
    let variables = formula.matrix.variable_count();
    let description = Description::parse(&text, variables, budget).map_err(in_file)?;
    if circuit.is_some() && description.encoding.scheme().source == Source::Dfa {
        let message = "a model of this encoding is checked against its clauses, so give the formula as DIMACS; its variables are the same";
        return Err(in_file(Error::input(message)));
    }
    Ok((formula, description))
}

/// Quotes the end of a solver's output.
fn ending(answer: &str) -> String {
    let last = answer
        .lines()
        .rev()
        .filter(|line| !line.trim().is_empty())
        .take(QUOTED_LINES);
    let mut lines: Vec<String> = last
        .map(|line| line.chars().take(QUOTED_CHARACTERS).collect())
        .collect();
    if lines.is_empty() {
        return "it is empty".into();
    }
    lines.reverse();
    format!("it ends with {:?}", lines.join("\n"))
}
