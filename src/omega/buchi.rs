//! Büchi automata with accepting states, and the conversion of any automaton to one.

use super::components::components;
use super::emptiness::cycles;
use super::{Acceptance, Automaton, Builder, Mark};
use crate::base::{Budget, Groups, Interner, Result, State};
use crate::word::Nfa;

/// An automaton whose runs are accepted when they visit a final state infinitely often.
#[derive(Clone, Debug)]
pub(crate) struct Buchi(pub(crate) Nfa);

impl Buchi {
    /// For each state, the number of its strongly connected component. No transition leads higher.
    pub(crate) fn components(&self) -> Vec<u32> {
        let transitions = self.0.transitions();
        let ends = transitions.map(|(source, _, target)| (source.index(), target.index() as u32));
        components(&Groups::by_key(self.0.state_count(), ends))
    }

    /// The same, but `None` for a state on no cycle.
    pub(crate) fn cyclic_components(&self) -> Vec<Option<u32>> {
        let component = self.components();
        let stays = |state: State| {
            self.0
                .edges(state)
                .iter()
                .any(|edge| component[edge.target.index()] == component[state.index()])
        };
        self.0
            .states()
            .map(|state| stays(state).then(|| component[state.index()]))
            .collect()
    }

    /// Without the states that no accepting run visits. A state on no cycle stops being final.
    pub(crate) fn trim(&self) -> Self {
        let components = self.cyclic_components();
        let is_final = |state: State| self.0.is_final(state) && components[state.index()].is_some();
        Self(self.0.with_finals(is_final).trim())
    }

    pub(crate) fn to_automaton(&self, budget: &Budget) -> Result<Automaton> {
        let (nfa, mut builder) = (&self.0, Builder::new(budget));
        for transition in nfa.transitions() {
            builder.add(transition, nfa.is_final(transition.0).then_some(0))?;
        }
        builder.finish(
            nfa.alphabet().clone(),
            nfa.state_count(),
            nfa.initial_states().to_vec(),
            (1, Acceptance::Inf(0)),
        )
    }
}

impl Automaton {
    /// The same states and transitions, if the condition is one on final states.
    pub(crate) fn as_buchi(&self) -> Option<Buchi> {
        if !matches!(self.acceptance, Acceptance::Inf(_))
            && self.acceptance != Acceptance::TRUE
            && self.acceptance != Acceptance::FALSE
        {
            return None;
        }
        let mut finals = Vec::new();
        for state in self.states() {
            let accepting = self
                .edges(state)
                .iter()
                .filter(|&&edge| self.acceptance.holds(self.marks(edge)))
                .count();
            if accepting > 0 {
                finals.push((accepting == self.edges(state).len()).then_some(state)?);
            }
        }
        let transitions: Vec<_> = self
            .transitions()
            .map(|(source, edge)| (source, edge.symbol, edge.target))
            .collect();
        Some(Buchi(Nfa::new(
            self.alphabet().clone(),
            self.state_count(),
            self.initial_states().iter().copied(),
            finals,
            &transitions,
        )))
    }

    /// A trim Büchi automaton for the language.
    ///
    /// A run may jump into a copy of a component that lacks the `Fin` marks of one clause of the
    /// condition, where a counter waits for each `Inf` mark in turn.
    pub(crate) fn to_buchi(&self, budget: &Budget) -> Result<Buchi> {
        if let Some(buchi) = self.as_buchi() {
            return Ok(buchi.trim());
        }
        // A state is an original one, the number of its copy or 0, and the counter.
        let (mut states, mut transitions, mut finals) =
            (Interner::<u32>::default(), Vec::new(), Vec::new());
        let mut number = |state: State, copy: u32, count: usize| {
            states
                .intern(&[state.index() as u32, copy, count as u32], budget)
                .map(State::new)
        };
        let (reachable, mut copy, mut meter) = (self.reachable_transitions(), 0, budget.meter());
        let initial: Vec<_> = self
            .initial_states()
            .iter()
            .map(|&state| number(state, 0, 0))
            .collect::<Result<_>>()?;
        // A component whose condition only asks to visit marks needs no jump, and counts in place.
        let (mut goals, mut component_of) = (Vec::new(), vec![None; self.state_count()]);
        for component in cycles(&reachable) {
            let clauses = self
                .acceptance
                .within(&self.marks_on(&component))
                .clauses(budget)?;
            if let [only] = &clauses[..]
                && only.fin.is_empty()
            {
                component
                    .iter()
                    .for_each(|it| component_of[it.0.index()] = Some(goals.len()));
                goals.push(only.inf.clone());
                continue;
            }
            for clause in clauses {
                budget.check()?;
                let allowed = |&(_, edge): &(State, _)| {
                    !self
                        .marks(edge)
                        .iter()
                        .any(|mark| clause.fin.binary_search(mark).is_ok())
                };
                for inside in cycles(
                    &component
                        .iter()
                        .copied()
                        .filter(allowed)
                        .collect::<Vec<_>>(),
                ) {
                    let (seen, goal) = (self.marks_on(&inside), clause.inf.len());
                    if !clause
                        .inf
                        .iter()
                        .all(|mark| seen.binary_search(mark).is_ok())
                    {
                        continue;
                    }
                    copy += 1;
                    for (source, edge) in inside {
                        meter.tick(8 * goal)?;
                        transitions.push((
                            number(source, 0, 0)?,
                            edge.symbol,
                            number(edge.target, copy, 0)?,
                        ));
                        finals.push(number(source, copy, goal)?);
                        for count in 0..=goal {
                            let next = counted(count, &clause.inf, self.marks(edge));
                            transitions.push((
                                number(source, copy, count)?,
                                edge.symbol,
                                number(edge.target, copy, next)?,
                            ));
                        }
                    }
                }
            }
        }
        for &(source, edge) in &reachable {
            let own = component_of[source.index()];
            let goal = own.map_or(&[][..], |own| &goals[own]);
            let stays = own == component_of[edge.target.index()];
            meter.tick(8 * goal.len())?;
            if own.is_some() {
                finals.push(number(source, 0, goal.len())?);
            }
            for count in 0..=goal.len() {
                let next = if stays {
                    counted(count, goal, self.marks(edge))
                } else {
                    0
                };
                transitions.push((
                    number(source, 0, count)?,
                    edge.symbol,
                    number(edge.target, 0, next)?,
                ));
            }
        }
        Ok(Buchi(Nfa::new(
            self.alphabet().clone(),
            states.len(),
            initial,
            finals,
            &transitions,
        ))
        .trim())
    }
}

/// How many marks of `goal` have been seen in turn, after `count` of them and then `marks`.
fn counted(count: usize, goal: &[Mark], marks: &[Mark]) -> usize {
    let from = if count == goal.len() { 0 } else { count };
    from + goal[from..]
        .iter()
        .take_while(|mark| marks.contains(mark))
        .count()
}
