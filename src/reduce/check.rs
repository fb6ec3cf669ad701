//! The check that a result accepts the input's language.
//!
//! Where determinising explodes, the check costs as much as the reduction. A task then checks each
//! best automaton against the last one that it checked, and the final check starts from there.

use std::sync::Arc;
use std::time::Duration;

use super::board::Board;
use super::scheduler::{Task, Turn};
use super::{Method, WRITING_A_TRANSITION, working_bytes};
use crate::base::tuning::time::{MOST_CHECKED_LATE, MOST_FOR_CHECK};
use crate::base::{Budget, Error, Event, Resource, Result, tuning};
use crate::word::{self, Nfa};

pub(super) const TASK: Task<Board> = Task {
    name: "check",
    weight: tuning::weights::CHECK,
    is_random: false,
    run,
};

fn run(board: &Board, turn: &Turn) -> Result<()> {
    let Some(mut checked) = board.checked() else {
        return Ok(());
    };
    loop {
        let is_due = |best: &Arc<Nfa>| board.is_without_dfa() && !Arc::ptr_eq(best, &checked);
        let next = turn.wait_for(|| Some(board.best.nfa()).filter(is_due))?;
        require_equivalence(&checked, &next, &turn.budget)?;
        board.set_checked(&next);
        checked = next;
    }
}

fn require_equivalence(input: &Nfa, result: &Nfa, budget: &Budget) -> Result<()> {
    match word::equivalence_witness(input, result, budget)? {
        None => Ok(()),
        Some(word) => Err(Error::FailedCheck(format!(
            "the result differs from the input on the word {word:?}"
        ))),
    }
}

/// Whether the check finished. A result that fails it is an error.
pub(super) fn verify(input: &Nfa, result: &Nfa, method: Method, budget: &Budget) -> Result<bool> {
    budget.report(Event::Stage("checking equivalence"));
    let handed_over = method.is_anytime() && budget.is_interrupted();
    let is_late = handed_over || budget.remaining() == Some(Duration::ZERO);
    if is_late && input.transition_count() > MOST_CHECKED_LATE {
        return Ok(false);
    }
    let budget = if handed_over {
        budget.resumed().with_timeout(MOST_FOR_CHECK / 10)
    } else if let Some(left) = budget.remaining() {
        let writing = WRITING_A_TRANSITION.mul_f64(result.transition_count() as f64);
        let spared = writing.saturating_sub(MOST_FOR_CHECK / 10);
        budget.clone().with_timeout(left.saturating_sub(spared))
    } else {
        budget.clone()
    };
    let copies = working_bytes(input) + working_bytes(result);
    let budget = budget.sparing(copies);
    let checked = budget.reserve(copies / 2);
    match checked.and_then(|()| require_equivalence(input, result, &budget)) {
        Ok(()) => Ok(true),
        Err(Error::Exhausted { resource, .. })
            if resource != Resource::Interrupted || method.is_anytime() =>
        {
            Ok(false)
        }
        Err(error) => Err(error),
    }
}
