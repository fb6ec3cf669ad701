//! Smallest automata from a solver, by a counterexample-guided loop.
//!
//! The loop is that of chapter 4 of Molnárová's thesis on reducing automata with SAT and QBF
//! solvers. By default it starts from a proved lower bound, so that its first answer is minimal.

mod archive;
mod encode;
mod first_samples;
mod identify;
mod instance;
mod rounds;
mod search;
mod settings;
#[cfg(test)]
mod tests;

use crate::base::{Budget, Result};
use crate::encoding::{Encoding, Kind};
use crate::matrix::has_fewer_subsets;
use crate::word::{Dfa, Nfa, Samples, Word};
pub use encode::{EncodeOptions, Formula, encode};
pub use identify::{Identification, IdentifyOptions, identify};
use rounds::Rounds;
use search::Search;
pub use settings::{FirstSamples, Settings, Start};

/// From this many subsets on, determinising for `product` is not attempted unless asked for.
const PRODUCT_SUBSETS: usize = 20_000;

/// The work that the counterexample-guided loop did.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Statistics {
    /// The calls of the solver.
    pub iterations: usize,
    /// The sample words to accept, at the end.
    pub accept_words: usize,
    /// The sample words to reject, at the end.
    pub reject_words: usize,
    /// The variables of the last formula.
    pub variables: usize,
    /// The clauses of the last formula.
    pub clauses: usize,
    /// The time spent building formulas.
    pub encode_seconds: f64,
    /// The time spent in the solver.
    pub solve_seconds: f64,
}

/// An automaton for the language.
#[derive(Debug)]
pub(crate) struct Outcome {
    /// Trimmed.
    pub(crate) nfa: Nfa,
    /// Counts the states of a trimmed automaton.
    pub(crate) lower_bound: usize,
    pub(crate) statistics: Statistics,
    pub(crate) evidence: Evidence,
}

/// All that the loop's formulas for NFAs knew of the language.
#[derive(Debug, Default)]
pub(crate) struct Evidence {
    pub(crate) samples: Samples,
    pub(crate) fooling_set: Vec<(Word, Word)>,
    /// The minimal DFA, if the encoding used it.
    pub(crate) language: Option<Dfa>,
}

/// Finds an automaton of this kind with the fewest states for the language of `target`.
///
/// When the budget ends, the error carries the lower bound proved by then.
pub(crate) fn minimize(
    target: &Nfa,
    kind: Kind,
    settings: &Settings,
    seed: u64,
    budget: &Budget,
) -> Result<Outcome> {
    settings.check(kind)?;
    let mut rounds = Rounds::new(settings, seed, budget)?;
    let mut search = Search::new(target, kind, settings, seed, budget);
    if target.shortest_word().is_none() {
        return Ok(Outcome {
            nfa: Nfa::empty(target.alphabet().clone()),
            lower_bound: 0,
            statistics: Statistics::default(),
            evidence: Evidence::default(),
        });
    }
    let nfa = search
        .run(&mut rounds)
        .map_err(|error| error.with_lower_bound(search.lower_bound()))?
        .trim();
    let lower_bound = if search.started_above_bound() {
        search.lower_bound().min(nfa.state_count() - 1)
    } else {
        // The smallest complete DFA is unique, so without its sink it is the smallest trimmed one.
        nfa.state_count()
    };
    let evidence = search.into_evidence();
    Ok(Outcome {
        lower_bound,
        nfa,
        statistics: rounds.into_statistics(&evidence.samples),
        evidence,
    })
}

fn default_encoding(target: &Nfa, kind: Kind, budget: &Budget) -> Result<Encoding> {
    if kind == Kind::Nfa && has_fewer_subsets(target, PRODUCT_SUBSETS, budget)? {
        Ok(Encoding::Product)
    } else {
        Ok(Encoding::PrefixTree)
    }
}
