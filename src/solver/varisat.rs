//! The embedded Varisat: incremental, but deaf to the budget once it has started.

use ::varisat::ExtendFormula;

use super::adapters::Engine;
use super::{Solver, Verdict};
use crate::base::{Budget, Result};
use crate::formula::{ClauseSink, Formula, Lit};

pub(super) fn start(solver: &Solver) -> Box<dyn Engine> {
    Box::new(Varisat {
        solver: solver.clone(),
        inner: ::varisat::Solver::new(),
        clauses_seen: 0,
    })
}

struct Varisat {
    solver: Solver,
    inner: ::varisat::Solver<'static>,
    clauses_seen: usize,
}

// SAFETY: the solver lacks `Send` only for its proof writer and proof processors, which are trait
// objects. They stay the default sink and an empty list here.
unsafe impl Send for Varisat {}

fn convert(lits: &[Lit]) -> Vec<::varisat::Lit> {
    let one = |lit: &Lit| ::varisat::Lit::from_index(lit.var().index(), lit.is_positive());
    lits.iter().map(one).collect()
}

impl Engine for Varisat {
    fn decide(&mut self, formula: &Formula, assumed: &[Lit], budget: &Budget) -> Result<Verdict> {
        let (variables, most) = (formula.matrix.variable_count(), ::varisat::Var::max_count());
        if variables > most {
            return Err(self
                .solver
                .failure(format!("it takes at most {most} variables")));
        }
        let mut meter = budget.meter();
        for clause in formula.matrix.clauses().skip(self.clauses_seen) {
            meter.tick(clause.len())?;
            self.inner.add_clause(&convert(clause));
            self.clauses_seen += 1;
        }
        self.inner.assume(&convert(assumed));
        let solved = self.inner.solve();
        if !solved.map_err(|error| self.solver.failure(error.to_string()))? {
            return Ok(Verdict::Unsatisfiable);
        }
        let mut values = vec![false; variables];
        for lit in self.inner.model().unwrap_or_default() {
            values[lit.index()] = lit.is_positive();
        }
        Ok(Verdict::Satisfiable(values.into_iter().collect()))
    }
}
