//! From an object to the writer of its format, and to a file.

use std::io::{self, Write};
use std::path::Path;

use flate2::{Compression, write::GzEncoder};

use super::list::is_gzip;
use super::printer::Printer;
use super::{
    Format, Object, ba, boolean, drawing, flat, mata, omega, timbuk, tree, vtf, write_atomically,
};
use crate::base::{Budget, Error, Result};
use crate::word::Automaton;

impl Object {
    /// Writes it as UTF-8 text. There is no need to buffer `out`.
    ///
    /// The budget bounds a conversion that the format needs, such as that of an expression to an
    /// automaton. A word automaton without empty moves is written even if the budget has ended.
    pub fn write(&self, format: Format, out: &mut dyn Write, budget: &Budget) -> Result<()> {
        match (self, format) {
            (Self::Omega(automaton), _) => omega::write(automaton, format, out, budget),
            (_, Format::Hoa) => Err(Error::Usage(
                "hoa holds only automata over infinite words".into(),
            )),
            (Self::Tree(automaton), _) => tree::write(automaton, format, out),
            (_, Format::Json) => flat::write(self, out, budget),
            _ => {
                let mut printer = Printer::new(out);
                write_word(&*self.automaton(budget)?, format, &mut printer, budget)?;
                printer.finish().map_err(output_error)
            }
        }
    }

    /// Like [`write`](Self::write), to a file, with gzip if its name ends in `.gz`.
    ///
    /// After a failure, an older file of that name is as it was.
    pub fn save(&self, format: Format, path: impl AsRef<Path>, budget: &Budget) -> Result<()> {
        save_with(path.as_ref(), |out| self.write(format, out, budget))
    }
}

/// [`Object::write`] within the default budget.
#[cfg(test)]
pub(crate) fn write(object: &Object, format: Format, out: &mut dyn Write) -> Result<()> {
    object.write(format, out, &Budget::default())
}

/// [`Object::save`] within the default budget.
#[cfg(test)]
pub(crate) fn save(object: &Object, format: Format, path: impl AsRef<Path>) -> Result<()> {
    object.save(format, path, &Budget::default())
}

fn write_word(
    automaton: &Automaton,
    format: Format,
    out: &mut Printer,
    budget: &Budget,
) -> Result<()> {
    match (format, automaton.alphabet.assignments()) {
        (Format::Dot | Format::Svg | Format::Tikz, _) => {
            drawing::write(&drawing::Graph::of_word(automaton)?, format, out)
        }
        (Format::Json | Format::Hoa, _) => unreachable!("these have writers of their own"),
        (_, Some(assignments)) => boolean::write(automaton, assignments, format, out),
        (Format::Vtf, None) => vtf::write(automaton, out).map_err(output_error),
        (Format::Mata, None) => mata::write(automaton, out).map_err(output_error),
        (Format::Timbuk, None) => timbuk::write(automaton, out).map_err(output_error),
        (Format::Ba, None) => ba::write(automaton, out, budget),
    }
}

/// Like [`Object::save`], for whatever `fill` writes.
pub(crate) fn save_with(
    path: &Path,
    fill: impl FnOnce(&mut dyn Write) -> Result<()>,
) -> Result<()> {
    write_atomically(path, |out| {
        if !is_gzip(path) {
            return fill(out);
        }
        let mut encoder = GzEncoder::new(out, Compression::default());
        fill(&mut encoder)?;
        encoder.try_finish().map_err(output_error)
    })
}

/// Stands for the file in an error of a writer, which does not know where its bytes go.
pub(super) const OUTPUT: &str = "output";

pub(crate) fn output_error(error: io::Error) -> Error {
    Error::io(OUTPUT, error)
}
