//! The search for an accepting cycle under any acceptance condition (Baier, Blahoudek, Duret-Lutz,
//! Klein, Müller and Strejček, "Generic emptiness check for fun and profit").
//!
//! A component is accepting if the condition holds for all its marks. If not, either some `Fin`
//! mark is avoided, and its transitions go, or it is not, and the condition gets simpler.
//! This is polynomial for Büchi, Rabin, Streett and parity conditions.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::components::components;
use super::{Acceptance, Automaton, Edge, Mark};
use crate::base::{Budget, Groups, Result, State};
use crate::word::Word;

pub(crate) type Transition = (State, Edge);

/// The transitions inside each strongly connected component of the graph that they form.
pub(crate) fn cycles(transitions: &[Transition]) -> Vec<Vec<Transition>> {
    let mut numbers = FxHashMap::default();
    let mut number = |state: State| {
        let fresh = numbers.len() as u32;
        *numbers.entry(state).or_insert(fresh)
    };
    let ends: Vec<_> = transitions
        .iter()
        .map(|&(source, edge)| (number(source) as usize, number(edge.target)))
        .collect();
    let component = components(&Groups::by_key(numbers.len(), ends.iter().copied()));
    let inside = ends
        .iter()
        .zip(transitions)
        .filter(|&(&(source, target), _)| component[source] == component[target as usize]);
    let by_component = Groups::by_key(
        numbers.len(),
        inside.map(|(&(source, _), &transition)| (component[source] as usize, transition)),
    );
    by_component
        .iter()
        .filter(|inside| !inside.is_empty())
        .map(<[_]>::to_vec)
        .collect()
}

impl Automaton {
    /// The marks on some transitions, sorted.
    pub(crate) fn marks_on(&self, transitions: &[Transition]) -> Vec<Mark> {
        let mut marks: Vec<_> = transitions
            .iter()
            .flat_map(|&(_, edge)| self.marks(edge))
            .copied()
            .collect();
        marks.sort_unstable();
        marks.dedup();
        marks
    }

    /// The transitions that some run can take.
    pub(crate) fn reachable_transitions(&self) -> Vec<Transition> {
        let (mut reached, mut stack) = (
            vec![false; self.state_count()],
            self.initial_states().to_vec(),
        );
        let mut transitions = Vec::new();
        while let Some(state) = stack.pop() {
            if !std::mem::replace(&mut reached[state.index()], true) {
                transitions.extend(self.edges(state).iter().map(|&edge| (state, edge)));
                stack.extend(self.edges(state).iter().map(|edge| edge.target));
            }
        }
        transitions
    }

    /// The stem and the period of an accepted word.
    pub(super) fn accepted_lasso(&self, budget: &Budget) -> Result<Option<(Word, Word)>> {
        let reachable = self.reachable_transitions();
        let Some(inside) = self.accepting_cycle(&reachable, budget)? else {
            return Ok(None);
        };
        let (start, steps) = (inside[0].0, self.steps(&inside));
        let stem = path(&self.steps(&reachable), self.initial_states(), |state| {
            state == start
        });
        let (mut period, mut state, mut missing) = (Vec::new(), start, self.marks_on(&inside));
        while !missing.is_empty() || period.is_empty() {
            budget.check()?;
            let helps = |edge: &Edge| {
                missing.is_empty()
                    || self
                        .marks(*edge)
                        .iter()
                        .any(|mark| missing.binary_search(mark).is_ok())
            };
            let mut leg = path(&steps, &[state], |state| {
                steps[state.index()].iter().any(helps)
            });
            state = leg.last().map_or(state, |edge| edge.target);
            leg.extend(steps[state.index()].iter().copied().find(helps));
            state = leg.last().map_or(state, |edge| edge.target);
            missing.retain(|mark| !leg.iter().any(|&edge| self.marks(edge).contains(mark)));
            period.append(&mut leg);
        }
        period.extend(path(&steps, &[state], |state| state == start));
        let word = |edges: Vec<Edge>| edges.into_iter().map(|edge| edge.symbol).collect();
        Ok(Some((word(stem), word(period))))
    }

    fn steps(&self, transitions: &[Transition]) -> Groups<Edge> {
        Groups::by_key(
            self.state_count(),
            transitions
                .iter()
                .map(|&(source, edge)| (source.index(), edge)),
        )
    }

    /// Strongly connected transitions, among those given, whose marks together are accepted.
    pub(crate) fn accepting_cycle(
        &self,
        transitions: &[Transition],
        budget: &Budget,
    ) -> Result<Option<Vec<Transition>>> {
        let mut tasks: Vec<_> = cycles(transitions)
            .into_iter()
            .map(|inside| (inside, None))
            .collect();
        while let Some((inside, condition)) = tasks.pop() {
            budget.check()?;
            let seen = self.marks_on(&inside);
            let condition = Option::as_ref(&condition)
                .unwrap_or(&self.acceptance)
                .within(&seen);
            if condition.holds(&seen) {
                return Ok(Some(inside));
            }
            if let Acceptance::Or(operands) = condition {
                tasks.extend(
                    operands
                        .into_iter()
                        .map(|operand| (inside.clone(), Some(operand))),
                );
            } else if let Some(mark) = condition.obstacle(&seen) {
                let avoiding: Vec<_> = inside
                    .iter()
                    .copied()
                    .filter(|&(_, edge)| !self.marks(edge).contains(&mark))
                    .collect();
                let seeing = condition.substitute(&|atom| {
                    if *atom == Acceptance::Fin(mark) {
                        Acceptance::FALSE
                    } else {
                        atom.clone()
                    }
                });
                tasks.push((inside, Some(seeing)));
                tasks.extend(
                    cycles(&avoiding)
                        .into_iter()
                        .map(|inside| (inside, Some(condition.clone()))),
                );
            }
        }
        Ok(None)
    }
}

/// The edges of a shortest path from one of `starts` to a goal, which can be reached.
fn path(steps: &Groups<Edge>, starts: &[State], is_goal: impl Fn(State) -> bool) -> Vec<Edge> {
    let mut parents: FxHashMap<_, Option<Transition>> =
        starts.iter().map(|&start| (start, None)).collect();
    let mut queue: VecDeque<_> = starts.iter().copied().collect();
    while let Some(state) = queue.pop_front() {
        if is_goal(state) {
            let back = std::iter::successors(parents[&state], |(source, _)| parents[source]);
            let mut edges: Vec<_> = back.map(|(_, edge)| edge).collect();
            edges.reverse();
            return edges;
        }
        for &edge in &steps[state.index()] {
            parents.entry(edge.target).or_insert_with(|| {
                queue.push_back(edge.target);
                Some((state, edge))
            });
        }
    }
    Vec::new()
}
