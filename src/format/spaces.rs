//! No-break and typographic spaces, which come with text that is pasted from a paper or a web page.

use std::borrow::Cow;

/// Turns them into plain spaces, except within quotes. They would otherwise become part of a name.
pub(super) fn plain_spaces(text: &str) -> Cow<'_, str> {
    let is_unusual = |character: char| character.is_whitespace() && !character.is_ascii();
    if text.is_ascii() || !text.contains(is_unusual) {
        return text.into();
    }
    let (mut quoted, mut escaped, mut previous) = (false, false, '\n');
    let plain = |character: char| {
        match character {
            '\n' => quoted = false,
            '"' if quoted => quoted = escaped,
            '"' => quoted = !previous.is_alphanumeric(),
            _ => {}
        }
        (escaped, previous) = (character == '\\' && !escaped, character);
        if is_unusual(character) && !quoted {
            return ' ';
        }
        character
    };
    text.chars().map(plain).collect()
}

#[cfg(test)]
mod tests {
    use super::plain_spaces;

    #[test]
    fn only_the_spaces_outside_quotes_change() {
        let spaced = |text: &str| text.replace('~', "\u{a0}");
        let text = spaced("p~\"a~\\\"~\\\\\"~q # \"\nr~s\u{3000}é");
        let expected = spaced("p \"a~\\\"~\\\\\" q # \"\nr s é");
        assert_eq!(plain_spaces(&text), expected);
    }
}
