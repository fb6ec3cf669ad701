//! Many short lists in one flat array.

use std::ops::Index;

/// A list of items for each of the numbers `0..len`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Groups<T> {
    starts: Vec<usize>,
    items: Vec<T>,
}

impl<T> Default for Groups<T> {
    fn default() -> Self {
        Self {
            starts: vec![0],
            items: Vec::new(),
        }
    }
}

impl<T: Copy> Groups<T> {
    pub(crate) fn with_capacity(groups: usize, items: usize) -> Self {
        let mut starts = Vec::with_capacity(groups + 1);
        starts.push(0);
        Self {
            starts,
            items: Vec::with_capacity(items),
        }
    }

    /// Counting sort by key, which keeps the order of the items within a group.
    pub(crate) fn by_key(len: usize, keyed: impl Iterator<Item = (usize, T)> + Clone) -> Self
    where
        T: Default,
    {
        let mut starts = vec![0; len + 2];
        keyed.clone().for_each(|(key, _)| starts[key + 2] += 1);
        for key in 2..starts.len() {
            starts[key] += starts[key - 1];
        }
        let mut items = vec![T::default(); starts[len + 1]];
        keyed.for_each(|(key, item)| {
            items[starts[key + 1]] = item;
            starts[key + 1] += 1;
        });
        starts.pop();
        Self { starts, items }
    }

    pub(crate) fn len(&self) -> usize {
        self.starts.len() - 1
    }

    /// All items, group after group.
    pub(crate) fn items(&self) -> &[T] {
        &self.items
    }

    pub(crate) fn iter(&self) -> impl ExactSizeIterator<Item = &[T]> + Clone {
        self.starts
            .windows(2)
            .map(|span| &self.items[span[0]..span[1]])
    }

    /// Adds an item to the group that the next [`close`](Self::close) ends.
    #[inline]
    pub(crate) fn add(&mut self, item: T) {
        self.items.push(item);
    }

    #[inline]
    pub(crate) fn close(&mut self) {
        self.starts.push(self.items.len());
    }

    /// Appends a whole group.
    #[inline]
    pub(crate) fn push(&mut self, group: &[T]) {
        self.items.extend_from_slice(group);
        self.close();
    }

    /// Removes all groups.
    pub(crate) fn clear(&mut self) {
        self.starts.truncate(1);
        self.items.clear();
    }

    /// Sorts each group and drops its repeated items.
    pub(crate) fn normalize(&mut self)
    where
        T: Ord,
    {
        let (mut start, mut kept) = (0, 0);
        for group in 1..self.starts.len() {
            let end = self.starts[group];
            if kept == start && self.items[start..end].is_sorted_by(|a, b| a < b) {
                kept = end;
            } else {
                self.items[start..end].sort_unstable();
                let first = kept;
                for position in start..end {
                    let item = self.items[position];
                    if kept == first || self.items[kept - 1] != item {
                        self.items[kept] = item;
                        kept += 1;
                    }
                }
            }
            (start, self.starts[group]) = (end, kept);
        }
        self.items.truncate(kept);
    }
}

impl<T> Index<usize> for Groups<T> {
    type Output = [T];

    #[inline]
    fn index(&self, group: usize) -> &[T] {
        &self.items[self.starts[group]..self.starts[group + 1]]
    }
}

/// Sorts items by a small key, over and over, at a cost that depends on the keys in use alone.
pub(crate) struct Buckets<T> {
    buckets: Vec<Vec<T>>,
    keys: Vec<usize>,
}

impl<T> Buckets<T> {
    pub(crate) fn new(keys: usize) -> Self {
        Self {
            buckets: std::iter::repeat_with(Vec::new).take(keys).collect(),
            keys: Vec::new(),
        }
    }

    #[inline]
    pub(crate) fn add(&mut self, key: usize, item: T) {
        let bucket = &mut self.buckets[key];
        if bucket.is_empty() {
            self.keys.push(key);
        }
        bucket.push(item);
    }

    /// Empties the buckets in use through `visit`, in increasing order of key.
    #[inline]
    pub(crate) fn drain<E>(
        &mut self,
        mut visit: impl FnMut(usize, &mut Vec<T>) -> Result<(), E>,
    ) -> Result<(), E> {
        self.keys.sort_unstable();
        let result = self
            .keys
            .iter()
            .try_for_each(|&key| visit(key, &mut self.buckets[key]));
        self.clear();
        result
    }

    pub(crate) fn clear(&mut self) {
        self.keys
            .drain(..)
            .for_each(|key| self.buckets[key].clear());
    }
}

impl<T> Index<usize> for Buckets<T> {
    type Output = [T];

    #[inline]
    fn index(&self, key: usize) -> &[T] {
        &self.buckets[key]
    }
}
