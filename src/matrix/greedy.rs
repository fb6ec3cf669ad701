//! The greedy choice behind cliques, fooling sets and antichains: take each candidate that is apart
//! from all taken so far. They differ in their candidates, and in what sets two apart.

use crate::base::{Budget, Result};

/// `chosen` with further candidates, up to `most` in all. `apart` gets a candidate and a member.
pub(crate) fn pairwise_apart<T>(
    mut chosen: Vec<T>,
    candidates: impl IntoIterator<Item = T>,
    most: usize,
    mut apart: impl FnMut(&T, &T) -> Result<bool>,
    budget: &Budget,
) -> Result<Vec<T>> {
    let mut meter = budget.meter();
    'candidates: for candidate in candidates {
        if chosen.len() >= most {
            break;
        }
        meter.tick(4 * chosen.len())?;
        for member in &chosen {
            if !apart(&candidate, member)? {
                continue 'candidates;
            }
        }
        chosen.push(candidate);
    }
    Ok(chosen)
}
