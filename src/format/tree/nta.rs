//! Reads an `@NTA` or `@NTA-product` section, whose rules name the parent first.

use super::{Builder, check_version};
use crate::base::{Error, Result};
use crate::format::lines::Lines;
use crate::format::quoting::{Token, excerpt};
use crate::format::request::Header;
use crate::format::{Document, Object};
use crate::tree::SetId;

pub(in crate::format) fn read(lines: &mut Lines, header: &Header) -> Result<Document> {
    read_section(lines, header, false)
}

pub(in crate::format) fn read_products(lines: &mut Lines, header: &Header) -> Result<Document> {
    read_section(lines, header, true)
}

#[derive(Default)]
struct Section {
    builder: Builder,
    has_root: bool,
    has_version: bool,
    /// Symbols declared without a rank, and their lines. They are constants if no rule has them.
    unranked: Vec<(String, usize)>,
    arguments: Vec<SetId>,
}

fn read_section(lines: &mut Lines, header: &Header, has_products: bool) -> Result<Document> {
    let (mut section, mut tokens) = (Section::default(), Vec::new());
    section.builder.has_products = has_products;
    while let Some(first) = lines.peek()?.filter(|&first| first != b'@') {
        let line = lines.number();
        lines.split(&mut tokens)?;
        match tokens.as_slice() {
            [] => {}
            [key, values @ ..] if first == b'%' => section.key(&key.text, values, line)?,
            _ => section.rule(&split_parentheses(&tokens), line)?,
        }
    }
    for (is_missing, key) in [
        (!section.has_root, "%Root"),
        (has_products && !section.has_version, "%Version"),
    ] {
        if is_missing {
            return Err(Error::at_line(
                header.line,
                format!("this automaton has no `{key}` line"),
            ));
        }
    }
    let mut builder = section.builder;
    if let Some((line, name)) = builder.first_undeclared() {
        let name = excerpt(name);
        let message = format!("the state {name} is not declared among the states");
        return Err(Error::at_line(line, message));
    }
    for (name, line) in section.unranked {
        if builder.automaton.signature.named(&name).is_empty() {
            builder.symbol(&name, 0, line)?;
        }
    }
    Ok(Document {
        format: header.format,
        object: Object::Tree(builder.finish(lines.budget)?),
    })
}

impl Section {
    fn key(&mut self, key: &str, values: &[Token], line: usize) -> Result<()> {
        let builder = &mut self.builder;
        match (key.to_ascii_lowercase().as_str(), values) {
            ("%root" | "%final", _) => {
                self.has_root = true;
                for (name, _) in ranked(values) {
                    builder.add_final(name, line)?;
                }
            }
            ("%states", _) => {
                for (name, _) in ranked(values) {
                    builder.declare_state(name, line)?;
                }
            }
            ("%alphabet", _) => {
                for (name, rank) in ranked(values) {
                    match rank {
                        Some(arity) => _ = builder.symbol(name, arity, line)?,
                        None => self.unranked.push((name.to_owned(), line)),
                    }
                }
            }
            ("%name", _) => {
                let words: Vec<_> = values.iter().map(|value| &*value.text).collect();
                builder.automaton.name = Some(words.join(" "));
            }
            ("%version", [version]) if builder.has_products => {
                check_version(&version.text, line)?;
                self.has_version = true;
            }
            ("%set", [name, members @ ..]) if builder.has_products => {
                builder.declare_set(&name.text, members, line)?;
            }
            _ => {
                let message = format!(
                    "expected %Root, %States, %Alphabet or %Name, or in @NTA-product `%Version 1` \
                     or `%Set name states`, but found {}",
                    excerpt(key)
                );
                return Err(Error::at_line(line, message));
            }
        }
        Ok(())
    }

    fn rule(&mut self, tokens: &[Token], line: usize) -> Result<()> {
        let is = |token: &Token, text| token.bare() == Some(text);
        let count = |text| tokens.iter().filter(|token| is(token, text)).count();
        let (parent, symbol, children) = match (tokens, count("("), count(")")) {
            (_, open, close) if open != close => {
                let (has, lacks) = if open > close { ('(', ')') } else { (')', '(') };
                let message = format!("unbalanced parenthesis: a `{has}` lacks its `{lacks}`");
                return Err(Error::at_line(line, message));
            }
            ([parent, symbol, children @ ..], 0, _) if children.len() <= 1 => {
                (parent, symbol, children)
            }
            ([parent, symbol, open, children @ .., close], 1, _)
                if is(open, "(") && is(close, ")") =>
            {
                (parent, symbol, children)
            }
            _ => {
                let message = "expected a transition such as `parent f (left right)`";
                return Err(Error::at_line(line, message));
            }
        };
        let target = self.builder.state(&parent.text, line)?;
        self.arguments.clear();
        for child in children {
            self.arguments.push(self.builder.argument(child, line)?);
        }
        self.builder
            .rule(&symbol.text, &self.arguments, target, line)
    }
}

/// `tokens`, with each parenthesis outside quotes as a token of its own.
fn split_parentheses<'a>(tokens: &'a [Token]) -> Vec<Token<'a>> {
    let mut pieces = Vec::with_capacity(tokens.len() + 2);
    for token in tokens {
        let Some(text) = token.bare() else {
            pieces.push(token.clone());
            continue;
        };
        for piece in text.split_inclusive(['(', ')']) {
            let (name, parenthesis) = piece.split_at(piece.trim_end_matches(['(', ')']).len());
            let parts = [name, parenthesis]
                .into_iter()
                .filter(|part| !part.is_empty());
            pieces.extend(parts.map(Token::plain));
        }
    }
    pieces
}

/// The names of a declaration, and their ranks. A quoted name has its rank in the next token.
fn ranked<'a>(tokens: &'a [Token]) -> Vec<(&'a str, Option<usize>)> {
    let mut names: Vec<(&str, _)> = Vec::new();
    for token in tokens {
        let split = token.bare().and_then(|text| text.rsplit_once(':'));
        let split = split.and_then(|(name, rank)| Some((name, rank.parse().ok()?)));
        match (split, names.last_mut()) {
            (Some(("", rank)), Some((_, last @ None))) => *last = Some(rank),
            (Some((name, rank)), _) => names.push((name, Some(rank))),
            (None, _) => names.push((&token.text, None)),
        }
    }
    names
}
