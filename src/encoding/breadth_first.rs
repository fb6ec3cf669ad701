//! Numbers a complete DFA's states in the order in which a breadth-first search meets them.
//!
//! Read the transition table row by row. The numbering is breadth-first exactly when each state
//! first occurs after the state before it, and ahead of its own row. That takes O(N²·|Σ|) clauses
//! and leaves one model of each DFA whose states are all reachable. A smaller DFA can be unrolled
//! into such a one, so the formula still means "at most N states".

use super::problem::Problem;
use super::size::{Count, Size};
use crate::base::{Budget, Result, Symbol};
use crate::formula::{ClauseSink, Gates, Vars};

/// `sections` are the targets of each state on each symbol.
pub(super) fn demand(
    sections: impl Iterator<Item = Vars>,
    problem: &Problem,
    sink: &mut dyn ClauseSink,
    budget: &Budget,
) -> Result<()> {
    let (later_states, symbols) = (problem.states - 1, problem.alphabet.len());
    // For each state but 0, whether it is the target of a section so far.
    let mut before: Option<Vars> = None;
    for (section, targets) in sections.enumerate() {
        sink.reserve(later_states, 4 * later_states, budget)?;
        let met = sink.new_vars(later_states);
        for (at, target) in targets.iter().skip(1).enumerate() {
            let earlier = |at| before.map(|before| before.at(at));
            let ways: Vec<_> = earlier(at).into_iter().chain([target]).collect();
            sink.define_or(met.at(at), &ways);
            if at > 0 {
                let in_order: Vec<_> = earlier(at - 1).into_iter().chain([!met.at(at)]).collect();
                sink.add_clause(&in_order);
            }
            if section + 1 == (at + 1) * symbols {
                sink.add_clause(&[met.at(at)]);
            }
        }
        before = Some(met);
    }
    Ok(())
}

/// The highest number that the successor of a state up to `highest` can have.
pub(super) fn highest_successor(highest: usize, symbol: Symbol, symbols: usize) -> usize {
    highest
        .saturating_mul(symbols)
        .saturating_add(symbol.index() + 1)
}

pub(super) fn size(problem: &Problem) -> Size {
    let later_states = problem.states - 1;
    let sections = problem.states.saturating_mul(problem.alphabet.len());
    let per_section = Count::of(later_states) * 3 + later_states.saturating_sub(1);
    Size::new(Count::of(sections) * later_states, per_section * sections)
}
