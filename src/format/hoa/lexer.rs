//! The tokens of HOA, in which line ends mean nothing and comments nest.

use crate::base::quoting::excerpt;
use crate::base::{Budget, Error, Result};

/// Holds one token, which is empty at the end of the text.
#[derive(Clone)]
pub(super) struct Lexer<'a> {
    pub(super) token: &'a str,
    pub(super) line: usize,
    pub(super) budget: &'a Budget,
    rest: &'a str,
    count: usize,
}

fn is_word(c: char) -> bool {
    c.is_ascii_alphanumeric() || "_-.@".contains(c)
}

impl<'a> Lexer<'a> {
    pub(super) fn new(rest: &'a str, budget: &'a Budget) -> Result<Self> {
        let mut lexer = Self {
            token: "",
            line: 1,
            budget,
            rest,
            count: 0,
        };
        lexer.advance()?;
        Ok(lexer)
    }

    pub(super) fn error(&self, message: impl Into<String>) -> Error {
        Error::at_line(self.line, message)
    }

    pub(super) fn expected(&self, what: &str) -> Error {
        self.error(match self.token {
            "" => format!("expected {what}, but the file ends"),
            token => format!("expected {what}, but found {}", excerpt(token)),
        })
    }

    pub(super) fn is_at_end(&self) -> bool {
        self.token.is_empty()
    }

    /// Moves on, and returns the token that was held.
    pub(super) fn advance(&mut self) -> Result<&'a str> {
        self.count += 1;
        if self.count.is_multiple_of(4096) {
            self.budget.check()?;
        }
        self.line += self.token.matches('\n').count();
        let last_line = self.line;
        self.skip_blanks()?;
        let rest = self.rest;
        let length = match rest.chars().next() {
            None => {
                self.line = last_line;
                0
            }
            Some('"') => {
                let mut escaped = false;
                let end = rest.bytes().skip(1).position(|byte| {
                    let is_end = !escaped && byte == b'"';
                    escaped = !escaped && byte == b'\\';
                    is_end
                });
                end.ok_or_else(|| self.error("a string is not closed"))? + 2
            }
            Some(first) if first.is_ascii_digit() => rest
                .find(|c: char| !c.is_ascii_digit())
                .unwrap_or(rest.len()),
            Some('-') if rest.starts_with("--") => {
                let letters = rest[2..]
                    .bytes()
                    .take_while(u8::is_ascii_alphabetic)
                    .count();
                2 + letters + 2 * usize::from(rest[2 + letters..].starts_with("--"))
            }
            Some(first) if is_word(first) => {
                let end = rest.find(|c| !is_word(c)).unwrap_or(rest.len());
                end + usize::from(rest[end..].starts_with(':'))
            }
            Some(other) => other.len_utf8(),
        };
        self.rest = &rest[length..];
        Ok(std::mem::replace(&mut self.token, &rest[..length]))
    }

    fn skip_blanks(&mut self) -> Result<()> {
        let (mut depth, mut opened) = (0_usize, self.line);
        while let Some(first) = self.rest.chars().next() {
            let length = if self.rest.starts_with("/*") {
                opened = if depth == 0 { self.line } else { opened };
                depth += 1;
                2
            } else if depth > 0 && self.rest.starts_with("*/") {
                depth -= 1;
                2
            } else if depth > 0 || first.is_whitespace() {
                self.line += usize::from(first == '\n');
                first.len_utf8()
            } else {
                break;
            };
            self.rest = &self.rest[length..];
        }
        match depth {
            0 => Ok(()),
            _ => Err(Error::at_line(opened, "a comment is not closed")),
        }
    }

    pub(super) fn is(&self, token: &str) -> bool {
        self.token.eq_ignore_ascii_case(token)
    }

    /// Moves past `token`, if it is the one held.
    pub(super) fn eat(&mut self, token: &str) -> Result<bool> {
        let found = self.is(token);
        if found {
            self.advance()?;
        }
        Ok(found)
    }

    pub(super) fn expect(&mut self, token: &str) -> Result<()> {
        if self.eat(token)? {
            Ok(())
        } else {
            Err(self.expected(&format!("`{token}`")))
        }
    }

    pub(super) fn is_number(&self) -> bool {
        self.token.starts_with(|c: char| c.is_ascii_digit())
    }

    pub(super) fn number(&mut self, what: &str, bound: usize) -> Result<usize> {
        match self.token.parse() {
            Ok(number) if number < bound => self.advance().map(|_| number),
            _ => Err(self.expected(&format!("{what} below {bound}"))),
        }
    }

    pub(super) fn string(&mut self) -> Result<Option<String>> {
        if !self.token.starts_with('"') {
            return Ok(None);
        }
        let token = self.advance()?;
        let (mut characters, mut text) = (token[1..token.len() - 1].chars(), String::new());
        while let Some(c) = characters.next() {
            text.extend(if c == '\\' {
                characters.next()
            } else {
                Some(c)
            });
        }
        Ok(Some(text))
    }

    /// Moves past one automaton, and tells whether its producer stood by it.
    pub(super) fn skip_automaton(&mut self) -> Result<bool> {
        self.expect("HOA:")?;
        while !self.is_at_end() && !self.is("HOA:") && !self.eat("--END--")? {
            if self.eat("--ABORT--")? {
                return Ok(false);
            }
            self.advance()?;
        }
        Ok(true)
    }
}
