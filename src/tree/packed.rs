//! Numbered sets that take a bit per member where they are dense, and a word where they are sparse.

use crate::base::{Budget, Interner, Result};

/// Each word holds the number of a run of 32 possible members, and which of them are there.
#[derive(Default)]
pub(super) struct PackedSets {
    sets: Interner<u64>,
    words: Vec<u64>,
}

impl PackedSets {
    pub(super) fn len(&self) -> usize {
        self.sets.len()
    }

    /// The number of the set with these `members`, which are in increasing order.
    #[inline]
    pub(super) fn intern(
        &mut self,
        members: impl IntoIterator<Item = usize>,
        budget: &Budget,
    ) -> Result<usize> {
        self.words.clear();
        let mut word = 0;
        for member in members {
            let run = (member as u64 / 32) << 32;
            if word & !u64::from(u32::MAX) != run {
                self.words.extend((word as u32 != 0).then_some(word));
                word = run;
            }
            word |= 1 << (member % 32);
        }
        self.words.extend((word as u32 != 0).then_some(word));
        self.sets.intern(&self.words, budget)
    }

    /// Replaces `members` by those of a set, in increasing order.
    #[inline]
    pub(super) fn unpack<T>(&self, set: usize, members: &mut Vec<T>, member: impl Fn(usize) -> T) {
        members.clear();
        for &word in &self.sets[set] {
            let mut rest = word as u32;
            while rest != 0 {
                members.push(member(
                    (word >> 32) as usize * 32 + rest.trailing_zeros() as usize,
                ));
                rest &= rest - 1;
            }
        }
    }
}
