//! Language inclusion by antichains that extends the smallest subset first.
//!
//! A small subset supersedes many larger ones, which a breadth-first search has by then extended.
//! On unions of patterns that decides in a moment what the other never finishes. The price is that
//! a missed word need not be a shortest one.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::Nfa;
use crate::base::{Budget, Groups, Marks, Result, State, Symbol};

/// A state of the smaller automaton, and the kept pair and the symbol that lead to it.
type Arrival = (State, Option<(usize, Symbol)>);

/// Up to `limit` accepting runs of `smaller`, last state first, whose words `bigger` rejects. There is
/// none just if the inclusion holds. The two have the same alphabet.
pub(crate) fn missed_runs(
    smaller: &Nfa,
    bigger: &Nfa,
    limit: usize,
    budget: &Budget,
) -> Result<Vec<Vec<State>>> {
    // The kept pairs, each with the states of `bigger` that its word reaches, and those of each state.
    let (mut pairs, mut subsets) = (Vec::<Arrival>::new(), Groups::<State>::default());
    let mut kept = vec![Vec::<usize>::new(); smaller.state_count()];
    let initial = smaller.initial_states().iter();
    let mut waiting: BinaryHeap<_> = initial.map(|&state| Reverse((0, (state, None)))).collect();
    let (mut subset, mut members) = (Vec::new(), Marks::new(bigger.state_count()));
    let (mut runs, mut meter) = (Vec::new(), budget.meter());
    // Pairs that wait side by side often have one origin, and so one subset.
    let mut known_origin = None;
    while let Some(Reverse((_, (state, origin)))) = waiting.pop() {
        if known_origin.replace(origin) != Some(origin) {
            match origin {
                None => subset = bigger.initial_states().to_vec(),
                Some((from, symbol)) => bigger.post_of_set(&subsets[from], symbol, &mut subset),
            }
            members.clear();
            subset.iter().for_each(|it| _ = members.insert(it.index()));
        }
        let own = &mut kept[state.index()];
        meter.tick(60 + 16 * subset.len() + 4 * own.len())?;
        if (own.iter()).any(|&pair| subsets[pair].iter().all(|it| members.contains(it.index()))) {
            continue;
        }
        let pair = pairs.len();
        own.push(pair);
        pairs.push((state, origin));
        subsets.push(&subset);
        if smaller.is_final(state) && !bigger.any_final(&subset) {
            let back = std::iter::successors(Some(pair), |&it| pairs[it].1.map(|origin| origin.0));
            runs.push(back.map(|it| pairs[it].0).collect());
            if runs.len() >= limit {
                break;
            }
        }
        for edges in smaller.edges(state).chunk_by(|a, b| a.symbol == b.symbol) {
            let symbol = edges[0].symbol;
            meter.tick(8 * subset.len() + 16 * edges.len())?;
            let width: usize = subset.iter().map(|&it| bigger.post(it, symbol).len()).sum();
            let arrivals = edges.iter().map(|edge| (edge.target, Some((pair, symbol))));
            waiting.extend(arrivals.map(|arrival| Reverse((width, arrival))));
        }
    }
    Ok(runs)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::word::{missed_words, oracle};

    #[test]
    fn it_agrees_with_the_breadth_first_search() {
        let (budget, letters, mut included) = (Budget::unlimited(), oracle::letters(2), 0);
        for seed in 0..1000 {
            let [smaller, bigger] = [(seed, 3), (seed + 1000, 8)].map(|(seed, states)| {
                oracle::random_nfa(seed, states, 2)
                    .over(&letters)
                    .into_owned()
            });
            let runs = missed_runs(&smaller, &bigger, 5, &budget).unwrap();
            let words = missed_words(&smaller, &bigger, 1, &budget).unwrap();
            assert_eq!(runs.is_empty(), words.is_empty(), "seed {seed}");
            included += usize::from(runs.is_empty());
            for run in runs {
                assert!(smaller.is_final(run[0]));
                assert!(smaller.initial_states().contains(&run[run.len() - 1]));
            }
        }
        assert!((100..900).contains(&included), "{included}");
    }
}
