//! Experiments: running a specification, and tabulating and plotting its rows.

pub(crate) mod configuration;
pub(crate) mod inputs;
mod job;
pub(crate) mod journal;
pub(crate) mod plan;
#[cfg(unix)]
mod process;
pub(crate) mod records;
pub(crate) mod report;
pub(crate) mod row;
pub(crate) mod runner;
pub(crate) mod shard;
mod sheet;
pub(crate) mod slurm;
pub(crate) mod spec;
pub(crate) mod supervisor;
mod verdict;
