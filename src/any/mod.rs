//! Automata of any kind, for programs that take whatever a file holds.
//!
//! [`Automaton`] chooses between words, trees and infinite words as the command line does, and the
//! reports here serialise to the keys of its `--json`.
//!
//! ```
//! use automin::{Budget, any::Automaton, format, reduce::Options};
//!
//! let budget = Budget::default();
//! let document = format::parse("[p]\na,[p]->[q]\na,[q]->[p]\n[q]\n", &budget)?;
//! let reduced = Automaton::of(document, &budget)?.reduce(&Options::default(), &budget)?;
//! assert_eq!(serde_json::json!(reduced.report)["states"], 1);
//! # Ok::<(), automin::Error>(())
//! ```

mod automaton;
mod counts;
mod reduction;

pub use automaton::Automaton;
pub use counts::{
    Counts, ExerciseCounts, GrammarCounts, OmegaCounts, RegexCounts, TreeCounts, WordCounts,
};
pub use reduction::{Reduced, Report};
