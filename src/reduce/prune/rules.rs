//! The ways to change an automaton, given inclusions between the languages of its states.
//!
//! The languages of the states are the only solution of the equations "a state accepts `aw` when
//! one of its `a`-targets accepts `w`". So any sets of targets can be replaced, all at once, by
//! others that accept the same words between them. Only [`drop_dominated`] needs another argument.

use rustc_hash::FxHashMap;

use super::effort::Effort;
use super::game::Game;
use super::inclusions::Inclusions;
use crate::base::tuning::prune::GROWTH;
use crate::base::{Groups, Result, State};
use crate::word::{Edge, Nfa, Simulation};

/// Merges equivalent states, replaces each state that is the union of smaller ones by those, and
/// drops each target that the other targets cover.
pub(in crate::reduce) fn keep_needed_targets(
    nfa: &Nfa,
    inclusions: &Inclusions,
    effort: &mut Effort,
) -> Result<Nfa> {
    let mut cover = Cover {
        game: Game::new(nfa, &inclusions.samples),
        inclusions,
    };
    let parts = cover.parts(nfa, effort)?;
    let mut known = FxHashMap::<Vec<State>, Vec<State>>::default();
    replace_targets(nfa, |targets| {
        *targets = targets
            .iter()
            .flat_map(|target| &parts[target.index()])
            .copied()
            .collect();
        effort.spend(4 * targets.len())?;
        targets.sort_unstable();
        targets.dedup();
        if let Some(needed) = known.get(targets) {
            targets.clone_from(needed);
        } else if targets.len() > 1 {
            let all = targets.clone();
            cover.keep_maximal(targets, effort)?;
            cover.keep_uncovered(targets, effort)?;
            known.insert(all, targets.clone());
        }
        Ok(())
    })
    .map(|nfa| nfa.trim())
}

/// Adds to each set of targets all states below one of them. `None` if that adds nothing, or too much.
pub(in crate::reduce) fn saturate(
    nfa: &Nfa,
    inclusions: &Inclusions,
    effort: &mut Effort,
) -> Result<Option<Nfa>> {
    let (below, mut room) = (inclusions.below(), GROWTH * nfa.transition_count());
    let saturated = replace_targets(nfa, |targets| {
        for index in (0..targets.len()).filter(|_| room > 0) {
            targets.extend_from_slice(&below[targets[index].index()]);
        }
        effort.spend(4 * targets.len())?;
        targets.sort_unstable();
        targets.dedup();
        room = room.saturating_sub(targets.len());
        Ok(())
    })?;
    Ok((room > 0 && saturated != *nfa).then_some(saturated))
}

/// Drops a transition when another on the same symbol leaves a state that at least the same words
/// reach, for a target that strictly simulates its own.
///
/// Order the accepting runs of a word by simulation, last state first. A run with such a transition
/// is not maximal. That needs plain simulation: with lookahead, the later states could get smaller.
pub(in crate::reduce) fn drop_dominated(
    nfa: &Nfa,
    backward: &Inclusions,
    forward: &Simulation,
    effort: &mut Effort,
) -> Result<Nfa> {
    let mut edges = Groups::with_capacity(nfa.state_count(), nfa.transition_count());
    for source in nfa.states() {
        for &edge in nfa.edges(source) {
            let mut steps = 4 * backward.above(source).len();
            let mut rivals = backward
                .above(source)
                .iter()
                .flat_map(|&other| nfa.post(other, edge.symbol));
            if !rivals.any(|rival| {
                steps += 4;
                forward.simulates(rival.target, edge.target)
                    && !forward.simulates(edge.target, rival.target)
            }) {
                edges.add(edge);
            }
            effort.spend(steps)?;
        }
        edges.close();
    }
    Ok(rebuilt(nfa, edges, nfa.initial_states().to_vec()).trim())
}

/// Passes the initial states, and each set of targets, through `replace`, which keeps them sorted.
fn replace_targets(
    nfa: &Nfa,
    mut replace: impl FnMut(&mut Vec<State>) -> Result<()>,
) -> Result<Nfa> {
    let mut edges = Groups::with_capacity(nfa.state_count(), nfa.transition_count());
    let mut targets = Vec::new();
    for source in nfa.states() {
        for run in nfa.edges(source).chunk_by(|a, b| a.symbol == b.symbol) {
            targets.extend(run.iter().map(|edge| edge.target));
            replace(&mut targets)?;
            targets
                .drain(..)
                .for_each(|target| edges.add(Edge { target, ..run[0] }));
        }
        edges.close();
    }
    targets.extend_from_slice(nfa.initial_states());
    replace(&mut targets)?;
    Ok(rebuilt(nfa, edges, targets))
}

fn rebuilt(nfa: &Nfa, edges: Groups<Edge>, initial: Vec<State>) -> Nfa {
    Nfa::from_sorted(
        nfa.alphabet().clone(),
        edges,
        initial,
        nfa.finality().to_vec(),
    )
}

/// Finds the states whose words other states accept between them.
struct Cover<'a> {
    game: Game<'a>,
    inclusions: &'a Inclusions,
}

impl Cover<'_> {
    fn covers(&mut self, big: &[State], small: State, effort: &mut Effort) -> Result<bool> {
        let is_below = |small, big| self.inclusions.is_below(small, big);
        effort.spend(4 * big.len())?;
        Ok(big.len() > 1
            && self.inclusions.samples.may_cover(big, small)
            && self.game.defends(small, big, is_below, effort)?)
    }

    /// For each state, states that stay and accept exactly its words between them.
    fn parts(&mut self, nfa: &Nfa, effort: &mut Effort) -> Result<Vec<Vec<State>>> {
        let (inclusions, below) = (self.inclusions, self.inclusions.below());
        let mut parts = vec![Vec::new(); nfa.state_count()];
        let mut upwards: Vec<_> = nfa.states().collect();
        upwards.sort_by_key(|state| below[state.index()].len());
        for state in upwards {
            let mut smaller = below[state.index()].to_vec();
            effort.spend(4 * smaller.len())?;
            if let Some(twin) = smaller
                .iter()
                .find(|&&other| other < state && inclusions.is_below(state, other))
            {
                parts[state.index()] = parts[twin.index()].clone();
                continue;
            }
            smaller.retain(|&other| parts[other.index()] == [other]);
            self.keep_maximal(&mut smaller, effort)?;
            let is_union = self.covers(&smaller, state, effort)?;
            parts[state.index()] = if is_union { smaller } else { vec![state] };
        }
        Ok(parts)
    }

    /// No two of the sorted `states` are equivalent.
    fn keep_maximal(&self, states: &mut Vec<State>, effort: &mut Effort) -> Result<()> {
        let (all, mut steps) = (states.clone(), 0);
        states.retain(|&state| {
            let above = self.inclusions.above(state);
            let (few, many) = if above.len() < all.len() {
                (above, &all[..])
            } else {
                (&all[..], above)
            };
            !few.iter().any(|other| {
                steps += 3;
                many.binary_search(other).is_ok()
            })
        });
        effort.spend(steps)
    }

    fn keep_uncovered(&mut self, states: &mut Vec<State>, effort: &mut Effort) -> Result<()> {
        for index in (0..states.len()).rev() {
            let state = states.remove(index);
            if !self.covers(states, state, effort)? {
                states.insert(index, state);
            }
        }
        Ok(())
    }
}
