//! The words of a grammar, by length and then by name. A prefix is followed only if the parser
//! accepts it when padded with wild cards, so the time between two words is polynomial.

use super::{Chart, Grammar};
use crate::base::{Budget, Result, Symbol};

/// The iterator of [`Grammar::words`]. It ends after an error.
pub(super) struct Words<'a> {
    grammar: &'a Grammar,
    chart: Chart<'a>,
    /// The lengths still to list; the first is being listed.
    lengths: std::ops::Range<usize>,
    prefix: Vec<Symbol>,
    /// The symbols still to try at each position.
    untried: Vec<Vec<Symbol>>,
}

impl<'a> Words<'a> {
    pub(super) fn new(grammar: &'a Grammar, max_length: usize, budget: &'a Budget) -> Result<Self> {
        let (chart, lengths) = (
            Chart::new(grammar, budget)?,
            0..max_length.saturating_add(1),
        );
        Ok(Self {
            grammar,
            chart,
            lengths,
            prefix: Vec::new(),
            untried: Vec::new(),
        })
    }

    /// Whether the prefix begins a word of the current length.
    fn is_viable(&mut self) -> Result<bool> {
        while self.chart.len() < self.lengths.start {
            self.chart.push(None)?;
        }
        if self.prefix.is_empty() && self.chart.expected().next().is_none() {
            self.lengths.end = self.lengths.start + 1;
        }
        let is_viable = self.chart.accepts();
        self.chart.truncate(self.prefix.len());
        Ok(is_viable)
    }

    fn advance(&mut self) -> Result<Option<Vec<String>>> {
        let alphabet = &self.grammar.alphabet;
        while !self.lengths.is_empty() {
            let word = if !self.is_viable()? {
                None
            } else if self.prefix.len() == self.lengths.start {
                Some(alphabet.spell(&self.prefix))
            } else {
                let mut next: Vec<_> = self.chart.expected().collect();
                next.sort_unstable_by_key(|&symbol| std::cmp::Reverse(alphabet.name(symbol)));
                next.dedup();
                self.untried.push(next);
                None
            };
            while self.untried.last().is_some_and(Vec::is_empty) {
                self.untried.pop();
            }
            self.prefix.truncate(self.untried.len().saturating_sub(1));
            self.chart.truncate(self.prefix.len());
            match self.untried.last_mut().and_then(Vec::pop) {
                Some(symbol) => {
                    self.prefix.push(symbol);
                    self.chart.push(Some(symbol))?;
                }
                None => self.lengths.start += 1,
            }
            if word.is_some() {
                return Ok(word);
            }
        }
        Ok(None)
    }
}

impl Iterator for Words<'_> {
    type Item = Result<Vec<String>>;

    fn next(&mut self) -> Option<Self::Item> {
        self.advance()
            .inspect_err(|_| self.lengths = 0..0)
            .transpose()
    }
}
