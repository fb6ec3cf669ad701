//! The embedded Splr, which starts anew in each call and knows deadlines in whole seconds.

use ::splr::{Certificate, Config, SolveIF, SolverError};

use super::adapters::Engine;
use super::{Solver, Verdict};
use crate::base::{Budget, Resource, Result};
use crate::formula::{ClauseSink, Formula, Lit};

/// Splr always has a time limit; this one is over thirty years.
const NO_DEADLINE_SECONDS: f64 = 1e9;

pub(super) fn start(solver: &Solver) -> Box<dyn Engine> {
    Box::new(Splr(solver.clone()))
}

struct Splr(Solver);

impl Engine for Splr {
    fn decide(&mut self, formula: &Formula, assumed: &[Lit], budget: &Budget) -> Result<Verdict> {
        let matrix = formula.normalized().matrix;
        let clauses: Vec<Vec<i32>> = (matrix.clauses().chain(assumed.chunks(1)))
            .map(|clause| clause.iter().map(|lit| lit.to_dimacs()).collect())
            .collect();
        let mut values = vec![false; matrix.variable_count()];
        if clauses.iter().any(Vec::is_empty) {
            return Ok(Verdict::Unsatisfiable);
        }
        if clauses.is_empty() {
            return Ok(Verdict::Satisfiable(values.into_iter().collect()));
        }
        let seconds = budget
            .remaining()
            .map(|left| left.as_secs_f64().floor() + 1.0);
        let config = Config {
            c_timeout: seconds.unwrap_or(f64::MAX).min(NO_DEADLINE_SECONDS),
            quiet_mode: true,
            ..Config::default()
        };
        let outcome = ::splr::Solver::try_from((config, &clauses[..]))
            .map_or_else(|decided| decided, |mut solver| solver.solve());
        match outcome {
            Ok(Certificate::SAT(lits)) => {
                for lit in lits.into_iter().filter(|&lit| lit > 0) {
                    values[lit as usize - 1] = true;
                }
                Ok(Verdict::Satisfiable(values.into_iter().collect()))
            }
            Ok(Certificate::UNSAT)
            | Err(SolverError::EmptyClause | SolverError::RootLevelConflict(_)) => {
                Ok(Verdict::Unsatisfiable)
            }
            Err(SolverError::TimeOut) => Err(Resource::Time.into()),
            Err(error) => Err(self.0.failure(error.to_string())),
        }
    }
}
