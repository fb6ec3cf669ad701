//! One round of the lookahead simulation game, between a state and a set of states.
//!
//! The attacker extends a path, and the defender follows with the set of all its answers until one
//! of them is related to the attacker's state. The lookahead is bounded by the number of positions
//! and not by their depth, so that it reaches far along narrow paths. A position that is no harder
//! for the defender than an earlier one is skipped, which also closes loops.

use std::ops::Range;

use super::effort::Effort;
use super::samples::Samples;
use crate::base::tuning::prune::{MEMBERS, POSITIONS};
use crate::base::{Result, State};
use crate::word::Nfa;

pub(super) struct Game<'a> {
    nfa: &'a Nfa,
    samples: &'a Samples,
    /// The attacker's state, and the defender's states as a part of `members`.
    positions: Vec<(State, Range<usize>)>,
    members: Vec<State>,
    answers: Vec<State>,
}

impl<'a> Game<'a> {
    pub(super) fn new(nfa: &'a Nfa, samples: &'a Samples) -> Self {
        Self {
            nfa,
            samples,
            positions: Vec::new(),
            members: Vec::new(),
            answers: Vec::new(),
        }
    }

    /// True only if the sorted states `big` accept all words of `small` between them, provided that
    /// the same holds for shorter words wherever `is_below(small, big)` said so.
    pub(super) fn defends(
        &mut self,
        small: State,
        big: &[State],
        mut is_below: impl FnMut(State, State) -> bool,
        effort: &mut Effort,
    ) -> Result<bool> {
        let Self {
            nfa,
            samples,
            positions,
            members,
            answers,
        } = self;
        positions.clear();
        members.clear();
        members.extend_from_slice(big);
        positions.push((small, 0..big.len()));
        let mut next = 0;
        while let Some((state, defenders)) = positions.get(next).cloned() {
            next += 1;
            if nfa.is_final(state) && !nfa.any_final(&members[defenders.clone()]) {
                return Ok(false);
            }
            for attacks in nfa.edges(state).chunk_by(|a, b| a.symbol == b.symbol) {
                nfa.post_of_set(&members[defenders.clone()], attacks[0].symbol, answers);
                effort.spend(4 * defenders.len() + (2 + attacks.len()) * answers.len())?;
                for target in attacks.iter().map(|edge| edge.target) {
                    if answers.binary_search(&target).is_ok()
                        || answers.iter().any(|&answer| is_below(target, answer))
                    {
                        continue;
                    }
                    effort.spend(positions.len() + 8 * answers.len())?;
                    let is_answer = |member| answers.binary_search(member).is_ok();
                    if positions.iter().any(|(earlier, set)| {
                        *earlier == target && members[set.clone()].iter().all(is_answer)
                    }) {
                        continue;
                    }
                    // A single answer has a game of its own, which was lost.
                    if answers.len() < 2
                        || positions.len() == POSITIONS
                        || members.len() > big.len() + MEMBERS
                        || !samples.may_cover(answers, target)
                    {
                        return Ok(false);
                    }
                    positions.push((target, members.len()..members.len() + answers.len()));
                    members.extend_from_slice(answers);
                }
            }
        }
        Ok(true)
    }
}
