//! Languages that are known to be hard for determinisation or for lower bounds.

use super::draft::Draft;
use crate::base::{Result, limits};

/// The words whose `n`-th symbol from the end is `a`.
pub(super) fn nth_from_end(draft: &mut Draft, n: usize, symbols: usize) -> Result<()> {
    draft.finals.push(n);
    draft.add(0, 0, 1)?;
    for symbol in 0..symbols {
        draft.add(0, symbol, 0)?;
        (1..n).try_for_each(|state| draft.add(state, symbol, state + 1))?;
    }
    Ok(())
}

/// The unary words whose length is not a multiple of all the `lengths`, with a cycle for each.
pub(super) fn cycles(draft: &mut Draft, lengths: &[usize]) -> Result<()> {
    draft.initial.clear();
    let mut first = 0;
    for &length in lengths {
        draft.initial.push(first);
        draft.finals.extend(first + 1..first + length);
        (0..length).try_for_each(|step| draft.add(first + step, 0, first + (step + 1) % length))?;
        first += length;
    }
    Ok(())
}

/// Every word but `a` repeated `n` times.
pub(super) fn all_but_one_word(draft: &mut Draft, n: usize, symbols: usize) -> Result<()> {
    let escaped = n + 1;
    draft.finals.extend((0..n).chain([escaped]));
    for state in 0..=escaped {
        draft.add(state, 0, escaped.min(state + 1))?;
        (1..symbols).try_for_each(|symbol| draft.add(state, symbol, escaped))?;
    }
    Ok(())
}

/// The first `count` primes. Stops early once their sum is past the limit on states.
pub(super) fn primes(count: usize) -> Vec<usize> {
    let (mut primes, mut sum, mut candidate) = (Vec::<usize>::new(), 0, 2);
    while primes.len() < count && sum <= limits::STATES {
        let mut divisors = primes
            .iter()
            .take_while(|&&prime| prime * prime <= candidate);
        if divisors.all(|prime| candidate % prime != 0) {
            primes.push(candidate);
            sum += candidate;
        }
        candidate += 1;
    }
    primes
}
