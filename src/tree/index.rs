//! From a state to the rules that can take it as an argument.

use std::cell::RefCell;

use rustc_hash::FxHashMap;

use super::{Automaton, SetId};
use crate::base::{Budget, Groups, Resource, Result, State, Symbol, bits};

/// One argument position of one symbol.
#[derive(Clone, Copy)]
pub(super) struct Position {
    pub(super) symbol: Symbol,
    pub(super) argument: usize,
}

/// A *slot* is a set of states at a position where some rule has it. Slots are numbered position
/// by position, and automata over one signature number their positions alike.
pub(super) struct Index {
    pub(super) positions: Vec<Position>,
    /// For each symbol, the number of its first position.
    pub(super) first_position: Vec<usize>,
    pub(super) sets_of_state: Groups<SetId>,
    pub(super) slots_of_set: Groups<u32>,
    pub(super) position_of_slot: Vec<u32>,
    /// The rules, numbered within their symbol.
    pub(super) rules_of_slot: Groups<u32>,
    /// For each position, the slot of each rule.
    pub(super) slot_of_rule: Groups<u32>,
    scratch: RefCell<Vec<u64>>,
}

impl Index {
    pub(super) fn new(automaton: &Automaton, budget: &Budget) -> Result<Self> {
        let size: usize = automaton
            .symbols()
            .map(|symbol| automaton.rules_of(symbol).len() * automaton.signature.arity(symbol))
            .sum();
        if size >= u32::MAX as usize {
            return Err(Resource::Memory.into());
        }
        budget.reserve(size * 8 + automaton.sets.items().len() * 4)?;
        let (mut positions, mut first_position, mut slots) = (Vec::new(), Vec::new(), Vec::new());
        let (mut slot_of_rule, mut numbers, mut meter) =
            (Groups::default(), FxHashMap::default(), budget.meter());
        for symbol in automaton.symbols() {
            first_position.push(positions.len());
            for argument in 0..automaton.signature.arity(symbol) {
                numbers.clear();
                for (arguments, _) in automaton.rules_of(symbol) {
                    meter.tick(1)?;
                    slot_of_rule.add(*numbers.entry(arguments[argument]).or_insert_with(|| {
                        slots.push((arguments[argument], positions.len() as u32));
                        slots.len() as u32 - 1
                    }));
                }
                slot_of_rule.close();
                positions.push(Position { symbol, argument });
            }
        }
        let members = automaton
            .sets
            .iter()
            .zip(0..)
            .flat_map(|(set, id)| set.iter().map(move |state| (state.index(), id)));
        let rules = slot_of_rule
            .iter()
            .flat_map(|slots| slots.iter().map(|&slot| slot as usize).zip(0..));
        Ok(Self {
            positions,
            first_position,
            sets_of_state: Groups::by_key(automaton.state_count(), members),
            slots_of_set: Groups::by_key(
                automaton.sets.len(),
                slots.iter().map(|slot| slot.0 as usize).zip(0..),
            ),
            position_of_slot: slots.iter().map(|slot| slot.1).collect(),
            rules_of_slot: Groups::by_key(slots.len(), rules),
            slot_of_rule,
            scratch: bits::empty(slots.len()).into(),
        })
    }

    pub(super) fn position(&self, slot: u32) -> Position {
        self.positions[self.position_of_slot[slot as usize] as usize]
    }

    /// Replaces `slots` by those that meet `states`, in order.
    pub(super) fn slots_meeting(&self, states: &[State], slots: &mut Vec<u32>) {
        slots.clear();
        for &set in states
            .iter()
            .flat_map(|state| &self.sets_of_state[state.index()])
        {
            slots.extend(self.slots_of_set[set as usize].iter().copied());
        }
        bits::sort_distinct(
            slots,
            &mut self.scratch.borrow_mut(),
            (|slot| slot as usize, |slot| slot as u32),
        );
    }

    /// Sorted slots, position by position.
    pub(super) fn by_position<'s>(&self, slots: &'s [u32]) -> impl Iterator<Item = &'s [u32]> {
        slots.chunk_by(|&a, &b| {
            self.position_of_slot[a as usize] == self.position_of_slot[b as usize]
        })
    }
}
