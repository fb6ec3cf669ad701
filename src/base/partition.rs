//! A partition of states that can be refined in time proportional to the states marked.

use super::State;

/// The members of a block lie side by side in `members`, the marked ones first.
pub(crate) struct Partition {
    members: Vec<State>,
    places: Vec<Place>,
    blocks: Vec<Block>,
    touched: Vec<u32>,
}

#[derive(Clone, Copy)]
struct Place {
    block: u32,
    position: u32,
}

#[derive(Clone, Copy)]
struct Block {
    start: u32,
    unmarked: u32,
    end: u32,
}

impl Partition {
    /// All states in one block, or no block if there is no state.
    pub(crate) fn new(states: usize) -> Self {
        let whole = Block {
            start: 0,
            unmarked: 0,
            end: states as u32,
        };
        Self {
            members: State::range(states).collect(),
            places: (0..states as u32)
                .map(|position| Place { block: 0, position })
                .collect(),
            blocks: if states == 0 { Vec::new() } else { vec![whole] },
            touched: Vec::new(),
        }
    }

    pub(crate) fn len(&self) -> usize {
        self.blocks.len()
    }

    #[inline]
    pub(crate) fn block_of(&self, state: State) -> usize {
        self.places[state.index()].block as usize
    }

    #[inline]
    pub(crate) fn members(&self, block: usize) -> &[State] {
        let Block { start, end, .. } = self.blocks[block];
        &self.members[start as usize..end as usize]
    }

    /// Splits each block that `splitter` cuts. The smaller part gets the next free number,
    /// and `on_split` is told the number of the block that it came from.
    #[inline]
    pub(crate) fn split(
        &mut self,
        splitter: impl IntoIterator<Item = State>,
        mut on_split: impl FnMut(usize),
    ) {
        splitter.into_iter().for_each(|state| self.mark(state));
        while let Some(old) = self.touched.pop() {
            let new = self.blocks.len() as u32;
            let block = &mut self.blocks[old as usize];
            let Block {
                start,
                unmarked: cut,
                end,
            } = *block;
            block.unmarked = start;
            if cut == end {
                continue;
            }
            let (kept, moved) = if cut - start <= end - cut {
                (cut..end, start..cut)
            } else {
                (start..cut, cut..end)
            };
            *block = Block {
                start: kept.start,
                unmarked: kept.start,
                end: kept.end,
            };
            self.blocks.push(Block {
                start: moved.start,
                unmarked: moved.start,
                end: moved.end,
            });
            for state in &self.members[moved.start as usize..moved.end as usize] {
                self.places[state.index()].block = new;
            }
            on_split(old as usize);
        }
    }

    #[inline]
    fn mark(&mut self, state: State) {
        let Place {
            block: index,
            position,
        } = self.places[state.index()];
        let block = &mut self.blocks[index as usize];
        if position < block.unmarked || block.end - block.start == 1 {
            return;
        }
        if block.unmarked == block.start {
            self.touched.push(index);
        }
        let other = self.members[block.unmarked as usize];
        self.members
            .swap(position as usize, block.unmarked as usize);
        self.places[other.index()].position = position;
        self.places[state.index()].position = block.unmarked;
        block.unmarked += 1;
    }
}
