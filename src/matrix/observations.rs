//! A part of a language's matrix, for some prefixes and suffixes, without determinising in full.

use std::cmp::Reverse;
use std::collections::{BTreeSet, BinaryHeap};

use rustc_hash::FxHashMap;

use crate::base::{BitMatrix, Buckets, Budget, Interner, Marks, Result, State, Symbol, bits};
use crate::word::{Nfa, Samples, Word};

/// The access words, and the exit words, that are kept for each state.
const VARIANTS: usize = 6;
/// The transitions that the search for them may follow in each direction.
const EFFORT: usize = 20_000_000;
/// The letters that the words of the states may have together.
const LETTERS: usize = 8_000_000;

/// Sets of states that words reach, each with one such word. The empty word comes first.
struct Subsets<'a> {
    nfa: &'a Nfa,
    sets: Interner<State>,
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
    fn nearest(nfa: &'a Nfa, limit: usize, budget: &Budget) -> Result<Self> {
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
    fn narrowest(nfa: &'a Nfa, budget: &Budget) -> Result<(Self, Vec<Vec<usize>>)> {
        let mut subsets = Self::new(nfa, budget)?;
        let mut holders = Holders::new(nfa.state_count());
        let (mut waiting, mut work) = (BinaryHeap::from([Reverse((0, 0))]), 0);
        let mut targets = Buckets::new(nfa.alphabet().len());
        while let Some(Reverse((_, from))) = waiting.pop() {
            budget.check()?;
            // With half the steps gone, the states without any word come first.
            let is_new = |state: &State| holders.sets[state.index()].is_empty();
            let is_urgent = subsets.sets[from].iter().any(is_new);
            let effort = if is_urgent { EFFORT } else { EFFORT / 2 };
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
    fn along(nfa: &'a Nfa, words: &[Word], budget: &Budget) -> Result<Self> {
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
    fn word_backwards(&self, set: usize) -> Word {
        std::iter::successors(self.origins[set], |&(from, _)| self.origins[from])
            .map(|(_, symbol)| symbol)
            .collect()
    }

    /// For each set, the length of its word.
    fn lengths(&self) -> Vec<usize> {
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
    /// The members of the set on offer, and whether it contains other sets.
    members: Marks,
    contains: FxHashMap<usize, bool>,
}

impl Holders {
    fn new(states: usize) -> Self {
        Self {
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
            if place < VARIANTS && !held[..place].iter().any(contains) {
                held.truncate(VARIANTS - 1);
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

/// Prefixes as rows and suffixes as columns. A cell is set when their word is accepted.
pub(super) struct Observations {
    /// The empty word comes first.
    pub(super) prefixes: Vec<Word>,
    pub(super) suffixes: Vec<Word>,
    pub(super) cells: BitMatrix,
}

impl Observations {
    /// Up to `limit` shortest prefixes and as many suffixes.
    pub(super) fn shortest(nfa: &Nfa, limit: usize, budget: &Budget) -> Result<Self> {
        let forward = Subsets::nearest(nfa, limit, budget)?;
        Self::new(
            &forward,
            &Subsets::nearest(&nfa.reverse(), limit, budget)?,
            budget,
        )
    }

    /// A row for every prefix of a sample and a column for every suffix, or for one that acts alike.
    pub(super) fn of_samples(nfa: &Nfa, samples: &Samples, budget: &Budget) -> Result<Self> {
        let mut words: Vec<Word> = samples.iter().map(|(word, _)| word.to_vec()).collect();
        words.sort_by_key(Vec::len);
        let forward = Subsets::along(nfa, &words, budget)?;
        words.iter_mut().for_each(|word| word.reverse());
        Self::new(
            &forward,
            &Subsets::along(&nfa.reverse(), &words, budget)?,
            budget,
        )
    }

    /// Access and exit words of the states, and up to `limit` cells where those of one state meet.
    /// Every state gets a cell before any gets a second, and words that reach few states come first.
    pub(super) fn of_states(
        nfa: &Nfa,
        limit: usize,
        budget: &Budget,
    ) -> Result<(Self, Vec<(usize, usize)>)> {
        let reverse = nfa.reverse();
        let (forward, access) = Subsets::narrowest(nfa, budget)?;
        let (backward, exit) = Subsets::narrowest(&reverse, budget)?;
        let (before, after) = (forward.lengths(), backward.lengths());
        let (mut ranked, mut meter) = (Vec::new(), budget.meter());
        for (rows, columns) in access.iter().zip(&exit) {
            meter.tick(VARIANTS * VARIANTS)?;
            if ranked.len() > 8 * limit {
                ranked.select_nth_unstable(4 * limit);
                ranked.truncate(4 * limit);
            }
            for (i, &row) in rows.iter().enumerate() {
                ranked.extend(columns.iter().enumerate().map(|(j, &column)| {
                    let width = forward.sets[row].len() * backward.sets[column].len();
                    (i + j, width, before[row] + after[column], row, column)
                }));
            }
        }
        ranked.sort_unstable();
        let (mut cells, mut letters) = (BTreeSet::new(), 0);
        for (_, _, length, row, column) in ranked {
            if cells.len() < limit && letters + length <= LETTERS && cells.insert((row, column)) {
                letters += length;
            }
        }
        let (mut rows, mut columns): (Vec<_>, Vec<_>) = cells.iter().copied().unzip();
        for sets in [&mut rows, &mut columns] {
            sets.push(0);
            sets.sort_unstable();
            sets.dedup();
        }
        let place = |sets: &[usize], set| sets.partition_point(|&other| other < set);
        let cells = cells
            .iter()
            .map(|&(row, column)| (place(&rows, row), place(&columns, column)));
        Ok((
            Self::between((&forward, &rows), (&backward, &columns), budget)?,
            cells.collect(),
        ))
    }

    fn new(forward: &Subsets, backward: &Subsets, budget: &Budget) -> Result<Self> {
        let all = |subsets: &Subsets| (0..subsets.sets.len()).collect::<Vec<_>>();
        Self::between((forward, &all(forward)), (backward, &all(backward)), budget)
    }

    fn between(
        (forward, row_sets): (&Subsets, &[usize]),
        (backward, column_sets): (&Subsets, &[usize]),
        budget: &Budget,
    ) -> Result<Self> {
        let (rows, columns) = (row_sets.len(), column_sets.len());
        let mut meter = budget.meter();
        let mut accepted_from = BitMatrix::new(forward.nfa.state_count(), columns, budget)?;
        for (column, &set) in column_sets.iter().enumerate() {
            meter.tick(backward.sets[set].len())?;
            for state in &backward.sets[set] {
                accepted_from.set(state.index(), column);
            }
        }
        let mut cells = BitMatrix::new(rows, columns, budget)?;
        for (row, &set) in row_sets.iter().enumerate() {
            for state in &forward.sets[set] {
                meter.tick(bits::words_for(columns))?;
                bits::union_with(cells.row_mut(row), accepted_from.row(state.index()));
            }
        }
        let mut prefixes: Vec<Word> = row_sets
            .iter()
            .map(|&set| forward.word_backwards(set))
            .collect();
        prefixes.iter_mut().for_each(|word| word.reverse());
        Ok(Self {
            prefixes,
            suffixes: column_sets
                .iter()
                .map(|&set| backward.word_backwards(set))
                .collect(),
            cells,
        })
    }
}
