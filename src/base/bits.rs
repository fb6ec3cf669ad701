//! Sets of small numbers as slices of machine words, and matrices with such sets as rows.
//!
//! The rows of a matrix share one allocation, which the bit-set crates do not offer.

use super::{Budget, Result};

/// The words needed for a set of numbers below `len`.
#[inline]
pub(crate) fn words_for(len: usize) -> usize {
    len.div_ceil(64)
}

/// An empty set of numbers below `len`.
pub(crate) fn empty(len: usize) -> Vec<u64> {
    vec![0; words_for(len)]
}

/// The set of all numbers below `len`.
pub(crate) fn full(len: usize) -> Vec<u64> {
    (0..words_for(len))
        .map(|index| u64::MAX >> (64 - (len - index * 64).min(64)))
        .collect()
}

#[inline]
pub(crate) fn count(set: &[u64]) -> usize {
    set.iter().map(|word| word.count_ones() as usize).sum()
}

#[inline]
pub(crate) fn is_subset(small: &[u64], big: &[u64]) -> bool {
    small.iter().zip(big).all(|(small, big)| small & !big == 0)
}

#[inline]
pub(crate) fn intersect_with(set: &mut [u64], other: &[u64]) {
    set.iter_mut()
        .zip(other)
        .for_each(|(word, other)| *word &= other);
}

#[inline]
pub(crate) fn subtract(set: &mut [u64], other: &[u64]) {
    set.iter_mut()
        .zip(other)
        .for_each(|(word, other)| *word &= !other);
}

#[inline]
pub(crate) fn contains(set: &[u64], member: usize) -> bool {
    set[member / 64] >> (member % 64) & 1 == 1
}

#[inline]
pub(crate) fn insert(set: &mut [u64], member: usize) {
    set[member / 64] |= 1 << (member % 64);
}

#[inline]
pub(crate) fn remove(set: &mut [u64], member: usize) {
    set[member / 64] &= !(1 << (member % 64));
}

#[inline]
pub(crate) fn union_with(set: &mut [u64], other: &[u64]) {
    set.iter_mut()
        .zip(other)
        .for_each(|(word, other)| *word |= other);
}

/// A hash of a number that is good enough to be summed into the hash of a set.
#[inline]
pub(crate) fn scramble(number: u64) -> u64 {
    let product = u128::from(number ^ 0x243f_6a88_85a3_08d3) * 0x9e37_79b9_7f4a_7c15;
    let folded = (product >> 64) as u64 ^ product as u64;
    folded.wrapping_mul(0xd6e8_feb8_6659_fd93).rotate_left(32)
}

/// Sorts `items` by `number` and drops repeats, through the bit set `scratch` where they are dense.
/// `scratch` has room for every number, and is empty before and after.
#[inline]
pub(crate) fn sort_distinct<T: Copy + Ord>(
    items: &mut Vec<T>,
    scratch: &mut [u64],
    (number, item): (impl Fn(T) -> usize, impl Fn(usize) -> T),
) {
    if items.len() * 8 < scratch.len() {
        items.sort_unstable();
        items.dedup();
    } else {
        items
            .drain(..)
            .for_each(|member| insert(scratch, number(member)));
        items.extend(ones(scratch).map(item));
        scratch.fill(0);
    }
}

/// The members in increasing order.
#[inline]
pub(crate) fn ones(set: &[u64]) -> Ones<'_> {
    Ones {
        set,
        word: 0,
        next: 0,
    }
}

#[derive(Clone)]
pub(crate) struct Ones<'a> {
    set: &'a [u64],
    word: u64,
    next: usize,
}

impl Iterator for Ones<'_> {
    type Item = usize;

    #[inline]
    fn next(&mut self) -> Option<usize> {
        while self.word == 0 {
            self.word = *self.set.get(self.next)?;
            self.next += 1;
        }
        let bit = self.word.trailing_zeros() as usize;
        self.word &= self.word - 1;
        Some((self.next - 1) * 64 + bit)
    }
}

/// A Boolean matrix, stored row by row.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct BitMatrix {
    rows: usize,
    columns: usize,
    stride: usize,
    words: Vec<u64>,
}

impl BitMatrix {
    /// A matrix with no cell set, if the budget has room for it.
    pub(crate) fn new(rows: usize, columns: usize, budget: &Budget) -> Result<Self> {
        let stride = words_for(columns);
        budget.reserve(rows.saturating_mul(stride).saturating_mul(8))?;
        Ok(Self {
            rows,
            columns,
            stride,
            words: vec![0; rows * stride],
        })
    }

    pub(crate) fn rows(&self) -> usize {
        self.rows
    }

    pub(crate) fn columns(&self) -> usize {
        self.columns
    }

    #[inline]
    pub(crate) fn row(&self, row: usize) -> &[u64] {
        &self.words[row * self.stride..][..self.stride]
    }

    #[inline]
    pub(crate) fn row_mut(&mut self, row: usize) -> &mut [u64] {
        &mut self.words[row * self.stride..][..self.stride]
    }

    #[inline]
    pub(crate) fn get(&self, row: usize, column: usize) -> bool {
        contains(&self.words, row * self.stride * 64 + column)
    }

    #[inline]
    pub(crate) fn set(&mut self, row: usize, column: usize) {
        insert(&mut self.words, row * self.stride * 64 + column);
    }
}
