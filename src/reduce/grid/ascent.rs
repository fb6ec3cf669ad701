//! The search from below: ask for legal grids as many as the lower bound, and raise the bound each
//! time there are none. Only a fooling set is pinned, so every NFA of that size is a model.

use std::sync::Arc;

use super::Search;
use super::colouring::Colouring;
use super::formula::{Answer, Formula, Slot};
use super::refine::refine;
use super::windows::Window;
use crate::base::{Budget, Result};
use crate::matrix::{Columns, Grid};
use crate::reduce::best::Best;
use crate::reduce::race::Task;

const ROUNDS: usize = 6;
const CONFLICTS: u32 = 4000;
/// A component is given up when this many conflicts do not decide its next size.
const MOST_COLOURING_CONFLICTS: u32 = 16_000;
/// With more states than this beside the pinned ones, the formula is too large to be of use.
const MOST_FREE_STATES: usize = 40;

pub(super) struct Ascent<'a> {
    search: &'a Search,
    /// Covers are settled first, since their bound is the simpler one to check.
    colourings: Vec<Colouring>,
    colouring: usize,
    colouring_conflicts: u32,
    columns: Columns,
    windows: Vec<Window>,
    formula: Option<(usize, Formula<'a>)>,
}

impl<'a> Ascent<'a> {
    pub(super) fn new(search: &'a Search, colourings: Vec<Colouring>) -> Self {
        let columns = search.language.matrix.columns().clone();
        Self {
            search,
            colourings,
            colouring: 0,
            colouring_conflicts: CONFLICTS,
            columns,
            windows: Vec::new(),
            formula: None,
        }
    }

    /// Works on the next component that is not settled, and tells whether there was one.
    fn colour(&mut self, best: &Best, budget: &Budget) -> Result<bool> {
        while let Some(colouring) = self.colourings.get_mut(self.colouring) {
            let matrix = &self.search.language.matrix;
            if !colouring.is_settled() {
                if self.colouring_conflicts > MOST_COLOURING_CONFLICTS {
                    colouring.seek_antichain(matrix, budget)?;
                    self.search.language.raise_by_groups(&self.colourings, best);
                } else {
                    if !colouring.tighten(matrix, self.colouring_conflicts, budget)? {
                        self.colouring_conflicts *= 4;
                    }
                    self.search.language.raise_by_groups(&self.colourings, best);
                    return Ok(true);
                }
            }
            (self.colouring, self.colouring_conflicts) = (self.colouring + 1, CONFLICTS);
        }
        Ok(false)
    }

    fn start(&mut self, states: usize, budget: &Budget) -> Result<Formula<'a>> {
        let (
            Search {
                language,
                pins,
                cover,
            },
            columns,
        ) = (self.search, &self.columns);
        if self.windows.is_empty() {
            let evidence = self
                .colourings
                .iter()
                .flat_map(|colouring| &colouring.evidence[colouring.fooling_set.len()..]);
            self.windows
                .extend(evidence.map(|&cell| Window::from(cell)));
        }
        let pinned = pins.iter().map(|&pin| {
            let holder: Option<&Grid> = cover.iter().find(|grid| columns.holds(grid, pin));
            holder
                .into_iter()
                .fold(Slot::pinned(pin, columns), Slot::preferring)
        });
        let free = (pins.len()..states).map(|_| Slot::free(&language.matrix));
        let mut formula = Formula::new(&language.matrix, pinned.chain(free).collect())?;
        self.windows
            .iter()
            .try_for_each(|window| formula.add(window, columns, budget))?;
        Ok(formula)
    }
}

impl Task for Ascent<'_> {
    fn step(&mut self, best: &Best, budget: &Budget) -> Result<bool> {
        if self.colour(best, budget)? {
            return Ok(true);
        }
        let (language, pins) = (&self.search.language, &self.search.pins);
        let states = best.lower();
        if states > pins.len() + MOST_FREE_STATES {
            return Ok(false);
        }
        let mut formula = match self.formula.take() {
            Some((size, formula)) if size == states => formula,
            _ => self.start(states, budget)?,
        };
        let answer = refine(
            &language.matrix,
            (&mut formula, &mut self.columns),
            &mut self.windows,
            (ROUNDS, CONFLICTS),
            budget,
        )?;
        match answer {
            Answer::Grids(grids) => language.offer(&grids, best, budget)?,
            Answer::Unknown => self.formula = Some((states, formula)),
            Answer::Impossible => {
                let language = Arc::clone(language);
                let groups = language.groups(&self.colourings);
                let (pins, windows, columns) =
                    (pins.clone(), self.windows.clone(), self.columns.clone());
                best.raise(states + 1, move |budget| {
                    let paths = (&windows[..], &columns);
                    language.certificate_by_runs(states + 1, &groups, &pins, paths, budget)
                });
            }
        }
        Ok(true)
    }
}
