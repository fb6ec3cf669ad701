//! Dropping the states that no accepting run visits, under any acceptance condition.

use super::emptiness::cycles;
use super::{Automaton, Builder};
use crate::base::{Alphabet, Budget, Groups, Names, Result, State};

impl Automaton {
    /// The symbols that are on transitions.
    pub(crate) fn symbols_in_use(&self) -> Alphabet {
        let mut is_used = vec![false; self.alphabet().len()];
        self.transitions()
            .for_each(|(_, edge)| is_used[edge.symbol.index()] = true);
        let names = self.alphabet().names().zip(is_used);
        names
            .filter_map(|(name, is_used)| is_used.then_some(name))
            .collect()
    }

    /// The states that some accepting run visits, with their names and the same condition.
    pub(crate) fn useful_part(&self, budget: &Budget) -> Result<Self> {
        let (reachable, mut pending) = (self.reachable_transitions(), Vec::new());
        for component in cycles(&reachable) {
            if self.accepting_cycle(&component, budget)?.is_some() {
                pending.push(component[0].0);
            }
        }
        let backward = reachable
            .iter()
            .map(|&(source, edge)| (edge.target.index(), source));
        let sources = Groups::by_key(self.state_count(), backward);
        let mut is_useful = vec![false; self.state_count()];
        while let Some(state) = pending.pop() {
            if !std::mem::replace(&mut is_useful[state.index()], true) {
                pending.extend(&sources[state.index()]);
            }
        }
        let kept: Vec<_> = self
            .states()
            .filter(|state| is_useful[state.index()])
            .collect();
        let number = |state: &State| kept.binary_search(state).ok().map(State::new);
        let mut builder = Builder::new(budget);
        for (source, edge) in reachable {
            if let (Some(source), Some(target)) = (number(&source), number(&edge.target)) {
                builder.add(
                    (source, edge.symbol, target),
                    self.marks(edge).iter().copied(),
                )?;
            }
        }
        let initial = self.initial_states().iter().filter_map(number).collect();
        let condition = (self.mark_count, self.acceptance.clone());
        let mut part = builder.finish(self.alphabet().clone(), kept.len(), initial, condition)?;
        part.name.clone_from(&self.name);
        if let Some(old) = &self.state_names {
            let names = part.state_names.insert(Names::default());
            for state in &kept {
                names.intern(old.name(state.index()));
            }
        }
        Ok(part)
    }
}
