//! From the label of an edge to the symbols that it lists. An error names what the label is instead.

use super::tokens::Name;
use crate::base::quoting::unquote;
use crate::format::drawing::ranges;
use crate::format::intervals;

/// Symbols, with `None` for an empty move.
pub(super) type Listed = Result<Vec<Option<String>>, &'static str>;

pub(super) const BOOLEAN: &str = "Boolean labels that are not marked as such";
const CLASSES: &str = "character classes that are not marked as such";
const MALFORMED: &str = "lists of symbols with stray quotes or spaces";

/// The text that Graphviz shows.
pub(super) fn shown(label: &Name) -> String {
    let (mut text, mut rest) = (String::new(), &*label.text);
    while let Some(first) = rest.chars().next() {
        rest = &rest[first.len_utf8()..];
        let escape = match (first, rest.chars().next()) {
            ('\\', Some('\\')) if !label.is_html => Some(('\\', 1)),
            ('\\', Some('n' | 'l' | 'r')) if !label.is_html => Some(('\n', 1)),
            ('&', _) => entity(rest),
            _ => None,
        };
        let (character, length) = escape.unwrap_or((first, 0));
        text.push(character);
        rest = &rest[length..];
    }
    text
}

/// The character that `text` stands for after `&`, and the bytes that it takes.
fn entity(text: &str) -> Option<(char, usize)> {
    let end = text.bytes().take(10).position(|byte| byte == b';')?;
    let character = match &text[..end] {
        "amp" => '&',
        "lt" => '<',
        "gt" => '>',
        "quot" => '"',
        "epsilon" => 'ε',
        "lambda" => 'λ',
        name => {
            let number = name.strip_prefix('#')?;
            let hexadecimal = number.strip_prefix(['x', 'X']);
            let code = hexadecimal.map_or(number.parse(), |hex| u32::from_str_radix(hex, 16));
            char::from_u32(code.ok()?)?
        }
    };
    Some((character, end + 1))
}

/// Undoes the `\u{…}` that stands for an invisible character.
pub(super) fn with_invisibles(text: &str) -> String {
    let mut pieces = text.split("\\u{");
    let mut plain = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let decoded = piece.split_once('}').and_then(|(hex, rest)| {
            let character = char::from_u32(u32::from_str_radix(hex, 16).ok()?)?;
            crate::base::quoting::is_invisible(character).then_some((character, rest))
        });
        match decoded {
            Some((character, rest)) => plain.extend([character].into_iter().chain(rest.chars())),
            None => plain.extend(["\\u{", piece]),
        }
    }
    plain
}

/// A list of ours, in which a symbol that could be misread is in quotes, with escapes.
pub(super) fn marked(mut rest: &str) -> Listed {
    let mut symbols = Vec::new();
    loop {
        rest = rest.trim_start_matches(' ');
        let length = if rest.starts_with('"') {
            let (token, length) = unquote(rest, 0).map_err(|_| MALFORMED)?;
            symbols.push(Some(token.text.into_owned()));
            length
        } else {
            let bare = rest.split([',', ' ']).next().unwrap_or_default();
            if bare.is_empty() {
                return Err(MALFORMED);
            }
            symbols.push((bare != "ε").then(|| bare.to_owned()));
            bare.len()
        };
        rest = rest[length..].trim_start_matches(' ');
        if rest.is_empty() {
            return Ok(symbols);
        }
        rest = rest.strip_prefix(',').ok_or(MALFORMED)?;
    }
}

/// A list of ours that may hold ranges. No symbol looks like one.
pub(super) fn with_ranges(label: &str) -> Listed {
    let spread = |item: Option<String>| match item.as_deref().and_then(ranges::members) {
        Some(members) => members.into_iter().map(Some).collect(),
        None => vec![item],
    };
    let mut symbols = Vec::new();
    for item in marked(label)? {
        symbols.extend(spread(item));
        if symbols.len() > ranges::MOST_LISTED {
            return Err("labels with so many symbols");
        }
    }
    Ok(symbols)
}

