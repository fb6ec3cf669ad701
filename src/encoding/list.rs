//! The list of encodings, and what is done alike for all of them.

use std::fmt;
use std::str::FromStr;

use super::numbering::{Symmetry, by_name};
use super::problem::{Encoder, Kind, Problem, Scheme, Source};
use super::size::Size;
use crate::base::{Budget, Error, Result};
use crate::formula::ClauseSink;
use crate::word::Samples;

macro_rules! encodings {
    ($($(#[$doc:meta])* $variant:ident $module:ident,)*) => {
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
            $($(#[$doc])* $variant,)*
        }

        impl Encoding {
            /// Every encoding. Later versions may add more.
            pub const ALL: &[Self] = &[$(Self::$variant),*];

            pub(crate) fn scheme(self) -> &'static Scheme {
                match self {
                    $(Self::$variant => &super::$module::SCHEME,)*
                }
            }
        }
    };
}

// Where a formula is too large, the first that fits is advised.
encodings! {
    /// For DFAs and NFAs: a variable for each prefix of a sample and each state.
    PrefixTree prefix_tree,
    /// For NFAs: the product with the minimal DFA, which excludes all rejected words at once.
    Product product,
    /// For DFAs and NFAs: a term for each path of each sample, as in Molnárová's thesis.
    Paths paths,
    /// For NFAs, as a QBF: quantified bit vectors name a path's states, as in that thesis.
    Binary binary,
    /// For DFAs and NFAs, as a QBF: the automaton agrees with another on all words up to a length.
    AllWords all_words,
}

impl Encoding {
    /// The name that [`FromStr`] takes.
    pub fn name(self) -> &'static str {
        self.scheme().name
    }

    pub(crate) fn fits(self, kind: Kind) -> bool {
        kind == Kind::Nfa || self.scheme().describes_dfas
    }

    /// Whether the formula has quantifiers, and so needs a QBF solver.
    pub fn is_quantified(self) -> bool {
        self.scheme().is_quantified
    }

    /// Whether the size of its formula is known exactly before that is built.
    pub fn is_size_exact(self) -> bool {
        self.scheme().is_size_exact
    }

    /// Whether the formula heeds [`Problem::symmetry`]. The thesis's only make state 0 initial.
    pub(crate) fn is_compact(self) -> bool {
        self.scheme().is_compact
    }

    /// Whether the formula is built from an automaton, and not from words alone.
    pub(crate) fn needs_language(self) -> bool {
        self.scheme().source != Source::Samples
    }

    /// Writes the clauses that depend on no sample.
    pub(crate) fn start<'a>(
        self,
        problem: &Problem<'a>,
        sink: &mut dyn ClauseSink,
        budget: &Budget,
    ) -> Result<Box<dyn Encoder + 'a>> {
        (self.scheme().start)(problem, sink, budget)
    }

    /// The size of the formula for these samples: exact, or else an upper bound.
    pub(crate) fn predict(self, problem: &Problem, samples: &Samples) -> Size {
        (self.scheme().size)(problem, samples)
    }

    /// Refuses a formula past the limit, and names the smallest encoding that could replace it.
    pub(crate) fn check_size(self, problem: &Problem, samples: &Samples) -> Result<Size> {
        let size = self.predict(problem, samples);
        if size.is_within_limit() {
            return Ok(size);
        }
        // One that reads another source would ask another question.
        let has_source = |other: &Self| match other.scheme().source {
            Source::Automaton => *other == self,
            _ if self.scheme().source == Source::Automaton => false,
            Source::Dfa => problem.language.is_some(),
            Source::Samples => true,
        };
        let others = (Self::ALL.iter().copied())
            .filter(|other| other.fits(problem.kind) && has_source(other))
            .map(|other| (other, other.predict(problem, samples)));
        let fitting = others.clone().filter(|(_, size)| size.is_within_limit());
        // The compact encodings come first, since every solver takes them.
        let advice = match fitting.min_by_key(|(other, _)| !other.is_compact()) {
            Some((other, size)) => format!("option `encoding={other}` needs only {size}"),
            None => match others.min_by_key(|(_, size)| size.clauses) {
                Some((other, least)) if least.clauses < size.clauses => format!(
                    "option `encoding={other}` is smaller, but also needs fewer states or shorter words"
                ),
                _ => "no encoding is smaller, so ask for fewer states or shorter words".into(),
            },
        };
        Err(size.refusal(self.name(), &advice))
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

impl Symmetry {
    /// Refuses a scheme that this formula would ignore.
    pub(crate) fn check(self, encoding: Encoding, kind: Kind) -> Result<()> {
        let refusal = match (self, kind) {
            (Self::None, _) => return Ok(()),
            _ if !encoding.is_compact() => format!(
                "does not apply to option `encoding={encoding}`, which follows Molnárová (2023); use {}",
                Encoding::PrefixTree
            ),
            (Self::FoolingSet, Kind::Dfa) => "is for NFAs; a DFA takes bfs, clique or none".into(),
            (Self::BreadthFirst | Self::Clique, Kind::Nfa) => {
                "is for DFAs; an NFA takes fooling-set or none".into()
            }
            _ => return Ok(()),
        };
        Err(Error::Usage(format!("option `symmetry={self}` {refusal}")))
    }
}
