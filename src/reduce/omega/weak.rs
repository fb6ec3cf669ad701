//! The minimal weak deterministic automaton, for the languages that have one.
//!
//! For those, the subset construction gives it once each component accepts or rejects as one of its
//! cycles does (Dax, Eisinger and Klaedtke), and it is minimised like a DFA (Löding). Whether the
//! language is such is not known beforehand, so the result counts only after a check.

use std::sync::Arc;

use super::board::Board;
use super::lookahead;
use super::trail::Traced;
use crate::base::tuning::omega::{WEAK_GROWTH, WEAK_STEPS};
use crate::base::{Budget, Groups, Result, State};
use crate::omega::{Buchi, equivalence_witness};
use crate::reduce::scheduler::{Task, Turn};
use crate::word::{AccessWords, Nfa, Word};

pub(super) const TASK: Task<Board> = Task {
    name: "weak",
    weight: 1.0,
    is_random: false,
    run,
};

/// The result depends on the language alone, so the task ends once it has one.
fn run(board: &Board, turn: &Turn) -> Result<()> {
    let (budget, mut tried) = (&turn.budget, usize::MAX);
    loop {
        let is_due = |it: &Arc<Traced<Buchi>>| it.own.0.state_count() <= tried / 4 * 3;
        let traced = turn.wait_for(|| board.buchi().filter(is_due))?;
        let buchi = &*traced.own;
        tried = buchi.0.state_count();
        if tried <= 1 {
            return Ok(());
        }
        let Some(weak) = budget.within(WEAK_STEPS[0], |budget| guess(buchi, budget))? else {
            continue;
        };
        if weak.0.state_count() > WEAK_GROWTH * tried {
            return Ok(());
        }
        let [first, second] = [buchi.to_automaton(budget)?, weak.to_automaton(budget)?];
        match budget.within(WEAK_STEPS[1], |budget| {
            equivalence_witness(&first, &second, budget)
        })? {
            None => {}
            Some(Some(_)) => return Ok(()),
            Some(None) => {
                let weak = traced.then_compared(weak);
                board.offer_buchi(&weak, turn)?;
                return lookahead::improve(&weak, 1, board, turn).map(drop);
            }
        }
    }
}

/// The minimal weak deterministic automaton for the language of `buchi`, if there is one.
pub(super) fn guess(buchi: &Buchi, budget: &Budget) -> Result<Buchi> {
    let subsets = Buchi(buchi.0.with_finals(|_| true).determinize(budget)?.into());
    let (dfa, component) = (&subsets.0, subsets.components());
    let keyed = dfa
        .states()
        .map(|state| (component[state.index()] as usize, state));
    let (members, access) = (
        Groups::by_key(dfa.state_count(), keyed),
        AccessWords::new(dfa),
    );
    // Even colours accept. Each component gets the highest that none after it is below.
    let (top, mut colours) = (2 * dfa.state_count() + 2, Vec::<usize>::new());
    for states in members.iter().take_while(|states| !states.is_empty()) {
        let is_partial = states
            .iter()
            .any(|&state| dfa.edges(state).len() < dfa.alphabet().len());
        let edges = states.iter().flat_map(|&state| dfa.edges(state));
        let later = edges.filter_map(|edge| colours.get(component[edge.target.index()] as usize));
        let mut colour = later
            .copied()
            .fold(top - usize::from(is_partial), usize::min);
        if let Some((state, period)) = cycle(dfa, states[0], &component) {
            let stem = access.word_to(state);
            budget.spend(8 * (stem.len() + period.len()) * buchi.0.transition_count())?;
            colour -= usize::from(buchi.accepts(&stem, &period) != colour.is_multiple_of(2));
        }
        colours.push(colour);
    }
    let coloured =
        dfa.with_finals(|state| colours[component[state.index()] as usize].is_multiple_of(2));
    Ok(Buchi(coloured.minimal_dfa(budget)?.into()).trim())
}

/// A state in the component of `start`, and a word that leads back to it, if there is a cycle.
fn cycle(dfa: &Nfa, start: State, component: &[u32]) -> Option<(State, Word)> {
    let (mut state, mut word, mut places) = (start, Word::new(), rustc_hash::FxHashMap::default());
    loop {
        if let Some(place) = places.insert(state, word.len()) {
            return Some((state, word.split_off(place)));
        }
        let mut edges = dfa.edges(state).iter();
        let edge = edges.find(|edge| component[edge.target.index()] == component[start.index()])?;
        word.push(edge.symbol);
        state = edge.target;
    }
}
