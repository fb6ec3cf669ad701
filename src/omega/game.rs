//! Delayed and fair simulation as parity games with three priorities (Etessami, Wilke and Schuller,
//! "Fair simulation relations, parity games, and state space reduction for Büchi automata").
//!
//! Spoiler moves in one automaton and Duplicator answers in the other. Duplicator wins a play if
//! priority 2 recurs, or if priority 1 does not.

use super::Buchi;
use crate::base::{Budget, Groups, Interner, Result, State};

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Rules {
    /// Each final state of Spoiler is answered by a later one. Merging by it keeps the language.
    Delayed,
    /// An accepting run is answered by an accepting run. It implies inclusion, and no more.
    Fair,
}

/// A position has two states, whether an answer is owed, and Spoiler's symbol if she has just moved.
const TO_MOVE: u32 = u32::MAX;

struct Game {
    successors: Groups<u32>,
    predecessors: Groups<u32>,
    is_spoilers: Vec<bool>,
    priorities: Vec<u8>,
}

/// For each pair, whether its second state, of `bigger`, simulates its first, of `smaller`.
/// `None` if the game has more than `most` moves. `smaller` is trim, and the pairs are distinct.
pub(crate) fn simulates(
    smaller: &Buchi,
    bigger: &Buchi,
    pairs: &[(State, State)],
    rules: Rules,
    most: usize,
    budget: &Budget,
) -> Result<Option<Vec<bool>>> {
    let (smaller, bigger, mut positions) = (&smaller.0, &bigger.0, Interner::<u32>::default());
    let arrive = |small: State, big: State, owed: bool| {
        let owed =
            rules == Rules::Delayed && (owed || smaller.is_final(small)) && !bigger.is_final(big);
        [
            small.index() as u32,
            big.index() as u32,
            owed.into(),
            TO_MOVE,
        ]
    };
    pairs.iter().try_for_each(|&(small, big)| {
        positions
            .intern(&arrive(small, big, false), budget)
            .map(drop)
    })?;
    let (mut successors, mut is_spoilers, mut priorities, mut meter) =
        (Groups::default(), Vec::new(), Vec::new(), budget.meter());
    while successors.len() < positions.len() {
        if successors.items().len() > most {
            return Ok(None);
        }
        let here = &positions[successors.len()];
        let (small, big, owed, symbol) = (
            State::new(here[0] as usize),
            State::new(here[1] as usize),
            here[2],
            here[3],
        );
        meter.tick(30 + 8 * (smaller.edges(small).len() + bigger.edges(big).len()))?;
        is_spoilers.push(symbol == TO_MOVE);
        if symbol == TO_MOVE {
            for edge in smaller.edges(small) {
                let moved = [
                    edge.target.index() as u32,
                    big.index() as u32,
                    owed,
                    edge.symbol.index() as u32,
                ];
                successors.add(positions.intern(&moved, budget)? as u32);
            }
            priorities.push(match rules {
                Rules::Delayed => 2 - owed as u8,
                Rules::Fair if bigger.is_final(big) => 2,
                Rules::Fair => smaller.is_final(small).into(),
            });
        } else {
            let answers = bigger.post(big, crate::base::Symbol::new(symbol as usize));
            for answer in answers {
                successors.add(
                    positions.intern(&arrive(small, answer.target, owed == 1), budget)? as u32,
                );
            }
            // With no answer, Duplicator stays here for ever, and loses.
            if answers.is_empty() {
                successors.add(successors.len() as u32);
            }
            priorities.push(answers.is_empty().into());
        }
        successors.close();
    }
    let turned = successors
        .iter()
        .zip(0..)
        .flat_map(|(targets, source)| targets.iter().map(move |&target| (target as usize, source)));
    let game = Game {
        predecessors: Groups::by_key(successors.len(), turned),
        successors,
        is_spoilers,
        priorities,
    };
    let mut won = game.won_by_duplicator(budget)?;
    won.truncate(pairs.len());
    Ok(Some(won))
}

impl Game {
    /// `arena` less the positions from which the player can force the play to a goal in it.
    fn without_attractor(
        &self,
        arena: &[bool],
        spoiler: bool,
        is_goal: impl Fn(usize) -> bool,
        budget: &Budget,
    ) -> Result<Vec<bool>> {
        budget.spend(arena.len() + 4 * self.successors.items().len())?;
        let (mut rest, mut exits) = (arena.to_vec(), vec![0; arena.len()]);
        let mut stack: Vec<_> = (0..arena.len())
            .filter(|&position| arena[position] && is_goal(position))
            .collect();
        stack.iter().for_each(|&position| rest[position] = false);
        while let Some(position) = stack.pop() {
            for source in self.predecessors[position]
                .iter()
                .map(|&source| source as usize)
            {
                if rest[source] && exits[source] == 0 {
                    let all = || {
                        self.successors[source]
                            .iter()
                            .filter(|&&target| arena[target as usize])
                            .count() as u32
                    };
                    exits[source] = if self.is_spoilers[source] == spoiler {
                        1
                    } else {
                        all()
                    };
                }
                if rest[source] {
                    exits[source] -= 1;
                    rest[source] = exits[source] > 0;
                    stack.extend((!rest[source]).then_some(source));
                }
            }
        }
        Ok(rest)
    }

    /// Zielonka's algorithm, unrolled for three priorities.
    fn won_by_duplicator(&self, budget: &Budget) -> Result<Vec<bool>> {
        let mut arena = vec![true; self.priorities.len()];
        loop {
            let mut lost = self.without_attractor(
                &arena,
                false,
                |position| self.priorities[position] == 2,
                budget,
            )?;
            loop {
                let calm = self.without_attractor(
                    &lost,
                    true,
                    |position| self.priorities[position] == 1,
                    budget,
                )?;
                if !calm.contains(&true) {
                    break;
                }
                lost = self.without_attractor(&lost, false, |position| calm[position], budget)?;
            }
            if !lost.contains(&true) {
                return Ok(arena);
            }
            arena = self.without_attractor(&arena, true, |position| lost[position], budget)?;
        }
    }
}
