//! A bounded search for a word that refutes Büchi inclusion. Finding none proves nothing.
//!
//! Each candidate period is tried after all known stems at once: the states that accept its
//! repetition are found in both automata, in time linear in their sizes times its length.

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rustc_hash::{FxHashMap, FxHashSet};

use super::components::leads_to_accepting_cycle;
use super::{Buchi, forq};
use crate::base::{Budget, Result, State, Symbol};
use crate::word::Word;

/// A stem and a period that only `smaller` accepts, within about `effort` steps.
/// The two are trim and have one alphabet.
pub(super) fn counterexample(
    smaller: &Buchi,
    bigger: &Buchi,
    effort: usize,
    budget: &Budget,
) -> Result<Option<(Word, Word)>> {
    if smaller.0.transition_count() == 0 {
        return Ok(None);
    }
    let stems = forq::least_stems(smaller, bigger, effort / 2, budget)?;
    let size = |buchi: &Buchi| buchi.0.state_count() + buchi.0.transition_count();
    let (size, symbols) = (size(smaller) + size(bigger), smaller.0.alphabet().len());
    let (mut rng, mut tried) = (ChaCha8Rng::seed_from_u64(0), FxHashSet::default());
    let (mut left, mut meter) = (effort / 2, budget.meter());
    for turn in 0.. {
        if left == 0 {
            break;
        }
        let period = if turn % 2 == 0 {
            nth_word(turn / 2 + 1, symbols)
        } else {
            random_cycle(smaller, &mut rng)
        };
        let work = 4 * size * period.len() + stems.len();
        meter.tick(work)?;
        let is_affordable = work <= effort;
        left = left.saturating_sub(work.min(effort / 16 + 1));
        if !is_affordable || period.is_empty() || !tried.insert(period.clone()) {
            continue;
        }
        let (ours, theirs) = (repeaters(smaller, &period), repeaters(bigger, &period));
        if let Some(stem) = stems.separating(&ours, &theirs) {
            return Ok(Some((stem, period)));
        }
    }
    Ok(None)
}

/// Words are counted by length first, from 0 for the empty one.
fn nth_word(mut number: usize, symbols: usize) -> Word {
    let mut word = Word::new();
    while number > 0 {
        word.push(Symbol::new((number - 1) % symbols));
        number = (number - 1) / symbols;
    }
    word
}

/// The word on the first cycle that a random walk closes.
pub(crate) fn random_cycle(buchi: &Buchi, rng: &mut ChaCha8Rng) -> Word {
    let mut state = State::new(rng.random_range(0..buchi.0.state_count()));
    let (mut word, mut positions) = (Word::new(), FxHashMap::default());
    loop {
        if let Some(start) = positions.insert(state, word.len()) {
            return word.split_off(start);
        }
        let edges = buchi.0.edges(state);
        let edge = edges[rng.random_range(0..edges.len())];
        word.push(edge.symbol);
        state = edge.target;
    }
}

/// For each state, whether it accepts `period` repeated for ever.
fn repeaters(buchi: &Buchi, period: &[Symbol]) -> Vec<bool> {
    let (nfa, states, mut arcs) = (&buchi.0, buchi.0.state_count(), Vec::new());
    for (position, &symbol) in period.iter().enumerate() {
        let (here, next) = (position * states, (position + 1) % period.len() * states);
        for state in nfa.states() {
            arcs.extend(nfa.post(state, symbol).iter().map(|edge| {
                let source = (here + state.index()) as u32;
                (source, next + edge.target.index(), nfa.is_final(state))
            }));
        }
    }
    let mut good = leads_to_accepting_cycle(states * period.len(), &arcs);
    good.truncate(states);
    good
}

impl Buchi {
    /// The states that accept `stem` followed by `period` for ever, sorted.
    pub(crate) fn acceptors(&self, stem: &[Symbol], period: &[Symbol]) -> Vec<State> {
        let (nfa, mut accepts) = (&self.0, repeaters(self, period));
        for &symbol in stem.iter().rev() {
            let leads_on = |state| {
                nfa.post(state, symbol)
                    .iter()
                    .any(|it| accepts[it.target.index()])
            };
            accepts = nfa.states().map(leads_on).collect();
        }
        nfa.states()
            .filter(|state| accepts[state.index()])
            .collect()
    }

    pub(crate) fn accepts(&self, stem: &[Symbol], period: &[Symbol]) -> bool {
        let acceptors = self.acceptors(stem, period);
        (self.0.initial_states().iter()).any(|state| acceptors.binary_search(state).is_ok())
    }
}
