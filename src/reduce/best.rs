//! The best automaton and the best bound so far, shared by the searches that improve them.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::{Options, Reduction};
use crate::base::{Budget, Error, Event, Result};
use crate::certificate::Certificate;
use crate::word::Nfa;

/// Writes out the evidence for a bound, which is costly and often not asked for.
type Proof = Box<dyn FnOnce(&Budget) -> Result<Certificate> + Send>;

pub(super) struct Best {
    state: Mutex<State>,
    /// Ends when the bounds meet.
    pub(super) budget: Budget,
}

struct State {
    nfa: Arc<Nfa>,
    lower: usize,
    proof: Proof,
}

impl Best {
    /// `nfa` is trim.
    pub(super) fn new(nfa: &Nfa, budget: &Budget) -> Self {
        let pairs: Vec<_> = nfa
            .shortest_word()
            .map(|word| (word, Vec::new()))
            .into_iter()
            .collect();
        let certificate = Certificate::of_fooling_set(nfa.alphabet().clone(), pairs);
        let state = State {
            nfa: Arc::new(nfa.clone()),
            lower: certificate.lower_bound,
            proof: Box::new(|_| Ok(certificate)),
        };
        let best = Self {
            state: Mutex::new(state),
            budget: budget.share(1.0),
        };
        best.announce(&best.lock());
        best
    }

    fn lock(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn announce(&self, state: &State) {
        let (lower, upper) = (state.lower, state.nfa.state_count());
        self.budget.report(Event::Bounds { lower, upper });
        if lower >= upper {
            self.budget.interrupter().interrupt();
        }
    }

    pub(super) fn nfa(&self) -> Arc<Nfa> {
        Arc::clone(&self.lock().nfa)
    }

    pub(super) fn lower(&self) -> usize {
        self.lock().lower
    }

    pub(super) fn upper(&self) -> usize {
        self.lock().nfa.state_count()
    }

    /// Keeps a trim automaton for the language if it has fewer states, or else fewer transitions.
    pub(super) fn offer(&self, nfa: Nfa) {
        let mut state = self.lock();
        let size = |nfa: &Nfa| (nfa.state_count(), nfa.transition_count());
        if size(&nfa) < size(&state.nfa) {
            state.nfa = Arc::new(nfa);
            self.announce(&state);
        }
    }

    /// Keeps a proved bound if it is higher.
    pub(super) fn raise(
        &self,
        lower: usize,
        proof: impl FnOnce(&Budget) -> Result<Certificate> + Send + 'static,
    ) {
        let mut state = self.lock();
        if lower > state.lower {
            (state.lower, state.proof) = (lower, Box::new(proof));
            self.announce(&state);
        }
    }

    /// Runs `stage` on `share` of the time left. It may run out without harm to the others.
    pub(super) fn attempt<T>(
        &self,
        share: f64,
        stage: impl FnOnce(&Budget) -> Result<T>,
    ) -> Result<Option<T>> {
        let budget = self.budget.share(share);
        match budget.check().and_then(|()| stage(&budget)) {
            Err(Error::Exhausted { .. }) => Ok(None),
            result => result.map(Some),
        }
    }

    pub(super) fn finish(self, options: &Options) -> Reduction {
        let State { nfa, lower, proof } = self
            .state
            .into_inner()
            .unwrap_or_else(PoisonError::into_inner);
        // The search has used up the time. Evidence too large for the memory must not cost the result.
        let budget = self.budget.restarted(None);
        Reduction {
            lower_bound: Some(lower),
            certificate: options.certificate.then(|| proof(&budget).ok()).flatten(),
            ..Reduction::of(Arc::unwrap_or_clone(nfa))
        }
    }
}
