//! A limit in steps, which unlike a deadline gives the same result on every machine.

use crate::base::{Budget, Meter, Resource, Result};

pub(super) struct Effort<'a> {
    left: usize,
    meter: Meter<'a>,
    pub(super) budget: &'a Budget,
}

impl<'a> Effort<'a> {
    pub(super) fn new(steps: usize, budget: &'a Budget) -> Self {
        Self {
            left: steps,
            meter: budget.meter(),
            budget,
        }
    }

    /// Fails when the steps or the budget have run out.
    #[inline]
    pub(super) fn spend(&mut self, steps: usize) -> Result<()> {
        self.left = self.left.saturating_sub(steps + 1);
        if self.is_spent() {
            return Err(Resource::Time.into());
        }
        self.meter.tick(steps)
    }

    pub(super) fn is_spent(&self) -> bool {
        self.left == 0
    }

    pub(super) fn limit_to(&mut self, steps: usize) {
        self.left = self.left.min(steps);
    }
}
