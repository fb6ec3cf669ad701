//! Tables between names and numbers.

use std::fmt;
use std::hash::Hasher;
use std::sync::Arc;

use hashbrown::HashTable;
use rustc_hash::FxHasher;

use super::{Assignments, Symbol};

/// Distinct names, numbered in order of first appearance and stored in one string.
#[derive(Clone, Default)]
pub(crate) struct Names {
    text: String,
    ends: Vec<usize>,
    table: HashTable<u32>,
}

#[inline]
fn hash(name: &[u8]) -> u64 {
    let mut hasher = FxHasher::default();
    hasher.write(name);
    hasher.finish()
}

#[inline]
fn span(ends: &[usize], index: usize) -> std::ops::Range<usize> {
    index.checked_sub(1).map_or(0, |before| ends[before])..ends[index]
}

impl Names {
    pub(crate) fn len(&self) -> usize {
        self.ends.len()
    }

    #[inline]
    pub(crate) fn name(&self, index: usize) -> &str {
        &self.text[span(&self.ends, index)]
    }

    #[inline]
    pub(crate) fn find(&self, name: &str) -> Option<usize> {
        let (text, name) = (self.text.as_bytes(), name.as_bytes());
        let found = self.table.find(hash(name), |&index| {
            &text[span(&self.ends, index as usize)] == name
        });
        found.map(|&index| index as usize)
    }

    /// The number of `name`, which is added if it is new.
    #[inline]
    pub(crate) fn intern(&mut self, name: &str) -> usize {
        self.find(name).unwrap_or_else(|| self.push(name))
    }

    fn push(&mut self, name: &str) -> usize {
        let Self { text, ends, table } = self;
        let index = ends.len();
        text.push_str(name);
        ends.push(text.len());
        let rehash = |&index: &u32| hash(&text.as_bytes()[span(ends, index as usize)]);
        table.insert_unique(hash(name.as_bytes()), index as u32, rehash);
        index
    }

    pub(crate) fn iter(&self) -> impl ExactSizeIterator<Item = &str> + Clone {
        (0..self.len()).map(|index| self.name(index))
    }
}

impl PartialEq for Names {
    fn eq(&self, other: &Self) -> bool {
        self.ends == other.ends && self.text == other.text
    }
}

impl Eq for Names {}

impl fmt::Debug for Names {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.iter()).finish()
    }
}

/// The symbols of an automaton. They are names, compared as text. Cloning is cheap.
///
/// ```
/// let alphabet: automin::Alphabet = ["7", "007", "7"].into_iter().collect();
/// assert_eq!(alphabet.names().collect::<Vec<_>>(), ["7", "007"]);
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Alphabet(Arc<Names>, Option<Arc<Assignments>>);

impl Alphabet {
    /// The number of symbols.
    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// Whether there is no symbol.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The symbol called `name`. With Boolean labels, any assignment such as `a0&!a1` names the
    /// symbol that stands for it.
    pub fn find(&self, name: &str) -> Option<Symbol> {
        let named = self.0.find(name).map(Symbol::new);
        named.or_else(|| self.assignments()?.find(name))
    }

    /// What the symbols stand for, if they are the minterms of Boolean labels.
    pub(crate) fn assignments(&self) -> Option<&Assignments> {
        self.1.as_deref()
    }

    pub(crate) fn standing_for(self, assignments: Assignments) -> Self {
        Self(self.0, Some(Arc::new(assignments)))
    }

    /// The names, each at the index of its symbol.
    pub fn names(&self) -> impl ExactSizeIterator<Item = &str> + Clone {
        self.0.iter()
    }

    pub(crate) fn name(&self, symbol: Symbol) -> &str {
        self.0.name(symbol.index())
    }

    pub(crate) fn symbols(
        &self,
    ) -> impl DoubleEndedIterator<Item = Symbol> + ExactSizeIterator + Clone + use<> {
        Symbol::range(self.len())
    }

    /// The symbol called `name`, which is added if it is new.
    #[inline]
    pub(crate) fn intern(&mut self, name: &str) -> Symbol {
        Symbol::new(
            self.0
                .find(name)
                .unwrap_or_else(|| Arc::make_mut(&mut self.0).push(name)),
        )
    }

    /// The names of a word's symbols.
    pub(crate) fn spell(&self, word: &[Symbol]) -> Vec<String> {
        word.iter()
            .map(|&symbol| self.name(symbol).to_owned())
            .collect()
    }

    /// The word with these names, unless one is no symbol.
    pub(crate) fn word(&self, names: &[impl AsRef<str>]) -> Option<Vec<Symbol>> {
        names.iter().map(|name| self.find(name.as_ref())).collect()
    }

    /// These symbols with their numbers, followed by those that only `other` has.
    pub(crate) fn union(&self, other: &Self) -> Self {
        let mut union = self.clone();
        for name in other.names() {
            union.intern(name);
        }
        union
    }
}

impl<S: AsRef<str>> FromIterator<S> for Alphabet {
    fn from_iter<I: IntoIterator<Item = S>>(names: I) -> Self {
        let mut alphabet = Self::default();
        for name in names {
            alphabet.intern(name.as_ref());
        }
        alphabet
    }
}
