//! The transitions between a clique's states that no DFA for the language has.
//!
//! If a suffix tells u·a from v, then a does not lead from the state of u to that of v. These are
//! the conflict clauses of Heule and Verwer (2010). Each spares the loop a counterexample.

use rustc_hash::FxHashMap;

use super::observations::Observations;
use crate::base::{Budget, Result, State, Symbol};
use crate::word::{Nfa, Samples, Word};

/// For each prefix of a clique and each symbol, the only prefix that their word may join, if any.
pub(crate) fn compatible_successors(
    clique: &[Word],
    samples: &Samples,
    nfa: &Nfa,
    budget: &Budget,
) -> Result<Vec<(usize, Symbol, Option<usize>)>> {
    let (reverse, mut columns) = (nfa.reverse(), Vec::new());
    for suffix in Observations::of_samples(nfa, samples, budget)?.suffixes {
        budget.check()?;
        columns.push(reached(&reverse, suffix.iter().rev()));
    }
    let row = |word: &[Symbol]| -> Result<Vec<bool>> {
        budget.check()?;
        let states = reached(nfa, word.iter());
        let meets = |column: &Vec<State>| states.iter().any(|it| column.binary_search(it).is_ok());
        Ok(columns.iter().map(meets).collect())
    };
    let mut members = FxHashMap::default();
    for (member, prefix) in clique.iter().enumerate() {
        if members.insert(row(prefix)?, member).is_some() {
            // These samples do not tell the clique apart, so a row names no single member.
            return Ok(Vec::new());
        }
    }
    let mut successors = Vec::new();
    for (source, prefix) in clique.iter().enumerate() {
        for symbol in nfa.alphabet().symbols() {
            let target = members.get(&row(&[&prefix[..], &[symbol]].concat())?);
            successors.push((source, symbol, target.copied()));
        }
    }
    Ok(successors)
}

fn reached<'a>(nfa: &Nfa, word: impl Iterator<Item = &'a Symbol>) -> Vec<State> {
    let (mut states, mut next) = (nfa.initial_states().to_vec(), Vec::new());
    for &symbol in word {
        nfa.post_of_set(&states, symbol, &mut next);
        std::mem::swap(&mut states, &mut next);
    }
    states.sort_unstable();
    states
}
