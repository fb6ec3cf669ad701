//! Sets of states that words reach, without determinising in full.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use crate::base::tuning::matrix::NARROW_STEPS;
use crate::base::{Buckets, Budget, Interner, Marks, Result, State, Symbol};
use crate::word::{Nfa, Word};

/// For each state, a few small sets that hold it and that some word reaches.
pub(crate) struct NarrowSubsets<'a>(Subsets<'a>, Vec<Vec<usize>>);

impl<'a> NarrowSubsets<'a> {
    pub(crate) fn new(nfa: &'a Nfa, per_state: usize, budget: &Budget) -> Result<Self> {
        Subsets::narrowest(nfa, per_state, budget).map(|(all, held)| Self(all, held))
    }

    /// The smallest comes first.
    pub(crate) fn holding(&self, state: State) -> impl Iterator<Item = &[State]> {
        self.1[state.index()].iter().map(|&set| &self.0.sets[set])
    }
}

/// Sets of states that words reach, each with one such word. The empty word comes first.
pub(super) struct Subsets<'a> {
    pub(super) nfa: &'a Nfa,
    pub(super) sets: Interner<State>,
    /// For each set, the set and the symbol that first led to it.
    origins: Vec<Option<(usize, Symbol)>>,
    scratch: Vec<State>,
}

impl<'a> Subsets<'a> {
    fn new(nfa: &'a Nfa, budget: &Budget) -> Result<Self> {
        let mut sets = Interner::default();
        sets.intern(nfa.initial_states(), budget)?;
        Ok(Self {
            nfa,
            sets,
            origins: vec![None],
            scratch: Vec::new(),
        })
    }

    /// The first `limit` sets in breadth-first order, or all if there are fewer.
    pub(super) fn nearest(nfa: &'a Nfa, limit: usize, budget: &Budget) -> Result<Self> {
        let (mut subsets, mut next) = (Self::new(nfa, budget)?, 0);
        while next < subsets.sets.len() {
            for symbol in nfa.alphabet().symbols() {
                if subsets.sets.len() >= limit {
                    return Ok(subsets);
                }
                subsets.step(next, symbol, budget)?;
            }
            next += 1;
        }
        Ok(subsets)
    }

    /// Also, for each state, a few small sets that hold it. The smallest set is extended first, and
    /// only if it is among the smallest so far for one of its members.
    pub(super) fn narrowest(
        nfa: &'a Nfa,
        per_state: usize,
        budget: &Budget,
    ) -> Result<(Self, Vec<Vec<usize>>)> {
        let mut subsets = Self::new(nfa, budget)?;
        let mut holders = Holders::new(nfa.state_count(), per_state);
        let (mut waiting, mut work) = (BinaryHeap::from([Reverse((0, 0))]), 0);
        let (mut meter, mut counted) = (budget.meter(), 0);
        let mut targets = Buckets::new(nfa.alphabet().len());
        while let Some(Reverse((_, from))) = waiting.pop() {
            meter.tick(work - std::mem::replace(&mut counted, work) + 16)?;
            // With half the steps gone, the states without any word come first.
            let is_new = |state: &State| holders.sets[state.index()].is_empty();
            let is_urgent = subsets.sets[from].iter().any(is_new);
            let effort = if is_urgent {
                NARROW_STEPS
            } else {
                NARROW_STEPS / 2
            };
            if work > effort || !holders.offer(from, &subsets.sets, &mut work) {
                continue;
            }
            for edge in subsets.sets[from]
                .iter()
                .flat_map(|&state| nfa.edges(state))
            {
                targets.add(edge.symbol.index(), edge.target);
                work += 1;
            }
            targets.drain(|symbol, states| {
                subsets.scratch.clear();
                subsets.scratch.extend_from_slice(states);
                subsets.scratch.sort_unstable();
                subsets.scratch.dedup();
                let known = subsets.sets.len();
                subsets.record(from, Symbol::new(symbol), budget).map(|to| {
                    waiting.extend((to == known).then_some(Reverse((subsets.scratch.len(), to))));
                })
            })?;
        }
        Ok((subsets, holders.sets))
    }

    /// The sets that the prefixes of `words` reach.
    pub(super) fn along(nfa: &'a Nfa, words: &[Word], budget: &Budget) -> Result<Self> {
        let mut subsets = Self::new(nfa, budget)?;
        for word in words {
            word.iter()
                .try_fold(0, |set, &symbol| subsets.step(set, symbol, budget))?;
        }
        Ok(subsets)
    }

    fn step(&mut self, from: usize, symbol: Symbol, budget: &Budget) -> Result<usize> {
        budget.check()?;
        self.nfa
            .post_of_set(&self.sets[from], symbol, &mut self.scratch);
        self.record(from, symbol, budget)
    }

    /// Numbers the set in `scratch`.
    fn record(&mut self, from: usize, symbol: Symbol, budget: &Budget) -> Result<usize> {
        let to = self.sets.intern(&self.scratch, budget)?;
        if to == self.origins.len() {
            self.origins.push(Some((from, symbol)));
        }
        Ok(to)
    }

    /// The word of `set`, last symbol first.
    pub(super) fn word_backwards(&self, set: usize) -> Word {
        std::iter::successors(self.origins[set], |&(from, _)| self.origins[from])
            .map(|(_, symbol)| symbol)
            .collect()
    }

    /// For each set, the length of its word.
    pub(super) fn lengths(&self) -> Vec<usize> {
        let mut lengths = Vec::with_capacity(self.origins.len());
        for origin in &self.origins {
            lengths.push(origin.map_or(0, |(from, _)| lengths[from] + 1));
        }
        lengths
    }
}

/// For each state, the smallest sets so far that hold it, in order of size.
struct Holders {
    sets: Vec<Vec<usize>>,
    most: usize,
    /// The members of the set on offer, and whether it contains other sets.
    members: Marks,
    contains: FxHashMap<usize, bool>,
}

impl Holders {
    fn new(states: usize, most: usize) -> Self {
        Self {
            most,
            sets: vec![Vec::new(); states],
            members: Marks::new(states),
            contains: FxHashMap::default(),
        }
    }

    /// Whether some member keeps the set. It has no use for one that contains another of its own.
    fn offer(&mut self, offered: usize, sets: &Interner<State>, work: &mut usize) -> bool {
        let members: &[State] = &sets[offered];
        self.members.clear();
        self.contains.clear();
        for state in members {
            self.members.insert(state.index());
        }
        let mut is_kept = false;
        for state in members {
            let held = &mut self.sets[state.index()];
            let place = held.partition_point(|&set| sets[set].len() <= members.len());
            let contains = |&set: &usize| {
                *self.contains.entry(set).or_insert_with(|| {
                    sets[set].iter().all(|state| {
                        *work += 1;
                        self.members.contains(state.index())
                    })
                })
            };
            if place < self.most && !held[..place].iter().any(contains) {
                held.truncate(self.most - 1);
                held.insert(place, offered);
                is_kept = true;
            }
        }
        is_kept
    }
}

/// Whether the subset construction on `nfa` stays below `limit` states.
pub(crate) fn has_fewer_subsets(nfa: &Nfa, limit: usize, budget: &Budget) -> Result<bool> {
    Ok(Subsets::nearest(nfa, limit, budget)?.sets.len() < limit)
}
