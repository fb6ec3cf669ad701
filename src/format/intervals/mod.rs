//! Mata's `@NFA-intervals`, whose labels are classes of characters.

mod label;
#[cfg(test)]
mod tests;

use rustc_hash::FxHashMap;

use super::body::{EMPTY_MOVE, needs_state_list, write_body};
use super::boolean::relabel;
use super::explicit;
use super::lines::Lines;
use super::printer::{Printer, Spelling};
use super::quoting::{Token, excerpt, spell, unquote};
use super::request::Header;
use super::state_formula::is_reserved;
use super::{Document, Object, output_error};
use crate::base::{Budget, CharSet, Distinction, Error, Result, Symbol, Universe, single};
use crate::word::Automaton;

/// While a section is read, a label with classes is the symbol of this mark and its text.
const MARK: &str = "\0\0";

/// What a section says about its labels.
#[derive(Default)]
struct Labels {
    /// What `%Alphabet-…` declares. Without a declaration it is Unicode.
    universe: Option<CharSet>,
    /// The declared symbols that are longer than a character.
    names: Vec<String>,
    /// Where each label first stands.
    lines: FxHashMap<Symbol, usize>,
}

pub(super) fn read(lines: &mut Lines, header: &Header) -> Result<Document> {
    let mut labels = Labels::default();
    let mut document = explicit::read_with(lines, header, |text, line, automaton| {
        let taken = match text.strip_prefix('%') {
            Some(key) => labels.key(key.trim_start(), line),
            None => labels.transition(text, line, automaton),
        };
        taken.map_err(|error| on_line(line, error))
    })?;
    if let Object::Word(automaton) = &mut document.object {
        let resolved = labels.resolve(automaton, true, lines.budget);
        resolved.map_err(|error| on_line(header.line, error))?;
    }
    Ok(document)
}

/// The symbol that stands for the label `text` until the labels are resolved.
pub(super) fn class_symbol(text: &str) -> String {
    format!("{MARK}{text}")
}

/// Resolves the labels of a drawing, whose alphabet is what they name, within Unicode.
pub(super) fn resolve_drawn(automaton: &mut Automaton, line: usize, budget: &Budget) -> Result<()> {
    let resolved = Labels::default().resolve(automaton, false, budget);
    resolved.map_err(|error| on_line(line, error))
}

fn on_line(line: usize, error: Error) -> Error {
    match error {
        Error::Input {
            line: None,
            message,
            ..
        } => Error::at_line(line, message),
        other => other,
    }
}

/// The name at the beginning of `text`, unless a comment begins there, and what follows it.
fn name(text: &str, line: usize) -> Result<Option<(Token<'_>, &str)>> {
    let text = text.trim_start();
    if text.starts_with('"') {
        return unquote(text, line).map(|(token, length)| Some((token, &text[length..])));
    }
    let end = text.find(|c: char| c.is_whitespace() || c == '#');
    let (name, rest) = text.split_at(end.unwrap_or(text.len()));
    Ok((!name.is_empty()).then(|| (Token::plain(name), rest)))
}

/// The text of the classes at the beginning of `text`, in quotes or not, and what follows it.
fn classes(text: &str, line: usize) -> Result<Option<(String, &str)>> {
    let text = text.trim_start();
    if text.starts_with('"') {
        let quoted = name(text, line)?.filter(|(token, _)| label::begins(&token.text));
        return Ok(quoted.map(|(token, rest)| (token.text.into_owned(), rest)));
    }
    // A lone bracket or operator is a symbol like any other.
    let is_symbol = name(text, line)?.is_some_and(|(_, rest)| {
        matches!(name(rest, line), Ok(Some((_, end))) if end.trim().is_empty())
            && text.len() - rest.len() == 1
            && !rest.trim_start().starts_with(']')
    });
    if is_symbol || !label::begins(text) && !text.starts_with('[') {
        return Ok(None);
    }
    let (_, rest) = label::parse(text, &Universe::Unicode.all()).map_err(Error::input)?;
    Ok(Some((text[..text.len() - rest.len()].to_owned(), rest)))
}

fn members(text: &str, universe: &CharSet) -> Result<CharSet> {
    match label::parse(text, universe).map_err(Error::input)? {
        (set, "") => Ok(set),
        (_, rest) => Err(Error::input(format!("{} follows a class", excerpt(rest)))),
    }
}

impl Labels {
    /// Takes a key if it declares the alphabet.
    fn key(&mut self, text: &str, line: usize) -> Result<bool> {
        let (key, mut rest) = text.split_once(char::is_whitespace).unwrap_or((text, ""));
        let mut ranges = Vec::new();
        match key.to_ascii_lowercase().as_str() {
            "alphabet-utf" | "alphabet-utf-8" => self.declare(Universe::Unicode.all()),
            "alphabet-chars" => self.declare(Universe::Bytes.all()),
            "alphabet-numbers" => {
                return Err(Error::input(
                    "intervals of numbers are not supported; write characters, or codes as in \\u{1c}",
                ));
            }
            "alphabet" | "alphabet-enum" => loop {
                if let Some((text, after)) = classes(rest, line)? {
                    ranges.extend_from_slice(members(&text, &Universe::Unicode.all())?.ranges());
                    rest = after;
                } else if let Some((token, after)) = name(rest, line)? {
                    match single(&token.text) {
                        Some(c) => ranges.push(c..=c),
                        None => self.names.push(token.text.into_owned()),
                    }
                    rest = after;
                } else {
                    break self.declare(CharSet::from_ranges(ranges));
                }
            },
            _ => return Ok(false),
        }
        Ok(true)
    }

