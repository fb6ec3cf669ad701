//! The cheap reductions that the other tasks start from, where the DFA is not small.

use super::board::Board;
use super::scheduler::{Task, Turn};
use crate::base::{Result, tuning};

pub(super) const TASK: Task<Board> = Task {
    name: "simulation",
    weight: tuning::weights::SIMULATION,
    is_random: false,
    run,
};

fn run(board: &Board, turn: &Turn) -> Result<()> {
    let (best, budget) = (&board.best, &turn.budget);
    let shrink = || {
        best.offer(best.nfa().without_twins(budget)?, turn);
        best.offer(best.nfa().shrink_by_simulation(budget)?, turn);
        Ok(())
    };
    // The others go on even if the relation does not fit the memory.
    let outcome = shrink();
    board.mark_shrunk(turn);
    outcome
}
