//! A limit in steps, which unlike a deadline gives the same result on every machine.

use crate::base::tuning::prune::{GAME_STEPS, STEPS, STEPS_PER_GAME};
use crate::base::{Budget, Meter, Resource, Result};

pub(in crate::reduce) struct Effort<'a> {
    left: usize,
    /// Multiplies every cap.
    scale: usize,
    meter: Meter<'a>,
    pub(in crate::reduce) budget: &'a Budget,
}

impl<'a> Effort<'a> {
    pub(in crate::reduce) fn new(steps: usize, scale: usize, budget: &'a Budget) -> Self {
        Self {
            left: steps.saturating_mul(scale),
            scale,
            meter: budget.meter(),
            budget,
        }
    }

    /// Runs `part` with `scale` times the usual steps, and gives `None` if they are not enough.
    pub(in crate::reduce) fn attempt<T>(
        scale: usize,
        budget: &'a Budget,
        part: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<Option<T>> {
        let mut effort = Self::new(STEPS, scale, budget);
        match part(&mut effort) {
            Err(_) if effort.is_spent() => Ok(None),
            result => result.map(Some),
        }
    }

    /// Fails when the steps or the budget have run out.
    #[inline]
    pub(in crate::reduce) fn spend(&mut self, steps: usize) -> Result<()> {
        self.left = self.left.saturating_sub(steps + 1);
        if self.is_spent() {
            return Err(Resource::Time.into());
        }
        self.meter.tick(steps)
    }

    /// Ends the effort, for a part that has passed a cap of its own.
    pub(in crate::reduce) fn give_up<T>(&mut self) -> Result<T> {
        self.left = 0;
        Err(Resource::Time.into())
    }

    /// Such a cap, grown as the others have.
    pub(in crate::reduce) fn scaled(&self, cap: usize) -> usize {
        cap.saturating_mul(self.scale)
    }

    pub(in crate::reduce) fn is_spent(&self) -> bool {
        self.left == 0
    }

    /// Runs `part`, and ends the whole effort if it takes too long for about `games` games.
    pub(in crate::reduce) fn for_games<T>(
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

    pub(in crate::reduce) fn limit_to(&mut self, steps: usize) {
        self.left = self.left.min(steps.saturating_mul(self.scale));
    }
}
