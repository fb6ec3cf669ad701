//! The counterexample-guided search for legal grids: solve, find the windows they lose, add those.

use super::formula::{Answer, Formula};
use super::windows::{self, Window};
use crate::base::{Budget, Result};
use crate::matrix::{Columns, Matrix, distinct};

/// The missed words looked at, and the windows added, in one round.
const WORDS: usize = 24;
const WINDOWS: usize = 8;

/// Runs up to `rounds` rounds, each with `conflicts` for the solver, and appends to `learnt`.
/// The grids of the answer are legal.
pub(super) fn refine(
    matrix: &Matrix,
    (formula, columns): (&mut Formula<'_>, &mut Columns),
    learnt: &mut Vec<Window>,
    (rounds, conflicts): (usize, u32),
    budget: &Budget,
) -> Result<Answer> {
    for _ in 0..rounds {
        let grids = match formula.solve(conflicts, budget)? {
            Answer::Grids(grids) => distinct(grids),
            answer => return Ok(answer),
        };
        let lost = windows::lost_by(matrix, columns, &grids, WORDS, budget)?;
        if lost.is_empty() {
            return Ok(Answer::Grids(grids));
        }
        for window in lost.into_iter().take(WINDOWS) {
            formula.add(&window, columns, budget)?;
            learnt.push(window);
        }
    }
    Ok(Answer::Unknown)
}
