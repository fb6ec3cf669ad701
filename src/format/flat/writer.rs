//! Writes strict JSON, with a line for each key and for each transition or rule.

use std::io::{self, Write};

use serde_json::{Value, json};

use super::{AUTOMATON, EMPTY, EXERCISE, GRAMMAR, REGEX};
use crate::base::{Budget, Error, Result, State};
use crate::format::{Object, output_error, printer::fresh_name};
use crate::regex::flat::spell;
use crate::word::Automaton;

pub(in crate::format) fn write(
    object: &Object,
    out: &mut dyn Write,
    budget: &Budget,
) -> Result<()> {
    let (kind, name, fields) = match object {
        Object::Regex(regex) => (
            REGEX,
            None,
            json!({ "alphabet": listed(regex.alphabet().names()), "re": regex.to_string() }),
        ),
        Object::Grammar(grammar) => {
            let fields = json!({
                "alphabet": listed(grammar.alphabet.names()),
                "variables": listed(grammar.variables.iter()),
                "initial": entry(grammar.variables.name(grammar.start)),
                "rules": Value::from_iter(grammar.rules()),
            });
            (GRAMMAR, None, fields)
        }
        Object::Exercise(exercise) => {
            let words = |words: &[Vec<String>]| -> Value {
                words
                    .iter()
                    .map(|word| word.iter().map(|name| spell(name)).collect::<String>())
                    .collect()
            };
            let (inside, outside) = (words(&exercise.inside), words(&exercise.outside));
            (
                EXERCISE,
                None,
                json!({ "problem": exercise.problem, "inside": inside, "outside": outside }),
            )
        }
        other => {
            let automaton = other.automaton(budget)?;
            if automaton.alphabet.assignments().is_some() {
                return Err(Error::Usage(
                    "JSON cannot hold Boolean labels; write .mata or .vtf".into(),
                ));
            }
            (
                AUTOMATON,
                automaton.name.clone(),
                automaton_fields(&automaton),
            )
        }
    };
    print(kind, name, &fields, &mut io::BufWriter::new(out)).map_err(output_error)
}

fn print(kind: &str, name: Option<String>, fields: &Value, out: &mut impl Write) -> io::Result<()> {
    let name = json!(name.unwrap_or_default());
    write!(
        out,
        "{{\n  \"kind\": \"{kind}\",\n  \"description\": \"\",\n  \"name\": {name}"
    )?;
    for (key, value) in fields.as_object().into_iter().flatten() {
        write!(out, ",\n  \"{key}\": ")?;
        match (key.as_str(), value) {
            ("transitions" | "rules", Value::Array(rows)) => {
                let rows: Vec<_> = rows.iter().map(|row| format!("\n    {row}")).collect();
                write!(out, "[{}\n  ]", rows.join(","))?;
            }
            _ => write!(out, "{value}")?,
        }
    }
    writeln!(out, "\n}}")?;
    out.flush()
}

/// A name that stands alone needs brackets only where it could be misread.
fn entry(name: &str) -> String {
    if name == EMPTY || name.starts_with('<') {
        spell(name)
    } else {
        name.to_owned()
    }
}

fn listed<'a>(names: impl Iterator<Item = &'a str>) -> Value {
    names.map(entry).collect()
}

fn automaton_fields(automaton: &Automaton) -> Value {
    let name = |state: State| automaton.states.name(state.index());
    let mut states: Vec<_> = automaton.states.iter().collect();
    let on_symbols = (automaton.transitions.iter())
        .map(|&(p, a, q)| json!([name(p), entry(automaton.alphabet.name(a)), name(q)]));
    let on_nothing = automaton
        .empty_moves
        .iter()
        .map(|&(p, q)| json!([name(p), EMPTY, name(q)]));
    let mut transitions: Vec<_> = on_symbols.chain(on_nothing).collect();
    // The format has exactly one initial state.
    let fresh = fresh_name(automaton, "START");
    let initial = if let [only] = automaton.initial[..] {
        name(only)
    } else {
        states.push(&fresh);
        transitions.extend(
            automaton
                .initial
                .iter()
                .map(|&q| json!([fresh, EMPTY, name(q)])),
        );
        &fresh
    };
    json!({
        "alphabet": listed(automaton.alphabet.names()),
        "states": states,
        "initialState": initial,
        "transitions": transitions,
        "acceptStates": Value::from_iter(automaton.finals.iter().map(|&q| name(q))),
    })
}
