//! A fooling set at a fixed, small effort.
//!
//! The best of three sources is taken, none of which determinises: a corner of the matrix, the
//! access and exit words of the automaton's states, and the cuts of a shortest accepted word.

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::Compatibility;
use crate::base::tuning::pins::{
    CORNER_CELLS, CUT_LETTERS, LOCAL_STEPS, MOST_RESTARTS, SIDE, STATE_CELLS,
};
use crate::base::{Budget, Error, Result, bits};
use crate::matrix::observations::Observations;
use crate::matrix::{has_fewer_subsets, pairwise_apart};
use crate::word::{Nfa, Word};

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
pub(super) fn from_shortest_word(nfa: &Nfa) -> Pairs {
    let Some(word) = nfa.shortest_word() else {
        return Vec::new();
    };
    let cuts = (0..=word.len()).take(CUT_LETTERS / word.len().max(1));
    cuts.map(|cut| (word[..cut].to_vec(), word[cut..].to_vec()))
        .collect()
}

pub(super) fn from_states(nfa: &Nfa, seed: u64, budget: &Budget) -> Result<Pairs> {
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
    let found = graph.fooling_set(nfa.state_count(), LOCAL_STEPS, rng, budget)?;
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
    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    let (mut best, mut order) = (Vec::new(), set_cells);
    let restarts = (CORNER_CELLS / order.len().max(1))
        .min(order.len())
        .min(MOST_RESTARTS);
    for restart in 0..restarts as u64 {
        // A cell in a sparse row and a sparse column conflicts with many others.
        order.sort_by_cached_key(|&(row, column)| {
            in_row[row] * in_column[column] * rng.random_range(16..=16 + restart % 16 * 8)
        });
        let conflict =
            |&(row, column): &_, &(r, c): &_| Ok(!(cells.get(row, c) && cells.get(r, column)));
        let chosen = pairwise_apart(
            Vec::new(),
            order.iter().copied(),
            usize::MAX,
            conflict,
            budget,
        )?;
        if chosen.len() > best.len() {
            best = chosen;
        }
    }
    let words = |(row, column): (usize, usize)| (prefixes[row].clone(), suffixes[column].clone());
    Ok(best.into_iter().map(words).collect())
}
