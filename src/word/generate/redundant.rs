//! NFAs of any size whose minimal automata are known, for measuring how methods scale.
//!
//! The *core* is a strongly connected DFA in which both symbols permute the states and one state
//! is final. Its reverse is deterministic too, so it is the minimal DFA in both directions and a
//! minimal NFA. It is unrolled into layers, and each state of each layer becomes a *block* of
//! copies, every one with some successors in the next block. All copies of a core state simulate
//! each other. A word leads to a part of one block, or backwards to all copies of one core state,
//! so both subset constructions stay linear.

use super::dice::Dice;
use super::draft::Draft;
use crate::base::Result;

/// The fewest copies in a block, unless the whole automaton is smaller.
pub(super) const COPIES: usize = 4;

/// The size of the core in the variant with few simulation classes.
pub(super) const FEW_CLASSES: usize = 64;

/// A bound on the transitions of a state, on average.
pub(super) const DEGREE: usize = 5;

pub(super) fn nfa(draft: &mut Draft, states: usize, core: usize, dice: &mut Dice) -> Result<()> {
    let layers = (states / COPIES / core).max(1);
    let blocks = layers * core;
    let start = |block: usize| block * (states / blocks) + block.min(states % blocks);
    let copies = |block: usize| start(block)..start(block + 1);
    let (next_class, next_layer) = (dice.permutation(core), dice.permutation(layers));
    draft.initial = copies(0).collect();
    draft.finals = (0..layers).flat_map(|layer| copies(layer * core)).collect();
    for block in 0..blocks {
        let shuffled = next_layer[block / core] * core + next_class[block % core];
        for (symbol, next) in [(block + 1) % blocks, shuffled].into_iter().enumerate() {
            let (from, to) = (copies(block), copies(next));
            // Every copy gets a successor and a predecessor, so none is useless.
            let turn = dice.index(to.len());
            for copy in 0..from.len().max(to.len()) {
                let target = to.start + (copy + turn) % to.len();
                draft.add(from.start + copy % from.len(), symbol, target)?;
            }
            for source in from {
                draft.add(source, symbol, to.start + dice.index(to.len()))?;
            }
        }
    }
    Ok(())
}
