//! Grids, the rectangles of set cells, and the automaton that a set of them stands for.

use super::{EMPTY_PREFIX, EMPTY_SUFFIX, Grid, Matrix, Row, RowSet, distinct};
use crate::base::{BitMatrix, Budget, Groups, Result, State, Symbol, bits};
use crate::word::{self, Edge, Nfa};

impl Matrix {
    /// The rows that `symbol` leads to from those of `grid`, unless one of them has no transition.
    pub(crate) fn image(&self, grid: &Grid, symbol: Symbol) -> Option<Grid> {
        let mut image = Grid::empty(self.row_count());
        for row in grid.rows() {
            image.insert(self.next(row, symbol)?);
        }
        Some(image)
    }

    /// The rows that `symbol` leads into `grid`.
    pub(crate) fn preimage(&self, grid: &Grid, symbol: Symbol) -> Grid {
        let mut rows = Grid::empty(self.row_count());
        for row in Row::range(self.row_count()) {
            if self.next(row, symbol).is_some_and(|next| grid.has(next)) {
                rows.insert(row);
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
            .map(|&state| (state, EMPTY_PREFIX))
            .collect();
        stack
            .iter()
            .for_each(|&(state, row)| rows.set(state.index(), row.index()));
        let mut meter = budget.meter();
        while let Some((state, row)) = stack.pop() {
            meter.tick(nfa.edges(state).len())?;
            for edge in nfa.edges(state) {
                if let Some(next) = self
                    .next(row, edge.symbol)
                    .filter(|&next| !rows.get(edge.target.index(), next.index()))
                {
                    rows.set(edge.target.index(), next.index());
                    stack.push((edge.target, next));
                }
            }
        }
        let grid = |state: State| {
            budget
                .check()
                .map(|()| self.widened(Grid::of(rows.row(state.index()))))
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
        let (dfa, mut meter) = (self.dfa().as_nfa(), budget.meter());
        // Sets of grids are in order of size, so that their first member is a smallest one.
        let members: Vec<Vec<_>> = grids.iter().map(|grid| grid.rows().collect()).collect();
        let mut by_size: Vec<_> = State::range(grids.len()).collect();
        by_size.sort_by_key(|grid| members[grid.index()].len());
        let mut holders = BitMatrix::new(self.row_count(), grids.len(), budget)?;
        for (rank, grid) in by_size.iter().enumerate() {
            (members[grid.index()].iter()).for_each(|row| holders.set(row.index(), rank));
        }
        let all = bits::full(grids.len());
        let mut around = BitMatrix::new(grids.len(), grids.len(), budget)?;
        for (rank, grid) in by_size.iter().enumerate() {
            meter.tick(members[grid.index()].len() * all.len())?;
            let set = around.row_mut(rank);
            set.copy_from_slice(&all);
            for row in &members[grid.index()] {
                bits::intersect_with(set, holders.row(row.index()));
            }
        }
        let smallest = |targets: &mut [u64], keep: &mut dyn FnMut(State)| {
            while let Some(rank) = bits::ones(targets).next() {
                bits::subtract(targets, around.row(rank));
                keep(by_size[rank]);
            }
        };

        let (mut edges, mut targets) = (Groups::default(), all.clone());
        for rows in &members {
            let first = rows.first().map(|row| dfa.edges(State::new(row.index())));
            for &Edge { symbol, .. } in first.into_iter().flatten() {
                meter.tick(rows.len() * targets.len() + 16)?;
                if rows.iter().all(|&row| self.next(row, symbol).is_some()) {
                    targets.copy_from_slice(&all);
                    for next in rows.iter().filter_map(|&row| self.next(row, symbol)) {
                        bits::intersect_with(&mut targets, holders.row(next.index()));
                    }
                    smallest(&mut targets, &mut |target| {
                        edges.add(Edge { symbol, target })
                    });
                }
            }
            edges.close();
        }
        edges.normalize();
        let mut initial = Vec::new();
        targets.copy_from_slice(holders.row(EMPTY_PREFIX.index()));
        smallest(&mut targets, &mut |state| initial.push(state));
        let is_final = grids
            .iter()
            .map(|grid| bits::is_subset(grid, self.columns().rows(EMPTY_SUFFIX)))
            .collect();
        Ok(Nfa::from_sorted(
            dfa.alphabet().clone(),
            edges,
            initial,
            is_final,
        ))
    }

    /// Whether the automaton of `grids` misses no word of the language.
    pub(crate) fn is_legal(&self, grids: &[Grid], budget: &Budget) -> Result<bool> {
        Ok(self.automaton_if_legal(grids, budget)?.is_some())
    }

    pub(crate) fn automaton_if_legal(
        &self,
        grids: &[Grid],
        budget: &Budget,
    ) -> Result<Option<Nfa>> {
        let nfa = self.automaton(grids, budget)?;
        let missed = word::missed_words(self.dfa().as_nfa(), &nfa, 1, budget)?;
        Ok(missed.is_empty().then_some(nfa))
    }
}
