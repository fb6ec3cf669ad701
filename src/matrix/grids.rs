//! Grids, the rectangles of set cells, and the automaton that a set of them stands for.

use super::{Cell, Columns, Matrix};
use crate::base::{BitMatrix, Budget, Groups, Result, State, Symbol, bits};
use crate::word::{self, Edge, Nfa, Word};

/// A grid is given by its rows, as a bit set. It holds every column that is set in all of them.
pub(crate) type Grid = Vec<u64>;

impl Matrix {
    /// The grid of all rows that have these columns.
    pub(crate) fn grid_of_columns(&self, columns: impl IntoIterator<Item = usize>) -> Grid {
        let mut rows = bits::full(self.row_count());
        columns
            .into_iter()
            .for_each(|column| bits::intersect_with(&mut rows, self.columns().rows(column)));
        rows
    }

    /// The columns that these rows share.
    pub(crate) fn columns_of(&self, rows: &[u64]) -> Vec<u64> {
        let mut columns = bits::full(self.columns().len());
        bits::ones(rows).for_each(|row| bits::intersect_with(&mut columns, self.row(row)));
        columns
    }

    /// A grid for each prime column, or for each prime row. Either set is legal if no column is missing.
    pub(crate) fn prime_grids(&self, by_columns: bool) -> Vec<Grid> {
        if by_columns {
            self.prime_columns
                .iter()
                .map(|&column| self.grid_of_columns([column]))
                .collect()
        } else {
            self.prime_rows
                .iter()
                .map(|&row| self.grid_of_columns(bits::ones(self.row(row))))
                .collect()
        }
    }

    /// The grid of these rows, and of every other row that has all the columns they share.
    pub(crate) fn grid_of_rows(&self, rows: &[u64]) -> Grid {
        // Without all columns at hand, a further row might lack one that these rows share.
        if self.has_all_columns() {
            self.grid_of_columns(bits::ones(&self.columns_of(rows)))
        } else {
            rows.to_vec()
        }
    }

    /// The rows that `symbol` leads to from those of `grid`, unless one of them has no transition.
    pub(crate) fn image(&self, grid: &[u64], symbol: Symbol) -> Option<Grid> {
        let mut image = bits::empty(self.row_count());
        for row in bits::ones(grid) {
            bits::insert(&mut image, self.next(row, symbol)?);
        }
        Some(image)
    }

    /// The rows that `symbol` leads into `grid`.
    pub(crate) fn preimage(&self, grid: &[u64], symbol: Symbol) -> Grid {
        let mut rows = bits::empty(self.row_count());
        for row in 0..self.row_count() {
            if self
                .next(row, symbol)
                .is_some_and(|next| bits::contains(grid, next))
            {
                bits::insert(&mut rows, row);
            }
        }
        rows
    }

    /// The grid of each state of `nfa`, a trim automaton for the language. Together they are legal.
    pub(crate) fn grids_of(&self, nfa: &Nfa, budget: &Budget) -> Result<Vec<Grid>> {
        let mut rows = BitMatrix::new(nfa.state_count(), self.row_count(), budget)?;
        let mut stack: Vec<_> = nfa
            .initial_states()
            .iter()
            .map(|&state| (state, 0))
            .collect();
        stack
            .iter()
            .for_each(|&(state, row)| rows.set(state.index(), row));
        let mut meter = budget.meter();
        while let Some((state, row)) = stack.pop() {
            meter.tick(nfa.edges(state).len())?;
            for edge in nfa.edges(state) {
                if let Some(next) = self
                    .next(row, edge.symbol)
                    .filter(|&next| !rows.get(edge.target.index(), next))
                {
                    rows.set(edge.target.index(), next);
                    stack.push((edge.target, next));
                }
            }
        }
        let grid = |state: State| {
            budget
                .check()
                .map(|()| self.grid_of_rows(rows.row(state.index())))
        };
        Ok(distinct(nfa.states().map(grid).collect::<Result<_>>()?))
    }

