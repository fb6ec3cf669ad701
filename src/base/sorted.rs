//! Sets as sorted slices.

/// Whether every member of `small` is in `big`. Both are sorted and without repetition.
#[inline]
pub(crate) fn is_within<T: Ord>(small: &[T], big: &[T]) -> bool {
    let mut rest = big.iter();
    small
        .iter()
        .all(|member| rest.find(|other| *other >= member) == Some(member))
}
