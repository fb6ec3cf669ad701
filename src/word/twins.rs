//! Merging states that have the same transitions, in one pass from the leaves.
//!
//! It finds less than bisimulation does, since only a state's loops to itself are seen through, but
//! takes linear time. That settles the shared beginnings and ends of a union of patterns.

use super::{Edge, Nfa};
use crate::base::{Budget, Interner, Result, State, Symbol};

impl Nfa {
    /// The automaton after twins were merged from its ends and from its beginnings.
    pub(crate) fn without_twins(&self, budget: &Budget) -> Result<Self> {
        // The ends go first, as in `shrink_by_simulation`: what merges there would not afterwards.
        Ok(self
            .merge_twins(budget)?
            .reverse()
            .merge_twins(budget)?
            .reverse())
    }

    fn merge_twins(&self, budget: &Budget) -> Result<Self> {
        let itself = State::new(self.state_count());
        let mut models: Vec<_> = self.states().collect();
        let (mut signatures, mut owners) = (Interner::default(), Vec::new());
        let (mut signature, mut meter) = (Vec::new(), budget.meter());
        for state in self.targets_first() {
            meter.tick(4 * self.edges(state).len())?;
            signature.clear();
            signature.extend(self.edges(state).iter().map(|&edge| Edge {
                target: match edge.target == state {
                    true => itself,
                    false => models[edge.target.index()],
                },
                ..edge
            }));
            signature.sort_unstable();
            signature.dedup();
            signature.push(Edge {
                symbol: Symbol::new(self.is_final(state).into()),
                target: itself,
            });
            let number = signatures.intern(&signature, budget)?;
            owners.resize(signatures.len(), state);
            models[state.index()] = owners[number];
        }
        owners.sort_unstable();
        let image = |state: State| owners.binary_search(&models[state.index()]).ok();
        Ok(self.map_states(owners.len(), |state| image(state).map(State::new)))
    }

    /// All states, each after its targets unless a cycle forbids it.
    fn targets_first(&self) -> Vec<State> {
        let (mut order, mut is_seen) = (Vec::new(), vec![false; self.state_count()]);
        let mut stack = Vec::new();
        for root in self.states() {
            if !std::mem::replace(&mut is_seen[root.index()], true) {
                stack.push((root, self.edges(root).iter()));
            }
            while let Some((state, edges)) = stack.last_mut() {
                match edges.find(|edge| !is_seen[edge.target.index()]) {
                    Some(&Edge { target, .. }) => {
                        is_seen[target.index()] = true;
                        stack.push((target, self.edges(target).iter()));
                    }
                    None => {
                        order.push(*state);
                        stack.pop();
                    }
                }
            }
        }
        order
    }
}

#[cfg(test)]
mod tests {
    use crate::base::Budget;
    use crate::word::oracle;

    #[test]
    fn the_language_stays_and_copies_go() {
        let budget = Budget::unlimited();
        for nfa in (0..400).map(|seed| oracle::random_nfa(seed, 6, 2)) {
            let merged = nfa.without_twins(&budget).unwrap();
            assert!(oracle::same_language(&nfa, &merged));
        }
        let chain = oracle::nth_from_end(9);
        let merged = chain.beside(&chain).without_twins(&budget).unwrap();
        assert_eq!(merged.state_count(), 10);
    }
}
