//! Propositional formulas in conjunctive normal form.

// A stored formula is compared and inspected by the tests; the solvers take clauses directly.
#[cfg(test)]
mod cnf;
mod gates;
mod lit;
mod sink;

#[cfg(test)]
pub(crate) use cnf::Cnf;
pub(crate) use gates::Gates;
pub(crate) use lit::{Lit, Model, Var, Vars};
pub(crate) use sink::ClauseSink;
