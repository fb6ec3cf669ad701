//! The check of a group's antichain, which bounds its colours by Sperner's theorem.

use super::reading::Swaps;
use super::{Antichain, Pair};
use crate::base::{Budget, Result};

/// Whether the chosen prefixes, or else the chosen suffixes, need the colours claimed.
/// `pairs` are the group's, and the first of them has the number `first` in `swaps`.
pub(super) fn holds(
    antichain: &Antichain,
    pairs: &[Pair],
    first: usize,
    swaps: &Swaps,
    budget: &Budget,
) -> Result<bool> {
    let Antichain { states, members } = antichain;
    if members.iter().any(|&member| member >= pairs.len())
        || !exceeds_sperner(members.len(), states.saturating_sub(1))
    {
        return Ok(false);
    }
    let separated =
        |same: fn(&Pair, &Pair) -> bool, accepted: &dyn Fn(usize, usize) -> bool| -> Result<bool> {
            for (index, &one) in members.iter().enumerate() {
                budget.check()?;
                let own: Vec<_> = (0..pairs.len())
                    .filter(|&pair| same(&pairs[pair], &pairs[one]))
                    .collect();
                let lacks_one = |&other: &usize| {
                    own.iter()
                        .any(|&pair| !accepted(first + other, first + pair))
                };
                if !members[..index]
                    .iter()
                    .chain(&members[index + 1..])
                    .all(lacks_one)
                {
                    return Ok(false);
                }
            }
            Ok(true)
        };
    Ok(separated(|a, b| a.prefix == b.prefix, &|other, own| {
        swaps.accepts(other, own)
    })? || separated(|a, b| a.suffix == b.suffix, &|other, own| {
        swaps.accepts(own, other)
    })?)
}

/// Whether `sets` is above C(n, ⌊n/2⌋), the size of the largest antichain of subsets of n things.
fn exceeds_sperner(sets: usize, n: usize) -> bool {
    let widest = (0..n / 2).try_fold(1usize, |count, taken| {
        Some(count.checked_mul(n - taken)? / (taken + 1))
    });
    // With no colours at all there is not even one set, as each member has a colour.
    widest.is_some_and(|widest| sets > widest || (n == 0 && sets > 0))
}
