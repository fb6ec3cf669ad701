//! Pairwise distinguishable prefixes, which reach different states of every DFA for a language.
//!
//! The prefixes of the samples are split by the samples' suffixes, one suffix after another.

use super::observations::Observations;
use crate::base::{Budget, Result};
use crate::word::{Nfa, Samples, Word};

pub(crate) struct Clique {
    /// The empty word comes first.
    pub(crate) prefixes: Vec<Word>,
}

impl Clique {
    /// The prefixes that can be told apart in the language of `nfa` by suffixes of `samples`.
    pub(crate) fn among(samples: &Samples, nfa: &Nfa, budget: &Budget) -> Result<Self> {
        let Observations {
            prefixes, cells, ..
        } = Observations::of_samples(nfa, samples, budget)?;
        let mut blocks: Vec<Vec<usize>> = vec![(0..cells.rows()).collect()];
        let mut meter = budget.meter();
        for column in 0..cells.columns() {
            meter.tick(cells.rows())?;
            for block in 0..blocks.len() {
                let rows = &mut blocks[block];
                let first = cells.get(rows[0], column);
                let differing: Vec<_> = rows
                    .extract_if(.., |row| cells.get(*row, column) != first)
                    .collect();
                if !differing.is_empty() {
                    blocks.push(differing);
                }
            }
        }
        blocks.sort_unstable_by_key(|rows| rows[0]);
        let prefixes = blocks
            .iter()
            .map(|rows| prefixes[rows[0]].clone())
            .collect();
        Ok(Self { prefixes })
    }
}
