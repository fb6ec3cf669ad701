//! A solver as users name one: by its name, or by the file of its profile.

use std::path::Path;

use super::text::read_text;
use crate::base::{Budget, Error, Result};
use crate::solver::Solver;

/// The solver of this name or, for a path or a name that ends in `.toml`, of that profile.
///
/// # Errors
///
/// [`Error::Usage`] for an unknown name or a program, and [`Error::Io`] or [`Error::Input`] for a
/// profile that cannot be read.
pub fn read_solver(name: impl AsRef<Path>, budget: &Budget) -> Result<Solver> {
    read_solver_in(Path::new(""), name.as_ref(), budget)
}

/// The same, with a relative path starting at `folder`.
pub(crate) fn read_solver_in(folder: &Path, name: &Path, budget: &Budget) -> Result<Solver> {
    let is_toml = (name.extension()).is_some_and(|end| end.eq_ignore_ascii_case("toml"));
    if !is_toml && name.components().count() <= 1 {
        return Solver::named(&name.to_string_lossy());
    }
    let path = &folder.join(name);
    let text = read_text(path, budget);
    // A profile may be marked as executable, as all files are on some file systems.
    let is_profile = (text.as_ref()).is_ok_and(|text| text.contains("automin-solver"));
    if !is_toml
        && !is_profile
        && let Some(advice) = Solver::advice_for_program(path)
    {
        return Err(Error::Usage(format!(
            "option `solver` takes a name or a profile, but {advice}"
        )));
    }
    let solver = Solver::from_profile(&text?).map_err(|error| error.in_file(name.display()))?;
    Ok(solver.relative_to(path.parent().unwrap_or(path)))
}
