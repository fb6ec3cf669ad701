//! The solvers that the exact methods can run on.

mod adapters;
mod answer;
mod cadical;
#[cfg(test)]
mod conformance;
mod expansion;

use std::borrow::Cow;

use self::adapters::{Afresh, Existential, Stored};
use crate::base::{Budget, Error, Result};
use crate::formula::{ClauseSink, Formula, Lit, Model};

pub(crate) use answer::read_answer;

/// An incremental SAT solver: clauses may be added between calls.
pub(crate) trait SatSolver: ClauseSink + Send {
    /// Decides the clauses so far, with `assumptions` held true for this call alone.
    ///
    /// Fails when the budget ends. The default solver also gives up after `conflict_limit`
    /// conflicts, which the others cannot count. The solver stays usable in both cases.
    fn solve(
        &mut self,
        assumptions: &[Lit],
        conflict_limit: Option<u32>,
        budget: &Budget,
    ) -> Result<Verdict>;
}

/// A solver of whole formulas, with or without quantifiers.
pub(crate) trait QbfSolver: Send {
    /// Decides `formula`. A model has a value for every variable, but only those of the outermost
    /// existential block, free variables included, mean anything.
    fn solve(&mut self, formula: &Formula, budget: &Budget) -> Result<Verdict>;
}

/// A solver's answer.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Verdict {
    Satisfiable(Model),
    Unsatisfiable,
    /// The conflict limit was reached.
    Unknown,
}

/// A choice of solver. The default is the embedded CaDiCaL.
///
/// ```
/// use automin::solver::Solver;
///
/// assert_eq!(Solver::named("cadical")?.name(), Solver::default().name());
/// assert!(Solver::named("oracle").is_err());
/// # Ok::<(), automin::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Solver {
    name: Cow<'static, str>,
    backend: Backend,
}

/// How a solver is started. The functions take a seed.
#[derive(Clone, Debug)]
enum Backend {
    Sat(fn(u64) -> Box<dyn SatSolver>),
    Qbf(fn(u64) -> Box<dyn QbfSolver>),
}

impl Solver {
    /// Every back end, the default first.
    pub(crate) const ALL: &[Self] = &[
        Self::embedded(cadical::NAME, Backend::Sat(|_| cadical::start())),
        Self::expansion(),
    ];

    const fn embedded(name: &'static str, backend: Backend) -> Self {
        Self {
            name: Cow::Borrowed(name),
            backend,
        }
    }

    /// The default for quantified formulas.
    pub(crate) const fn expansion() -> Self {
        Self::embedded(expansion::NAME, Backend::Qbf(expansion::start))
    }

    /// The solver with this name, in any letter case.
    pub fn named(name: &str) -> Result<Self> {
        let same = |solver: &&Self| solver.name.eq_ignore_ascii_case(name);
        Self::ALL.iter().find(same).cloned().ok_or_else(|| {
            let known: Vec<_> = Self::ALL.iter().map(Self::name).collect();
            Error::Usage(format!(
                "there is no solver `{name}`; --solver takes {}",
                known.join(", ")
            ))
        })
    }

    /// The name that [`named`](Self::named) and `--solver` take.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Whether it decides formulas with universal variables.
    pub fn takes_quantifiers(&self) -> bool {
        matches!(self.backend, Backend::Qbf(_))
    }

    /// An instance with no clauses.
    pub(crate) fn start_sat(&self, seed: u64) -> Result<Box<dyn SatSolver>> {
        Ok(match &self.backend {
            Backend::Sat(start) => start(seed),
            Backend::Qbf(_) => Stored::start(self, Afresh(self.start_qbf(seed)?)),
        })
    }

    /// An instance for whole formulas. That of a SAT solver refuses universal variables.
    pub(crate) fn start_qbf(&self, seed: u64) -> Result<Box<dyn QbfSolver>> {
        let solver = self.clone();
        Ok(match &self.backend {
            Backend::Sat(_) => Box::new(Existential { solver, seed }),
            Backend::Qbf(start) => start(seed),
        })
    }

    /// The error for a fault of this solver.
    pub(crate) fn failure(&self, message: impl Into<String>) -> Error {
        Error::Solver {
            solver: self.name().to_owned(),
            message: message.into(),
        }
    }
}

impl Default for Solver {
    fn default() -> Self {
        Self::ALL[0].clone()
    }
}
