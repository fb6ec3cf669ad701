//! Lets every back end serve as both kinds of solver, and checks the models that pass through.

use super::{Proved, QbfSolver, SatSolver, Solver, Verdict};
use crate::base::{Budget, Error, Result};
use crate::formula::{ClauseSink, Formula, Lit, Vars};

pub(super) const FALSE_MODEL: &str = "its model does not satisfy the formula";

/// Decides a formula that only grows from call to call, and so may remember what it has seen.
pub(super) trait Engine: Send {
    fn decide(&mut self, formula: &Formula, assumed: &[Lit], budget: &Budget) -> Result<Verdict>;

    /// Decides a whole formula, as the first and only call.
    fn prove(&mut self, formula: &Formula, budget: &Budget) -> Result<Proved> {
        Ok((self.decide(formula, &[], budget)?, None))
    }
}

/// Keeps the clauses for an [`Engine`], and checks each model against them.
pub(super) struct Stored {
    solver: Solver,
    formula: Formula,
    engine: Box<dyn Engine>,
}

impl Stored {
    pub(super) fn start(solver: &Solver, engine: Box<dyn Engine>) -> Box<dyn SatSolver> {
        Box::new(Self {
            solver: solver.clone(),
            formula: Formula::default(),
            engine,
        })
    }
}

impl ClauseSink for Stored {
    fn new_vars(&mut self, count: usize) -> Vars {
        self.formula.matrix.new_vars(count)
    }

    fn add_clause(&mut self, clause: &[Lit]) {
        self.formula.matrix.add_clause(clause);
    }

    fn variable_count(&self) -> usize {
        self.formula.matrix.variable_count()
    }

    fn clause_count(&self) -> usize {
        self.formula.matrix.clause_count()
    }
}

impl SatSolver for Stored {
    fn solve(&mut self, assumed: &[Lit], _: Option<u32>, budget: &Budget) -> Result<Verdict> {
        budget.check()?;
        let model = match self.engine.decide(&self.formula, assumed, budget)? {
            Verdict::Satisfiable(model) => model.resized(self.variable_count()),
            other => return Ok(other),
        };
        if self.formula.matrix.is_satisfied_by(&model) && assumed.iter().all(|&l| model.holds(l)) {
            return Ok(Verdict::Satisfiable(model));
        }
        Err(self.solver.failure(FALSE_MODEL))
    }
}

/// Solves the whole formula anew in each call, with the assumptions as unit clauses.
pub(super) struct Afresh(pub(super) Box<dyn QbfSolver>);

impl Engine for Afresh {
    fn decide(&mut self, formula: &Formula, assumed: &[Lit], budget: &Budget) -> Result<Verdict> {
        if assumed.is_empty() {
            return self.0.solve(formula, budget);
        }
        let mut formula = formula.clone();
        for &lit in assumed {
            formula.matrix.add_clause(&[lit]);
        }
        self.0.solve(&formula, budget)
    }
}

/// A SAT back end on whole formulas, which must have no universal variable.
pub(super) struct Existential {
    pub(super) solver: Solver,
    pub(super) seed: u64,
}

impl QbfSolver for Existential {
    fn solve(&mut self, formula: &Formula, budget: &Budget) -> Result<Verdict> {
        if formula.has_universals() {
            return Err(needs_quantifiers(&self.solver));
        }
        let mut solver = self.solver.start_sat(self.seed)?;
        formula.matrix.copy_into(&mut *solver, budget)?;
        match solver.solve(&[], None, budget)? {
            Verdict::Satisfiable(model) if !formula.matrix.is_satisfied_by(&model) => {
                Err(self.solver.failure(FALSE_MODEL))
            }
            verdict => Ok(verdict),
        }
    }
}

pub(super) fn needs_quantifiers(solver: &Solver) -> Error {
    Error::Usage(format!(
        "{} is a SAT solver, but this formula has universal variables; \
         choose a QBF solver, such as option `solver=expansion`",
        solver.name()
    ))
}
