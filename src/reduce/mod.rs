//! Making an automaton smaller, by any of several methods, and checking the result.

mod auto;
mod best;
mod board;
mod check;
mod classical;
mod exact;
mod fooling;
mod grid;
mod history;
mod loop_certificate;
mod method;
mod objective;
mod omega;
mod options;
mod prune;
mod redundant;
mod scheduler;
mod shelf;
mod shrink;
mod thin;
mod trees;

use std::time::{Duration, Instant};

pub use history::{Ending, History, Progress};
pub use method::Method;
pub use objective::Objective;
pub use omega::{OmegaReduction, reduce_omega};
pub use options::Options;
pub use trees::{TreeReduction, reduce_tree};

use self::objective::Weights;
use crate::base::tuning::time::{AUTO, CHECK_SHARE, MOST_FOR_CHECK};
use crate::base::{Budget, Error, Result};
use crate::certificate::Certificate;
use crate::synthesis::Statistics;
use crate::word::{Dfa, Edge, Nfa, SymbolClasses};

/// A reduced automaton, and what is known about it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Reduction {
    /// The result, over the input's alphabet. It is trimmed unless [`Options::complete`] is set.
    pub nfa: Nfa,
    /// No automaton of the method's kind, DFA or NFA, has fewer states.
    pub lower_bound: Option<usize>,
    /// The evidence for `lower_bound`, if [`Options::certificate`] asked for it and it fits the
    /// budget's memory.
    pub certificate: Option<Certificate>,
    /// Whether the result was checked to accept the input's language.
    pub verified: bool,
    /// The time of the reduction alone, without the check.
    pub seconds: f64,
    /// What the counterexample-guided loop did, for the methods that use it.
    pub statistics: Option<Statistics>,
    /// How the search went, for the methods that hand over their best automaton at any time.
    pub history: Option<History>,
    /// An automaton that was checked against the input during the search.
    checked: Option<Nfa>,
}

impl Reduction {
    /// Whether the result is proved to have the fewest states of its kind.
    pub fn is_minimal(&self) -> bool {
        self.lower_bound == Some(self.nfa.state_count())
    }

    fn of(nfa: Nfa) -> Self {
        Self {
            nfa,
            lower_bound: None,
            certificate: None,
            verified: false,
            seconds: 0.0,
            statistics: None,
            history: None,
            checked: None,
        }
    }
}

/// A generous guess. A check that does not finish must leave time to write a huge result.
pub(crate) const WRITING_A_TRANSITION: Duration = Duration::from_nanos(500);

/// Reduces `input`, and checks that the result accepts the same words.
///
/// # Errors
///
/// [`Error::Usage`] for an option that the method would ignore, [`Error::Exhausted`] when the
/// budget ends with no result, and [`Error::FailedCheck`] instead of a wrong automaton.
///
/// ```
/// use automin::reduce::{Options, reduce};
/// use automin::{Budget, word::Automaton};
///
/// let mut automaton = Automaton::new();
/// automaton.add_initial("p");
/// automaton.add_final("p");
/// automaton.add_final("q");
/// automaton.add_transition("p", "a", "q");
/// automaton.add_transition("q", "a", "p");
///
/// let budget = Budget::default();
/// let reduction = reduce(&automaton.to_nfa(&budget)?, &Options::default(), &budget)?;
/// assert_eq!(reduction.nfa.state_count(), 1);
/// assert!(reduction.is_minimal() && reduction.verified);
/// # Ok::<(), automin::Error>(())
/// ```
pub fn reduce(input: &Nfa, options: &Options, budget: &Budget) -> Result<Reduction> {
    reduce_or_bound(input, options, &mut None, budget)
}

/// As [`reduce`]. If the loop runs out of budget, `unfinished` gets the certificate of its bound.
pub(crate) fn reduce_or_bound(
    input: &Nfa,
    options: &Options,
    unfinished: &mut Option<Certificate>,
    budget: &Budget,
) -> Result<Reduction> {
    options.check()?;
    let mut budget = budget.clone();
    if options.method == Method::Auto && budget.remaining().is_none() {
        budget = budget.with_timeout(AUTO);
    }
    let (start, time) = (Instant::now(), budget.remaining());
    let trimmed = input.trimmed();
    let classes = SymbolClasses::new(input.alphabet(), &[&trimmed]);
    let merged = classes.merge(&trimmed);
    let mut search_budget = budget.clone();
    if options.method.is_anytime() {
        // Passing the memory limit by much would cost the search the result that it holds.
        search_budget = search_budget.sparing(working_bytes(input));
        if let Some(time) = time {
            // The search notices its deadline up to one pass late, and a pass has just been timed.
            let (pass, check) = (
                start.elapsed(),
                time.mul_f64(CHECK_SHARE).min(MOST_FOR_CHECK),
            );
            search_budget = search_budget.with_timeout(time.saturating_sub(check + 2 * pass));
        }
    }
    let mut reduction = options.method.run(
        &merged,
        Weights(classes.sizes()),
        options,
        unfinished,
        &search_budget,
    )?;
    drop(merged);
    // A result that is no larger than the input takes the place of this copy, and so is never lost.
    let growth = classes
        .split_size(&reduction.nfa)
        .saturating_sub(trimmed.transition_count());
    drop(trimmed);
    budget.reserve(growth * size_of::<Edge>())?;
    reduction.nfa = classes.split(reduction.nfa);
    if options.complete {
        add_sink(&mut reduction, &budget)?;
    }
    reduction.seconds = start.elapsed().as_secs_f64();

    if reduction
        .lower_bound
        .is_some_and(|bound| bound > reduction.nfa.state_count())
    {
        return Err(Error::FailedCheck(
            "the result has fewer states than its lower bound".into(),
        ));
    }
    if options.verify {
        let checked = reduction.checked.take().map(|nfa| classes.split(nfa));
        let reference = checked.as_ref().unwrap_or(input);
        reduction.verified = checked.as_ref() == Some(&reduction.nfa)
            || check::verify(reference, &reduction.nfa, options.method, &budget)?;
    }
    Ok(reduction)
}

/// A minimal DFA lacks a transition exactly when its language has an empty residual, so the sink
/// raises the bound along with the size.
fn add_sink(reduction: &mut Reduction, budget: &Budget) -> Result<()> {
    let was_minimal = reduction.is_minimal();
    reduction.nfa = Dfa::from_deterministic(reduction.nfa.clone())
        .complete(budget)?
        .into();
    if was_minimal {
        reduction.lower_bound = Some(reduction.nfa.state_count());
    }
    Ok(())
}

/// About what the copies and tables of one linear pass over it take, which checks no budget.
fn working_bytes(automaton: &impl check::Checked) -> usize {
    let (states, transitions) = automaton.size();
    64 * states + 16 * transitions
}

#[cfg(test)]
mod tests;
