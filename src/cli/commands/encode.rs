//! `automin encode`.

use std::io::Write;
use std::path::PathBuf;

use serde_json::json;

use crate::base::{Budget, Error, Result, limits};
use crate::cli::{SampleArgs, exit::Exit, input, output, session::Session};
use crate::encoding::{Encoding, Kind, Numbering, Problem, Size, Symmetry};
use crate::format;
use crate::formula::{ClauseSink, dimacs};
use crate::matrix::fooling_set;
use crate::synthesis::EncodeOptions;
use crate::word::{Dfa, Samples};

/// Write the formula "an automaton with N states fits these samples" as DIMACS or QDIMACS
#[derive(clap::Args)]
#[command(after_help = "Examples:
  automin encode words.txt --kind dfa --states 8 -o dfa8.cnf
  automin encode --accept ab --reject a --kind nfa --states 2 --encoding binary
  automin encode words.txt --kind nfa --states 6 --encoding paths --count
  automin encode --automaton model.vtf --max-length 5 --kind nfa --states 4 --encoding product")]
#[command(mut_arg("samples", |samples| samples.required_unless_present("automaton")))]
pub(in crate::cli) struct Encode {
    #[command(flatten)]
    words: SampleArgs,
    /// Take as samples all words up to --max-length, labelled by this automaton
    #[arg(long, value_name = "FILE", requires = "max_length")]
    #[arg(conflicts_with_all = ["samples", "accept", "reject", "alphabet"])]
    automaton: Option<PathBuf>,
    /// With --automaton: the length of the longest samples
    #[arg(long, value_name = "LENGTH", requires = "automaton")]
    #[arg(conflicts_with_all = ["samples", "accept", "reject", "alphabet"])]
    max_length: Option<usize>,
    /// The kind of automaton: dfa (complete) or nfa
    #[arg(long, value_name = "KIND", value_parser = kind)]
    kind: Kind,
    /// The number of states; a DFA's sink counts
    #[arg(long, value_name = "N")]
    #[arg(value_parser = clap::value_parser!(u32).range(1..=limits::STATES as i64))]
    states: u32,
    /// The encoding: paths, binary, prefix-tree or product
    #[arg(long, value_name = "NAME", default_value = "prefix-tree")]
    encoding: Encoding,
    /// Symmetry breaking for prefix-tree and product: none, bfs, clique or fooling-set
    /// [default: bfs for a DFA, fooling-set for an NFA]
    #[arg(long, value_name = "SCHEME")]
    symmetry: Option<Symmetry>,
    /// For binary: let all rejected words share their universal variables
    #[arg(long)]
    shared_block: bool,
    /// Print the formula's predicted size, and build nothing
    #[arg(long, conflicts_with = "output")]
    count: bool,
    /// Write the formula to this file, atomically [default: standard output]
    #[arg(short, long, value_name = "FORMULA")]
    output: Option<PathBuf>,
}

fn kind(name: &str) -> Result<Kind, &'static str> {
    Kind::named(name).ok_or("expected dfa or nfa")
}

impl Encode {
    pub(super) fn run(self, session: &mut Session) -> Result<Exit> {
        let options = EncodeOptions {
            kind: self.kind,
            encoding: self.encoding,
            symmetry: self.symmetry,
            shared_block: self.shared_block,
        };
        let symmetry = options.checked_symmetry(self.automaton.is_some())?;
        let file = self.output.as_deref().filter(|path| !input::is_dash(path));
        match file {
            Some(file) => output::probe(file).map_err(|error| Error::io(file.display(), error))?,
            None if self.output.is_some() && session.wants_json() => {
                return Err(Error::Usage(
                    "--json takes standard output, so -o needs a file".into(),
                ));
            }
            None => {}
        }
        let (budget, states) = (session.budget.clone(), self.states as usize);
        let (samples, language) = self.read(&budget)?;
        let numbering = match &language {
            Some(dfa) if symmetry == Symmetry::FoolingSet => {
                Numbering::FoolingSet(fooling_set(dfa.as_nfa(), 0, &budget)?)
            }
            _ => symmetry.for_samples(&samples, states, &budget)?,
        };
        let problem = Problem {
            kind: self.kind,
            states,
            alphabet: samples.alphabet(),
            symmetry: &numbering,
            language: language.as_ref(),
            shared_block: self.shared_block,
        };
        session.record(json!({
            "encoding": self.encoding.name(),
            "symmetry": symmetry.name(),
            "states": states,
            "accept_words": samples.count(true),
            "reject_words": samples.count(false),
        }));
        if self.count {
            return self.print_prediction(&problem, &samples, session);
        }
        let formula = self.encoding.formula(&problem, &samples, &budget)?;
        let size = Size::new(
            formula.matrix.variable_count(),
            formula.matrix.clause_count(),
        );
        session.record(size);
        let write =
            |out: &mut dyn Write| dimacs::write(&formula, out).map_err(format::output_error);
        session.deliver(file, write)?;
        session
            .console
            .summary(format!("{}: {size}", self.encoding));
        Ok(Exit::Done)
    }

    /// The samples, and the minimal DFA if the encoding needs it.
    fn read(&self, budget: &Budget) -> Result<(Samples, Option<Dfa>)> {
        let Some((path, max_length)) = self.automaton.as_ref().zip(self.max_length) else {
            return Ok((self.words.read(budget)?, None));
        };
        let nfa = input::read_nfa(path, budget)?;
        if nfa.alphabet().has_classes() {
            budget.warn(
                "the formula has one character for each class, and so has an automaton decoded from it",
            );
        }
        let samples = nfa.labelled_words(max_length, budget)?;
        let language = self
            .encoding
            .needs_language()
            .then(|| nfa.minimal_dfa(budget));
        Ok((samples, language.transpose()?))
    }

    fn print_prediction(
        &self,
        problem: &Problem,
        samples: &Samples,
        session: &mut Session,
    ) -> Result<Exit> {
        let size = self.encoding.predict(problem, samples);
        let is_bound = self.encoding == Encoding::Product;
        session.record(size);
        session.record(json!({
            "exact": !is_bound && !size.is_saturated(),
            "within_limit": size.is_within_limit(),
        }));
        let hedge = if is_bound && !size.is_saturated() {
            "at most "
        } else {
            ""
        };
        session.answer(format!("{hedge}{size}"))?;
        Ok(Exit::Done)
    }
}
