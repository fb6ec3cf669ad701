//! The best automaton and the best bound so far, shared by the tasks that improve them.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Instant;

use super::history::Progress;
use super::objective::{Objective, Size, Weights};
use super::scheduler::Turn;
use crate::base::tuning::thinning::RIVALS;
use crate::base::{Budget, Result};
use crate::certificate::Certificate;
use crate::word::Nfa;

/// Writes out the evidence for a bound, which is costly and often not asked for.
type Proof = Box<dyn FnOnce(&Budget) -> Result<Certificate> + Send>;

/// What a report names as the source of an automaton or a bound that no task has improved.
pub(super) const INPUT: &str = "input";

pub(super) struct Best {
    standing: Mutex<Standing>,
    pub(super) weights: Weights,
    pub(super) objective: Objective,
    start: Instant,
    /// Ends when the bounds meet.
    pub(super) budget: Budget,
}

/// A trim automaton for the language, and the task that found it.
#[derive(Clone)]
pub(super) struct Found {
    pub(super) nfa: Arc<Nfa>,
    pub(super) size: Size,
    pub(super) task: &'static str,
}

pub(super) struct Standing {
    /// The one with the fewest states, and then transitions.
    pub(super) fewest: Found,
    /// Where transitions count, the best few by the objective, in order.
    pub(super) rivals: Vec<Found>,
    pub(super) lower: usize,
    pub(super) lower_by: &'static str,
    pub(super) proof: Proof,
    pub(super) progress: Vec<Progress>,
}

impl Best {
    /// `nfa` is trim.
    pub(super) fn new(nfa: &Nfa, weights: Weights, objective: Objective, budget: &Budget) -> Self {
        let pairs = nfa.shortest_word().map(|word| (word, Vec::new()));
        let certificate =
            Certificate::of_fooling_set(nfa.alphabet().clone(), Vec::from_iter(pairs));
        let input = Found {
            nfa: Arc::new(nfa.clone()),
            size: weights.size(nfa),
            task: INPUT,
        };
        let standing = Standing {
            rivals: Vec::from_iter((objective != Objective::States).then(|| input.clone())),
            fewest: input,
            lower: certificate.lower_bound,
            lower_by: INPUT,
            proof: Box::new(|_| Ok(certificate)),
            progress: Vec::new(),
        };
        let best = Self {
            standing: Mutex::new(standing),
            weights,
            objective,
            start: Instant::now(),
            budget: budget.share(1.0),
        };
        best.announce(best.lock(), INPUT);
        best
    }

    fn lock(&self) -> MutexGuard<'_, Standing> {
        self.standing.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The observer is called with the lock released, since it may be slow or call back.
    fn announce(&self, mut standing: MutexGuard<'_, Standing>, task: &'static str) {
        let (lower, upper) = (standing.lower, standing.fewest.size.states);
        let seconds = self.start.elapsed().as_micros() as f64 / 1e6;
        let progress = Progress {
            seconds,
            lower,
            upper,
            task,
        };
        progress.add_to(&mut standing.progress);
        drop(standing);
        if lower >= upper {
            self.budget.interrupter().interrupt();
        }
        self.budget.report(progress.event());
    }

    pub(super) fn nfa(&self) -> Arc<Nfa> {
        Arc::clone(&self.lock().fewest.nfa)
    }

    pub(super) fn lower(&self) -> usize {
        self.lock().lower
    }

    pub(super) fn upper(&self) -> usize {
        self.lock().fewest.size.states
    }

    /// Keeps a trim automaton for the language if it has fewer states, or else fewer transitions.
    pub(super) fn offer(&self, nfa: Nfa, turn: &Turn) {
        let found = Found {
            size: self.weights.size(&nfa),
            nfa: Arc::new(nfa),
            task: turn.name,
        };
        let mut standing = self.lock();
        let rank = |found: &Found| self.objective.rank(found.size);
        if self.objective != Objective::States
            && let Err(place) = standing.rivals.binary_search_by_key(&rank(&found), rank)
        {
            standing.rivals.insert(place, found.clone());
            standing.rivals.truncate(RIVALS);
        }
        if found.size.states < standing.fewest.size.states {
            standing.fewest = found;
            self.announce(standing, turn.name);
            turn.gained();
        } else if found.size < standing.fewest.size {
            standing.fewest = found;
        }
    }

    /// Keeps a proved bound if it is higher.
    pub(super) fn raise(
        &self,
        lower: usize,
        turn: &Turn,
        proof: impl FnOnce(&Budget) -> Result<Certificate> + Send + 'static,
    ) {
        let mut standing = self.lock();
        if lower > standing.lower {
            (standing.lower, standing.lower_by) = (lower, turn.name);
            standing.proof = Box::new(proof);
            self.announce(standing, turn.name);
            turn.gained();
        }
    }

    /// Sleeps until the best automaton has fewer than `states` states, and gives it.
    pub(super) fn wait_below(&self, states: usize, turn: &Turn) -> Result<Arc<Nfa>> {
        turn.wait_for(|| Some(self.nfa()).filter(|nfa| nfa.state_count() < states))
    }

    pub(super) fn into_standing(self) -> Standing {
        (self.standing.into_inner()).unwrap_or_else(PoisonError::into_inner)
    }
}

#[cfg(test)]
impl Best {
    /// With the defaults, and a turn for one task.
    pub(super) fn for_test(nfa: &Nfa) -> (Self, Turn) {
        let budget = Budget::unlimited();
        let weights = Weights::even(nfa.alphabet());
        let best = Self::new(nfa, weights, Objective::States, &budget);
        (best, Turn::alone("test", 0, &budget))
    }
}
