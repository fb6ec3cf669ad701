//! Boolean labels: formulas over named variables, and the minterms that serve as their symbols.
//!
//! A reader parses each distinct label into a [`Label`] and passes them all to [`Minterms::of`].
//! The resulting alphabet remembers what its symbols stand for, so it survives every construction.

mod minterms;
mod parse;
mod print;
mod share;
#[cfg(test)]
mod tests;

use biodivine_lib_bdd::Bdd;

use crate::base::{Error, Result, limits};
pub(crate) use minterms::Minterms;
pub(crate) use parse::Label;
pub(crate) use print::{cubes, formula, union_of};
pub(crate) use share::{common_minterms, share_minterms};

type Operator = fn(Option<bool>, Option<bool>) -> Option<bool>;

fn apply(left: &Bdd, operator: Operator, right: &Bdd) -> Result<Bdd> {
    let limit = limits::BDD_NODES;
    Bdd::binary_op_with_limit(limit, left, right, operator).ok_or_else(|| {
        Error::input(format!(
            "a Boolean label needs more than the limit of {limit} BDD nodes"
        ))
    })
}
