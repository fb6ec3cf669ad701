//! Formulas whose models are the automata of a given size that fit some words.

mod all_words;
mod binary;
mod breadth_first;
mod candidate;
mod description;
mod list;
mod numbering;
mod paths;
mod pins;
mod prefix_tree;
mod problem;
mod product;
mod size;
mod terms;
#[cfg(test)]
mod tests;

pub(crate) use description::{Description, comments};
pub use list::Encoding;
pub(crate) use numbering::Numbering;
pub use numbering::Symmetry;
pub use problem::Kind;
pub(crate) use problem::{Encoder, Problem, Source};
#[cfg(feature = "cli")]
pub(crate) use size::Size;
