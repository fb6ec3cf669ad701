//! The choices of the counterexample-guided loop, and which of them go together.

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::str::FromStr;

use crate::base::{Error, Result};
use crate::encoding::{Encoding, Kind, Symmetry};
use crate::solver::Solver;

/// The choices of the counterexample-guided loop.
///
/// ```
/// use automin::encoding::Encoding;
/// use automin::synthesis::{Settings, Start};
///
/// let mut settings = Settings::default();
/// settings.encoding = Some(Encoding::Paths);
/// settings.start = Some(Start::Half);
/// ```
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Settings {
    /// The solver; by default the embedded CaDiCaL, or `expansion` for a quantified encoding.
    pub solver: Option<Solver>,
    /// The encoding; by default `product` for an NFA whose input determinises to a modest size,
    /// and else `prefix-tree`.
    pub encoding: Option<Encoding>,
    /// The symmetry breaking; by default a clique or a fooling set, for a compact encoding.
    pub symmetry: Option<Symmetry>,
    /// For [`Encoding::Binary`]: whether the rejected words share their universal variables.
    pub shared_block: bool,
    /// The size to ask for first; by default [`Start::Bound`].
    pub start: Option<Start>,
    /// The samples of the first round; by default [`FirstSamples::One`].
    pub first_samples: Option<FirstSamples>,
    /// The most words that a round adds; by default four to accept and four to reject.
    pub counterexamples: Option<NonZeroUsize>,
    /// A folder in which to save every round's formula, with the verdict in its name.
    pub keep_formulas: Option<PathBuf>,
}

impl Settings {
    /// The first setting that is not the default.
    pub(crate) fn first_given(&self) -> Option<&'static str> {
        let flags = [
            ("option `solver`", self.solver.is_some()),
            ("option `encoding`", self.encoding.is_some()),
            ("option `symmetry`", self.symmetry.is_some()),
            ("option `shared_block`", self.shared_block),
            ("option `start`", self.start.is_some()),
            ("option `first_samples`", self.first_samples.is_some()),
            ("option `counterexamples`", self.counterexamples.is_some()),
            ("option `keep_formulas`", self.keep_formulas.is_some()),
        ];
        flags
            .iter()
            .find(|(_, given)| *given)
            .map(|(flag, _)| *flag)
    }

    /// Refuses choices that do not go together.
    pub(crate) fn check(&self, kind: Kind) -> Result<()> {
        // The default encodings all take the same settings.
        let encoding = self.encoding.unwrap_or(Encoding::PrefixTree);
        let sat_solver = self.solver.as_ref().filter(|it| !it.takes_quantifiers());
        let refusal = if !encoding.fits(kind) {
            format!("option `encoding={encoding}` does not describe DFAs; use prefix-tree or paths")
        } else if let Some(solver) = sat_solver.filter(|_| encoding.is_quantified()) {
            format!(
                "option `encoding={encoding}` has quantifiers, which option `solver={}` does not take; \
                 use a QBF solver such as expansion",
                solver.name()
            )
        } else if self.shared_block && !encoding.scheme().can_share_block {
            format!(
                "option `shared_block` has no effect on option `encoding={encoding}`; it goes with option `encoding=binary`"
            )
        } else {
            return self.symmetry.map_or(Ok(()), |it| it.check(encoding, kind));
        };
        Err(Error::Usage(refusal))
    }
}

/// The size that the loop asks for first. A DFA's sink counts.
///
/// A run that starts above the bound it has proved does not claim minimality.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Start {
    /// A proved lower bound.
    #[default]
    Bound,
    /// Half the trimmed input's states, rounded down, as in Molnárová's thesis.
    Half,
    /// This many states.
    States(NonZeroUsize),
}

impl FromStr for Start {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        match text.to_ascii_lowercase().as_str() {
            "bound" => Ok(Self::Bound),
            "half" => Ok(Self::Half),
            number => number.parse().map(Self::States).map_err(|_| {
                Error::Usage(
                    "option `start` takes bound, half, or a number of states from 1".into(),
                )
            }),
        }
    }
}

/// The samples of the loop's first round.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum FirstSamples {
    /// No words.
    None,
    /// One shortest accepted word.
    #[default]
    One,
    /// All words no longer than the shortest accepted word that is not empty.
    Shortest,
    /// All words no longer than the trimmed input has states.
    States,
}

impl FromStr for FirstSamples {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        match text.to_ascii_lowercase().as_str() {
            "none" => Ok(Self::None),
            "one" => Ok(Self::One),
            "shortest" => Ok(Self::Shortest),
            "states" => Ok(Self::States),
            _ => Err(Error::Usage(
                "option `first_samples` takes none, one, shortest or states".into(),
            )),
        }
    }
}
