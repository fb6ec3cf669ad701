//! The flags of the counterexample-guided loop, other than the solver.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};

use crate::encoding::{Encoding, Symmetry};
use crate::synthesis::{FirstSamples, Settings, Start};

#[derive(clap::Args)]
#[command(next_help_heading = "Options of sat-dfa, sat-nfa and qbf-nfa")]
pub(super) struct LoopArgs {
    /// How the search is put to the solver
    #[arg(long, value_name = "NAME", value_parser = encodings())]
    encoding: Option<Encoding>,
    /// Symmetry breaking: none; for DFAs clique (default) or bfs; for NFAs fooling-set (default)
    #[arg(long, value_name = "SCHEME")]
    symmetry: Option<Symmetry>,
    /// Let the rejected words share one block of universal variables (binary encoding)
    #[arg(long)]
    shared_block: bool,
    /// The size to ask for first: bound (default), half the input's, or a number
    #[arg(long, value_name = "SIZE")]
    start: Option<Start>,
    /// The first samples: none, one accepted word (default), or all words up to the length of the
    /// shortest accepted one (shortest) or to the number of states (states)
    #[arg(long, value_name = "CHOICE")]
    first_samples: Option<FirstSamples>,
    /// The most words that a round adds [default: 4 to accept and 4 to reject]
    #[arg(long, value_name = "N")]
    counterexamples: Option<NonZeroUsize>,
    /// Save every round's formula in this folder, with the verdict in its name
    #[arg(long, value_name = "DIR")]
    keep_formulas: Option<PathBuf>,
}

fn encodings() -> impl TypedValueParser<Value = Encoding> {
    PossibleValuesParser::new(Encoding::ALL.iter().map(|encoding| encoding.name()))
        .try_map(|name| name.parse::<Encoding>())
}

impl LoopArgs {
    pub(super) fn settings(&self) -> Settings {
        Settings {
            solver: None,
            encoding: self.encoding,
            symmetry: self.symmetry,
            shared_block: self.shared_block,
            start: self.start,
            first_samples: self.first_samples,
            counterexamples: self.counterexamples,
            keep_formulas: self.keep_formulas.clone(),
        }
    }
}
