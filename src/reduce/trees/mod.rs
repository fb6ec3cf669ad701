//! Making a tree automaton smaller, after Almeida, Holík and Mayr, "Reduction of nondeterministic
//! tree automata".

mod explicit;
mod order;
mod rules;
mod spines;
#[cfg(test)]
mod tests;

use super::check::Checked;
use super::scheduler::{Task, Turn};
use super::shelf::{self, Run, Shelf};
use super::{History, Method, Options};
use crate::base::tuning::trees::DETERMINISING_STEPS;
use crate::base::{Budget, Error, Result};
use crate::tree::Automaton;

/// The tasks of `auto`. The first has a head start, and is all of `prune`.
const TASKS: &[&Task<Shelf<Automaton>>] = &[
    &Task {
        name: "prune",
        weight: 4.0,
        is_random: false,
        run: |shelf, turn| {
            let improve = |automaton: &_, scale| rules::improve(automaton, scale, shelf, turn);
            shelf::follow(turn, || Some(shelf.best()), improve)
        },
    },
    &Task {
        name: "hopcroft",
        weight: 1.0,
        is_random: false,
        run: determinise,
    },
];

/// A reduced tree automaton, and what is known about it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct TreeReduction {
    /// The result, over the input's signature. It is trimmed unless [`Options::complete`] is set.
    pub automaton: Automaton,
    /// Whether the result was checked to accept the input's language.
    pub verified: bool,
    /// The time of the reduction alone, without the check.
    pub seconds: f64,
    /// How the search went, for the methods that hand over their best automaton at any time.
    pub history: Option<History>,
}

/// Reduces `input`, and checks that the result accepts the same terms. There is no lower bound.
///
/// [`Method::Auto`] and [`Method::Prune`] hand over their best automaton when the budget ends.
/// [`Method::Hopcroft`] gives the minimal deterministic automaton.
///
/// # Errors
///
/// As for [`reduce`](super::reduce). The only other method is [`Method::Simulation`].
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
    let methods = [
        Method::Auto,
        Method::Prune,
        Method::Simulation,
        Method::Hopcroft,
    ];
    options.check_for("tree automata", &methods)?;
    let run = Run::start(options, budget);
    let (mut automaton, history) = match options.method {
        Method::Simulation => (input.merge_by_simulation(budget)?, None),
        Method::Hopcroft => (input.minimal_deterministic(budget)?, None),
        method => {
            let trimmed = match input.trim(&run.budget) {
                Err(Error::Exhausted { .. }) => input.clone(),
                trimmed => trimmed?,
            };
            let shelf = Shelf::new(trimmed, |it| [it.size().0, it.size().1, 0], &run);
            let tasks = if method == Method::Prune {
                &TASKS[..1]
            } else {
                TASKS
            };
            run.search(tasks, &shelf, &shelf)?
        }
    };
    if options.complete {
        automaton = automaton.complete(input.signature(), budget)?;
    }
    let (seconds, verified) = run.finish(input, &automaton)?;
    Ok(TreeReduction {
        automaton,
        verified,
        seconds,
        history,
    })
}

/// Offers the minimal deterministic automaton. If that takes too long, it tries again from an
/// automaton of half the size.
fn determinise(shelf: &Shelf<Automaton>, turn: &Turn) -> Result<()> {
    let mut tried = usize::MAX;
    loop {
        let best =
            turn.wait_for(|| Some(shelf.best()).filter(|it| it.state_count() < tried / 2))?;
        let minimise = |budget: &Budget| best.minimal_deterministic(budget);
        if let Some(minimal) = turn.budget.within(DETERMINISING_STEPS, minimise)? {
            shelf.offer(minimal, turn);
            return Ok(());
        }
        tried = best.state_count();
    }
}