    fn declare(&mut self, more: CharSet) {
        self.universe = Some(self.universe.take().unwrap_or_default().union(&more));
    }

    /// Takes a transition if its label holds a class.
    fn transition(&mut self, text: &str, line: usize, automaton: &mut Automaton) -> Result<bool> {
        let Some((source, rest)) = name(text, line)? else {
            return Ok(false);
        };
        let Some((label, rest)) = classes(rest, line)? else {
            return Ok(false);
        };
        let target = match name(rest, line)? {
            Some((target, end)) if name(end, line)?.is_none() => target,
            _ => {
                return Err(Error::input(
                    "a transition needs one target after its label",
                ));
            }
        };
        let label = class_symbol(&label);
        automaton.add_transition(&source.text, &label, &target.text);
        (self.lines.entry(automaton.add_symbol(&label))).or_insert(line);
        Ok(true)
    }

    /// Replaces the labels of `automaton` by the classes that they tell apart. With `adds_rest`, the
    /// characters that no label names are a class too.
    fn resolve(self, automaton: &mut Automaton, adds_rest: bool, budget: &Budget) -> Result<()> {
        let universe = self.universe.unwrap_or_else(|| Universe::Unicode.all());
        let (labels, mut sets) = (automaton.alphabet.clone(), Vec::new());
        for (symbol, name) in labels.symbols().zip(labels.names()) {
            budget.check()?;
            sets.push(match name.strip_prefix(MARK) {
                Some(text) => members(text, &universe).map_err(|error| {
                    let line = self.lines.get(&symbol);
                    line.into_iter().fold(error, |e, &line| on_line(line, e))
                })?,
                None => labels.characters_of([symbol]),
            });
        }
        sets.extend(adds_rest.then_some(universe));
        let Distinction {
            mut alphabet,
            mut of_set,
        } = Distinction::of(&sets)?;
        for name in &self.names {
            alphabet.intern(name);
        }
        for (parts, name) in of_set.iter_mut().zip(labels.names()) {
            if !name.starts_with(MARK) && single(name).is_none() {
                parts.push(alphabet.intern(name));
            }
        }
        automaton.split_symbols(alphabet, &of_set, budget)
    }
}

/// The automaton with one class for each pair of states, as a plain symbol. Longer names stay
/// beside it, as `name` writes them.
pub(super) fn with_class_labels(
    automaton: &Automaton,
    name: impl Fn(&str) -> String,
    class: impl Fn(&CharSet) -> String,
) -> Result<Automaton> {
    let alphabet = &automaton.alphabet;
    relabel(automaton, |symbols| {
        let set = alphabet.characters_of(symbols.iter().copied());
        let longer = symbols.iter().map(|&symbol| alphabet.name(symbol));
        let longer = longer.filter(|name| single(name).is_none()).map(&name);
        let class = (!set.is_empty()).then(|| class(&set));
        Ok(class.into_iter().chain(longer).collect())
    })
}

pub(super) fn write(automaton: &Automaton, out: &mut Printer) -> Result<()> {
    let alphabet = &automaton.alphabet;
    let universe = alphabet.characters_of(alphabet.symbols());
    let longer: Vec<_> = (alphabet.names().filter(|name| single(name).is_none())).collect();
    if let Some(name) = longer.iter().find(|name| label::begins(name)) {
        return Err(Error::Usage(format!(
            "the symbol {} would read back as a class of characters; rename it",
            excerpt(name)
        )));
    }
    let quoted = |name: &str| spell(name, |name| is_reserved(name) || name.contains('[')).into();
    let declaration = match &longer[..] {
        [] if universe == Universe::Unicode.all() => "%Alphabet-utf".to_owned(),
        [] if universe == Universe::Bytes.all() => "%Alphabet-chars".to_owned(),
        _ => {
            let names = longer.iter().map(|name| format!(" {}", quoted(name)));
            let characters = universe.spell(&Universe::Unicode.all());
            format!("%Alphabet-enum {characters}{}", String::from_iter(names))
        }
    };
    let joined = with_class_labels(automaton, quoted, |set| set.spell(&universe))?;
    let mut names = Spelling::new(&joined, is_reserved);
    names.symbols = joined.alphabet.names().map(Into::into).collect();
    let mut print = || {
        out.print(["@NFA-intervals\n", &declaration, "\n"])?;
        if needs_state_list(automaton, longer.iter().copied()) {
            out.list("%States-enum", &names.states)?;
        }
        write_body(&joined, &names, EMPTY_MOVE, out)
    };
    print().map_err(output_error)
}
