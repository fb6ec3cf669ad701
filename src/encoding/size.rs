//! The size of a formula, predicted without building it, and the refusal of one that is too large.

use std::fmt;
use std::ops::{Add, Mul};

use super::{Encoding, Kind, Problem, binary, paths, prefix_tree, product};
use crate::base::{Budget, Error, Result, limits};
use crate::formula::ClauseSink;
use crate::word::Samples;

/// A number that stops at 2⁶⁴ − 1 rather than overflow.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, serde::Serialize)]
pub(crate) struct Count(u64);

impl Count {
    pub(crate) fn of(number: usize) -> Self {
        Self(number as u64)
    }

    /// The ways to choose two of `number`.
    pub(super) fn pairs(number: usize) -> Self {
        let twice = number as u128 * number.saturating_sub(1) as u128;
        Self((twice / 2).try_into().unwrap_or(u64::MAX))
    }

    pub(super) fn pow(self, exponent: usize) -> Self {
        Self(
            self.0
                .saturating_pow(exponent.try_into().unwrap_or(u32::MAX)),
        )
    }

    fn is_saturated(self) -> bool {
        self.0 == u64::MAX
    }
}

impl From<usize> for Count {
    fn from(number: usize) -> Self {
        Self::of(number)
    }
}

impl<T: Into<Count>> Add<T> for Count {
    type Output = Self;

    fn add(self, other: T) -> Self {
        Self(self.0.saturating_add(other.into().0))
    }
}

impl<T: Into<Count>> Mul<T> for Count {
    type Output = Self;

    fn mul(self, other: T) -> Self {
        Self(self.0.saturating_mul(other.into().0))
    }
}

impl fmt::Display for Count {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_saturated() {
            f.write_str("over 10^19")
        } else {
            self.0.fmt(f)
        }
    }
}

/// The variables and clauses of a formula, or of a part of one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize)]
pub(crate) struct Size {
    pub(crate) variables: Count,
    pub(crate) clauses: Count,
}

impl Size {
    pub(crate) fn new(variables: impl Into<Count>, clauses: impl Into<Count>) -> Self {
        Self {
            variables: variables.into(),
            clauses: clauses.into(),
        }
    }

    pub(super) fn times(self, factor: impl Into<Count>) -> Self {
        let factor = factor.into();
        Self::new(self.variables * factor, self.clauses * factor)
    }

    pub(crate) fn is_saturated(self) -> bool {
        self.variables.max(self.clauses).is_saturated()
    }

    pub(crate) fn is_within_limit(self) -> bool {
        self.variables.max(self.clauses) <= Count::of(limits::ENCODED_SIZE)
    }

    /// Fails unless the limit and the budget have room for this much more in `sink`.
    pub(super) fn reserve(
        self,
        encoding: Encoding,
        kind: Kind,
        sink: &dyn ClauseSink,
        budget: &Budget,
    ) -> Result<()> {
        let total = self + Self::new(sink.variable_count(), sink.clause_count());
        if !total.is_within_limit() {
            let smaller = match kind {
                Kind::Dfa => "--encoding prefix-tree is smaller",
                Kind::Nfa => "--encoding prefix-tree and --encoding product are smaller",
            };
            return Err(total.refusal(encoding, smaller));
        }
        sink.reserve(self.variables.0 as usize, self.clauses.0 as usize, budget)
    }

    fn refusal(self, encoding: Encoding, advice: &str) -> Error {
        Error::Usage(format!(
            "the `{encoding}` formula would have {self}, but the limit is {} of each; {advice}",
            limits::ENCODED_SIZE
        ))
    }
}

impl Add for Size {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self::new(
            self.variables + other.variables,
            self.clauses + other.clauses,
        )
    }
}

impl std::iter::Sum for Size {
    fn sum<I: Iterator<Item = Self>>(sizes: I) -> Self {
        sizes.fold(Self::default(), Add::add)
    }
}

impl fmt::Display for Size {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "{} variables and {} clauses",
            self.variables, self.clauses
        )
    }
}

impl Encoding {
    /// The size of the formula for these samples: exact, but for `product` an upper bound.
    pub(crate) fn predict(self, problem: &Problem, samples: &Samples) -> Size {
        let (kind, states) = (problem.kind, problem.states);
        let words = samples
            .iter()
            .map(|(word, accepted)| (word.len(), accepted));
        match self {
            Self::Paths => {
                let each = |(letters, accepted)| paths::word_size(kind, states, letters, accepted);
                paths::fixed_size(problem) + words.map(each).sum()
            }
            Self::Binary => {
                let positions = |label| {
                    let labelled = words
                        .clone()
                        .filter(move |&(_, accepted)| accepted == label);
                    labelled.map(|(letters, _)| letters + 1)
                };
                let universal = if problem.shared_block {
                    positions(false).max().unwrap_or(0)
                } else {
                    positions(false).sum()
                };
                let vectors =
                    binary::vectors_size(states, positions(true).sum::<usize>() + universal);
                let each = |(letters, accepted)| binary::word_size(states, letters, accepted);
                binary::fixed_size(problem) + vectors + words.map(each).sum()
            }
            Self::PrefixTree => prefix_tree::size(problem, samples),
            Self::Product => product::size(problem, samples),
        }
    }

    /// Refuses a formula past the limit, and names the smallest encoding that could replace it.
    pub(crate) fn check_size(self, problem: &Problem, samples: &Samples) -> Result<Size> {
        let size = self.predict(problem, samples);
        if size.is_within_limit() {
            return Ok(size);
        }
        // The compact encodings come first, since every solver takes them.
        let others = [Self::PrefixTree, Self::Product, Self::Binary, Self::Paths]
            .into_iter()
            .filter(|other| other.fits(problem.kind))
            .filter(|other| !other.needs_language() || problem.language.is_some())
            .map(|other| (other, other.predict(problem, samples)));
        let advice = match others.clone().find(|(_, size)| size.is_within_limit()) {
            Some((other, size)) => format!("--encoding {other} needs only {size}"),
            None => match others.min_by_key(|(_, size)| size.clauses) {
                Some((other, least)) if least.clauses < size.clauses => format!(
                    "--encoding {other} is smaller, but also needs fewer states or shorter words"
                ),
                _ => "no encoding is smaller, so ask for fewer states or shorter words".into(),
            },
        };
        Err(size.refusal(self, &advice))
    }
}
