//! What every back end offers, and what it answers.

use crate::base::{Budget, Result};
use crate::formula::{ClauseSink, Formula, Lit, Model};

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

    /// Right after "unsatisfiable", whether `assumption` may be among the causes.
    fn failed(&self, _assumption: Lit) -> bool {
        true
    }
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

/// An answer, and after "unsatisfiable" the solver's lemmas in DRAT text, if it can give them.
pub(crate) type Proved = (Verdict, Option<String>);
