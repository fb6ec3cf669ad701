//! The questions about whole languages. Each answers by its exit code, with a witness for a no.

use std::time::Instant;

use clap::builder::PossibleValuesParser;
use serde_json::json;

use super::answers::{Witness, no, open, yes};
use crate::base::{Error, Result};
use crate::cli::operands::{Loaded, Operands, not_for_omega};
use crate::cli::{exit::Exit, session::Session};
use crate::format::{Document, Object};
use crate::word::{self, Algorithm};
use crate::{omega, tree};

#[derive(clap::Args)]
struct Decider {
    /// How to decide; for words each gives a shortest witness, and trees take antichains or determinization
    #[arg(long, value_name = "NAME", default_value = "auto", value_parser = algorithms())]
    algorithm: String,
}

impl Decider {
    fn for_words(&self) -> Result<Algorithm> {
        if self.algorithm == DETERMINIZATION {
            let message = format!("the algorithm {DETERMINIZATION} is for tree automata");
            return Err(Error::Usage(message));
        }
        self.algorithm.parse()
    }

    fn for_omega(&self) -> Result<()> {
        match self.algorithm.as_str() {
            "auto" => Ok(()),
            _ => Err(not_for_omega("--algorithm")),
        }
    }

    fn for_trees(&self) -> Result<tree::Algorithm> {
        match self.algorithm.as_str() {
            "auto" | "antichains" => Ok(tree::Algorithm::Antichains),
            DETERMINIZATION => Ok(tree::Algorithm::Determinization),
            other => Err(Error::Usage(format!(
                "the algorithm {other} is for words; trees take antichains or {DETERMINIZATION}"
            ))),
        }
    }
}

const DETERMINIZATION: &str = "determinization";

fn algorithms() -> PossibleValuesParser {
    let for_words = Algorithm::ALL.map(Algorithm::name);
    PossibleValuesParser::new(for_words.into_iter().chain([DETERMINIZATION]))
}

fn record_seconds(start: Instant, session: &mut Session) {
    session.record(json!({ "seconds": start.elapsed().as_secs_f64() }));
}

/// Do two automata accept the same language?
#[derive(clap::Args)]
#[command(after_help = "Example:
  automin equiv big.vtf small.mata")]
pub(in crate::cli) struct Equiv {
    #[command(flatten)]
    operands: Operands<2>,
    #[command(flatten)]
    decider: Decider,
}

impl Equiv {
    pub(super) fn run(self, session: &mut Session) -> Result<Exit> {
        open(session);
        session.console.progress("comparing");
        let (decider, budget) = (&self.decider, &session.budget);
        let (operands, start) = (self.operands.load(budget)?, Instant::now());
        let difference = match &operands {
            Loaded::Words([a, b]) => decider
                .for_words()?
                .equivalence_witness(a, b, budget)?
                .map(|word| (usize::from(b.accepts(&word)), Witness::Word(word))),
            Loaded::Omegas([a, b]) => {
                decider.for_omega()?;
                match omega::equivalence_witness(a, b, budget)? {
                    Some(lasso) => Some((
                        usize::from(b.accepts(&lasso.stem, &lasso.period, budget)?),
                        Witness::lasso(lasso),
                    )),
                    None => None,
                }
            }
            Loaded::Trees([a, b]) => {
                match decider.for_trees()?.equivalence_witness(a, b, budget)? {
                    Some(term) => {
                        Some((usize::from(b.accepts(&term, budget)?), Witness::term(term)))
                    }
                    None => None,
                }
            }
        };
        record_seconds(start, session);
        let Some((side, witness)) = difference else {
            return yes(session, "equivalent");
        };
        session.record(json!({ "accepted_by": (["first", "second"][side]) }));
        let verdict = format!(
            "not equivalent: only {} accepts",
            self.operands.sources[side]
        );
        no(session, &verdict, &witness)
    }
}

/// Does the second automaton accept all that the first accepts?
#[derive(clap::Args)]
#[command(after_help = "Example:
  automin include system.vtf specification.vtf")]
