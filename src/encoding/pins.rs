//! A clique or a fooling set that samples alone prove, chosen greedily among their shortest words.

use rustc_hash::FxHashMap;

use super::{Numbering, Symmetry};
use crate::base::{Budget, Result, Symbol};
use crate::word::{Samples, Word};

/// The letters, over all samples, that are searched.
const LETTERS: usize = 20_000;

/// The samples' labels, and each way to cut one of the shortest in two, short prefixes first.
struct Cuts<'a> {
    labels: FxHashMap<&'a [Symbol], bool>,
    cuts: Vec<(&'a [Symbol], &'a [Symbol], bool)>,
}

impl<'a> Cuts<'a> {
    fn of(samples: &'a Samples) -> Self {
        let mut words: Vec<_> = samples.iter().collect();
        words.sort_by_key(|(word, _)| word.len());
        let mut cuts: Vec<_> = words
            .iter()
            .flat_map(|&(word, label)| {
                (0..=word.len()).map(move |at| (&word[..at], &word[at..], label))
            })
            .take(LETTERS)
            .collect();
        cuts.sort_by_key(|&(prefix, ..)| (prefix.len(), prefix));
        Self {
            labels: words.into_iter().collect(),
            cuts,
        }
    }

    fn has(&self, prefix: &[Symbol], suffix: &[Symbol], label: bool) -> bool {
        self.labels.get(&[prefix, suffix].concat()[..]) == Some(&label)
    }

    fn clique(&self, most: usize, budget: &Budget) -> Result<Vec<Word>> {
        let mut clique = vec![Word::new()];
        for group in self.cuts.chunk_by(|a, b| a.0 == b.0) {
            budget.check()?;
            let differs = |other: &Word| {
                group
                    .iter()
                    .any(|&(_, suffix, label)| self.has(other, suffix, !label))
            };
            if clique.len() < most && clique.iter().all(differs) {
                clique.push(group[0].0.to_vec());
            }
        }
        Ok(clique)
    }

    fn fooling_set(&self, most: usize, budget: &Budget) -> Result<Vec<(Word, Word)>> {
        let mut pairs: Vec<(Word, Word)> = Vec::new();
        for &(prefix, suffix, accepted) in &self.cuts {
            budget.check()?;
            let conflicts =
                |(u, v): &(Word, Word)| self.has(prefix, v, false) || self.has(u, suffix, false);
            if accepted && pairs.len() < most && pairs.iter().all(conflicts) {
                pairs.push((prefix.to_vec(), suffix.to_vec()));
            }
        }
        Ok(pairs)
    }
}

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
