//! Collects a tree automaton from declarations and rules that come in any order.

use super::ALL_STATES;
use crate::base::{Budget, Error, Groups, Names, Result, State, Symbol, limits};
use crate::format::quoting::{Token, excerpt};
use crate::tree::{Automaton, Rules, SetId};
use crate::word;

#[derive(Default)]
pub(in crate::format) struct Builder {
    pub(in crate::format) automaton: Automaton,
    /// Whether an argument may be a set.
    pub(in crate::format) has_products: bool,
    states: Names,
    /// For each state, the line of its first use, unless it is declared.
    undeclared: Vec<Option<usize>>,
    singletons: Vec<Option<SetId>>,
    set_names: Names,
    named_sets: Vec<SetId>,
    /// Stays empty until all states are known.
    all_states: Option<SetId>,
    empty_moves: Vec<(State, State)>,
}

impl Builder {
    pub(in crate::format) fn symbol(
        &mut self,
        name: &str,
        arity: usize,
        line: usize,
    ) -> Result<Symbol> {
        let symbol = self.automaton.signature.intern(name, arity);
        let symbol = symbol.map_err(|error| Error::at_line(line, error.to_string()))?;
        if symbol.index() == self.automaton.rules.len() {
            self.automaton.rules.push(Rules::default());
        }
        Ok(symbol)
    }

    pub(in crate::format) fn state(&mut self, name: &str, line: usize) -> Result<State> {
        let index = self.states.intern(name);
        if index == self.undeclared.len() {
            if self.set_names.find(name).is_some() {
                let message = format!("expected a state, but {} is a set", excerpt(name));
                return Err(Error::at_line(line, message));
            }
            if index == limits::STATES {
                let message = format!("the automaton has more than the limit of {index} states");
                return Err(Error::at_line(line, message));
            }
            self.undeclared.push(Some(line));
            self.singletons.push(None);
            self.automaton.is_final.push(false);
        }
        Ok(State::new(index))
    }

    pub(in crate::format) fn declare_state(&mut self, name: &str, line: usize) -> Result<()> {
        let state = self.state(name, line)?;
        self.undeclared[state.index()] = None;
        Ok(())
    }

    pub(in crate::format) fn add_final(&mut self, name: &str, line: usize) -> Result<()> {
        let state = self.state(name, line)?;
        self.automaton.is_final[state.index()] = true;
        Ok(())
    }

    pub(in crate::format) fn declare_set(
        &mut self,
        name: &str,
        members: &[Token],
        line: usize,
    ) -> Result<()> {
        let members = members.iter().map(|member| self.state(&member.text, line));
        let mut members = members.collect::<Result<Vec<_>>>()?;
        if name == ALL_STATES
            || self
                .states
                .find(name)
                .or(self.set_names.find(name))
                .is_some()
        {
            let message = format!(
                "a set needs a name of its own, but {} is taken",
                excerpt(name)
            );
            return Err(Error::at_line(line, message));
        }
        members.sort_unstable();
        members.dedup();
        self.set_names.intern(name);
        self.named_sets
            .push(add_set(&mut self.automaton.sets, &members));
        Ok(())
    }

    pub(in crate::format) fn argument(&mut self, name: &Token, line: usize) -> Result<SetId> {
        if self.has_products {
            if name.bare() == Some(ALL_STATES) {
                let sets = &mut self.automaton.sets;
                return Ok(*self.all_states.get_or_insert_with(|| add_set(sets, &[])));
            }
            if let Some(index) = self.set_names.find(&name.text) {
                return Ok(self.named_sets[index]);
            }
        }
        let state = self.state(&name.text, line)?;
        let sets = &mut self.automaton.sets;
        Ok(*self.singletons[state.index()].get_or_insert_with(|| add_set(sets, &[state])))
    }

