//! The check of the groups: conflicting pairs need different states, so colours are a lower bound.

use std::cmp::Reverse;
use std::ops::Range;

use super::placement::{Choices, Placement};
use super::reading::Swaps;
use super::refuting::Refuter;
use super::{Group, antichain, weighting};
use crate::base::{Budget, Result};
use crate::formula::Cnf;
use crate::word::Nfa;

/// Why the groups do not prove the sum of their `states`, if they do not.
pub(super) fn flaw(
    language: &Nfa,
    groups: &[Group],
    refuter: &mut Refuter,
    budget: &Budget,
) -> Result<Option<String>> {
    let (mut pairs, mut places) = (Vec::new(), Vec::new());
    for (number, group) in groups.iter().enumerate() {
        pairs.extend(&group.pairs);
        places.extend((0..group.pairs.len()).map(|index| (number, index)));
    }
    let name = |pair: usize| format!("groups[{}].pairs[{}]", places[pair].0, places[pair].1);
    let swaps = Swaps::new(language, &pairs, budget)?;
    if let Some(pair) = swaps.first_rejected() {
        return Ok(Some(format!("the word of {} is not accepted", name(pair))));
    }
    if let Some((one, other)) = swaps.first_compatible(|pair| places[pair].0, budget)? {
        return Ok(Some(format!(
            "{} and {} do not conflict",
            name(one),
            name(other)
        )));
    }
    let mut members = 0..0;
    for (
        number,
        Group {
            states,
            pairs,
            antichain,
            weighting,
        },
    ) in groups.iter().enumerate()
    {
        members = members.end..members.end + pairs.len();
        if let Some(claim) = antichain
            && !antichain::holds(claim, pairs, members.start, &swaps, budget)?
        {
            return Ok(Some(format!(
                "groups[{number}].antichain does not prove the {} states that it claims",
                claim.states
            )));
        }
        if let Some(claim) = weighting
            && !weighting::holds(claim, members.clone(), &swaps, budget)?
        {
            return Ok(Some(format!(
                "groups[{number}].weighting does not prove the {} states that it claims",
                claim.states
            )));
        }
        let mut refutes = |clauses| refuter.refutes(&format!("group-{number}"), clauses, budget);
        if !needs_colours(&swaps, members.clone(), *states, &mut refutes, budget)? {
            return Ok(Some(format!(
                "the pairs of groups[{number}] need fewer colours than the {states} that it claims"
            )));
        }
    }
    Ok(None)
}

fn needs_colours(
    swaps: &Swaps,
    members: Range<usize>,
    colours: usize,
    refutes: &mut dyn FnMut(Cnf) -> Result<bool>,
    budget: &Budget,
) -> Result<bool> {
    if colours > members.len() {
        return Ok(false);
    }
    let mut order: Vec<_> = members.clone().collect();
    let as_written = greedy_clique(swaps, &order, budget)?;
    if as_written.len() >= colours {
        return Ok(true);
    }
    let degree = |one| {
        members
            .clone()
            .filter(|&other| swaps.conflict(one, other))
            .count()
    };
    order.sort_by_cached_key(|&pair| Reverse(degree(pair)));
    let by_degree = greedy_clique(swaps, &order, budget)?;
    let clique = std::cmp::max_by_key(by_degree, as_written, Vec::len);
    if clique.len() >= colours {
        return Ok(true);
    }

    let mut formula = Placement::new(clique.len(), colours - 1);
    let mut placed: Vec<(usize, Choices)> = Vec::new();
    for pair in order.into_iter().filter(|pair| !clique.contains(pair)) {
        budget.check()?;
        let choices = formula.place(|pin| !swaps.conflict(pair, clique[pin]));
        for (_, theirs) in placed
            .iter()
            .filter(|(other, _)| swaps.conflict(pair, *other))
        {
            for &(colour, own) in &choices {
                if let Ok(same) = theirs.binary_search_by_key(&colour, |choice| choice.0) {
                    formula.clause(&[!own, !theirs[same].1]);
                }
            }
        }
        placed.push((pair, choices));
    }
    refutes(formula.clauses)
}

fn greedy_clique(swaps: &Swaps, order: &[usize], budget: &Budget) -> Result<Vec<usize>> {
    let (mut clique, mut meter) = (Vec::new(), budget.meter());
    for &pair in order {
        meter.tick(clique.len())?;
        if clique.iter().all(|&member| swaps.conflict(pair, member)) {
            clique.push(pair);
        }
    }
    Ok(clique)
}
