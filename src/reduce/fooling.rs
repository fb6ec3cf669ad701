//! Raising the bound by fooling sets from the best automaton's own words, which need no DFA.

use rand::RngExt;

use super::board::Board;
use super::scheduler::{Task, Turn};
use crate::base::{Result, tuning};
use crate::certificate::Certificate;
use crate::matrix::fooling_set;

pub(super) const TASK: Task<Board> = Task {
    name: "fooling",
    weight: tuning::weights::FOOLING,
    is_random: true,
    run,
};

fn run(Board { best, .. }: &Board, turn: &Turn) -> Result<()> {
    let (mut rng, mut fruitless) = (turn.rng(), 0);
    loop {
        let nfa = best.nfa();
        let pairs = fooling_set(&nfa, rng.random(), &turn.budget)?;
        fruitless = if pairs.len() > best.lower() {
            0
        } else {
            fruitless + 1
        };
        let certificate = Certificate::of_fooling_set(nfa.alphabet().clone(), pairs);
        best.raise(certificate.lower_bound, turn, |_| Ok(certificate));
        if fruitless >= tuning::fooling::FRUITLESS_SEARCHES {
            best.wait_below(nfa.state_count(), turn)?;
        }
    }
}
