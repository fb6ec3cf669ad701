//! The embedded Varisat: incremental, but deaf to the budget once it has started.

use ::varisat::ExtendFormula;

use super::adapters::Engine;
use super::{Proved, Solver, Verdict};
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
        let new = (formula, &mut self.clauses_seen);
        solve(&mut self.inner, new, Some(assumed), &self.solver, budget)
    }

    fn prove(&mut self, formula: &Formula, budget: &Budget) -> Result<Proved> {
        let mut proof = Vec::new();
        let mut inner = ::varisat::Solver::new();
        inner.write_proof(&mut proof, ::varisat::ProofFormat::Drat);
        // DRAT has no step for assumptions, not even for none.
        let verdict = solve(&mut inner, (formula, &mut 0), None, &self.solver, budget)?;
        (inner.close_proof()).map_err(|error| self.solver.failure(error.to_string()))?;
        drop(inner);
        let is_refuted = verdict == Verdict::Unsatisfiable;
        Ok((
            verdict,
            String::from_utf8(proof).ok().filter(|_| is_refuted),
        ))
    }
}

/// Adds the clauses of `formula` past those that were `seen`, and decides it.
fn solve(
    inner: &mut ::varisat::Solver,
    (formula, seen): (&Formula, &mut usize),
    assumed: Option<&[Lit]>,
    solver: &Solver,
    budget: &Budget,
) -> Result<Verdict> {
    let (variables, most) = (formula.matrix.variable_count(), ::varisat::Var::max_count());
    if variables > most {
        return Err(solver.failure(format!("it takes at most {most} variables")));
    }
    let mut meter = budget.meter();
    for clause in formula.matrix.clauses().skip(*seen) {
        meter.tick(clause.len())?;
        inner.add_clause(&convert(clause));
        *seen += 1;
    }
    if let Some(assumed) = assumed {
        inner.assume(&convert(assumed));
    }
    if !(inner.solve()).map_err(|error| solver.failure(error.to_string()))? {
        return Ok(Verdict::Unsatisfiable);
    }
    let mut values = vec![false; variables];
    for lit in inner.model().unwrap_or_default() {
        values[lit.index()] = lit.is_positive();
    }
    Ok(Verdict::Satisfiable(values.into_iter().collect()))
}
