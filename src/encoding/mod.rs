//! Formulas whose models are the automata of a given size that fit some words.

mod binary;
mod breadth_first;
mod candidate;
mod description;
mod numbering;
mod paths;
mod pins;
mod prefix_tree;
mod product;
mod size;
mod terms;
#[cfg(test)]
mod tests;

use std::fmt;
use std::str::FromStr;

use candidate::Candidate;
pub(crate) use description::{Description, comments};
pub(crate) use numbering::Numbering;
pub use numbering::Symmetry;
pub(crate) use size::Size;

use crate::base::{Alphabet, Budget, Error, Result, Symbol};
use crate::formula::{Block, ClauseSink, Cnf, Formula, Model, Vars};
use crate::word::{Dfa, Nfa, Samples};

/// The kind of automaton to look for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Kind {
    /// A deterministic automaton.
    Dfa,
    /// A nondeterministic automaton, with any number of initial states.
    Nfa,
}

impl Kind {
    /// The kind called `dfa` or `nfa`, in any letter case.
    pub(crate) fn named(name: &str) -> Option<Self> {
        match name.to_ascii_lowercase().as_str() {
            "dfa" => Some(Self::Dfa),
            "nfa" => Some(Self::Nfa),
            _ => None,
        }
    }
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
    /// For DFAs and NFAs: a term for each path of each sample, as in Molnárová's thesis.
    Paths,
    /// For NFAs, as a QBF: quantified bit vectors name a path's states, as in that thesis.
    Binary,
}

impl Encoding {
    pub(crate) const ALL: &[Self] = &[Self::Paths, Self::Binary, Self::PrefixTree, Self::Product];

    /// The name that `--encoding` takes.
    pub fn name(self) -> &'static str {
        match self {
            Self::PrefixTree => "prefix-tree",
            Self::Product => "product",
            Self::Paths => "paths",
            Self::Binary => "binary",
        }
    }

    pub(crate) fn fits(self, kind: Kind) -> bool {
        kind == Kind::Nfa || matches!(self, Self::Paths | Self::PrefixTree)
    }

    /// Whether the formula has quantifiers, and so needs a QBF solver.
    pub fn is_quantified(self) -> bool {
        self == Self::Binary
    }

    /// Whether the formula heeds [`Problem::symmetry`]. The thesis's only make state 0 initial.
    pub(crate) fn is_compact(self) -> bool {
        matches!(self, Self::PrefixTree | Self::Product)
    }

    /// Whether the formula is built from [`Problem::language`] as well as from words.
    pub(crate) fn needs_language(self) -> bool {
        self == Self::Product
    }

    /// The whole formula for these samples, with its comments, unless it is too large.
    pub(crate) fn formula(
        self,
        problem: &Problem,
        samples: &Samples,
        budget: &Budget,
    ) -> Result<Formula> {
        self.check_size(problem, samples)?;
        let mut matrix = Cnf::default();
        let mut encoder = self.start(problem, &mut matrix, budget)?;
        for (word, accepted) in description::accepted_first(samples) {
            encoder.add_word(word, accepted, &mut matrix, budget)?;
        }
        Ok(Formula {
            prefix: encoder.prefix(matrix.variable_count()),
            matrix,
            comments: comments(self, problem, samples),
        })
    }

    /// Writes the clauses that depend on no sample.
    pub(crate) fn start<'a>(
        self,
        problem: &Problem<'a>,
        sink: &mut dyn ClauseSink,
        budget: &Budget,
    ) -> Result<Box<dyn Encoder + 'a>> {
        Ok(match self {
            Self::Paths => Box::new(paths::Paths::new(problem, sink, budget)?),
            Self::Binary => Box::new(binary::Binary::new(problem, sink, budget)?),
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
        by_name(Self::ALL, name, "encoding")
    }
}

/// The choice with this name, in any letter case, for the flag `--{flag}`.
fn by_name<T: Copy + fmt::Display>(all: &[T], name: &str, flag: &str) -> Result<T> {
    let names: Vec<_> = all.iter().map(T::to_string).collect();
    match names
        .iter()
        .position(|known| known.eq_ignore_ascii_case(name))
    {
        Some(at) => Ok(all[at]),
        None => Err(Error::Usage(format!(
            "there is no {flag} `{name}`; --{flag} takes {}",
            names.join(", ")
        ))),
    }
}

/// What a formula asks for.
pub(crate) struct Problem<'a> {
    pub(crate) kind: Kind,
    /// At least 1. A DFA is complete, so its sink counts.
    pub(crate) states: usize,
    pub(crate) alphabet: &'a Alphabet,
    pub(crate) symmetry: &'a Numbering,
    /// The trimmed minimal DFA of the language, for the encodings that need it.
    pub(crate) language: Option<&'a Dfa>,
    /// For `binary`: whether the rejected words share their universal variables.
    pub(crate) shared_block: bool,
}

impl Problem<'_> {
    /// Without symbols only state 0 is reachable, so there is no order to demand.
    fn is_breadth_first(&self) -> bool {
        matches!(self.symmetry, Numbering::BreadthFirst)
            && self.kind == Kind::Dfa
            && !self.alphabet.is_empty()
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

    /// The variables for the transitions from `source` on `symbol`, if the encoding pins cliques.
    fn targets(&self, _source: usize, _symbol: Symbol) -> Option<Vars> {
        None
    }

    /// The quantifiers of the formula so far, which has this many variables. Empty for plain CNF.
    fn prefix(&self, _variables: usize) -> Vec<Block> {
        Vec::new()
    }

    /// The automaton in a model, not trimmed.
    fn decode(&self, model: &Model) -> Nfa;
}
