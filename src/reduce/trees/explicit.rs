//! A trim tree automaton with one state in each argument, as the rules need it.

use crate::base::tuning::trees::EXPLICIT_RULES;
use crate::base::{Budget, Groups, Result, State, Symbol};
use crate::tree::{Automaton, SetId};

/// Rules sort by symbol, and then by target.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Rule {
    pub(super) symbol: Symbol,
    pub(super) target: State,
    pub(super) arguments: Vec<State>,
}

pub(super) struct Explicit {
    pub(super) automaton: Automaton,
    /// Sorted.
    pub(super) rules: Vec<Rule>,
}

/// The ordinary transitions that product transitions stand for, counting overlaps twice.
pub(super) fn expanded_size(automaton: &Automaton) -> usize {
    let product = |sets: &[SetId]| {
        let sizes = sets.iter().map(|&set| automaton.set(set).len());
        sizes.fold(1, usize::saturating_mul)
    };
    let products = automaton.all_rules().map(|rule| product(rule.1));
    products.fold(0, usize::saturating_add)
}

impl Explicit {
    /// `None` if the product transitions stand for too many.
    pub(super) fn of(automaton: &Automaton, budget: &Budget) -> Result<Option<Self>> {
        let (size, written) = (
            expanded_size(automaton),
            automaton.product_transition_count(),
        );
        let automaton = match automaton.sets.iter().all(|set| set.len() == 1) {
            true => automaton.trim(budget)?,
            false if size > EXPLICIT_RULES.max(written) => return Ok(None),
            false => automaton.expand(budget)?.trim(budget)?,
        };
        budget.spend(50 * size)?;
        let rule = |(symbol, sets, target): (_, &[SetId], _)| Rule {
            symbol,
            target,
            arguments: sets.iter().map(|&set| automaton.set(set)[0]).collect(),
        };
        let mut rules = Vec::from_iter(automaton.all_rules().map(rule));
        rules.sort_unstable();
        Ok(Some(Self { automaton, rules }))
    }

    pub(super) fn state_count(&self) -> usize {
        self.automaton.state_count()
    }

    /// The rules of `symbol` that give `target`.
    pub(super) fn giving(&self, symbol: Symbol, target: State) -> &[Rule] {
        let key = |rule: &Rule| (rule.symbol, rule.target);
        let rest = &self.rules[self.rules.partition_point(|it| key(it) < (symbol, target))..];
        &rest[..rest.partition_point(|it| key(it) == (symbol, target))]
    }

    /// The same states with only these rules and final states.
    pub(super) fn keeping(&self, rules: &[&Rule], is_final: impl Fn(State) -> bool) -> Automaton {
        let (states, mut singletons) = (self.automaton.states(), Groups::default());
        states.clone().for_each(|state| singletons.push(&[state]));
        let signature = self.automaton.signature.clone();
        let mut kept = Automaton::new(signature, states.map(is_final).collect(), singletons);
        for rule in rules {
            let sets = Vec::from_iter(rule.arguments.iter().map(|state| state.index() as SetId));
            kept.rules[rule.symbol.index()].push(&sets, rule.target);
        }
        kept
    }
}
