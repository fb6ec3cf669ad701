//! Downward simulation, as the forward simulation of a word automaton (Abdulla, Bouajjani, Holík,
//! Kaati and Vojnar, "Computing simulations over tree automata").
//!
//! A state steps on a symbol to a left-hand side, and that steps on a position to its argument.
//! A set of several states is a node of its own, which steps to each member.

use super::{Automaton, SetId};
use crate::base::{Alphabet, Budget, Interner, Result, State, Symbol};
use crate::word::{Nfa, Simulation};

impl Automaton {
    /// A relation on the states, and on further nodes, under which a simulating state accepts at
    /// least the same terms.
    pub(crate) fn downward_simulation(&self, budget: &Budget) -> Result<Simulation> {
        let (states, symbols) = (self.state_count(), self.rules.len());
        let arity = self
            .signature
            .symbols()
            .map(|(_, arity)| arity)
            .max()
            .unwrap_or(0);
        // Either all sets are nodes or none is, so that like is compared with like.
        let has_products = self.sets.iter().any(|set| set.len() != 1);
        let node = |set: SetId| {
            if has_products {
                State::new(states + set as usize)
            } else {
                self.set(set)[0]
            }
        };
        let (mut transitions, mut meter) = (Vec::new(), budget.meter());
        for (set, members) in self.sets.iter().enumerate().filter(|_| has_products) {
            meter.tick(members.len())?;
            transitions.extend(
                members
                    .iter()
                    .map(|&member| (node(set as SetId), Symbol::new(symbols + arity), member)),
            );
        }
        let (first_side, mut sides) = (
            states + if has_products { self.sets.len() } else { 0 },
            Interner::default(),
        );
        for (symbol, arguments, target) in self.all_rules() {
            meter.tick(arguments.len())?;
            let (known, side) = (sides.len(), sides.intern(arguments, budget)?);
            let side_node = State::new(first_side + side);
            transitions.push((target, symbol, side_node));
            if side == known {
                transitions.extend(
                    arguments
                        .iter()
                        .zip(symbols..)
                        .map(|(&set, position)| (side_node, Symbol::new(position), node(set))),
                );
            }
        }
        let labels = Alphabet::anonymous(symbols + arity + 1);
        Simulation::new(
            &Nfa::new(labels, first_side + sides.len(), [], [], &transitions),
            budget,
        )
    }

    /// The trimmed automaton with the states that simulate each other downward merged.
    pub(crate) fn merge_by_simulation(&self, budget: &Budget) -> Result<Self> {
        let trimmed = self.trim(budget)?;
        let (count, images) = trimmed
            .downward_simulation(budget)?
            .classes_of_first(trimmed.state_count());
        trimmed.map_states(count, &images, budget)
    }
}
