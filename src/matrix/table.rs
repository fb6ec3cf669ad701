//! The matrix of a language (Kameda and Weiner, 1970). Its rows are the states of the minimal DFA,
//! its columns are classes of suffixes, and a cell is set when its words are accepted.
//!
//! Where the classes of suffixes are too many, the matrix holds those of the shortest suffixes.
//! Every bound from a part of the matrix holds for the whole.

use super::Columns;
use crate::base::{BitMatrix, Budget, Groups, Resource, Result, State, Symbol, bits};
use crate::word::{AccessWords, Dfa, Primes, Word};

/// The matrix has at most this many cells, set or not.
const MOST_CELLS: usize = 1 << 30;

/// A row and a column.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Cell {
    pub(crate) row: usize,
    pub(crate) column: usize,
}

pub(crate) struct Matrix {
    dfa: Dfa,
    /// At `row * symbols + symbol`, with `u32::MAX` for the sink.
    successors: Vec<u32>,
    access: AccessWords,
    columns: Columns,
    has_all_columns: bool,
    by_row: BitMatrix,
    row_sizes: Vec<usize>,
    column_sizes: Vec<usize>,
    /// The rows, and the columns, that are no union of others.
    pub(crate) prime_rows: Vec<usize>,
    pub(crate) prime_columns: Vec<usize>,
}

impl Matrix {
    pub(crate) fn fits(dfa: &Dfa) -> bool {
        let (rows, symbols) = (dfa.as_nfa().state_count(), dfa.as_nfa().alphabet().len());
        rows.saturating_mul(rows.max(symbols)) <= MOST_CELLS
    }

    /// `dfa` is trim and not empty.
    pub(crate) fn new(dfa: Dfa, budget: &Budget) -> Result<Self> {
        let (rows, symbols) = (dfa.as_nfa().state_count(), dfa.as_nfa().alphabet().len());
        if !Self::fits(&dfa) {
            return Err(Resource::Memory.into());
        }
        budget.reserve(rows * symbols * 4)?;
        let mut successors = vec![u32::MAX; rows * symbols];
        for (source, symbol, target) in dfa.as_nfa().transitions() {
            successors[source.index() * symbols + symbol.index()] = target.index() as u32;
        }

        let mut columns = Columns::new(&dfa, budget)?;
        let has_all_columns =
            columns.explore(symbols, (4 * rows + 12_000).min(MOST_CELLS / rows), budget)?;
        let mut by_row = BitMatrix::new(rows, columns.len(), budget)?;
        let (mut sparse_columns, mut meter) = (Groups::default(), budget.meter());
        for column in 0..columns.len() {
            for row in bits::ones(columns.rows(column)) {
                by_row.set(row, column);
                sparse_columns.add(State::new(row));
            }
            sparse_columns.close();
            meter.tick(sparse_columns[column].len())?;
        }
        let primes = |sets: &Groups<State>, universe| -> Result<Vec<usize>> {
            Ok(Primes::new(sets, universe, budget)?
                .sets
                .iter()
                .map(|set| set.index())
                .collect())
        };
        let prime_columns = primes(&sparse_columns, rows)?;
        let column_sizes = sparse_columns.iter().map(<[_]>::len).collect();
        drop(sparse_columns);
        let mut sparse_rows = Groups::default();
        for row in 0..rows {
            meter.tick(prime_columns.len())?;
            let set = prime_columns
                .iter()
                .enumerate()
                .filter(|&(_, &column)| by_row.get(row, column));
            set.for_each(|(position, _)| sparse_rows.add(State::new(position)));
            sparse_rows.close();
        }
        let prime_rows = primes(&sparse_rows, prime_columns.len())?;
        Ok(Self {
            access: AccessWords::new(dfa.as_nfa()),
            dfa,
            successors,
            columns,
            has_all_columns,
            by_row,
            row_sizes: sparse_rows.iter().map(<[_]>::len).collect(),
            column_sizes,
            prime_rows,
            prime_columns,
        })
    }

    pub(crate) fn dfa(&self) -> &Dfa {
        &self.dfa
    }

    pub(crate) fn row_count(&self) -> usize {
        self.by_row.rows()
    }

    pub(crate) fn symbol_count(&self) -> usize {
        self.dfa.as_nfa().alphabet().len()
    }

    pub(crate) fn columns(&self) -> &Columns {
        &self.columns
    }

    pub(crate) fn has_all_columns(&self) -> bool {
        self.has_all_columns
    }

    /// The columns that are set in `row`.
    #[inline]
    pub(crate) fn row(&self, row: usize) -> &[u64] {
        self.by_row.row(row)
    }

    /// Low for a cell in a sparse row and a sparse column, which conflicts with many others.
    pub(crate) fn weight(&self, cell: Cell) -> usize {
        self.row_sizes[cell.row] * self.column_sizes[cell.column]
    }

    /// The row of a prefix of `row` followed by `symbol`, unless no accepted word starts so.
    #[inline]
    pub(crate) fn next(&self, row: usize, symbol: Symbol) -> Option<usize> {
        let next = self.successors[row * self.symbol_count() + symbol.index()];
        (next != u32::MAX).then_some(next as usize)
    }

    /// A shortest prefix of the row's class. Row 0 is the empty prefix's.
    pub(crate) fn prefix(&self, row: usize) -> Word {
        self.access.word_to(State::new(row))
    }
}
