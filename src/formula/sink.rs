//! The receiver of a formula, so that one encoding can feed a solver, a file or a counter.

use super::{Lit, Var, Vars};
use crate::base::{Budget, Resource, Result};

/// What a solver keeps per variable and per short clause, with slack for tables that double.
const VARIABLE_BYTES: usize = 320;
const CLAUSE_BYTES: usize = 96;

/// Takes variables and clauses.
pub(crate) trait ClauseSink {
    /// `count` variables that no clause has used yet.
    fn new_vars(&mut self, count: usize) -> Vars;

    /// Demands that one of the literals holds. Their variables must come from this sink.
    fn add_clause(&mut self, clause: &[Lit]);

    fn variable_count(&self) -> usize;

    fn clause_count(&self) -> usize;

    /// The positive literal of one new variable.
    fn new_lit(&mut self) -> Lit {
        self.new_vars(1).at(0)
    }

    /// Fails if the budget has ended, or has no room for this many more variables and clauses.
    fn reserve(&self, variables: usize, clauses: usize, budget: &Budget) -> Result<()> {
        budget.check()?;
        if self.variable_count().saturating_add(variables) > Var::LIMIT {
            return Err(Resource::Memory.into());
        }
        let for_variables = variables.saturating_mul(VARIABLE_BYTES);
        budget.reserve(for_variables.saturating_add(clauses.saturating_mul(CLAUSE_BYTES)))
    }
}
