//! The flags that choose a solver.

use crate::base::Result;
use crate::solver::Solver;

#[derive(clap::Args)]
pub(super) struct SolverArgs {
    /// The solver: a name that `automin solvers` lists, or the path of a .toml profile
    #[arg(long, value_name = "NAME")]
    solver: Option<String>,
}

impl SolverArgs {
    pub(super) fn is_given(&self) -> bool {
        self.solver.is_some()
    }

    /// The solver that the flags name, if they name one.
    pub(super) fn solver(&self) -> Result<Option<Solver>> {
        self.solver.as_deref().map(Solver::named).transpose()
    }
}
