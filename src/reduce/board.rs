//! What the tasks on a word automaton share.

use std::sync::OnceLock;

use super::best::Best;
use super::grid::cover::Cover;
use super::scheduler::Turn;
use crate::base::Result;

pub(super) struct Board {
    pub(super) best: Best,
    cover: OnceLock<Cover>,
}

impl Board {
    pub(super) fn new(best: Best) -> Self {
        Self {
            best,
            cover: OnceLock::new(),
        }
    }

    /// Hands the language's matrix, with its first cover, to the tasks that wait for it.
    pub(super) fn publish(&self, cover: Cover, turn: &Turn) {
        self.cover.get_or_init(|| cover);
        turn.gained();
    }

    /// Sleeps until there is a matrix. Where determinising explodes, none comes.
    pub(super) fn wait_for_cover(&self, turn: &Turn) -> Result<&Cover> {
        turn.wait_for(|| self.cover.get())
    }

    pub(super) fn into_best(self) -> Best {
        self.best
    }
}
