//! The syntax of the `regex` crate, read by `regex-syntax`. Its limit on nesting bounds the
//! recursion here.

use std::collections::BTreeSet;

use regex_syntax::ast::ErrorKind;
use regex_syntax::hir::{Class, Hir, HirKind, Look};

use super::{Node, Regex, Term, Terms, check_size, flat::error_at};
use crate::base::{Alphabet, Error, Result, limits};

pub(super) fn parse(pattern: &str) -> Result<Regex> {
    let hir = regex_syntax::ParserBuilder::new()
        .nest_limit(limits::PATTERN_NESTING)
        .build()
        .parse(pattern)
        .map_err(|error| explain(pattern, &error))?;
    let mut letters = BTreeSet::new();
    collect_letters(&hir, pattern, &mut letters)?;
    let alphabet = letters.iter().map(char::to_string).collect();
    let mut builder = Builder {
        letters,
        alphabet,
        terms: Terms::default(),
    };
    let root = builder.term(&hir, true, true)?;
    Ok(Regex {
        alphabet: builder.alphabet,
        terms: builder.terms,
        root,
    })
}

fn explain(pattern: &str, error: &regex_syntax::Error) -> Error {
    let (span, message) = match error {
        regex_syntax::Error::Parse(error) => {
            let rest = &pattern[error.span().start.offset..];
            let before = &pattern[..error.span().start.offset];
            let by_name =
                rest.starts_with("\\k") || before.ends_with("(?") && rest.starts_with("P=");
            let message = match error.kind() {
                kind if by_name || *kind == ErrorKind::UnsupportedBackreference => {
                    "back-references are not supported, since they are not regular".into()
                }
                ErrorKind::NestLimitExceeded(limit) => {
                    format!("the nesting is deeper than the limit of {limit}")
                }
                kind => kind.to_string(),
            };
            (error.span(), message)
        }
        regex_syntax::Error::Translate(error) => (error.span(), error.kind().to_string()),
        other => return Error::input(other.to_string()),
    };
    error_at(pattern, span.start.offset, message)
}

fn ranges(class: &Class) -> Vec<std::ops::RangeInclusive<char>> {
    match class {
        Class::Unicode(class) => class.iter().map(|r| r.start()..=r.end()).collect(),
        Class::Bytes(class) => class
            .iter()
            .map(|r| r.start().into()..=r.end().into())
            .collect(),
    }
}

fn collect_letters(root: &Hir, pattern: &str, letters: &mut BTreeSet<char>) -> Result<()> {
    let (mut pending, mut is_open) = (vec![root], false);
    while let Some(hir) = pending.pop() {
        pending.extend(hir.kind().subs());
        match hir.kind() {
            HirKind::Literal(text) => letters.extend(String::from_utf8_lossy(&text.0).chars()),
            HirKind::Class(class) => {
                let members = ranges(class).into_iter().flatten();
                let first: Vec<_> = members.take(limits::CLASS_LETTERS + 1).collect();
                if first.len() <= limits::CLASS_LETTERS {
                    letters.extend(first);
                } else if first[0].is_ascii() {
                    is_open = true;
                } else {
                    return Err(Error::input(format!(
                        "a class outside ASCII has more than the limit of {} characters; list those that matter",
                        limits::CLASS_LETTERS
                    )));
                }
            }
            _ => {}
        }
    }
    if is_open {
        letters.extend((' '..='~').chain(pattern.chars().filter(|c| !c.is_ascii())));
    }
    Ok(())
}

struct Builder {
    letters: BTreeSet<char>,
    alphabet: Alphabet,
    terms: Terms,
}

impl Builder {
    /// `first` and `last` say that nothing can be read before, and after, `hir`.
    fn term(&mut self, hir: &Hir, first: bool, last: bool) -> Result<Term> {
        let term = match hir.kind() {
            HirKind::Empty => Term::EMPTY,
            HirKind::Look(Look::Start | Look::StartLF | Look::StartCRLF) if first => Term::EMPTY,
            HirKind::Look(Look::End | Look::EndLF | Look::EndCRLF) if last => Term::EMPTY,
            HirKind::Look(_) => {
                return Err(Error::input(
                    "look-around is not supported: no word boundary, and ^ and $ only at the pattern's ends",
                ));
            }
            HirKind::Literal(text) => {
                let parts = self.symbols(String::from_utf8_lossy(&text.0).chars().collect());
                self.terms.join(parts, Node::Concat, Term::EMPTY)
            }
            HirKind::Class(class) => {
                let members = ranges(class)
                    .into_iter()
                    .flat_map(|range| self.letters.range(range));
                let parts = self.symbols(members.copied().collect());
                self.terms.join(parts, Node::Union, Term::NOTHING)
            }
            HirKind::Capture(group) => self.term(&group.sub, first, last)?,
            HirKind::Repetition(repeat) => {
                let once = repeat.max == Some(1);
                let body = self.term(&repeat.sub, first && once, last && once)?;
                self.repeat(body, repeat.min, repeat.max)?
            }
            HirKind::Concat(factors) => {
                let mut joined = Term::EMPTY;
                for (i, factor) in factors.iter().enumerate() {
                    let next =
                        self.term(factor, first && i == 0, last && i + 1 == factors.len())?;
                    joined = self.then(joined, next);
                    check_size(self.terms.size(joined))?;
                }
                joined
            }
            HirKind::Alternation(choices) => {
                let (mut parts, mut size) = (Vec::new(), 0);
                for choice in choices {
                    let part = self.term(choice, first, last)?;
                    size += self.terms.size(part);
                    check_size(size)?;
                    parts.push(part);
                }
                self.terms.join(parts, Node::Union, Term::NOTHING)
            }
        };
        check_size(self.terms.size(term)).map(|()| term)
    }

    fn symbols(&mut self, letters: Vec<char>) -> Vec<Term> {
        let term = |c: char| {
            self.terms
                .add(Node::Symbol(self.alphabet.intern(&c.to_string())))
        };
        letters.into_iter().map(term).collect()
    }

    fn then(&mut self, a: Term, b: Term) -> Term {
        match (a, b) {
            (Term::EMPTY, only) | (only, Term::EMPTY) => only,
            _ => self.terms.add(Node::Concat(a, b)),
        }
    }

    fn repeat(&mut self, body: Term, min: u32, max: Option<u32>) -> Result<Term> {
        check_size((self.terms.size(body) + 1).saturating_mul(max.unwrap_or(min) as usize))?;
        let mut tail = match max {
            Some(_) => Term::EMPTY,
            None => self.terms.add(Node::Star(body)),
        };
        // Nesting the optional copies keeps the number of transitions linear.
        for _ in min..max.unwrap_or(min) {
            let more = self.then(body, tail);
            tail = self.terms.add(Node::Union(Term::EMPTY, more));
        }
        Ok((0..min).fold(tail, |tail, _| self.then(body, tail)))
    }
}
