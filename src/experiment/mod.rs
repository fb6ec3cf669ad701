//! Experiments: running a specification, and tabulating and plotting its rows.

pub(crate) mod report;
pub(crate) mod row;
pub(crate) mod spec;
