//! Fooling sets (Birget, 1992): accepted words, each cut in two, no two of which can pass
//! through the same state of an NFA at their cuts. Their number is a lower bound.
//!
//! The best of three sources is taken, none of which determinises: a corner of the matrix, the
//! access and exit words of the automaton's states, and the cuts of a shortest accepted word.

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::Compatibility;
use super::has_fewer_subsets;
use super::observations::Observations;
use crate::base::{Budget, Error, Result, bits};
use crate::word::{Nfa, Word};

/// The rows, and the columns, that are searched.
const SIDE: usize = 512;
/// The cells that all restarts together may visit.
const EFFORT: usize = 500_000;
const MOST_RESTARTS: usize = 200;
/// The cells that are drawn from the words of the states.
const STATE_CELLS: usize = 12_000;
/// The steps of the local search among those.
const LOCAL_EFFORT: usize = 20_000_000;
/// The letters that the cuts of one word may have together.
const CUT_LETTERS: usize = 16_000_000;

type Pairs = Vec<(Word, Word)>;

/// Prefixes and suffixes of accepted words. Swapping the suffixes of any two gives a rejected word.
pub(crate) fn fooling_set(nfa: &Nfa, seed: u64, budget: &Budget) -> Result<Pairs> {
    let mut best = from_corner(nfa, seed, budget)?;
    let is_whole =
        has_fewer_subsets(nfa, SIDE, budget)? && has_fewer_subsets(&nfa.reverse(), SIDE, budget)?;
    let mut keep = |pairs: Pairs| {
        if pairs.len() > best.len() {
            best = pairs;
        }
        best.len() == nfa.state_count()
    };
    if !keep(from_shortest_word(nfa)) && !is_whole {
        match from_states(nfa, seed, budget) {
            // The bound so far is worth more than the error.
            Err(Error::Exhausted { .. }) => {}
            pairs => _ = keep(pairs?),
        }
    }
    Ok(best)
}

/// Of two cuts of a shortest word, the shorter prefix and the shorter suffix make a shorter word.
fn from_shortest_word(nfa: &Nfa) -> Pairs {
    let Some(word) = nfa.shortest_word() else {
        return Vec::new();
    };
    let cuts = (0..=word.len()).take(CUT_LETTERS / word.len().max(1));
    cuts.map(|cut| (word[..cut].to_vec(), word[cut..].to_vec()))
        .collect()
}

fn from_states(nfa: &Nfa, seed: u64, budget: &Budget) -> Result<Pairs> {
    let (
        Observations {
            prefixes,
            suffixes,
            cells,
        },
        chosen,
    ) = Observations::of_states(nfa, STATE_CELLS, budget)?;
    let compatible = |first: usize, second: usize| {
        cells.get(chosen[first].0, chosen[second].1) && cells.get(chosen[second].0, chosen[first].1)
    };
    let graph = Compatibility::new(chosen.len(), compatible, budget)?;
    let rng = &mut ChaCha8Rng::seed_from_u64(seed);
    let found = graph.fooling_set(nfa.state_count(), LOCAL_EFFORT, rng, budget)?;
    let words = |cell: usize| {
        (
            prefixes[chosen[cell].0].clone(),
            suffixes[chosen[cell].1].clone(),
        )
    };
    Ok(found.into_iter().map(words).collect())
}

/// Greedy, with seeded restarts, among the shortest prefixes and suffixes.
fn from_corner(nfa: &Nfa, seed: u64, budget: &Budget) -> Result<Pairs> {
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
        let budget = Budget::unlimited();
        for seed in 0..300 {
            let nfa = oracle::random_nfa(seed, 6, 2);
            let pairs = match seed % 3 {
                0 => fooling_set(&nfa, seed, &budget).unwrap(),
                1 => from_states(&nfa, seed, &budget).unwrap(),
                _ => from_shortest_word(&nfa),
            };
            assert_eq!(pairs.is_empty(), nfa.shortest_word().is_none());
            let joins =
                |i: usize, j: usize| nfa.accepts_word(&[&pairs[i].0[..], &pairs[j].1].concat());
            for i in 0..pairs.len() {
                assert!(joins(i, i));
                assert!((0..i).all(|j| !(joins(i, j) && joins(j, i))), "seed {seed}");
            }
        }
    }

    #[test]
    fn the_words_of_the_states_suffice_where_determinising_explodes() {
        let nfa = oracle::nth_from_end(31);
        assert_eq!(
            from_states(&nfa, 0, &Budget::unlimited()).unwrap().len(),
            32
        );
        assert_eq!(from_shortest_word(&nfa).len(), 32);
    }
}
