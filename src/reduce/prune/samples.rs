//! Some words that each state accepts, which refute most inclusions before any game is played.

use super::effort::Effort;
use crate::base::tuning::prune::{AMPLE_STEPS, SIGNATURE_BITS, WORDS_PER_STATE};
use crate::base::{BitMatrix, Buckets, Interner, Result, State, bits};
use crate::word::Nfa;

pub(in crate::reduce) struct Samples {
    /// For each word, the states that accept it.
    acceptors: Interner<State>,
    /// For each state, the word that it shares with the fewest others.
    rarest: Vec<usize>,
    signatures: BitMatrix,
}

impl Samples {
    /// Every state of `nfa` accepts some word.
    pub(in crate::reduce) fn new(nfa: &Nfa, effort: &mut Effort) -> Result<Self> {
        Self::before(&[nfa.final_states().collect()], nfa, effort)
    }

    /// From the sorted sets of the states that accept some words, and the words that end in those.
    /// Every state of `nfa` leads to one of the sets.
    pub(in crate::reduce) fn before(
        ends: &[Vec<State>],
        nfa: &Nfa,
        effort: &mut Effort,
    ) -> Result<Self> {
        let (states, budget, incoming) = (nfa.state_count(), effort.budget, nfa.incoming());
        let width = SIGNATURE_BITS.min(8 * states + 1);
        let mut signatures = BitMatrix::new(states, width, budget)?;
        let (mut acceptors, mut set) = (Interner::default(), Vec::new());
        for end in ends {
            acceptors.intern(end, budget)?;
        }
        let (mut rarest, mut extended) = (vec![(usize::MAX, 0); states], vec![0u8; states]);
        let (mut sources, mut word) = (Buckets::new(nfa.alphabet().len()), 0);
        let mut work = 0;
        while word < acceptors.len() {
            let members: &[State] = &acceptors[word];
            let mut is_wanted = work < AMPLE_STEPS && acceptors.len() < width;
            let wanted = if work < AMPLE_STEPS {
                WORDS_PER_STATE
            } else {
                1
            };
            effort.spend(2 * members.len())?;
            for state in members.iter().map(|state| state.index()) {
                signatures.set(state, word % width);
                rarest[state] = rarest[state].min((members.len(), word));
                is_wanted |= extended[state] < wanted;
            }
            for state in members
                .iter()
                .filter(|_| is_wanted)
                .map(|state| state.index())
            {
                extended[state] = extended[state].saturating_add(1);
                work += incoming[state].len();
                effort.spend(4 * incoming[state].len())?;
                for edge in &incoming[state] {
                    sources.add(edge.symbol.index(), edge.target);
                }
            }
            sources.drain(|_, states| {
                set.clear();
                set.extend_from_slice(states);
                set.sort_unstable();
                set.dedup();
                acceptors.intern(&set, budget).map(drop)
            })?;
            word += 1;
        }
        let rarest = rarest.into_iter().map(|(_, word)| word).collect();
        Ok(Self {
            acceptors,
            rarest,
            signatures,
        })
    }

    /// For each word, the states that accept it.
    pub(in crate::reduce) fn acceptors(&self) -> impl Iterator<Item = &[State]> {
        (0..self.acceptors.len()).map(|word| &self.acceptors[word])
    }

    /// A sorted list with all the states whose language includes that of `state`.
    pub(in crate::reduce) fn rivals(&self, state: State) -> &[State] {
        &self.acceptors[self.rarest[state.index()]]
    }

    /// False only if `small` accepts a word that none of `big` does.
    #[inline]
    pub(in crate::reduce) fn may_cover(&self, big: &[State], small: State) -> bool {
        let signature = |state: State| self.signatures.row(state.index());
        if let [only] = big {
            return bits::is_subset(signature(small), signature(*only));
        }
        signature(small).iter().enumerate().all(|(index, &word)| {
            word == 0
                || big
                    .iter()
                    .fold(word, |left, &state| left & !signature(state)[index])
                    == 0
        })
    }
}
