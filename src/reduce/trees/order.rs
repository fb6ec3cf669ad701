//! Preorders on the states of a tree automaton.

use crate::base::{BitMatrix, Budget, Result, State, bits};
use crate::word::Simulation;

#[derive(PartialEq)]
pub(super) struct Order(BitMatrix);

impl Order {
    /// From the states above each. The relation must be transitive.
    pub(super) fn new<I: IntoIterator<Item = State>>(
        states: usize,
        mut above: impl FnMut(State) -> I,
        budget: &Budget,
    ) -> Result<Self> {
        let (mut matrix, mut meter) = (BitMatrix::new(states, states, budget)?, budget.meter());
        for small in State::range(states) {
            meter.tick(states)?;
            let all = above(small).into_iter().chain([small]);
            all.filter(|big| big.index() < states)
                .for_each(|big| matrix.set(small.index(), big.index()));
        }
        Ok(Self(matrix))
    }

    pub(super) fn identity(states: usize, budget: &Budget) -> Result<Self> {
        Self::new(states, |_| [], budget)
    }

    /// On the first `states` states of a simulation.
    pub(super) fn of(simulation: &Simulation, states: usize, budget: &Budget) -> Result<Self> {
        let above =
            |small| State::range(states).filter(move |&big| simulation.simulates(big, small));
        Self::new(states, above, budget)
    }

    /// The least preorder that holds both.
    pub(super) fn close(&self, other: &Self, budget: &Budget) -> Result<Self> {
        let (mut matrix, mut meter) = (self.0.clone(), budget.meter());
        let states = matrix.rows();
        (0..states).for_each(|state| bits::union_with(matrix.row_mut(state), other.0.row(state)));
        for middle in 0..states {
            let above = matrix.row(middle).to_vec();
            for small in 0..states {
                let is_below = matrix.get(small, middle);
                meter.tick(if is_below { above.len() } else { 0 })?;
                if is_below {
                    bits::union_with(matrix.row_mut(small), &above);
                }
            }
        }
        Ok(Self(matrix))
    }

    #[inline]
    pub(super) fn holds(&self, small: State, big: State) -> bool {
        self.0.get(small.index(), big.index())
    }

    #[inline]
    pub(super) fn is_strict(&self, small: State, big: State) -> bool {
        self.holds(small, big) && !self.holds(big, small)
    }

    #[inline]
    pub(super) fn holds_for_each(&self, small: &[State], big: &[State]) -> bool {
        small
            .iter()
            .zip(big)
            .all(|(&small, &big)| self.holds(small, big))
    }

    /// In increasing order, with `small` itself.
    pub(super) fn above(&self, small: State) -> impl Iterator<Item = State> {
        bits::ones(self.0.row(small.index())).map(State::new)
    }
}
