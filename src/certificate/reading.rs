//! Membership, for many words that share their beginnings or their ends.

use rustc_hash::FxHashMap;

use super::Pair;
use crate::base::{BitMatrix, Budget, Interner, Result, State, Symbol, bits};
use crate::word::Nfa;

/// The part of the subset construction that the words read so far have needed.
pub(super) struct Reader<'a> {
    nfa: &'a Nfa,
    budget: &'a Budget,
    sets: Interner<State>,
    steps: FxHashMap<(usize, Symbol), usize>,
}

impl<'a> Reader<'a> {
    /// The number of the set of initial states.
    pub(super) const START: usize = 0;

    pub(super) fn new(nfa: &'a Nfa, budget: &'a Budget) -> Result<Self> {
        let mut sets = Interner::default();
        sets.intern(nfa.initial_states(), budget)?;
        Ok(Self {
            nfa,
            budget,
            sets,
            steps: FxHashMap::default(),
        })
    }

    /// The number of the set that `word` leads to from the set numbered `set`.
    pub(super) fn read<'w>(
        &mut self,
        mut set: usize,
        word: impl IntoIterator<Item = &'w Symbol>,
    ) -> Result<usize> {
        let mut targets = Vec::new();
        for &symbol in word {
            set = match self.steps.get(&(set, symbol)) {
                Some(&next) => next,
                None => {
                    self.budget.check()?;
                    self.nfa.post_of_set(&self.sets[set], symbol, &mut targets);
                    let next = self.sets.intern(&targets, self.budget)?;
                    self.steps.insert((set, symbol), next);
                    next
                }
            };
        }
        Ok(set)
    }

    pub(super) fn states(&self, set: usize) -> &[State] {
        &self.sets[set]
    }
}

/// Which prefixes, followed by which suffixes, are accepted.
pub(super) struct Swaps(BitMatrix);

impl Swaps {
    pub(super) fn new(language: &Nfa, pairs: &[&Pair], budget: &Budget) -> Result<Self> {
        let reverse = language.reverse();
        let (mut forward, mut backward) = (
            Reader::new(language, budget)?,
            Reader::new(&reverse, budget)?,
        );
        let mut suffixes_of = BitMatrix::new(language.state_count(), pairs.len(), budget)?;
        let mut accepted = BitMatrix::new(pairs.len(), pairs.len(), budget)?;
        for (index, pair) in pairs.iter().enumerate() {
            budget.check()?;
            let set = backward.read(Reader::START, pair.suffix.iter().rev())?;
            for state in backward.states(set) {
                suffixes_of.set(state.index(), index);
            }
        }
        for (index, pair) in pairs.iter().enumerate() {
            budget.check()?;
            let set = forward.read(Reader::START, &pair.prefix)?;
            for state in forward.states(set) {
                bits::union_with(accepted.row_mut(index), suffixes_of.row(state.index()));
            }
        }
        Ok(Self(accepted))
    }

    pub(super) fn first_rejected(&self) -> Option<usize> {
        (0..self.0.rows()).find(|&pair| !self.0.get(pair, pair))
    }

    /// Whether the prefix of one pair followed by the suffix of another is accepted.
    pub(super) fn accepts(&self, prefix: usize, suffix: usize) -> bool {
        self.0.get(prefix, suffix)
    }

    pub(super) fn conflict(&self, one: usize, other: usize) -> bool {
        !(self.0.get(one, other) && self.0.get(other, one))
    }

    /// Two pairs of different groups that do not conflict.
    pub(super) fn first_compatible(
        &self,
        group_of: impl Fn(usize) -> usize,
        budget: &Budget,
    ) -> Result<Option<(usize, usize)>> {
        for one in 0..self.0.rows() {
            budget.check()?;
            let is_compatible =
                |&other: &usize| group_of(one) != group_of(other) && !self.conflict(one, other);
            if let Some(other) = bits::ones(self.0.row(one)).find(is_compatible) {
                return Ok(Some((one, other)));
            }
        }
        Ok(None)
    }
}
