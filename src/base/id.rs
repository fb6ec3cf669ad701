//! Numbers that name states and symbols, kept apart by type.

macro_rules! id {
    ($(#[$doc:meta])* $visibility:vis $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        $visibility struct $name(u32);

        impl $name {
            /// The limits on input and the interners keep every index within 32 bits.
            #[inline]
            pub(crate) const fn new(index: usize) -> Self {
                debug_assert!(index <= u32::MAX as usize);
                Self(index as u32)
            }

            /// Its position, counted from 0.
            #[inline]
            $visibility const fn index(self) -> usize {
                self.0 as usize
            }

            /// The first `count` of them.
            pub(crate) fn range(
                count: usize,
            ) -> impl DoubleEndedIterator<Item = Self> + ExactSizeIterator + Clone {
                (0..count as u32).map(Self)
            }
        }
    };
}

pub(crate) use id;

id! {
    /// A state of one automaton.
    pub State
}

id! {
    /// A symbol of one [`Alphabet`](crate::Alphabet).
    pub Symbol
}
