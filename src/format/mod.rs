//! Reading and writing automata.
//!
//! The format and the text encoding of an input are detected from its content. What [`Object::write`]
//! produces in .vtf, .mata or Timbuk reads back as the same automaton.
//!
//! ```
//! use automin::{Budget, format::{self, Format}};
//!
//! let budget = Budget::default();
//! let document = format::parse("@NFA\n%Initial p\n%Final q\np a q\n", &budget)?;
//! let mut timbuk = Vec::new();
//! document.object.write(Format::Timbuk, &mut timbuk, &budget)?;
//! assert!(String::from_utf8_lossy(&timbuk).contains("a(p) -> q"));
//! assert!(document.into_nfa(&budget)?.accepts(&["a"]));
//! # Ok::<(), automin::Error>(())
//! ```

mod abbadingo;
mod atomic;
mod ba;
mod boolean;
mod certificate;
mod detect;
mod document;
mod drawing;
mod explicit;
mod flat;
mod hoa;
mod lines;
mod list;
mod lookalikes;
mod mata;
mod name_cache;
mod omega;
mod printer;
mod reading;
mod sections;
mod spaces;
mod state_formula;
mod text;
mod timbuk;
mod tree;
mod vtf;
mod writing;

#[cfg(test)]
mod tests;

use crate::base::quoting;
pub use abbadingo::{parse_samples, read_samples, write_samples};
pub(crate) use atomic::write_atomically;
pub use certificate::{parse_certificate, read_certificate, save_certificate, write_certificate};
pub use document::{Document, Object, into_nfas, into_omegas};
pub use list::Format;
pub(crate) use list::is_gzip;
#[cfg(feature = "experiment")]
pub(crate) use reading::decode_text;
pub use reading::{parse, read, read_finite};
#[cfg(fuzzing)]
pub(crate) use text::text_of_bytes;
pub(crate) use text::{input_name, read_text};
pub(crate) use writing::{output_error, save_with};
#[cfg(test)]
pub(crate) use writing::{save, write};
