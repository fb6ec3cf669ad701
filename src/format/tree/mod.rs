//! Tree automata: what Timbuk and `@NTA` share, and the extension for product transitions.

mod builder;
pub(super) mod nta;
mod writer;

#[cfg(test)]
mod tests;

pub(super) use builder::{Builder, from_word};
pub(super) use writer::write;

use super::quoting::excerpt;
use crate::base::{Error, Result};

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
