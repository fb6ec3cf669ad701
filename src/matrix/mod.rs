//! A language as a matrix of prefixes and suffixes, and the lower bounds that it gives.

mod clique;
mod conflicts;
mod fooling;
mod observations;

pub(crate) use clique::Clique;
pub(crate) use conflicts::compatible_successors;
pub(crate) use fooling::fooling_set;
pub(crate) use observations::has_fewer_subsets;
