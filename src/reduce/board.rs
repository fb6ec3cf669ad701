//! What the tasks on a word automaton share.

use std::sync::{Arc, OnceLock};

use super::best::Best;
use super::grid::cover::Cover;
use super::grid::language::Language;
use super::scheduler::Turn;
use crate::base::Result;

pub(super) struct Board {
    pub(super) best: Best,
    language: OnceLock<Arc<Language>>,
    cover: OnceLock<Cover>,
}

impl Board {
    pub(super) fn new(best: Best) -> Self {
        Self {
            best,
            language: OnceLock::new(),
            cover: OnceLock::new(),
        }
    }

    /// Hands on the matrix alone, since the first cover of a large dense one is long in coming.
    pub(super) fn publish_language(&self, language: &Arc<Language>, turn: &Turn) {
        self.language.get_or_init(|| Arc::clone(language));
        turn.gained();
    }

    pub(super) fn wait_for_language(&self, turn: &Turn) -> Result<&Language> {
        turn.wait_for(|| self.language.get().map(Arc::as_ref))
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
