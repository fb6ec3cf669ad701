//! Inclusions between the languages of states: the transitive closure of a lookahead simulation.
//!
//! All pairs that the samples allow are assumed at first. A pair whose game is lost is dropped, and
//! the games that relied on it are played again. What remains holds, by induction on a word's length.

use super::effort::Effort;
use super::game::Game;
use super::samples::Samples;
use crate::base::{Groups, Marks, Result, State, bits};
use crate::word::Nfa;

/// A preorder on states, in which a smaller state accepts only words of a bigger one.
pub(in crate::reduce) struct Inclusions {
    /// For each state, the other states above it, sorted.
    above: Groups<State>,
    pub(in crate::reduce) samples: Samples,
}

impl Inclusions {
    /// `nfa` is trim.
    pub(in crate::reduce) fn new(nfa: &Nfa, effort: &mut Effort) -> Result<Self> {
        let samples = Samples::new(nfa, effort)?;
        let mut pairs = Pairs::allowed_by(&samples, nfa, effort)?;
        let game = &mut Game::new(nfa, &samples);
        effort.for_games(pairs.pairs.len(), |effort| pairs.drop_lost(game, effort))?;
        Ok(Self {
            above: pairs.closure(nfa, effort)?,
            samples,
        })
    }

    pub(in crate::reduce) fn above(&self, state: State) -> &[State] {
        &self.above[state.index()]
    }

    /// For each state, the other states below it, sorted.
    pub(in crate::reduce) fn below(&self) -> Groups<State> {
        let pairs = State::range(self.above.len()).flat_map(|small| {
            self.above(small)
                .iter()
                .map(move |big| (big.index(), small))
        });
        Groups::by_key(self.above.len(), pairs)
    }

    /// Whether `big` is another state above `small`.
    #[inline]
    pub(in crate::reduce) fn is_below(&self, small: State, big: State) -> bool {
        self.above(small).binary_search(&big).is_ok()
    }
}

/// True only if two trim automata over one alphabet accept the same words. It suits two that differ
/// in a few places, where antichains would still have to explore all the rest.
pub(in crate::reduce) fn are_equal(first: &Nfa, second: &Nfa, effort: &mut Effort) -> Result<bool> {
    let both = first.beside(second);
    let (inclusions, starts) = (Inclusions::new(&both, effort)?, both.initial_states());
    let (ours, theirs) = starts.split_at(first.initial_states().len());
    let mut game = Game::new(&both, &inclusions.samples);
    for (smaller, bigger) in [(ours, theirs), (theirs, ours)] {
        for &small in smaller {
            if !game.defends(small, bigger, |a, b| inclusions.is_below(a, b), effort)? {
                return Ok(false);
            }
        }
    }
    Ok(true)
}

/// Pairs of a smaller and a bigger state, in order.
struct Pairs {
    pairs: Vec<(State, State)>,
    /// For each state, where its pairs as the smaller one start.
    starts: Vec<usize>,
    assumed: Vec<u64>,
}

impl Pairs {
    fn allowed_by(samples: &Samples, nfa: &Nfa, effort: &mut Effort) -> Result<Self> {
        let (mut pairs, mut starts) = (Vec::new(), vec![0]);
        for small in nfa.states() {
            let (rivals, before) = (samples.rivals(small), pairs.len());
            let allowed = rivals
                .iter()
                .filter(|&&big| big != small && samples.may_cover(&[big], small));
            pairs.extend(allowed.map(|&big| (small, big)));
            effort.spend(2 * rivals.len() + 16 * (pairs.len() - before))?;
            starts.push(pairs.len());
        }
        Ok(Self {
            assumed: bits::full(pairs.len()),
            pairs,
            starts,
        })
    }

    #[inline]
    fn find(&self, small: State, big: State) -> Option<usize> {
        let (start, end) = (self.starts[small.index()], self.starts[small.index() + 1]);
        let offset = self.pairs[start..end]
            .binary_search_by_key(&big, |pair| pair.1)
            .ok()?;
        Some(start + offset).filter(|&pair| bits::contains(&self.assumed, pair))
    }

    fn drop_lost(&mut self, game: &mut Game, effort: &mut Effort) -> Result<()> {
        const END: u32 = u32::MAX;
        effort
            .budget
            .reserve(self.pairs.len() * 2 * size_of::<u32>())?;
        // For each pair, a linked list of the pairs that rely on it. The effort bounds their number.
        let (mut heads, mut links) = (vec![END; self.pairs.len()], Vec::<(u32, u32)>::new());
        let mut waiting: Vec<u32> = (0..self.pairs.len() as u32).rev().collect();
        let (mut is_waiting, mut used) = (self.assumed.clone(), Vec::new());
        while let Some(pair) = waiting.pop() {
            bits::remove(&mut is_waiting, pair as usize);
            let (small, big) = self.pairs[pair as usize];
            used.clear();
            let is_below = |small, big| self.find(small, big).map(|pair| used.push(pair)).is_some();
            if game.defends(small, &[big], is_below, effort)? {
                effort.spend(4 * used.len())?;
                used.dedup();
                for &premise in &used {
                    links.push((pair, heads[premise]));
                    heads[premise] = links.len() as u32 - 1;
                }
                continue;
            }
            bits::remove(&mut self.assumed, pair as usize);
            let mut link = heads[pair as usize];
            while let Some(&(dependent, next)) = links.get(link as usize) {
                let index = dependent as usize;
                if bits::contains(&self.assumed, index) && !bits::contains(&is_waiting, index) {
                    bits::insert(&mut is_waiting, index);
                    waiting.push(dependent);
                }
                link = next;
            }
        }
        Ok(())
    }

    fn closure(&self, nfa: &Nfa, effort: &mut Effort) -> Result<Groups<State>> {
        let states = nfa.state_count();
        let held = || bits::ones(&self.assumed).map(|pair| self.pairs[pair]);
        let keyed: Vec<_> = held().map(|(small, big)| (small.index(), big)).collect();
        let direct = Groups::by_key(states, keyed.iter().copied());
        let (mut above, mut seen) = (
            Groups::with_capacity(states, keyed.len()),
            Marks::new(states),
        );
        let mut reached = Vec::new();
        for small in nfa.states() {
            seen.clear();
            seen.insert(small.index());
            reached.clear();
            reached.push(small);
            let mut next = 0;
            while let Some(state) = reached.get(next) {
                let bigger = &direct[state.index()];
                effort.spend(bigger.len() / 2)?;
                reached.extend(bigger.iter().filter(|big| seen.insert(big.index())));
                next += 1;
            }
            reached[1..].sort_unstable();
            above.push(&reached[1..]);
        }
        Ok(above)
    }
}
