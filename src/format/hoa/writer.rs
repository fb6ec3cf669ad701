//! Writes HOA with explicit labels, and with marks on the states if all edges allow it.

use rustc_hash::FxHashMap;

use super::SYMBOLS;
use super::body::cube;
use crate::base::{Alphabet, Names, Result, State, Symbol};
use crate::format::output_error;
use crate::format::printer::Printer;
use crate::omega::{Acceptance, Automaton, Mark};
use crate::word::labels;

fn quoted(text: &str) -> String {
    format!(" \"{}\"", text.replace('\\', "\\\\").replace('"', "\\\""))
}

fn braced(marks: &[Mark]) -> String {
    match marks {
        [] => String::new(),
        _ => format!(
            " {{{}}}",
            Vec::from_iter(marks.iter().map(Mark::to_string)).join(" ")
        ),
    }
}

fn propositions(alphabet: &Alphabet) -> Vec<String> {
    match alphabet.assignments() {
        Some(own) => own.variables.iter().map(String::from).collect(),
        None => (0..alphabet.len().next_power_of_two().ilog2().max(1))
            .map(|bit| format!("bit{bit}"))
            .collect(),
    }
}

fn header(automaton: &Automaton, propositions: &[String], on_states: bool) -> String {
    let mut lines = vec!["HOA: v1".to_owned()];
    lines.extend(
        automaton
            .name
            .iter()
            .map(|name| format!("name:{}", quoted(name))),
    );
    lines.push(format!("States: {}", automaton.state_count()));
    lines.extend(
        automaton
            .initial_states()
            .iter()
            .map(|state| format!("Start: {}", state.index())),
    );
    let names: String = propositions.iter().map(|name| quoted(name)).collect();
    lines.push(format!("AP: {}{names}", propositions.len()));
    if automaton.alphabet().assignments().is_none() {
        lines.push(format!(
            "{SYMBOLS}:{}",
            String::from_iter(automaton.alphabet().names().map(quoted))
        ));
    }
    if (automaton.mark_count, &automaton.acceptance) == (1, &Acceptance::Inf(0)) {
        lines.push("acc-name: Buchi".into());
    }
    lines.push(format!(
        "Acceptance: {} {}",
        automaton.mark_count, automaton.acceptance
    ));
    let place = if on_states { "state" } else { "trans" };
    lines.push(format!(
        "properties: trans-labels explicit-labels {place}-acc\n--BODY--\n"
    ));
    lines.join("\n")
}

pub(in crate::format) fn write(automaton: &Automaton, out: &mut Printer) -> Result<()> {
    let (propositions, mut numbers) = (propositions(automaton.alphabet()), Names::default());
    for number in 0..propositions.len() {
        numbers.intern(&number.to_string());
    }
    let label = |symbols: &[Symbol]| match automaton.alphabet().assignments() {
        Some(own) => labels::formula(&labels::union_of(symbols, own)?, &numbers, ["f", "t"]),
        None => Ok(Vec::from_iter(
            symbols
                .iter()
                .map(|symbol| cube(symbol.index(), numbers.len())),
        )
        .join(" | ")),
    };
    let marks = |state: State| {
        automaton
            .edges(state)
            .iter()
            .map(|&edge| automaton.marks(edge))
    };
    let on_states = automaton
        .states()
        .all(|state| marks(state).is_sorted_by(|a, b| a == b));
    out.print([&header(automaton, &propositions, on_states)])
        .map_err(output_error)?;
    let mut known = FxHashMap::default();
    for state in automaton.states() {
        let number = state.index().to_string();
        let name = automaton
            .state_names
            .as_ref()
            .map(|names| names.name(state.index()));
        let name = name
            .filter(|&name| name != number)
            .map(quoted)
            .unwrap_or_default();
        let own = braced(
            marks(state)
                .next()
                .filter(|_| on_states)
                .unwrap_or_default(),
        );
        out.print(["State: ", &number, &name, &own, "\n"])
            .map_err(output_error)?;
        for ((target, marks), symbols) in automaton.parallel_edges(state) {
            if !known.contains_key(&symbols) {
                known.insert(symbols.clone(), label(&symbols)?);
            }
            let (target, marks) = (
                target.index().to_string(),
                braced(if on_states { &[] } else { marks }),
            );
            out.print(["[", &known[&symbols], "] ", &target, &marks, "\n"])
                .map_err(output_error)?;
        }
    }
    out.print(["--END--\n"]).map_err(output_error)
}
