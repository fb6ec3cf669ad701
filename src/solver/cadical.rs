//! The embedded CaDiCaL, stopped through its terminate callback.

use super::{SatSolver, Solver, Verdict};
use crate::base::tuning::scheduler::{CLAUSES_PER_STEP, STEPS_PER_CLAUSE, STEPS_PER_POLL};
use crate::base::{Budget, Error, Result};
use crate::formula::{ClauseSink, Lit, Var, Vars};

pub(super) const NAME: &str = "cadical";

/// From this size on, freeing the clauses takes long enough to overrun a deadline.
const CLAUSES_SLOW_TO_FREE: usize = 1_000_000;

pub(super) fn start() -> Box<dyn SatSolver> {
    Box::<Cadical>::default()
}

/// The embedded CaDiCaL in its configuration `sat`, which seldom restarts. That suits formulas of
/// grids, which grow by a few clauses between many calls: their refutations come sooner too.
pub(crate) fn start_stable() -> Result<Box<dyn SatSolver>> {
    let mut solver = Box::<Cadical>::default();
    solver.inner = cadical::Solver::with_config("sat")
        .map_err(|error| Solver::default().failure(error.to_string()))?;
    Ok(solver)
}

#[derive(Default)]
struct Cadical {
    inner: cadical::Solver<Watch>,
    variables: usize,
    clauses: usize,
    /// The clauses that a budget has been charged for.
    charged: usize,
}

/// Keeps the reason for stopping, since a second check of memory might pass.
struct Watch {
    budget: Budget,
    steps: usize,
    ended: Option<Error>,
}

impl cadical::Callbacks for Watch {
    fn terminate(&mut self) -> bool {
        if self.ended.is_none() {
            self.ended = self.budget.spend(self.steps).err();
        }
        self.ended.is_some()
    }
}

impl ClauseSink for Cadical {
    fn new_vars(&mut self, count: usize) -> Vars {
        self.variables += count;
        Vars::new(self.variables - count, count)
    }

    fn add_clause(&mut self, clause: &[Lit]) {
        self.clauses += 1;
        self.inner
            .add_clause(clause.iter().map(|lit| lit.to_dimacs()));
    }

    fn variable_count(&self) -> usize {
        self.variables
    }

    fn clause_count(&self) -> usize {
        self.clauses
    }
}

impl SatSolver for Cadical {
    fn failed(&self, assumption: Lit) -> bool {
        self.inner.failed(assumption.to_dimacs())
    }

    fn solve(
        &mut self,
        assumptions: &[Lit],
        conflict_limit: Option<u32>,
        budget: &Budget,
    ) -> Result<Verdict> {
        let added = self.clauses - std::mem::replace(&mut self.charged, self.clauses);
        budget.spend(STEPS_PER_POLL + STEPS_PER_CLAUSE * added)?;
        let limit = conflict_limit.map_or(-1, |limit| i32::try_from(limit).unwrap_or(i32::MAX));
        self.inner
            .set_limit("conflicts", limit)
            .map_err(|error| Solver::default().failure(error.to_string()))?;
        self.inner.set_callbacks(Some(Watch {
            budget: budget.clone(),
            steps: STEPS_PER_POLL + self.clauses / CLAUSES_PER_STEP,
            ended: None,
        }));
        match self
            .inner
            .solve_with(assumptions.iter().map(|lit| lit.to_dimacs()))
        {
            Some(true) => {
                let value = |index| self.inner.value(Var::new(index).positive().to_dimacs());
                let values = (0..self.variables).map(|index| value(index) == Some(true));
                Ok(Verdict::Satisfiable(values.collect()))
            }
            Some(false) => Ok(Verdict::Unsatisfiable),
            None => {
                let ended = self
                    .inner
                    .get_callbacks()
                    .and_then(|watch| watch.ended.take());
                ended.map_or(Ok(Verdict::Unknown), Err)
            }
        }
    }
}

impl Drop for Cadical {
    fn drop(&mut self) {
        if self.clauses >= CLAUSES_SLOW_TO_FREE {
            let inner = std::mem::take(&mut self.inner);
            // If no thread can be started, the closure is dropped here, and the solver with it.
            let _ = std::thread::Builder::new().spawn(move || drop(inner));
        }
    }
}
