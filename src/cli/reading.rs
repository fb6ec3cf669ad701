//! The flag that says how ambiguous inputs are read. It holds for the whole process.

use std::path::Path;
use std::sync::OnceLock;

use crate::base::{Budget, Result};
use crate::format::{self, Document};

static CHOSEN: OnceLock<Reading> = OnceLock::new();

#[derive(clap::Args)]
#[command(next_help_heading = "Input")]
pub(super) struct Reading {
    /// Read a .ba file as an automaton over finite words
    #[arg(long, global = true)]
    finite: bool,
}

impl Reading {
    pub(super) fn install(self) {
        CHOSEN.get_or_init(|| self);
    }
}

pub(super) fn is_finite() -> bool {
    CHOSEN.get().is_some_and(|reading| reading.finite)
}

pub(super) fn read(path: &Path, budget: &Budget) -> Result<Document> {
    if is_finite() {
        format::read_finite(path, budget)
    } else {
        format::read(path, budget)
    }
}
