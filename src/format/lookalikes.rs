//! Names that differ from another only by a stray mark, as in `%Initial p, r` or `p a q;`.
//!
//! The formats allow such names, so they are kept, but they mostly mean another language than the
//! author had in mind.

use super::quoting::excerpt;
use super::text::line_after;
use crate::base::Budget;
use crate::word::Automaton;

fn is_stray(character: char) -> bool {
    matches!(
        character,
        ',' | ';' | '“' | '”' | '„' | '‘' | '’' | '\u{200b}'..='\u{200f}' | '\u{2060}'
    )
}

/// The first of `names` that would be another one without its stray marks, and that other one.
fn first_pair<'a>(
    mut names: impl Iterator<Item = &'a str>,
    is_name: impl Fn(&str) -> bool,
) -> Option<(&'a str, &'a str)> {
    names.find_map(|name| {
        let plain = name.trim_matches(is_stray);
        ((1..name.len()).contains(&plain.len()) && is_name(plain)).then_some((name, plain))
    })
}

/// Warns of the first such state, or else symbol, of an automaton that was read from `text`.
pub(super) fn warn(automaton: &Automaton, text: &str, budget: &Budget) {
    let (states, symbols) = (&automaton.states, &automaton.alphabet);
    let pair = first_pair(states.iter(), |name| states.find(name).is_some())
        .or_else(|| first_pair(symbols.names(), |name| symbols.find(name).is_some()));
    if let Some((name, plain)) = pair {
        let line = line_after(&text[..text.find(name).unwrap_or(0)]);
        let visible = name.escape_debug().to_string();
        budget.warn(&format!(
            "{line}: {} and {} are read as different names; if they are one, remove the mark",
            excerpt(&visible),
            excerpt(plain)
        ));
    }
}
