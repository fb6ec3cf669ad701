//! A label of `@NFA-intervals`: classes such as `[^a-z]`, joined by `!`, `&`, `|` and parentheses.

use crate::base::quoting::excerpt;
use crate::base::{CharSet, limits};

/// What is wrong with a label, without its line.
type Parsed<T> = Result<T, String>;

/// Whether `text` begins with a class, possibly behind operators.
pub(super) fn begins(text: &str) -> bool {
    let rest = text.trim_start_matches(['!', '(', ' ', '\t']);
    rest.strip_prefix('[')
        .is_some_and(|inside| inside.contains(']'))
}

/// The set at the beginning of `text`, and what follows it. Complements are within `universe`.
pub(super) fn parse<'a>(text: &'a str, universe: &CharSet) -> Parsed<(CharSet, &'a str)> {
    let mut parser = Parser {
        rest: text,
        universe,
    };
    Ok((parser.union(0)?, parser.rest))
}

struct Parser<'a, 'u> {
    rest: &'a str,
    universe: &'u CharSet,
}

impl Parser<'_, '_> {
    fn take(&mut self, prefix: &str) -> bool {
        let rest = self.rest.strip_prefix(prefix);
        rest.map(|rest| self.rest = rest).is_some()
    }

    fn take_operator(&mut self, operator: &str) -> bool {
        let rest = self.rest.trim_start().strip_prefix(operator);
        rest.map(|rest| self.rest = rest).is_some()
    }

    fn union(&mut self, depth: u32) -> Parsed<CharSet> {
        let mut ranges = Vec::new();
        loop {
            let mut set = self.operand(depth)?;
            while self.take_operator("&") {
                set = set.without(&self.operand(depth)?.complement());
            }
            ranges.extend_from_slice(set.ranges());
            if !self.take_operator("|") {
                return Ok(CharSet::from_ranges(ranges));
            }
        }
    }

    fn operand(&mut self, depth: u32) -> Parsed<CharSet> {
        if depth > limits::PATTERN_NESTING {
            let limit = limits::PATTERN_NESTING;
            Err(format!("the nesting is deeper than the limit of {limit}"))
        } else if self.take_operator("!") {
            Ok(self.universe.without(&self.operand(depth + 1)?))
        } else if self.take_operator("(") {
            let set = self.union(depth + 1)?;
            let closed = self.take_operator(")").then_some(set);
            closed.ok_or_else(|| "a `(` has no `)`".into())
        } else if self.take_operator("[") {
            self.class()
        } else {
            let found = excerpt(self.rest.trim_start());
            Err(format!("expected a class such as [a-z] before {found}"))
        }
    }

    fn class(&mut self) -> Parsed<CharSet> {
        let (is_negated, mut ranges) = (self.take("^"), Vec::new());
        while !self.take("]") {
            let first = self.character()?;
            let is_range = !self.rest.starts_with("-]") && self.take("-");
            let last = if is_range { self.character()? } else { first };
            if last < first {
                return Err(format!("the range from {first:?} to {last:?} is backwards"));
            }
            ranges.push(first..=last);
        }
        let listed = CharSet::from_ranges(ranges);
        Ok(self.universe.without(&match is_negated {
            true => listed,
            false => listed.complement(),
        }))
    }

    fn character(&mut self) -> Parsed<char> {
        let ranges = self.universe.ranges();
        if self.take("\\min") {
            return Ok(ranges.first().map_or('\0', |range| *range.start()));
        } else if self.take("\\max") {
            return Ok(ranges.last().map_or('\0', |range| *range.end()));
        } else if self.take("\\u{") {
            let code = self.rest.split_once('}').and_then(|(digits, rest)| {
                self.rest = rest;
                char::from_u32(u32::from_str_radix(digits, 16).ok()?)
            });
            return code.ok_or_else(|| "\\u{…} needs the hexadecimal code of a character".into());
        }
        let (is_escaped, mut characters) = (self.take("\\"), self.rest.chars());
        let next = characters.next().ok_or("a `[` has no `]`")?;
        self.rest = characters.as_str();
        match next {
            't' if is_escaped => Ok('\t'),
            'n' if is_escaped => Ok('\n'),
            'r' if is_escaped => Ok('\r'),
            _ if is_escaped && next.is_alphanumeric() => Err(format!(
                "the escape \\{next} is not supported; write ranges, or a code as in \\u{{1c}}"
            )),
            _ => Ok(next),
        }
    }
}
