//! The tokeniser of .vtf and .mata: lines of names, with quotes, comments and continuations.

use super::name_cache::Name;
use super::quoting::{Token, unquote};
use crate::base::{Budget, Meter, Result};

/// A cursor over the lines of a text whose only control characters are white space.
pub(super) struct Lines<'a> {
    text: &'a str,
    position: usize,
    /// The line that `position` is on.
    line: usize,
    meter: Meter<'a>,
    pub(super) budget: &'a Budget,
}

impl<'a> Lines<'a> {
    pub(super) fn new(text: &'a str, budget: &'a Budget) -> Self {
        Self {
            text,
            position: 0,
            line: 1,
            meter: budget.meter(),
            budget,
        }
    }

    /// The number of the line at the cursor.
    pub(super) fn number(&self) -> usize {
        self.line
    }

    pub(super) fn bytes_left(&self) -> usize {
        self.text.len() - self.position
    }

    /// Moves past blank lines and comments, and gives the first byte of what follows.
    #[inline]
    pub(super) fn peek(&mut self) -> Result<Option<u8>> {
        loop {
            match self.text.as_bytes().get(self.position) {
                Some(b'\n' | b'#') => drop(self.raw()?),
                Some(..=b' ') => self.position += 1,
                other => return Ok(other.copied()),
            }
        }
    }

    /// The rest of the line, which is not taken.
    pub(super) fn current(&self) -> &'a str {
        let rest = &self.text[self.position..];
        rest.split_once('\n').map_or(rest, |(line, _)| line)
    }

    /// Takes the rest of the line as it stands.
    pub(super) fn raw(&mut self) -> Result<&'a str> {
        let rest = &self.text[self.position..];
        let length = memchr::memchr(b'\n', rest.as_bytes()).unwrap_or(rest.len());
        self.position += rest.len().min(length + 1);
        self.line += 1;
        self.meter.tick(length / 16)?;
        Ok(&rest[..length])
    }

    /// Takes a line of just three names without quotes or backslashes: nearly every transition.
    #[inline(always)]
    pub(super) fn triple(&mut self) -> Result<Option<[Name<'a>; 3]>> {
        let (bytes, mut at) = (self.text.as_bytes(), self.position);
        let mut names = [Name::default(); 3];
        for (name, separator) in names.iter_mut().zip(*b"  \n") {
            *name = Name::scan(self.text, at);
            at += name.text.len();
            if name.text.is_empty() || bytes.get(at) != Some(&separator) {
                return Ok(None);
            }
            at += 1;
        }
        self.position = at;
        self.line += 1;
        self.meter.tick(0)?;
        Ok(Some(names))
    }

    /// Takes the rest of the line, and those that a final backslash joins to it, as `tokens`.
    pub(super) fn split(&mut self, tokens: &mut Vec<Token<'a>>) -> Result<()> {
        tokens.clear();
        let mut rest = self.raw()?;
        loop {
            self.meter.tick(0)?;
            rest = skip_blanks(rest);
            let length = match rest.as_bytes().first() {
                None | Some(b'#') => return Ok(()),
                Some(b'"') => {
                    let (token, length) = unquote(rest, self.line - 1)?;
                    tokens.push(token);
                    length
                }
                Some(_) => {
                    let length = name_length(rest.as_bytes());
                    let (name, after) = rest.split_at(length);
                    if let Some(name) = name.strip_suffix('\\')
                        && skip_blanks(after).is_empty()
                    {
                        tokens.extend((!name.is_empty()).then(|| Token::plain(name)));
                        rest = self.raw()?;
                        continue;
                    }
                    tokens.push(Token::plain(name));
                    length
                }
            };
            rest = &rest[length..];
        }
    }
}

#[inline]
fn skip_blanks(text: &str) -> &str {
    &text[text.bytes().take_while(|&byte| byte <= b' ').count()..]
}

/// A quote ends a name only after an operator, as in the formula `!"p"`.
#[inline]
fn name_length(bytes: &[u8]) -> usize {
    let mut rest = bytes;
    loop {
        match rest {
            [] | [..=b' ' | b'#', ..] => return bytes.len() - rest.len(),
            [b'!' | b'&' | b'|' | b'(', b'"', ..] => return bytes.len() - rest.len() + 1,
            [_, tail @ ..] => rest = tail,
        }
    }
}
