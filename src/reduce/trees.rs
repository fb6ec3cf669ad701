//! Making a tree automaton smaller by downward simulation, and checking the result.

use std::time::Instant;

use super::{Method, Objective, Options};
use crate::base::tuning::time::AUTO;
use crate::base::{Budget, Error, Event, Resource, Result};
use crate::tree::{self, Automaton};

/// A reduced tree automaton, and what is known about it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct TreeReduction {
    /// The result, trimmed and over the input's signature.
    pub automaton: Automaton,
    /// Whether the result was checked to accept the input's language.
    pub verified: bool,
    /// The time of the reduction alone, without the check.
    pub seconds: f64,
}

/// Drops the useless states of `input`, merges those that simulate each other downward, and checks
/// that the result accepts the same terms.
///
/// # Errors
///
/// As for [`reduce`](super::reduce). The method must be [`Method::Auto`] or [`Method::Simulation`].
///
/// ```
/// use automin::reduce::{Options, reduce_tree};
/// use automin::{Budget, format::{self, Object}};
///
/// let text = "Ops f:2 a:0\nAutomaton A\nStates p q r\nFinal States r\n\
///             Transitions\na -> p\na -> q\nf(p,q) -> r\n";
/// let budget = Budget::default();
/// let Object::Tree(input) = format::parse(text, &budget)?.object else { panic!("not a tree") };
/// let reduction = reduce_tree(&input, &Options::default(), &budget)?;
/// assert_eq!(reduction.automaton.state_count(), 2);
/// assert!(reduction.verified);
/// # Ok::<(), automin::Error>(())
/// ```
pub fn reduce_tree(input: &Automaton, options: &Options, budget: &Budget) -> Result<TreeReduction> {
    require_simulation(options, "tree automata")?;
    let start = Instant::now();
    let automaton = input.merge_by_simulation(budget)?;
    let seconds = start.elapsed().as_secs_f64();
    Ok(TreeReduction {
        verified: options.verify && verify(input, &automaton, &check_budget(options, budget))?,
        automaton,
        seconds,
    })
}

/// Refuses the options that mean nothing for a `kind` of automata that only simulations reduce.
pub(super) fn require_simulation(options: &Options, kind: &str) -> Result<()> {
    if !matches!(options.method, Method::Auto | Method::Simulation) {
        return Err(Error::Usage(format!(
            "the method {} does not apply to {kind}; they take auto or simulation",
            options.method.name()
        )));
    }
    if options.minimize != Objective::States {
        return Err(Error::Usage(format!(
            "option `minimize` does not apply to {kind}"
        )));
    }
    if options.certificate {
        return Err(Error::Usage(format!(
            "option `certificate` does not apply to {kind}"
        )));
    }
    options.check()
}

pub(super) fn check_budget(options: &Options, budget: &Budget) -> Budget {
    match (options.method, budget.remaining()) {
        (Method::Auto, None) => budget.clone().with_timeout(AUTO),
        _ => budget.clone(),
    }
}

/// Whether the check finished. A result that fails it is an error.
fn verify(input: &Automaton, result: &Automaton, budget: &Budget) -> Result<bool> {
    budget.report(Event::Stage("checking equivalence"));
    match tree::equivalence_witness(input, result, budget) {
        Ok(None) => Ok(true),
        Ok(Some(term)) => Err(Error::FailedCheck(format!(
            "the result differs from the input on the term {term}"
        ))),
        Err(Error::Exhausted { resource, .. }) if resource != Resource::Interrupted => Ok(false),
        Err(error) => Err(error),
    }
}
