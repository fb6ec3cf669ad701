//! The anytime methods: which tasks each runs, and how it ends.

use super::best::{Best, Found};
use super::board::Board;
use super::grid::language::Language;
use super::history::{Ending, History};
use super::objective::{Objective, Weights};
use super::scheduler::{self, Task};
use super::{Options, Reduction, check, fooling, grid, prune, shrink, thin};
use crate::base::tuning::time::{THINNING_SHARE, THINNING_SHARE_IF_COUNTED};
use crate::base::{Budget, Event, Result};
use crate::word::Nfa;

/// The tasks of `auto`. The first has a head start, and `grid` is all but the last.
const TASKS: &[&Task<Board>] = &[
    &grid::cover::TASK,
    &shrink::TASK,
    &check::TASK,
    &grid::ascent::TASK,
    &fooling::TASK,
    &grid::repair::TASK,
    &grid::reshape::TASK,
    &grid::descent::TASK,
    &grid::parts::TASK,
    &grid::anneal::TASK,
    &prune::TASK,
];

pub(super) fn auto(
    nfa: &Nfa,
    weights: Weights,
    options: &Options,
    budget: &Budget,
) -> Result<Reduction> {
    search(TASKS, nfa, weights, options, budget)
}

pub(super) fn grid(
    nfa: &Nfa,
    weights: Weights,
    options: &Options,
    budget: &Budget,
) -> Result<Reduction> {
    search(&TASKS[..TASKS.len() - 1], nfa, weights, options, budget)
}

/// Runs `tasks` until the bounds meet or the time is nearly up, and then drops transitions.
fn search(
    tasks: &[&Task<Board>],
    nfa: &Nfa,
    weights: Weights,
    options: &Options,
    budget: &Budget,
) -> Result<Reduction> {
    let objective = options.minimize;
    let for_states = budget.share(match objective {
        Objective::States => 1.0 - THINNING_SHARE,
        _ => 1.0 - THINNING_SHARE_IF_COUNTED,
    });
    let best = Best::new(nfa, weights.clone(), objective, &for_states);
    let board = Board::new(best, options.verify);
    let cores = (options.thread_count(), options.seed);
    let lacked_memory = scheduler::run(tasks, &board, cores, &board.best.budget)?;
    let ended = match board.best.lower() >= board.best.upper() {
        true => Ending::Proved,
        false => Ending::of(&for_states, lacked_memory),
    };
    let checked = board.checked().filter(|checked| **checked != *nfa);
    let language = board.language();
    let dfa = language.as_deref().and_then(Language::minimal_dfa);
    let standing = board.into_best().into_standing();

    budget.report(Event::Stage("dropping transitions"));
    let mut candidates = standing.rivals;
    if !candidates.iter().any(|it| it.size == standing.fewest.size) {
        candidates.insert(candidates.len().min(1), standing.fewest);
    }
    let mut results = Vec::new();
    for (done, found) in candidates.iter().enumerate() {
        let share = budget.share(1.0 / (candidates.len() - done).min(2) as f64);
        let nfa = thin::thinned((&found.nfa, nfa), dfa, &weights, objective, &share)?;
        results.push((objective.rank(weights.size(&nfa)), nfa, found));
    }
    let winner = results.into_iter().min_by_key(|result| result.0);
    let (_, nfa, &Found { task, .. }) = winner.expect("the fewest states are a candidate");

    // The search has used up the time. Evidence too large for the memory must not cost the result.
    let prove = || (standing.proof)(&budget.restarted(None)).ok();
    Ok(Reduction {
        lower_bound: Some(standing.lower),
        certificate: options.certificate.then(prove).flatten(),
        history: Some(History {
            ended,
            automaton_by: task,
            bound_by: Some(standing.lower_by),
            progress: standing.progress,
        }),
        checked: checked.map(std::sync::Arc::unwrap_or_clone),
        ..Reduction::of(nfa)
    })
}
