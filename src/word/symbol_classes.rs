//! Merging the symbols that behave alike, in time linear in the transitions.
//!
//! Two symbols are alike when they join the same pairs of states. Swapping them anywhere in a word
//! changes no verdict, so an algorithm needs to see only one of them.

use std::borrow::Cow;

use rustc_hash::FxHashMap;

use super::{Edge, Nfa};
use crate::base::{Alphabet, Groups, Symbol, bits};

/// A partition of an alphabet. Each class goes by the name of its first symbol.
pub(crate) struct SymbolClasses {
    full: Alphabet,
    merged: Alphabet,
    /// For the first symbol of each class, its symbol in `merged`.
    merged_symbol: Vec<Option<Symbol>>,
    members: Groups<Symbol>,
}

impl SymbolClasses {
    /// The symbols of `alphabet` that behave alike in all of `automata`, which are over it.
    pub(crate) fn new(alphabet: &Alphabet, automata: &[&Nfa]) -> Self {
        let mut first = guess(alphabet, automata);
        let merges = alphabet
            .symbols()
            .any(|symbol| first[symbol.index()] != symbol);
        if merges && !automata.iter().all(|nfa| are_alike(nfa, &first)) {
            first = alphabet.symbols().collect();
        }
        let (mut merged, mut merged_symbol) = (Alphabet::default(), vec![None; alphabet.len()]);
        for symbol in alphabet
            .symbols()
            .filter(|&symbol| first[symbol.index()] == symbol)
        {
            merged_symbol[symbol.index()] = Some(merged.intern(alphabet.name(symbol)));
        }
        let classed = alphabet.symbols().filter_map(|symbol| {
            Some((
                merged_symbol[first[symbol.index()].index()]?.index(),
                symbol,
            ))
        });
        let members = Groups::by_key(merged.len(), classed);
        Self {
            full: alphabet.clone(),
            merged,
            merged_symbol,
            members,
        }
    }

    /// `nfa` with one symbol of each class.
    pub(crate) fn merge<'a>(&self, nfa: &'a Nfa) -> Cow<'a, Nfa> {
        if self.merged.len() == self.full.len() {
            return Cow::Borrowed(nfa);
        }
        Cow::Owned(nfa.with_edges(&self.merged, |state, edges| {
            for &Edge { symbol, target } in nfa.edges(state) {
                if let Some(symbol) = self.merged_symbol[symbol.index()] {
                    edges.add(Edge { symbol, target });
                }
            }
        }))
    }

    /// For each class, the number of its symbols.
    pub(crate) fn sizes(&self) -> Vec<usize> {
        self.members.iter().map(<[_]>::len).collect()
    }

    /// The number of transitions that [`split`](Self::split) gives.
    pub(crate) fn split_size(&self, nfa: &Nfa) -> usize {
        nfa.transitions()
            .map(|(_, class, _)| self.members[class.index()].len())
            .sum()
    }

    /// An automaton over the classes, brought back to the whole alphabet.
    pub(crate) fn split(&self, nfa: Nfa) -> Nfa {
        if self.merged.len() == self.full.len() {
            return nfa;
        }
        // Going through the symbols in order gives sorted edges without a comparison.
        let (mut symbols, mut runs) =
            (bits::empty(self.full.len()), vec![&[][..]; self.full.len()]);
        nfa.with_edges(&self.full, |state, edges| {
            for run in nfa.edges(state).chunk_by(|a, b| a.symbol == b.symbol) {
                for symbol in &self.members[run[0].symbol.index()] {
                    bits::insert(&mut symbols, symbol.index());
                    runs[symbol.index()] = run;
                }
            }
            for symbol in bits::ones(&symbols) {
                runs[symbol].iter().for_each(|&edge| {
                    edges.add(Edge {
                        symbol: Symbol::new(symbol),
                        ..edge
                    })
                });
            }
            symbols.fill(0);
        })
    }
}

/// For each symbol, the first one whose transitions have the same hash.
fn guess(alphabet: &Alphabet, automata: &[&Nfa]) -> Vec<Symbol> {
    let mut hashes = vec![0u64; alphabet.len()];
    for nfa in automata {
        hashes
            .iter_mut()
            .for_each(|hash| *hash = bits::scramble(*hash));
        for state in nfa.states() {
            for edge in nfa.edges(state) {
                let hash = &mut hashes[edge.symbol.index()];
                *hash = hash.wrapping_add(bits::scramble(
                    (state.index() as u64) << 32 | edge.target.index() as u64,
                ));
            }
        }
    }
    let mut first = FxHashMap::default();
    alphabet
        .symbols()
        .map(|symbol| *first.entry(hashes[symbol.index()]).or_insert(symbol))
        .collect()
}

/// Whether each symbol has exactly the transitions of its `first`, so that no hash is trusted.
fn are_alike(nfa: &Nfa, first: &[Symbol]) -> bool {
    let (mut counts, mut runs) = (
        vec![0usize; first.len()],
        vec![(None, &[][..]); first.len()],
    );
    for state in nfa.states() {
        for run in nfa.edges(state).chunk_by(|a, b| a.symbol == b.symbol) {
            let symbol = run[0].symbol.index();
            counts[symbol] += 1;
            runs[symbol] = (Some(state), run);
            let (owner, model) = runs[first[symbol].index()];
            if owner != Some(state)
                || model.len() != run.len()
                || model.iter().zip(run).any(|(a, b)| a.target != b.target)
            {
                return false;
            }
        }
    }
    counts
        .iter()
        .zip(first)
        .all(|(&count, first)| count == counts[first.index()])
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::word::oracle;

    #[test]
    fn symbols_merge_only_if_alike_in_every_automaton() {
        let first = oracle::nfa("0", "1", "0 a 1, 0 b 1, 0 c 1");
        let second = oracle::nfa("0", "1", "0 a 1, 0 b 0, 0 c 1");
        let classes = SymbolClasses::new(first.alphabet(), &[&first, &second]);
        assert_eq!(classes.merged.names().collect::<Vec<_>>(), ["a", "b"]);
    }

    #[test]
    fn splitting_undoes_merging() {
        for seed in 0..300 {
            let nfa = oracle::random_nfa(seed, 2, 8);
            let classes = SymbolClasses::new(nfa.alphabet(), &[&nfa]);
            let merged = classes.merge(&nfa).into_owned();
            assert_eq!(classes.split_size(&merged), nfa.transition_count());
            assert_eq!(classes.split(merged), nfa);
        }
    }

    #[test]
    fn a_clash_of_hashes_is_noticed() {
        let as_one = [Symbol::new(0); 2];
        for transitions in ["0 a 1, 0 b 0", "0 a 1, 0 b 1, 1 a 1", "0 a 1, 0 b 1, 1 b 1"] {
            assert!(!are_alike(&oracle::nfa("0", "1", transitions), &as_one));
        }
    }
}
