//! Reduction without determinising, after Mayr and Clemente, "Efficient reduction of
//! nondeterministic automata with application to language inclusion testing".
//!
//! Lookahead simulation proves inclusions between the languages of states. They justify merging
//! states and dropping transitions. When that stalls, adding transitions can make new inclusions
//! hold in the other direction. Each rule is written for the forward direction, and applied to the
//! reverse for the backward one.

mod effort;
mod game;
mod inclusions;
mod rules;
mod samples;

use super::best::Best;
use super::{Options, Reduction};
use crate::base::{Budget, Result};
use crate::word::{Nfa, Simulation};
use effort::Effort;
use inclusions::Inclusions;

/// The steps of one run.
const EFFORT: usize = 1_000_000_000;
/// The steps that saturation may take of those, since it gains least.
const SATURATION_EFFORT: usize = 150_000_000;

pub(super) fn reduce(nfa: &Nfa, options: &Options, budget: &Budget) -> Result<Reduction> {
    let best = Best::new(nfa, budget);
    best.attempt(1.0, |budget| improve(&best, budget))?;
    Ok(Reduction::of(best.finish(options).nfa))
}

/// Offers ever smaller automata to `best`, until no rule helps or the steps are used up.
pub(super) fn improve(best: &Best, budget: &Budget) -> Result<()> {
    let mut search = Search {
        best,
        effort: Effort::new(EFFORT, budget),
        budget,
        is_reversed: false,
    };
    match search.run() {
        Err(_) if search.effort.is_spent() => Ok(()),
        result => result,
    }
}

fn size(nfa: &Nfa) -> (usize, usize) {
    (nfa.state_count(), nfa.transition_count())
}

struct Search<'a> {
    best: &'a Best,
    effort: Effort<'a>,
    budget: &'a Budget,
    /// Whether the automaton in hand is one for the mirrored language.
    is_reversed: bool,
}

/// A rule that keeps the language and leaves the automaton trim.
type Rule<'a> = fn(&mut Search<'a>, &Nfa) -> Result<Nfa>;

impl<'a> Search<'a> {
    fn run(&mut self) -> Result<()> {
        let nfa = self.alternate(Nfa::clone(&self.best.nfa()), Self::simulate)?;
        let mut nfa = self.settle(nfa)?;
        self.effort.limit_to(SATURATION_EFFORT);
        let mut failures = 0;
        while failures < 2 {
            let is_reversed = self.is_reversed;
            let inclusions = Inclusions::new(&nfa, &mut self.effort)?;
            failures += 1;
            if let Some(saturated) = rules::saturate(&nfa, &inclusions, &mut self.effort)? {
                let turned = self.turn(&saturated);
                let settled = self.settle(turned)?;
                if size(&settled) < size(&nfa) {
                    (nfa, failures) = (settled, 0);
                    if self.is_reversed == is_reversed {
                        nfa = self.turn(&nfa);
                    }
                    continue;
                }
            }
            self.is_reversed = is_reversed;
            nfa = self.turn(&nfa);
        }
        Ok(())
    }

    /// Applies the rules that remove something until none does.
    fn settle(&mut self, mut nfa: Nfa) -> Result<Nfa> {
        loop {
            nfa = self.alternate(nfa, Self::look_ahead)?;
            let before = size(&nfa);
            nfa = self.alternate(nfa, Self::drop_detours)?;
            if size(&nfa) == before {
                return Ok(nfa);
            }
        }
    }

    /// Applies `rule` in both directions in turn, until it fails in both.
    fn alternate(&mut self, mut nfa: Nfa, rule: Rule<'a>) -> Result<Nfa> {
        let mut failures = 0;
        while failures < 2 {
            // Trimming, reversing and simulation take some passes over the transitions.
            self.effort.spend(30 * nfa.transition_count())?;
            let next = rule(self, &nfa)?;
            let gains = size(&next) < size(&nfa);
            let turned = self.turn(&next);
            if gains {
                self.best.offer(if self.is_reversed {
                    next
                } else {
                    turned.clone()
                });
            }
            failures = if gains { 0 } else { failures + 1 };
            nfa = turned;
        }
        Ok(nfa)
    }

    fn turn(&mut self, nfa: &Nfa) -> Nfa {
        self.is_reversed = !self.is_reversed;
        nfa.reverse()
    }

    fn simulate(&mut self, nfa: &Nfa) -> Result<Nfa> {
        nfa.pruned_by_simulation(self.budget)
    }

    fn look_ahead(&mut self, nfa: &Nfa) -> Result<Nfa> {
        let inclusions = Inclusions::new(nfa, &mut self.effort)?;
        self.effort.for_games(nfa.transition_count(), |effort| {
            rules::keep_needed_targets(nfa, &inclusions, effort)
        })
    }

    fn drop_detours(&mut self, nfa: &Nfa) -> Result<Nfa> {
        let backward = Inclusions::new(&nfa.reverse(), &mut self.effort)?;
        let forward = Simulation::new(nfa, self.budget)?;
        rules::drop_dominated(nfa, &backward, &forward, &mut self.effort)
    }
}

#[cfg(test)]
mod tests;
