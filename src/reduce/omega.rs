//! Making an ω-automaton smaller by simulations, and checking the result.

use std::time::Instant;

use super::Options;
use super::trees::{check_budget, require_simulation};
use crate::base::{Budget, Error, Event, Resource, Result};
use crate::omega::{self, Automaton};

/// A reduced ω-automaton, and what is known about it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct OmegaReduction {
    /// The result, trimmed and over the input's alphabet.
    pub automaton: Automaton,
    /// Whether the result was checked to accept the input's language.
    pub verified: bool,
    /// The time of the reduction alone, without the check.
    pub seconds: f64,
}

/// Reduces `input` as a Büchi automaton, and checks that the result accepts the same words.
///
/// Where that takes more states than the input's own condition, the input is only trimmed.
///
/// # Errors
///
/// As for [`reduce_tree`](super::reduce_tree).
///
/// ```
/// use automin::reduce::{Options, reduce_omega};
/// use automin::{Budget, format};
///
/// let budget = Budget::default();
/// let input = format::parse("[p]\na,[p]->[q]\na,[q]->[p]\n[q]\n", &budget)?.into_omega()?;
/// let reduction = reduce_omega(&input, &Options::default(), &budget)?;
/// assert_eq!(reduction.automaton.state_count(), 1);
/// assert!(reduction.verified);
/// # Ok::<(), automin::Error>(())
/// ```
pub fn reduce_omega(
    input: &Automaton,
    options: &Options,
    budget: &Budget,
) -> Result<OmegaReduction> {
    require_simulation(options, "ω-automata")?;
    let start = Instant::now();
    let trimmed = input.useful_part(budget)?;
    let buchi = trimmed.to_buchi(budget)?.reduce(budget)?;
    let automaton = if buchi.0.state_count() > trimmed.state_count() {
        trimmed
    } else {
        buchi.to_automaton(budget)?
    };
    let seconds = start.elapsed().as_secs_f64();
    Ok(OmegaReduction {
        verified: options.verify && verify(input, &automaton, &check_budget(options, budget))?,
        automaton,
        seconds,
    })
}

/// Whether the check finished. A result that fails it is an error.
fn verify(input: &Automaton, result: &Automaton, budget: &Budget) -> Result<bool> {
    budget.report(Event::Stage("checking equivalence"));
    match omega::equivalence_witness(input, result, budget) {
        Ok(None) => Ok(true),
        Ok(Some(lasso)) => Err(Error::FailedCheck(format!(
            "the result differs from the input on {lasso:?}"
        ))),
        Err(Error::Exhausted { resource, .. }) if resource != Resource::Interrupted => Ok(false),
        Err(error) => Err(error),
    }
}
