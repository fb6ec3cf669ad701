//! A language as a matrix of prefixes and suffixes, and the lower bounds that it gives.

mod antichain;
mod clique;
mod columns;
mod compatibility;
mod conflicts;
mod fooling;
mod grids;
mod kernel;
mod observations;
mod sparse;
mod table;

pub(crate) use antichain::Antichain;
pub(crate) use clique::Clique;
pub(crate) use columns::Columns;
pub(crate) use compatibility::Compatibility;
pub(crate) use conflicts::compatible_successors;
pub(crate) use fooling::fooling_set;
pub(crate) use grids::{Grid, distinct};
pub(crate) use kernel::Kernel;
pub(crate) use observations::has_fewer_subsets;
pub(crate) use sparse::SparseFoolingSet;
pub(crate) use table::{Cell, Matrix};