/// A list of ours that may hold classes. They have no space, and a name like one is in quotes.
pub(super) fn with_classes(label: &str) -> Listed {
    let is_class = |item: &&str| item.starts_with('[') && item.ends_with(']');
    let (classes, names): (Vec<_>, Vec<_>) = label.split(", ").partition(is_class);
    let mut symbols = Vec::from_iter(classes.into_iter().map(intervals::class_symbol).map(Some));
    if !names.is_empty() {
        symbols.extend(marked(&names.join(", "))?);
    }
    Ok(symbols)
}

/// A list of version 0.1, which has no escapes within its quotes.
pub(super) fn unmarked(label: &str) -> Listed {
    let pieces = Vec::from_iter(label.split(", "));
    let (mut symbols, mut at) = (Vec::new(), 0);
    let last_closing = pieces.iter().rposition(|piece| piece.ends_with('"'));
    while let Some(&piece) = pieces.get(at) {
        let is_open = piece.starts_with('"') && !piece[1..].ends_with('"');
        let mut length = 1;
        if is_open && last_closing > Some(at) {
            let later = pieces[at + 1..].iter();
            length = 2 + later.take_while(|piece| !piece.ends_with('"')).count();
        }
        let item = pieces[at..at + length].join(", ");
        let inner = item.strip_prefix('"').and_then(|it| it.strip_suffix('"'));
        symbols.push(match inner {
            Some(name) if length > 1 && name.contains('"') => return Err(MALFORMED),
            Some(name) if matches!(name, "" | "ε") || name.contains([',', ' ']) => {
                Some(with_invisibles(name))
            }
            _ if item.contains(" & ") || item.contains(" | ") => return Err(BOOLEAN),
            _ if item.contains(' ') => return Err(MALFORMED),
            _ if item.contains(',') => return by_hand(label),
            _ => (item != "ε").then(|| with_invisibles(&item)),
        });
        at += length;
    }
    Ok(symbols)
}

/// Symbols as people list them: on lines, or with commas outside parentheses.
pub(super) fn by_hand(label: &str) -> Listed {
    let mut depth = 0_usize;
    let is_separator = |c: char| {
        match c {
            '(' | '[' | '{' if label.len() > 1 => depth += 1,
            ')' | ']' | '}' => depth = depth.saturating_sub(1),
            _ => {}
        }
        c == '\n' || c == ',' && depth == 0
    };
    let items = match label {
        "," | " " => vec![label],
        _ => Vec::from_iter(label.trim().split(is_separator).map(str::trim)),
    };
    let symbol = |item: &str| match item {
        "" => Err("lists with an empty entry"),
        "ε" | "ϵ" | "λ" | "eps" | "epsilon" | "<eps>" | "@epsilon" => Ok(None),
        _ if item.contains(" & ") || item.contains(" | ") || is_negation(item) => Err(BOOLEAN),
        _ if item.contains(',') && !item.ends_with([')', ']']) => Err("lists with brackets"),
        _ if is_class(item) => Err(CLASSES),
        _ => Ok(Some(item.to_owned())),
    };
    items.into_iter().map(symbol).collect()
}

pub(super) fn is_negation(label: &str) -> bool {
    let rest = label.strip_prefix(['!', '¬']);
    rest.is_some_and(|rest| rest.starts_with(|c: char| c.is_alphabetic() || c == '_'))
}

/// Whether it looks like `[a-z]`, `[^,]` or `a-z`.
pub(super) fn is_class(label: &str) -> bool {
    let is_range = label.chars().count() == 3 && label.chars().nth(1) == Some('-');
    is_range || label.len() > 2 && label.starts_with('[') && label.ends_with(']')
}

/// MONA's vectors, which stand side by side with a line for each variable.
pub(super) fn vectors(label: &str) -> Option<Vec<String>> {
    let rows = label.split('\n').filter(|row| !row.is_empty());
    let rows = Vec::from_iter(rows.map(|row| Vec::from_iter(row.split([' ', ',']))));
    let count = rows.first().map_or(1, Vec::len);
    let is_bit = |bit: &&str| matches!(*bit, "0" | "1" | "X");
    let fits = |row: &Vec<&str>| row.len() == count && row.iter().all(is_bit);
    let column = |index: usize| rows.iter().map(|row| row[index]).collect();
    (rows.iter().all(fits)).then(|| (0..count).map(column).collect())
}
