//! How an expression matches a word: a breadth-first search of Thompson's automaton, whose
//! states mark where each subexpression begins and ends. It costs size times length.

use std::collections::VecDeque;
use std::mem::discriminant;
use std::ops::Range;

use rustc_hash::FxHashMap;

use super::{Node, Regex, Term, flat};
use crate::base::{Budget, Result, Symbol};

/// A subexpression, and the part of a word that it matches.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Match {
    /// How many matches enclose this one.
    pub depth: usize,
    /// The positions in the word.
    pub span: Range<usize>,
    /// The subexpression, in [`Syntax::Flat`](super::Syntax::Flat), or as a pattern if there are classes.
    pub expression: String,
}

/// Occurrence `i` of a subexpression is entered at state `2i` and left at `2i + 1`.
struct Thompson {
    /// Each term, and whether it is more than a link in a chain of one operator.
    occurrences: Vec<(Term, bool)>,
    moves: Vec<Vec<usize>>,
}

impl Thompson {
    fn new(regex: &Regex, budget: &Budget) -> Result<Self> {
        let mut occurrences = vec![(regex.root, true)];
        let (mut moves, mut meter) = (Vec::new(), budget.meter());
        for index in 0.. {
            if index == occurrences.len() {
                break;
            }
            meter.tick(16)?;
            let (enter, leave, a) = (2 * index, 2 * index + 1, 2 * occurrences.len());
            let (b, node) = (a + 2, regex.terms.node(occurrences[index].0));
            let (operands, links) = match node {
                Node::Nothing | Node::Symbol(_) => continue,
                Node::Empty => (vec![], vec![(enter, leave)]),
                Node::Union(x, y) => (
                    vec![x, y],
                    vec![(enter, a), (enter, b), (a + 1, leave), (b + 1, leave)],
                ),
                Node::Concat(x, y) => (vec![x, y], vec![(enter, a), (a + 1, b), (b + 1, leave)]),
                Node::Star(x) => (
                    vec![x],
                    vec![(enter, leave), (enter, a), (a + 1, leave), (a + 1, a)],
                ),
            };
            let is_shown = |term| discriminant(&regex.terms.node(term)) != discriminant(&node);
            occurrences.extend(operands.into_iter().map(|term| (term, is_shown(term))));
            moves.resize(2 * occurrences.len(), Vec::new());
            links
                .into_iter()
                .for_each(|(from, to)| moves[from].push(to));
        }
        moves.resize(2 * occurrences.len(), Vec::new());
        Ok(Self { occurrences, moves })
    }
}

pub(super) fn matches(
    regex: &Regex,
    word: &[Symbol],
    budget: &Budget,
) -> Result<Option<Vec<Match>>> {
    let Thompson { occurrences, moves } = Thompson::new(regex, budget)?;
    let (start, goal, mut meter) = ((0, 0), (1, word.len()), budget.meter());
    let (mut parents, mut queue) = (FxHashMap::default(), VecDeque::from([start]));
    while let Some((state, at)) = queue.pop_front() {
        meter.tick(4)?;
        let node = regex.terms.node(occurrences[state / 2].0);
        let reads = state % 2 == 0 && word.get(at).is_some_and(|&next| node == Node::Symbol(next));
        let silent = moves[state].iter().map(|&next| (next, at));
        for next in silent.chain(reads.then_some((state + 1, at + 1))) {
            parents.entry(next).or_insert_with(|| {
                queue.push_back(next);
                (state, at)
            });
        }
    }
    if !parents.contains_key(&goal) {
        return Ok(None);
    }
    let path: Vec<_> = std::iter::successors(Some(goal), |at| parents.get(at).copied()).collect();
    let (mut found, mut open, mut part) = (Vec::new(), Vec::new(), regex.clone());
    for &(state, at) in path.iter().rev() {
        let (term, true) = occurrences[state / 2] else {
            continue;
        };
        if state % 2 == 0 {
            meter.tick(regex.terms.size(term))?;
            // The syntax of OCaml-Flat has no classes.
            part.root = term;
            let pattern = (regex.alphabet.has_classes()).then(|| part.to_pattern(budget));
            let pattern = pattern.transpose()?;
            let expression =
                pattern.unwrap_or_else(|| flat::print(&regex.terms, term, &regex.alphabet));
            found.push(Match {
                depth: open.len(),
                span: at..at,
                expression,
            });
            open.push(found.len() - 1);
        } else if let Some(index) = open.pop() {
            found[index].span.end = at;
        }
    }
    Ok(Some(found))
}
