//! The rules that rest on delayed simulation with lookahead, and on fair simulation.

use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;

use crate::base::tuning::omega::{LOOKAHEAD, MOVES, PERIODS};
use crate::base::tuning::prune::STEPS;
use crate::base::{Groups, Result, State, bits};
use crate::omega::game::{self, Rules};
use crate::omega::{Buchi, components, lookahead, random_cycle};
use crate::reduce::prune::{effort::Effort, samples::Samples};
use crate::word::{Edge, Nfa};

/// Infinite words that the states of a trim automaton accept, and prefixes of such words.
pub(super) fn samples(buchi: &Buchi, effort: &mut Effort) -> Result<Samples> {
    let (nfa, mut rng) = (&buchi.0, ChaCha8Rng::seed_from_u64(0));
    let mut ends = vec![Vec::from_iter(nfa.states())];
    for _ in 0..PERIODS.min(4 * nfa.state_count()) {
        let period = random_cycle(buchi, &mut rng);
        let work = 8 * period.len() * (nfa.state_count() + nfa.transition_count());
        if work < 8 * MOVES {
            effort.spend(work)?;
            ends.push(buchi.acceptors(&[], &period));
        }
    }
    Samples::before(&ends, nfa, effort)
}

/// For each state, the others that simulate it with delay and lookahead, sorted.
fn delayed(buchi: &Buchi, depth: usize, effort: &mut Effort) -> Result<Groups<u32>> {
    let samples = samples(buchi, effort)?;
    let may_cover = |big: &[State], small| samples.may_cover(big, small);
    let play = |budget: &_| lookahead::delayed(buchi, buchi, depth, &may_cover, budget);
    let Some(holds) = effort.budget.within(effort.scaled(STEPS), play)? else {
        return effort.give_up();
    };
    let mut above = Groups::default();
    for small in 0..holds.rows() {
        bits::ones(holds.row(small))
            .filter(|&big| big != small)
            .for_each(|big| above.add(big as u32));
        above.close();
    }
    Ok(above)
}

/// For each state, other states with all its words, sorted: those that simulate it with delay and
/// lookahead, or fairly.
fn above(buchi: &Buchi, effort: &mut Effort) -> Result<Groups<u32>> {
    let (known, samples) = (
        delayed(buchi, LOOKAHEAD[0], effort)?,
        samples(buchi, effort)?,
    );
    let (mut held, mut open) = (Vec::new(), Vec::new());
    for small in buchi.0.states() {
        effort.spend(8 * samples.rivals(small).len())?;
        for &big in samples.rivals(small).iter().filter(|&&big| big != small) {
            if known[small.index()]
                .binary_search(&(big.index() as u32))
                .is_ok()
            {
                held.push((small, big));
            } else if open.len() < MOVES / 8 && samples.may_cover(&[big], small) {
                open.push((small, big));
            }
        }
    }
    let won = game::simulates(buchi, buchi, &open, Rules::Fair, MOVES, effort.budget)?;
    held.extend(
        open.iter()
            .zip(won.unwrap_or_default())
            .filter(|it| it.1)
            .map(|it| it.0),
    );
    let keyed = held
        .iter()
        .map(|(small, big)| (small.index(), big.index() as u32));
    let mut above = Groups::by_key(buchi.0.state_count(), keyed);
    above.normalize();
    Ok(above)
}

/// Merges the states that are equivalent in the transitive closure of delayed simulation.
pub(super) fn merge_delayed(buchi: &Buchi, depth: usize, effort: &mut Effort) -> Result<Buchi> {
    let classes = components(&delayed(buchi, depth, effort)?);
    let count = classes.iter().max().map_or(0, |&last| last as usize + 1);
    let image = |state: State| Some(State::new(classes[state.index()] as usize));
    Ok(Buchi(buchi.0.map_states(count, image)))
}

/// Prefers targets in later components: one takes the place of the targets that it fairly simulates.
///
/// Fair simulation gives only inclusion of languages. That suffices here, since the languages in a
/// later component do not depend on the transition that is changed.
pub(super) fn prefer_transient(buchi: &Buchi, effort: &mut Effort) -> Result<Buchi> {
    let (nfa, above, component) = (&buchi.0, above(buchi, effort)?, buchi.components());
    let (classes, depth) = (components(&above), |state: State| component[state.index()]);
    let mut latest = vec![None; nfa.state_count()];
    for state in nfa.states() {
        let known = &mut latest[classes[state.index()] as usize];
        *known = known
            .filter(|&other| depth(other) <= depth(state))
            .or(Some(state));
    }
    let mut improve = |targets: &mut Vec<State>, source_depth: u32| {
        for target in targets.iter_mut() {
            let twin = latest[classes[target.index()] as usize];
            *target = twin
                .filter(|&twin| depth(twin) < source_depth)
                .unwrap_or(*target);
        }
        targets.sort_unstable();
        targets.dedup();
        for place in (0..targets.len()).rev() {
            let bigger = &above[targets[place].index()];
            let beats = |&other: &State| {
                depth(other) < source_depth && bigger.binary_search(&(other.index() as u32)).is_ok()
            };
            if targets.iter().any(beats) {
                targets.remove(place);
            }
        }
        effort.spend(4 * targets.len().pow(2))
    };
    let mut edges = Groups::default();
    for source in nfa.states() {
        for run in nfa.edges(source).chunk_by(|a, b| a.symbol == b.symbol) {
            let mut targets = Vec::from_iter(run.iter().map(|edge| edge.target));
            improve(&mut targets, depth(source))?;
            targets
                .into_iter()
                .for_each(|target| edges.add(Edge { target, ..run[0] }));
        }
        edges.close();
    }
    let mut initial = nfa.initial_states().to_vec();
    improve(&mut initial, u32::MAX)?;
    Ok(Buchi(Nfa::from_sorted(
        nfa.alphabet().clone(),
        edges,
        initial,
        nfa.finality().to_vec(),
    )))
}
