//! The embedded QBF solver: counterexample-guided expansion, after Janota and Marques-Silva (2011).
//!
//! For ∃X ∀Y ∃Z φ, a SAT solver proposes values for X. Values for Y that refute them add a copy
//! of φ with Y fixed, until a proposal stands or none is left. Since ∀ distributes over ∧, parts
//! of φ that share no variable of Z are refuted and copied on their own.

mod component;
mod definitions;
mod refuter;
#[cfg(test)]
mod tests;

use super::{QbfSolver, SatSolver, Solver, Verdict};
use crate::base::{Budget, Error, Result};
use crate::formula::{ClauseSink, Formula, Lit, Model, Quantifier, Vars};
use refuter::Refuter;

pub(super) const NAME: &str = "expansion";

pub(super) fn start(seed: u64) -> Box<dyn QbfSolver> {
    Box::new(Expansion { seed })
}

struct Expansion {
    seed: u64,
}

/// Where a variable is quantified.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Level {
    Outer,
    Universal,
    Inner,
    /// Universal and innermost, so that its literals can be dropped.
    Trailing,
}

impl QbfSolver for Expansion {
    fn solve(&mut self, formula: &Formula, budget: &Budget) -> Result<Verdict> {
        let variables = formula.matrix.variable_count();
        let mut proposer = Solver::default().start_sat(self.seed)?;
        proposer.reserve(variables, formula.matrix.clause_count(), budget)?;
        proposer.new_vars(variables);
        let formula = formula.normalized();
        let levels = levels(&formula)?;
        let mut refuters = Vec::new();
        for component in component::split(&formula.matrix, &levels, &mut *proposer, budget)? {
            refuters.push(Refuter::new(component, self.seed, budget)?);
        }
        loop {
            let Some(proposal) = find_model(&mut *proposer, &[], budget)? else {
                return Ok(Verdict::Unsatisfiable);
            };
            let mut stands = true;
            for refuter in &mut refuters {
                if let Some(universal) = refuter.refute(&proposal, budget)? {
                    let component = refuter.component();
                    component.expand(&universal, &mut *proposer, budget)?;
                    stands = false;
                }
            }
            if stands {
                let values = Vars::new(0, variables).iter();
                let model = values.map(|lit| proposal.holds(lit)).collect();
                return Ok(Verdict::Satisfiable(model));
            }
        }
    }
}

/// The level of each variable of a normalised formula.
fn levels(formula: &Formula) -> Result<Vec<Level>> {
    let prefix = &formula.prefix;
    let first = prefix.first().map(|block| block.quantifier);
    let skipped = usize::from(first == Some(Quantifier::ForAll));
    let order = &[
        Level::Outer,
        Level::Universal,
        Level::Inner,
        Level::Trailing,
    ][skipped..];
    if prefix.len() > order.len() {
        return Err(Error::Usage(format!(
            "the solver {NAME} takes prefixes up to exists-forall-exists, but this one has {} \
             alternating blocks; use option `solver=depqbf`, caqe or qute",
            prefix.len()
        )));
    }
    let mut levels = vec![Level::Outer; formula.matrix.variable_count()];
    for (block, &level) in prefix.iter().zip(order) {
        for var in &block.vars {
            levels[var.index()] = level;
        }
    }
    Ok(levels)
}

fn find_model(
    solver: &mut dyn SatSolver,
    assumptions: &[Lit],
    budget: &Budget,
) -> Result<Option<Model>> {
    match solver.solve(assumptions, None, budget)? {
        Verdict::Satisfiable(model) => Ok(Some(model)),
        Verdict::Unsatisfiable => Ok(None),
        Verdict::Unknown => Err(Solver::default().failure("stopped without an answer")),
    }
}
