//! The searches against reading each word, and against brute force.

use rand::RngExt;

use super::quick::{from_shortest_word, from_states};
use super::*;
use crate::base::{Budget, bits};
use crate::matrix::{Cell, Column, Row, RowSet};
use crate::word::{Nfa, Word, oracle};

fn joins(nfa: &Nfa, prefix: &Word, suffix: &Word) -> bool {
    nfa.accepts_word(&[&prefix[..], suffix].concat())
}

fn assert_fools(nfa: &Nfa, pairs: &[(Word, Word)], seed: u64) {
    assert_eq!(
        pairs.is_empty(),
        nfa.shortest_word().is_none(),
        "seed {seed}"
    );
    for (place, (u, v)) in pairs.iter().enumerate() {
        assert!(joins(nfa, u, v), "seed {seed}");
        let conflicts = |(x, y): &(Word, Word)| !(joins(nfa, u, y) && joins(nfa, x, v));
        assert!(pairs[..place].iter().all(conflicts), "seed {seed}");
    }
}

fn searched(nfa: &Nfa, passes: usize, seed: u64) -> FoolingSearch {
    let (budget, mut rng) = (Budget::unlimited(), oracle::rng(seed));
    let mut search = FoolingSearch::new(nfa, &budget).unwrap();
    for pass in 0..passes {
        let before = search.len();
        search.pass(20 * pass, &mut rng, &budget).unwrap();
        assert!(search.len() >= before);
    }
    search
}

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
        assert_fools(&nfa, &pairs, seed);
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
    assert_eq!(searched(&nfa, 3, 0).len(), 32);
}

#[test]
fn the_growing_search_keeps_its_cells_on_another_automaton() {
    let (budget, mut grown) = (Budget::unlimited(), 0);
    for seed in 0..200 {
        let nfa = oracle::random_nfa(seed, 10, 2 + seed as usize % 2);
        let pairs = searched(&nfa, 30, seed).words().pairs(&budget).unwrap();
        assert_fools(&nfa, &pairs, seed);
        grown += usize::from(pairs.len() > searched(&nfa, 1, seed).len());
        let mut other = FoolingSearch::new(&nfa.beside(&nfa), &budget).unwrap();
        other.adopt([&pairs[..], &pairs].concat(), &budget).unwrap();
        assert_eq!(other.words().pairs(&budget).unwrap(), pairs);
    }
    assert!(grown > 5, "{grown}");
}

#[test]
fn an_excerpt_is_set_just_where_its_words_are_accepted() {
    for seed in 0..100 {
        let nfa = oracle::random_nfa(seed, 8, 2);
        let excerpt = searched(&nfa, 3, seed)
            .excerpt(12, &Budget::unlimited())
            .unwrap();
        let columns = excerpt.table.columns();
        for row in Row::range(excerpt.table.row_count()) {
            for column in Column::range(columns.len()) {
                let (prefix, suffix) = excerpt.words(Cell { row, column });
                assert_eq!(columns.rows(column).has(row), joins(&nfa, &prefix, &suffix));
            }
        }
    }
}

#[test]
fn a_long_word_is_dropped_without_recursion() {
    let symbol = crate::base::Symbol::new(0);
    let trail = (0..500_000).fold(trail::Trail::default(), |trail, _| trail.then(symbol));
    assert_eq!(trail.forwards().len(), 500_000);
}

fn weighting(graph: Compatibility, rounds: usize) -> Weighting {
    let (budget, mut rng) = (Budget::unlimited(), oracle::rng(0));
    let mut packing = Packing::new(graph);
    (0..rounds).for_each(|_| packing.improve(&mut rng, &budget).unwrap());
    packing.certify(&mut rng, &budget).unwrap()
}

/// With whether two cells are joined, which no cell is to itself.
fn random_graph(len: usize, seed: u64) -> (Compatibility, impl Fn(usize, usize) -> bool) {
    let mut rng = oracle::rng(seed);
    let density = rng.random_range(0.1..0.9);
    let edges: Vec<_> = (0..len * len).map(|_| rng.random_bool(density)).collect();
    let joined = move |a: usize, b: usize| a != b && edges[a.max(b) * len + a.min(b)];
    let graph = Compatibility::new(len, &joined, &Budget::unlimited()).unwrap();
    (graph, joined)
}

#[test]
fn fewer_grids_cannot_carry_the_weights() {
    for seed in 0..200 {
        let len = 10;
        let (graph, joined) = random_graph(len, seed);
        // After one round the weights are far off, and must be lowered.
        let Weighting { grids, weights } = weighting(graph, 1 + seed as usize % 3 * 5);
        let weigh = |set: u64| -> u64 {
            let within = weights.iter().filter(|(cell, _)| set >> cell & 1 == 1);
            within.map(|&(_, weight)| u64::from(weight)).sum()
        };
        let is_grid = |&set: &u64| {
            bits::ones(&[set]).all(|a| bits::ones(&[set]).all(|b| a == b || joined(a, b)))
        };
        let heaviest = (0..1 << len).filter(is_grid).map(weigh).max().unwrap();
        assert!(
            (grids as u64 - 1) * heaviest < weigh(u64::MAX),
            "seed {seed}"
        );
    }
}

#[test]
fn weights_count_half_a_grid_for_each_odd_cycle() {
    let joined = |a: usize, b: usize| a / 5 == b / 5 && [1, 4].contains(&a.abs_diff(b));
    let graph = Compatibility::new(35, joined, &Budget::unlimited()).unwrap();
    assert_eq!(weighting(graph, 32).grids, 18);
}

#[test]
fn no_fooling_set_passes_the_ceiling() {
    let mut met = 0;
    for seed in 0..200 {
        let len = 10;
        let (graph, joined) = random_graph(len, seed);
        let fools =
            |&set: &u64| !bits::ones(&[set]).any(|a| bits::ones(&[set]).any(|b| joined(a, b)));
        let largest = (0..1 << len)
            .filter(fools)
            .map(|set| bits::count(&[set]))
            .max();
        assert!(largest <= Some(graph.ceiling()), "seed {seed}");
        met += usize::from(largest == Some(graph.ceiling()));
    }
    assert!(met > 20);
}
