//! Some rows and columns of a language's matrix, as bits.
//!
//! The grids of any NFA for the language cover every such part, so each bound on its covers holds
//! for the whole. Nothing here needs to know which row follows which.

use super::primes::primes;
use super::{Cell, Column, Columns, Grid, Row, RowSet};
use crate::base::{BitMatrix, Budget, Result, bits};

pub(crate) struct Table {
    columns: Columns,
    is_whole: bool,
    by_row: BitMatrix,
    row_sizes: Vec<usize>,
    column_sizes: Vec<usize>,
    /// The rows, and the columns, that are no union of others.
    pub(crate) prime_rows: Vec<Row>,
    pub(crate) prime_columns: Vec<Column>,
}

/// The chosen columns row by row, and how many of them each row has.
fn transposed(
    rows: usize,
    columns: &Columns,
    chosen: &[Column],
    budget: &Budget,
) -> Result<(BitMatrix, Vec<usize>)> {
    let mut by_row = BitMatrix::new(rows, chosen.len(), budget)?;
    let (mut sizes, mut meter) = (vec![0; rows], budget.meter());
    for (position, &column) in chosen.iter().enumerate() {
        let column = columns.rows(column);
        meter.tick(column.len() + bits::count(column))?;
        for row in bits::ones(column) {
            by_row.set(row, position);
            sizes[row] += 1;
        }
    }
    Ok((by_row, sizes))
}

impl Table {
    /// `is_whole` says that the language has no further rows or columns.
    pub(super) fn new(
        rows: usize,
        columns: Columns,
        is_whole: bool,
        budget: &Budget,
    ) -> Result<Self> {
        let column = |index| columns.rows(Column::new(index));
        let all: Vec<_> = Column::range(columns.len()).collect();
        let (by_row, frequencies) = transposed(rows, &columns, &all, budget)?;
        let column_sizes: Vec<_> = all
            .iter()
            .map(|&at| bits::count(columns.rows(at)))
            .collect();
        let prime_columns = primes(column, &column_sizes, &frequencies, budget)?;
        let prime_columns: Vec<_> = prime_columns.into_iter().map(Column::new).collect();
        // The other columns are unions of these, and so tell no more about the rows.
        let (by_prime, row_sizes) = transposed(rows, &columns, &prime_columns, budget)?;
        let frequencies: Vec<_> = prime_columns
            .iter()
            .map(|at| column_sizes[at.index()])
            .collect();
        let prime_rows = primes(|row| by_prime.row(row), &row_sizes, &frequencies, budget)?;
        Ok(Self {
            columns,
            is_whole,
            by_row,
            row_sizes,
            column_sizes,
            prime_rows: prime_rows.into_iter().map(Row::new).collect(),
            prime_columns,
        })
    }

    pub(crate) fn row_count(&self) -> usize {
        self.by_row.rows()
    }

    pub(crate) fn columns(&self) -> &Columns {
        &self.columns
    }

    pub(crate) fn is_whole(&self) -> bool {
        self.is_whole
    }

    /// The columns that are set in `row`.
    #[inline]
    pub(crate) fn row(&self, row: Row) -> &[u64] {
        self.by_row.row(row.index())
    }

    /// Low for a cell in a sparse row and a sparse column, which conflicts with many others.
    pub(crate) fn weight(&self, cell: Cell) -> usize {
        self.row_sizes[cell.row.index()] * self.column_sizes[cell.column.index()]
    }

    /// The grid of all rows that have these columns.
    pub(crate) fn grid_of_columns(&self, columns: impl IntoIterator<Item = Column>) -> Grid {
        let mut grid = Grid::full(self.row_count());
        (columns.into_iter()).for_each(|column| grid.restrict(self.columns.rows(column)));
        grid
    }

    /// The columns that these rows share.
    pub(crate) fn columns_of(&self, grid: &Grid) -> Vec<u64> {
        let mut columns = bits::full(self.columns.len());
        (grid.rows()).for_each(|row| bits::intersect_with(&mut columns, self.row(row)));
        columns
    }

    /// A grid for each prime column, or for each prime row. Either set is legal in a whole matrix.
    pub(crate) fn prime_grids(&self, by_columns: bool) -> Vec<Grid> {
        if by_columns {
            let grid = |&column: &Column| self.grid_of_columns([column]);
            self.prime_columns.iter().map(grid).collect()
        } else {
            let grid =
                |&row: &Row| self.grid_of_columns(bits::ones(self.row(row)).map(Column::new));
            self.prime_rows.iter().map(grid).collect()
        }
    }

    /// `grid` with every other row that has all its columns.
    pub(crate) fn widened(&self, grid: Grid) -> Grid {
        // Without all columns at hand, a further row might lack one that these rows share.
        if self.is_whole {
            self.grid_of_columns(bits::ones(&self.columns_of(&grid)).map(Column::new))
        } else {
            grid
        }
    }
}
