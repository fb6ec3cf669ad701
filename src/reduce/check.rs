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
use crate::{omega, tree};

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
        require_equivalence(&*checked, &next, &turn.budget)?;
        board.set_checked(&next);
        checked = next;
    }
}

/// An automaton of a kind that is reduced.
pub(super) trait Checked {
    /// Its states and its transitions.
    fn size(&self) -> (usize, usize);

    /// Something that just one of the two accepts, for people to read.
    fn difference(&self, other: &Self, budget: &Budget) -> Result<Option<String>>;
}

impl Checked for Nfa {
    fn size(&self) -> (usize, usize) {
        (self.state_count(), self.transition_count())
    }

    fn difference(&self, other: &Self, budget: &Budget) -> Result<Option<String>> {
        let word = word::equivalence_witness(self, other, budget)?;
        Ok(word.map(|word| format!("the word {word:?}")))
    }
}

impl Checked for tree::Automaton {
    fn size(&self) -> (usize, usize) {
        (self.state_count(), self.product_transition_count())
    }

    fn difference(&self, other: &Self, budget: &Budget) -> Result<Option<String>> {
        let term = tree::equivalence_witness(self, other, budget)?;
        Ok(term.map(|term| format!("the term {term}")))
    }
}

impl Checked for omega::Automaton {
    fn size(&self) -> (usize, usize) {
        (self.state_count(), self.transition_count())
    }

    fn difference(&self, other: &Self, budget: &Budget) -> Result<Option<String>> {
        let lasso = omega::equivalence_witness(self, other, budget)?;
        Ok(lasso.map(|lasso| format!("{lasso:?}")))
    }
}

fn require_equivalence<A: Checked>(input: &A, result: &A, budget: &Budget) -> Result<()> {
    match input.difference(result, budget)? {
        None => Ok(()),
        Some(witness) => Err(Error::FailedCheck(format!(
            "the result differs from the input on {witness}"
        ))),
    }
}

/// Whether the check finished. A result that fails it is an error.
pub(super) fn verify<A: Checked>(
    input: &A,
    result: &A,
    method: Method,
    budget: &Budget,
) -> Result<bool> {
    budget.report(Event::Stage("checking equivalence"));
    let handed_over = method.is_anytime() && budget.is_interrupted();
    let is_late = handed_over || budget.remaining() == Some(Duration::ZERO);
    if is_late && input.size().1 > MOST_CHECKED_LATE {
        return Ok(false);
    }
    let budget = if handed_over {
        budget.resumed().with_timeout(MOST_FOR_CHECK / 10)
    } else if let Some(left) = budget.remaining() {
        let writing = WRITING_A_TRANSITION.mul_f64(result.size().1 as f64);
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
