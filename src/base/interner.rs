//! An arena that numbers sequences, such as the subsets of a subset construction.

use std::hash::{BuildHasher, Hash};
use std::ops::Index;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use super::{Budget, Groups, Resource, Result, limits};

/// Distinct sequences, numbered in order of first appearance.
#[derive(Clone)]
pub(crate) struct Interner<T> {
    sequences: Groups<T>,
    /// A sequence's number and 32 bits of its hash, so that growing reads no sequence.
    table: HashTable<(u32, u32)>,
}

impl<T> Default for Interner<T> {
    fn default() -> Self {
        Self {
            sequences: Groups::default(),
            table: HashTable::new(),
        }
    }
}

/// The table takes its position from the low bits of a hash and its tag from the high ones.
#[inline]
fn widen(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

impl<T: Copy + Eq + Hash> Interner<T> {
    pub(crate) fn len(&self) -> usize {
        self.sequences.len()
    }

    /// The length of all sequences together.
    pub(crate) fn item_count(&self) -> usize {
        self.sequences.items().len()
    }

    /// The number of `sequence`. It is new if that equals the previous [`len`](Self::len).
    #[inline]
    pub(crate) fn intern(&mut self, sequence: &[T], budget: &Budget) -> Result<usize> {
        let hash = FxBuildHasher.hash_one(sequence) as u32;
        self.intern_by(sequence, hash, |other| other == sequence, budget)
    }

    /// As [`intern`](Self::intern), with the caller's own hash and notion of equality.
    #[inline]
    pub(crate) fn intern_by(
        &mut self,
        sequence: &[T],
        hash: u32,
        equals: impl Fn(&[T]) -> bool,
        budget: &Budget,
    ) -> Result<usize> {
        let same =
            |&(index, other): &(u32, u32)| other == hash && equals(&self.sequences[index as usize]);
        if let Some(&(index, _)) = self.table.find(widen(hash), same) {
            return Ok(index as usize);
        }
        let index = self.len();
        if index == self.table.capacity() {
            if index >= limits::STATES {
                return Err(Resource::Memory.into());
            }
            budget.reserve(index * 21)?;
        }
        self.sequences.push(sequence);
        self.table
            .insert_unique(widen(hash), (index as u32, hash), |entry| widen(entry.1));
        Ok(index)
    }

    pub(crate) fn into_groups(self) -> Groups<T> {
        self.sequences
    }
}

impl<T> Index<usize> for Interner<T> {
    type Output = [T];

    #[inline]
    fn index(&self, index: usize) -> &[T] {
        &self.sequences[index]
    }
}
