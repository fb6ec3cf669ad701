//! Pairwise distinguishable prefixes, which reach different states of every DFA for a language.
//!
//! The prefixes of the samples are split by the samples' suffixes, one suffix after another.

use super::observations::Observations;
use crate::base::{Budget, Result};
use crate::word::{Nfa, Samples, Word};

pub(crate) struct Clique {
    /// The empty word comes first.
    pub(crate) prefixes: Vec<Word>,
    /// Words that tell every two of the prefixes apart, and whether each is accepted.
    pub(crate) witnesses: Vec<(Word, bool)>,
}

impl Clique {
    /// The prefixes that can be told apart in the language of `nfa` by suffixes of `samples`.
    pub(crate) fn among(samples: &Samples, nfa: &Nfa, budget: &Budget) -> Result<Self> {
        let Observations {
            prefixes,
            suffixes,
            cells,
        } = Observations::of_samples(nfa, samples, budget)?;
        // Each block has its rows in order, and the columns that split it off.
        let mut blocks: Vec<(Vec<usize>, Vec<usize>)> =
            vec![((0..cells.rows()).collect(), Vec::new())];
        let mut meter = budget.meter();
        for column in 0..cells.columns() {
            meter.tick(cells.rows())?;
            for block in 0..blocks.len() {
                let (rows, splitters) = &mut blocks[block];
                let first = cells.get(rows[0], column);
                let differing: Vec<_> = rows
                    .extract_if(.., |row| cells.get(*row, column) != first)
                    .collect();
                if !differing.is_empty() {
                    splitters.push(column);
                    let split_off = (differing, splitters.clone());
                    blocks.push(split_off);
                }
            }
        }
        blocks.sort_unstable_by_key(|(rows, _)| rows[0]);
        let mut clique = Self {
            prefixes: Vec::new(),
            witnesses: Vec::new(),
        };
        for (rows, splitters) in blocks {
            let prefix = &prefixes[rows[0]];
            for column in splitters {
                let word = [&prefix[..], &suffixes[column]].concat();
                meter.tick(word.len())?;
                clique.witnesses.push((word, cells.get(rows[0], column)));
            }
            clique.prefixes.push(prefix.clone());
        }
        Ok(clique)
    }
}