    /// For each row, the grids that hold it.
    pub(crate) fn holders(&self, grids: &[Grid], budget: &Budget) -> Result<BitMatrix> {
        let mut holders = BitMatrix::new(self.row_count(), grids.len(), budget)?;
        for (index, grid) in grids.iter().enumerate() {
            bits::ones(grid).for_each(|row| holders.set(row, index));
        }
        Ok(holders)
    }

    /// The automaton with a state per grid. It accepts no word outside the language.
    ///
    /// A grid may go to every grid that holds the successors of all its rows. Of two such targets,
    /// one whose rows are among the other's simulates it, so only the smallest are kept.
    pub(crate) fn automaton(&self, grids: &[Grid], budget: &Budget) -> Result<Nfa> {
        let (holders, dfa) = (self.holders(grids, budget)?, self.dfa().as_nfa());
        let mut meter = budget.meter();
        let holding_all = |rows: &mut dyn Iterator<Item = usize>, set: &mut [u64]| {
            set.fill(u64::MAX);
            rows.for_each(|row| bits::intersect_with(set, holders.row(row)));
        };
        let members: Vec<Vec<_>> = grids
            .iter()
            .map(|grid| bits::ones(grid).collect())
            .collect();
        let mut around = BitMatrix::new(grids.len(), grids.len(), budget)?;
        for (index, rows) in members.iter().enumerate() {
            meter.tick(rows.len() * bits::words_for(grids.len()))?;
            holding_all(&mut rows.iter().copied(), around.row_mut(index));
        }
        let mut by_size = Vec::new();
        let mut smallest = |targets: &mut [u64], keep: &mut dyn FnMut(State)| {
            by_size.extend(bits::ones(targets).map(|grid| (members[grid].len(), grid)));
            by_size.sort_unstable();
            for (_, grid) in by_size.drain(..) {
                if bits::contains(targets, grid) {
                    bits::subtract(targets, around.row(grid));
                    keep(State::new(grid));
                }
            }
        };

        let (mut edges, mut targets) = (Groups::default(), bits::empty(grids.len()));
        for rows in &members {
            for symbol in rows
                .first()
                .into_iter()
                .flat_map(|&row| dfa.edges(State::new(row)))
                .map(|edge| edge.symbol)
            {
                meter.tick(rows.len() * targets.len())?;
                if rows.iter().all(|&row| self.next(row, symbol).is_some()) {
                    holding_all(
                        &mut rows.iter().filter_map(|&row| self.next(row, symbol)),
                        &mut targets,
                    );
                    smallest(&mut targets, &mut |target| {
                        edges.add(Edge { symbol, target })
                    });
                }
            }
            edges.close();
        }
        edges.normalize();
        let mut initial = Vec::new();
        smallest(&mut holders.row(0).to_vec(), &mut |state| {
            initial.push(state)
        });
        let is_final = grids
            .iter()
            .map(|grid| bits::is_subset(grid, self.columns().rows(0)))
            .collect();
        Ok(Nfa::from_sorted(
            dfa.alphabet().clone(),
            edges,
            initial,
            is_final,
        ))
    }

    /// Up to `limit` words of the language that the automaton of `grids` misses.
    /// With none, the grids are legal.
    pub(crate) fn missed_by(
        &self,
        grids: &[Grid],
        limit: usize,
        budget: &Budget,
    ) -> Result<Vec<Word>> {
        word::missed_words(
            self.dfa().as_nfa(),
            &self.automaton(grids, budget)?,
            limit,
            budget,
        )
    }
}

impl Columns {
    #[inline]
    pub(crate) fn holds(&self, grid: &[u64], cell: Cell) -> bool {
        bits::contains(grid, cell.row) && bits::is_subset(grid, self.rows(cell.column))
    }
}

/// The non-empty grids, each once, in their order.
pub(crate) fn distinct(mut grids: Vec<Grid>) -> Vec<Grid> {
    let mut seen = rustc_hash::FxHashSet::default();
    grids.retain(|grid| bits::ones(grid).next().is_some() && seen.insert(grid.clone()));
    grids
}
