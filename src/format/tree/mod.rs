//! Tree automata: what Timbuk and `@NTA` share, and the extension for product transitions.

mod builder;
pub(super) mod nta;
mod writer;

#[cfg(test)]
mod tests;

pub(super) use builder::Builder;
pub(super) use writer::{write_nta, write_timbuk};

use super::quoting::excerpt;
use super::{Document, Format, Object};
use crate::base::{Budget, Error, Result};

/// The first word of a Timbuk file with product transitions.
pub(super) const PRODUCT_HEADER: &str = "Timbuk-product";
/// The version of the extension, in both formats.
const VERSION: &str = "1";
/// Without quotes, the set of all states.
const ALL_STATES: &str = "_";

pub(super) fn check_version(version: &str, line: usize) -> Result<()> {
    if version == VERSION {
        return Ok(());
    }
    let version = excerpt(version);
    let message =
        format!("product transitions of version {version} are unknown; expected {VERSION}");
    Err(Error::at_line(line, message))
}

impl Document {
    /// The tree automaton. A Timbuk file that was read as a word automaton is one too: the word
    /// `a b` is the term `b(a(x))`, where `x` is the file's constant.
    ///
    /// # Errors
    ///
    /// [`Error::Input`] for another kind of object, and [`Error::Exhausted`].
    pub fn into_tree(self, budget: &Budget) -> Result<crate::tree::Automaton> {
        match self.object {
            Object::Tree(automaton) => Ok(automaton),
            Object::Word(word) if self.format == Format::Timbuk => {
                builder::from_word(&word, budget)
            }
            _ => Err(Error::input(
                "expected a tree automaton, in Timbuk or as @NTA (.vtf)",
            )),
        }
    }
}
