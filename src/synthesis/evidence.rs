//! The certificate for the bound that the loop proved for NFAs.
//!
//! A model of the checker's formula gives an NFA that accepts every path's word and nothing outside
//! `allowed`. So that formula is unsatisfiable if the two cover all that the loop's formula knew.

use crate::base::{Budget, Result, State};
use crate::certificate::{Certificate, Pair, Path, Runs};
use crate::matrix::has_fewer_subsets;
use crate::word::{Dfa, Nfa, Samples, Word};

/// From this many subsets on, the rejected samples stand in for the minimal DFA.
const SMALL_SUBSETS: usize = 256;

/// What the loop's formulas were made from, beside the samples.
#[derive(Default)]
pub(super) struct Evidence {
    pub(super) fooling_set: Vec<(Word, Word)>,
    /// The minimal DFA, if the encoding used it.
    pub(super) language: Option<Dfa>,
}

impl Evidence {
    /// `bound` is at most the one proved.
    pub(super) fn certificate(
        &self,
        bound: usize,
        target: &Nfa,
        samples: &Samples,
        budget: &Budget,
    ) -> Result<Certificate> {
        let pairs = self.fooling_set.iter().take(bound).cloned().collect();
        let by_groups = Certificate::of_fooling_set(target.alphabet().clone(), pairs);
        if by_groups.lower_bound == bound {
            return Ok(by_groups);
        }
        let allowed = match &self.language {
            Some(language) => language.clone(),
            None if has_fewer_subsets(target, SMALL_SUBSETS, budget)? => {
                target.minimal_dfa(budget)?
            }
            None => self.all_but_rejected(target, samples, budget)?,
        };
        let accepted = samples
            .iter()
            .filter(|sample| sample.1)
            .map(|sample| sample.0.to_vec());
        let pinned_words = self
            .fooling_set
            .iter()
            .map(|(prefix, suffix)| [&prefix[..], suffix].concat());
        let mut words: Vec<_> = pinned_words.chain(accepted).collect();
        words.sort_by(|one, other| (one.len(), one).cmp(&(other.len(), other)));
        words.dedup();
        let path = |infix| Path {
            prefix: Word::new(),
            infix,
            suffix: Word::new(),
        };
        let pair = |(prefix, suffix)| Pair { prefix, suffix };
        let runs = Runs {
            mirrored: false,
            allowed,
            pinned: self.fooling_set.iter().cloned().map(pair).collect(),
            paths: words.into_iter().map(path).collect(),
        };
        Ok(Certificate {
            lower_bound: bound,
            runs: Some(runs),
            ..by_groups
        })
    }

    /// Rejects the rejected samples, and the words that make the pinned pairs conflict.
    fn all_but_rejected(&self, target: &Nfa, samples: &Samples, budget: &Budget) -> Result<Dfa> {
        let rejected = samples.iter().filter(|sample| !sample.1);
        let mut words: Vec<_> = rejected.map(|sample| sample.0.to_vec()).collect();
        for (prefix, _) in &self.fooling_set {
            budget.check()?;
            let swaps = self
                .fooling_set
                .iter()
                .map(|(_, suffix)| [&prefix[..], suffix].concat());
            words.extend(swaps.filter(|word| !target.accepts_word(word)));
        }
        let (mut tree, mut ends) = (rustc_hash::FxHashMap::default(), Vec::new());
        for word in words {
            budget.check()?;
            ends.push(word.into_iter().fold(State::new(0), |node, symbol| {
                let fresh = State::new(tree.len() + 1);
                *tree.entry((node, symbol)).or_insert(fresh)
            }));
        }
        ends.sort_unstable();
        let (alphabet, elsewhere) = (target.alphabet(), State::new(tree.len() + 1));
        let nodes = State::range(tree.len() + 2);
        budget.reserve(
            nodes
                .len()
                .saturating_mul(alphabet.len())
                .saturating_mul(24),
        )?;
        let mut transitions = Vec::new();
        for node in nodes.clone() {
            let next = |symbol| tree.get(&(node, symbol)).copied().unwrap_or(elsewhere);
            transitions.extend(
                alphabet
                    .symbols()
                    .map(|symbol| (node, symbol, next(symbol))),
            );
        }
        let finals = nodes
            .clone()
            .filter(|node| ends.binary_search(node).is_err());
        let nfa = Nfa::new(
            alphabet.clone(),
            nodes.len(),
            [State::new(0)],
            finals,
            &transitions,
        );
        Dfa::from_deterministic(nfa).minimize(budget)
    }
}
