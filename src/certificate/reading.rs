//! Membership, for many words that share their beginnings or their ends.

use rustc_hash::FxHashMap;

use super::Pair;
use crate::base::{Budget, Groups, Interner, Result, State, Symbol, bits};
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
///
/// A row holds only its non-zero words, each after its position, since the matrix of a large
/// fooling set is nearly empty.
pub(super) struct Swaps(Groups<(usize, u64)>);

impl Swaps {
    pub(super) fn new(language: &Nfa, pairs: &[&Pair], budget: &Budget) -> Result<Self> {
        let reverse = language.reverse();
        let (mut forward, mut backward) = (
            Reader::new(language, budget)?,
            Reader::new(&reverse, budget)?,
        );
        let mut suffixes_of = vec![Vec::<(usize, u64)>::new(); language.state_count()];
        for (index, pair) in pairs.iter().enumerate() {
            budget.check()?;
            let set = backward.read(Reader::START, pair.suffix.iter().rev())?;
            let (position, bit) = (index / 64, 1 << (index % 64));
            for state in backward.states(set) {
                let suffixes = &mut suffixes_of[state.index()];
                match suffixes.last_mut() {
                    Some((last, word)) if *last == position => *word |= bit,
                    _ => suffixes.push((position, bit)),
                }
            }
        }
        let (mut accepted, mut row) = (Groups::default(), bits::empty(pairs.len()));
        let mut positions = Vec::new();
        for pair in pairs {
            budget.check()?;
            let set = forward.read(Reader::START, &pair.prefix)?;
            for state in forward.states(set) {
                for &(position, word) in &suffixes_of[state.index()] {
                    if row[position] == 0 {
                        positions.push(position);
                    }
                    row[position] |= word;
                }
            }
            positions.sort_unstable();
            for position in positions.drain(..) {
                accepted.add((position, std::mem::take(&mut row[position])));
            }
            accepted.close();
        }
        Ok(Self(accepted))
    }

    pub(super) fn first_rejected(&self) -> Option<usize> {
        (0..self.0.len()).find(|&pair| !self.accepts(pair, pair))
    }

    /// Whether the prefix of one pair followed by the suffix of another is accepted.
    pub(super) fn accepts(&self, prefix: usize, suffix: usize) -> bool {
        let row = &self.0[prefix];
        row.binary_search_by_key(&(suffix / 64), |word| word.0)
            .is_ok_and(|found| row[found].1 >> (suffix % 64) & 1 == 1)
    }

    pub(super) fn conflict(&self, one: usize, other: usize) -> bool {
        !(self.accepts(one, other) && self.accepts(other, one))
    }

    /// Two pairs of different groups that do not conflict.
    pub(super) fn first_compatible(
        &self,
        group_of: impl Fn(usize) -> usize,
        budget: &Budget,
    ) -> Result<Option<(usize, usize)>> {
        for one in 0..self.0.len() {
            budget.check()?;
            let is_compatible =
                |&other: &usize| group_of(one) != group_of(other) && !self.conflict(one, other);
            for &(position, word) in &self.0[one] {
                let words = [word];
                let mut others = bits::ones(&words).map(|bit| 64 * position + bit);
                if let Some(other) = others.find(is_compatible) {
                    return Ok(Some((one, other)));
                }
            }
        }
        Ok(None)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::word::oracle;

    #[test]
    fn swaps_agree_with_reading_each_word() {
        let (budget, words) = (Budget::unlimited(), oracle::words(2, 6));
        let pair = |index: usize| Pair {
            prefix: words[index * 7 % words.len()].clone(),
            suffix: words[index * 11 % words.len()].clone(),
        };
        let pairs: Vec<_> = (0..140).map(pair).collect();
        for nfa in (0..12).map(|seed| oracle::random_nfa(seed, 9, 2)) {
            let nfa = nfa.over(&oracle::letters(2));
            let swaps = Swaps::new(&nfa, &Vec::from_iter(&pairs), &budget).unwrap();
            let accepts = |one: usize, other: usize| {
                nfa.accepts_word(&[&pairs[one].prefix[..], &pairs[other].suffix].concat())
            };
            let mut cells = (0..140).flat_map(|one| (0..140).map(move |other| (one, other)));
            for (one, other) in cells.clone().step_by(3) {
                assert_eq!(swaps.accepts(one, other), accepts(one, other));
            }
            // Only the last ten form a group of their own, so the search must pass two words.
            let group_of = |pair: usize| pair / 130;
            let expected = cells.find(|&(one, other)| {
                group_of(one) != group_of(other) && !swaps.conflict(one, other)
            });
            assert_eq!(swaps.first_compatible(group_of, &budget).unwrap(), expected);
        }
    }
}
