//! A part of a language's matrix, for some prefixes and suffixes, without determinising in full.

use crate::base::{BitMatrix, Budget, Interner, Result, State, Symbol, bits};
use crate::word::{Nfa, Samples, Word};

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
        let to = self.sets.intern(&self.scratch, budget)?;
        if to == self.origins.len() {
            self.origins.push(Some((from, symbol)));
        }
        Ok(to)
    }

    /// For each set, its word, last symbol first.
    fn words_backwards(&self) -> impl Iterator<Item = Word> {
        self.origins.iter().map(|&origin| {
            std::iter::successors(origin, |&(from, _)| self.origins[from])
                .map(|(_, symbol)| symbol)
                .collect()
        })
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

    fn new(forward: &Subsets, backward: &Subsets, budget: &Budget) -> Result<Self> {
        let (rows, columns) = (forward.sets.len(), backward.sets.len());
        let mut meter = budget.meter();
        let mut accepted_from = BitMatrix::new(forward.nfa.state_count(), columns, budget)?;
        for column in 0..columns {
            meter.tick(backward.sets[column].len())?;
            for state in &backward.sets[column] {
                accepted_from.set(state.index(), column);
            }
        }
        let mut cells = BitMatrix::new(rows, columns, budget)?;
        for row in 0..rows {
            for state in &forward.sets[row] {
                meter.tick(bits::words_for(columns))?;
                bits::union_with(cells.row_mut(row), accepted_from.row(state.index()));
            }
        }
        let mut prefixes: Vec<Word> = forward.words_backwards().collect();
        prefixes.iter_mut().for_each(|word| word.reverse());
        Ok(Self {
            prefixes,
            suffixes: backward.words_backwards().collect(),
            cells,
        })
    }
}
