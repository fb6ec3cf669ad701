//! Immutable sets of states that are small both when sparse and when dense.

use std::sync::Arc;

use crate::base::{State, bits};

/// The non-zero words of a bit set, each with its index, in order. Clones share their memory.
#[derive(Clone)]
pub(super) struct SparseSet {
    words: Arc<[(u32, u64)]>,
    len: usize,
}

impl SparseSet {
    /// The first `len` states.
    pub(super) fn full(len: usize) -> Self {
        Self {
            words: (0..).zip(bits::full(len)).collect(),
            len,
        }
    }

    pub(super) fn len(&self) -> usize {
        self.len
    }

    /// The cost of one pass over the set.
    pub(super) fn word_count(&self) -> usize {
        self.words.len()
    }

    fn word(&self, index: usize) -> u64 {
        self.words
            .binary_search_by_key(&(index as u32), |word| word.0)
            .map_or(0, |found| self.words[found].1)
    }

    pub(super) fn contains(&self, state: State) -> bool {
        self.word(state.index() / 64) >> (state.index() % 64) & 1 == 1
    }

    /// The members whose bit is set in `mask`, which is asked for one word at a time.
    #[inline]
    pub(super) fn for_each_in(&self, mask: impl Fn(usize) -> u64, mut visit: impl FnMut(State)) {
        for &(index, word) in self.words.iter() {
            let mut word = word & mask(index as usize);
            while word != 0 {
                visit(State::new(
                    index as usize * 64 + word.trailing_zeros() as usize,
                ));
                word &= word - 1;
            }
        }
    }

    /// Whether a member is in the bit set `dense`.
    #[inline]
    pub(super) fn meets(&self, dense: &[u64]) -> bool {
        self.words
            .iter()
            .any(|&(index, word)| word & dense[index as usize] != 0)
    }

    /// Adds the members to the bit set `dense` if they were absent, and removes them if present.
    pub(super) fn toggle_in(&self, dense: &mut [u64]) {
        self.words
            .iter()
            .for_each(|&(index, word)| dense[index as usize] ^= word);
    }

    /// The members that `filter` keeps, unless that is all of them.
    pub(super) fn narrowed(&self, filter: &mut Filter) -> Option<Self> {
        let Filter {
            dense,
            indices,
            keeps,
            scratch,
        } = filter;
        let flip = if *keeps { 0 } else { u64::MAX };
        scratch.clear();
        if *keeps && indices.len() * 16 < self.words.len() {
            indices.sort_unstable();
            scratch.extend(
                indices
                    .iter()
                    .map(|&index| (index, self.word(index as usize) & dense[index as usize])),
            );
        } else if self
            .words
            .iter()
            .all(|&(index, word)| word & !(dense[index as usize] ^ flip) == 0)
        {
            return None;
        } else {
            scratch.extend(
                self.words
                    .iter()
                    .map(|&(index, word)| (index, word & (dense[index as usize] ^ flip))),
            );
        }
        scratch.retain(|&(_, word)| word != 0);
        let len = scratch
            .iter()
            .map(|(_, word)| word.count_ones() as usize)
            .sum();
        (len < self.len).then(|| Self {
            words: scratch[..].into(),
            len,
        })
    }
}

/// The states to keep, or to drop, from several sets.
pub(super) struct Filter {
    dense: Vec<u64>,
    /// The non-zero words of `dense`.
    indices: Vec<u32>,
    keeps: bool,
    scratch: Vec<(u32, u64)>,
}

impl Filter {
    pub(super) fn new(states: usize) -> Self {
        Self {
            dense: bits::empty(states),
            indices: Vec::new(),
            keeps: true,
            scratch: Vec::new(),
        }
    }

    /// Makes the filter keep only `states`, or drop only them.
    pub(super) fn load(&mut self, states: &[State], keeps: bool) {
        self.indices
            .drain(..)
            .for_each(|index| self.dense[index as usize] = 0);
        self.keeps = keeps;
        for state in states {
            if self.dense[state.index() / 64] == 0 {
                self.indices.push((state.index() / 64) as u32);
            }
            bits::insert(&mut self.dense, state.index());
        }
    }
}
