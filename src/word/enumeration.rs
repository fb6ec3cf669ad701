//! The words of an automaton, shortest first, by one depth-first search per length.
//!
//! A search keeps only the states that accept a word of exactly the length still to go, so it meets
//! no dead end. Memory is the states times the length of the current word, however many came before.

use std::ops::RangeInclusive;

use super::{Edge, Nfa};
use crate::base::{Alphabet, Budget, Interner, Result, State};

impl Nfa {
    /// The accepted words of at most `max_length` symbols, each once: shortest first, and those of
    /// one length in the order of their symbols' names. A class of characters gives each of its
    /// members. It ends after an error.
    ///
    /// ```
    /// use automin::{Budget, format};
    ///
    /// let budget = Budget::default();
    /// let nfa = format::parse("@NFA\n%Initial p\n%Final p\np a p\n", &budget)?.into_nfa(&budget)?;
    /// let words: Result<Vec<_>, _> = nfa.words(2, &budget).collect();
    /// assert_eq!(words?, [vec![], vec!["a"], vec!["a", "a"]]);
    /// # Ok::<(), automin::Error>(())
    /// ```
    pub fn words<'a>(
        &self,
        max_length: usize,
        budget: &'a Budget,
    ) -> impl Iterator<Item = Result<Vec<String>>> + use<'a> {
        let stretches = stretches(self.alphabet());
        let names = stretches.iter().map(|stretch| &stretch.0);
        let mut search = Some(Words {
            nfa: self.trimmed().with_alphabet(&names.collect()),
            members: stretches.into_iter().map(|stretch| stretch.1).collect(),
            max_length,
            layers: Interner::default(),
            layer_of: Vec::new(),
            choices: Vec::new(),
            word: Vec::new(),
            budget,
        });
        std::iter::from_fn(move || {
            let next = search.as_mut()?.next().transpose();
            search.take_if(|_| !matches!(next, Some(Ok(_))));
            next
        })
    }
}

/// The names in order. A class falls into ranges, each under the name of its first member.
fn stretches(alphabet: &Alphabet) -> Vec<(String, Option<RangeInclusive<char>>)> {
    let (mut stretches, mut ranges, mut breaks) = (Vec::new(), Vec::new(), Vec::new());
    for symbol in alphabet.symbols() {
        match alphabet.meaning(symbol) {
            Ok(set) => ranges.extend_from_slice(set.ranges()),
            Err(name) => {
                // A longer name sorts just after its first character, so a range must end there.
                breaks.extend(name.chars().next());
                stretches.push((name.to_owned(), None));
            }
        }
    }
    breaks.sort_unstable();
    for mut range in ranges {
        while let Some(first) = range.clone().next() {
            let next_break = breaks.get(breaks.partition_point(|&c| c < first));
            let last = *next_break.map_or(range.end(), |c| c.min(range.end()));
            stretches.push((first.to_string(), Some(first..=last)));
            range.nth((first..last).count());
        }
    }
    stretches.sort_unstable_by(|a, b| a.0.cmp(&b.0));
    stretches
}

struct Words<'a> {
    nfa: Nfa,
    /// For each symbol, the characters that it stands for, unless it is a longer name.
    members: Vec<Option<RangeInclusive<char>>>,
    max_length: usize,
    /// For each length begun, the sorted states that accept a word of that length. They repeat.
    layers: Interner<State>,
    layer_of: Vec<usize>,
    /// For each position up to the end of `word`, the transitions not yet taken, last first,
    /// and how many members of the next symbol have been taken.
    choices: Vec<(Vec<Edge>, usize)>,
    word: Vec<String>,
    budget: &'a Budget,
}

impl Words<'_> {
    fn next(&mut self) -> Result<Option<Vec<String>>> {
        self.budget.check()?;
        let (mut states, mut meter) = (Vec::new(), self.budget.meter());
        loop {
            states.clear();
            let depth = self.choices.len();
            self.word.truncate(depth.saturating_sub(1));
            if let Some((choices, taken)) = self.choices.last_mut() {
                let Some(&Edge { symbol, .. }) = choices.last() else {
                    self.choices.pop();
                    continue;
                };
                let first = choices.partition_point(|edge| edge.symbol > symbol);
                states.extend(choices[first..].iter().map(|edge| edge.target));
                let mut members = self.members[symbol.index()].clone().into_iter().flatten();
                self.word.push(match members.nth(*taken) {
                    Some(member) => member.into(),
                    None => self.nfa.alphabet().name(symbol).into(),
                });
                *taken += 1;
                if members.next().is_none() {
                    choices.truncate(first);
                    *taken = 0;
                }
            } else if self.begin_length()? {
                meter.tick(self.nfa.transition_count())?;
                states.extend(self.nfa.initial_states());
            } else {
                return Ok(None);
            }
            let Some(rest) = (self.layer_of.len() - 1).checked_sub(depth + 1) else {
                if self.nfa.any_final(&states) {
                    return Ok(Some(self.word.clone()));
                }
                continue;
            };
            let edges = states.iter().flat_map(|&state| self.nfa.edges(state));
            meter.tick(edges.clone().count() + 1)?;
            let mut choices: Vec<_> = edges
                .filter(|edge| self.leads_on(edge, rest))
                .copied()
                .collect();
            choices.sort_unstable_by(|a, b| b.cmp(a));
            choices.dedup();
            self.choices.push((choices, 0));
        }
    }

    /// Whether a word of exactly `rest` symbols is accepted after `edge`.
    fn leads_on(&self, edge: &Edge, rest: usize) -> bool {
        let layer = &self.layers[self.layer_of[rest]];
        layer.binary_search(&edge.target).is_ok()
    }

    /// Goes on to the next length, unless no word is left.
    fn begin_length(&mut self) -> Result<bool> {
        let length = self.layer_of.len();
        let belongs = |&state: &State| match length.checked_sub(1) {
            None => self.nfa.is_final(state),
            Some(rest) => (self.nfa.edges(state).iter()).any(|edge| self.leads_on(edge, rest)),
        };
        let layer: Vec<_> = self.nfa.states().filter(belongs).collect();
        self.layer_of.push(self.layers.intern(&layer, self.budget)?);
        Ok(length <= self.max_length && !layer.is_empty())
    }
}

#[cfg(test)]
mod tests {
    use crate::base::Budget;
    use crate::word::oracle;

    #[test]
    fn the_words_are_the_accepted_ones_in_order() {
        let budget = Budget::unlimited();
        for seed in 0..150 {
            let nfa = oracle::random_nfa(seed, 6, 3);
            let all = oracle::words(nfa.alphabet().len(), 4);
            let all = all.iter().map(|word| nfa.alphabet().spell(word));
            let expected: Vec<_> = all.filter(|word| oracle::accepts(&nfa, word)).collect();
            let found: Vec<_> = nfa.words(4, &budget).map(Result::unwrap).collect();
            assert_eq!(found, expected);
        }
    }

    #[test]
    fn a_finite_language_ends_without_a_bound() {
        let nfa = oracle::nfa("0", "1", "0 a 1, 0 b 2, 2 b 2, 3 a 3, 3 a 1");
        assert_eq!(nfa.words(usize::MAX, &Budget::unlimited()).count(), 1);
    }
}
