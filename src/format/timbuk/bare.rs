//! Tells constants from empty moves in the rules `x -> q`.
//!
//! To libvata `x` is always a constant, even if a state has that name. In the files that automin
//! writes `Ops` is complete, and any other `x` is a state that an empty move leaves.

use rustc_hash::FxHashSet;

use crate::base::quoting::{Token, excerpt};
use crate::base::{Budget, State};

/// A rule `head -> target`.
pub(super) struct BareRule<'a> {
    pub(super) head: Token<'a>,
    pub(super) target: State,
    pub(super) line: usize,
}

/// How much a file says about its symbols.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Declared {
    /// `Ops` is empty, and no constant is written as `c()`.
    Nothing,
    Partly,
    /// `Ops` has a constant, and the symbol of every rule with parentheses.
    Fully,
}

pub(super) struct Reading {
    /// For each rule, the state that it leaves if it is an empty move.
    pub(super) sources: Vec<Option<State>>,
    /// The first rule that could as well be read the other way.
    doubtful: Option<usize>,
}

impl Reading {
    /// `state` gives the state that a head names, unless the head is known to be a constant.
    /// `targets` are those of the rules with parentheses.
    pub(super) fn of(
        rules: &[BareRule],
        declared: Declared,
        state: impl Fn(&str) -> Option<State>,
        targets: impl Iterator<Item = State>,
    ) -> Self {
        let mut sources: Vec<_> = rules.iter().map(|rule| state(&rule.head.text)).collect();
        let mut doubtful = None;
        if declared == Declared::Fully || sources.iter().all(Option::is_none) {
            return Self { sources, doubtful };
        }
        // Nobody writes an empty move from a state to itself, or from one that nothing enters.
        let (mut looping, mut entered) = (FxHashSet::default(), FxHashSet::from_iter(targets));
        for (rule, &source) in rules.iter().zip(&sources) {
            if source == Some(rule.target) {
                looping.insert(rule.target);
            } else {
                entered.insert(rule.target);
            }
        }
        for (index, source) in sources.iter_mut().enumerate() {
            let Some(state) = *source else { continue };
            let is_constant = declared == Declared::Nothing || looping.contains(&state);
            if declared == Declared::Partly || entered.contains(&state) && !looping.contains(&state)
            {
                doubtful.get_or_insert(index);
            }
            source.take_if(|_| is_constant);
        }
        Self { sources, doubtful }
    }

    pub(super) fn warn(&self, rules: &[BareRule], budget: &Budget) {
        let Some(index) = self.doubtful else { return };
        let (line, head) = (rules[index].line, excerpt(&rules[index].head.text));
        let reading = match self.sources[index] {
            Some(_) => "an empty move from that state, though libvata would read a constant",
            None => "a constant, as libvata does, and not as an empty move from that state",
        };
        budget.warn(&format!(
            "{line}: {head} is also a state, and this rule is read as {reading}; \
             to settle it, declare all symbols in `Ops`"
        ));
    }
}
