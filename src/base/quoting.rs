//! Names in double quotes, which can hold any character in every format.

use std::borrow::Cow;

use crate::base::{Error, Result};

/// A name as it stood in the file. Quotes keep it from being taken for syntax.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Token<'a> {
    pub(crate) text: Cow<'a, str>,
    pub(crate) quoted: bool,
}

impl<'a> Token<'a> {
    #[inline]
    pub(crate) fn plain(text: &'a str) -> Self {
        Self {
            text: text.into(),
            quoted: false,
        }
    }

    /// The text, unless it was quoted.
    #[inline]
    pub(crate) fn bare(&self) -> Option<&str> {
        (!self.quoted).then_some(&self.text)
    }
}

/// Reads the quoted name at the beginning of `text`, and gives the number of bytes that it took.
pub(crate) fn unquote(text: &str, line: usize) -> Result<(Token<'_>, usize)> {
    let (mut unescaped, mut rest) = (String::new(), &text[1..]);
    loop {
        let stop = memchr::memchr3(b'"', b'\\', b'\n', rest.as_bytes()).unwrap_or(rest.len());
        let (literal, tail) = rest.split_at(stop);
        if let Some(tail) = tail.strip_prefix('\\') {
            let (character, after) = escape(tail).unwrap_or(('\\', tail));
            unescaped.push_str(literal);
            unescaped.push(character);
            rest = after;
        } else if tail.starts_with('"') {
            let length = text.len() - tail.len() + 1;
            let text = if unescaped.is_empty() {
                literal.into()
            } else {
                (unescaped + literal).into()
            };
            return Ok((Token { text, quoted: true }, length));
        } else {
            let message = "a quoted name lacks its closing \" on this line";
            return Err(Error::at_line(line, message));
        }
    }
}

/// The character that `text` stands for after a backslash, and the rest of it.
fn escape(text: &str) -> Option<(char, &str)> {
    if let Some(rest) = text.strip_prefix("u{") {
        let length = rest.bytes().take(7).position(|byte| byte == b'}')?;
        let code = u32::from_str_radix(&rest[..length], 16).ok()?;
        return Some((char::from_u32(code)?, &rest[length + 1..]));
    }
    Some((text.chars().next()?, text.get(1..)?)).filter(|(next, _)| matches!(next, '"' | '\\'))
}

/// Whether `character` cannot be seen, or would break a line.
pub(crate) fn is_invisible(character: char) -> bool {
    character.is_control() || matches!(character, '\u{feff}' | '\u{2028}' | '\u{2029}')
}

/// `name` as a format writes it: in quotes if it is `reserved` there, or could be syntax anywhere.
pub(crate) fn spell(name: &str, reserved: fn(&str) -> bool) -> Cow<'_, str> {
    let special = |c: char| {
        matches!(c, '"' | '\\' | '#' | '%' | '@' | '(' | ')' | ':')
            || c.is_whitespace()
            || is_invisible(c)
    };
    if !(name.is_empty() || name.contains(special) || reserved(name)) {
        return name.into();
    }
    let mut quoted = String::from('"');
    for character in name.chars() {
        match character {
            '"' | '\\' => quoted.extend(['\\', character]),
            _ if is_invisible(character) => quoted.extend(character.escape_unicode()),
            _ => quoted.push(character),
        }
    }
    quoted.push('"');
    quoted.into()
}

/// The beginning of a user's text, fit to stand in a message.
pub(crate) fn excerpt(text: &str) -> String {
    const LENGTH: usize = 40;
    let visible = |c| if is_invisible(c) { ' ' } else { c };
    let shown: String = text.chars().take(LENGTH).map(visible).collect();
    let more = text.chars().nth(LENGTH).map_or("", |_| "…");
    format!("`{shown}{more}`")
}
