//! The matrix of a language (Kameda and Weiner, 1970). Its rows are the states of the minimal DFA,
//! its columns are classes of suffixes, and a cell is set when its words are accepted.
//!
//! Where the classes of suffixes are too many, the matrix holds those of the shortest suffixes.

use std::ops::Deref;

use super::suffixes::Origins;
use super::{Column, Row, Suffixes, Table};
use crate::base::tuning::matrix::{CELLS, COLUMNS_PER_ROW, SPARE_COLUMNS};
use crate::base::{Budget, Result, State, Symbol};
use crate::word::{AccessWords, Dfa, Word};

/// The row of the empty prefix.
pub(crate) const EMPTY_PREFIX: Row = Row::new(0);

/// A [`Table`] with all rows, which therefore knows where each symbol leads.
pub(crate) struct Matrix {
    table: Table,
    dfa: Dfa,
    symbols: usize,
    /// At `row * symbols + symbol`, with `u32::MAX` for the sink.
    successors: Vec<u32>,
    access: AccessWords,
    origins: Origins,
}

impl Deref for Matrix {
    type Target = Table;

    #[inline]
    fn deref(&self) -> &Table {
        &self.table
    }
}

impl Matrix {
    pub(crate) fn fits(dfa: &Dfa) -> bool {
        let (rows, symbols) = (dfa.as_nfa().state_count(), dfa.as_nfa().alphabet().len());
        rows.saturating_mul(rows.max(symbols)) <= CELLS
    }

    /// `dfa` is trim and not empty.
    pub(crate) fn new(dfa: Dfa, budget: &Budget) -> Result<Self> {
        let (rows, symbols) = (dfa.as_nfa().state_count(), dfa.as_nfa().alphabet().len());
        budget.reserve(rows.saturating_mul(symbols).saturating_mul(4))?;
        let mut successors = vec![u32::MAX; rows * symbols];
        for (source, symbol, target) in dfa.as_nfa().transitions() {
            successors[source.index() * symbols + symbol.index()] = target.index() as u32;
        }
        let mut suffixes = Suffixes::new(&dfa, budget)?;
        let most = (COLUMNS_PER_ROW * rows + SPARE_COLUMNS).min(CELLS / rows);
        let is_whole = suffixes.explore(symbols, most, budget)?;
        Ok(Self {
            table: Table::new(rows, suffixes.columns, is_whole, budget)?,
            access: AccessWords::new(dfa.as_nfa()),
            dfa,
            symbols,
            successors,
            origins: suffixes.origins,
        })
    }

    pub(crate) fn dfa(&self) -> &Dfa {
        &self.dfa
    }

    #[inline]
    pub(crate) fn symbol_count(&self) -> usize {
        self.symbols
    }

    /// A copy of the columns that can grow.
    pub(crate) fn suffixes(&self) -> Suffixes {
        Suffixes::resume(&self.dfa, self.columns().clone(), self.origins.clone())
    }

    /// The row of a prefix of `row` followed by `symbol`, unless no accepted word starts so.
    #[inline]
    pub(crate) fn next(&self, row: Row, symbol: Symbol) -> Option<Row> {
        let next = self.successors[row.index() * self.symbol_count() + symbol.index()];
        (next != u32::MAX).then(|| Row::new(next as usize))
    }

    /// A shortest prefix of the row's class.
    pub(crate) fn prefix(&self, row: Row) -> Word {
        self.access.word_to(State::new(row.index()))
    }

    /// A shortest suffix of the column's class.
    pub(crate) fn suffix(&self, column: Column) -> Word {
        self.origins.suffix(column)
    }
}
