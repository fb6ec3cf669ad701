//! Makes finite automata as small as they can be, and proves it.

// Some of the crate's inner functions serve the command line alone.
#![cfg_attr(not(feature = "cli"), allow(dead_code, unused_imports))]

mod base;
pub mod certificate;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
pub mod encoding;
pub mod exercise;
#[cfg(feature = "experiment")]
mod experiment;
pub mod format;
mod formula;
#[cfg(fuzzing)]
#[doc(hidden)]
pub mod fuzzing;
pub mod grammar;
mod matrix;
pub mod omega;
pub mod reduce;
pub mod regex;
#[cfg(any(feature = "cli", fuzzing))]
mod script;
pub mod solver;
pub mod synthesis;
pub mod tree;
pub mod word;

pub use base::{
    Alphabet, Budget, Error, Event, Interrupter, Resource, Result, Round, State, Symbol,
};