    pub(in crate::format) fn rule(
        &mut self,
        symbol: &str,
        arguments: &[SetId],
        target: State,
        line: usize,
    ) -> Result<()> {
        let symbol = self.symbol(symbol, arguments.len(), line)?;
        self.automaton.rules[symbol.index()].push(arguments, target);
        Ok(())
    }

    pub(in crate::format) fn find_state(&self, name: &str) -> Option<State> {
        self.states.find(name).map(State::new)
    }

    pub(in crate::format) fn add_empty_move(&mut self, source: State, target: State) {
        self.empty_moves.push((source, target));
    }

    /// The line and the name of the first state that is not declared, if any other is.
    pub(in crate::format) fn first_undeclared(&self) -> Option<(usize, &str)> {
        let mut uses = self.undeclared.iter().zip(self.states.iter());
        let first = uses.find_map(|(&line, name)| Some((line?, name)));
        first.filter(|_| self.undeclared.contains(&None))
    }

    pub(in crate::format) fn finish(mut self, budget: &Budget) -> Result<Automaton> {
        if let Some(all) = self.all_states {
            let states: Vec<_> = self.automaton.states().collect();
            let sets = std::mem::take(&mut self.automaton.sets);
            for (index, set) in sets.iter().enumerate() {
                self.automaton
                    .sets
                    .push(if index == all as usize { &states } else { set });
            }
        }
        if !self.empty_moves.is_empty() {
            self.follow_empty_moves(budget)?;
        }
        self.automaton.state_names = Some(self.states);
        Ok(self.automaton)
    }

    /// Repeats each rule for every state that empty moves lead to from its target.
    fn follow_empty_moves(&mut self, budget: &Budget) -> Result<()> {
        let moves = self
            .empty_moves
            .iter()
            .map(|&(from, to)| (from.index(), to));
        let successors = Groups::by_key(self.states.len(), moves);
        let mut closed = vec![Rules::default(); self.automaton.rules.len()];
        let (mut seen_by, mut meter) = (vec![usize::MAX; self.states.len()], budget.meter());
        let mut pending = Vec::new();
        for (rule, (symbol, arguments, target)) in self.automaton.all_rules().enumerate() {
            pending.push(target);
            while let Some(state) = pending.pop() {
                meter.tick(arguments.len())?;
                if std::mem::replace(&mut seen_by[state.index()], rule) != rule {
                    closed[symbol.index()].push(arguments, state);
                    pending.extend(&successors[state.index()]);
                }
            }
        }
        self.automaton.rules = closed;
        Ok(())
    }
}

fn add_set(sets: &mut Groups<State>, members: &[State]) -> SetId {
    sets.push(members);
    (sets.len() - 1) as SetId
}

/// The tree automaton that a Timbuk file stood for, when it was read as a word automaton.
pub(in crate::format) fn from_word(word: &word::Automaton, budget: &Budget) -> Result<Automaton> {
    let mut automaton = Automaton::default();
    for name in word.alphabet.names() {
        automaton.signature.add(name, 1)?;
    }
    let constant = word
        .constant
        .as_ref()
        .map(|name| automaton.signature.intern(name, 0));
    let constant = constant.transpose()?;
    let mut sets = Groups::default();
    State::range(word.states.len()).for_each(|state| sets.push(&[state]));
    let mut automaton = Automaton::new(automaton.signature, vec![false; word.states.len()], sets);
    automaton.name.clone_from(&word.name);
    for state in &word.finals {
        automaton.is_final[state.index()] = true;
    }
    for &(source, symbol, target) in &word.transitions {
        automaton.rules[symbol.index()].push(&[source.index() as SetId], target);
    }
    if let Some(constant) = constant {
        for &state in &word.initial {
            automaton.rules[constant.index()].push(&[], state);
        }
    }
    let builder = Builder {
        automaton,
        states: word.states.clone(),
        empty_moves: word.empty_moves.clone(),
        ..Builder::default()
    };
    builder.finish(budget)
}
