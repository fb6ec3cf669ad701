//! Formulas whose models are the automata of a given size that fit some words.

mod candidate;
mod prefix_tree;
mod product;

use std::fmt;
use std::str::FromStr;

use candidate::Candidate;

use crate::base::{Alphabet, Budget, Error, Result, Symbol};
use crate::formula::{ClauseSink, Model};
use crate::word::{Dfa, Nfa, Word};

/// The kind of automaton to look for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Kind {
    /// A deterministic automaton.
    Dfa,
    /// A nondeterministic automaton, with any number of initial states.
    Nfa,
}

/// A way to write the search for an automaton as a formula.
///
/// ```
/// use automin::encoding::Encoding;
///
/// assert_eq!("prefix-tree".parse::<Encoding>()?, Encoding::PrefixTree);
/// # Ok::<(), automin::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Encoding {
    /// For DFAs and NFAs: a variable for each prefix of a sample and each state.
    PrefixTree,
    /// For NFAs: the product with the minimal DFA, which excludes all rejected words at once.
    Product,
}

impl Encoding {
    pub(crate) const ALL: &[Self] = &[Self::PrefixTree, Self::Product];

    /// The name that `--encoding` takes.
    pub fn name(self) -> &'static str {
        match self {
            Self::PrefixTree => "prefix-tree",
            Self::Product => "product",
        }
    }

    pub(crate) fn fits(self, kind: Kind) -> bool {
        self != Self::Product || kind == Kind::Nfa
    }

    /// Whether the formula is built from [`Problem::language`] as well as from words.
    pub(crate) fn needs_language(self) -> bool {
        self == Self::Product
    }

    /// Writes the clauses that depend on no sample.
    pub(crate) fn start<'a>(
        self,
        problem: &Problem<'a>,
        sink: &mut dyn ClauseSink,
        budget: &Budget,
    ) -> Result<Box<dyn Encoder + 'a>> {
        Ok(match self {
            Self::PrefixTree => Box::new(prefix_tree::PrefixTree::new(problem, sink, budget)?),
            Self::Product => Box::new(product::Product::new(problem, sink, budget)?),
        })
    }
}

impl fmt::Display for Encoding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

impl FromStr for Encoding {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        let mut all = Self::ALL.iter().copied();
        all.find(|encoding| encoding.name().eq_ignore_ascii_case(name))
            .ok_or_else(|| {
                let known: Vec<_> = Self::ALL.iter().map(|encoding| encoding.name()).collect();
                Error::Usage(format!(
                    "there is no encoding `{name}`; --encoding takes {}",
                    known.join(", ")
                ))
            })
    }
}

/// What a formula asks for.
pub(crate) struct Problem<'a> {
    pub(crate) kind: Kind,
    /// At least 1, and at least the number pinned. A DFA is complete, so its sink counts.
    pub(crate) states: usize,
    pub(crate) alphabet: &'a Alphabet,
    pub(crate) symmetry: &'a Symmetry,
    /// The trimmed minimal DFA of the language, for the encodings that need it.
    pub(crate) language: Option<&'a Dfa>,
}

/// How a formula numbers the states. It has one scheme, since two can exclude every solution.
#[derive(Clone, Debug)]
pub(crate) enum Symmetry {
    /// For a DFA: pairwise distinguishable prefixes, the empty one first. Number i reaches state i.
    Clique(Vec<Word>),
    /// For an NFA: prefixes and suffixes. The word of pair i is accepted through state i.
    FoolingSet(Vec<(Word, Word)>),
}

impl Symmetry {
    /// The number of states that the scheme tells apart, and so a lower bound.
    pub(crate) fn pinned(&self) -> usize {
        match self {
            Self::Clique(prefixes) => prefixes.len(),
            Self::FoolingSet(pairs) => pairs.len(),
        }
    }

    fn clique(&self) -> &[Word] {
        match self {
            Self::Clique(prefixes) => prefixes,
            Self::FoolingSet(_) => &[],
        }
    }

    fn fooling_set(&self) -> &[(Word, Word)] {
        match self {
            Self::Clique(_) => &[],
            Self::FoolingSet(pairs) => pairs,
        }
    }
}

/// One formula under construction. Every call takes the sink that it was started on.
pub(crate) trait Encoder {
    /// Adds the clauses that make the automaton accept or reject `word`.
    fn add_word(
        &mut self,
        word: &[Symbol],
        accepted: bool,
        sink: &mut dyn ClauseSink,
        budget: &Budget,
    ) -> Result<()>;

    /// The automaton in a model, not trimmed.
    fn decode(&self, model: &Model) -> Nfa;
}
