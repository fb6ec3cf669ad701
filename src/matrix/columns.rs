//! Classes of suffixes, each as the set of a DFA's states that accept it, found on demand.

use rustc_hash::FxHashMap;

use crate::base::{Budget, Groups, Interner, Result, Symbol, bits};
use crate::word::{Dfa, Edge, Word};

/// Columns of a language's matrix, numbered as they are found. Column 0 is the empty suffix's.
#[derive(Clone)]
pub(crate) struct Columns {
    incoming: Groups<Edge>,
    sets: Interner<u64>,
    /// For each column but the first, the symbol and the column that first gave it.
    origins: Vec<(Symbol, usize)>,
    steps: FxHashMap<(Symbol, usize), usize>,
}

impl Columns {
    pub(crate) fn new(dfa: &Dfa, budget: &Budget) -> Result<Self> {
        let dfa = dfa.as_nfa();
        let mut finals = bits::empty(dfa.state_count());
        dfa.final_states()
            .for_each(|state| bits::insert(&mut finals, state.index()));
        let mut sets = Interner::default();
        sets.intern(&finals, budget)?;
        Ok(Self {
            incoming: dfa.incoming(),
            sets,
            origins: vec![Default::default()],
            steps: FxHashMap::default(),
        })
    }

    pub(crate) fn len(&self) -> usize {
        self.sets.len()
    }

    /// The rows that are set in `column`.
    #[inline]
    pub(crate) fn rows(&self, column: usize) -> &[u64] {
        &self.sets[column]
    }

    /// One suffix of the class.
    pub(crate) fn suffix(&self, mut column: usize) -> Word {
        let mut word = Word::new();
        while column != 0 {
            word.push(self.origins[column].0);
            column = self.origins[column].1;
        }
        word
    }

    /// The column of `symbol` followed by a suffix of `column`.
    pub(crate) fn before(
        &mut self,
        symbol: Symbol,
        column: usize,
        budget: &Budget,
    ) -> Result<usize> {
        if let Some(&known) = self.steps.get(&(symbol, column)) {
            return Ok(known);
        }
        budget.check()?;
        let mut rows = bits::empty(self.incoming.len());
        let edges = bits::ones(self.rows(column)).flat_map(|row| &self.incoming[row]);
        edges
            .filter(|edge| edge.symbol == symbol)
            .for_each(|edge| bits::insert(&mut rows, edge.target.index()));
        let found = self.number(&rows, (symbol, column), budget)?;
        self.steps.insert((symbol, column), found);
        Ok(found)
    }

    fn number(&mut self, rows: &[u64], origin: (Symbol, usize), budget: &Budget) -> Result<usize> {
        let column = self.sets.intern(rows, budget)?;
        if column == self.origins.len() {
            self.origins.push(origin);
        }
        Ok(column)
    }

    /// Adds non-empty columns, shortest suffix first, and tells whether all fit within `limit`.
    pub(crate) fn explore(
        &mut self,
        symbols: usize,
        limit: usize,
        budget: &Budget,
    ) -> Result<bool> {
        let (mut sources, mut meter) = (crate::base::Buckets::new(symbols), budget.meter());
        let (mut rows, mut next) = (bits::empty(self.incoming.len()), 0);
        while next < self.len() && self.len() <= limit {
            for edge in bits::ones(self.rows(next)).flat_map(|row| &self.incoming[row]) {
                sources.add(edge.symbol.index(), edge.target);
            }
            sources.drain(|symbol, sources| {
                rows.fill(0);
                sources
                    .iter()
                    .for_each(|source| bits::insert(&mut rows, source.index()));
                self.number(&rows, (Symbol::new(symbol), next), budget)?;
                meter.tick(sources.len() + rows.len())
            })?;
            next += 1;
        }
        Ok(next == self.len())
    }
}
