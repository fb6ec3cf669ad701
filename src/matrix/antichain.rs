//! A bound on covers from Sperner's theorem, for dense matrices where fooling sets are tiny.
//!
//! Give each row the set of grids that cover one of its cells. If a row has a cell in a column that
//! another row lacks, its set is not within the other's. Rows that are so both ways give an
//! antichain of sets, and k grids have no antichain of more than C(k, ⌊k/2⌋) sets.

use std::collections::BTreeMap;

use super::{Cell, Row, Table, pairwise_apart};
use crate::base::tuning::colouring::ANTICHAIN_ROWS;
use crate::base::{Budget, Result, bits};

/// Rows whose cells cannot be covered by fewer than `grids` grids.
#[derive(Clone, Default)]
pub(crate) struct Antichain {
    pub(crate) grids: usize,
    pub(crate) rows: Vec<Row>,
}

impl Antichain {
    /// The highest bound that [`among`](Self::among) can give.
    pub(crate) fn most_grids() -> usize {
        grids_for(ANTICHAIN_ROWS)
    }

    /// Chooses greedily among the rows of `cells`, counting only those cells.
    pub(crate) fn among(table: &Table, cells: &[Cell], budget: &Budget) -> Result<Self> {
        let mut own = BTreeMap::new();
        for cell in cells {
            bits::insert(
                own.entry(cell.row)
                    .or_insert_with(|| bits::empty(table.columns().len())),
                cell.column.index(),
            );
        }
        let mut rows: Vec<_> = own.iter().take(ANTICHAIN_ROWS).collect();
        rows.sort_by_key(|&(&row, _)| bits::count(table.row(row)));
        let mut best = Vec::new();
        // Rows of about one size are the likeliest to be incomparable, so start at several sizes.
        for start in (0..8).map(|eighth| eighth * rows.len() / 8) {
            let order = rows[start..].iter().chain(rows[..start].iter().rev());
            let apart = |(row, own): &(&Row, &Vec<u64>), (other, its): &(&Row, &Vec<u64>)| {
                Ok(!bits::is_subset(own, table.row(**other))
                    && !bits::is_subset(its, table.row(**row)))
            };
            let chosen = pairwise_apart(Vec::new(), order.copied(), usize::MAX, apart, budget)?;
            if chosen.len() > best.len() {
                best = chosen.into_iter().map(|(&row, _)| row).collect();
            }
        }
        let grids = grids_for(best.len());
        best.truncate(widest(grids - 1) + 1);
        Ok(Self { grids, rows: best })
    }
}

fn grids_for(rows: usize) -> usize {
    (1..).find(|&grids| widest(grids) >= rows).unwrap_or(1)
}

/// C(n, ⌊n/2⌋).
fn widest(n: usize) -> usize {
    (0..n / 2).fold(1, |count, taken| count * (n - taken) / (taken + 1))
}
