//! Shrinking the problem of covering a matrix by grids, without changing the size of its answer.
//!
//! Only prime rows and columns matter. Two set cells are compatible when the rectangle that they
//! span is all set, and a cover is a partition into compatible cells. If `u` is compatible with `v`
//! and with every remaining cell that `v` is compatible with, `u` can follow `v` into any grid.

use rustc_hash::FxHashMap;

use super::{Cell, Column, Table};
use crate::base::{BitMatrix, Budget, Result, bits};

/// What is left of a matrix to cover.
pub(crate) struct Kernel {
    /// Sets of compatible cells, connected by compatibility. Cells of different components
    /// conflict. A component of one cell needs a grid of its own.
    pub(crate) components: Vec<Vec<Cell>>,
    /// For a remaining cell, the columns of the cells that follow it.
    followers: FxHashMap<Cell, Vec<Column>>,
}

impl Kernel {
    pub(crate) fn new(table: &Table, budget: &Budget) -> Result<Self> {
        let mut reduced = Reduced::new(table, budget)?;
        let mut followers = FxHashMap::default();
        while reduced.sweep(&mut followers, budget)? {}
        let original = |cell: Place| Cell {
            row: table.prime_rows[cell.row],
            column: table.prime_columns[cell.column],
        };
        let components = reduced.components(budget)?;
        let followers = followers.into_iter().map(|(cell, columns)| {
            (
                original(cell),
                columns
                    .into_iter()
                    .map(|column| table.prime_columns[column])
                    .collect(),
            )
        });
        Ok(Self {
            components: components
                .into_iter()
                .map(|cells| cells.into_iter().map(original).collect())
                .collect(),
            followers: followers.collect(),
        })
    }

    /// The columns that a grid must hold in order to cover `cell` and all that follow it.
    pub(crate) fn columns_with(&self, cell: Cell) -> impl Iterator<Item = Column> {
        self.followers
            .get(&cell)
            .into_iter()
            .flatten()
            .copied()
            .chain([cell.column])
    }
}

/// A cell, by the positions of its row and its column among the prime ones.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Place {
    row: usize,
    column: usize,
}

/// The prime rows and columns, numbered anew, sparsest first.
struct Reduced {
    by_row: BitMatrix,
    by_column: BitMatrix,
    remaining: BitMatrix,
    /// The rows and the columns of the remaining cells that are compatible with one cell.
    rows: Vec<u64>,
    columns: Vec<u64>,
}

impl Reduced {
    fn new(table: &Table, budget: &Budget) -> Result<Self> {
        let (rows, columns) = (table.prime_rows.len(), table.prime_columns.len());
        let (mut by_row, mut by_column) = (
            BitMatrix::new(rows, columns, budget)?,
            BitMatrix::new(columns, rows, budget)?,
        );
        let mut position = vec![None; table.row_count()];
        table
            .prime_rows
            .iter()
            .enumerate()
            .for_each(|(index, &row)| position[row.index()] = Some(index));
        for (column, &original) in table.prime_columns.iter().enumerate() {
            budget.check()?;
            for row in bits::ones(table.columns().rows(original)).filter_map(|row| position[row]) {
                by_row.set(row, column);
                by_column.set(column, row);
            }
        }
        Ok(Self {
            remaining: by_row.clone(),
            by_row,
            by_column,
            rows: bits::empty(rows),
            columns: bits::empty(columns),
        })
    }

    /// Collects the rows and columns of the neighbours of `cell`, and returns the work done.
    fn survey(&mut self, cell: Place) -> usize {
        self.rows.fill(0);
        self.columns.fill(0);
        let mut work = self.rows.len();
        for row in bits::ones(self.by_column.row(cell.column)) {
            let mut any = 0;
            let words = self
                .remaining
                .row(row)
                .iter()
                .zip(self.by_row.row(cell.row));
            for (columns, (remaining, allowed)) in self.columns.iter_mut().zip(words) {
                *columns |= remaining & allowed;
                any |= remaining & allowed;
            }
            if any != 0 {
                bits::insert(&mut self.rows, row);
            }
            work += self.columns.len();
        }
        work
    }

    /// Lets each remaining cell take its followers, and tells whether any did.
    fn sweep(
        &mut self,
        followers: &mut FxHashMap<Place, Vec<usize>>,
        budget: &Budget,
    ) -> Result<bool> {
        let (mut changed, mut meter) = (false, budget.meter());
        let (mut wide_rows, mut tall_columns, mut cells) = (Vec::new(), Vec::new(), Vec::new());
        for row in 0..self.remaining.rows() {
            cells.clear();
            cells.extend(bits::ones(self.remaining.row(row)).map(|column| Place { row, column }));
            for &leader in &cells {
                if !self.remaining.get(leader.row, leader.column) {
                    continue;
                }
                meter.tick(self.survey(leader))?;
                wide_rows.clear();
                wide_rows.extend(
                    bits::ones(&self.rows)
                        .filter(|&row| bits::is_subset(&self.columns, self.by_row.row(row))),
                );
                tall_columns.clear();
                tall_columns.extend(
                    bits::ones(&self.columns)
                        .filter(|&column| bits::is_subset(&self.rows, self.by_column.row(column))),
                );
                meter.tick(wide_rows.len() * tall_columns.len())?;
                let mut gained = Vec::new();
                for &row in &wide_rows {
                    for follower in tall_columns.iter().map(|&column| Place { row, column }) {
                        if follower != leader && self.remaining.get(row, follower.column) {
                            bits::remove(self.remaining.row_mut(row), follower.column);
                            gained.extend(
                                followers
                                    .remove(&follower)
                                    .into_iter()
                                    .flatten()
                                    .chain([follower.column]),
                            );
                        }
                    }
                }
                if !gained.is_empty() {
                    changed = true;
                    let columns = followers.entry(leader).or_default();
                    columns.append(&mut gained);
                    columns.sort_unstable();
                    columns.dedup();
                }
            }
        }
        Ok(changed)
    }

    fn components(mut self, budget: &Budget) -> Result<Vec<Vec<Place>>> {
        let (mut components, mut meter) = (Vec::new(), budget.meter());
        for row in 0..self.remaining.rows() {
            while let Some(column) = bits::ones(self.remaining.row(row)).next() {
                bits::remove(self.remaining.row_mut(row), column);
                let (mut cells, mut next) = (vec![Place { row, column }], 0);
                while let Some(&cell) = cells.get(next) {
                    next += 1;
                    for row in bits::ones(self.by_column.row(cell.column)) {
                        meter.tick(self.columns.len())?;
                        self.columns.copy_from_slice(self.remaining.row(row));
                        bits::intersect_with(&mut self.columns, self.by_row.row(cell.row));
                        for column in bits::ones(&self.columns) {
                            bits::remove(self.remaining.row_mut(row), column);
                            cells.push(Place { row, column });
                        }
                    }
                }
                cells.sort_unstable();
                components.push(cells);
            }
        }
        Ok(components)
    }
}
