//! Bottom-up tree automata whose transitions are in product form: each argument is a set of states
//! (Gallagher, Ajspur and Kafle, "Optimised determinisation and completion of finite tree automata").

mod access;
mod antichain;
mod automaton;
mod boolean;
mod complete;
mod determinize;
mod expand;
mod index;
mod lopsided;
mod minimize;
mod notation;
mod packed;
mod questions;
mod reach;
mod signature;
mod simulation;
mod term;
mod tuples;

pub use access::Transition;
pub use automaton::Automaton;
pub(crate) use automaton::{Rules, SetId};
pub use questions::{
    Algorithm, emptiness_witness, equivalence_witness, inclusion_witness, universality_witness,
};
pub use signature::Signature;
pub use term::Term;

#[cfg(test)]
pub(crate) mod tests;
