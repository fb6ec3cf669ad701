//! Kernels, colourings and Sperner's bound on a part of the matrix, where there is no DFA.

use std::sync::Arc;

use super::colouring::Colouring;
use super::evidence::Claims;
use super::weigh::weigh;
use crate::base::tuning::colouring::{FIRST_CONFLICTS, QUICK_CONFLICTS};
use crate::base::{Budget, Result};
use crate::certificate::Pair;
use crate::matrix::{Excerpt, Kernel};
use crate::reduce::best::Best;
use crate::reduce::scheduler::Turn;

/// Raises the bound to what covering `excerpt` needs, as far as `budget` lets that be found.
pub(in crate::reduce) fn raise_by_excerpt(
    excerpt: Excerpt,
    best: &Best,
    turn: &Turn,
    budget: &Budget,
) -> Result<()> {
    let (excerpt, mut rng) = (Arc::new(excerpt), turn.rng());
    let table = &excerpt.table;
    let components = Kernel::new(table, budget)?.components.into_iter();
    let colour = |cells| Colouring::new(table, cells, &mut rng, budget);
    let mut colourings: Vec<_> = components.map(colour).collect::<Result<_>>()?;
    colourings.sort_by_key(|colouring| colouring.cells().len());
    let raise = |colourings: &[Colouring]| {
        let (claims, excerpt) = (Claims::of(colourings), Arc::clone(&excerpt));
        let alphabet = best.nfa().alphabet().clone();
        best.raise(claims.bound(), turn, move |budget| {
            claims.certificate(alphabet, |cell| {
                let (prefix, suffix) = excerpt.words(cell);
                budget.check().map(|()| Pair { prefix, suffix })
            })
        });
    };
    raise(&colourings);
    for colouring in &mut colourings {
        colouring.cover_greedily(table, budget)?;
    }
    // No bound from this table is above a cover of it.
    let is_hopeless = |colourings: &[Colouring]| {
        colourings.iter().map(Colouring::upper).sum::<usize>() <= best.lower()
    };
    if is_hopeless(&colourings) {
        return Ok(());
    }
    weigh(table, &mut colourings, raise, &mut rng, budget)?;
    for conflicts in [QUICK_CONFLICTS, FIRST_CONFLICTS] {
        for index in 0..colourings.len() {
            if is_hopeless(&colourings) {
                return Ok(());
            }
            while !colourings[index].is_settled() && !colourings[index].is_outweighed() {
                let is_decided = colourings[index].tighten(table, conflicts, budget)?;
                colourings[index].seek_antichain(table, budget)?;
                raise(&colourings);
                if !is_decided {
                    break;
                }
            }
        }
    }
    Ok(())
}
