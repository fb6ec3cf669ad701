//! `automin stats`, whose report other commands also give for their results.

use std::fmt;

use num_bigint::BigUint;
use serde::Serialize;
use serde_json::{Value, json};

use crate::base::{Budget, Result};
use crate::cli::{exit::Exit, operands::Operands, session::Session};
use crate::format::Object;
use crate::tree;
use crate::word::Nfa;

/// Count an automaton's states, transitions and symbols
#[derive(clap::Args)]
#[command(after_help = "Example:
  automin stats model.vtf --json")]
pub(in crate::cli) struct Stats {
    #[command(flatten)]
    operands: Operands<1>,
}

impl Stats {
    pub(super) fn run(self, session: &mut Session) -> Result<Exit> {
        let [document] = self.operands.read(&session.budget)?;
        if let Some(report) = plain_report(&document.object) {
            session.record(&report);
            for (key, value) in report.as_object().into_iter().flatten() {
                let value = value
                    .as_str()
                    .map_or_else(|| value.to_string(), String::from);
                session.answer(format_args!("{key:16}{value}"))?;
            }
            return Ok(Exit::Done);
        }
        if let Object::Tree(automaton) = &document.object {
            let counts = TreeCounts::of(automaton, &session.budget)?;
            counts.record(session);
            session.answer(counts)?;
            return Ok(Exit::Done);
        }
        let counts = Counts::of(&document.object, &session.budget)?;
        if let Object::Regex(regex) = &document.object {
            let alphabet: Vec<_> = regex.alphabet().names().collect();
            session.record(json!({ "size": regex.size(), "alphabet": alphabet }));
            session.answer(format_args!("size            {}", regex.size()))?;
            session.answer(format_args!(
                "alphabet        {}",
                super::answers::spelled(&alphabet)
            ))?;
        }
        session.record(&counts);
        session.answer(counts)?;
        Ok(Exit::Done)
    }
}

/// Adds the size of an automaton of any kind to the JSON report, if there is one.
pub(super) fn record_size(object: &Object, session: &mut Session) -> Result<()> {
    match object {
        _ if !session.wants_json() => {}
        Object::Tree(automaton) => TreeCounts::of(automaton, &session.budget)?.record(session),
        Object::Omega(_) => session.record(plain_report(object)),
        _ => session.record(Counts::of(object, &session.budget)?),
    }
    Ok(())
}

/// The report on a grammar, an exercise or an ω-automaton.
pub(super) fn plain_report(object: &Object) -> Option<Value> {
    match object {
        Object::Grammar(grammar) => Some(json!({
            "kind": "grammar",
            "variables": grammar.variables.len(),
            "rules": grammar.rules.len(),
            "symbols": grammar.alphabet.len(),
            "regular": grammar.is_regular(),
        })),
        Object::Exercise(exercise) => Some(json!({
            "kind": "exercise",
            "inside": exercise.inside.len(),
            "outside": exercise.outside.len(),
        })),
        Object::Omega(automaton) => Some(json!({
            "kind": "omega",
            "states": automaton.state_count(),
            "initial_states": automaton.initial_states().len(),
            "transitions": automaton.transition_count(),
            "symbols": automaton.alphabet().len(),
            "used_symbols": automaton.symbols_in_use().len(),
            "deterministic": automaton.is_deterministic(),
            "acceptance": automaton.acceptance.to_string(),
            "acceptance_sets": automaton.mark_count,
        })),
        _ => None,
    }
}

/// The size of an automaton as it is written, with repeated entries counted once.
#[derive(Serialize)]
pub(super) struct Counts {
    kind: &'static str,
    states: usize,
    /// Empty moves included.
    pub(super) transitions: usize,
    symbols: usize,
    deterministic: bool,
    initial_states: usize,
    final_states: usize,
    empty_moves: usize,
    used_symbols: usize,
}

impl Counts {
    pub(super) fn of(object: &Object, budget: &Budget) -> Result<Self> {
        let automaton = object.automaton(budget)?;
        budget.reserve(size_of_val(automaton.transitions.as_slice()))?;
        let on_symbols = Nfa::new(
            automaton.alphabet.clone(),
            automaton.states.len(),
            automaton.initial.iter().copied(),
            automaton.finals.iter().copied(),
            &automaton.transitions,
        );
        let mut empty_moves = automaton.empty_moves.clone();
        empty_moves.sort_unstable();
        empty_moves.dedup();
        Ok(Self {
            kind: if matches!(object, Object::Regex(_)) {
                "regex"
            } else {
                "word"
            },
            states: on_symbols.state_count(),
            transitions: on_symbols.transition_count() + empty_moves.len(),
            symbols: on_symbols.alphabet().len(),
            deterministic: empty_moves.is_empty() && on_symbols.is_deterministic(),
            initial_states: on_symbols.initial_states().len(),
            final_states: on_symbols.final_states().count(),
            empty_moves: empty_moves.len(),
            used_symbols: on_symbols.used_symbols().len(),
        })
    }
}

impl fmt::Display for Counts {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "kind            {}", self.kind)?;
        writeln!(f, "states          {}", self.states)?;
        writeln!(f, "initial states  {}", self.initial_states)?;
        writeln!(f, "final states    {}", self.final_states)?;
        writeln!(f, "transitions     {}", self.transitions)?;
        writeln!(f, "empty moves     {}", self.empty_moves)?;
        writeln!(f, "symbols         {}", self.symbols)?;
        writeln!(f, "used symbols    {}", self.used_symbols)?;
        let deterministic = if self.deterministic { "yes" } else { "no" };
        write!(f, "deterministic   {deterministic}")
    }
}

/// The size of a tree automaton.
#[derive(Serialize)]
struct TreeCounts {
    kind: &'static str,
    states: usize,
    /// As written, so the same as `product_transitions`.
    transitions: usize,
    symbols: usize,
    deterministic: bool,
    final_states: usize,
    used_symbols: usize,
    product_transitions: usize,
    #[serde(skip)]
    explicit_transitions: BigUint,
}

impl TreeCounts {
    fn of(automaton: &tree::Automaton, budget: &Budget) -> Result<Self> {
        let (explicit_transitions, deterministic) = automaton.census(budget)?;
        let finals = automaton
            .states()
            .filter(|&state| automaton.is_final(state));
        Ok(Self {
            kind: "tree",
            states: automaton.state_count(),
            transitions: automaton.product_transition_count(),
            symbols: automaton.signature().symbols().len(),
            deterministic,
            final_states: finals.count(),
            used_symbols: automaton.used_signature()?.symbols().len(),
            product_transitions: automaton.product_transition_count(),
            explicit_transitions,
        })
    }

    fn record(&self, session: &mut Session) {
        session.record(self);
        session.record_integer("explicit_transitions", &self.explicit_transitions);
    }
}

impl fmt::Display for TreeCounts {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "kind                  {}", self.kind)?;
        writeln!(f, "states                {}", self.states)?;
        writeln!(f, "final states          {}", self.final_states)?;
        writeln!(f, "product transitions   {}", self.product_transitions)?;
        writeln!(f, "explicit transitions  {}", self.explicit_transitions)?;
        writeln!(f, "symbols               {}", self.symbols)?;
        writeln!(f, "used symbols          {}", self.used_symbols)?;
        let deterministic = if self.deterministic { "yes" } else { "no" };
        write!(f, "deterministic         {deterministic}")
    }
}
