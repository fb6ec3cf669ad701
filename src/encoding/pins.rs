//! The numbering of states that samples alone justify.

use super::{Numbering, Symmetry};
use crate::base::{Budget, Result};
use crate::matrix::Cuts;
use crate::word::Samples;

impl Symmetry {
    /// A numbering that every automaton for the samples can take, with at most `states` pins.
    pub(crate) fn for_samples(
        self,
        samples: &Samples,
        states: usize,
        budget: &Budget,
    ) -> Result<Numbering> {
        Ok(match self {
            Self::None => Numbering::Free,
            Self::BreadthFirst => Numbering::BreadthFirst,
            Self::Clique => Numbering::Clique(Cuts::of(samples).clique(states, budget)?),
            Self::FoolingSet => {
                Numbering::FoolingSet(Cuts::of(samples).fooling_set(states, budget)?)
            }
        })
    }
}
