//! One run of a profile's preprocessor.

use super::profile::Preprocessor;
use super::program::locate;
use super::run::Run;
use crate::base::{Budget, Result};
use crate::formula::{Formula, dimacs};
use crate::solver::Solver;

pub(super) enum Preprocessed {
    True,
    False,
    Simplified(Formula),
}

pub(super) fn preprocess(
    preprocessor: &Preprocessor,
    formula: &Formula,
    solver: &Solver,
    budget: &Budget,
) -> Result<Preprocessed> {
    let name = preprocessor.program.display();
    let program = locate(&preprocessor.program).ok_or_else(|| {
        solver.failure(format!(
            "its preprocessor {name} is missing, or is not executable"
        ))
    })?;
    let (mut run, arguments) = (Run::new(solver, budget)?, preprocessor.arguments.get_ref());
    run.write(formula)?;
    let status = run.execute(&program, arguments)?;
    match status.code() {
        Some(10) => Ok(Preprocessed::True),
        Some(20) => Ok(Preprocessed::False),
        Some(0) => match dimacs::parse(&run.answer(arguments), budget) {
            Ok(simpler) => Ok(Preprocessed::Simplified(simpler)),
            Err(error) => {
                budget.check()?;
                Err(run.failure(format!("its preprocessor {name} gave no formula ({error})")))
            }
        },
        _ => Err(run.failure(format!("its preprocessor {name} failed ({status})"))),
    }
}
