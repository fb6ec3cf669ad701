//! Whatever begins with a backslash.

use regex_syntax::hir::{ClassUnicode, Hir, Look};

use super::classes::{Member, all_but, listed};
use super::{Parser, end_of_last_line};
use crate::base::Result;
use crate::regex::anchors::{Anchored, Context, named_class, one_of};

/// The members of `\d` and its like, as [`listed`] takes them. A capital letter gives the rest.
const SHORTHANDS: [(char, &str); 5] = [
    ('d', "0-9"),
    ('w', "0-9A-Z_a-z"),
    ('s', "\t-\r "),
    (
        'h',
        "\t \u{a0}\u{1680}\u{180e}\u{2000}-\u{200a}\u{202f}\u{205f}\u{3000}",
    ),
    ('v', "\n-\r\u{85}\u{2028}\u{2029}"),
];

impl Parser<'_> {
    /// Reads on from the backslash at `start`, outside a class.
    pub(super) fn escaped_atom(&mut self, start: usize) -> Result<Anchored> {
        Ok(match self.bump() {
            Some('A') => Anchored::look(Look::Start),
            Some('z') => Anchored::look(Look::End),
            Some('Z') => end_of_last_line(),
            Some('b' | 'B' | 'N')
                if self.peek() == Some('{') && self.counts_in_braces().is_none() =>
            {
                return Err(self.unsupported(start, "named characters and named boundaries"));
            }
            Some('b') => Anchored::look(Look::WordAscii),
            Some('B') => Anchored::look(Look::WordAsciiNegate),
            Some('N') => one_of(all_but("\n")).into(),
            // It moves the reported start of a match, and changes no language.
            Some('K') => Hir::empty().into(),
            // It never takes half of a CR LF.
            Some('R') => Anchored::union([
                Hir::literal(*b"\r\n").into(),
                one_of(listed("\n-\x0c\u{85}\u{2028}\u{2029}")).into(),
                Anchored::between(Context::ANY, Hir::literal(*b"\r"), !Context::LINE_FEED),
            ]),
            Some('G') => return Err(self.unsupported(start, r"anchors at the last match (\G)")),
            Some('X') => return Err(self.unsupported(start, r"grapheme clusters (\X)")),
            Some('C') => return Err(self.unsupported(start, r"single code units (\C)")),
            Some('g') if self.rest().starts_with(['<', '\'']) => {
                return Err(self.irregular(start, "recursion and subroutine calls"));
            }
            Some('g' | 'k' | '8' | '9') => return Err(self.irregular(start, "back-references")),
            Some('1'..='7') if self.names_group(start + 1) => {
                return Err(self.irregular(start, "back-references"));
            }
            letter => match self.escaped_member(start, letter)? {
                Member::One(c) => self.literal(c),
                Member::Many(class) => one_of(class).into(),
            },
        })
    }

    /// Whether the digits at `offset` are the number of a group, and not octal.
    fn names_group(&self, offset: usize) -> bool {
        let digits = self.text[offset..]
            .split(|c: char| !c.is_ascii_digit())
            .next();
        let number = digits.and_then(|digits| digits.parse::<usize>().ok());
        number.is_some_and(|number| number < 10 || number <= self.groups)
    }

    /// Reads on from the `letter` after the backslash at `start`, as inside a class.
    pub(super) fn escaped_member(&mut self, start: usize, letter: Option<char>) -> Result<Member> {
        let letter = letter.ok_or_else(|| self.error(start, "the pattern ends in a backslash"))?;
        let mut shorthands = SHORTHANDS.iter();
        if let Some((own, members)) = shorthands.find(|own| own.0 == letter.to_ascii_lowercase()) {
            let class = if *own == letter { listed } else { all_but };
            return Ok(Member::Many(class(members)));
        }
        Ok(Member::One(match letter {
            'a' => '\x07',
            'b' => '\x08',
            'e' => '\x1b',
            'f' => '\x0c',
            'n' => '\n',
            'r' => '\r',
            't' => '\t',
            'c' => match self.bump() {
                Some(key @ ' '..='~') => char::from(key.to_ascii_uppercase() as u8 ^ 0x40),
                _ => return Err(self.error(start, r"\c needs a printable ASCII character")),
            },
            'x' if self.eat("{") => self.code_in_braces(start, 16)?,
            'o' if self.eat("{") => self.code_in_braces(start, 8)?,
            'x' => self.short_code(16, 2),
            '0'..='7' => {
                self.at -= 1;
                self.short_code(8, 3)
            }
            'p' | 'P' => return self.property(start, letter == 'P').map(Member::Many),
            'u' => return Err(self.error(start, r"PCRE has no escape \u; write \x{…}")),
            _ if letter.is_ascii_alphabetic() => {
                return Err(self.error(
                    start,
                    format!(r"the escape \{letter} is not supported here"),
                ));
            }
            _ => letter,
        }))
    }

    fn short_code(&mut self, radix: u32, digits: usize) -> char {
        let digits = self
            .rest()
            .chars()
            .take(digits)
            .map_while(|c| c.to_digit(radix));
        let code = digits
            .inspect(|_| self.at += 1)
            .fold(0, |code, digit| code * radix + digit);
        char::from_u32(code).expect("three digits stay below the surrogates")
    }

    fn code_in_braces(&mut self, start: usize, radix: u32) -> Result<char> {
        let digits = self.until('}').filter(|digits| !digits.starts_with('+'));
        let code = digits.and_then(|digits| u32::from_str_radix(digits, radix).ok());
        let message = "expected the code of a Unicode character, other than a surrogate, in braces";
        code.and_then(char::from_u32)
            .ok_or_else(|| self.error(start, message))
    }

    /// A general category, or a script with its extensions.
    fn property(&mut self, start: usize, is_negated: bool) -> Result<ClassUnicode> {
        let name = match self.eat("{") {
            true => self.until('}').map(str::to_owned),
            false => self.bump().map(String::from),
        };
        let name = name.ok_or_else(|| self.error(start, "expected the name of a property"))?;
        let is_negated = is_negated != name.starts_with('^');
        let name = name.strip_prefix('^').unwrap_or(&name);
        let key = name.to_ascii_lowercase().replace("l&", "lc");
        let is_plain = key.bytes().all(|b| b.is_ascii_alphabetic() || b == b'_');
        let category = || named_class(&format!(r"\p{{gc={key}}}"));
        let script = || named_class(&format!(r"\p{{scx={key}}}"));
        let class = (is_plain && (key.len() <= 2 || key == "any"))
            .then(category)
            .flatten();
        let Some(mut class) = class.or_else(|| is_plain.then(script).flatten()) else {
            let message = format!(
                "the property {name:?} is not supported; expected a category such as Lu, or a script"
            );
            return Err(self.error(start, message));
        };
        if self.folded(class.clone()) != class || self.flags.caseless && key == "lt" {
            let message = "versions of Perl and PCRE disagree on this property under the flag i";
            return Err(self.error(start, message));
        }
        if is_negated {
            class.negate();
        }
        Ok(class)
    }
}
