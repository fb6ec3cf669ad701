//! A set of small numbers that is emptied in constant time.

/// A number is a member when its stamp is the current one.
pub(crate) struct Marks {
    stamps: Vec<u32>,
    current: u32,
}

impl Marks {
    pub(crate) fn new(len: usize) -> Self {
        Self {
            stamps: vec![0; len],
            current: 1,
        }
    }

    #[inline]
    pub(crate) fn clear(&mut self) {
        if self.current == u32::MAX {
            self.stamps.fill(0);
            self.current = 0;
        }
        self.current += 1;
    }

    /// Whether `member` is new.
    #[inline]
    pub(crate) fn insert(&mut self, member: usize) -> bool {
        std::mem::replace(&mut self.stamps[member], self.current) != self.current
    }

    #[inline]
    pub(crate) fn contains(&self, member: usize) -> bool {
        self.stamps[member] == self.current
    }
}
