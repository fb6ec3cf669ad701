//! Propositional and quantified formulas in conjunctive normal form.

mod cnf;
pub(crate) mod dimacs;
pub(crate) mod drup;
mod gates;
mod lit;
pub(crate) mod qcir;
mod quantified;
mod sink;

pub(crate) use cnf::Cnf;
pub(crate) use gates::{Gates, PAIRWISE};
pub(crate) use lit::{Lit, Model, Var, Vars};
pub(crate) use quantified::{Block, Formula, Quantifier};
pub(crate) use sink::ClauseSink;
