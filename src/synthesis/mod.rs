//! Smallest automata from a solver, by a counterexample-guided loop.
//!
//! The loop is that of chapter 4 of Molnárová's thesis on reducing automata with SAT and QBF
//! solvers. Here it starts from a proved lower bound, so its first answer is minimal.

mod search;
#[cfg(test)]
mod tests;

use serde::Serialize;

use crate::base::{Budget, Error, Result};
use crate::encoding::{Encoding, Kind};
use crate::matrix::has_fewer_subsets;
use crate::solver::Solver;
use crate::word::Nfa;
use search::Search;

/// From this many subsets on, determinising for `product` is not attempted unless asked for.
const PRODUCT_SUBSETS: usize = 20_000;

/// The choices of the counterexample-guided loop.
///
/// ```
/// use automin::{encoding::Encoding, synthesis::Settings};
///
/// let mut settings = Settings::default();
/// settings.encoding = Some(Encoding::PrefixTree);
/// ```
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Settings {
    /// The solver; by default the embedded CaDiCaL.
    pub solver: Option<Solver>,
    /// The encoding; by default `product` for an NFA whose input determinises to a modest size,
    /// and else `prefix-tree`.
    pub encoding: Option<Encoding>,
}

/// The work that the counterexample-guided loop did.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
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

/// A smallest automaton.
#[derive(Debug)]
pub(crate) struct Outcome {
    /// Trimmed.
    pub(crate) nfa: Nfa,
    /// Counts the states of a trimmed automaton.
    pub(crate) lower_bound: usize,
    pub(crate) statistics: Statistics,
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
    if let Some(encoding) = settings.encoding.filter(|encoding| !encoding.fits(kind)) {
        return Err(Error::Usage(format!(
            "--encoding {encoding} does not describe this kind of automaton; use {}",
            Encoding::PrefixTree
        )));
    }
    let Some(word) = target.shortest_word() else {
        return Ok(Outcome {
            nfa: Nfa::empty(target.alphabet().clone()),
            lower_bound: 0,
            statistics: Statistics::default(),
        });
    };
    let solver = settings.solver.clone().unwrap_or_default();
    let mut search = Search::new(target, kind, solver, &word, budget);
    let nfa = search
        .run(settings.encoding, seed)
        .map_err(|error| error.with_lower_bound(search.lower_bound()))?
        .trim();
    Ok(Outcome {
        // The smallest complete DFA is unique, so without its sink it is the smallest trimmed one.
        lower_bound: nfa.state_count(),
        nfa,
        statistics: search.into_statistics(),
    })
}

fn default_encoding(target: &Nfa, kind: Kind, budget: &Budget) -> Result<Encoding> {
    if kind == Kind::Nfa && has_fewer_subsets(target, PRODUCT_SUBSETS, budget)? {
        Ok(Encoding::Product)
    } else {
        Ok(Encoding::PrefixTree)
    }
}
