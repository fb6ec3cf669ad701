//! A limit in steps, which unlike a deadline gives the same result on every machine.

use crate::base::tuning::prune::{GAME_STEPS, STEPS_PER_GAME};
use crate::base::{Budget, Meter, Resource, Result};

pub(super) struct Effort<'a> {
    left: usize,
    /// Multiplies every cap.
    scale: usize,
    meter: Meter<'a>,
    pub(super) budget: &'a Budget,
}

impl<'a> Effort<'a> {
    pub(super) fn new(steps: usize, scale: usize, budget: &'a Budget) -> Self {
        Self {
            left: steps.saturating_mul(scale),
            scale,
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

    /// Runs `part`, and ends the whole effort if it takes too long for about `games` games.
    pub(super) fn for_games<T>(
        &mut self,
        games: usize,
        part: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        let held_back = self
            .left
            .saturating_sub((GAME_STEPS + STEPS_PER_GAME * games).saturating_mul(self.scale));
        self.left -= held_back;
        let result = part(self)?;
        self.left += held_back;
        Ok(result)
    }

    pub(super) fn limit_to(&mut self, steps: usize) {
        self.left = self.left.min(steps.saturating_mul(self.scale));
    }
}
