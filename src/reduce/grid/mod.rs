//! A minimal NFA from a cover of the language's matrix by grids, after Kameda and Weiner.
//!
//! Each state of an NFA gives a grid, and together they cover the matrix, so the smallest cover is
//! a lower bound. It is mostly also legal: its automaton accepts the whole language. Where it is
//! not, [`ascent`] raises the bound while [`descent`] and [`anneal`] shrink the automaton.
//! `docs/minimal-nfas.md` has the argument.

mod anneal;
mod ascent;
mod colouring;
mod descent;
mod formula;
mod language;
mod refine;
mod repair;
mod windows;

use std::sync::Arc;

use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;

use self::colouring::Colouring;
use self::language::Language;
use self::repair::Anchor;
use super::best::Best;
use super::race::{self, Once, Task};
use super::{Options, Reduction};
use crate::base::{Budget, Event, Result};
use crate::certificate::Certificate;
use crate::matrix::{Cell, Grid, Kernel, distinct, fooling_set};
use crate::word::{Dfa, Direction, Nfa};

/// What the solver may spend on a component before the first automaton is built.
const QUICK_CONFLICTS: u32 = 300;
const QUICK_CALLS: usize = 4;

/// What the searches from both sides start from.
struct Search {
    language: Arc<Language>,
    /// A fooling set.
    pins: Vec<Cell>,
    cover: Vec<Grid>,
}

pub(super) fn minimize(nfa: &Nfa, options: &Options, budget: &Budget) -> Result<Reduction> {
    let best = Best::new(nfa, budget);
    let dfa = best.attempt(0.7, |budget| determinize(nfa, budget))?;
    if let Some(start) = start(dfa, options, &best)? {
        start.close_gap(None, options, &best)?;
    }
    Ok(best.finish(options))
}

/// A DFA for the language or its mirror image, unless both are far too large for a matrix.
pub(super) fn determinize(nfa: &Nfa, budget: &Budget) -> Result<(Direction, Dfa)> {
    nfa.dfa_either_way(200_000 + 8 * nfa.state_count(), budget)
}

/// Raises the bound by a fooling set from the best automaton's own words, which needs no DFA.
pub(super) fn bound_by_words(seed: u64, best: &Best, budget: &Budget) -> Result<()> {
    let nfa = best.nfa();
    let certificate =
        Certificate::of_fooling_set(nfa.alphabet().clone(), fooling_set(&nfa, seed, budget)?);
    best.raise(certificate.lower_bound, |_| Ok(certificate));
    Ok(())
}

/// A matrix with its first cover.
pub(super) struct Start(Search, Vec<Colouring>);

/// Improves `best` by a first cover. Without a DFA there is no matrix, and only a fooling set.
pub(super) fn start(
    dfa: Option<(Direction, Dfa)>,
    options: &Options,
    best: &Best,
) -> Result<Option<Start>> {
    best.budget.report(Event::Stage("covering the matrix"));
    let language = best
        .attempt(0.6, |budget| {
            dfa.map(|dfa| Language::new(dfa, best, budget)).transpose()
        })?
        .flatten();
    if !language
        .as_ref()
        .is_some_and(|language| language.matrix.has_all_columns())
    {
        best.attempt(0.3, |budget| bound_by_words(options.seed, best, budget))?;
    }
    let start = |budget: &Budget| {
        language
            .map(|language| first_cover(Arc::new(language), options.seed, best, budget))
            .transpose()
    };
    Ok(best.attempt(0.6, start)?.flatten())
}

