//! `automin check`.

use std::path::PathBuf;

use serde_json::json;

use super::answers::show;
use crate::base::{Budget, Error, Result};
use crate::cli::{exit::Exit, input, operands::Operands, session::Session};
use crate::exercise::Answer;
use crate::format::{Document, Object, input_name};

/// Check an automaton, expression or grammar against an exercise or a reference solution
#[derive(clap::Args)]
#[command(after_help = "Examples:
  automin check answer.json --exercise task.json
  automin check --regex ab* --reference solution.vtf")]
pub(in crate::cli) struct Check {
    #[command(flatten)]
    operands: Operands<1>,
    /// Words inside and outside the language, in OCaml-Flat's JSON
    #[arg(long, value_name = "FILE", required_unless_present = "reference")]
    exercise: Option<PathBuf>,
    /// A solution with the right language
    #[arg(long, value_name = "FILE")]
    reference: Option<PathBuf>,
    /// Where a grammar is not regular, compare the words of at most this many symbols
    #[arg(long, value_name = "N", default_value_t = 10, requires = "reference")]
    max_length: usize,
}

impl Check {
    pub(super) fn run(self, session: &mut Session) -> Result<Exit> {
        session.record(json!({ "holds": null }));
        let budget = &session.budget.clone();
        let [document] = self.operands.read(budget)?;
        let (answer, mut faults, mut verdict) = (
            answer_of(document, budget)?,
            Vec::new(),
            "passed".to_owned(),
        );
        if let Some(path) = &self.exercise {
            let Object::Exercise(exercise) = input::read(path, budget)?.object else {
                return Err(
                    Error::input("expected JSON of the kind `exercise`").in_file(input_name(path))
                );
            };
            let wrong = exercise.failures(&answer, budget)?;
            session.record(
                json!({ "wrongly_rejected": wrong.inside, "wrongly_accepted": wrong.outside }),
            );
            faults.extend(wrong.inside.into_iter().map(|word| ("rejects", word)));
            faults.extend(wrong.outside.into_iter().map(|word| ("accepts", word)));
        }
        if let Some(path) = &self.reference {
            let reference = answer_of(input::read(path, budget)?, budget)?;
            let witness = answer.equivalence_witness(&reference, self.max_length, budget)?;
            let exhaustive = matches!(
                (&answer, &reference),
                (Answer::Automaton(_), Answer::Automaton(_))
            );
            session.record(json!({ "witness": witness, "exhaustive": exhaustive }));
            if let Some(word) = witness {
                faults.push((
                    if answer.accepts(&word, budget)? {
                        "accepts"
                    } else {
                        "rejects"
                    },
                    word,
                ));
            } else if !exhaustive {
                verdict += &format!(" on words of at most {} symbols", self.max_length);
            }
        }
        session.record(json!({ "holds": faults.is_empty() }));
        for (verb, word) in &faults {
            session.answer(format_args!("wrongly {verb} {}", show(word)))?;
        }
        if !faults.is_empty() {
            return Ok(Exit::No);
        }
        session.answer(verdict)?;
        Ok(Exit::Done)
    }
}

fn answer_of(document: Document, budget: &Budget) -> Result<Answer> {
    match document.object {
        Object::Grammar(grammar) if !grammar.is_regular() => Ok(Answer::Grammar(grammar)),
        _ => document.into_nfa(budget).map(Answer::Automaton),
    }
}
