//! Saves the formula of every round, as a benchmark set for solver authors.

use std::fs;
use std::path::{Path, PathBuf};

use crate::base::{Error, Result};
use crate::formula::{Formula, dimacs};

const STEM: &str = "round-";

pub(super) struct Archive(PathBuf);

/// A saved formula whose verdict is not known yet. It stays so if the solver gives none.
pub(super) struct Pending {
    folder: PathBuf,
    stem: String,
    extension: &'static str,
}

impl Archive {
    /// Creates the folder. One with another run's formulas is refused, so that none is lost.
    pub(super) fn open(folder: &Path) -> Result<Self> {
        let failed = |error| Error::io(folder.display(), error);
        fs::create_dir_all(folder).map_err(failed)?;
        for entry in fs::read_dir(folder).map_err(failed)? {
            let name = entry.map_err(failed)?.file_name();
            if name.to_string_lossy().starts_with(STEM) {
                return Err(Error::Usage(format!(
                    "{} already holds {}; give option `keep_formulas` a folder without saved formulas",
                    folder.display(),
                    name.display()
                )));
            }
        }
        Ok(Self(folder.to_owned()))
    }

    pub(super) fn save(&self, formula: &Formula, round: usize, states: usize) -> Result<Pending> {
        let plain = formula.prefix.is_empty();
        let pending = Pending {
            folder: self.0.clone(),
            stem: format!("{STEM}{round:04}-n{states}"),
            extension: if plain { "cnf" } else { "qdimacs" },
        };
        let path = pending.path("unknown");
        let written = fs::File::create_new(&path).and_then(|mut file| {
            // Half a formula is no benchmark.
            dimacs::write(formula, &mut file).inspect_err(|_| drop(fs::remove_file(&path)))
        });
        written.map_err(|error| Error::io(path.display(), error))?;
        Ok(pending)
    }
}

impl Pending {
    pub(super) fn settle(self, satisfiable: bool) -> Result<()> {
        let path = self.path(if satisfiable { "sat" } else { "unsat" });
        fs::rename(self.path("unknown"), &path).map_err(|error| Error::io(path.display(), error))
    }

    fn path(&self, verdict: &str) -> PathBuf {
        let name = format!("{}-{verdict}.{}", self.stem, self.extension);
        self.folder.join(name)
    }
}