pub(in crate::cli) struct Include {
    #[command(flatten)]
    operands: Operands<2>,
    #[command(flatten)]
    decider: Decider,
}

impl Include {
    pub(super) fn run(self, session: &mut Session) -> Result<Exit> {
        open(session);
        session.console.progress("comparing");
        let (decider, budget) = (&self.decider, &session.budget);
        let (start, operands);
        let witness = match self.operands.read(budget)? {
            [
                Document {
                    object: Object::Grammar(grammar),
                    ..
                },
                bigger,
            ] if !grammar.is_regular() => {
                let bigger = bigger.into_nfa(budget)?;
                start = Instant::now();
                grammar
                    .inclusion_witness(&bigger, budget)?
                    .map(Witness::Word)
            }
            documents => {
                (operands, start) = (Loaded::new(documents, budget)?, Instant::now());
                match &operands {
                    Loaded::Words([smaller, bigger]) => decider
                        .for_words()?
                        .inclusion_witness(smaller, bigger, budget)?
                        .map(Witness::Word),
                    Loaded::Omegas([smaller, bigger]) => {
                        decider.for_omega()?;
                        omega::inclusion_witness(smaller, bigger, budget)?.map(Witness::lasso)
                    }
                    Loaded::Trees([smaller, bigger]) => decider
                        .for_trees()?
                        .inclusion_witness(smaller, bigger, budget)?
                        .map(Witness::term),
                }
            }
        };
        record_seconds(start, session);
        let Some(witness) = witness else {
            return yes(session, "included");
        };
        let verdict = format!("not included: only {} accepts", self.operands.sources[0]);
        no(session, &verdict, &witness)
    }
}

/// Does an automaton accept everything over its alphabet?
#[derive(clap::Args)]
#[command(after_help = "Example:
  automin universal model.vtf --timeout 60")]
pub(in crate::cli) struct Universal {
    #[command(flatten)]
    operands: Operands<1>,
    #[command(flatten)]
    decider: Decider,
}

impl Universal {
    pub(super) fn run(self, session: &mut Session) -> Result<Exit> {
        open(session);
        session.console.progress("looking for a rejected word");
        let (decider, budget) = (&self.decider, &session.budget);
        let (operands, start) = (self.operands.load(budget)?, Instant::now());
        let witness = match &operands {
            Loaded::Words([nfa]) => decider
                .for_words()?
                .universality_witness(nfa, budget)?
                .map(Witness::Word),
            Loaded::Omegas([automaton]) => {
                decider.for_omega()?;
                omega::universality_witness(automaton, budget)?.map(Witness::lasso)
            }
            Loaded::Trees([automaton]) => decider
                .for_trees()?
                .universality_witness(automaton, budget)?
                .map(Witness::term),
        };
        record_seconds(start, session);
        match witness {
            None => yes(session, "universal"),
            Some(witness) => no(session, "not universal: it rejects", &witness),
        }
    }
}

/// Does an automaton accept nothing at all?
#[derive(clap::Args)]
#[command(after_help = "Example:
  automin empty bad-states.vtf --json")]
pub(in crate::cli) struct Empty {
    #[command(flatten)]
    operands: Operands<1>,
}

impl Empty {
    pub(super) fn run(self, session: &mut Session) -> Result<Exit> {
        open(session);
        let witness = match self.operands.read(&session.budget)? {
            [
                Document {
                    object: Object::Grammar(grammar),
                    ..
                },
            ] => grammar
                .emptiness_witness(&session.budget)?
                .map(Witness::Word),
            documents => match Loaded::new(documents, &session.budget)? {
                Loaded::Omegas([automaton]) => {
                    omega::emptiness_witness(&automaton, &session.budget)?.map(Witness::lasso)
                }
                Loaded::Words([nfa]) => word::emptiness_witness(&nfa).map(Witness::Word),
                Loaded::Trees([automaton]) => {
                    tree::emptiness_witness(&automaton, &session.budget)?.map(Witness::term)
                }
            },
        };
        match witness {
            None => yes(session, "empty"),
            Some(witness) => no(session, "not empty: it accepts", &witness),
        }
    }
}
