//! Words that an automaton must accept or reject.

use std::collections::BTreeMap;

use super::{Nfa, Word};
use crate::base::{Alphabet, Budget, Error, Result, Symbol};

/// Words over an alphabet, each labelled as accepted or rejected.
///
/// ```
/// use automin::word::Samples;
///
/// let mut samples = Samples::new(["a", "b"]);
/// samples.add(&["a", "b"], true)?;
/// assert!(samples.add(&["a", "b"], false).is_err());
/// assert!(samples.add(&["c"], false).is_err());
/// assert_eq!(samples.count(true), 1);
/// # Ok::<(), automin::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Samples {
    alphabet: Alphabet,
    words: BTreeMap<Word, bool>,
}

impl Samples {
    /// No words yet, over the symbols with these names.
    pub fn new(symbols: impl IntoIterator<Item = impl AsRef<str>>) -> Self {
        let mut alphabet = Alphabet::default();
        for name in symbols {
            alphabet.intern(name.as_ref());
        }
        Self::over(alphabet)
    }

    pub(crate) fn over(alphabet: Alphabet) -> Self {
        Self {
            alphabet,
            words: BTreeMap::new(),
        }
    }

    /// The symbols that the words may use.
    pub fn alphabet(&self) -> &Alphabet {
        &self.alphabet
    }

    /// Adds a word. It is an error if it has the other label already, or an unknown symbol.
    ///
    /// # Errors
    ///
    /// [`Error::Input`] for a symbol outside the alphabet, or a word that has the other label.
    pub fn add(&mut self, word: &[impl AsRef<str>], accepted: bool) -> Result<()> {
        let names: Vec<_> = word.iter().map(AsRef::as_ref).collect();
        let symbol = |name: &&str| {
            self.alphabet.find(name).ok_or_else(|| {
                Error::input(format!(
                    "the symbol {name:?} of the word {names:?} is outside the alphabet"
                ))
            })
        };
        let symbols = names.iter().map(symbol).collect::<Result<Word>>()?;
        if self.insert(&symbols, accepted) == Some(!accepted) {
            return Err(Error::input(format!(
                "the word {names:?} is both accepted and rejected"
            )));
        }
        Ok(())
    }

    /// Adds a word. If it is there already, its label stays and is returned.
    pub(crate) fn insert(&mut self, word: &[Symbol], accepted: bool) -> Option<bool> {
        let known = self.words.get(word).copied();
        if known.is_none() {
            self.words.insert(word.to_vec(), accepted);
        }
        known
    }

    /// The words in the order of a dictionary sorted like the alphabet, each with whether it is
    /// accepted.
    pub fn iter(&self) -> impl Iterator<Item = (&[Symbol], bool)> + Clone {
        self.words.iter().map(|(word, &label)| (&word[..], label))
    }

    /// The number of different words that are accepted, or rejected.
    pub fn count(&self, accepted: bool) -> usize {
        self.iter().filter(|&(_, label)| label == accepted).count()
    }

    /// The samples that `nfa`, an automaton over the same alphabet, gets wrong.
    pub(crate) fn violated_by(&self, nfa: &Nfa, budget: &Budget) -> Result<Vec<(&[Symbol], bool)>> {
        let (mut violated, mut meter) = (Vec::new(), budget.meter());
        for (word, accepted) in self.iter() {
            meter.tick(word.len())?;
            if nfa.accepts_word(word) != accepted {
                violated.push((word, accepted));
            }
        }
        Ok(violated)
    }
}
