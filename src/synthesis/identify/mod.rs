//! Identification: a smallest automaton that accepts and rejects the words that it is told to.
//!
//! Sizes are tried in ascending order from a proved bound, so the first automaton is minimal.

mod merging;
mod solving;
#[cfg(test)]
mod tests;
mod tree;

use std::time::Instant;

use super::rounds::{Rounds, Teacher, is_complete_dfa};
use super::{Settings, Statistics};
use crate::base::{Budget, Error, Result};
use crate::encoding::Kind;
use crate::word::{Nfa, Samples};
use solving::Solving;
use tree::Tree;

/// The choices of [`identify`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct IdentifyOptions {
    /// The kind of automaton; by default a DFA.
    pub kind: Kind,
    /// How to ask a solver. If nothing is set here, a DFA is found by merging states instead,
    /// which is usually much faster. What needs a whole language is refused: `start`,
    /// `first_samples`, the product encoding and fooling sets.
    pub synthesis: Settings,
    /// The seed of the solver's random choices.
    pub seed: u64,
}

impl Default for IdentifyOptions {
    fn default() -> Self {
        Self {
            kind: Kind::Dfa,
            synthesis: Settings::default(),
            seed: 0,
        }
    }
}

/// An automaton that fits some samples, and has been checked against each of them.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Identification {
    /// A complete DFA, or a trimmed NFA.
    pub nfa: Nfa,
    /// No automaton of the kind with fewer states fits the samples.
    pub lower_bound: usize,
    /// The time of the search, without the check.
    pub seconds: f64,
    /// The solver's work, if one was used.
    pub statistics: Option<Statistics>,
}

impl Identification {
    /// Whether the automaton is proved to be a smallest one.
    pub fn is_minimal(&self) -> bool {
        self.lower_bound == self.nfa.state_count()
    }
}

/// Finds a complete DFA, or an NFA, with the fewest states that fits `samples`.
///
/// When the budget ends, [`Error::Exhausted`] carries the lower bound proved by then.
///
/// ```
/// use automin::synthesis::{IdentifyOptions, identify};
///
/// let budget = automin::Budget::default();
/// let samples = automin::format::parse_samples("3 1\n1 0\n0 1 0\n1 2 0 0\n", &budget)?;
/// let even = identify(&samples, &IdentifyOptions::default(), &budget)?;
/// assert_eq!(even.nfa.state_count(), 2);
/// assert!(even.is_minimal() && even.nfa.accepts(&["0"; 4]));
/// # Ok::<(), automin::Error>(())
/// ```
pub fn identify(
    samples: &Samples,
    options: &IdentifyOptions,
    budget: &Budget,
) -> Result<Identification> {
    let (began, mut lower_bound) = (Instant::now(), 0);
    let (nfa, statistics) = search(samples, options, &mut lower_bound, budget)
        .map_err(|error| error.with_lower_bound(lower_bound))?;
    let seconds = began.elapsed().as_secs_f64();
    check(&nfa, samples, options.kind, lower_bound, budget)
        .map_err(|error| error.with_lower_bound(lower_bound))?;
    Ok(Identification {
        nfa,
        lower_bound,
        seconds,
        statistics,
    })
}

/// Keeps `bound` at the number of states proved necessary.
fn search(
    samples: &Samples,
    options: &IdentifyOptions,
    bound: &mut usize,
    budget: &Budget,
) -> Result<(Nfa, Option<Statistics>)> {
    *bound = usize::from(options.kind == Kind::Dfa || samples.count(true) > 0);
    if options.kind == Kind::Nfa || options.synthesis.first_given().is_some() {
        let mut solving = Solving::new(samples, options, budget)?;
        let mut rounds = Rounds::new(&options.synthesis, options.seed, budget)?;
        let nfa = solving.run(&mut rounds, bound)?;
        return Ok((nfa, Some(rounds.into_statistics(solving.samples()))));
    }
    let mut tree = Tree::new(samples, budget)?;
    *bound = tree.clique(budget)?.len();
    loop {
        match merging::search(&mut tree, *bound, budget)? {
            Some(dfa) => return Ok((dfa, None)),
            None => *bound += 1,
        }
    }
}

fn check(nfa: &Nfa, samples: &Samples, kind: Kind, bound: usize, budget: &Budget) -> Result<()> {
    let fault = if !samples.violated_by(nfa, budget)?.is_empty() {
        "does not fit the samples"
    } else if kind == Kind::Dfa && !is_complete_dfa(nfa) {
        "is not a complete DFA"
    } else if nfa.state_count() < bound {
        "is smaller than its lower bound"
    } else {
        return Ok(());
    };
    Err(Error::FailedCheck(format!("the automaton found {fault}")))
}
