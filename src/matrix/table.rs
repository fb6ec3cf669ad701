//! Some rows and columns of a language's matrix, as bits.
//!
//! The grids of any NFA for the language cover every such part, so each bound on its covers holds
//! for the whole. Nothing here needs to know which row follows which.

use super::{Cell, Column, Columns, Grid, Row, RowSet};
use crate::base::{BitMatrix, Budget, Groups, Result, State, bits};
use crate::word::Primes;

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

impl Table {
    /// `is_whole` says that the language has no further rows or columns.
    pub(super) fn new(
        rows: usize,
        columns: Columns,
        is_whole: bool,
        budget: &Budget,
    ) -> Result<Self> {
        let mut by_row = BitMatrix::new(rows, columns.len(), budget)?;
        let (mut sparse_columns, mut meter) = (Groups::default(), budget.meter());
        for column in Column::range(columns.len()) {
            for row in columns.rows(column).rows() {
                by_row.set(row.index(), column.index());
                sparse_columns.add(State::new(row.index()));
            }
            sparse_columns.close();
            meter.tick(sparse_columns[column.index()].len())?;
        }
        let primes = |sets: &Groups<State>, universe| -> Result<_> {
            let primes = Primes::new(sets, universe, budget)?.sets;
            Ok(primes.into_iter().map(State::index))
        };
        let prime_columns: Vec<_> = primes(&sparse_columns, rows)?.map(Column::new).collect();
        let column_sizes = sparse_columns.iter().map(<[_]>::len).collect();
        drop(sparse_columns);
        let mut sparse_rows = Groups::default();
        for row in 0..rows {
            meter.tick(prime_columns.len())?;
            let set = prime_columns
                .iter()
                .enumerate()
                .filter(|&(_, column)| by_row.get(row, column.index()));
            set.for_each(|(position, _)| sparse_rows.add(State::new(position)));
            sparse_rows.close();
        }
        Ok(Self {
            columns,
            is_whole,
            by_row,
            row_sizes: sparse_rows.iter().map(<[_]>::len).collect(),
            column_sizes,
            prime_rows: (primes(&sparse_rows, prime_columns.len())?.map(Row::new)).collect(),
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