impl Start {
    /// Lets the searches race each other and `other`, unless the first cover has settled it.
    pub(super) fn close_gap(
        self,
        other: Option<Box<dyn Task + '_>>,
        options: &Options,
        best: &Best,
    ) -> Result<()> {
        if best.budget.check().is_err() {
            return Ok(());
        }
        best.budget.report(Event::Stage("closing the gap"));
        let (Self(search, colourings), threads) = (self, options.thread_count());
        let rng = |stream: usize| {
            let mut rng = ChaCha8Rng::seed_from_u64(options.seed);
            rng.set_stream(stream as u64 + 1);
            rng
        };
        let mut tasks: Vec<Box<dyn Task + '_>> =
            vec![Box::new(ascent::Ascent::new(&search, colourings))];
        tasks.push(Box::new(Once(|best: &Best, _: &Budget| {
            repair_cover(&search, best)
        })));
        if let Some(other) = other {
            // With several threads it is under way already, and must hold one from the start.
            tasks.insert(if threads > 1 { 0 } else { tasks.len() }, other);
        }
        for copy in 0..threads.div_ceil(2) {
            tasks.extend(
                anneal::Annealing::new(&search, rng(2 * copy))
                    .map(|task| Box::new(task) as Box<dyn Task + '_>),
            );
            tasks.push(Box::new(descent::Descent::new(&search, rng(2 * copy + 1))));
        }
        race::race(tasks, threads, best)
    }
}

fn first_cover(language: Arc<Language>, seed: u64, best: &Best, budget: &Budget) -> Result<Start> {
    let matrix = &language.matrix;
    if matrix.has_all_columns() {
        // The prime columns, and the prime rows, are the two canonical residual automata.
        let by_columns = matrix.prime_columns.len() < matrix.prime_rows.len();
        if matrix.prime_columns.len().min(matrix.prime_rows.len()) < best.upper() {
            language.offer(&matrix.prime_grids(by_columns), best, budget)?;
        }
    }

    let mut kernel = Kernel::new(matrix, budget)?;
    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    let colourings = std::mem::take(&mut kernel.components)
        .into_iter()
        .map(|cells| Colouring::new(matrix, cells, &mut rng, budget));
    let mut colourings = colourings.collect::<Result<Vec<_>>>()?;
    let proved: usize = colourings.iter().map(|colouring| colouring.lower).sum();
    // Raising the bound to the best size ends the search, before the cover can offer fewer transitions.
    let covered = cover(
        &language,
        &kernel,
        &mut colourings,
        proved < best.upper(),
        best,
        budget,
    );
    language.raise_by_groups(&colourings, best);
    let pins = colourings
        .iter()
        .flat_map(|colouring| colouring.fooling_set.iter().copied())
        .collect();
    Ok(Start(
        Search {
            language,
            pins,
            cover: covered?,
        },
        colourings,
    ))
}

fn cover(
    language: &Language,
    kernel: &Kernel,
    colourings: &mut [Colouring],
    tighten: bool,
    best: &Best,
    budget: &Budget,
) -> Result<Vec<Grid>> {
    let matrix = &language.matrix;
    for colouring in &mut *colourings {
        colouring.cover_greedily(matrix, budget)?;
        for _ in 0..QUICK_CALLS {
            if !tighten
                || colouring.is_settled()
                || !colouring.tighten(matrix, QUICK_CONFLICTS, budget)?
            {
                break;
            }
        }
    }
    let grids = distinct(
        colourings
            .iter()
            .flat_map(|colouring| colouring.grids(matrix, kernel))
            .collect(),
    );
    if grids.len() <= best.upper() && matrix.missed_by(&grids, 1, budget)?.is_empty() {
        language.offer(&grids, best, budget)?;
    }
    Ok(grids)
}

fn repair_cover(
    Search {
        language,
        pins,
        cover,
    }: &Search,
    best: &Best,
) -> Result<()> {
    for anchor in [Anchor::Start, Anchor::End] {
        best.attempt(0.15, |budget| {
            let most = 2 * best.upper() - best.lower() + 8;
            let Some(grids) =
                repair::legalize(&language.matrix, cover.clone(), anchor, most, budget)?
            else {
                return Ok(());
            };
            language.offer(&grids, best, budget)?;
            repair::drop_spare(&language.matrix, grids, pins, budget, |grids| {
                language.offer(grids, best, budget)
            })
        })?;
    }
    Ok(())
}

#[cfg(test)]
mod tests;
