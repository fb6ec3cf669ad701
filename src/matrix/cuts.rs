//! A clique or a fooling set that samples alone prove, chosen greedily among their shortest words.

use rustc_hash::FxHashMap;

use super::pairwise_apart;
use crate::base::tuning::pins::SAMPLE_CUTS;
use crate::base::{Budget, Result, Symbol};
use crate::word::{Samples, Word};

/// A prefix, a suffix, and whether their word is accepted.
type Cut<'a> = (&'a [Symbol], &'a [Symbol], bool);

/// The samples' labels, and each way to cut one of the shortest in two, short prefixes first.
pub(crate) struct Cuts<'a> {
    labels: FxHashMap<&'a [Symbol], bool>,
    cuts: Vec<Cut<'a>>,
}

impl<'a> Cuts<'a> {
    pub(crate) fn of(samples: &'a Samples) -> Self {
        let mut words: Vec<_> = samples.iter().collect();
        words.sort_by_key(|(word, _)| word.len());
        let mut cuts: Vec<_> = words
            .iter()
            .flat_map(|&(word, label)| {
                (0..=word.len()).map(move |at| (&word[..at], &word[at..], label))
            })
            .take(SAMPLE_CUTS)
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

    /// Up to `most` prefixes that the samples tell apart, and always the empty one.
    pub(crate) fn clique(&self, most: usize, budget: &Budget) -> Result<Vec<Word>> {
        let groups = (self.cuts.chunk_by(|a, b| a.0 == b.0)).map(|group| (group[0].0, group));
        let differ = |(_, group): &(_, &[Cut]), (other, _): &(&[Symbol], _)| {
            budget.spend(20 * group.len())?;
            Ok((group.iter()).any(|&(_, suffix, label)| self.has(other, suffix, !label)))
        };
        let clique = pairwise_apart(vec![(&[][..], &[][..])], groups, most, differ, budget)?;
        Ok(clique.into_iter().map(|it| it.0.to_vec()).collect())
    }

    pub(crate) fn fooling_set(&self, most: usize, budget: &Budget) -> Result<Vec<(Word, Word)>> {
        let accepted = self.cuts.iter().filter(|cut| cut.2).copied();
        let conflict =
            |(u, v, _): &Cut, (x, y, _): &Cut| Ok(self.has(u, y, false) || self.has(x, v, false));
        let cuts = pairwise_apart(Vec::new(), accepted, most, conflict, budget)?;
        Ok(cuts
            .iter()
            .map(|(u, v, _)| (u.to_vec(), v.to_vec()))
            .collect())
    }
}
