//! The questions about whole languages. Each answers by its exit code, with a witness for a no.

use std::time::Instant;

use clap::builder::PossibleValuesParser;
use serde_json::json;

use super::answers::{no, open, yes};
use crate::any::{Algorithm, Automaton, Witness};
use crate::base::Result;
use crate::cli::operands::Operands;
use crate::cli::{exit::Exit, session::Session};
use crate::format::{Document, Object};

#[derive(clap::Args)]
struct Decider {
    /// How to decide; for words each gives a shortest witness, and trees take antichains or determinization
    #[arg(long, value_name = "NAME", default_value = "auto")]
    #[arg(value_parser = PossibleValuesParser::new(Algorithm::names()))]
    algorithm: String,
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
        let (algorithm, budget) = (self.decider.algorithm.parse()?, &session.budget.clone());
        let ([first, second], start) = (self.operands.load(budget)?, Instant::now());
        let witness = first.equivalence_witness(&second, algorithm, budget)?;
        record_seconds(start, session);
        let Some(witness) = witness else {
            return yes(session, "equivalent");
        };
        let side = usize::from(second.accepts(&witness, budget)?);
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
        let (algorithm, budget) = (self.decider.algorithm.parse()?, &session.budget.clone());
        let start;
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
                let [smaller, bigger] = Automaton::together(documents, budget)?;
                start = Instant::now();
                smaller.inclusion_witness(&bigger, algorithm, budget)?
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
        let (algorithm, budget) = (self.decider.algorithm.parse()?, &session.budget.clone());
        let ([own], start) = (self.operands.load(budget)?, Instant::now());
        let witness = own.universality_witness(algorithm, budget)?;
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
            [document] => {
                Automaton::of(document, &session.budget)?.emptiness_witness(&session.budget)?
            }
        };
        match witness {
            None => yes(session, "empty"),
            Some(witness) => no(session, "not empty: it accepts", &witness),
        }
    }
}
