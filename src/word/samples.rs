//! Words that an automaton must accept or reject.

use std::collections::BTreeMap;

use super::Word;
use crate::base::Symbol;

/// Words, each labelled as accepted or rejected.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Samples(BTreeMap<Word, bool>);

impl Samples {
    /// Adds a word. If it is there already, its label stays and is returned.
    pub(crate) fn insert(&mut self, word: &[Symbol], accepted: bool) -> Option<bool> {
        let known = self.0.get(word).copied();
        if known.is_none() {
            self.0.insert(word.to_vec(), accepted);
        }
        known
    }

    /// The words in dictionary order, each with whether it is accepted.
    pub(crate) fn iter(&self) -> impl Iterator<Item = (&[Symbol], bool)> + Clone {
        self.0.iter().map(|(word, &accepted)| (&word[..], accepted))
    }

    /// The number of words with this label.
    pub(crate) fn count(&self, accepted: bool) -> usize {
        self.0.values().filter(|&&label| label == accepted).count()
    }
}
