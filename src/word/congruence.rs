//! Equivalence by bisimulation up to congruence (Bonchi and Pous). Exponential at worst.
//!
//! The search visits the pairs of subsets that one word reaches in the two automata, and skips a
//! pair that follows from earlier ones by union and transitivity. A word that tells a skipped pair
//! apart also tells an earlier one apart, so a breadth-first search finds a shortest witness.

use super::determinize::Subsets;
use super::{Edge, Nfa, Word};
use crate::base::{Budget, Groups, Marks, Meter, Result, State, Symbol};

struct Pair {
    subsets: [State; 2],
    parent: Option<(usize, Symbol)>,
}

/// A shortest word that `nfa` accepts from exactly one of two sets of states.
pub(super) fn separating_word(
    nfa: &Nfa,
    starts: [&[State]; 2],
    budget: &Budget,
) -> Result<Option<Word>> {
    let mut subsets = Subsets::new(nfa, budget);
    let empty = subsets.number(&[])?;
    let mut pairs = vec![Pair {
        subsets: [subsets.number(starts[0])?, subsets.number(starts[1])?],
        parent: None,
    }];
    let mut seen = rustc_hash::FxHashSet::default();
    let mut relation = Congruence::new(nfa.state_count(), budget);
    let mut successors = vec![[empty; 2]; nfa.alphabet().len()];
    let (mut symbols, mut next) = (Vec::new(), 0);
    while let Some(&Pair { subsets: pair, .. }) = pairs.get(next) {
        next += 1;
        let [left, right] = pair.map(|subset| subsets.members(subset));
        if nfa.any_final(left) != nfa.any_final(right) {
            let steps = std::iter::successors(pairs[next - 1].parent, |step| pairs[step.0].parent);
            let mut word: Word = steps.map(|(_, symbol)| symbol).collect();
            word.reverse();
            return Ok(Some(word));
        }
        if relation.covers(left, right)? && relation.covers(right, left)? {
            continue;
        }
        relation.add_rule(left, right);
        relation.add_rule(right, left);
        for side in 0..2 {
            let found = |Edge { symbol, target }| {
                successors[symbol.index()][side] = target;
                symbols.push(symbol);
            };
            subsets.expand(pair[side], |_| (), found)?;
        }
        symbols.sort_unstable();
        symbols.dedup();
        for symbol in symbols.drain(..) {
            let subsets = std::mem::replace(&mut successors[symbol.index()], [empty; 2]);
            if seen.insert(subsets) {
                let parent = Some((next - 1, symbol));
                pairs.push(Pair { subsets, parent });
            }
        }
    }
    Ok(None)
}

/// Rules of the form "a set that holds all of these states may gain those".
struct Congruence<'a> {
    /// For each state, the rules that need it.
    waiting: Vec<Vec<usize>>,
    /// For each rule, how many states it needs, and which it gives.
    needs: Vec<usize>,
    gives: Groups<State>,
    /// What the rules that need nothing give.
    free: Vec<State>,
    missing: Vec<usize>,
    reached: Marks,
    stack: Vec<State>,
    meter: Meter<'a>,
}

impl<'a> Congruence<'a> {
    fn new(states: usize, budget: &'a Budget) -> Self {
        Self {
            waiting: vec![Vec::new(); states],
            needs: Vec::new(),
            gives: Groups::default(),
            free: Vec::new(),
            missing: Vec::new(),
            reached: Marks::new(states),
            stack: Vec::new(),
            meter: budget.meter(),
        }
    }

    fn add_rule(&mut self, needs: &[State], gives: &[State]) {
        if needs.is_empty() {
            return self.free.extend(gives);
        }
        for state in needs {
            self.waiting[state.index()].push(self.needs.len());
        }
        self.needs.push(needs.len());
        self.gives.push(gives);
    }

    /// Whether the rules lead from `set` to all of `wanted`.
    fn covers(&mut self, set: &[State], wanted: &[State]) -> Result<bool> {
        self.meter.tick(self.needs.len() + 1)?;
        self.missing.clone_from(&self.needs);
        self.reached.clear();
        self.stack.extend(set.iter().chain(&self.free));
        while let Some(state) = self.stack.pop() {
            if !self.reached.insert(state.index()) {
                continue;
            }
            self.meter.tick(self.waiting[state.index()].len())?;
            for &rule in &self.waiting[state.index()] {
                self.missing[rule] -= 1;
                if self.missing[rule] == 0 {
                    self.stack.extend(&self.gives[rule]);
                }
            }
        }
        Ok(wanted
            .iter()
            .all(|state| self.reached.contains(state.index())))
    }
}
