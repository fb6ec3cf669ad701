//! A language as a matrix of prefixes and suffixes, and the lower bounds that it gives.

mod antichain;
mod cells;
mod clique;
mod compatibility;
mod conflicts;
mod fooling;
mod grids;
mod kernel;
mod observations;
mod sparse;
mod subsets;
mod suffixes;
mod table;
mod whole;

pub(crate) use antichain::Antichain;
pub(crate) use cells::{Cell, Column, Columns, Grid, Row, RowSet, distinct};
pub(crate) use clique::Clique;
pub(crate) use compatibility::Compatibility;
pub(crate) use conflicts::compatible_successors;
pub(crate) use fooling::fooling_set;
pub(crate) use kernel::Kernel;
pub(crate) use sparse::SparseFoolingSet;
pub(crate) use subsets::{NarrowSubsets, has_fewer_subsets};
pub(crate) use suffixes::{EMPTY_SUFFIX, Suffixes};
pub(crate) use table::Table;
pub(crate) use whole::{EMPTY_PREFIX, Matrix};
