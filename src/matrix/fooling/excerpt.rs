//! A [`Table`] cut from the matrix of a language that has no DFA at hand.

use rustc_hash::FxHashSet;

use super::FoolingSearch;
use super::side::{Line, Side};
use super::trail::Trail;
use crate::base::{BitMatrix, Budget, Meter, Result, Symbol, bits};
use crate::matrix::{Cell, Columns, Table};
use crate::word::Word;

/// Some rows and columns, each with a word.
pub(crate) struct Excerpt {
    pub(crate) table: Table,
    prefixes: Vec<Trail>,
    suffixes: Vec<Trail>,
}

impl Excerpt {
    /// The lines are sets of so many `states`. A cell is set when its row and its column meet.
    fn new([rows, columns]: [Vec<Line>; 2], states: usize, budget: &Budget) -> Result<Self> {
        let (mut rows_with, mut meter) =
            (BitMatrix::new(states, rows.len(), budget)?, budget.meter());
        for (row, line) in rows.iter().enumerate() {
            meter.tick(line.states.len())?;
            (line.states.iter()).for_each(|state| rows_with.set(state.index(), row));
        }
        let (mut distinct, mut suffixes) = (Columns::default(), Vec::new());
        for line in columns {
            let mut met = bits::empty(rows.len());
            meter.tick(line.states.len() * met.len())?;
            for state in &*line.states {
                bits::union_with(&mut met, rows_with.row(state.index()));
            }
            if distinct.intern(&met, budget)?.index() == suffixes.len() {
                suffixes.push(line.word);
            }
        }
        Ok(Self {
            table: Table::new(rows.len(), distinct, false, budget)?,
            prefixes: rows.into_iter().map(|line| line.word).collect(),
            suffixes,
        })
    }

    /// A prefix of the cell's row, and a suffix of its column.
    pub(crate) fn words(&self, cell: Cell) -> (Word, Word) {
        (
            self.prefixes[cell.row.index()].forwards(),
            self.suffixes[cell.column.index()].backwards(),
        )
    }
}

impl Side {
    /// Up to `most` distinct lines: `first`, then those that the states hold, then their successors.
    fn lines(&mut self, first: Vec<Line>, most: usize, meter: &mut Meter) -> Result<Vec<Line>> {
        let depth = self.held.iter().map(Vec::len).max().unwrap_or(0);
        let held =
            (0..depth).flat_map(|place| self.held.iter().filter_map(move |own| own.get(place)));
        let mut seen = FxHashSet::default();
        let mut is_new = |line: &Line| !line.states.is_empty() && seen.insert(line.hash);
        let known = first
            .into_iter()
            .chain([self.stepper.start()])
            .chain(held.cloned());
        let mut lines: Vec<_> = known.filter(&mut is_new).take(most).collect();
        lines.sort_by_key(|line| line.word.len());
        let mut next = 0;
        while next < lines.len() {
            for symbol in Symbol::range(self.stepper.nfa.alphabet().len()) {
                if lines.len() == most {
                    return Ok(lines);
                }
                let line = self.stepper.extend(&lines[next], symbol, meter)?;
                lines.extend(Some(line).filter(&mut is_new));
            }
            next += 1;
        }
        Ok(lines)
    }
}

impl FoolingSearch {
    /// A table with up to `most` rows and as many columns, those of the chosen cells first.
    pub(crate) fn excerpt(&mut self, most: usize, budget: &Budget) -> Result<Excerpt> {
        let mut lines = [Vec::new(), Vec::new()];
        for (index, side) in self.sides.iter_mut().enumerate() {
            let chosen = self.chosen.cells().map(|cell| cell.lines[index].clone());
            lines[index] = side.lines(chosen.collect(), most, &mut budget.meter())?;
        }
        Excerpt::new(lines, self.state_count(), budget)
    }
}
