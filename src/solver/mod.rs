//! The solvers that the exact methods can run on.

mod cadical;
#[cfg(test)]
mod conformance;

use crate::base::{Budget, Error, Result};
use crate::formula::{ClauseSink, Lit, Model};

/// An incremental SAT solver: clauses may be added between calls.
pub(crate) trait SatSolver: ClauseSink + Send {
    /// Decides the clauses so far, with `assumptions` held true for this call alone.
    ///
    /// Gives up after `conflict_limit` conflicts, and fails when the budget ends.
    /// The solver stays usable in both cases.
    fn solve(
        &mut self,
        assumptions: &[Lit],
        conflict_limit: Option<u32>,
        budget: &Budget,
    ) -> Result<Verdict>;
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
    name: &'static str,
    start: fn() -> Box<dyn SatSolver>,
}

impl Solver {
    /// Every back end, the default first.
    pub(crate) const ALL: &[Self] = &[Self {
        name: cadical::NAME,
        start: cadical::start,
    }];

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
        self.name
    }

    /// An instance with no clauses.
    pub(crate) fn start(&self) -> Box<dyn SatSolver> {
        (self.start)()
    }

    /// The error for a fault of this solver.
    pub(crate) fn failure(&self, message: impl Into<String>) -> Error {
        Error::Solver {
            solver: self.name.to_owned(),
            message: message.into(),
        }
    }
}

impl Default for Solver {
    fn default() -> Self {
        Self::ALL[0].clone()
    }
}
