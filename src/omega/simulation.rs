//! Reducing a Büchi automaton by the simulations that are sound for infinite words (Clemente and
//! Mayr, "Efficient reduction of nondeterministic automata"). Each step uses one relation alone.
//!
//! | relation | used to |
//! | --- | --- |
//! | direct | merge states, and drop transitions to strictly simulated targets |
//! | backward, keeping initial and final states | merge states |
//! | delayed | merge states |

use super::Buchi;
use super::game::{self, Rules};
use crate::base::{Alphabet, Budget, Result, State, Symbol};
use crate::word::{Nfa, Simulation};

/// Delayed simulation is left out when its game would have more moves than this.
const MOST_MOVES: usize = 20_000_000;

impl Buchi {
    /// `self` is trim, and so is the result.
    pub(crate) fn shrink_directly(&self, budget: &Budget) -> Result<Self> {
        Ok(Self(Simulation::new(&self.0, budget)?.without_simulated_targets(&self.0)).trim())
    }

    pub(crate) fn merge_backward(&self, budget: &Budget) -> Result<Self> {
        // In the reverse, initial states are final. A loop on a further symbol marks those that were.
        let (nfa, mark) = (&self.0, Symbol::new(self.0.alphabet().len()));
        let turned = nfa
            .transitions()
            .map(|(source, symbol, target)| (target, symbol, source));
        let anchor = State::new(nfa.state_count());
        let transitions: Vec<_> = turned
            .chain(nfa.final_states().map(|state| (state, mark, anchor)))
            .collect();
        let labels = Alphabet::anonymous(mark.index() + 1);
        let reverse = Nfa::new(
            labels,
            anchor.index() + 1,
            [],
            nfa.initial_states().iter().copied(),
            &transitions,
        );
        let (count, images) =
            Simulation::new(&reverse, budget)?.classes_of_first(nfa.state_count());
        Ok(Self(nfa.map_states(count, |state| images[state.index()])))
    }

    fn merge_delayed(&self, budget: &Budget) -> Result<Self> {
        let (nfa, states) = (&self.0, self.0.state_count());
        if states.saturating_mul(nfa.transition_count()) > MOST_MOVES / 2 {
            return Ok(self.clone());
        }
        let pairs: Vec<_> = nfa
            .states()
            .flat_map(|small| nfa.states().map(move |big| (small, big)))
            .collect();
        let Some(below) = game::simulates(self, self, &pairs, Rules::Delayed, MOST_MOVES, budget)?
        else {
            return Ok(self.clone());
        };
        let mut firsts = Vec::new();
        let images: Vec<_> = (0..states)
            .map(|state| {
                let known = firsts.iter().position(|&first| {
                    below[state * states + first] && below[first * states + state]
                });
                firsts.extend(known.is_none().then_some(state));
                State::new(known.unwrap_or(firsts.len() - 1))
            })
            .collect();
        Ok(Self(nfa.map_states(firsts.len(), |state| {
            Some(images[state.index()])
        })))
    }

    /// Applies all the steps until none gains anything.
    pub(crate) fn reduce(&self, budget: &Budget) -> Result<Self> {
        let size = |buchi: &Self| (buchi.0.state_count(), buchi.0.transition_count());
        let mut best = self.trim();
        loop {
            let cheap = best.shrink_directly(budget)?.merge_backward(budget)?.trim();
            let next = if size(&cheap) < size(&best) {
                cheap
            } else {
                best.merge_delayed(budget)?.trim()
            };
            if size(&next) >= size(&best) {
                return Ok(best);
            }
            best = next;
        }
    }
}
