//! Inner variables whose best value is a function of the variables numbered before them.
//!
//! A reply that gave every Tseytin gate a constant would answer just one value of the universal
//! variables. With the gates as functions, one reply answers them all.

use rustc_hash::FxHashSet;

use super::component::Component;
use crate::base::{Budget, Groups, Result};
use crate::formula::{Lit, Var};

/// `output` holds exactly when each of `clauses` holds without its literal `!output`.
///
/// Giving it this value turns any model of the component into another.
pub(super) struct Definition {
    pub(super) output: Lit,
    pub(super) clauses: Vec<usize>,
    /// For an AND gate, the clause that states the other direction.
    pub(super) converse: Option<usize>,
}

/// For each inner variable in order, its definition if it has one.
pub(super) fn find(component: &Component, budget: &Budget) -> Result<Vec<Option<Definition>>> {
    let clauses = &component.clauses;
    let key = |lit: Lit| 2 * lit.var().index() + usize::from(lit.is_positive());
    let numbered = clauses.iter().enumerate();
    let occurrences = Groups::by_key(
        2 * component.variables,
        numbered.flat_map(|(at, clause)| clause.iter().map(move |&lit| (key(lit), at))),
    );
    let last_of = |clause: &[Lit]| clause.iter().map(|lit| lit.var()).max();
    let last: Vec<_> = clauses.iter().map(last_of).collect();
    let with = |lit: Lit| occurrences[key(lit)].iter().copied();
    let ending_in = |lit: Lit| {
        let last = &last;
        with(lit).filter(move |&at| last[at] == Some(lit.var()))
    };

    let and_gate = |output: Lit| {
        let binary = ending_in(!output).filter(|&at| clauses[at].len() == 2);
        let binary: Vec<_> = binary.collect();
        let implied: FxHashSet<Lit> = binary
            .iter()
            .flat_map(|&at| &clauses[at])
            .copied()
            .collect();
        let is_converse = |&at: &usize| clauses[at].iter().all(|&lit| implied.contains(&!lit));
        let converse = ending_in(output).find(is_converse)?;
        // The output may imply more than the gate's inputs; those clauses can still fail.
        let negated: FxHashSet<Lit> = clauses[converse].iter().map(|&lit| !lit).collect();
        let is_input = |&at: &usize| clauses[at].iter().all(|lit| negated.contains(lit));
        Some(Definition {
            output,
            clauses: binary.into_iter().filter(is_input).collect(),
            converse: Some(converse),
        })
    };
    // Where all clauses with `!output` hold anyway, making `output` true can only help.
    let one_sided = |output: Lit| {
        (ending_in(!output).count() == with(!output).len()).then(|| Definition {
            output,
            clauses: with(!output).collect(),
            converse: None,
        })
    };
    let mut meter = budget.meter();
    (component.first_inner..component.variables)
        .map(|index| {
            let lit = Var::new(index).positive();
            meter.tick(with(lit).len() + with(!lit).len())?;
            let gate = and_gate(lit).or_else(|| and_gate(!lit));
            Ok(gate.or_else(|| one_sided(lit)).or_else(|| one_sided(!lit)))
        })
        .collect()
}
