//! The steps of Kameda and Weiner, from an automaton to a first cover of its language's matrix.

use std::sync::{Arc, Mutex, PoisonError};

use super::colouring::Colouring;
use super::language::Language;
use crate::base::tuning::colouring::{QUICK_CALLS, QUICK_CONFLICTS};
use crate::base::tuning::{self, matrix as sizes};
use crate::base::{Budget, Event, Result};
use crate::matrix::{Cell, Grid, Kernel, Table, distinct};
use crate::reduce::best::Best;
use crate::reduce::board::Board;
use crate::reduce::scheduler::{Task, Turn};
use crate::word::{Dfa, Direction, SubsetCap};

pub(in crate::reduce) const TASK: Task<Board> = Task {
    name: "cover",
    weight: tuning::weights::COVER,
    is_random: false,
    run: kameda_weiner,
};

/// A matrix with its first cover, which the searches from both sides start from.
pub(in crate::reduce) struct Cover {
    pub(super) language: Arc<Language>,
    /// A fooling set.
    pub(super) pins: Vec<Cell>,
    /// They need not be legal.
    pub(super) grids: Vec<Grid>,
    /// For the one task that goes on with them.
    colourings: Mutex<Vec<Colouring>>,
}

impl Cover {
    pub(super) fn new(language: Arc<Language>, grids: Vec<Grid>, parts: Vec<Colouring>) -> Self {
        Self {
            language,
            pins: (parts.iter().flat_map(|part| &part.fooling_set).copied()).collect(),
            grids,
            colourings: Mutex::new(parts),
        }
    }

    pub(super) fn take_colourings(&self) -> Vec<Colouring> {
        std::mem::take(
            &mut self
                .colourings
                .lock()
                .unwrap_or_else(PoisonError::into_inner),
        )
    }
}

fn kameda_weiner(board: &Board, turn: &Turn) -> Result<()> {
    let (best, budget) = (&board.best, &turn.budget);
    // 1. The minimal DFA gives the rows of the matrix, and its reverse the columns.
    let dfa = determinize(board, turn)?;
    board.mark_determinised();
    budget.report(Event::Stage("covering the matrix"));
    let Some(language) = Language::new(dfa, best, turn)?.map(Arc::new) else {
        return Ok(());
    };
    let matrix = &language.matrix;
    // 2. Only the prime rows and columns matter. Either kind alone is a legal cover.
    offer_primes(&language, best, turn)?;
    board.publish_language(&language, turn);
    // 3. Cells that can follow others are set aside, and the rest fall into components.
    let mut kernel = Kernel::new(matrix, budget)?;
    let (components, mut rng) = (std::mem::take(&mut kernel.components), turn.rng());
    // 4. Each component needs at least as many grids as a fooling set has cells there.
    let colour = |cells| Colouring::new(matrix, cells, &mut rng, budget);
    let mut colourings: Vec<_> = components.into_iter().map(colour).collect::<Result<_>>()?;
    let proved: usize = colourings.iter().map(|colouring| colouring.lower).sum();
    // 5. Cover each with few grids, and 6. if together they miss no word, they are an automaton.
    let grids = cover(
        matrix,
        &kernel,
        &mut colourings,
        proved < best.upper(),
        budget,
    )
    .and_then(|grids| {
        if grids.len() <= best.upper() {
            language.offer_if_legal(&grids, best, turn)?;
        }
        Ok(grids)
    });
    // This comes last, since meeting the best size ends the search, and the cover may be thinner.
    language.raise_by_groups(&colourings, best, turn);
    // 7. Otherwise other tasks try other covers.
    board.publish(Cover::new(language, grids?, colourings), turn);
    Ok(())
}

/// A DFA for the language or its mirror image. If both explode, it waits for a smaller automaton.
fn determinize(board: &Board, turn: &Turn) -> Result<(Direction, Dfa)> {
    let (best, budget) = (&board.best, &turn.budget);
    if let Some(dfa) = best.nfa().small_dfa(budget)? {
        return Ok((Direction::Forward, dfa));
    }
    budget.report(Event::Stage("determinising"));
    let longer = budget
        .remaining()
        .unwrap_or_default()
        .div_duration_f64(tuning::time::AUTO);
    let scaled = |cap: usize| (cap as f64 * longer.round().max(1.0)) as usize;
    let mut nfa = board.wait_until_shrunk(turn)?;
    loop {
        let spare = sizes::SUBSETS_PER_STATE * nfa.state_count();
        let cap = SubsetCap {
            subsets: scaled(sizes::SUBSETS).saturating_add(spare),
            members: scaled(sizes::SUBSET_MEMBERS).saturating_add(spare),
        };
        if let Some(found) = nfa.dfa_either_way(cap, budget)? {
            return Ok(found);
        }
        nfa = best.wait_below(
            (nfa.state_count() as f64 * sizes::RETRY_BELOW) as usize,
            turn,
        )?;
    }
}

/// The prime columns, and the prime rows, are the two canonical residual automata.
fn offer_primes(language: &Language, best: &Best, turn: &Turn) -> Result<()> {
    let matrix = &language.matrix;
    let (rows, columns) = (matrix.prime_rows.len(), matrix.prime_columns.len());
    if matrix.is_whole() && rows.min(columns) < best.upper() {
        language.offer(&matrix.prime_grids(columns < rows), best, turn)?;
    }
    Ok(())
}

fn cover(
    table: &Table,
    kernel: &Kernel,
    colourings: &mut [Colouring],
    has_gap: bool,
    budget: &Budget,
) -> Result<Vec<Grid>> {
    for colouring in &mut *colourings {
        colouring.cover_greedily(table, budget)?;
        for _ in 0..QUICK_CALLS {
            if !has_gap
                || colouring.is_settled()
                || !colouring.tighten(table, QUICK_CONFLICTS, budget)?
            {
                break;
            }
        }
    }
    let grids = colourings.iter().flat_map(|own| own.grids(table, kernel));
    Ok(distinct(grids.collect()))
}
