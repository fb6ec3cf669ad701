//! The tokeniser of Timbuk, in which line ends are mostly white space.

use crate::base::{Budget, Error, Meter, Result};
use crate::format::keywords::{KEYWORDS, Keyword};
use crate::format::quoting::{Token, excerpt, unquote};

/// The other sections of a specification for the Timbuk tool.
const REWRITING: [&str; 4] = ["Vars", "TRS", "Patterns", "Equations"];

/// A cursor that always stands at a token or at the end.
pub(super) struct Lexer<'a> {
    pub(super) rest: &'a str,
    /// The line of the next token.
    pub(super) line: usize,
    /// The line of the last token taken.
    last_line: usize,
    meter: Meter<'a>,
}

impl<'a> Lexer<'a> {
    pub(super) fn new(text: &'a str, budget: &'a Budget) -> Result<Self> {
        let mut lexer = Self {
            rest: text,
            line: 1,
            last_line: 0,
            meter: budget.meter(),
        };
        lexer.skip_space(true)?;
        Ok(lexer)
    }

    pub(super) fn at_end(&self) -> bool {
        self.rest.is_empty()
    }

    pub(super) fn at_line_start(&self) -> bool {
        self.at_end() || self.line > self.last_line
    }

    /// Takes `punctuation` if it comes next.
    #[inline]
    pub(super) fn take(&mut self, punctuation: &str) -> Result<bool> {
        let found = self.rest.starts_with(punctuation);
        if found {
            self.advance(punctuation.len())?;
        }
        Ok(found)
    }

    #[inline]
    pub(super) fn expect(&mut self, punctuation: &str) -> Result<()> {
        if self.take(punctuation)? {
            Ok(())
        } else {
            Err(self.unexpected(&format!("`{punctuation}`"), self.last_line))
        }
    }

    /// Takes a name, which the message calls `role` if there is none.
    #[inline]
    pub(super) fn name(&mut self, role: &str) -> Result<Token<'a>> {
        let (token, length) = if self.rest.starts_with('"') {
            unquote(self.rest, self.line)?
        } else {
            match word(self.rest) {
                "" if self.at_end() => return Err(self.unexpected(role, self.last_line)),
                "" => return Err(self.unexpected(role, self.line)),
                word => (Token::plain(word), word.len()),
            }
        };
        self.advance(length)?;
        Ok(token)
    }

    /// Takes a rank such as `:1` if it comes next.
    pub(super) fn rank(&mut self) -> Result<Option<usize>> {
        if !self.take(":")? {
            return Ok(None);
        }
        let digits = word(self.rest);
        // So libvata writes the rank of a symbol that was declared without one.
        if digits == "-1" {
            return self.advance(digits.len()).map(|()| None);
        }
        let unexpected = |_| self.unexpected("a number after `:`", self.last_line);
        let rank = digits.parse().map_err(unexpected)?;
        self.advance(digits.len())?;
        Ok(Some(rank))
    }

    /// Takes a keyword if one comes next. In another letter case, it has to begin a line.
    #[inline]
    pub(super) fn keyword(&mut self) -> Result<Option<Keyword>> {
        let Some((keyword, length)) = self.next_keyword() else {
            return Ok(None);
        };
        self.advance(length)?;
        Ok(Some(keyword))
    }

    #[inline]
    fn next_keyword(&self) -> Option<(Keyword, usize)> {
        let first = word(self.rest);
        let keyword = Keyword::find(first)?;
        let mut after = self.rest[first.len()..].trim_start_matches([' ', '\t']);
        if keyword == Keyword::Final {
            let second = word(after);
            if Keyword::find(second) != Some(Keyword::States) {
                return None;
            }
            after = &after[second.len()..];
        }
        let is_name = is_symbol_before(after)
            || !self.at_line_start() && !KEYWORDS.contains(&(first, keyword));
        (!is_name).then_some((keyword, self.rest.len() - after.len()))
    }

    /// Skips a section that is about rewriting and not about an automaton, if one comes next.
    pub(super) fn skip_rewriting(&mut self) -> Result<bool> {
        let first = word(self.rest);
        let is_section = |name: &&str| name.eq_ignore_ascii_case(first);
        if !REWRITING.iter().any(is_section) || is_symbol_before(&self.rest[first.len()..]) {
            return Ok(false);
        }
        loop {
            // Only ASCII ends a word, so one byte is a whole character where no word begins.
            self.advance(word(self.rest).len().max(1))?;
            if self.at_end() || self.next_keyword().is_some() {
                return Ok(true);
            }
        }
    }

    pub(super) fn unexpected(&self, expected: &str, line: usize) -> Error {
        let found = match self.rest.lines().next() {
            Some(text) if line == self.line => excerpt(text),
            _ => "the end of the line".to_owned(),
        };
        Error::at_line(line, format!("expected {expected}, but found {found}"))
    }

    #[inline]
    fn advance(&mut self, length: usize) -> Result<()> {
        self.rest = &self.rest[length..];
        self.last_line = self.line;
        self.skip_space(false)
    }

    /// A comment needs white space before it, so that `a(*)` and `a(#)` are terms.
    #[inline]
    fn skip_space(&mut self, mut after_space: bool) -> Result<()> {
        loop {
            self.meter.tick(0)?;
            let length = match self.rest.as_bytes() {
                [byte @ ..=b' ', ..] => {
                    self.line += usize::from(*byte == b'\n');
                    1
                }
                [b'#', ..] if after_space => self.rest.find('\n').unwrap_or(self.rest.len()),
                [b'(', b'*', ..] if after_space => {
                    let unclosed = || Error::at_line(self.line, "a comment lacks its closing `*)`");
                    let length = self.rest[2..].find("*)").ok_or_else(unclosed)? + 4;
                    self.line += self.rest[..length].matches('\n').count();
                    length
                }
                _ => return Ok(()),
            };
            self.rest = &self.rest[length..];
            after_space = true;
        }
    }
}

/// Whether a word that `after` follows is a symbol or a state, whatever it spells.
#[inline]
fn is_symbol_before(after: &str) -> bool {
    let after = after.trim_start_matches([' ', '\t']);
    after.starts_with([':', '(']) && !after.starts_with("(*") || after.starts_with("->")
}

/// The name without quotes that `text` begins with, which may be empty.
#[inline]
fn word(text: &str) -> &str {
    let mut rest = text.as_bytes();
    while !matches!(
        rest,
        [] | [..=b' ' | b'(' | b')' | b',' | b':', ..] | [b'-', b'>', ..]
    ) {
        rest = &rest[1..];
    }
    &text[..text.len() - rest.len()]
}
