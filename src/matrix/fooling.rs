//! Fooling sets (Birget, 1992): accepted words, each cut in two, no two of which can pass
//! through the same state of an NFA at their cuts. Their number is a lower bound.
//!
//! The search is greedy with seeded restarts, on a corner of the matrix of bounded size.

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::observations::Observations;
use crate::base::{Budget, Result, bits};
use crate::word::{Nfa, Word};

/// The rows, and the columns, that are searched.
const SIDE: usize = 512;
/// The cells that all restarts together may visit.
const EFFORT: usize = 500_000;
const MOST_RESTARTS: usize = 200;

/// Prefixes and suffixes of accepted words. Swapping the suffixes of any two gives a rejected word.
pub(crate) fn fooling_set(nfa: &Nfa, seed: u64, budget: &Budget) -> Result<Vec<(Word, Word)>> {
    let Observations {
        prefixes,
        suffixes,
        cells,
    } = Observations::shortest(nfa, SIDE, budget)?;
    let set_cells: Vec<(usize, usize)> = (0..cells.rows())
        .flat_map(|row| bits::ones(cells.row(row)).map(move |column| (row, column)))
        .collect();
    let (mut in_row, mut in_column) = (vec![0u64; cells.rows()], vec![0u64; cells.columns()]);
    for &(row, column) in &set_cells {
        in_row[row] += 1;
        in_column[column] += 1;
    }
    let (mut rng, mut meter) = (ChaCha8Rng::seed_from_u64(seed), budget.meter());
    let (mut best, mut order) = (Vec::new(), set_cells);
    let restarts = (EFFORT / order.len().max(1))
        .min(order.len())
        .min(MOST_RESTARTS);
    for restart in 0..restarts as u64 {
        // A cell in a sparse row and a sparse column conflicts with many others.
        order.sort_by_cached_key(|&(row, column)| {
            in_row[row] * in_column[column] * rng.random_range(16..=16 + restart % 16 * 8)
        });
        let mut chosen: Vec<(usize, usize)> = Vec::new();
        for &(row, column) in &order {
            meter.tick(chosen.len())?;
            if chosen
                .iter()
                .all(|&(r, c)| !(cells.get(row, c) && cells.get(r, column)))
            {
                chosen.push((row, column));
            }
        }
        if chosen.len() > best.len() {
            best = chosen;
        }
    }
    let words = |(row, column): (usize, usize)| (prefixes[row].clone(), suffixes[column].clone());
    Ok(best.into_iter().map(words).collect())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::word::oracle;

    #[test]
    fn pairs_are_accepted_and_conflict_with_each_other() {
        for seed in 0..100 {
            let nfa = oracle::random_nfa(seed, 6, 2);
            let pairs = fooling_set(&nfa, seed, &Budget::unlimited()).unwrap();
            assert_eq!(pairs.is_empty(), nfa.shortest_word().is_none());
            let joins =
                |i: usize, j: usize| nfa.accepts_word(&[&pairs[i].0[..], &pairs[j].1].concat());
            for i in 0..pairs.len() {
                assert!(joins(i, i));
                assert!((0..i).all(|j| !(joins(i, j) && joins(j, i))), "seed {seed}");
            }
        }
    }
}
