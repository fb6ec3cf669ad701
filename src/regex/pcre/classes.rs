//! Classes in brackets.

use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange};

use super::Parser;
use crate::base::Result;
use crate::regex::anchors::named_class;

pub(super) enum Member {
    One(char),
    Many(ClassUnicode),
}

pub(super) fn between(first: char, last: char) -> ClassUnicode {
    ClassUnicode::new([ClassUnicodeRange::new(first, last)])
}

/// The class of single characters and of ranges such as `a-z`.
pub(super) fn listed(members: &str) -> ClassUnicode {
    let (mut members, mut ranges) = (members.chars().peekable(), Vec::new());
    while let Some(first) = members.next() {
        let last = members.next_if_eq(&'-').and_then(|_| members.next());
        ranges.push(ClassUnicodeRange::new(first, last.unwrap_or(first)));
    }
    ClassUnicode::new(ranges)
}

pub(super) fn all_but(members: &str) -> ClassUnicode {
    let mut class = listed(members);
    class.negate();
    class
}

pub(super) fn add_other_case(class: &mut ClassUnicode) {
    let mut letters = listed("A-Za-z");
    letters.intersect(class);
    let other = |c: char| char::from(c as u8 ^ 0x20);
    let others = letters
        .iter()
        .map(|r| ClassUnicodeRange::new(other(r.start()), other(r.end())));
    class.union(&ClassUnicode::new(others));
}

impl<'a> Parser<'a> {
    /// Reads on from the bracket at `start`.
    pub(super) fn class(&mut self, start: usize) -> Result<ClassUnicode> {
        if self.posix_name().is_some() {
            let message = "a POSIX class must stand inside a class, as in [[:alpha:]]";
            return Err(self.error(start, message));
        }
        self.skip_in_class();
        let (is_negated, mut ranges, mut is_first) = (self.eat("^"), Vec::new(), true);
        loop {
            self.skip_in_class();
            if !std::mem::take(&mut is_first) && self.eat("]") {
                break;
            }
            let (at, first) = (self.at, self.member(start)?);
            self.skip_in_class();
            let mut members = vec![first];
            if self.eat("-") {
                self.skip_in_class();
                members.push(Member::One('-'));
                // Beside a class such as \w, or at the end, a hyphen is a character.
                let is_last = self.peek() == Some(']') && !self.is_quoting;
                if matches!(members[0], Member::One(_)) && !is_last {
                    members.push(self.member(start)?);
                }
            }
            if let [Member::One(first), _, Member::One(last)] = members[..] {
                if first > last {
                    return Err(self.error(at, "this range ends before it begins"));
                }
                members = vec![Member::Many(between(first, last))];
            }
            for member in members {
                match member {
                    Member::One(c) => ranges.push(ClassUnicodeRange::new(c, c)),
                    Member::Many(class) => ranges.extend(class.iter()),
                }
            }
        }
        let mut class = self.folded(ClassUnicode::new(ranges));
        if is_negated {
            let listed = std::mem::replace(&mut class, all_but(""));
            class.difference(&listed);
        }
        Ok(class)
    }

    fn skip_in_class(&mut self) {
        self.skip_quotes();
        while self.flags.extended > 1 && (self.eat(" ") || self.eat("\t")) {
            self.skip_quotes();
        }
    }

    fn member(&mut self, opening: usize) -> Result<Member> {
        let start = self.at;
        match self.bump() {
            None => Err(self.error(opening, "this class is not closed")),
            Some(c) if self.is_quoting => Ok(Member::One(c)),
            Some('\\') => {
                let letter = self.bump();
                self.escaped_member(start, letter)
            }
            Some('[') => match self.posix_name() {
                Some(name) => self.posix_class(start, name).map(Member::Many),
                None => Ok(Member::One('[')),
            },
            Some(c) => Ok(Member::One(c)),
        }
    }

    /// The name, if the bracket just read opens `[:name:]`, `[.name.]` or `[=name=]`.
    fn posix_name(&self) -> Option<&'a str> {
        let sign = self.peek().filter(|&c| ":.=".contains(c))?;
        let rest = &self.rest()[1..];
        let (inside, after) = rest.split_at(rest.find(['[', ']'])?);
        inside.strip_suffix(sign).filter(|_| after.starts_with(']'))
    }

    fn posix_class(&mut self, start: usize, name: &str) -> Result<ClassUnicode> {
        if self.peek() != Some(':') {
            return Err(self.unsupported(start, "POSIX collating elements"));
        }
        self.at += name.len() + "::]".len();
        let plain = name.strip_prefix('^').unwrap_or(name);
        let known = regex_syntax::ast::ClassAsciiKind::from_name(plain);
        let class = known.and_then(|_| named_class(&format!("[[:{plain}:]]")));
        let unknown = || self.error(start, format!("there is no POSIX class {plain:?}"));
        let mut class = self.folded(class.ok_or_else(unknown)?);
        if plain != name {
            class.negate();
        }
        Ok(class)
    }
}
