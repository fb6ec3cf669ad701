//! The cells of a fooling set, indexed by the states of their rows and of their columns.

use super::side::Line;
use crate::base::{Marks, Meter, Result, State};

/// Which of a cell's two lines is meant.
pub(super) const ROW: usize = 0;
pub(super) const COLUMN: usize = 1;

/// A row and a column that both hold `state`.
#[derive(Clone)]
pub(super) struct Crossing {
    pub(super) state: State,
    pub(super) lines: [Line; 2],
}

impl Crossing {
    pub(super) fn letters(&self) -> usize {
        self.lines[ROW].word.len() + self.lines[COLUMN].word.len()
    }

    fn width(&self) -> usize {
        self.lines[ROW].states.len() + self.lines[COLUMN].states.len()
    }
}

/// A cell's number. It lasts until [`Chosen::tidy`].
pub(super) type Member = usize;

pub(super) struct Chosen {
    /// Cells that have left stay in the index for a while, as `None`.
    cells: Vec<Option<Crossing>>,
    is_present: Vec<bool>,
    /// For rows and for columns, and each state, the members whose line holds it.
    index: [Vec<Vec<u32>>; 2],
    /// For each state, whether both lines of some member hold it.
    is_taken: Vec<bool>,
    len: usize,
    letters: usize,
    met: Marks,
    scratch: Vec<Member>,
    in_row: Marks,
}

impl Chosen {
    pub(super) fn new(states: usize) -> Self {
        Self {
            cells: Vec::new(),
            is_present: Vec::new(),
            index: [(); 2].map(|()| vec![Vec::new(); states]),
            is_taken: vec![false; states],
            len: 0,
            letters: 0,
            met: Marks::new(Self::capacity(states)),
            scratch: vec![0; Self::capacity(states) + 1],
            in_row: Marks::new(states),
        }
    }

    /// Members are numbered below this.
    pub(super) fn capacity(states: usize) -> usize {
        2 * states + 64
    }

    pub(super) fn len(&self) -> usize {
        self.len
    }

    pub(super) fn letters(&self) -> usize {
        self.letters
    }

    pub(super) fn cells(&self) -> impl Iterator<Item = &Crossing> {
        self.cells.iter().flatten()
    }

    pub(super) fn get(&self, member: Member) -> &Crossing {
        self.cells[member].as_ref().expect("it has not left")
    }

    pub(super) fn is_taken(&self, state: State) -> bool {
        self.is_taken[state.index()]
    }

    /// The members whose row, or else whose column, has one of `states`.
    pub(super) fn meeting(
        &mut self,
        side: usize,
        states: &[State],
        meter: &mut Meter,
    ) -> Result<Vec<Member>> {
        self.met.clear();
        let (mut len, mut steps) = (0, 20);
        for state in states {
            let listed = &self.index[side][state.index()];
            steps += 2 + listed.len();
            for &member in listed {
                // Without a branch, which would be mispredicted half the time.
                self.scratch[len] = member as usize;
                len += usize::from(
                    self.is_present[member as usize] & self.met.insert(member as usize),
                );
            }
        }
        meter.tick(steps)?;
        Ok(self.scratch[..len].to_vec())
    }

    /// The members that are compatible with the cell of these lines.
    pub(super) fn blockers(&mut self, lines: &[Line; 2], meter: &mut Meter) -> Result<Vec<Member>> {
        let mut members = self.meeting(COLUMN, &lines[ROW].states, meter)?;
        self.meeting(ROW, &lines[COLUMN].states, meter)?;
        members.retain(|&member| self.met.contains(member));
        Ok(members)
    }

    /// `cell` has no blockers.
    pub(super) fn insert(&mut self, cell: Crossing, meter: &mut Meter) -> Result<()> {
        meter.tick(4 * cell.width())?;
        self.enter(cell);
        Ok(())
    }

    fn enter(&mut self, cell: Crossing) {
        for (index, line) in self.index.iter_mut().zip(&cell.lines) {
            (line.states.iter()).for_each(|it| index[it.index()].push(self.cells.len() as u32));
        }
        self.mark_taken(&cell, true);
        (self.len, self.letters) = (self.len + 1, self.letters + cell.letters());
        self.cells.push(Some(cell));
        self.is_present.push(true);
    }

    pub(super) fn remove(&mut self, member: Member) {
        let cell = self.cells[member].take().expect("it has not left");
        self.is_present[member] = false;
        self.mark_taken(&cell, false);
        (self.len, self.letters) = (self.len - 1, self.letters - cell.letters());
    }

    /// Two cells that both have a state in row and column are compatible, so it has one owner.
    fn mark_taken(&mut self, cell: &Crossing, is_taken: bool) {
        self.in_row.clear();
        for state in &*cell.lines[ROW].states {
            self.in_row.insert(state.index());
        }
        for state in &*cell.lines[COLUMN].states {
            if self.in_row.contains(state.index()) {
                self.is_taken[state.index()] = is_taken;
            }
        }
    }

    /// Numbers the members anew if many have left. It is due before each insertion.
    pub(super) fn tidy(&mut self, meter: &mut Meter) -> Result<()> {
        if self.cells.len() < self.len + self.len / 2 + 32 {
            return Ok(());
        }
        meter.tick(self.is_taken.len() + 3 * self.cells().map(Crossing::width).sum::<usize>())?;
        self.index.iter_mut().flatten().for_each(Vec::clear);
        self.is_present.clear();
        (self.len, self.letters) = (0, 0);
        for cell in std::mem::take(&mut self.cells).into_iter().flatten() {
            self.enter(cell);
        }
        Ok(())
    }
}
