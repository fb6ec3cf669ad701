//! Which states some term reaches, and which lead on to a final state, in linear time.

use super::index::{Index, Position};
use super::term::Derivations;
use super::{Automaton, SetId};
use crate::base::{Budget, Groups, Result, State, Symbol};

/// For each state that a term reaches, one such term of least height.
pub(super) struct Reached {
    pub(super) derivations: Derivations,
    pub(super) terms: Vec<Option<usize>>,
    /// For each set, the term of its first state to be reached.
    set_terms: Vec<Option<usize>>,
}

impl Reached {
    pub(super) fn new(automaton: &Automaton, budget: &Budget) -> Result<Self> {
        let index = Index::new(automaton, budget)?;
        let mut reached = Self {
            derivations: Derivations::default(),
            terms: vec![None; automaton.state_count()],
            set_terms: vec![None; automaton.sets.len()],
        };
        let (mut queue, mut meter) = (std::collections::VecDeque::new(), budget.meter());
        for (symbol, arguments, target) in automaton.all_rules().filter(|rule| rule.1.is_empty()) {
            queue.extend(reached.apply(symbol, arguments, target));
        }
        while let Some(state) = queue.pop_front() {
            for &set in &index.sets_of_state[state.index()] {
                if reached.set_terms[set as usize].is_some() {
                    continue;
                }
                reached.set_terms[set as usize] = reached.terms[state.index()];
                for &slot in &index.slots_of_set[set as usize] {
                    let Position { symbol, .. } = index.position(slot);
                    let (rules, arity) = (
                        &automaton.rules[symbol.index()],
                        automaton.signature.arity(symbol),
                    );
                    for &rule in &index.rules_of_slot[slot as usize] {
                        meter.tick(arity)?;
                        queue.extend(reached.apply(
                            symbol,
                            rules.arguments(rule as usize, arity),
                            rules.target(rule as usize),
                        ));
                    }
                }
            }
        }
        Ok(reached)
    }

    fn fits(&self, arguments: &[SetId]) -> bool {
        arguments
            .iter()
            .all(|&set| self.set_terms[set as usize].is_some())
    }

    /// The target, if this rule is the first to reach it.
    fn apply(&mut self, symbol: Symbol, arguments: &[SetId], target: State) -> Option<State> {
        (self.terms[target.index()].is_none() && self.fits(arguments)).then(|| {
            let children = arguments
                .iter()
                .filter_map(|&set| self.set_terms[set as usize]);
            self.terms[target.index()] = Some(self.derivations.push(symbol, children));
            target
        })
    }
}

impl Automaton {
    /// The automaton without the states that no accepted term passes through.
    ///
    /// # Errors
    ///
    /// [`Error::Exhausted`](crate::Error::Exhausted) when the budget ends.
    pub fn trim(&self, budget: &Budget) -> Result<Self> {
        let reached = Reached::new(self, budget)?;
        let live = self.all_rules().filter(|rule| reached.fits(rule.1));
        let below = live.flat_map(|(_, arguments, target)| {
            arguments.iter().map(move |&set| (target.index(), set))
        });
        let below = Groups::by_key(self.state_count(), below);
        let (mut images, mut count) = (vec![None; self.state_count()], 0);
        let mut opened = vec![false; self.sets.len()];
        let mut stack: Vec<_> = self
            .states()
            .filter(|&state| self.is_final(state))
            .collect();
        while let Some(state) = stack.pop() {
            if reached.terms[state.index()].is_some()
                && images[state.index()].replace(state).is_none()
            {
                for &set in &below[state.index()] {
                    if !std::mem::replace(&mut opened[set as usize], true) {
                        stack.extend(self.set(set));
                    }
                }
            }
        }
        for image in images.iter_mut().flatten() {
            *image = State::new(count);
            count += 1;
        }
        self.map_states(count, &images, budget)
    }
}
